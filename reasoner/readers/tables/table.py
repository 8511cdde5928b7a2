"""One table of a grid: its header, its rows, and what was passed over."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from reasoner.common.errors import InputError
from reasoner.common.findings import Doubt, Finding
from reasoner.common.names import loose, pieces_of
from reasoner.readers.stated.account import Account, ColumnUse, Omission, SkippedRow
from reasoner.readers.tables.grid import Grid, Row, placeholder
from reasoner.readers.tables.header import Header
from reasoner.readers.tables.titles import REMARK, ColumnMap, stem_of, words_of

RowNumbers = Iterable[int]
_MODE_TITLE = re.compile(r"(\w+ )?(failure|fault) modes?( description)?|modes? of failure|modes|fm")


class Table:
    """A header with the rows below it, sorted into data, headings and what is passed over."""

    def __init__(
        self, grid: Grid, head: Sequence[Row], header: Header, above: list[Row], mapping: ColumnMap
    ) -> None:
        self.grid, self.header, self.mapping = grid, header, mapping
        self.header_row = head[0].number
        self.head = head
        """The rows of the header."""
        self.above = above
        """The rows between the start, or the table before, and this header."""
        self.rows: list[Row] = []
        self.unit_row: Row | None = None
        self.headings: list[Row] = []
        """Rows below the header that have a single cell, or hold a note."""
        self.set_aside: list[SkippedRow] = []
        self._passed_over: dict[str, list[int]] = defaultdict(list)
        for row in above:
            self.pass_over(row.number, "above the header")
        for row in head[1:]:
            self.put_aside(row, "a further row of the header")

    def place(self, number: int) -> str:
        """Return the file, sheet and row that a message about a row starts with."""
        return f"{self.grid.name}, row {number}"

    def header_error(self, text: str) -> InputError:
        """Return an error that is placed at the header."""
        return InputError(f"{self.place(self.header_row)}: {text}")

    def pass_over(self, number: int, reason: str) -> None:
        """Record why a row is not read."""
        self._passed_over[reason].append(number)

    def put_aside(self, row: Row, reason: str) -> None:
        """Pass over a row for its looks, and keep its name in case the model has such a part."""
        self.pass_over(row.number, reason)
        if name := self.cell(row, "name"):
            self.set_aside.append(SkippedRow(self.place(row.number), str(name), reason))

    def take_back(self, number: int) -> None:
        """Undo `pass_over` for a row that belongs to the next table."""
        for numbers in self._passed_over.values():
            if number in numbers:
                numbers.remove(number)

    def account(self, columns: tuple[ColumnUse, ...]) -> Account:
        """Return how many rows were read, and why each of the others was not."""
        passed_over = set().union(*self._passed_over.values())
        used = sum(row.number not in passed_over for row in self.rows)
        omissions = tuple(
            Omission(reason, len(numbers), tuple(f"row {number}" for number in numbers))
            for reason, numbers in self._passed_over.items()
            if numbers
        )
        source = f"{self.grid.name}, from row {self.header_row}"
        return Account(source, self.header.kind, "rows", used, omissions, columns)

    @cached_property
    def remarks(self) -> set[int]:
        """Return the positions of the columns that the user has called remarks."""
        return {
            position
            for position, title in enumerate(self.header.titles)
            if REMARK in map(self.mapping.get, (words_of(title), stem_of(title)))
        }

    @property
    def assigned(self) -> set[int]:
        """Return the positions of the columns that are read, or that are called remarks."""
        return self.remarks | {use.position for use in self.header.uses.values()}

    def cell(self, row: Row, name: str) -> str:
        """Return a row's cell in one of our columns, or "" if the table lacks that."""
        use = self.header.uses.get(name)
        return row.cell(use.position) if use else ""

    def mode(self, row: Row) -> str:
        """Return a row's cell in the column that is likeliest to name its failure mode."""
        return row.cell(self.mode_positions[0]) if self.mode_positions else ""

    def column(self, position: int) -> dict[int, str]:
        """Return the cells of a column that say something, by the number of their row."""
        cells = ((row.number, row.cell(position)) for row in self.rows)
        return {number: cell for number, cell in cells if cell and placeholder(cell) != "nothing"}

    def warning(
        self, code: str, at: Sequence[int], text: str, doubt: Doubt | None, about: RowNumbers = ()
    ) -> Finding:
        """Return a warning placed `at` some rows, whose subjects are in the rows `about`."""
        places = tuple(dict.fromkeys(map(self.place, at)))
        message = f"{places[0]}: {text}"
        return Finding(code, "warning", message, self._subjects(about), places, doubt=doubt)

    def _subjects(self, numbers: RowNumbers) -> tuple[str, ...]:
        """Return the parts in some rows, or none unless each row names its parts one by one."""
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

    @cached_property
    def mode_positions(self) -> list[int]:
        """Return the columns that may name a row's failure mode, the likeliest first."""
        header = self.header
        if header.has_connections:
            return []
        titles = [stem_of(title) for title in header.titles]
        positions = [header.uses["mode"].position] if "mode" in header.uses else []
        positions += [at for at, words in enumerate(titles) if words == "failure mode"]
        positions += [at for at, words in enumerate(titles) if _MODE_TITLE.fullmatch(words)]
        return positions
