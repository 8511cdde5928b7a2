"""A column of votes such as `2oo3` in a connection table, under any title."""

import re
from collections import defaultdict

from reasoner.common.columns import Column
from reasoner.readers.tables.grid import Row
from reasoner.readers.tables.header import ColumnMatch
from reasoner.readers.tables.table import Table
from reasoner.readers.tables.titles import words_of

_VOTE = re.compile(r"(\d\d?)[ -]?(?:oo|of|out[ -]of)[ -]?(\d\d?) ?D?", re.IGNORECASE)
_TITLES = re.compile(r"(.* )?(vot(e|es|ing)|architecture|moon|koon|logic|config\w*|redundancy)\b.*")


def vote_in(cell: str) -> tuple[int, int] | None:
    """Return K and N of a cell such as `2oo3` or `2 out of 3`."""
    match = _VOTE.fullmatch(cell)
    is_vote = match and 0 < int(match[1]) <= int(match[2])
    return (int(match[1]), int(match[2])) if match and is_vote else None


def as_koon(cell: str) -> str:
    """Return a vote as `KooN`, and any other cell as it is."""
    return "{}oo{}".format(*vote) if (vote := vote_in(cell)) else cell


def take_votes(table: Table) -> None:
    """Read a column of votes as the demand, unless a vote has only one row.

    That may be the inner build of one part, and is warned of.
    """
    header = table.header
    if header.kind != "connection table" or "demand" in header.uses:
        return
    read = table.assigned
    for position, title in enumerate(header.titles):
        is_named = position not in read and _TITLES.fullmatch(words_of(title))
        if is_named and table.column(position) and _fits_rows(table, position):
            header.uses["demand"] = ColumnMatch(position, Column("demand"), words="vote")
            return


def _fits_rows(table: Table, position: int) -> bool:
    cells = table.column(position)
    needs: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for row in table.rows:
        need = (table.cell(row, name) for name in ("target", "target_capability", "resource"))
        needs[tuple(need)].append(row)
    for rows in needs.values():
        votes = {vote_in(cells[row.number]) for row in rows if row.number in cells}
        if len(votes) > 1 or any(not vote or vote[1] > 1 == len(rows) for vote in votes):
            return False
    return True
