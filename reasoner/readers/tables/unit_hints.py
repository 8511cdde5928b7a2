"""Units that stand in a number format, a comment, a footnote, a remark, a title or a note."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from reasoner.common.columns import PART_COLUMNS
from reasoner.common.units import rate_unit, time_unit
from reasoner.readers.tables.grid import Grid, Number, Row
from reasoner.readers.tables.header import ColumnMatch
from reasoner.readers.tables.notes import Mention, footnote, mentions, split_marks
from reasoner.readers.tables.table import Table
from reasoner.readers.tables.titles import stem_of, words_of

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


class Certainty(IntEnum):
    """A measure of how surely a hint gives a number's unit. The surest hint is taken."""

    POSSIBLE = 0
    DEFAULT = 1
    LIKELY = 2
    STATED = 3


class UnitHint(NamedTuple):
    """A unit that something in the sheet gives to a number."""

    unit: str
    row: int
    """Where that stands, or 0 for the number's own row."""
    source: str
    """Such as "the footnote"."""
    certainty: Certainty


class UnitHints:
    """Finds the units in a sheet's prose. `bare` are the columns with no unit in the header."""

    def __init__(self, table: Table, bare: set[str], other_sheets: Sequence[Grid]) -> None:
        self.table, self.bare = table, bare
        self.numeric, self.read = table.header.numeric, table.assigned
        names = [name for name, column in PART_COLUMNS.items() if column.topic]
        self.topics = {one: _topic(one, self.numeric.get(one)) for one in (*names, *self.numeric)}
        unread = (
            re.escape(words)
            for position, title in enumerate(table.header.titles)
            if position not in self.read and len(words := stem_of(title)) > 2
        )
        self.other_topics = re.compile(rf"\b({'|'.join([*unread, *_OTHER_TOPICS])})s?\b")
        self.remark_columns = {name: list(self._remark_columns(name)) for name in self.numeric}
        self.footnotes: dict[str, tuple[int, str]] = {}
        self.hints: dict[str, list[tuple[int, UnitHint]]] = defaultdict(list)
        """For each column, the hints, each with the row from which it holds."""
        if self.numeric:
            self._read_notes(other_sheets)

    def at_cell(self, row: Row, name: str, marks: Sequence[str]) -> Iterator[UnitHint]:
        """Yield the hints in a cell's number format, comment and footnotes."""
        use = self.numeric[name]
        cell = row.cell(use.position)
        if isinstance(cell, Number) and cell.unit not in ("", "%"):
            yield from _in_format(cell.unit, use)
        if comment := row.comments.get(use.position):
            text = re.sub(rf"(?<![\d.]){re.escape(cell)}(?= ?[^\W\d])", "in ", comment)  # `6 weeks`
            yield from self._attached(text, 0, "the cell's comment", name)
        for number, text in (self.footnotes[mark] for mark in marks):
            yield from self._attached(text, number, "the footnote", name)

    def in_row(self, row: Row, name: str, number: str) -> Iterator[UnitHint]:
        """Yield the hints in a row's remarks. They are only possible: a remark may be about
        anything."""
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
                periods = _PERIODS.get(number, ())
                units += [unit for word, unit in periods if word in text.casefold()]
            for unit in units:
                source = "a remark" if text == unit else f"the remark '{text[:40]}'"
                yield UnitHint(unit, 0, source, Certainty.POSSIBLE)

    def of_column(self, row: Row, name: str) -> list[UnitHint]:
        """Return the hints for a whole column at a row. Only the nearest heading above counts."""
        hints = [(start, hint) for start, hint in self.hints[name] if start <= row.number]
        likely = (start for start, hint in hints if hint.certainty == Certainty.LIKELY)
        nearest = max(likely, default=0)
        return [c for start, c in hints if start >= nearest or c.certainty == Certainty.STATED]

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

    def _attached(self, text: str, row: int, source: str, name: str) -> Iterator[UnitHint]:
        """Yield what a comment or a footnote says of the cell or the column that it is on."""
        if other := _NO_TIME.search(text):
            yield UnitHint(other[1], row, source, Certainty.POSSIBLE)
        for one in _fitting(text, self.numeric[name]):
            named = self._named(one)
            if not one.number and (name in named or one.is_alone or not named - {""}):
                is_worded = one.is_introduced or self._is_rate(one, name)
                is_clear = one.is_alone or (is_worded and name in named)
                is_plain = is_clear and len(mentions(text)) == 1
                certainty = Certainty.LIKELY if is_worded or not one.before else Certainty.POSSIBLE
                yield UnitHint(one.unit, row, source, Certainty.STATED if is_plain else certainty)

    def _read_notes(self, other_sheets: Sequence[Grid]) -> None:
        table = self.table
        last = table.rows[-1].number if table.rows else 0
        around = (*table.above, *table.headings)
        notes = [(row.number, line) for row in around for line in _lines(row)]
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
            self._read_note(line, table.header_row, 0, source, Certainty.POSSIBLE, only_bare=True)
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
                owners = [one for one, use in self.numeric.items() if _is_over(row, position, use)]
                for number, text, source in texts:
                    for name in owners:
                        hints = self._attached(text, number, source, name)
                        self.hints[name] += [(0, hint) for hint in hints]
                    if not owners and position in self.read:
                        self._read_note(text, number, 0, source)
        return tied

    def _read_note(
        self,
        text: str,
        number: int,
        start: int,
        source: str,
        most: Certainty = Certainty.LIKELY,
        only_bare: bool = False,
    ) -> None:
        """Read a note such as `Failure rates per million hours; MTTR in days`."""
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
                is_likely = is_worded and (named or is_general)
                is_possible = named or is_general or one.is_alone or self._is_unexplained(one, name)
                if is_likely or (use.column.dimension and is_possible):
                    certainty = most if is_likely else Certainty.POSSIBLE
                    self.hints[name].append((start, UnitHint(one.unit, number, source, certainty)))

    def _is_unexplained(self, one: Mention, name: str) -> bool:
        return self._is_rate(one, name) if rate_unit(one.unit) else one.is_introduced

    def _read_row_of_units(self) -> None:
        """Hint at the unit to a column's left, as a merged cell is saved in its first column
        alone."""
        if not (row := self.table.unit_row):
            return
        for name in self.bare:
            use = self.numeric[name]
            left = [cell for cell in row.cells[: use.position + 1] if cell]
            if left and use.column.dimension and use.column.knows_unit(left[-1]):
                hint = UnitHint(left[-1], row.number, "the row of units", Certainty.POSSIBLE)
                self.hints[name].append((0, hint))


