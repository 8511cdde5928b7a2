"""Tell a row of data from a heading, a note, a row of units or a total."""

import re

from reasoner.common.columns import LAW_COLUMNS
from reasoner.common.numbers import leading_number
from reasoner.readers.stated.account import SkippedRow
from reasoner.readers.tables.grid import Row, placeholder
from reasoner.readers.tables.notes import footnote, is_footnote, is_note, mentions
from reasoner.readers.tables.table import Table
from reasoner.readers.tables.totals import is_total

_SIGNED = re.compile(r"(prepared|drawn|checked|approved|reviewed|issued)( by)?:?", re.IGNORECASE)
_DATED = re.compile(r"(date|rev\.?|revision|issue):?", re.IGNORECASE)
_LEGEND = re.compile(r"(legend|key|abbreviations|notes):?", re.IGNORECASE)


def add_row(table: Table, row: Row, filled: list[str]) -> None:
    """Add a row that has something in it to a table, as what it looks like."""
    if _is_heading(table, row, filled):
        table.headings.append(row)
        table.pass_over(row.number, "a heading or a remark, with one cell filled")
        if _is_a_lone_end(table, row):
            place = table.place(row.number)
            table.set_aside.append(
                SkippedRow(place, str(filled[0]), "one cell filled", is_end=True)
            )
    elif _is_a_note(table, row, filled):
        table.headings.append(row)
        table.put_aside(row, "a note")
    elif _gives_units(table, row):
        table.unit_row = row
        table.put_aside(row, "gives the units")
    elif is_total(table, row, filled):
        table.put_aside(row, "a total")
    else:
        table.rows.append(row)


def _is_heading(table: Table, row: Row, filled: list[str]) -> bool:
    """Return whether a row is one cell that is no unit, number or mode still without figures."""
    if len(filled) > 1 or any(_figures(table, row)):
        return False
    is_prose = is_footnote(filled[0]) or bool(mentions(filled[0]))
    return not (table.rows and table.mode(row) and not row.cell(0) and not is_prose)


def _is_a_lone_end(table: Table, row: Row) -> bool:
    """Return whether a row's one cell is a source or a target, and not in the first column, where a
    heading would stand."""
    first = next(position for position, title in enumerate(table.header.titles) if title)
    ends = (table.header.uses.get(end) for end in ("source", "target"))
    return any(use and use.position > first and row.cell(use.position) for use in ends)


def _is_a_note(table: Table, row: Row, filled: list[str]) -> bool:
    """Return whether a row is a note, which may take several cells or stand under its numbers."""
    if not table.rows:
        return False
    if _is_signed(table, row, filled[0]):
        return True
    if table.header.has_connections:
        is_marked = ":" in filled[0] and is_note(filled[0])
        if is_marked or (table.headings and _is_in_a_legend(table)):
            return filled[0].endswith(":") or not _may_be_data(table, row)
        return False
    if not (figures := _figures(table, row)):
        return filled[0].endswith(":") and is_note(filled[0])
    if any(cell.lstrip("+.,")[:1].isdecimal() for cell in figures):
        return False
    is_worded = len(filled[-1].split()) > (1 if any(figures) else 2)
    if is_note(filled[0]) and (":" in filled[0] or is_worded):
        return True
    if filled[0] == "*" and any(figures) and is_worded:
        return True
    units = mentions(": ".join(filled))
    has_mark = footnote(filled[0]) or (len(filled) == 2 and is_footnote(" ".join(filled)))
    is_prose = any(one.is_introduced for one in mentions(filled[0]))
    is_about_units = bool(units) and (len(filled) == 1 or bool(has_mark) or is_prose)
    return is_about_units or _is_in_a_legend(table)


def _is_signed(table: Table, row: Row, first: str) -> bool:
    """Return whether a row is in a signature block. In a column of statuses, Checked is not."""
    if not (_SIGNED.fullmatch(first) or (_DATED.fullmatch(first) and _is_in_a_legend(table))):
        return False
    uses = table.header.uses
    is_in_a_name = any(table.cell(row, one) == first for one in ("name", "source", "channel"))
    figures = (table.cell(row, one) for one in LAW_COLUMNS)
    has_figure = any(re.fullmatch(r"[\d.,]+([eE]-?\d+)?", cell) for cell in figures)
    is_data = has_figure or ("resource" in uses and is_link(table, row))
    return first.casefold().endswith((":", " by")) or (is_in_a_name and not is_data)


def _may_be_data(table: Table, row: Row) -> bool:
    """Return whether a row may be data. An item needs no feed, and a need may have no source."""
    if table.header.is_equipment_list:
        return ":" not in "".join(row.cells)
    return is_link(table, row) or all(table.cell(row, one) for one in ("target", "resource"))


def is_link(table: Table, row: Row) -> bool:
    """Return whether a row fills each column that a connection needs."""
    ends = sum(bool(table.cell(row, end)) for end in ("name", "source", "target"))
    return ends > 1 and ("resource" not in table.header.uses or bool(table.cell(row, "resource")))


def _gives_units(table: Table, row: Row) -> bool:
    """Return whether a row right under the header holds the units of its columns."""
    if table.rows or table.unit_row:
        return False
    has_unit = False
    for name, use in table.header.uses.items():
        cell = table.cell(row, name)
        if not cell or placeholder(cell) or cell.casefold().strip("[]():") in ("unit", "units"):
            continue
        is_unit = use.column.knows_unit(cell.strip("[]()")) or not leading_number(cell)
        if use.column.is_numeric and is_unit and not cell.isdecimal():
            has_unit = True
        elif cell[0] + cell[-1] not in ("[]", "()"):
            return False
    return has_unit


def _figures(table: Table, row: Row) -> list[str]:
    return [row.cell(use.position) for use in table.header.uses.values() if use.column.is_numeric]


def _is_in_a_legend(table: Table) -> bool:
    """Return whether a heading such as Legend, or a signature, is below the last row of data."""
    below = (row for row in reversed(table.headings[-50:]) if row.number > table.rows[-1].number)
    firsts = (next(filter(None, row.cells)) for row in below)
    return any(_LEGEND.fullmatch(cell) or _SIGNED.fullmatch(cell) for cell in firsts)
