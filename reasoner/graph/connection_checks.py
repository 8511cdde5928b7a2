"""Rows that may make a model look safer than it is: by a false twin, origin or bus."""

import re
from collections import defaultdict
from typing import NamedTuple

from reasoner.common.findings import Doubt, Rename, Rewrite
from reasoner.common.phrases import listed
from reasoner.graph.graph import Graph
from reasoner.readers.stated.model import Connection, Unnamed

_SUFFIX = re.compile(r"(.+?)(?: ?[(\[:*†].*| to .+)")


def assumed_redundancy(connections: list[Connection], graph: Graph) -> None:
    """Warn of supplies that count as redundant only because no resource is named."""
    feeds: dict[tuple[str, str | None], list[Connection]] = defaultdict(list)
    for connection in connections:
        if isinstance(connection.resource, Unnamed) and connection.source:
            for one in connection.ways():
                feeds[one.target, one.target_capability].append(one)
    for (target, _), rows in feeds.items():
        named = (f"{r.source} by {r.channel}" if r.channel else r.source or "" for r in rows)
        ways = list(dict.fromkeys(named))
        if len(ways) > 1 and not any(row.demand for row in rows):
            places = tuple(dict.fromkeys(row.place for row in rows))
            text = (
                f"no resource is named, so the supplies of {target} count as "
                f"redundant: {listed(ways)}. Add a resource column, and give supplies that "
                "cannot stand in for each other different resources."
            )
            edits = tuple(_rewrite(row, "resource", f"supply from {row.source}") for row in rows)
            doubt = Doubt(f"{target} needs all of {listed(ways)}", edits)
            graph.report(places, "assumed-redundant", "warning", text, [target], doubt)


def _rewrite(row: Connection, column: str, value: str | None) -> Rewrite:
    where = (("place", row.place), ("source", row.source), ("target", row.target))
    return Rewrite(where, ((column, value),))


def repeated_links(connections: list[Connection], graph: Graph) -> None:
    """Warn of a feed that is stated twice, as by an equipment list and a cable schedule."""
    named = {(one.source, one.target, one.resource): one for one in connections if one.channel}
    for one in connections if named else ():
        other = named.get((one.source, one.target, one.resource))
        if other and one.source and not one.channel and not one.via:
            text = (
                f"{one.source} supplies {one.target} here, and also by "
                f"{other.channel} ({other.place}), which counts as two redundant links. If they "
                "are one, remove this row. If they are two, name this channel too."
            )
            places = (one.place, other.place)
            merged = _rewrite(one, "channel", other.channel)
            doubt = Doubt(f"{one.source} supplies {one.target} by {other.channel} alone", (merged,))
            graph.report(places, "assumed-redundant", "warning", text, [one.target], doubt)


def false_origins(connections: list[Connection], graph: Graph) -> None:
    """Warn of a source such as `MCC-1 (cubicle 3)`, which needs nothing, though MCC-1 does."""
    targets = {one.target for one in connections}
    for source, one in {one.source: one for one in reversed(connections)}.items():
        match = _SUFFIX.fullmatch(source) if source and source not in targets else None
        if match and match[1] in targets:
            text = (
                f"'{source}' is taken as a source that needs nothing, and not as "
                f"{match[1]}. If they are one, spell them alike. If not, name them further apart."
            )
            doubt = Doubt(f"{source} is {match[1]}", (Rename(match[0], match[1]),))
            graph.report([one.place], "similar-names", "warning", text, [match[0]], doubt)


class ChannelRow(NamedTuple):
    """A row that names its channel, with its components as nodes."""

    source: int
    target: int
    channel: int
    resource: int
    place: str


def unlisted_connections(channel_rows: list[ChannelRow], graph: Graph) -> None:
    """Warn of each channel that rows share, if it joins more than they list."""
    by_line: dict[tuple[int, int], list[ChannelRow]] = defaultdict(list)
    for row in channel_rows:
        by_line[row.channel, row.resource].append(row)
    for (channel, _), rows in by_line.items():
        if len(rows) > 1 and (pair := _unlisted(rows)):
            source, target, name = (graph.ids[n] for n in (pair[0].source, pair[1].target, channel))
            places = tuple(dict.fromkeys(row.place for row in pair))
            text = (
                f"the channel {name} joins each of its sources to each of its "
                f"targets, so {source} is taken to supply {target}, which no row says. If it only "
                f"carries separate links, write {name} in a column via instead. If it is a true "
                "bus, add the missing rows, or make it a component with a row for each end."
            )
            carried = Rewrite((("channel", name),), (("channel", None), ("via", (name,))))
            doubt = Doubt(f"{name} only carries separate links", (carried,))
            graph.report(places, "bus-joins-all", "warning", text, (name, source, target), doubt)


def _unlisted(rows: list[ChannelRow]) -> tuple[ChannelRow, ChannelRow] | None:
    """Return two rows of which the first's source reaches the second's target, unlisted."""
    listed = {(row.source, row.target) for row in rows}
    sources = {row.source: row for row in reversed(rows)}
    targets = {row.target: row for row in reversed(rows)}
    for source in reversed(sources):
        for target in reversed(targets):
            if source != target and (source, target) not in listed:
                return sources[source], targets[target]
    return None
