"""Figures that are absurd in the unit that they are read in, and ordinary in another."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from reasoner.common.columns import PARAMETERS
from reasoner.common.findings import Doubt, Edit, Finding
from reasoner.common.numbers import leading_number
from reasoner.readers.tables.records import Record
from reasoner.readers.tables.table import Table

_LEAST_BETA, _LEAST_RATE = 0.005, 1e-13
"""IEC 61508-6 knows no smaller beta, and no part fails less than once in a billion years."""
_MOST_MONTHS, _MOST_YEARS = 72, 5


class _Cell(NamedTuple):
    """A figure in our own unit, the unit that it was read in, and the repair time beside it."""

    value: float
    unit: str
    mttr: float


def doubtful_scales(table: Table, records: list[Record], told: set[str]) -> Iterator[Finding]:
    """Yield a warning for each column that has such figures. The `told` have one already."""
    use = table.header.uses.get("test_interval")
    is_ours = bool(use and use.rank < 0)

    def is_too_soon(cell: _Cell) -> bool:
        """Our own header is known to be in hours, unless a test comes sooner than a repair ends."""
        return not cell.unit and cell.value <= (min(cell.mttr, 12) if is_ours else _MOST_MONTHS)

    if "test_interval" not in told and (soon := _rows(records, "test_interval", is_too_soon)):
        is_years = not _rows(soon, "test_interval", lambda cell: cell.value > _MOST_YEARS)
        unit = "years" if is_years else "months"
        yield _warning(table, soon, "test_interval", "in hours", f"in {unit}", f" {unit}")
    if tiny := _rows(records, "beta", lambda cell: cell.unit == "%" and cell.value < _LEAST_BETA):
        yield _warning(table, tiny, "beta", "a percentage", "a fraction", "")
    if tiny := _rows(records, "failure_rate", lambda c: bool(c.unit) and c.value < _LEAST_RATE):
        yield _warning(table, tiny, "failure_rate", "in the unit of its header", "per hour", "")


def _rows(records: list[Record], column: str, is_odd: Callable[[_Cell], bool]) -> list[Record]:
    """Return the rows whose figure in a column is odd, and not 0. A unit in a cell is believed."""
    found = []
    for record in records:
        text = record.values.get(column, "")
        number = leading_number(text) if text else None
        is_of_header = number and (not number[1] or number[1].startswith("["))
        if number and is_of_header and (value := PARAMETERS[column].read(text)):
            mttr = PARAMETERS["mttr"].read(record.values.get("mttr", "0")) or 0.0
            if is_odd(_Cell(value, number[1].strip("[]"), mttr)):
                found.append(record)
    return found


def _warning(
    table: Table, records: list[Record], column: str, taken: str, meant: str, unit: str
) -> Finding:
    numbers = [record.values[column].partition("[")[0].strip() for record in records]
    text = (
        f"the {column} {numbers[0]} is taken as {taken}, which makes it unusually small. If it is "
        f"{meant}, say so in the header. Or write the unit after each number."
    )
    edits = tuple(
        Edit(record.place, column, number + unit)
        for record, number in zip(records, numbers, strict=True)
    )
    rows = [record.number for record in records]
    doubt = Doubt(f"the {column} is {meant}", edits, is_about_numbers=True)
    return table.warning("unit-guessed", rows, text, doubt, rows)
