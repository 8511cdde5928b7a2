"""The sheets of a workbook, as their reader sees them: with formats, strikes and hidden rows."""

import datetime
import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.xml.functions import fromstring

from reasoner.common.errors import InputError, ReasonerError
from reasoner.readers.files.limits import enforce
from reasoner.readers.files.source import Source
from reasoner.readers.tables.grid import Grid, Number, Row, Struck, SuspectCell, tidy

_STRICT = b"http://purl.oclc.org/ooxml/"
_TRANSITIONAL = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"drawingml/main": b"drawingml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
}
_RECALCULATE = "Open the workbook, let it calculate, and save it again."
_INLINE_TEXT = re.compile(r'<c\b[^>]*\br="([A-Z]+\d+)"[^>]*>(<is>.*?</is>)', re.DOTALL)
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]')
_RAISED = str.maketrans("0123456789+-\u2212\u2013abcdef", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻ᵃᵇᶜᵈᵉᶠ")


def worksheets(source: Source) -> list[Grid]:
    """Return a grid for each sheet of a workbook."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return list(_grids(source))
    except ReasonerError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers happen to.
        raise InputError(
            f"{source.name} is a zip file, but no readable workbook ({type(error).__name__}). "
            "Save it again as .xlsx or as CSV."
        ) from None


def _grids(source: Source) -> Iterator[Grid]:
    data = _transitional(source)
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached, rich_text=cached)
        for cached in (True, False)
    )
    names = [f"{source.name}, sheet {sheet.title}" for sheet in values.worksheets]
    sheets = list(map(_cells, values.worksheets, formulas.worksheets, names))
    # Libraries that write workbooks store 0 as the result of every formula.
    stored = (pair for rows in sheets for row in rows for pair in row)
    results = (cell.value for cell, is_formula in stored if is_formula)
    is_uncalculated = bool(values.calculation.fullCalcOnLoad) and not any(results)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for sheet, name, cells in zip(values.worksheets, names, sheets, strict=True):
            texts = [[_text(*pair, is_uncalculated) for pair in row] for row in cells]
            # A sheet that is read as a stream does not tell of these, so look in its XML.
            path = sheet._worksheet_path  # type: ignore[attr-defined]
            markup = archive.read(path).decode(errors="replace")
            _format_inline_text(texts, markup)
            merged = re.findall(r"""mergeCell\s+ref=["']([A-Z0-9:]+)""", markup)
            across, down = _fill_merged(texts, merged)
            hidden, comments = _hidden_rows(markup), _comments(archive, path)
            rows = [
                Row(number, row, number in hidden, comments[number], across[number], down[number])
                for number, row in enumerate(texts, 1)
            ]
            drawings = _related(archive, path, "drawing")
            boxes = tuple(_joined(p) for one in drawings for p in one.iterfind(".//{*}p"))
            yield Grid(name, rows, False, sheet.sheet_state != "visible", sheet.title, boxes)


def _joined(element: Any) -> str:
    return "".join(run.text or "" for run in element.iterfind(".//{*}t"))


def _related(archive: zipfile.ZipFile, sheet: str, kind: str) -> Iterator[Any]:
    """Yield the XML of a sheet's comments or drawings."""
    relations, members = get_rels_path(sheet), archive.namelist()  # type: ignore[no-untyped-call]
    for one in get_dependents(archive, relations) if relations in members else ():
        if one.Type.endswith(f"/{kind}") and one.target in members:
            yield fromstring(archive.read(one.target))


def _comments(archive: zipfile.ZipFile, sheet: str) -> dict[int, dict[int, str]]:
    """Return the comments by row and position, without what Excel puts before their text."""
    comments: dict[int, dict[int, str]] = defaultdict(dict)
    for part in _related(archive, sheet, "comments"):
        authors = [f"{author.text}:" for author in part.iterfind(".//{*}author")]
        for comment in part.iterfind(".//{*}comment"):
            text = _joined(comment)
            if text.startswith("[Threaded comment]"):
                text = text.partition("Comment:")[2]
            author = next(filter(text.startswith, authors), "")
            row, column = coordinate_to_tuple(comment.get("ref").partition(":")[0])
            comments[row][column - 1] = tidy(text.removeprefix(author))
    return comments


def _transitional(source: Source) -> bytes:
    """Return a workbook's bytes, with the namespaces of Strict Open XML made those of openpyxl."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        enforce("UNPACKED_BYTES", size, source.name, "its unpacked size in bytes")
        books = [name for name in archive.namelist() if name.endswith("workbook.xml")]
        if not books or _STRICT not in archive.read(books[0]):
            return source.data
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as copy:
            for name in archive.namelist():
                part = archive.read(name)
                for old, new in _TRANSITIONAL.items():
                    part = part.replace(_STRICT + old, b"http://schemas.openxmlformats.org/" + new)
                copy.writestr(name, part)
        return buffer.getvalue()


def _cells(sheet: Any, written: Any, name: str) -> list[list[tuple[Any, bool]]]:
    """Return each cell, and whether it holds a formula."""
    # Some writers state too small a size, which would cut the sheet short.
    sheet.reset_dimensions()
    written.reset_dimensions()
    rows, total = [], 0
    for row, formulas in zip(sheet.iter_rows(), written.iter_rows(), strict=True):
        total += len(row)
        enforce("SHEET_CELLS", total, name, "the number of cells")
        are_formulas = (one.data_type == "f" for one in formulas)
        rows.append(list(zip(row, are_formulas, strict=True)))
    return rows


def _text(cell: Any, is_formula: bool, is_uncalculated: bool) -> str:
    value = cell.value
    if value is None:
        if is_formula and cell.data_type not in ("s", "str"):
            return SuspectCell("=", f"a formula with no stored result. {_RECALCULATE}")
        return ""
    if cell.font and cell.font.strike and not isinstance(value, CellRichText):
        return Struck(value)
    if cell.data_type == "e":
        return SuspectCell(value, f"the error {value}. Mend its formula.")
    if isinstance(value, datetime.timedelta):
        return Number(f"{value.total_seconds() / 3600} h")
    if isinstance(value, datetime.date | datetime.time):
        problem = f"the date or time {value}. Format the cell as text, and type it again."
        return SuspectCell(str(value), problem)
    if is_formula and is_uncalculated and value == 0:
        problem = "a formula that seems never to have been calculated, and counts as 0."
        return SuspectCell("0", f"{problem} {_RECALCULATE}", is_usable=True)
    if isinstance(value, CellRichText):
        return _unstruck(value, bool(cell.font and cell.font.strike))
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number(value, cell.number_format)
    return tidy(str(value))


def _unstruck(runs: Any, is_struck: bool) -> str:
    """Return rich text without what is struck. A run with no font has that of its cell."""
    kept = [run for run in runs if not (is_struck if isinstance(run, str) else run.font.strike)]
    text = tidy("".join(map(_as_shown, kept)))
    if len(kept) == len(runs):
        return text
    problem = f"partly struck through, and is taken as '{text}'. Delete what no longer counts."
    return SuspectCell(text, problem, is_usable=True) if text else Struck(runs)


def _as_shown(run: Any) -> str:
    """Keep an exponent or a footnote's mark raised, lest 10⁵ become 105."""
    text = str(run)
    is_raised = not isinstance(run, str) and run.font.vertAlign == "superscript"
    return text.translate(_RAISED) if is_raised and not re.search("[a-z]{2}", text) else text


def _format_inline_text(rows: list[list[str]], markup: str) -> None:
    """Apply the strikes and superscripts of inline text, which openpyxl's stream drops."""
    if "<strike" in markup or "superscript" in markup:
        for reference, text in _INLINE_TEXT.findall(markup):
            if "<strike" in text or "superscript" in text:
                row, column = coordinate_to_tuple(reference)
                runs = CellRichText.from_tree(fromstring(text))
                is_struck = isinstance(rows[row - 1][column - 1], Struck)
                rows[row - 1][column - 1] = _unstruck(runs, is_struck)


def _number(value: float, format: str) -> Number:
    """Return a number as it is shown. A cell shown as 2% stores 0.02, whatever its header says."""
    section = (format or "").partition(";")[0]
    code = _LITERAL.sub("", section)
    if "%" in code:
        return Number(f"{Decimal(repr(value)).scaleb(2):f}%")
    cell = Number(int(value) if value == int(value) else value)
    if not code.rstrip().endswith(","):  # That would scale what is shown.
        cell.unit = tidy("".join(map("".join, _LITERAL.findall(section))))
    return cell


def _hidden_rows(markup: str) -> set[int]:
    hidden, number = set(), 0
    for attributes in re.findall(r"<(?:\w+:)?row\b([^>]*)>", markup):
        stated = re.search(r"""\br=["'](\d+)""", attributes)
        number = int(stated[1]) if stated else number + 1
        if re.search(r"""\bhidden=["'](1|true)|\bht=["']0["']""", attributes):
            hidden.add(number)
    return hidden


def _fill_merged(
    rows: list[list[str]], ranges: list[str]
) -> tuple[dict[int, list[range]], dict[int, list[int]]]:
    """Repeat the value of cells merged down a column.

    Return, by row, the cells that are merged across, and the positions that were filled in.
    """
    across, down = defaultdict(list), defaultdict(list)
    for reference in ranges:
        left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference))
        if top <= len(rows) and left <= len(rows[top - 1]):
            for number, row in enumerate(rows[top - 1 : bottom], top):
                row += [""] * (left - len(row))
                row[left - 1] = rows[top - 1][left - 1]
                if right > left:
                    across[number].append(range(left - 1, right))
                if number > top:
                    down[number].append(left - 1)
    return across, down
