"""The account of what was read: each row, column and triple is either used or reported."""

from typing import NamedTuple


class Omission(NamedTuple):
    """Rows or triples that were passed over for one reason."""

    reason: str
    number: int
    where: tuple[str, ...] = ()
    """Each row, as in "row 4", or whatever else helps to find them."""


class ColumnUse(NamedTuple):
    """A column of a table, and how it was read."""

    title: str
    meaning: str | None
    """Our name for what the column was taken for, or None if it was not read."""
    unit: str | None = None


class Account(NamedTuple):
    """A record of what was used and passed over in one file, table or sheet."""

    source: str
    kind: str
    """Such as "connection table" or "graph"."""
    items: str
    """What is counted, in the plural: "rows" or "triples"."""
    used: int
    passed_over: tuple[Omission, ...] = ()
    columns: tuple[ColumnUse, ...] = ()


class SkippedRow(NamedTuple):
    """A row that was passed over for its looks, though it has a name where names belong."""

    place: str
    name: str
    reason: str
    is_end: bool = False
    """Whether the name stood as a source or a target, and so was no row of data about a part."""


class LaterColumns(NamedTuple):
    """The columns of a table that format version 1 did not read, though it read that table."""

    places: frozenset[str]
    """The places of the table's rows."""
    titles: dict[str, str]
    """The title of each column, by our name for it."""
