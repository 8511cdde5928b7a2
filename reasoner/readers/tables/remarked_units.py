"""Units that stand in a number format, a comment, a footnote, a remark, a title or a note."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from reasoner.common.columns import PART_COLUMNS
from reasoner.common.units import rate_unit, time_unit
from reasoner.readers.tables.columns import words_of
from reasoner.readers.tables.grid import Grid, Number, Row
from reasoner.readers.tables.header import Use, split_unit
from reasoner.readers.tables.notes import Mention, footnote, mentions, split_marks
from reasoner.readers.tables.table import Table

_OTHER_TOPICS = ("life", "lifetime", "age", "mission", "warranty", "cost")
_ABOUT_ALL = re.compile(r"\b(all|values?|figures?|numbers|units?|times|durations|periods|data)\b")
_ACTIVITY = re.compile(r"test|inspect|servic|maint|calibr|overhaul|review|cost|hours|start|check")
"""What else may be so many per year."""
_NO_TIME = re.compile(r"(?i)(?:^|\b(?:in|per) )(shifts?|cycles?|quarters|operations?|km|miles?)\b")
_PERIODS = {
    "1": (("annual", "years"), ("yearly", "years"), ("monthly", "months"), ("weekly", "weeks")),
    "3": (("quarterly", "months"),),
    "12": (("annual", "months"), ("yearly", "months")),
}
"""For a test interval, the words that give away its unit."""
_ROWS_OF_OTHER_SHEETS = 100


class Weight(IntEnum):
    """How surely something gives a number's unit. The heaviest claim is taken."""

    POSSIBLE = 0
    DEFAULT = 1
    LIKELY = 2
    STATED = 3


class Claim(NamedTuple):
    """A unit that something in the sheet gives to a number."""

    unit: str
    row: int
    """Where that stands, or 0 for the number's own row."""
    source: str
    """Such as "the footnote"."""
    weight: Weight


