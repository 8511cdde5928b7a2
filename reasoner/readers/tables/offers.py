"""The two columns that make a connection table a table of options: `option` and `cost`."""

import re
from fractions import Fraction

from reasoner.common.columns import OFFER_COLUMNS
from reasoner.common.errors import InputError
from reasoner.common.numbers import leading_number, plain
from reasoner.readers.stated.model import Offer
from reasoner.readers.tables.digits import decimal_mark, either_mark, ungrouped
from reasoner.readers.tables.grid import Number
from reasoner.readers.tables.header import uses_of
from reasoner.readers.tables.records import Record
from reasoner.readers.tables.table import Table
from reasoner.readers.tables.titles import split_unit
from reasoner.readers.tables.unread import refuse_duplicates

_COST = re.compile(r"([^\d.,+-]*)(\d(?:[\d.,'\s]*\d)?(?:[eE][-+]?\d+)?|[.,]\d+)(\D*)")


def take_offer_columns(table: Table) -> None:
    """Read the columns option and cost of a connection table. A parts table may stand beside it,
    for the data of what the options add."""
    uses, duplicates = uses_of(table.header.titles, OFFER_COLUMNS, table.mapping)
    if not table.header.has_connections:
        if "option" in uses:
            raise table.header_error(
                "an option adds connections, and cannot change a part's data. "
                "Remove the column option, and compare other data with diff."
            )
        return
    refuse_duplicates(table, duplicates)
    if missing := [name for name in OFFER_COLUMNS if name not in uses]:
        raise table.header_error(
            f"a table of options needs the column {' and '.join(missing)}. Add it, or map "
            f"yours with --column {missing[0]}=HEADER."
        )
    table.header.uses.update(uses)


def offers_in(table: Table, records: list[Record]) -> list[Offer]:
    """Return the option that each row belongs to, with any cost that the row gives."""
    cells = {row.number: table.cell(row, "cost") for row in table.rows}
    typed = (plain(cell) for cell in cells.values() if not isinstance(cell, Number))
    mark = decimal_mark(match[2] for match in map(_COST.fullmatch, typed) if match)
    in_header = split_unit(table.header.title("cost"))[1]
    offers = []
    for row, place, values, _ in records:
        if "option" not in values:
            raise InputError(f"{place}: the row belongs to no option. Repeat its option's name.")
        offer = Offer(place, " ".join(values["option"].split()))
        if "cost" in values:
            is_stored = isinstance(cells[row.number], Number)
            cost, unit = _cost(values["cost"], "." if is_stored else mark, place)
            offer = offer._replace(cost=cost, unit=unit or in_header)
        offers.append(offer)
    return offers


def _cost(text: str, mark: str | None, place: str) -> tuple[Fraction, str]:
    """Return a cost, and the currency or other unit that stands around it."""
    match = _COST.fullmatch(plain(text))
    if match and not mark and either_mark(match[2]):
        # Prices have no three decimals, unless they are below 1.
        mark = match[2][1] if match[2][0] == "0" else "," if "." in match[2] else "."
    found = match and leading_number(ungrouped(match[2], mark or "."))
    if not match or not found or found[1] or len(match[1].split()) > 1:
        raise InputError(f"{place}: the cost is '{text}'. Write a number that is not negative.")
    return Fraction(found[0]), f"{match[1].strip()} {match[3].strip()}".strip()
