"""Columns that hold the unit of another, whatever they are headed."""

import re

from reasoner.common.columns import Column
from reasoner.readers.tables.columns import words_of
from reasoner.readers.tables.header import Use, split_unit
from reasoner.readers.tables.table import Table

_UNIT_TITLE = re.compile(r"(.* )?(units?|uom|basis|base|per|scale|dimension)( of \w+|[ .]?\d)?|")


def take_unit_columns(table: Table, remarks: set[int]) -> None:
    """Pair each such column with the numbers beside it, or else with the only ones that it fits.

    One column Unit is left as it is, as it may be that of all the numbers in its row.
    """
    uses = table.header.uses
    numeric = {use.position: use for use in uses.values() if use.column.is_numeric}
    taken = remarks | {use.position for name, use in uses.items() if name != "unit"}
    width = max((len(row.cells) for row in table.rows), default=0)
    titles = [*table.header.titles, *[""] * width][:width]
    candidates = {
        position: cells
        for position, title in enumerate(titles)
        if position not in taken
        and _UNIT_TITLE.fullmatch(words_of(split_unit(title)[0]))
        and (cells := set(table.column(position).values()))
        and any(_fits(use, cells) for use in numeric.values())
    }
    if "unit" in uses and candidates.keys() <= {uses["unit"].position}:
        return
    for position, cells in candidates.items():
        free = [use for use in numeric.values() if f"{use.column.name} unit" not in uses]
        fitting = [use for use in free if _fits(use, cells)]
        subject = set(words_of(titles[position]).split()) - {"unit", "units", "time", "of"}
        named = [use for use in fitting if subject & _words(use)]
        left = [use for use in fitting if use.position == position - 1]
        is_for_unread = any(
            subject & set(words_of(title).split())
            for at, title in enumerate(titles)
            if at not in numeric and at not in candidates
        )
        before = table.column(position - 1).values() if position - 1 not in taken else ()
        is_for_unread |= not subject and any(cell[0].isdecimal() for cell in before)
        is_for_all = "time" in words_of(titles[position]).split() and not subject
        owners = named or ([] if is_for_unread else fitting if is_for_all else left or fitting)
        if "unit" in uses and uses["unit"].position == position and len(owners) < 2:
            del uses["unit"]
        if len(owners) == 1:
            name = f"{owners[0].column.name} unit"
            uses[name] = Use(position, Column(name), "", 0, "")
        elif owners:
            uses.setdefault("unit", Use(position, Column("unit"), "", 0, ""))


def as_unit(cell: str, column: Column) -> str:
    """Beside a rate, `year` is `per year`."""
    is_plural = cell.isalpha() and cell.endswith("s")
    is_bare = not column.knows_unit(cell) and column.knows_unit(f"per {cell}") and not is_plural
    return f"per {cell}" if is_bare else cell


def _fits(use: Use, cells: set[str]) -> bool:
    """Unit A is likelier to be a part of the plant than amperes or years."""
    return any(
        use.column.knows_unit(as_unit(cell, use.column))
        for cell in cells - {"A", "D", "H", "S"}
        if not re.fullmatch(r"[\d.,eE+-]+|(?!10{3,}\D)\d+ ?[A-Za-z]+", cell)
    )


def _words(use: Use) -> set[str]:
    return set(words_of(" ".join((use.words, use.column.name, *use.column.synonyms))).split())
