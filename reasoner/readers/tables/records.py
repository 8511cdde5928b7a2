"""The rows of a table as values by column: with no placeholders, and each number with its unit."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from reasoner.common.columns import PARAMETERS
from reasoner.common.errors import InputError
from reasoner.common.findings import Doubt, Edit, Finding
from reasoner.common.numbers import leading_number, plain
from reasoner.common.phrases import listed
from reasoner.common.units import rate_unit, share_unit
from reasoner.readers.content import Content
from reasoner.readers.tables.digits import decimal_mark, either_mark, ungrouped
from reasoner.readers.tables.grid import (
    DITTO,
    Grid,
    Number,
    Row,
    Struck,
    SuspectCell,
    is_error,
    is_mark,
    placeholder,
)
from reasoner.readers.tables.notes import split_marks
from reasoner.readers.tables.table import Table
from reasoner.readers.tables.table_units import TableUnits, with_unit
from reasoner.readers.tables.titles import is_failure_data
from reasoner.readers.tables.votes import as_koon, vote_in

_ENDS = ("source", "target", "name")
_MAY_BE_MARKS = (*_ENDS, "stops", "mode")
_FREE_TEXT = ("label", "severity")
_WORDINGS = {
    "hidden-data": (
        "hidden rows are read like the others: {}. Unhide them, or delete those that do not count.",
        "the hidden rows do not count",
    ),
    "struck-data": (
        "what is struck through is left out: {}. Delete it, or take the strike away.",
        "what is struck through still counts",
    ),
    "value-pending": (
        "a value that is still open is taken as not given: {}. Fill it in, or clear the cell.",
        "the open values are filled in",
    ),
    "number-guessed": (
        "a number could be read in two ways: {}. Write it with no separator between thousands, "
        "and with other than three decimals.",
        "those numbers are read the other way",
    ),
}
"""For each warning, its message and its other reading."""
_NOTES = {
    "placeholder": "placeholders are taken as empty cells",
    "ditto": "ditto marks are taken as the cell above",
}


class Record(NamedTuple):
    """The values of one row, by our name for their column."""

    row: Row
    place: str
    values: dict[str, str]
    placeholders: dict[str, str]
    """For each column that has one, whether it says "nothing" or "pending"."""

    @property
    def number(self) -> int:
        """Return the number of the row."""
        return self.row.number

    def parameters(self) -> dict[str, float | None]:
        """Return the row's failure data in our own units, with None for what is no number."""
        values = self.values.items()
        return {name: PARAMETERS[name].read(text) for name, text in values if name in PARAMETERS}

    def missing(self, column: str) -> InputError:
        """Return the error for a cell that must be filled in, and is empty."""
        return InputError(f"{self.place}: the row has no {column}. Fill it in, or remove the row.")


class _Remark(NamedTuple):
    """Something to say of a cell, or of a whole row if it has no column."""

    number: int
    column: str = ""
    what: str = ""
    other: str | None = None
    """The cell's value under the other reading, if that is definite."""


