"""CSV, TSV and Markdown tables. The separator is the one under which a header appears."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, takewhile

from reasoner.common.errors import InputError
from reasoner.common.findings import Finding, finding_at
from reasoner.common.phrases import listed
from reasoner.readers.content import Content
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.tables import markdown
from reasoner.readers.tables.apostrophes import without_apostrophe
from reasoner.readers.tables.grid import Grid, Row, tidy

SCOPE = "scope: "
"""This starts the header of the last, empty column, in which our own files keep their remarks."""
ABOUT = "How this model was read and converted"
"""This heads the sheet of remarks in our own workbooks."""
_SEPARATORS = ",;\t|\uff0c"
_HEADER_WITHIN_ROWS, _HEADER_WITHIN_CHARACTERS = 200, 2**16


def recognises(content: Content) -> bool:
    """Return whether a file is text with a header that we know."""
    return not content.root and not content.is_turtle and _separator(content) is not None


def read(contents: Sequence[Content]) -> StatedModel:
    """Return what the tables in some text files state."""
    return read_tables(contents, _grids)


def read_tables(
    contents: Sequence[Content], grids_of: Callable[[Content], list[Grid]]
) -> StatedModel:
    """Return what the tables in some files state, given how to get the cells of a file."""
    from reasoner.readers.tables.reading import read_grids

    model = StatedModel()
    for content in contents:
        grids = grids_of(content)
        for grid in grids:  # A spreadsheet that saves our CSV as a workbook keeps its marks too.
            _undo_our_marks(grid, content.findings)
        model.add(read_grids(grids, content))
    return model


def _grids(content: Content) -> list[Grid]:
    separator = _separator(content) or ","
    if separator == "|" and markdown.has_table(content.text):
        return markdown.grids(content.text, content.name)
    return [Grid(content.name, list(_rows(content, separator)), separator == ";")]


def _undo_our_marks(grid: Grid, findings: list[Finding]) -> None:
    """Take out what our own files add to a table: apostrophes, and the remarks."""
    first = grid.rows[0].cells if grid.rows else []
    if first == [ABOUT]:
        grid.rows.clear()
    below = takewhile(any, (row.cells for row in islice(grid.rows, 1, None)))
    if first and first[-1].startswith(SCOPE) and not any(any(c[len(first) - 1 :]) for c in below):
        first.pop()
    dropped: dict[str, int] = {}
    for row in grid.rows:
        for position, cell in enumerate(row.cells):
            if type(cell) is str and cell[:1] == "'" and (bare := without_apostrophe(cell)) != cell:
                row.cells[position] = bare
                dropped.setdefault(bare, row.number)
    if dropped:
        place = f"{grid.name}, row {min(dropped.values())}"
        text = f"the apostrophe that keeps a cell text is no part of {listed(list(dropped), 4)}."
        findings.append(finding_at(place, "apostrophe-dropped", "note", text))


def refusal(content: Content) -> str | None:
    """Return what is wrong with a file that looks like a table, but has no header that we know."""
    from reasoner.readers.tables.refusals import why_unread

    reasons = (why_unread(_first_rows(content, one), content.name) for one in _SEPARATORS)
    return next(filter(None, reasons), None)


def _separator(content: Content) -> str | None:
    """Return the separator that gives a header in our own words, or else the most columns."""
    from reasoner.readers.tables.header import column_mapping
    from reasoner.readers.tables.layout import first_header

    mapping = column_mapping(content.options.column)
    scores = {
        separator: (header.is_in_our_words, len(header.uses))
        for separator in _SEPARATORS
        if (header := first_header(_first_rows(content, separator), mapping))
    }
    return max(scores, key=scores.__getitem__, default=None)


def _first_rows(content: Content, separator: str) -> list[list[str]]:
    head = content.text[:_HEADER_WITHIN_CHARACTERS]
    if separator not in head:
        return []
    rows = csv.reader(io.StringIO(head, newline=None), delimiter=separator, skipinitialspace=True)
    return [list(map(tidy, row)) for row in islice(rows, _HEADER_WITHIN_ROWS)]


def _rows(content: Content, separator: str) -> Iterator[Row]:
    stream = io.StringIO(content.text, newline=None)
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for number, record in enumerate(reader, 1):
            yield Row(number, list(map(tidy, record)))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{content.name}, line {line}: a quote is not closed where its cell ends ({error}). "
            "Put the whole cell in quotes, and double any quote inside it."
        ) from None
