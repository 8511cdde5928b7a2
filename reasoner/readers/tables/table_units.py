"""The unit of each number: from all that a sheet says of it, the nearest statement first."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reasoner.common.errors import InputError
from reasoner.common.findings import Doubt, Edit, Finding, leaving_unread
from reasoner.common.units import rate_unit, time_unit
from reasoner.readers.tables.columns import is_failure_data
from reasoner.readers.tables.grid import Grid, Row, placeholder
from reasoner.readers.tables.header import Use
from reasoner.readers.tables.notes import split_marks
from reasoner.readers.tables.remarked_units import Claim, RemarkedUnits, Weight
from reasoner.readers.tables.table import Table
from reasoner.readers.tables.unit_columns import as_unit


class _Dispute(NamedTuple):
    """A unit that was taken for some cells of a column, and another that they may have."""

    name: str
    taken: Claim
    other: Claim


_DEFAULT = Claim("", 0, "", Weight.STATED)


class TableUnits:
    """Gives each number its unit, and remembers where another was possible."""

    def __init__(self, table: Table, remarks: set[int], other_sheets: Sequence[Grid]) -> None:
        self.table = table
        self.numeric = {
            name: use for name, use in table.header.uses.items() if use.column.is_numeric
        }
        self.declared = {name: list(self._declared(use)) for name, use in self.numeric.items()}
        self.seen: dict[str, dict[str, None]] = defaultdict(dict)
        """The units in which each column was read."""
        self.takes_unit_column = self._columns_for_unit_column()
        bare = {name for name in self.numeric if not self.declared[name]}
        self.remarked = RemarkedUnits(table, bare, remarks, other_sheets)
        self._refuse_missing_footnotes(bare)
        self._disputes: dict[_Dispute, dict[int, str]] = defaultdict(dict)

    def of(self, row: Row, name: str, number: str, marks: Sequence[str] = ()) -> str:
        """Return the unit of a number that has none written after it."""
        column = self.numeric[name].column
        near = [*self.remarked.at_cell(row, name, marks), *self._in_unit_columns(row, name)]
        claims = [*near, *self.declared[name], *self.remarked.in_row(row, name, number)]
        if not any(claim.weight == Weight.STATED for claim in near):
            claims += self.remarked.of_column(row, name)
        if not claims:
            return ""
        taken = max([*claims, _DEFAULT._replace(weight=Weight.DEFAULT)], key=lambda c: c.weight)
        others = [*claims, _DEFAULT] if taken.weight == Weight.LIKELY else claims
        for other in others:
            if (
                column.size_of(other.unit) != column.size_of(taken.unit)
                and taken.unit != other.unit
            ):
                self._disputes[_Dispute(name, taken, other)][row.number] = number
                break
        return taken.unit

    def repeat(self, row: Row, name: str) -> None:
        """Note that a ditto mark shares any doubt about the cell above it."""
        for dispute, numbers in self._disputes.items():
            if dispute.name == name and row.number - 1 in numbers:
                numbers[row.number] = numbers[row.number - 1]

    def findings(self) -> Iterator[Finding]:
        """Yield a warning for each unit that was guessed, or that something contradicts."""
        for (name, taken, other), numbers in self._disputes.items():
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
            is_definite = name != "availability" and (
                not other.unit or column.knows_unit(other.unit)
            )
            edits = tuple(
                Edit(self.table.place(row), name, with_unit(number, other.unit))
                for row, number in (numbers.items() if is_definite else ())
            )
            doubt = Doubt(f"the {name} is in {other.unit or usual}", edits, is_failure_data(name))
            at = [(taken if other == _DEFAULT else other).row or min(numbers)]
            yield self.table.warning("unit-guessed", at, f"{text} {mend}", doubt, numbers)

    @property
    def disputed(self) -> set[str]:
        """The columns whose unit has a warning."""
        return {dispute.name for dispute in self._disputes}

    def described(self, name: str | None) -> str | None:
        """The units in which a column was read, for the account."""
        if name not in self.numeric:
            return None
        usual = self._usual(name)
        return ", ".join(unit or usual or "plain numbers" for unit in self.seen[name]) or usual

    def _usual(self, name: str) -> str | None:
        dimension = self.numeric[name].column.dimension
        return "1/h" if dimension is rate_unit else "h" if dimension is time_unit else None

    def _in_unit_columns(self, row: Row, name: str) -> Iterator[Claim]:
        column = self.numeric[name].column
        own = self.table.cell(row, f"{name} unit")
        shared = self.table.cell(row, "unit") if name in self.takes_unit_column else ""
        if own and not placeholder(own):
            yield Claim(as_unit(own, column), 0, "its unit column", Weight.STATED)
        elif shared and column.knows_unit(shared):
            rivals = [one for one in self.takes_unit_column if self._knows(one, shared)]
            if len(rivals) > 1 and column.dimension is time_unit and not self.declared[name]:
                source = f"the unit column, which may not hold for all of {', '.join(rivals)}"
                yield Claim(shared, 0, source, Weight.LIKELY)
            else:
                yield Claim(shared, 0, "the unit column", Weight.STATED)
        elif shared and not placeholder(shared) and not self._fits_any(shared):
            title = self.table.header.titles[self.table.header.uses["unit"].position]
            raise InputError(f"{self._unknown(row.number, shared)} {leaving_unread(title)}")

    def _declared(self, use: Use) -> Iterator[Claim]:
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
                yield Claim(unit, number, source, Weight.STATED)

    def _refuse_missing_footnotes(self, bare: set[str]) -> None:
        """`MTTR (note 2)` may have its unit in a note that was not handed on."""
        for name in sorted(bare):
            title = self.table.header.titles[self.numeric[name].position]
            missing = set(split_marks(title)[1]) - self.remarked.footnotes.keys()
            if any(map(str.isalnum, missing)) and title.endswith((")", "]")) and self._usual(name):
                raise InputError(
                    f"{self.table.place(self.table.header_row)}: '{title}' refers to a note that "
                    "is not there. Add the note, or write the unit in its place."
                )

    def _knows(self, name: str, unit: str) -> bool:
        return self.numeric[name].column.knows_unit(unit)

    def _fits_any(self, unit: str) -> bool:
        return any(self._knows(name, unit) for name in self.numeric)

    def _columns_for_unit_column(self) -> list[str]:
        """A column Unit may as well name a part of the plant. Then it is a remark."""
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
    return f"{number} [{unit}]" if unit else number
