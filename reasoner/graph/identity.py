"""Axioms that make two names one individual: keys, and functional properties either way.

Two names for one generator would otherwise pass for a redundant pair.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from decimal import Decimal, InvalidOperation
from itertools import product
from typing import NamedTuple

from reasoner.common.findings import Finding, Severity
from reasoner.common.namespaces import OWL, XSD, split
from reasoner.common.phrases import listed
from reasoner.graph.graph import SINGLE_VALUED, Graph
from reasoner.graph.identifiers import short_name
from reasoner.graph.schema import Schema
from reasoner.graph.store import Literal

_PLACEHOLDER = re.compile(r"[\W_]*|tb[acd]|n\.?/?a\.?|none|null|unknown", re.IGNORECASE)
_NUMERIC = re.compile(r"decimal|double|float|.*(?i:integer|int|long|short|byte)")

_MERGED = "makes one individual of {}. If they differ, correct their values."
_DOUBTFUL = (
    "is not followed for {}, whose values are placeholders, or alike but for their datatype, "
    "language or spacing. Give them different values, or state owl:sameAs."
)
_OWN_LINK = (
    "would make one individual of {}, and is not followed, as it is one of the model's own links. "
    "Remove a link or the axiom, or state owl:sameAs."
)


class Key(NamedTuple):
    """Individuals are the same if they share a value for each of the properties."""

    title: str
    owner: int
    """The class or property that has the axiom."""
    properties: list[int]
    of_class: bool = False
    backwards: bool = False
    """Whether what they share is the subject."""


class Text(NamedTuple):
    """The value of a literal."""

    text: str
    kind: str


def merge_identical(graph: Graph, schema: Schema) -> None:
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
            text = f"{key.title} {_MERGED.format(_names(graph, groups))}"
            _add_finding("same-individual", "note", text, graph, groups)
        if groups := _in_model(graph, schema, _groups(graph, schema, key, loosely=True)):
            wording = _DOUBTFUL if key in merging else _OWN_LINK
            text = f"{key.title} {wording.format(_names(graph, groups))}"
            _add_finding("axiom-not-followed", "warning", text, graph, groups)
    _report_different(graph, schema)


def _keys(graph: Graph, schema: Schema) -> Iterator[Key]:
    for kind, head in schema.pairs(OWL + "hasKey"):
        if properties := schema.members(head):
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
    """The links of ours above or below the key's property, as they lead from the shared value."""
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
                values[literal.subject].add(Text(literal.text.strip(), ""))
            elif not _PLACEHOLDER.fullmatch(literal.text.strip()):
                values[literal.subject].add(_value(literal))
    return values


def _value(literal: Literal) -> Hashable:
    space, name = split(literal.tag)
    if space == XSD and _NUMERIC.fullmatch(name):
        try:
            if (number := Decimal(literal.text)).is_finite():
                return number, "number"
        except InvalidOperation:
            pass
    return Text(literal.text, literal.tag.lower())


def _record(graph: Graph, schema: Schema, key: Key) -> None:
    if key.of_class:
        graph.usage.axioms.add(key.owner)
    for predicate in key.properties:
        graph.usage.properties.update(below for below, _ in schema.subproperties(predicate))


def _in_model(graph: Graph, schema: Schema, groups: list[list[int]]) -> list[list[int]]:
    same = schema.same
    return [group for group in groups if any(graph.is_ours(same.get(n, n)) for n in group)]


def _report_different(graph: Graph, schema: Schema) -> None:
    if not schema.same:
        return
    listings = schema.pairs(OWL + "members") + schema.pairs(OWL + "distinctMembers")
    all_different = set(schema.instances(OWL + "AllDifferent"))
    groups: list[Iterable[int]] = [*schema.pairs(OWL + "differentFrom")]
    groups += [schema.members(head) for node, head in listings if node in all_different]
    twice: set[int] = set()
    for group in groups:
        twice.update(node for node, count in Counter(group).items() if count > 1)
    aliases: dict[int, list[int]] = defaultdict(list)
    for alias, node in schema.same.items():
        if node in twice and graph.is_ours(node):
            aliases[node].append(alias)
    if merged := [[node, *others] for node, others in aliases.items()]:
        text = (
            f"{_names(graph, merged)} are declared different, but other axioms make them the "
            "same, and they are read as one. Correct the key's value, or remove one axiom."
        )
        _add_finding("identity-conflict", "warning", text, graph, merged)


def _names(graph: Graph, groups: Iterable[Collection[int]]) -> str:
    names = (sorted(short_name(graph, node) for node in group) for group in groups)
    return listed(sorted({f"({listed(group, 4)})" for group in names}))


def _add_finding(
    code: str, severity: Severity, text: str, graph: Graph, groups: Iterable[Collection[int]]
) -> None:
    found = graph.places(node for group in groups for node in group)
    places = tuple(dict.fromkeys(place for places in found.values() for place in places))
    graph.findings.append(Finding(code, severity, f"{places[0]}: {text}", places=places))
