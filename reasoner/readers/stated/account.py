"""The account of what was read: each row, column and triple is either used or reported."""

from typing import NamedTuple


class Omission(NamedTuple):
    """Rows or triples that were passed over for one reason."""

    reason: str
    number: int
    where: tuple[str, ...] = ()
    """Each row, as in "row 4", or whatever else helps to find them."""


class ColumnUse(NamedTuple):
    title: str
    meaning: str | None
    """Our name for what the column was taken for, or None if it was not read."""
    unit: str | None = None


class Account(NamedTuple):
    """What became of one file, or of one table in a file or a sheet."""

    source: str
    kind: str
    """Such as "connection table" or "graph"."""
    items: str
    """What is counted, in the plural: "rows" or "triples"."""
    used: int
    passed_over: tuple[Omission, ...] = ()
    columns: tuple[ColumnUse, ...] = ()


class SetAside(NamedTuple):
    """A row that was passed over for its looks, though it has a name where names belong."""

    place: str
    name: str
    reason: str
    is_end: bool = False
    """Whether the name stood as a source or a target, and so was no row of data about a part."""


class LaterColumns(NamedTuple):
    """The columns of a table that format version 1 did not read, though it read that table."""

    places: frozenset[str]
    """Those of the table's rows."""
    titles: dict[str, str]
    """By our name for each column."""
