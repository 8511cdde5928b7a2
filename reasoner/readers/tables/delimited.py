"""CSV, TSV and Markdown tables. The separator is the one under which a header appears."""

import csv
import io
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile

from reasoner.common.errors import InputError
from reasoner.common.findings import Finding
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
    return not content.root and not content.is_turtle and _separator(content) is not None


def read(contents: Sequence[Content]) -> StatedModel:
    from reasoner.readers.tables.reading import read_grids

    model = StatedModel()
    for content in contents:
        separator = _separator(content) or ","
        if separator == "|" and markdown.has_table(content.text):
            grids = markdown.grids(content.text, content.name)
        else:
            grids = [Grid(content.name, list(_rows(content, separator)), separator == ";")]
        for grid in grids:
            undo_our_marks(grid, content.findings)
        model.add(read_grids(grids, content))
    return model


def undo_our_marks(grid: Grid, findings: list[Finding]) -> None:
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
        findings.append(Finding("apostrophe-dropped", "note", f"{place}: {text}", (), (place,)))


def refusal(content: Content) -> str | None:
    """What is wrong with a file that looks like a table, but has no header that we know."""
    from reasoner.readers.tables.refusals import why_unread

    reasons = (why_unread(_first_rows(content, one), content.name) for one in _SEPARATORS)
    return next(filter(None, reasons), None)


def _separator(content: Content) -> str | None:
    """A header in our own words wins, and else the one that has the most columns of ours."""
    from reasoner.readers.tables.header import column_mapping
    from reasoner.readers.tables.layout import first_header

    mapping = column_mapping(content.options.column)
    best: tuple[bool, int, str] | None = None
    for separator in _SEPARATORS:
        header = first_header(_first_rows(content, separator), mapping)
        if header and (best is None or (header.is_in_our_words, len(header.uses)) > best[:2]):
            best = header.is_in_our_words, len(header.uses), separator
    return best[2] if best else None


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
