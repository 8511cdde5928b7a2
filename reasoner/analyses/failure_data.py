"""Failure data: read from the graph and from tables, and matched to basic events."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from reasoner.errors import InputError, ModelError
from reasoner.facts.names import EVENT_KINDS, Name, Names
from reasoner.facts.stated import READERS
from reasoner.files import numbers
from reasoner.files.tables import Row
from reasoner.findings import Finding
from reasoner.phrases import did_you_mean, listed
from reasoner.tree.mef import FailureDatum

_COLUMNS = {"probability": "probability", "failure_rate": "failureRate"}


class Entry(NamedTuple):
    name: str
    meanings: list[Name]
    """What the name may refer to: a component and its implied capability have the same id."""
    datum: FailureDatum
    place: str
    overriding: bool = False


def chance(datum: FailureDatum, mission_time: float | None) -> float | None:
    """The probability of having failed by the end, or None for a rate with no time."""
    if not datum.is_rate:
        return datum.value
    hours = mission_time if datum.hours is None else datum.hours
    return None if hours is None else abs(math.expm1(-datum.value * hours))


def graph_entries(names: Names, findings: list[Finding]) -> list[Entry]:
    """The values in the graph. The rules have reported any that are malformed or given twice."""
    graph, entries = names.graph, []
    values = {value.subject[0]: value for value in graph.values if value.property in _COLUMNS.values()}
    ids = {node: id for kind in EVENT_KINDS for id, node in names.nodes[kind].items()} if values else {}
    for node, value in values.items():
        id, number = ids.get(node, graph.ids[node]), numbers.number(value.text)
        meanings: list[Name] = [(kind, id) for kind in EVENT_KINDS if id in names.nodes[kind]]
        if meanings and number is not None:
            entries.append(Entry(id, meanings, FailureDatum(number, value.property == "failureRate"), value.place))
        elif not meanings and graph.is_a(node, "BasicEvent"):
            findings.append(_unknown(id, "is not in the model", value.place, ""))
    return entries


def table_entries(
    rows: Iterable[Row],
    overriding: bool,
    meanings_of: Callable[[str], list[Name]],
    suggest: Callable[[str], list[str]],
    findings: list[Finding],
) -> list[Entry]:
    """The values in tables. What is malformed, contradictory or for an unknown name goes to `findings`."""
    entries: dict[str, Entry] = {}
    unknown = 0
    for place, cells in ((row.place, row.cells) for row in rows if row.cells):
        if "name" not in cells:
            raise InputError(f"{place}: the row has no name. Fill it in, or remove the row.")
        name = cells["name"]
        meanings = meanings_of(name)
        ids = sorted({id for _, id in meanings})
        if len(ids) != 1:
            unknown += 1
            hint = did_you_mean(suggest(name)[:1]) if unknown <= 50 else ""
            problem = f"could be any of {listed(ids)}" if ids else "is not in the model"
            findings.append(_unknown(name, problem, place, hint))
        for column, term in _COLUMNS.items():
            if column not in cells:
                continue
            read, wanted = READERS[term]
            value = read(cells[column])
            if not isinstance(value, float):
                text = f"{place}: the {column} of {name} is '{cells[column][:60]}'. Write {wanted}."
                findings.append(Finding("bad-value", "error", text, (name,), (place,)))
            elif len(ids) == 1:
                entry = Entry(name, meanings, FailureDatum(value, column == "failure_rate"), place, overriding)
                if (first := entries.setdefault(ids[0], entry)).datum != entry.datum:
                    findings.append(_conflict(first, entry))
    return list(entries.values())


def bind(
    entries: list[Entry], event_of: Callable[[Entry], str | None], level: str, findings: list[Finding]
) -> dict[str, FailureDatum]:
    """The datum of each event. A file given apart from the model takes precedence over the model."""
    chosen: dict[str, Entry] = {}
    unused, replaced = [], []
    for entry in sorted(entries, key=lambda e: (not e.overriding, event_of(e) != e.meanings[0][1])):
        event = event_of(entry)
        first = chosen.setdefault(event, entry) if event else None
        if first is None or (first.overriding == entry.overriding and first.meanings[0][1] != entry.meanings[0][1]):
            unused.append(entry)
        elif first.datum != entry.datum:
            if first.overriding == entry.overriding:
                raise ModelError([_conflict(first, entry)])
            replaced.append(first)
    if unused:
        names = sorted({entry.name for entry in unused})
        text = f"{unused[0].place}: by {level}, there is no event for the failure data of {listed(names)}. See --by."
        findings.append(Finding("unused-data", "warning", text, tuple(names), (unused[0].place,)))
    if replaced:
        names = sorted({entry.name for entry in replaced})
        text = f"{replaced[0].place}: this replaces the model's own failure data for {listed(names)}."
        findings.append(Finding("data-replaced", "note", text, tuple(names), (replaced[0].place,)))
    return {event: entry.datum for event, entry in chosen.items()}


def _unknown(name: str, problem: str, place: str, hint: str) -> Finding:
    text = f"{place}: {name} {problem}, so its failure data is not used.{hint or ' Write an id.'}"
    return Finding("unknown-data", "warning", text, (name,), (place,))


def _conflict(first: Entry, second: Entry) -> Finding:
    one, other = (f"{'rate' if e.datum.is_rate else 'probability'} {e.datum.value:g}" for e in (first, second))
    text = f"{second.place}: {second.name} has the {other}, but also the {one} ({first.place}). Keep one."
    return Finding("bad-value", "error", text, (second.meanings[0][1],), (second.place, first.place))
