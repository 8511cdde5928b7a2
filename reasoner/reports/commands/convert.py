"""The report of `convert`."""

from collections.abc import Iterable, Iterator

from reasoner.analysis.commands.convert import Conversion
from reasoner.readers.tables.apostrophes import with_apostrophe
from reasoner.readers.tables.delimited import ABOUT
from reasoner.reports.exports.caveats import warning_sentences
from reasoner.reports.formats import RDF_FORMATS
from reasoner.reports.rendering import Rendering, View, Writer, printable
from reasoner.reports.sheets import ROOM_FOR_WARNINGS, Cell, Sheet, stacked_csv, workbook


def _graph(result: Conversion, rendering: Rendering) -> Iterator[str]:
    from reasoner.model.rdf.graph import completed_graph
    from reasoner.reports.rdf import add_remarks, serialise

    graph = completed_graph(result.loaded.require_system("a graph"), result.loaded.data)
    assumptions = map(printable, result.loaded.assumptions)
    add_remarks(graph, [*warning_sentences(result.findings), *assumptions])
    yield serialise(graph, rendering.format)


def _tables(result: Conversion, rendering: Rendering) -> Iterable[str | bytes]:
    from reasoner.reports.exports.tables import Tables

    tables, is_csv = Tables(result.loaded), rendering.format == "csv"
    sheets, changes = tables.sheets(), list(tables.remarks())
    warnings = warning_sentences(result.findings, ROOM_FOR_WARNINGS if is_csv else None)
    remarks = [*warnings, *changes, *result.loaded.assumptions]
    if is_csv:
        written = "".join(stacked_csv(sheets, remarks)).encode()
    else:
        about = [Sheet("About", [ABOUT], [[text] for text in remarks])] if remarks else []
        written = workbook([*map(_with_own_apostrophes, sheets), *about])
    tables.require_same_model(written)
    rendering.remark = " ".join(filter(None, (rendering.remark, *changes))) or None
    return [written]


def _with_own_apostrophes(sheet: Sheet) -> Sheet:
    """Return the sheet with a second apostrophe on a name such as `'007`, as reading drops one."""

    def kept(cell: Cell) -> Cell:
        if isinstance(cell, str) and cell[:1] == "'":
            return type(cell)(with_apostrophe(cell))
        return cell

    return sheet._replace(rows=[list(map(kept, row)) for row in sheet.rows])


def notebook(result: object) -> View:
    """Return a view of only the picture."""
    return View(has_picture=True)


FORMATS: dict[str, Writer] = {
    **dict.fromkeys(RDF_FORMATS, _graph),
    "csv": _tables,
    "xlsx": _tables,
}
