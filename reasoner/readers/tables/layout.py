"""Find the tables in a grid: their headers, the rows below, and the remarks around them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from reasoner.failure.parameters import LAW_COLUMNS
from reasoner.files.numbers import leading_number
from reasoner.findings import Doubt, Finding
from reasoner.names import loose, pieces_of
from reasoner.readers.tables.grid import Grid, Row, placeholder
from reasoner.readers.tables.header import Header, may_be_header, read_header
from reasoner.readers.tables.notes import footnote, is_footnote, is_note, mentions
from reasoner.readers.tables.tall_headers import MOST_ROWS, header_at
from reasoner.stated.account import Omission, SetAside

TOTAL = re.compile(r"(sub|grand)?[ -]?(totals?|sum)\b", re.IGNORECASE)
_LONGEST_PREAMBLE = 50


class Table:
    def __init__(self, grid: Grid, head: Sequence[Row], header: Header, above: list[Row]) -> None:
        self.grid, self.header_row, self.header = grid, head[0].number, header
        self.head = head
        """The rows of the header."""
        self.above = above
        """The rows between the start, or the table before, and this header."""
        self.rows: list[Row] = []
        self.unit_row: Row | None = None
        self.headings: list[Row] = []
        """Rows below the header that have a single cell, or hold a note."""
        self.set_aside: list[SetAside] = []
        self._passed_over: dict[str, list[int]] = defaultdict(list)
        for row in above:
            self.pass_over(row.number, "above the header")
        for row in head[1:]:
            self._set_aside(row, "a further row of the header")

    def place(self, number: int) -> str:
        return f"{self.grid.name}, row {number}"

    def pass_over(self, number: int, reason: str) -> None:
        self._passed_over[reason].append(number)

    def _set_aside(self, row: Row, reason: str) -> None:
        """Pass over a row for its looks, and keep its name in case the model has such a part."""
        self.pass_over(row.number, reason)
        if name := self.cell(row, "name"):
            self.set_aside.append(SetAside(self.place(row.number), str(name), reason))

    def take_back(self, number: int) -> None:
        for numbers in self._passed_over.values():
            if number in numbers:
                numbers.remove(number)

    @property
    def used(self) -> int:
        passed_over = {number for numbers in self._passed_over.values() for number in numbers}
        return sum(row.number not in passed_over for row in self.rows)

    @property
    def omissions(self) -> tuple[Omission, ...]:
        return tuple(
            Omission(reason, len(numbers), tuple(f"row {number}" for number in numbers))
            for reason, numbers in self._passed_over.items()
            if numbers
        )

    def cell(self, row: Row, name: str) -> str:
        use = self.header.uses.get(name)
        return row.cell(use.position) if use else ""

    def column(self, position: int) -> dict[int, str]:
        """Return the cells of a column that say something, by the number of their row."""
        cells = ((row.number, row.cell(position)) for row in self.rows)
        return {number: cell for number, cell in cells if cell and placeholder(cell) != "nothing"}

    def warning(
        self,
        code: str,
        at: Sequence[int],
        text: str,
        doubt: Doubt | None,
        about: Iterable[int] = (),
    ) -> Finding:
        """Return a warning placed `at` some rows, whose subjects are in the rows `about`."""
        places = tuple(dict.fromkeys(map(self.place, at)))
        message = f"{places[0]}: {text}"
        return Finding(code, "warning", message, self._subjects(about), places, doubt=doubt)

    def _subjects(self, numbers: Iterable[int]) -> tuple[str, ...]:
        """Return none if some row is about parts that it does not name one by one."""
        names = [self._names[number] for number in numbers]
        return tuple(dict.fromkeys(name for some in names for name in some)) if all(names) else ()

    @cached_property
    def _names(self) -> dict[int, list[str]]:
        types = {loose(self.cell(row, "type")) for row in self.rows}
        found = {}
        for row in self.rows:
            cells = (self.cell(row, end) for end in ("name", "source", "target"))
            names = [" ".join(cell.split()) for cell in cells if cell and not placeholder(cell)]
            is_vague = any("*" in one or pieces_of(one) or loose(one) in types for one in names)
            found[row.number] = [] if is_vague else names
        return found

    def add(self, row: Row, filled: list[str]) -> None:
        """Sort a row that has something in it."""
        if len(filled) == 1 and not self._is_item(row):
            self.headings.append(row)
            self.pass_over(row.number, "a heading or a remark, with one cell filled")
        elif self._is_note(row, filled):
            self.headings.append(row)
            self._set_aside(row, "a note")
        elif not self.rows and not self.unit_row and self._gives_units(row):
            self.unit_row = row
            self._set_aside(row, "gives the units")
        elif TOTAL.match(filled[0]) and self._is_total(row):
            self._set_aside(row, "a total")
        else:
            self.rows.append(row)

    def _is_item(self, row: Row) -> bool:
        """A lone unit or number is no heading."""
        numeric = [name for name, use in self.header.uses.items() if use.column.is_numeric]
        return any(self.cell(row, name) for name in numeric)

    def _is_note(self, row: Row, filled: list[str]) -> bool:
        """A note may take several cells, or stand under the numbers that it is about."""
        if not self.rows:
            return False
        if self.header.has_connections:
            is_marked = ":" in filled[0] and is_note(filled[0])
            return is_marked and (filled[0].endswith(":") or not self.is_link(row))
        numeric = [name for name, use in self.header.uses.items() if use.column.is_numeric]
        if not numeric:
            return filled[0].endswith(":") and is_note(filled[0])
        if any(self.cell(row, name).lstrip("+.,")[:1].isdecimal() for name in numeric):
            return False
        if is_note(filled[0]) and (":" in filled[0] or len(filled[-1].split()) > 2):
            return True
        units = mentions(": ".join(filled))
        has_mark = footnote(filled[0]) or (len(filled) == 2 and is_footnote(" ".join(filled)))
        is_prose = any(one.is_introduced for one in mentions(filled[0]))
        return bool(units) and (len(filled) == 1 or bool(has_mark) or is_prose)

    def is_link(self, row: Row) -> bool:
        """Whether a row fills each column that a connection needs."""
        ends = sum(bool(self.cell(row, end)) for end in ("name", "source", "target"))
        return ends > 1 and ("resource" not in self.header.uses or bool(self.cell(row, "resource")))

    def _gives_units(self, row: Row) -> bool:
        has_unit = False
        for name, use in self.header.uses.items():
            cell = self.cell(row, name)
            if not cell or placeholder(cell) or cell.casefold().strip("[]():") in ("unit", "units"):
                continue
            is_unit = use.column.knows_unit(cell.strip("[]()")) or not leading_number(cell)
            if use.column.is_numeric and is_unit and not cell.isdecimal():
                has_unit = True
            elif cell[0] + cell[-1] not in ("[]", "()"):
                return False
        return has_unit

    def _is_total(self, row: Row) -> bool:
        """A part or a load may be called Total too."""
        if self.header.has_connections:
            ends = [self.cell(row, name) for name in ("source", "target", "name")]
            is_link = all(ends[:2]) and not any(map(placeholder, ends[:2])) and ends[0] != ends[1]
            return not is_link and all(not e or placeholder(e) or TOTAL.match(e) for e in ends)
        if not TOTAL.match(self.cell(row, "name")):
            return True
        return any(self._adds_up(row, name) for name in self.header.uses)

    def _adds_up(self, row: Row, name: str) -> bool:
        """Whether a cell is, but for rounding, the sum of some rows right above it."""
        total, above = leading_number(self.cell(row, name)), 0.0
        # A part such as "sum 2" may well have the value of the one above it.
        fewest = 1 if TOTAL.fullmatch(self.cell(row, "name").rstrip(":")) else 2
        for count, earlier in enumerate(reversed(self.rows) if total else (), 1):
            found = leading_number(self.cell(earlier, name))
            above += float(found[0]) if found else 0
            is_close = total and above and abs(float(total[0]) - above) <= 0.02 * above
            if is_close and count >= fewest:
                return True
        return False


def tables_in(grid: Grid, mapping: Mapping[str, str]) -> Iterator[Table]:
    """A header in the trade's words may be a row of data, so within a table it needs a gap
    above, or figures below."""
    table: Table | None = None
    above: list[Row] = []
    follows_gap = True
    skipped = 0
    for index, row in enumerate(grid.rows):
        if skipped:
            skipped -= 1
            continue
        filled = [cell for cell in row.cells if cell]
        header, head = None, [row]
        if filled and (table is None or follows_gap or _may_start_anew(table, row, mapping)):
            may_be_tall = bool(table) or follows_gap or len(above) < _LONGEST_PREAMBLE
            rows = grid.rows[index : index + (MOST_ROWS if may_be_tall else 1)]
            header, head = header_at(rows, mapping)
        if header and table and not follows_gap:
            below = grid.rows[index + len(head) : index + len(head) + 1]
            is_link = len(head) > 1 and not read_header(row.cells, mapping) and table.is_link(row)
            if is_link or not (_starts_anew(table, header) or _heads_figures(table, header, below)):
                header = None
        if header:
            if table:
                above = _take_titles(table)
                yield table
            table, skipped = Table(grid, head, header, above), len(head) - 1
        elif filled and table:
            table.add(row, filled)
        elif filled:
            above.append(row)
        follows_gap = len(filled) <= 1 and not header
    if table:
        yield table


def first_header(rows: Sequence[list[str]], mapping: Mapping[str, str]) -> Header | None:
    """Return the first header in these rows, which may take several of them."""
    grid = Grid("", [Row(number, cells) for number, cells in enumerate(rows, 1)])
    return next((table.header for table in tables_in(grid, mapping)), None)


def _may_start_anew(table: Table, row: Row, mapping: Mapping[str, str]) -> bool:
    return row.cells == table.head[0].cells or may_be_header(row.cells, mapping)


def _starts_anew(table: Table, header: Header) -> bool:
    return header.is_in_our_words or header.titles == table.header.titles


def _heads_figures(table: Table, header: Header, below: Sequence[Row]) -> bool:
    """Whether failure data follows the connections at once, under a header in the trade's words."""
    laws = [use.position for name, use in header.uses.items() if name in LAW_COLUMNS]
    return not table.header.has_parts and any(
        leading_number(row.cell(position)) for row in below for position in laws
    )


def _take_titles(table: Table) -> list[Row]:
    """The headings after a table's last row are the title of the next, but for its footnotes."""
    last = table.rows[-1].number if table.rows else table.header_row
    titles = [row for row in table.headings if row.number > last]
    for row in titles:
        if not is_footnote(" ".join(filter(None, row.cells))):
            table.headings.remove(row)
            table.take_back(row.number)
    return titles
