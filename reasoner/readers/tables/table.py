"""One table of a grid: its header, its rows, and what was passed over."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from reasoner.common.findings import Doubt, Finding
from reasoner.common.names import loose, pieces_of
from reasoner.readers.stated.account import Omission, SetAside
from reasoner.readers.tables.columns import words_of
from reasoner.readers.tables.grid import Grid, Row, placeholder
from reasoner.readers.tables.header import Header, split_unit

_MODE_TITLE = re.compile(r"(\w+ )?(failure|fault) modes?( description)?|modes? of failure|modes|fm")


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
            self.put_aside(row, "a further row of the header")

    def place(self, number: int) -> str:
        return f"{self.grid.name}, row {number}"

    def pass_over(self, number: int, reason: str) -> None:
        self._passed_over[reason].append(number)

    def put_aside(self, row: Row, reason: str) -> None:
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

    @cached_property
    def mode_positions(self) -> list[int]:
        """The columns of a parts table that may name a row's failure mode, the likeliest first."""
        header = self.header
        if header.has_connections:
            return []
        titles = [words_of(split_unit(title)[0]) for title in header.titles]
        positions = [header.uses["mode"].position] if "mode" in header.uses else []
        positions += [at for at, words in enumerate(titles) if words == "failure mode"]
        positions += [at for at, words in enumerate(titles) if _MODE_TITLE.fullmatch(words)]
        return positions
