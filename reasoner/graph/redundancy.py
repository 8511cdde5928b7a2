"""Rows that may make a model look safer than it is: by a false twin, or a false origin."""

import re
from collections import defaultdict
from collections.abc import Iterator

from reasoner.common.findings import Doubt, Finding, Rename, Rewrite
from reasoner.common.phrases import listed
from reasoner.readers.stated.model import Connection, Unnamed

_SUFFIX = re.compile(r"(.+?)(?: ?[(\[:*†].*| to .+)")


def assumed_redundancy(connections: list[Connection]) -> Iterator[Finding]:
    feeds: dict[tuple[str, str | None], list[Connection]] = defaultdict(list)
    for connection in connections:
        if isinstance(connection.resource, Unnamed) and connection.source:
            for one in connection.ways():
                feeds[one.target, one.target_capability].append(one)
    for (target, _), rows in feeds.items():
        ways = dict.fromkeys(
            f"{r.source} by {r.channel}" if r.channel else r.source or "" for r in rows
        )
        if len(ways) > 1 and not any(row.demand for row in rows):
            places = tuple(dict.fromkeys(row.place for row in rows))
            message = (
                f"{places[0]}: no resource is named, so the supplies of {target} count as "
                f"redundant: {listed(list(ways))}. Add a resource column, and give supplies that "
                "cannot stand in for each other different resources."
            )
            edits = tuple(
                Rewrite(
                    (("place", row.place), ("source", row.source), ("target", target)),
                    (("resource", f"supply from {row.source}"),),
                )
                for row in rows
            )
            doubt = Doubt(f"{target} needs all of {listed(list(ways))}", edits)
            yield Finding("assumed-redundant", "warning", message, (target,), places, doubt=doubt)


def repeated_links(connections: list[Connection]) -> Iterator[Finding]:
    """An equipment list and a cable schedule may both have one feed."""
    named = {(one.source, one.target, one.resource): one for one in connections if one.channel}
    for one in connections if named else ():
        other = named.get((one.source, one.target, one.resource))
        if other and one.source and not one.channel and not one.via:
            message = (
                f"{one.place}: {one.source} supplies {one.target} here, and also by "
                f"{other.channel} ({other.place}), which counts as two redundant links. If they "
                "are one, remove this row. If they are two, name this channel too."
            )
            places = (one.place, other.place)
            where = (("place", one.place), ("source", one.source), ("target", one.target))
            merged = Rewrite(where, (("channel", other.channel),))
            doubt = Doubt(f"{one.source} supplies {one.target} by {other.channel} alone", (merged,))
            yield Finding(
                "assumed-redundant", "warning", message, (one.target,), places, doubt=doubt
            )


def false_origins(connections: list[Connection]) -> Iterator[Finding]:
    """A source such as `MCC-1 (cubicle 3)` needs nothing, though MCC-1 does."""
    targets = {one.target for one in connections}
    for source, one in {one.source: one for one in reversed(connections)}.items():
        match = _SUFFIX.fullmatch(source) if source and source not in targets else None
        if match and match[1] in targets:
            message = (
                f"{one.place}: '{source}' is taken as a source that needs nothing, and not as "
                f"{match[1]}. If they are one, spell them alike. If not, name them further apart."
            )
            doubt = Doubt(f"{source} is {match[1]}", (Rename(match[0], match[1]),))
            yield Finding(
                "similar-names", "warning", message, (match[0],), (one.place,), doubt=doubt
            )
