"""Statements about the model that are not read, though they look as if they change a result."""

import re
from collections import defaultdict
from itertools import chain

from reasoner.common import numbers
from reasoner.common.namespaces import CIG, CIGR, split
from reasoner.common.phrases import listed
from reasoner.graph.graph import Graph
from reasoner.graph.identifiers import short_name
from reasoner.graph.schema import Schema
from reasoner.graph.store import Literal

_KEYWORDS = re.compile(
    r"""\b(?: coverage | duty | mt[bt]f\w? | mttr | mdt | lambda | λ | pf[dh](?:\ ?avg)? | sff | hft
            | autonomy | endurance
            | ccf | beta\ ?factor | weibull | voting | redundancy | dormancy | mean\ (?:down\ )?time
            | prob(?:ability)? | likelihood | (?:un)?(?:availability|reliability)
            | (?:fail(?:ure)?|fault|hazard|repair|fit)\ ?(?:rate|frequency|prob\w*)
            | failures\ (?:per|in\ time) | common\ cause | time\ to\ (?:repair|fail\w*)
            | (?:repair|mission|exposure|restoration)\ ?(?:time|hours|duration)
            | (?:test|inspection)\ ?(?:interval|period) | dutycycle )\b
      | ^(?:has\ )?(?: fit | beta | β )$""",
    re.VERBOSE,
)
_OURS_ELSEWHERE = re.compile(r"(?:has )?(?:capacity|demand|quantity|lasts)")
"""Such a name says little, so it counts only with a bare number."""
_AMOUNT = re.compile(r"\s*(?:[<>~≈+-]?\s*[.,]?\d|PT?\d)")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_DERIVED = (CIGR + "supplies", CIGR + "dependsOn")


def report_unread(graph: Graph, schema: Schema) -> None:
    """Warn of stated links that are only derived, and of numbers that look like failure data."""
    _report_derived(graph, schema)
    read = graph.usage.properties | schema.vocabulary
    suspects = {
        predicate: literals
        for predicate in sorted({*schema.literals, *schema.links} - read)
        if (literals := _amounts(graph, schema, predicate))
    }
    if not suspects:
        return
    ours = {(value.subject, value.property) for value in graph.values}
    from_tables = {id for node, id in graph.ids.items() if node > 0 and node not in graph.iris}
    classes = set().union(*{graph.types[node] for node in graph.ids if node in graph.types})
    for predicate, literals in suspects.items():
        by_file: dict[str, set[str]] = defaultdict(set)
        for subject, _, _, file in literals:
            name = graph.ids.get(subject) or graph.local_name(subject)
            is_in_model = subject in graph.ids or subject in classes or name in from_tables
            if is_in_model and ((subject,), graph.local_name(predicate)) not in ours:
                by_file[file].add(name or "an unnamed class")
        for file, names in by_file.items():
            text = (
                f"{short_name(graph, predicate)} of {listed(sorted(names), 4)} is not read, so no "
                "result allows for it. If it matters, restate it in the terms of cigr:, or align "
                "it with one by rdfs:subPropertyOf."
            )
            graph.report([file], "unread-number", "warning", text, sorted(names))


def _amounts(graph: Graph, schema: Schema, predicate: int) -> list[Literal]:
    """Return the numbers of a property named like failure data, also those in a node with a
    unit."""
    iri = graph.iris.get(predicate, "")
    if iri.startswith((CIG, CIGR)):  # An unknown term is an error already.
        return []
    names = [_words(name) for name in (split(iri)[1], *graph.labels.get(predicate, ()))]
    literals = schema.literals.get(predicate, [])
    if not any(map(_KEYWORDS.search, names)):
        if not any(map(_OURS_ELSEWHERE.fullmatch, names)):
            return []
        return [one for one in literals if numbers.number(one.text) is not None]
    if pairs := schema.links.get(predicate):
        amounts = filter(_is_amount, chain.from_iterable(schema.literals.values()))
        holders = {one.subject: one for one in amounts}
        literals = literals + [
            holders[value]._replace(subject=subject) for subject, value in pairs if value in holders
        ]
    return list(filter(_is_amount, literals))


def _is_amount(literal: Literal) -> bool:
    return bool(_AMOUNT.match(literal.text)) and not _DATE.match(literal.text)


def _words(name: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z])(?=[A-Z][a-z]{2})|[\W_]+", " ", name)
    return spaced.lower().strip()


def _report_derived(graph: Graph, schema: Schema) -> None:
    stated = [schema.nodes[iri] for iri in _DERIVED if schema.pairs(iri)]
    for predicate, places in graph.places(stated).items():
        text = (
            f"cigr:{short_name(graph, predicate)} is derived for queries, and is not read. "
            "State a dependency as a channel, with cig:provides and cig:providedBy."
        )
        graph.report(places, "unread-link", "warning", text)
