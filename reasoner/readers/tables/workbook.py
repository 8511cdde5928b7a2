"""Excel workbooks. Each sheet may hold any tables."""

from collections.abc import Sequence

from reasoner.readers.content import Content
from reasoner.readers.stated.model import StatedModel


def recognises(content: Content) -> bool:
    """Return whether a file is a zip archive, as a workbook is."""
    return content.data.startswith(b"PK\x03\x04")


def read(contents: Sequence[Content]) -> StatedModel:
    """Return what the tables in some workbooks state."""
    from reasoner.readers.tables.delimited import read_tables
    from reasoner.readers.tables.worksheets import worksheets

    return read_tables(contents, lambda content: worksheets(content.source))
