"""The unit of each number: from all that a sheet says of it, the nearest statement first."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reasoner.common.columns import Column
from reasoner.common.errors import InputError
from reasoner.common.findings import Doubt, Edit, Finding, leaving_unread
from reasoner.common.units import rate_unit, time_unit
from reasoner.readers.tables.grid import Grid, Row, placeholder
from reasoner.readers.tables.header import ColumnMatch
from reasoner.readers.tables.notes import split_marks
from reasoner.readers.tables.table import Table
from reasoner.readers.tables.titles import is_failure_data, stem_of, words_of
from reasoner.readers.tables.unit_hints import Certainty, UnitHint, UnitHints

_UNIT_TITLE = re.compile(r"(.* )?(units?|uom|basis|base|per|scale|dimension)( of \w+|[ .]?\d)?|")


class _UnitConflict(NamedTuple):
    """A unit that was taken for some cells of a column, and another that they may have."""

    name: str
    taken: UnitHint
    other: UnitHint


_DEFAULT = UnitHint("", 0, "", Certainty.STATED)


class TableUnits:
    """Gives each number its unit, and remembers where another was possible."""

    def __init__(self, table: Table, other_sheets: Sequence[Grid]) -> None:
        self.table, self.numeric = table, table.header.numeric
        self.declared = {name: list(self._declared(use)) for name, use in self.numeric.items()}
        self.seen: dict[str, dict[str, None]] = defaultdict(dict)
        """The units in which each column was read."""
        self.takes_unit_column = self._columns_for_unit_column()
        bare = {name for name in self.numeric if not self.declared[name]}
        self.prose = UnitHints(table, bare, other_sheets)
        self._refuse_missing_footnotes(bare)
        self._conflicts: dict[_UnitConflict, dict[int, str]] = defaultdict(dict)

    def of(self, row: Row, name: str, number: str, marks: Sequence[str] = ()) -> str:
        """Return the unit of a number that has none written after it."""
        column = self.numeric[name].column
        near = [*self.prose.at_cell(row, name, marks), *self._in_unit_columns(row, name)]
        hints = [*near, *self.declared[name], *self.prose.in_row(row, name, number)]
        if not any(hint.certainty == Certainty.STATED for hint in near):
            hints += self.prose.of_column(row, name)
        if not hints:
            return ""
        taken = max(
            [*hints, _DEFAULT._replace(certainty=Certainty.DEFAULT)], key=lambda c: c.certainty
        )
        others = [*hints, _DEFAULT] if taken.certainty == Certainty.LIKELY else hints
        for other in others:
            is_same_size = column.size_of(other.unit) == column.size_of(taken.unit)
            if not is_same_size and taken.unit != other.unit:
                self._conflicts[_UnitConflict(name, taken, other)][row.number] = number
                break
        return taken.unit

    def repeat(self, row: Row, name: str) -> None:
        """Note that a ditto mark shares any doubt about the cell above it."""
        for conflict, numbers in self._conflicts.items():
            if conflict.name == name and row.number - 1 in numbers:
                numbers[row.number] = numbers[row.number - 1]

    def findings(self) -> Iterator[Finding]:
        """Yield a warning for each unit that was guessed, or that something contradicts."""
        for (name, taken, other), numbers in self._conflicts.items():
            column = self.numeric[name].column
            usual = self._usual(name) or "plain numbers"
            if other == _DEFAULT:
                text = f"going by {taken.source}, the unit of {name} is taken as '{taken.unit}'."
            else:
                because = f", as {taken.source} says" if taken.source else ""
                text = (
                    f"the unit of {name} is taken as '{taken.unit or usual}'{because}, but "
                    f"{other.source} says '{other.unit}'."
                )
            mend = "Write the unit after each number, or in the header in brackets, and no other."
            is_known = not other.unit or column.knows_unit(other.unit)
            edits = tuple(
                Edit(self.table.place(row), name, with_unit(number, other.unit))
                for row, number in (numbers.items() if is_known and name != "availability" else ())
            )
            doubt = Doubt(f"the {name} is in {other.unit or usual}", edits, is_failure_data(name))
            at = [(taken if other == _DEFAULT else other).row or min(numbers)]
            yield self.table.warning("unit-guessed", at, f"{text} {mend}", doubt, numbers)

    @property
    def in_conflict(self) -> set[str]:
        """Return the columns whose unit has a warning."""
        return {conflict.name for conflict in self._conflicts}

    def described(self, name: str | None) -> str | None:
        """Return the units in which a column was read, for the account."""
        if name not in self.numeric:
            return None
        usual = self._usual(name)
        return ", ".join(unit or usual or "plain numbers" for unit in self.seen[name]) or usual

    def _usual(self, name: str) -> str | None:
        dimension = self.numeric[name].column.dimension
        return "1/h" if dimension is rate_unit else "h" if dimension is time_unit else None

    def _in_unit_columns(self, row: Row, name: str) -> Iterator[UnitHint]:
        column = self.numeric[name].column
        own = self.table.cell(row, f"{name} unit")
        shared = self.table.cell(row, "unit") if name in self.takes_unit_column else ""
        if own and not placeholder(own):
            yield UnitHint(_as_unit(own, column), 0, "its unit column", Certainty.STATED)
        elif shared and column.knows_unit(shared):
            rivals = [one for one in self.takes_unit_column if self._knows(one, shared)]
            if len(rivals) > 1 and column.dimension is time_unit and not self.declared[name]:
                source = f"the unit column, which may not hold for all of {', '.join(rivals)}"
                yield UnitHint(shared, 0, source, Certainty.LIKELY)
            else:
                yield UnitHint(shared, 0, "the unit column", Certainty.STATED)
        elif shared and not placeholder(shared) and not self._fits_any(shared):
            title = self.table.header.title("unit")
            raise InputError(f"{self._unknown(row.number, shared)} {leaving_unread(title)}")

    def _declared(self, use: ColumnMatch) -> Iterator[UnitHint]:
        """Yield the units in the header, and in a row of units under it."""
        table, row = self.table, self.table.unit_row
        below = row.cell(use.position).strip("[]()") if row else ""
        stated = [(use.unit, table.header_row, "the header")]
        stated += [(below, row.number, "the row of units")] if row else []
        if use.unit == "a" and re.search(r"\(a\)", table.header.titles[use.position]):
            footnotes = (" ".join(one.cells).strip() for one in table.headings)
            stated = stated[any(text.startswith(("(a)", "a)")) for text in footnotes) :]
        for unit, number, source in stated:
            if unit and not placeholder(unit):
                if use.column.dimension and not use.column.knows_unit(unit):
                    raise self._unknown(number, unit)
                yield UnitHint(unit, number, source, Certainty.STATED)

    def _refuse_missing_footnotes(self, bare: set[str]) -> None:
        """Refuse a title such as `MTTR (note 2)` whose note is missing, as that may give the
        unit."""
        for name in sorted(bare):
            title = self.table.header.title(name)
            missing = set(split_marks(title)[1]) - self.prose.footnotes.keys()
            if any(map(str.isalnum, missing)) and title.endswith((")", "]")) and self._usual(name):
                raise self.table.header_error(
                    f"'{title}' refers to a note that is not there. Add the note, or write the "
                    "unit in its place."
                )

    def _knows(self, name: str, unit: str) -> bool:
        return self.numeric[name].column.knows_unit(unit)

    def _fits_any(self, unit: str) -> bool:
        return any(self._knows(name, unit) for name in self.numeric)

    def _columns_for_unit_column(self) -> list[str]:
        """Return the columns that the column Unit is for. If it names parts of the plant, drop
        it."""
        table = self.table
        cells = {table.cell(row, "unit") for row in table.rows}
        units = {cell for cell in cells if cell and not placeholder(cell) and not cell.isdecimal()}
        # Unit A is likelier to be a part of the plant than amperes or years.
        if not any(self._fits_any(unit) or "/" in unit for unit in units - {"A", "D", "H"}):
            table.header.uses.pop("unit", None)
            return []
        free = [name for name in self.numeric if f"{name} unit" not in table.header.uses]
        bare = [name for name in free if not self.declared[name]]
        return bare if any(self._knows(name, unit) for name in bare for unit in units) else free

    def _unknown(self, number: int, unit: str) -> InputError:
        return InputError(
            f"{self.table.place(number)}: the unit '{unit}' is not known here. Write one such as "
            "%, 1/h, 1/year, per million hours, FIT, min, days, years or kW."
        )


def with_unit(number: str, unit: str) -> str:
    """Return a number with its unit in brackets, if it has one."""
    return f"{number} [{unit}]" if unit else number


def take_unit_columns(table: Table) -> None:
    """Pair each column of units with the numbers beside it, or else the only ones that it fits.

    One column Unit is left as it is, as it may be that of all the numbers in its row.
    """
    uses = table.header.uses
    numeric = {use.position: use for use in table.header.numeric.values()}
    taken = table.remarks | {use.position for name, use in uses.items() if name != "unit"}
    width = max((len(row.cells) for row in table.rows), default=0)
    titles = [*table.header.titles, *[""] * width][:width]
    candidates = {
        position: cells
        for position, title in enumerate(titles)
        if position not in taken
        and _UNIT_TITLE.fullmatch(stem_of(title))
        and (cells := set(table.column(position).values()))
        and any(_fits(use, cells) for use in numeric.values())
    }
    if "unit" in uses and candidates.keys() <= {uses["unit"].position}:
        return
    for position, cells in candidates.items():
        free = [use for use in numeric.values() if f"{use.column.name} unit" not in uses]
        fitting = [use for use in free if _fits(use, cells)]
        subject = set(words_of(titles[position]).split()) - {"unit", "units", "time", "of"}
        named = [use for use in fitting if subject & _words(use)]
        left = [use for use in fitting if use.position == position - 1]
        is_for_unread = any(
            subject & set(words_of(title).split())
            for at, title in enumerate(titles)
            if at not in numeric and at not in candidates
        )
        before = table.column(position - 1).values() if position - 1 not in taken else ()
        is_for_unread |= not subject and any(cell[0].isdecimal() for cell in before)
        is_for_all = "time" in words_of(titles[position]).split() and not subject
        owners = named or ([] if is_for_unread else fitting if is_for_all else left or fitting)
        if "unit" in uses and uses["unit"].position == position and len(owners) < 2:
            del uses["unit"]
        if len(owners) == 1:
            name = f"{owners[0].column.name} unit"
            uses[name] = ColumnMatch(position, Column(name))
        elif owners:
            uses.setdefault("unit", ColumnMatch(position, Column("unit")))


def _as_unit(cell: str, column: Column) -> str:
    """Return a cell as a unit of a column: beside a rate, `year` is `per year`."""
    is_plural = cell.isalpha() and cell.endswith("s")
    is_bare = not column.knows_unit(cell) and column.knows_unit(f"per {cell}") and not is_plural
    return f"per {cell}" if is_bare else cell


def _fits(use: ColumnMatch, cells: set[str]) -> bool:
    """Return whether some cell is a unit of a column. A is likelier to be a part of the plant."""
    return any(
        use.column.knows_unit(_as_unit(cell, use.column))
        for cell in cells - {"A", "D", "H", "S"}
        if not re.fullmatch(r"[\d.,eE+-]+|(?!10{3,}\D)\d+ ?[A-Za-z]+", cell)
    )


def _words(use: ColumnMatch) -> set[str]:
    return set(words_of(" ".join((use.words, use.column.name, *use.column.synonyms))).split())
