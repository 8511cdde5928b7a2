"""Columns whose cells suggest another meaning, or another unit, than their header is taken for."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from reasoner.common.columns import PARAMETERS
from reasoner.common.findings import Doubt, Edit, Finding
from reasoner.common.numbers import leading_number
from reasoner.readers.tables.records import Record
from reasoner.readers.tables.table import Table
from reasoner.readers.tables.titles import qualified

_LEAST_BETA, _LEAST_RATE = 0.005, 1e-13
"""IEC 61508-6 knows no smaller beta, and no part fails less than once in a billion years."""
_MOST_MONTHS, _MOST_YEARS = 72, 5


def check_meanings(table: Table, records: list[Record]) -> Iterator[Finding]:
    """Yield a warning for each column that may mean something else, and each untested rate."""
    for reason in (_vendors, _descriptions, _tags) if table.header.has_connections else ():
        if text := reason(table, records):
            doubt = Doubt("that column means something else")
            yield table.warning("column-guessed", [table.header_row], text, doubt)
    rate = table.header.uses.get("failure_rate")
    is_undetected = rate and (rate.words == "du" or qualified(rate.words)[1] == "undetected")
    for record in records if is_undetected else ():
        if "mttr" in record.values and record.values.keys().isdisjoint(("test_interval", "type")):
            text = "an undetected fault is taken as repaired at once. Give it a test_interval."
            doubt = Doubt("that fault stays until a test finds it", is_about_numbers=True)
            yield table.warning("untested-rate", [record.number], text, doubt, [record.number])


def _vendors(table: Table, records: list[Record]) -> str | None:
    use = table.header.uses.get("source")
    if not (table.header.is_equipment_list and use and use.words == "supplier" and use.rank >= 0):
        return None
    if _column(records, "name") & _column(records, "source"):
        return None
    title = table.header.titles[use.position]
    return (
        f"'{title}' is taken as what feeds each item. If it is, give --column source={title}; if "
        f"it is the vendor, --column remark={title}."
    )


def _descriptions(table: Table, records: list[Record]) -> str | None:
    use, resources = table.header.uses.get("resource"), _column(records, "resource")
    if not use or use.rank < 0 or not 1 < len(resources) == len(records):
        return None
    if sum(len(name.split()) > 2 for name in resources) * 2 <= len(resources):
        return None
    title = table.header.titles[use.position]
    return (
        f"'{title}' is taken as the resource, and differs in every row, so no supply stands in for "
        f"another. If that is right, give --column resource={title}; else --column remark={title}."
    )


def _tags(table: Table, records: list[Record]) -> str | None:
    """Return a warning's text if the feeds name items by an unread column, such as Tag."""
    header = table.header
    if not header.is_equipment_list or header.uses["name"].rank < -1:
        return None
    others = (_column(records, "source") | _column(records, "target")) - _column(records, "name")
    read = {use.position for use in header.uses.values()}
    for position, title in enumerate(header.titles):
        cells = {row.cells[position] for row in table.rows if position < len(row.cells)}
        if title and position not in read and cells & others and len(cells) == len(table.rows):
            return (
                f"the feeds name items by their '{title}', which is not read, so those are taken "
                f"as other things. Give --column name={title}."
            )
    return None


def _column(records: list[Record], name: str) -> set[str]:
    return {record.values[name] for record in records if name in record.values}


class _Cell(NamedTuple):
    """A figure in our own unit, the unit that it was read in, and the repair time beside it."""

    value: float
    unit: str
    mttr: float


def check_magnitudes(table: Table, records: list[Record], warned: set[str]) -> Iterator[Finding]:
    """Yield a warning for each column whose figures are absurd in their unit, and ordinary in
    another. The columns in `warned` have a warning already."""
    use = table.header.uses.get("test_interval")
    is_ours = bool(use and use.rank < 0)

    def is_too_soon(cell: _Cell) -> bool:
        # Our own header is known to be in hours, unless a test comes sooner than a repair ends.
        return not cell.unit and cell.value <= (min(cell.mttr, 12) if is_ours else _MOST_MONTHS)

    if "test_interval" not in warned and (soon := _rows(records, "test_interval", is_too_soon)):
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
        if number and number[1][:1] in ("", "[") and (value := PARAMETERS[column].read(text)):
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
    rows = [record.number for record in records]
    pairs = zip(records, numbers, strict=True)
    edits = tuple(Edit(record.place, column, number + unit) for record, number in pairs)
    doubt = Doubt(f"the {column} is {meant}", edits, is_about_numbers=True)
    return table.warning("unit-guessed", rows, text, doubt, rows)
