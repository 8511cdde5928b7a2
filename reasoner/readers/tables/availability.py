"""A column of availabilities, which stands in for the failure data of rows that have none."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from reasoner.errors import InputError
from reasoner.failure.parameters import LAW_COLUMNS, PARAMETERS
from reasoner.files.numbers import leading_number
from reasoner.files.units import share_unit
from reasoner.findings import Doubt, Edit, Finding
from reasoner.readers.tables.header import read_header
from reasoner.readers.tables.layout import Table
from reasoner.readers.tables.records import Record


def keeps_data(table: Table) -> bool:
    """Leave the column unread if it has only words, such as `In stock`. Return whether what is
    left is still a table of ours."""
    header = table.header
    use = header.uses.get("availability")
    if not use or any(leading_number(cell) for cell in table.column(use.position).values()):
        return True
    del header.uses["availability"]
    titles = [title if at != use.position else "" for at, title in enumerate(header.titles)]
    is_mapped = any(one.rank < -1 for one in header.uses.values())
    return is_mapped or read_header(titles, {}) is not None


def work_in_availability(table: Table, records: Sequence[Record]) -> Iterator[Finding]:
    """Turn it into a probability, or into a rate beside an mttr.

    Beside other failure data it is only compared, as it was probably worked out from that.
    """
    stated = [
        (one, one.values.pop("availability")) for one in records if "availability" in one.values
    ]
    worse: list[Record] = []
    edits: list[Edit] = []
    for record, text in stated:
        down, rounding = _unavailability(record, text)
        values = record.values
        numbers = {name: PARAMETERS[name].read(values[name]) for name in values.keys() & PARAMETERS}
        if values.keys().isdisjoint(LAW_COLUMNS):
            if (mttr := numbers.get("mttr")) and down < 1 and "test_interval" not in values:
                values["failure_rate"] = repr(down / (1 - down) / mttr)
            else:
                values["probability"] = repr(down)
        elif down > 1.05 * _implied(numbers) + rounding:
            worse.append(record)
            cleared = values.keys() & PARAMETERS.keys() - {"probability", "beta", "error_factor"}
            edits += [Edit(record.place, name, None) for name in sorted(cleared)]
            edits.append(Edit(record.place, "probability", repr(down)))
    if worse:
        title = table.header.titles[table.header.uses["availability"].position]
        text = (
            f"'{title}' is not used, as the row has other failure data, by which the part is down "
            f"less of the time. Keep one, or give --column 'remark={title}'."
        )
        rows = [record.number for record in worse]
        doubt = Doubt(f"'{title}' holds", tuple(edits), is_about_numbers=True)
        yield table.warning("column-ignored", rows, text, doubt, rows)


def _unavailability(record: Record, text: str) -> tuple[float, float]:
    """Return one minus the availability, and half of its last digit. 99.9 can only be in %."""
    number, unit = leading_number(text) or (Decimal(0), "?")
    scale = share_unit(unit or ("%" if number > 1 else ""))
    if not scale or number * scale.numerator > scale.denominator:
        raise InputError(
            f"{record.place}: the availability is '{text}'. Write a number from 0 to 1, or in %."
        )
    digit = 10.0 ** int(number.as_tuple().exponent) * scale
    return float(1 - number * scale.numerator / scale.denominator), min(digit / 2, 5e-4)


def _implied(numbers: dict[str, float | None]) -> float:
    """Return the share of time that a row's other data has the part down, roughly."""
    rate = numbers.get("failure_rate") or 1 / (numbers.get("mtbf") or float("inf"))
    hours = (numbers.get("mttr") or 0) + (numbers.get("test_interval") or 0) / 2
    return numbers.get("probability") or rate * hours / (1 + rate * hours)
