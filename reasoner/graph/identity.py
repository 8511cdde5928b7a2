"""Axioms that make two names one individual: keys, and functional properties either way.

Two names for one generator would otherwise pass for a redundant pair.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from itertools import chain, product
from typing import NamedTuple

from reasoner.common.findings import Severity
from reasoner.common.namespaces import OWL, XSD, split
from reasoner.common.phrases import listed
from reasoner.graph.graph import SINGLE_VALUED, Graph
from reasoner.graph.identifiers import short_name
from reasoner.graph.schema import Schema
from reasoner.graph.store import Literal

_PLACEHOLDER = re.compile(r"[\W_]*|tb[acd]|n\.?/?a\.?|none|null|unknown", re.IGNORECASE)
_NUMERIC = re.compile(r"decimal|double|float|.*(?i:integer|int|long|short|byte)")

_MERGED = "{key} makes one individual of {names}. If they differ, correct their values."
_DOUBTFUL = (
    "{key} is not followed for {names}, whose values are placeholders, or alike but for their "
    "datatype, language or spacing. Give them different values, or state owl:sameAs."
)
_OWN_LINK = (
    "{key} would make one individual of {names}, and is not followed, as it is one of the model's "
    "own links. Remove a link or the axiom, or state owl:sameAs."
)
_DIFFERENT = (
    "{names} are declared different, but other axioms make them the same, and they are read as "
    "one. Correct the key's value, or remove one axiom."
)


class Key(NamedTuple):
    """An axiom that makes individuals the same if they share a value for each of its properties."""

    title: str
    owner: int
    """The class or property that has the axiom."""
    properties: list[int]
    of_class: bool = False
    backwards: bool = False
    """Whether what they share is the subject."""


def merge_identical(graph: Graph, schema: Schema) -> None:
    """Merge the individuals that keys make the same, and report what was merged and what not."""
    keys = list(_keys(graph, schema))
    merging = [key for key in keys if key.of_class or not _meanings(graph, schema, key)]
    merged: list[tuple[Key, list[int]]] = []
    # One merge may give two others the same value.
    while found := [(key, group) for key in merging for group in _groups(graph, schema, key)]:
        merged += found
        schema.merge((group[0], other) for _, group in found for other in group[1:])
        graph.types = schema.types()
    for key in keys:
        if groups := [group for one, group in merged if one == key]:
            _record(graph, schema, key)
        if groups := _in_model(graph, schema, groups):
            _report(graph, "same-individual", "note", _MERGED, groups, key.title)
        if groups := _in_model(graph, schema, _groups(graph, schema, key, loosely=True)):
            wording = _DOUBTFUL if key in merging else _OWN_LINK
            _report(graph, "axiom-not-followed", "warning", wording, groups, key.title)
    _report_different(graph, schema)


def _keys(graph: Graph, schema: Schema) -> Iterator[Key]:
    for kind, properties in schema.lists("hasKey"):
        if properties:
            names = ", ".join(short_name(graph, one) for one in properties)
            title = f"the key ({names}) of {short_name(graph, kind)}"
            yield Key(title, kind, properties, of_class=True)
    for trait, words, backwards in (
        ("InverseFunctionalProperty", "inverse functional", False),
        ("FunctionalProperty", "functional", True),
    ):
        for node in dict.fromkeys(schema.instances(OWL + trait)):
            title = f"the {words} property {short_name(graph, node)}"
            key = Key(title, node, [node], backwards=backwards)
            if SINGLE_VALUED.isdisjoint(_meanings(graph, schema, key)):
                yield key


def _meanings(graph: Graph, schema: Schema, key: Key) -> set[tuple[str, bool]]:
    """Return our links above or below a key's property, as they lead from the shared value."""
    meanings = graph.meanings(schema.superproperties(key.owner) + schema.subproperties(key.owner))
    return {(name, flipped == key.backwards) for name, flipped in meanings if name in graph.links}


def _groups(graph: Graph, schema: Schema, key: Key, loosely: bool = False) -> list[list[int]]:
    columns = [_values(schema, one, key.backwards, loosely) for one in key.properties]
    sharing: dict[tuple[Hashable, ...], set[int]] = defaultdict(set)
    for node in columns[0]:
        if not key.of_class or key.owner in graph.types.get(node, ()):
            for values in product(*(column.get(node, ()) for column in columns)):
                sharing[values].add(node)
    return [sorted(group) for group in sharing.values() if len(group) > 1]


def _values(
    schema: Schema, predicate: int, backwards: bool, loosely: bool
) -> dict[int, set[Hashable]]:
    values: dict[int, set[Hashable]] = defaultdict(set)
    for subject, value in schema.extension(predicate, backwards):
        values[subject].add(value)
    for below, flipped in schema.subproperties(predicate):
        for literal in schema.literals.get(below, ()) if flipped == backwards else ():
            if loosely:
                values[literal.subject].add(literal.text.strip())
            elif not _PLACEHOLDER.fullmatch(literal.text.strip()):
                values[literal.subject].add(_value(literal))
    return values


def _value(literal: Literal) -> Hashable:
    space, name = split(literal.tag)
    if space == XSD and _NUMERIC.fullmatch(name):
        with suppress(InvalidOperation):
            if (number := Decimal(literal.text)).is_finite():
                return number, "number"
    return literal.text, literal.tag.lower()


def _record(graph: Graph, schema: Schema, key: Key) -> None:
    if key.of_class:
        graph.usage.axioms.add(key.owner)
    graph.usage.properties |= schema.implying(*key.properties)


def _in_model(graph: Graph, schema: Schema, groups: list[list[int]]) -> list[list[int]]:
    same = schema.same
    return [group for group in groups if any(graph.is_ours(same.get(n, n)) for n in group)]


def _report_different(graph: Graph, schema: Schema) -> None:
    if not schema.same:
        return
    listings = schema.lists("members") + schema.lists("distinctMembers")
    all_different = set(schema.instances(OWL + "AllDifferent"))
    groups: list[Iterable[int]] = [*schema.pairs(OWL + "differentFrom")]
    groups += [members for node, members in listings if node in all_different]
    twice = {node for group in groups for node, count in Counter(group).items() if count > 1}
    aliases: dict[int, list[int]] = defaultdict(list)
    for alias, node in schema.same.items():
        if node in twice and graph.is_ours(node):
            aliases[node].append(alias)
    if merged := [[node, *others] for node, others in aliases.items()]:
        _report(graph, "identity-conflict", "warning", _DIFFERENT, merged)


def _report(
    graph: Graph, code: str, level: Severity, wording: str, groups: list[list[int]], key: str = ""
) -> None:
    names = (sorted(short_name(graph, node) for node in group) for group in groups)
    text = wording.format(key=key, names=listed(sorted({f"({listed(one, 4)})" for one in names})))
    found = graph.places(node for group in groups for node in group)
    graph.report(list(dict.fromkeys(chain(*found.values()))), code, level, text)
