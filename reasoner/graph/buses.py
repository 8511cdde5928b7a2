"""Rows that share a channel, and so join more than they list."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from reasoner.common.findings import Doubt, Finding, Rewrite
from reasoner.graph.graph import Graph


class Joint(NamedTuple):
    """One row, with its components as nodes."""

    source: int
    target: int
    channel: int
    resource: int
    place: str


def unlisted_connections(joints: list[Joint], graph: Graph) -> Iterator[Finding]:
    by_line: dict[tuple[int, int], list[Joint]] = defaultdict(list)
    for joint in joints:
        by_line[joint.channel, joint.resource].append(joint)
    for (channel, _), rows in by_line.items():
        if len(rows) > 1 and (pair := _unlisted(rows)):
            source, target, name = (graph.ids[n] for n in (pair[0].source, pair[1].target, channel))
            places = tuple(dict.fromkeys(row.place for row in pair))
            message = (
                f"{places[0]}: the channel {name} joins each of its sources to each of its "
                f"targets, so {source} is taken to supply {target}, which no row says. If it only "
                f"carries separate links, write {name} in a column via instead. If it is a true "
                "bus, add the missing rows, or make it a component with a row for each end."
            )
            carried = Rewrite((("channel", name),), (("channel", None), ("via", (name,))))
            doubt = Doubt(f"{name} only carries separate links", (carried,))
            subjects = (name, source, target)
            yield Finding("bus-joins-all", "warning", message, subjects, places, doubt=doubt)


def _unlisted(rows: list[Joint]) -> tuple[Joint, Joint] | None:
    """Two rows, of which the first's source reaches the second's target only by implication."""
    listed = {(row.source, row.target) for row in rows}
    sources = {row.source: row for row in reversed(rows)}
    targets = {row.target: row for row in reversed(rows)}
    for source in reversed(sources):
        for target in reversed(targets):
            if source != target and (source, target) not in listed:
                return sources[source], targets[target]
    return None
