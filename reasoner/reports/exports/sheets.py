"""Cut sets and FMEA tables as CSV or xlsx. No cell can become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from reasoner.analyses.results import Analysis, Fmea
from reasoner.errors import UsageError
from reasoner.reports.style import Stream, Style, coverage, printable, probability_text, share

Cell = str | float | None
Sheet = tuple[str, Sequence[str], Iterable[Sequence[Cell]]]
_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_SHEET_ROWS, _SHEET_COLUMNS = 2**20 - 1, 2**14
_CELL_CHARS = 32_000


def write(result: Analysis | tuple[Analysis, ...] | Fmea, style: Style) -> Iterator[str | bytes]:
    """A CSV file holds the first sheet, which is the table itself."""
    if isinstance(result, Fmea):
        sheets = _fmea(result)
    else:
        sheets = _cut_sets(result if isinstance(result, tuple) else (result,), style)
    yield from _csv(sheets[0]) if style.format == "csv" else [_xlsx(sheets)]


def _cut_sets(results: tuple[Analysis, ...], style: Style) -> list[Sheet]:
    widest = max((result.cut_sets.widest for result in results), default=0)
    header = ["top_event", "list", "order", "probability", "share", *(f"event_{n + 1}" for n in range(widest))]

    def rows() -> Iterator[list[Cell]]:
        for result in results:
            stream, state = Stream(result.cut_sets, style), "complete" if result.complete else "incomplete"
            for block in stream:
                for members, chance in block.pairs():
                    part = None if chance is None else share(chance, result.probability)
                    yield [result.tle, state, len(members), chance, part, *members, *[None] * (widest - len(members))]
            if stream.is_cut or (not result.complete and not result.cut_sets):
                yield [result.tle, "stopped here: the list is incomplete", *[None] * (len(header) - 2)]

    def about() -> Iterator[Sequence[Cell]]:
        for result in results:
            yield from ([result.tle, "top event", result.label], [result.tle, "cut sets", coverage(result)])
            yield [result.tle, "probability", probability_text(result) or "unknown"]
            yield from ([result.tle, "assumption", text] for text in result.assumptions)
            yield from ([result.tle, finding.severity, finding.message] for finding in result.findings)

    def events() -> Iterator[list[Cell]]:
        if context := next((result._context for result in results if result._context), None):
            for number, id in enumerate(context.logic.events):
                if context.logic.circuit.users[number]:
                    _, label, iri, *_ = context.logic.naming.describe(number)
                    yield [id, label, iri, context.study.chance(id)]

    return [
        ("Cut sets", header, rows()),
        ("Events", ("event", "label", "iri", "probability"), events()),
        ("About", ("top_event", "item", "text"), about()),
    ]


def _fmea(result: Fmea) -> list[Sheet]:
    header = (
        "event",
        "label",
        "probability",
        "single_point_of_failure",
        "top_events",
        "local_effect",
        "capabilities_lost",
    )
    rows = (
        [
            m.event,
            m.label,
            m.probability,
            "yes" if m.single_point else "no",
            *map("; ".join, (m.top_events, m.local, m.lost)),
        ]
        for m in result.modes
    )
    about: list[Sequence[Cell]] = [("assumption", text) for text in result.assumptions]
    about += [("in error with no fault", id) for id in result.already_in_error]
    about += [(finding.severity, finding.message) for finding in result.findings]
    return [("FMEA", header, rows), ("About", ("item", "text"), about)]


def _csv(sheet: Sheet) -> Iterator[str]:
    """An apostrophe goes before text that a spreadsheet would take for a formula."""

    def inert(cell: Cell) -> Cell:
        return "'" * bool(_FORMULA.match(cell)) + printable(cell) if isinstance(cell, str) else cell

    rows = chain([sheet[1]], sheet[2])
    while batch := list(islice(rows, 2000)):
        buffer = io.StringIO()
        # Text is quoted, so that a program that splits on semicolons finds no cell inside it.
        csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n").writerows(
            map(inert, row) for row in batch
        )
        yield buffer.getvalue()


def _xlsx(sheets: list[Sheet]) -> bytes:
    """Rows that do not fit in a sheet go on in another."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, bold = Workbook(write_only=True), Font(bold=True)

    def inert(page: Any, value: Cell, is_title: bool = False) -> Any:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(page, value)
        cell.data_type = "s"
        if is_title:
            cell.font = bold
        if _FORMULA.match(value):
            cell.quotePrefix = True
        return cell

    def new_page(title: str, header: Sequence[str]) -> Any:
        page = book.create_sheet(title)
        page.freeze_panes = "A2"
        for column, name in enumerate(header, 1):
            is_wide = name in ("label", "text", "iri", "capabilities_lost")
            page.column_dimensions[get_column_letter(column)].width = 60 if is_wide else 24
        page.append([inert(page, name, is_title=True) for name in header])
        return page

    for title, header, rows in sheets:
        if len(header) > _SHEET_COLUMNS:
            raise UsageError(f"A cut set has more events than a sheet has columns ({_SHEET_COLUMNS:,}). Choose CSV.")
        page = new_page(title, header)
        for number, row in enumerate(chain.from_iterable(map(_fitted, rows))):
            if number and not number % _SHEET_ROWS:
                page = new_page(f"{title} {number // _SHEET_ROWS + 1}", header)
            page.append([inert(page, value) for value in row])
    buffer = io.BytesIO()
    book.save(buffer)
    return _timeless(buffer)


def _fitted(row: Sequence[Cell]) -> Iterator[list[Cell]]:
    """Text too long for one cell goes on in the cell below, in a row that is otherwise empty."""
    cells = [printable(value) if isinstance(value, str) else value for value in row]
    longest = max((len(value) for value in cells if isinstance(value, str)), default=0)
    for start in range(0, longest or 1, _CELL_CHARS):
        yield [
            value[start : start + _CELL_CHARS] or None if isinstance(value, str) else None if start else value
            for value in cells
        ]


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