def _topic(name: str, use: ColumnMatch | None) -> re.Pattern[str]:
    spellings = [words_of(name), *([use.words, *use.column.synonyms] if use else [])]
    topic = PART_COLUMNS[name].topic if name in PART_COLUMNS else ""
    patterns = [*(f"{re.escape(one)}s?" for one in spellings if one), topic or name]
    return re.compile(rf"\b({'|'.join(patterns)})\b")


def _fitting(text: str, use: ColumnMatch) -> list[Mention]:
    return [one for one in mentions(text) if use.column.knows_unit(one.unit)]


def _lines(row: Row) -> list[str]:
    cells = [cell for cell in row.cells if cell]
    return [*": ".join(cells).splitlines(), *row.comments.values()]


def _is_over(row: Row, position: int, use: ColumnMatch) -> bool:
    """Return whether a cell of the header is a column's title, or the group that it is in."""
    between = [row.cell(at) for at in range(position + 1, use.position + 1)]
    return position <= use.position and not any(between)


def _in_format(shown: str, use: ColumnMatch) -> Iterator[UnitHint]:
    """Yield the unit that a number format shows. Words that we do not know may be a unit too."""
    units = [shown] if use.column.knows_unit(shown) else [one.unit for one in _fitting(shown, use)]
    if units:
        yield UnitHint(units[0], 0, "the number format", Certainty.STATED)
    elif use.column.dimension and any(map(str.isalnum, shown)):
        yield UnitHint(shown, 0, "the number format", Certainty.POSSIBLE)
