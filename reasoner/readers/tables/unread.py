"""What to say of the columns and rows of a table that are not read."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from reasoner.common.columns import CONNECTION_COLUMNS, PART_COLUMNS
from reasoner.common.errors import InputError
from reasoner.common.findings import Doubt, Finding
from reasoner.common.numbers import leading_number
from reasoner.common.phrases import did_you_mean, listed, nearest
from reasoner.readers.tables.bearing import VOTE, Bearing, bearing_named, bearing_of
from reasoner.readers.tables.columns import NOT_IN_SERVICE, REMARK, is_failure_data, words_of
from reasoner.readers.tables.header import split_any_unit, split_unit
from reasoner.readers.tables.notes import is_footnote
from reasoner.readers.tables.other_readings import edits_for
from reasoner.readers.tables.qualifiers import qualified
from reasoner.readers.tables.records import Record
from reasoner.readers.tables.table import Table

_NEVER_MISSPELT = (
    "resource",
    "channel",
    "source_capability",
    "target_capability",
    "demand",
    "capacity",
    "source_capacity",
    "probability",
    "failure_rate",
)
"""A header that is close to one of these is refused. Close to any other, it is a warning."""
_SLIP = 0.82
_ADJUSTING = re.compile(
    r"""\b( (multipl|divid|scal|increas)\w+\b.{0,40}\ by | appl\w+\ an?\ .{0,20}factor\ of )
        \ \d+(\.\d+)?\b(?!\^|[eE]?-)
      | (\b(plus | add | exclud\w+ | excl\. | not\ includ\w+) | ^\W*\+) \D{0,30}
        \d+(\.\d+)?\ ?(h|hrs?|hours?|days?|weeks?|months?)\b""",
    re.IGNORECASE | re.VERBOSE,
)
"""Prose that scales the figures, or adds to a time."""
_VOTE_IN_PROSE = re.compile(
    r"""\b[2-9]oo[2-9]\b
      | \b(both|all)(\ \w+){0,2}\ (required|needed|must\ (close|open|run|work|trip|operate))\b""",
    re.IGNORECASE | re.VERBOSE,
)
_TITLE_FIELD = re.compile(
    r"(project|client|job|document|doc|title|rev|revision|date|author|\w+ed by)( name| no\.?)?",
    re.IGNORECASE,
)
_FIELD = re.compile(r".*\b(factor|multiplier|logistic delay|lead time)( ?\(.*\))?:?", re.IGNORECASE)
"""What stands in the column of names, and is no part."""
_ADJUSTMENT = Bearing(
    "", "a remark in it changes a figure", matters=lambda cell: bool(_ADJUSTING.search(cell))
)


def remarks_of(table: Table, mapping: Mapping[str, str]) -> set[int]:
    """Return the positions of the columns that the user has called remarks."""
    return {
        position
        for position, title in enumerate(table.header.titles)
        if REMARK in (mapping.get(words_of(title)), mapping.get(words_of(split_unit(title)[0])))
    }


def refuse_bad_header(table: Table, remarks: set[int]) -> None:
    """Refuse two columns for one thing, and a slip for a column that must not be missed."""
    header, place = table.header, table.place(table.header_row)
    if header.twins:
        raise InputError(f"{place}: there are two columns {header.twins[0]}. Remove or rename one.")
    for position in _unread(table, remarks):
        if (close := _slip_for(table, position)) in _NEVER_MISSPELT:
            raise InputError(
                f"{place}: there is no column '{header.titles[position]}'.{did_you_mean([close])} "
                "If not, rename it."
            )


def unread_columns(table: Table, records: Sequence[Record], remarks: set[int]) -> Iterator[Finding]:
    """Yield a warning for each column that bears on the answer, and one note for the others."""
    unread = _unread(table, remarks)
    bearings = {at: one for at in unread if (one := _bearing(table, at))}
    harmless = []
    for position in unread:
        title, cells = table.header.titles[position], table.column(position)
        bearing = bearings.get(position)
        rows = [one for one in records if one.number in cells]
        concerned = [one for one in rows if bearing and bearing.matters(cells[one.number])]
        if bearing and bearing.titles == VOTE.titles:
            concerned = _without_demand(concerned, records, cells)
        unused = [one.number for one in rows if NOT_IN_SERVICE.match(cells[one.number])]
        name = f"'{title}'" if title else f"column {position + 1}, which has no title,"
        mend = f" Then, or if it is a remark, give --column '{REMARK}={title}'." if title else ""
        at = [table.header_row]
        if bearing and concerned:
            text = f"{name} is not read, but {bearing.consequence}. {bearing.mend}{mend}"
            edits = edits_for(table, concerned, position, bearings)
            doubt = Doubt(f"{name.rstrip(',')} counts", edits, bearing.is_about_numbers)
            about = [one.number for one in concerned if bearing.is_local]
            yield table.warning("column-ignored", at, text, doubt, about)
        elif unused:
            text = (
                f"{name} is not read, so row {unused[0]} counts although it says "
                f"'{cells[unused[0]]}'. Remove rows that do not.{mend}"
            )
            doubt = Doubt(f"the rows that say '{cells[unused[0]]}' do not count")
            yield table.warning("column-ignored", at, text, doubt, unused)
        elif title:
            harmless.append(title)
    if harmless:
        place = table.place(table.header_row)
        text = f"these columns are not read: {listed(harmless)}. --column OURS=THEIRS maps one."
        yield Finding("column-ignored", "note", f"{place}: {text}", (), (place,))


def unread_rows(table: Table) -> Iterator[Finding]:
    for row in table.headings:
        heading = "".join(row.cells)[:60]
        below = [one.number for one in table.rows if one.number > row.number]
        if NOT_IN_SERVICE.match(heading) and below:
            text = f"the rows under '{heading}' count like any others. Remove those that do not."
            doubt = Doubt(f"the rows under '{heading}' do not count")
            yield table.warning("rows-in-doubt", [row.number], text, doubt, below)
    for number, remark in _adjustments(table) if table.header.has_parts else ():
        text = f"the remark '{remark}' is not applied. Work it into the numbers, and remove it."
        doubt = Doubt("that remark holds", is_about_numbers=True)
        yield table.warning("rows-ignored", [number], text, doubt)
    if data := [row.number for row in table.above if _looks_like_data(row.cells)]:
        text = "rows above the header are not read. If they hold data, move them below it."
        yield table.warning("rows-ignored", data, text, Doubt("the rows above the header count"))


def _adjustments(table: Table) -> Iterator[tuple[int, str]]:
    """Yield the number and the words of each remark around a table that would change its figures.

    It may be prose, or a field such as `Quality factor, 3`.
    """
    around = (*table.above, *table.headings)
    texts = [(row.number, " ".join(row.cells)) for row in around]
    texts += [(row.number, t) for row in (*table.head, *table.rows) for t in row.comments.values()]
    yield from ((number, found[0]) for number, text in texts if (found := _ADJUSTING.search(text)))
    fields = [row for row in table.rows if _FIELD.fullmatch(table.cell(row, "name"))]
    for row in (*around, *fields):
        cells = [one for cell in row.cells for one in re.split(r"\s*[:=]\s*", cell) if one]
        for title, value in pairwise(cells):
            if leading_number(value) and len(title.split()) < 5 and _adjusts(table, title, value):
                yield row.number, f"{title} {value}"


def _adjusts(table: Table, title: str, value: str) -> bool:
    """Whether a field is a factor, a delay or a beta that the table lacks."""
    words = words_of(split_any_unit(title)[0])
    if not (kind := bearing_named(words)):
        return False
    is_beta = bool(re.search(r"\b(beta|β|ccf)\b", words)) and "beta" not in table.header.uses
    return (is_beta or kind.changes in ("factor", "delay")) and kind.matters(value)


def _unread(table: Table, remarks: set[int]) -> list[int]:
    """A first column with no title numbers the rows."""
    read = remarks | {use.position for use in table.header.uses.values()}
    titles = table.header.titles
    first = next(position for position, title in enumerate(titles) if title)
    return [position for position in range(first, len(titles)) if position not in read]


def _looks_like_data(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    is_prose = any(cell.endswith(":") for cell in filled) or is_footnote(" ".join(filled[:1]))
    return len(filled) > 2 and not is_prose and not _TITLE_FIELD.fullmatch(filled[0])


def _slip_for(table: Table, position: int) -> str:
    """Return the column of ours that a title may be a slip for."""
    columns = CONNECTION_COLUMNS if table.header.has_connections else PART_COLUMNS
    absent = columns.keys() - table.header.uses.keys()
    key = words_of(split_unit(table.header.titles[position])[0]).replace(" ", "_")
    if len(key) <= 5 or key in absent or qualified(key.replace("_", " "))[1]:
        return ""
    return "".join(nearest(key, absent, 1, _SLIP))


def _bearing(table: Table, position: int) -> Bearing | None:
    cells = table.column(position).values()
    if not cells:
        return None
    if close := _slip_for(table, position):
        return Bearing("", f"is close to {close}", "Correct it.", bool, is_failure_data(close))
    bearing = bearing_of(table, position)
    if not bearing and table.header.has_connections and any(map(_VOTE_IN_PROSE.search, cells)):
        return VOTE._replace(matters=lambda cell: bool(_VOTE_IN_PROSE.search(cell)))
    has_times = "mttr" in table.header.uses
    if not bearing and has_times and any(map(_ADJUSTING.search, cells)):
        return _ADJUSTMENT
    return bearing


def _without_demand(
    voters: list[Record], records: Sequence[Record], votes: Mapping[int, str]
) -> list[Record]:
    """Return the rows whose vote the table does not state as a demand too."""

    def need(record: Record, text: str) -> tuple[str | None, ...]:
        least = re.search(r"\d+(?=oo)", text) or re.search(r"\d+", text)
        return record.values.get("target"), record.values.get("resource"), least and least[0]

    stated = {need(one, one.values["demand"]) for one in records if "demand" in one.values}
    supplies = Counter(need(one, "") for one in records)
    # Prose such as `both needed` has no number, and says nothing new of a single supply.
    stated |= {(*one[:2], None) for one in stated}
    stated |= {one for one, count in supplies.items() if count == 1 and one[0]}
    return [one for one in voters if need(one, votes[one.number]) not in stated]