class RecordReader:
    """Reads the rows of one table into records, and reports what it had to guess."""

    def __init__(self, table: Table, content: Content, other_sheets: Sequence[Grid]) -> None:
        self.table, self.findings = table, content.findings
        self.names = content.names if table.header.is_in_our_words else frozenset()
        self.units = TableUnits(table, other_sheets)
        header = table.header
        self.uses = {name: use for name, use in header.uses.items() if not name.endswith("unit")}
        titled = (position for position, title in enumerate(header.titles) if title)
        self.last_column = max(*titled, *(use.position for use in header.uses.values()))
        typed = (table.cell(row, name) for row in table.rows for name in self.units.numeric)
        self.decimal = decimal_mark(plain(cell) for cell in typed if not isinstance(cell, Number))
        self.with_large_numbers = {
            name
            for name in self.units.numeric
            if any(re.fullmatch(r"[1-9]\d\d", table.cell(row, name)) for row in table.rows)
        }
        self.remarks: dict[str, list[_Remark]] = defaultdict(list)
        self.above: dict[str, str] = {}

    def read(self) -> list[Record]:
        """Return a record for each row that holds something."""
        records = [record for row in self.table.rows if (record := self._record(row))]
        self.findings += (*self.units.findings(), *self._findings())
        return records

    def _findings(self) -> Iterator[Finding]:
        table = self.table
        for code, remarks in self.remarks.items():
            rows = [one.number for one in remarks]
            items = listed([f"{one.what}row {one.number}" for one in remarks])
            if code in _WORDINGS:
                wording, reading = _WORDINGS[code]
                doubt = self._doubt(reading, remarks)
                about = rows if all(one.column not in _ENDS for one in remarks) else ()
                yield table.warning(code, rows, wording.format(items), doubt, about)
            else:
                places = tuple(dict.fromkeys(map(table.place, rows)))
                message = f"{places[0]}: {_NOTES[code]}: {items}."
                yield Finding("placeholder", "note", message, (), places)

    def _doubt(self, reading: str, remarks: Sequence[_Remark]) -> Doubt | None:
        remarks = [one for one in remarks if one.column not in _FREE_TEXT]
        if not remarks:
            return None
        columns = {name for one in remarks for name in ([one.column] if one.column else self.uses)}
        edits = tuple(Edit(self.table.place(r.number), r.column, r.other) for r in remarks)
        is_definite = all(one.other for one in remarks) and "availability" not in columns
        is_about_numbers = all(map(is_failure_data, columns - {"name", "type", *_FREE_TEXT}))
        is_about_numbers &= "type" not in columns and not self.table.header.has_connections
        return Doubt(reading, edits if is_definite else (), is_about_numbers)

    def _record(self, row: Row) -> Record | None:
        table, place = self.table, self.table.place(row.number)
        if stray := next(filter(None, row.cells[self.last_column + 1 :]), None):
            raise InputError(
                f"{place}: '{stray}' stands in a column that has no header. "
                "Give each column a header. In a text file, put a cell in quotes "
                "if a name or a decimal comma in it holds the separator."
            )
        cells = {name: cell for name in self.uses if (cell := table.cell(row, name))}
        if any(isinstance(cells.get(name), Struck) for name in _ENDS):
            self.remarks["struck-data"].append(_Remark(row.number))
            table.pass_over(row.number, "struck through")
            return None
        if row.is_hidden:
            self.remarks["hidden-data"].append(_Remark(row.number))
        values, placeholders = {}, {}
        for name, cell in cells.items():
            if type(cell) is not str or cell[0] in "#E":
                cell = self._trusted(cell, name, row)
            if name in _MAY_BE_MARKS and is_mark(cell) and self._is_meant(cell, name, cells):
                values[name] = str(cell)
            elif cell.casefold() in DITTO and name in self.above:
                values[name] = self.above[name]
                self.units.repeat(row, name)
                self.remarks["ditto"].append(_Remark(row.number, name, f"the {name} of "))
            elif kind := placeholder(cell):
                remark = _Remark(row.number, name, f"'{cell}' as the {name} of ")
                if kind == "pending" and name not in ("channel", "direction"):
                    self.remarks["value-pending"].append(remark)
                elif any(map(str.isalpha, cell)):
                    self.remarks["placeholder"].append(remark)
                placeholders[name] = kind
            elif cell and name == "demand" and vote_in(cell):
                values[name] = as_koon(cell)
            elif cell:
                is_numeric = name in self.units.numeric
                values[name] = self._number(cell, name, row) if is_numeric else str(cell)
        self.above = values
        if not values:
            table.pass_over(row.number, "nothing in the columns that are read")
            return None
        return Record(row, place, values, dict(placeholders))

    def _is_meant(self, cell: str, name: str, cells: Mapping[str, str]) -> bool:
        """Return whether a placeholder or a ditto mark stands as it is written."""
        header = self.table.header
        if name == "stops":  # An empty cell would stop all.
            return not placeholder(cells.get("mode", "-")) and cell.casefold() in ("none", "nil")
        if name == "mode":  # Data handbooks have this among their modes.
            return cell.casefold() == "unknown"
        if header.has_connections:
            return cell in self.names
        said = {column for column, text in cells.items() if not is_mark(text)}
        # With one figure for each part, a second row about the same part would add nothing.
        has_one_figure = header.is_in_our_words and len(self.uses) == 2
        return bool(said) and "mode" not in said and (has_one_figure or bool(placeholder(cell)))

    def _trusted(self, cell: str, name: str, row: Row) -> str:
        place, is_numeric = self.table.place(row.number), name in self.units.numeric
        if isinstance(cell, Struck):
            self.remarks["struck-data"].append(_Remark(row.number, name, f"the {name} of "))
            return ""
        if type(cell) is str and is_error(cell) and name not in (*_FREE_TEXT, "type"):
            is_name = not is_numeric and name != "cost"  # In a text file, it may be meant so.
            taken = ", and is taken as a name" if is_name else ""
            cell = SuspectCell(cell, f"the error {cell}{taken}. Mend its formula.", is_name)
        if isinstance(cell, SuspectCell):
            text = f"the {name} is {cell.problem}"
            if not cell.is_usable or (cell == "0" and not is_numeric):
                raise InputError(f"{place}: {text}")
            doubt = self._doubt(f"the {name} is another", [_Remark(row.number, name)])
            about = () if name in _ENDS else [row.number]
            warning = self.table.warning("doubtful-cell", [row.number], text, doubt, about)
            self.findings.append(warning)
        return cell

    def _number(self, cell: str, name: str, row: Row) -> str:
        """Return a number with its unit, as in `500 [FIT]`. Other text stays, for a message."""
        marks: list[str] = []
        other = None
        if isinstance(cell, Number):
            text = f"{cell} %" if cell.unit == "%" else str(cell)
        else:
            bare, marks = split_marks(cell)
            if not self.units.prose.footnotes.keys() >= set(marks):
                bare, marks = cell, []
            text, other = self._ungrouped(plain(bare), name)
        found = leading_number(text)
        if found is None:
            return str(cell)
        if found[1] == "%" and self.uses[name].column.dimension is rate_unit:
            # The cell has its own percent sign, but not the time that it is a percentage of.
            share = str(found[0] / 100)
            per = re.sub("%|percent", "", self.units.of(row, name, share, marks)).strip()
            self.units.seen[name][f"% {per}".strip()] = None
            return with_unit(share, per) if per else text
        unit = "" if found[1] else self.units.of(row, name, text, marks)
        self.units.seen[name][found[1] or unit] = None
        if not found[1] and unit in ("", "%") and self._is_no_thousand(cell, name):
            text, other = ungrouped(cell, ","), text
        if other:
            taken = text.rstrip("0").rstrip(".") if "." in text and not found[1] else text
            what = f"'{cell}' is taken as {taken} in "
            remark = _Remark(row.number, name, what, with_unit(other, unit))
            self.remarks["number-guessed"].append(remark)
        return with_unit(text, unit)

    def _is_no_thousand(self, cell: str, name: str) -> bool:
        """Return whether `1,000` must be one even among decimal points, as no probability or hourly
        rate is a thousand."""
        is_small = name in ("probability", "failure_rate")
        return is_small and self.decimal == "." and either_mark(cell) == ","

    def _ungrouped(self, text: str, name: str) -> tuple[str, str | None]:
        """Return a number without its groups, and its other reading if that is likely too."""
        mark, dimension = either_mark(text), self.uses[name].column.dimension
        if mark is None or self.decimal:
            return ungrouped(text, self.decimal or "."), None
        if dimension is share_unit:
            return ungrouped(text, mark), None
        decimal, other = (",", ".") if self.table.grid.prefers_decimal_comma else (".", ",")
        is_round = text.partition(".")[2][1:3] == "00" and dimension is not rate_unit
        is_open = decimal == "," or mark == "," or is_round or name in self.with_large_numbers
        return ungrouped(text, decimal), ungrouped(text, other) if is_open else None