class RemarkedUnits:
    """Finds what the prose of a sheet claims. `bare` are the columns with no unit in the header."""

    def __init__(
        self, table: Table, bare: set[str], remarks: set[int], other_sheets: Sequence[Grid]
    ) -> None:
        self.table, self.bare = table, bare
        uses = table.header.uses
        self.numeric = {name: use for name, use in uses.items() if use.column.is_numeric}
        self.read = remarks | {use.position for use in uses.values()}
        self.topics = {
            name: _topic(name, self.numeric.get(name)) for name in (*_topics(), *self.numeric)
        }
        unread = (
            re.escape(words)
            for position, title in enumerate(table.header.titles)
            if position not in self.read and len(words := words_of(split_unit(title)[0])) > 2
        )
        self.other_topics = re.compile(rf"\b({'|'.join([*unread, *_OTHER_TOPICS])})s?\b")
        self.remark_columns = {name: list(self._remark_columns(name)) for name in self.numeric}
        self.footnotes: dict[str, tuple[int, str]] = {}
        self.claims: dict[str, list[tuple[int, Claim]]] = defaultdict(list)
        """For each column, what holds from some row on."""
        if self.numeric:
            self._read_notes(other_sheets)

    def at_cell(self, row: Row, name: str, marks: Sequence[str]) -> Iterator[Claim]:
        use = self.numeric[name]
        cell = row.cell(use.position)
        if isinstance(cell, Number) and cell.unit not in ("", "%"):
            yield from _in_format(cell.unit, use)
        if comment := row.comments.get(use.position):
            text = re.sub(rf"(?<![\d.]){re.escape(cell)}(?= ?[^\W\d])", "in ", comment)  # `6 weeks`
            yield from self._attached(text, 0, "the cell's comment", name)
        for number, text in (self.footnotes[mark] for mark in marks):
            yield from self._attached(text, number, "the footnote", name)

    def in_row(self, row: Row, name: str, number: str) -> Iterator[Claim]:
        """A remark is never taken for a unit, as it may be about anything."""
        use = self.numeric[name]
        if not use.column.dimension:
            return
        numeric = {one.position for one in self.numeric.values()}
        texts = [row.cell(at) for at in self.remark_columns[name]]
        texts += [text for at, text in row.comments.items() if at not in numeric]
        for text in filter(None, texts):
            fitting = _fitting(text, use)
            units = [one.unit for one in fitting if self._may_be_unit(one, name, number)]
            if name == "test_interval" and name in self.bare:
                units += [
                    unit for word, unit in _PERIODS.get(number, ()) if word in text.casefold()
                ]
            for unit in units:
                source = "a remark" if text == unit else f"the remark '{text[:40]}'"
                yield Claim(unit, 0, source, Weight.POSSIBLE)

    def of_column(self, row: Row, name: str) -> list[Claim]:
        """Of the headings of sections, only the nearest above counts."""
        claims = [(start, claim) for start, claim in self.claims[name] if start <= row.number]
        likely = (start for start, claim in claims if claim.weight == Weight.LIKELY)
        nearest = max(likely, default=0)
        return [c for start, c in claims if start >= nearest or c.weight == Weight.STATED]

    def _remark_columns(self, name: str) -> Iterator[int]:
        """Yield the unread columns whose cells may speak of this one."""
        for position, title in enumerate(self.table.header.titles):
            words = words_of(title)
            named = {other for other, topic in self.topics.items() if topic.search(words)}
            is_other = named or _ACTIVITY.search(words) or re.search(r"\b(units?|uom)\b", words)
            if position not in self.read and (name in named or not is_other):
                yield position

    def _may_be_unit(self, one: Mention, name: str, number: str) -> bool:
        named = self._named(one)
        if one.unit[0].isdecimal() and "/" not in one.unit and name not in named:
            return False  # Such as 1e-6 or 1000 hours, which are values.
        if one.number:  # `6 weeks` beside a 6
            return one.number == number and name in self.bare and named <= {name}
        if named:
            return name in named and (one.is_introduced or self._is_rate(one, name))
        if self._is_rate(one, name):
            return name in self.bare
        has_bare = any(self.numeric[other].column.knows_unit(one.unit) for other in self.bare)
        if name in self.bare:
            return one.is_alone or one.is_introduced or not one.before
        return one.is_alone and not has_bare and time_unit(one.unit) is not None

    def _is_rate(self, one: Mention, name: str) -> bool:
        is_activity = _ACTIVITY.search(f"{one.before} {one.after}".casefold())
        is_rate = self.numeric[name].column.dimension is rate_unit
        return is_rate and ("year" not in one.unit or not is_activity)

    def _named(self, one: Mention) -> set[str]:
        """Return the columns that the words around a unit speak of, and "" for an unread one."""
        is_rate = rate_unit(one.unit) is not None
        for text in (f"{one.before} {one.unit if is_rate else ''}", one.after):
            words = words_of(text)
            named = {name for name, topic in self.topics.items() if topic.search(words)}
            if time_unit(one.unit):
                named -= {"failure_rate", "probability"}
            if named or self.other_topics.search(words):
                return named or {""}
        return set()

    def _attached(self, text: str, row: int, source: str, name: str) -> Iterator[Claim]:
        """Yield what a comment or a footnote says of the cell or the column that it is on."""
        if other := _NO_TIME.search(text):
            yield Claim(other[1], row, source, Weight.POSSIBLE)
        for one in _fitting(text, self.numeric[name]):
            named = self._named(one)
            if not one.number and (name in named or one.is_alone or not named - {""}):
                is_worded = one.is_introduced or self._is_rate(one, name)
                is_plain = len(mentions(text)) == 1 and (
                    one.is_alone or (is_worded and name in named)
                )
                weight = Weight.LIKELY if is_worded or not one.before else Weight.POSSIBLE
                yield Claim(one.unit, row, source, Weight.STATED if is_plain else weight)

    def _read_notes(self, other_sheets: Sequence[Grid]) -> None:
        table = self.table
        last = table.rows[-1].number if table.rows else 0
        notes = [
            (row.number, line) for row in (*table.above, *table.headings) for line in _lines(row)
        ]
        elsewhere = [
            (f"the sheet {grid.sheet}", line)
            for grid in other_sheets
            for row in grid.rows[:_ROWS_OF_OTHER_SHEETS]
            for line in _lines(row)
        ]
        for number, line in (*((table.header_row, line) for _, line in elsewhere), *notes):
            if found := footnote(line):
                self.footnotes[found[0]] = number, found[1]
        tied = self._read_header_notes()
        for row in table.rows if self.footnotes else ():
            for use in self.numeric.values():
                tied.update(split_marks(row.cell(use.position))[1])
        for line in (table.grid.sheet, *table.grid.text_boxes):
            self._read_note(line, table.header_row, 0, "the sheet's name or a text box")
        for row in table.head[:-1]:
            self._read_note("; ".join(row.cells), row.number, 0, "this row", only_bare=True)
        for number, line in notes:
            if not ((found := footnote(line)) and found[0] in tied):
                start = 0 if number > last or number < table.header_row else number
                self._read_note(line, number, start, "this remark")
        for source, line in elsewhere:
            self._read_note(line, table.header_row, 0, source, Weight.POSSIBLE, only_bare=True)
        self._read_row_of_units()

    def _read_header_notes(self) -> set[str]:
        """Read the comments and footnotes of the titles, and return the marks that they bear."""
        tied = set()
        for row in (*self.table.head, *filter(None, [self.table.unit_row])):
            for position, cell in enumerate(row.cells):
                marks = split_marks(cell)[1] + re.findall(r"\((a)\)", cell)
                tied.update(marks)
                texts = [(*self.footnotes[m], "the footnote") for m in marks if m in self.footnotes]
                if position in row.comments:
                    texts.append((row.number, row.comments[position], "the header's comment"))
                owners = [
                    name for name, use in self.numeric.items() if _is_over(row, position, use)
                ]
                for number, text, source in texts:
                    for name in owners:
                        claims = self._attached(text, number, source, name)
                        self.claims[name] += [(0, claim) for claim in claims]
                    if not owners and position in self.read:
                        self._read_note(text, number, 0, source)
        return tied

    def _read_note(
        self,
        text: str,
        number: int,
        start: int,
        source: str,
        most: Weight = Weight.LIKELY,
        only_bare: bool = False,
    ) -> None:
        """Read one such as `Failure rates per million hours; MTTR in days`."""
        for name, use in self.numeric.items():
            for one in _fitting(text, use):
                named = self._named(one)
                is_rate = use.column.dimension is rate_unit
                is_worded = one.is_introduced or is_rate
                if one.number or (named and name not in named):
                    continue
                if name not in self.bare and (only_bare or not named or not one.is_introduced):
                    continue
                is_general = _ABOUT_ALL.search(words_of(one.before)) or (is_rate and one.is_alone)
                if is_worded and (named or is_general):
                    weight = most
                elif use.column.dimension and (
                    named or is_general or one.is_alone or self._is_unexplained(one, name)
                ):
                    weight = Weight.POSSIBLE
                else:
                    continue
                self.claims[name].append((start, Claim(one.unit, number, source, weight)))

    def _is_unexplained(self, one: Mention, name: str) -> bool:
        return self._is_rate(one, name) if rate_unit(one.unit) else one.is_introduced

    def _read_row_of_units(self) -> None:
        """A unit that was merged across several columns is saved in the first alone."""
        if not (row := self.table.unit_row):
            return
        for name in self.bare:
            use = self.numeric[name]
            left = [cell for cell in row.cells[: use.position + 1] if cell]
            if left and use.column.dimension and use.column.knows_unit(left[-1]):
                claim = Claim(left[-1], row.number, "the row of units", Weight.POSSIBLE)
                self.claims[name].append((0, claim))


