"""Excel workbooks. Each sheet may hold any tables."""

from collections.abc import Sequence

from reasoner.readers.content import Content
from reasoner.readers.stated.model import StatedModel


def recognises(content: Content) -> bool:
    return content.data.startswith(b"PK\x03\x04")


def read(contents: Sequence[Content]) -> StatedModel:
    from reasoner.readers.tables.delimited import undo_our_marks
    from reasoner.readers.tables.reading import read_grids
    from reasoner.readers.tables.worksheets import worksheets

    model = StatedModel()
    for content in contents:
        grids = worksheets(content.source)
        for grid in grids:  # A spreadsheet that saves our CSV as a workbook keeps its marks.
            undo_our_marks(grid, content.findings)
        model.add(read_grids(grids, content))
    return model
