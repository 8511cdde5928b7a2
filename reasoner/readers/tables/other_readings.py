"""What the rows of a table would state if a column that is not read were worked into them."""

import math
from collections.abc import Iterator, Mapping, Sequence

from reasoner.common.columns import PARAMETERS
from reasoner.common.findings import Edit
from reasoner.common.units import quantity, share_unit, time_unit
from reasoner.readers.tables.bearing import VOTE, Bearing, title_and_unit, value_in
from reasoner.readers.tables.qualifiers import qualified
from reasoner.readers.tables.records import Record
from reasoner.readers.tables.table import Table
from reasoner.readers.tables.votes import spelt, vote_in


def edits_for(
    table: Table, records: Sequence[Record], position: int, bearings: Mapping[int, Bearing]
) -> tuple[Edit, ...]:
    """Return the edits for these records, or none unless they are definite for each."""
    edits = [list(_edits(table, one, position, bearings)) for one in records]
    return tuple(edit for some in edits for edit in some) if all(edits) else ()


def _edits(
    table: Table,
    record: Record,
    position: int,
    bearings: Mapping[int, Bearing],
) -> Iterator[Edit]:
    bearing, cell = bearings[position], record.row.cell(position)
    if bearing.titles == VOTE.titles and vote_in(cell) and table.header.kind == "connection table":
        yield Edit(record.place, "demand", spelt(cell))
        return
    read = {
        name: PARAMETERS[name].read(text)
        for name, text in record.values.items()
        if name in PARAMETERS
    }
    rate, mtbf, mttr = read.get("failure_rate"), read.get("mtbf"), read.get("mttr")
    words, unit = title_and_unit(table, position)
    if qualified(words if "failure_rate" in qualified(words) else f"λ {words}")[1] == "detected":
        own_unit = table.header.uses["failure_rate"].unit if rate else ""
        detected = PARAMETERS["failure_rate"].read(f"{cell} {unit or own_unit}")
        if rate and mttr and detected and (unit or own_unit) and "test_interval" in read:
            # Detected faults keep the part down for the repair alone, as in IEC 61508-6.
            yield Edit(record.place, "mttr", repr(mttr * (1 + detected / rate)))
        return
    if not bearing.changes:
        return
    # Two counts or two delays are worse together than each alone, so each edit holds them all.
    is_delay = bearing.changes == "delay"
    alike = [
        at for at, one in bearings.items() if one.changes and (one.changes == "delay") == is_delay
    ]
    sizes = {at: _size(table, record, at, is_delay) for at in alike}
    own = sizes.pop(position)
    if own is None:
        return
    if is_delay:
        if mttr is not None:
            yield Edit(record.place, "mttr", repr(mttr + own + sum(filter(None, sizes.values()))))
        return
    factor = own * math.prod(max(size or 1, 1) for size in sizes.values())
    if rate is not None:
        yield Edit(record.place, "failure_rate", repr(rate * factor))
    if mtbf and factor:
        yield Edit(record.place, "mtbf", repr(mtbf / factor))
    if (chance := read.get("probability")) is not None:
        worse = 1 - (1 - chance) ** factor if bearing.changes == "count" else chance * factor
        yield Edit(record.place, "probability", repr(min(worse, 1.0)))


def _size(table: Table, record: Record, position: int, is_time: bool) -> float | None:
    """Return a delay in hours, or a factor. A delay with no unit may be in any."""
    found = value_in(record.row.cell(position))
    if not found:
        return None
    unit = found[1] or title_and_unit(table, position)[1]
    if is_time:
        return quantity(f"{found[0]} {unit}", time_unit) if unit else None
    return quantity(f"{found[0]} {'' if unit in ('off', 'x', 'pcs') else unit}", share_unit)
