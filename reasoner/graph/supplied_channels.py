"""A row may supply a channel, as with the power of a pump that is a link of a water network."""

from collections import defaultdict

from reasoner.common.findings import Finding, finding_at
from reasoner.common.names import loose
from reasoner.readers.stated.model import Connection


def with_own_supplies(connections: list[Connection], findings: list[Finding]) -> list[Connection]:
    """Return the connections, where an imported link needs what a row supplies to it. A table can
    say that with `via`, so a row that supplies a table's channel gets a warning."""
    carried: dict[str, set[str]] = defaultdict(set)
    for one in connections:
        if one.channel:
            carried[loose(one.channel)].add(one.resource)
    if not carried:
        return connections
    rows: dict[str, list[Connection]] = defaultdict(list)
    for one in (one for one in connections if not one.is_exact and loose(one.target) in carried):
        rows[loose(one.target)].append(one)
    for one in connections if rows else ():
        for name in filter(None, (one.source, *one.via, one.target if one.both_ways else None)):
            rows.pop(loose(name), None)
    needs = {}
    imported = {loose(one.channel) for one in connections if one.is_exact and one.channel}
    for key, some in rows.items():
        if any(loose(one.channel or "") == key or one.target_capability for one in some):
            continue
        row = next((one for one in some if one.resource in carried[key]), some[0])
        if row.resource in carried[key]:
            mend = "To feed it, name it as the row's channel, and a component as the target."
        elif key in imported:
            needs[key] = row.target
            continue
        else:
            mend = f"If it must have this to carry anything, add {row.target} to its own rows' via."
        text = f"{row.target} is also a channel, which this row has no effect on. {mend}"
        findings.append(finding_at(row.place, "target-is-channel", "warning", text, [row.target]))
    return [
        one._replace(via=(*one.via, own)) if (own := needs.get(loose(one.channel or ""))) else one
        for one in (connections if needs else ())
    ] or connections
