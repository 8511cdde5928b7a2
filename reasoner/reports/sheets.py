"""Tables as CSV or xlsx. Text stays text: it becomes no formula, number or date."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import Any, NamedTuple

from reasoner.common.errors import UsageError
from reasoner.common.findings import Finding
from reasoner.common.scope import Scope
from reasoner.readers.tables.apostrophes import is_converted, with_apostrophe
from reasoner.readers.tables.delimited import ABOUT, SCOPE
from reasoner.reports.exports.caveats import warning_sentences
from reasoner.reports.rendering import Rendering, Writer, printable

Cell = str | float | None
_SHEET_ROWS, _SHEET_COLUMNS = 2**20 - 1, 2**14
_CELL_CHARS = 32_000
ROOM_FOR_WARNINGS = 20_000
"""How many characters of warnings go in the one cell that a CSV file has for them."""


class NumberText(str):
    """A number, perhaps with a unit, which a spreadsheet is welcome to take as one."""


class MultilineText(str):
    """A text whose line breaks and tabs are kept."""


class Sheet(NamedTuple):
    """One table: a sheet of a workbook, or the content of a CSV file."""

    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    widths: Sequence[int] = ()
    """The column widths, if people read the sheet. Its text then wraps, and it has filters."""


def sheet_writers(sheets: Callable[[Any, Rendering], list[Sheet]]) -> dict[str, Writer]:
    """Return the CSV and xlsx writers of some sheets. CSV holds only the first, the main table."""

    def write_csv(result: Any, rendering: Rendering) -> Iterator[str]:
        results = result if isinstance(result, tuple) else [result]
        sentences = dict.fromkeys(text for one in results for text in one.scope.sentences())
        findings = (finding for one in results for finding in one.findings)
        remarks = [*warning_sentences(findings, ROOM_FOR_WARNINGS), *sentences]
        return _csv(_with_remarks(sheets(result, rendering)[0], remarks))

    return {
        "csv": write_csv,
        "xlsx": lambda result, rendering: [workbook(sheets(result, rendering))],
    }


def about_rows(scope: Scope, findings: Iterable[Finding]) -> Iterator[tuple[str, str]]:
    """Yield the kind and the text of each assumption and each finding."""
    yield from (("assumption", text) for text in scope.sentences())
    yield from ((finding.severity, finding.message) for finding in findings)


def stacked_csv(sheets: list[Sheet], remarks: Sequence[str]) -> Iterator[str]:
    """Yield one table below the other, with an empty line between."""
    for number, sheet in enumerate(sheets):
        yield "\n" if number else ""
        has_remarks = remarks and not number
        yield from _csv(
            _with_remarks(sheet, remarks) if has_remarks else chain([sheet.header], sheet.rows)
        )


def _with_remarks(sheet: Sheet, remarks: Sequence[str]) -> Iterator[Sequence[Cell]]:
    """Yield the rows, with the remarks as the header of a last, empty column. There they add no row
    and move no cell."""
    yield [*sheet.header, SCOPE + " ".join(remarks)]
    yield from ([*row, None] for row in sheet.rows)


def _printable(text: str) -> str:
    if isinstance(text, MultilineText):
        return re.sub("[^\n\t]+", lambda run: printable(run[0]), text)
    return printable(text)


def _csv(rows: Iterator[Sequence[Cell]]) -> Iterator[str]:
    @lru_cache(maxsize=2**16)
    def inert_text(text: str) -> str:
        return with_apostrophe(printable(text))

    def inert(cell: Cell) -> Cell:
        if type(cell) is str:
            return inert_text(cell)
        if not isinstance(cell, str):
            return cell
        return (
            printable(cell) if isinstance(cell, NumberText) else with_apostrophe(_printable(cell))
        )

    while batch := list(islice(rows, 2000)):
        buffer = io.StringIO()
        # Text is quoted, so that a program that splits on semicolons finds no cell inside it.
        writer = csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
        writer.writerows(map(inert, row) for row in batch)
        yield buffer.getvalue()


def workbook(sheets: list[Sheet]) -> bytes:
    """Return the bytes of an xlsx file. Rows that do not fit in a sheet go on in another."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book, bold = Workbook(write_only=True), Font(bold=True)
    wrapping = Alignment(wrap_text=True, vertical="top")

    def inert(page: Any, value: Cell, widths: Sequence[int], is_title: bool = False) -> Any:
        if not isinstance(value, str) and not widths:
            return value
        cell = WriteOnlyCell(page, value)
        if widths:
            cell.alignment = wrapping
        if not isinstance(value, str):
            cell.number_format = "0.00E+00"
            return cell
        cell.data_type = "s"
        if is_title:
            cell.font = bold
        if is_converted(value):
            cell.quotePrefix = True
        return cell

    def new_page(title: str, header: Sequence[str], widths: Sequence[int]) -> Any:
        page = book.create_sheet(title)
        page.freeze_panes = "A2"
        for column, name in enumerate(header, 1):
            is_wide = name in ("label", "text", "iri", "capabilities_lost", ABOUT)
            width = widths[column - 1] if widths else 60 if is_wide else 24
            page.column_dimensions[get_column_letter(column)].width = width
        if widths:
            page.auto_filter.ref = f"A1:{get_column_letter(len(header))}1"
            page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
            page.sheet_properties.pageSetUpPr.fitToPage = True
        page.append([inert(page, printable(name), widths, is_title=True) for name in header])
        return page

    for title, header, rows, widths in sheets:
        if len(header) > _SHEET_COLUMNS:
            raise UsageError(
                f"A cut set has more events than a sheet has columns ({_SHEET_COLUMNS:,}). "
                "Choose CSV."
            )
        page = new_page(title, header, widths)
        for number, row in enumerate(chain.from_iterable(map(_fitted, rows))):
            if number and not number % _SHEET_ROWS:
                page = new_page(f"{title} {number // _SHEET_ROWS + 1}", header, widths)
            page.append([inert(page, value, widths) for value in row])
    buffer = io.BytesIO()
    book.save(buffer)
    return _timeless(buffer)


def _fitted(row: Sequence[Cell]) -> Iterator[list[Cell]]:
    """Yield a row, and then further rows for the rest of any text that is too long for one cell."""
    cells = [_printable(value) if isinstance(value, str) else value for value in row]
    longest = max((len(value) for value in cells if isinstance(value, str)), default=0)
    yield [(value[:_CELL_CHARS] or None) if isinstance(value, str) else value for value in cells]
    for start in range(_CELL_CHARS, longest, _CELL_CHARS):
        end = start + _CELL_CHARS
        yield [(value[start:end] or None) if isinstance(value, str) else None for value in cells]


def _timeless(workbook: io.BytesIO) -> bytes:
    """Take out the time of writing, so that the same input gives the same bytes."""
    import zipfile

    result = io.BytesIO()
    with zipfile.ZipFile(workbook) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name == "docProps/core.xml":
                content = re.sub(rb"\d{4}-\d\d-\d\dT[\d:]+Z", b"1980-01-01T00:00:00Z", content)
            new.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return result.getvalue()
