"""The cells of a text file or a worksheet, before they have any meaning."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple, Self

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff")) | dict.fromkeys(
    map(ord, "\xa0\u202f"), " "
)
_NOTHING = re.compile(r"[-\u2010-\u2015\u2212]+|n/a|n\.a\.?|none|nil|not applicable")
_TAG_OR_NUMBER = re.compile(r"\D*+\d")
"""No placeholder has a digit, and most cells have."""
_ARROW = re.compile("<-+>?|-+>")
_PENDING = re.compile(r"\?+|t\.?b\.?[acd]\.?|unknown|to be (confirmed|determined|decided)")
DITTO = ('"', "''", "〃", "ditto", "same as above", "as above")
_ERROR = re.compile(r"#[¡¿]?[^\W\d][\w/.]+[!?]|#N/[AD]|#N[VB]|#{3,}|Err:\d{3}", re.IGNORECASE)


class Number(str):
    """A cell that a workbook stores as a number, so that its point is a decimal point."""

    unit = ""
    """What its format shows after it."""


class SuspectCell(str):
    """A cell whose text cannot be trusted. That matters only in a column that is read."""

    problem: str
    """As in "the source is ...", with the mend."""
    is_usable: bool
    """Whether it may be right after all, so that a warning will do."""

    def __new__(cls, text: str, problem: str = "", is_usable: bool = False) -> Self:
        cell = super().__new__(cls, text)
        cell.problem, cell.is_usable = problem, is_usable
        return cell


class Struck(str):
    """A cell that is struck through."""


def is_error(cell: str) -> bool:
    """Return whether a cell is what a spreadsheet shows in place of a result, such as `#DIV/0!`."""
    return bool(_ERROR.fullmatch(cell))


class Row(NamedTuple):
    """One row of a grid, with the number that its user sees."""

    number: int
    cells: list[str]
    is_hidden: bool = False
    comments: Mapping[int, str] = MappingProxyType({})
    """By the position of their cell."""
    merged: Sequence[range] = ()
    """The positions of each cell that is merged across columns."""
    merged_from_above: Sequence[int] = ()
    """The positions that only repeat a cell which is merged down."""

    def cell(self, position: int) -> str:
        """Return the cell at a position, or "" beyond the row's end."""
        return self.cells[position] if position < len(self.cells) else ""


class Grid(NamedTuple):
    """The rows of one text file or worksheet."""

    name: str
    """The file, and the sheet."""
    rows: list[Row]
    prefers_decimal_comma: bool = False
    is_hidden: bool = False
    sheet: str = ""
    text_boxes: tuple[str, ...] = ()


def tidy(cell: str) -> str:
    """Return a cell in Unicode's composed form, with no outer spaces or invisible characters."""
    if cell.isascii():
        return cell.strip()
    return unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()


def placeholder(cell: str) -> Literal["nothing", "pending"] | None:
    """Return "nothing" for a cell such as a dash, "pending" for one such as TBD, or None."""
    if len(cell) > 20 or _TAG_OR_NUMBER.match(cell) or _ARROW.fullmatch(cell):
        return None
    text = (cell if cell.isascii() else unicodedata.normalize("NFKC", cell)).casefold()
    text = text.strip("()[]<> ")
    if _NOTHING.fullmatch(text):
        return "nothing"
    return "pending" if _PENDING.fullmatch(text) else None


def is_mark(cell: str) -> bool:
    """Return whether a cell is a placeholder or a ditto mark."""
    return cell.casefold() in DITTO or placeholder(cell) is not None