def _topics() -> dict[str, str]:
    return {name: column.topic for name, column in PART_COLUMNS.items() if column.topic}


def _topic(name: str, use: Use | None) -> re.Pattern[str]:
    spellings = [words_of(name), *([use.words, *use.column.synonyms] if use else [])]
    patterns = [*(f"{re.escape(one)}s?" for one in spellings if one), _topics().get(name, name)]
    return re.compile(rf"\b({'|'.join(patterns)})\b")


def _fitting(text: str, use: Use) -> list[Mention]:
    return [one for one in mentions(text) if use.column.knows_unit(one.unit)]


def _lines(row: Row) -> list[str]:
    cells = [cell for cell in row.cells if cell]
    return [*": ".join(cells).splitlines(), *row.comments.values()]


def _is_over(row: Row, position: int, use: Use) -> bool:
    """Whether a cell of the header is a column's title, or the group that it is in."""
    between = [row.cell(at) for at in range(position + 1, use.position + 1)]
    return position <= use.position and not any(between)


def _in_format(shown: str, use: Use) -> Iterator[Claim]:
    """Words that we do not know may be a unit too."""
    units = [shown] if use.column.knows_unit(shown) else [one.unit for one in _fitting(shown, use)]
    if units:
        yield Claim(units[0], 0, "the number format", Weight.STATED)
    elif use.column.dimension and any(map(str.isalnum, shown)):
        yield Claim(shown, 0, "the number format", Weight.POSSIBLE)
