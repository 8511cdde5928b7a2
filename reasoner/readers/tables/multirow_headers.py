"""Headers of several rows. Each column's cells, and the groups above it, make one title."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from reasoner.common.columns import CONNECTION_COLUMNS, PART_COLUMNS
from reasoner.common.numbers import leading_number, plain
from reasoner.common.units import amount_unit, rate_unit, share_unit, time_unit
from reasoner.readers.tables.grid import Row, is_error, placeholder
from reasoner.readers.tables.header import ColumnMatch, Header, read_header, use_of
from reasoner.readers.tables.notes import is_footnote, split_marks
from reasoner.readers.tables.titles import REMARK, ColumnMap, qualified, split_any_unit, words_of

MOST_ROWS = 4
_KEYS = ("name", "source", "target")
_NUMBER_IN_A_TITLE = re.compile(
    r"(2[.,]5|5|10|50|90|95|97[.,]5) ?%.*|(1[eE]|10\^?)-\d+|1/.+|\d+th.*"
)
_VALUE = re.compile(r"\d[\d.,eE+-]* ?(%|[a-z]*)")
_NO_TITLE = re.compile(r"Unnamed: \d+.*|[(\[]?(units?|text):?[)\]]?", re.IGNORECASE)
_VAGUE = re.compile(
    r".*\b(data|parameters|information|details|inputs?|identification|general)", re.I
)


@dataclass
class _Piece:
    """What one row of a header says of one column."""

    words: str
    unit: str
    is_sure: bool = field(compare=False)
    """False where only empty cells suggest that a group reaches so far."""


def header_at(rows: Sequence[Row], mapping: ColumnMap) -> tuple[Header | None, list[Row]]:
    """Return the header that starts at the first of these rows, if any, and its rows."""
    header, height = _alone(rows[0], mapping), 1
    if not header and not _may_start(rows[0]):
        return None, [rows[0]]
    for count, row in enumerate(rows[1:], 2):
        if row.number != rows[count - 2].number + 1 or not _may_hold_titles(row):
            break
        head = rows[:count]
        has_data = bool(header and header.has_parts and not header.has_connections)
        taller = read_header(_titles(head, mapping), mapping, has_data)
        if header:
            if not taller or not _continues(header, row, taller):
                break
        elif (lowest := _alone(row, mapping)) and not (taller and _groups(head, lowest, taller)):
            break
        if taller:
            header, height = taller, count
    if height == 2 and (top := _alone(rows[0], mapping)) and _has_only_units(top, rows[1]):
        return top, [rows[0]]
    return header, list(rows[:height])


def _alone(row: Row, mapping: ColumnMap) -> Header | None:
    return read_header(row.cells, mapping) if sum(map(bool, row.cells)) > 1 else None


def _may_start(row: Row) -> bool:
    """Return whether a row may name groups of columns, unlike a title or the fields of a form."""
    return (
        _may_hold_titles(row) and any(row.cells[1:]) and not any(c.endswith(":") for c in row.cells)
    )


def _may_hold_titles(row: Row) -> bool:
    filled = [plain(cell) for cell in row.cells if cell]
    return bool(filled) and not is_footnote(filled[0]) and not any(map(_is_data, filled))


def _is_data(cell: str) -> bool:
    if is_error(cell) or placeholder(cell) == "pending":
        return True
    return bool(leading_number(cell)) and not (_NUMBER_IN_A_TITLE.fullmatch(cell) or _is_unit(cell))


def _continues(header: Header, row: Row, taller: Header) -> bool:
    """Return whether a row under a header says more of its columns, and so is no data."""
    names = {name for name, use in header.uses.items() if not use.column.is_numeric} - {"unit"}
    # Once the failure data shows, a column Source turns out to be where that came from.
    is_of_data = header.is_equipment_list and taller.kind == "parts table"
    if not is_of_data and (taller.kind != header.kind or not names <= taller.uses.keys()):
        return False
    numeric = {use.position for use in header.numeric.values()}
    top = Row(0, list(header.titles))
    if is_of_data:
        position = header.uses["name"].position
        return row.cell(position) in ("", top.cell(position))
    keys = [use.position for name, use in header.uses.items() if name in _KEYS]
    named = [row.cell(at) for at in keys if row.cell(at) not in ("", top.cell(at))]
    is_unnamed = not named and not header.has_connections
    # A part may be called g or Item, and its failure rate may be 1e-6.
    if header.is_in_our_words and _is_ordinary_row(row, top, keys, numeric):
        return False
    if any(map(_is_unit, named)) or (named and any(map(leading_number, row.cells))):
        return False
    if named and header.has_connections and named != [named[0]] * len(keys):
        return False  # Under From and To, only the same word twice is no connection.
    added = (at for at, cell in enumerate(row.cells) if at and cell not in ("", top.cell(at)))
    return len(taller.uses) > len(header.uses) or any(
        is_unnamed or at in numeric or top.cell(at) in ("", top.cell(at - 1)) for at in added
    )


def _is_ordinary_row(row: Row, top: Row, keys: list[int], numeric: set[int]) -> bool:
    """Return whether a row has its own name, values where numbers belong, and no further cell."""
    filled = {at: cell for at, cell in enumerate(row.cells) if cell}
    return (
        any(at in filled and at not in row.merged_from_above for at in keys)
        and all(top.cell(at) not in ("", top.cell(at - 1) if at else "") for at in filled)
        and all(_VALUE.fullmatch(cell) for at, cell in filled.items() if at in numeric)
    )


def _groups(head: Sequence[Row], lowest: Header, taller: Header) -> bool:
    """Return whether the rows above a header group its columns, unlike a title or stray data."""
    first = min(position for position, cell in enumerate(head[-1].cells) if cell)
    if not any(head[0].cells[first + 1 :]) or not lowest.uses.keys() <= taller.uses.keys():
        return False

    def meaning(header: Header) -> object:
        return header.duplicates, {
            name: (use.position, use.unit) for name, use in header.uses.items()
        }

    has_gaps = not all(head[0].cells[first : len(head[-1].cells)])
    return meaning(taller) != meaning(lowest) or (has_gaps and not lowest.has_connections)


def _has_only_units(header: Header, row: Row) -> bool:
    """Return whether a row can be read as the units of the titles right above it."""
    numeric = {use.position: use.column for use in header.numeric.values()}
    top = Row(0, list(header.titles))
    cells = {at: cell.strip("[]()") for at, cell in enumerate(row.cells) if _says_something(cell)}
    if row.merged or numeric.keys().isdisjoint(cells):
        return False
    return all(top.cell(at) not in ("", cell) for at, cell in cells.items()) and all(
        numeric[at].knows_unit(c) if at in numeric else _is_unit(c) for at, c in cells.items()
    )


def _says_something(cell: str) -> bool:
    return bool(cell) and not placeholder(cell) and not _NO_TITLE.fullmatch(cell)


def _is_unit(text: str) -> bool:
    """Return whether a text is a unit. A capital alone is likelier the D of dangerous, and `5 FIT`
    or `8 h` is a value."""
    if re.fullmatch(r"-?1|[A-Z]|Min\.?|(?!10{3,}\D)\d+ ?[A-Za-z]+", text):
        return False
    return any(size(text) for size in (rate_unit, time_unit, share_unit, amount_unit))


def _titles(head: Sequence[Row], mapping: ColumnMap) -> list[str]:
    stacks = _stacks(head)
    titles = []
    for at, stack in enumerate(stacks):
        beside = (*stacks[max(at - 1, 0) : at], *stacks[at + 1 : at + 2])
        title = _title(stack, mapping, any(other[:1] == stack[:1] for other in beside))
        if any(_is_unit_title(row.cell(at)) for row in head) and not (title and head[0].cell(at)):
            title = f"{split_any_unit(title)[0]} unit" if title else "Unit"
        titles.append(title)
    return titles


def _stacks(head: Sequence[Row]) -> list[list[_Piece]]:
    """Return the pieces of each column, from the top down."""
    width = max(len(row.cells) for row in head)
    grid = [[c if _says_something(c) else "" for c in map(row.cell, range(width))] for row in head]
    stacks: list[list[_Piece]] = [[] for _ in range(width)]
    for index, row in enumerate(head):
        for at, origin in _origins(grid, index, row.merged):
            piece = _piece(grid[index][origin], origin == at or bool(row.merged))
            if stacks[at][-1:] != [piece]:
                stacks[at].append(piece)
    return stacks


def _origins(
    grid: list[list[str]], index: int, merged: Sequence[range]
) -> Iterator[tuple[int, int]]:
    """Yield each position in a row, and that of the cell which covers it.

    A text file keeps no merges. There a cell reaches over the empty cells to its right, as far as
    they have titles below them and no other group starts above.
    """
    cells = grid[index]
    has_below = [
        any(lower[at] not in ("", cell) for lower in grid[index + 1 :])
        for at, cell in enumerate(cells)
    ]
    origin = None
    for at, cell in enumerate(cells):
        if cell:
            origin = at
        elif merged:
            origin = next((span.start for span in merged if at in span), None)
        elif origin is not None:
            is_unit = index > 0 and _is_unit(cells[origin].strip("[]()"))
            above = grid[: 1 if is_unit else index]
            is_cut_off = any(upper[at] not in ("", upper[at - 1]) for upper in above)
            if is_cut_off or not (is_unit or (has_below[at] and has_below[origin])):
                origin = None
        if origin is not None and cells[origin]:
            yield at, origin


def _is_unit_title(cell: str) -> bool:
    return words_of(cell) in ("unit", "units")


def _piece(cell: str, is_sure: bool) -> _Piece:
    text = plain(split_marks(cell)[0])
    bare = text[1:-1] if text[:1] + text[-1:] in ("()", "[]") else text
    if _is_unit(bare) and text not in ("Year", "Month", "Week", "Day"):
        return _Piece("", bare, is_sure)
    words, unit = split_any_unit(text)
    return _Piece(words, unit, is_sure)


def _title(stack: list[_Piece], mapping: ColumnMap, is_in_group: bool) -> str:
    """Join the pieces. Some are left out if only the rest is a title that we know."""
    worded = [piece for piece in stack if piece.words]
    words, unit = [piece.words for piece in worded], _unit(stack)
    if remark := next((word for word in words if mapping.get(words_of(word)) == REMARK), None):
        return remark
    if rate_unit(unit) and not share_unit(unit) and not qualified(words_of(" ".join(words)))[0]:
        rest = [word for word in words if words_of(word) != "failures"]
        if qualified(words_of(" ".join(["λ", *rest])))[1]:
            return _joined(["Failure rate", *rest], unit)
    for start in range(len(words)):
        text = " ".join(words[start:])
        if use := _use(text, mapping):
            first = stack.index(worded[start])
            shared = [
                one for one in stack[:first] if one.is_sure and use.column.knows_unit(one.unit)
            ]
            return _joined([text], _unit([*shared, *stack[first:]]))
        if qualified(words_of(text))[1] or words_of(text) in mapping:
            return _joined([text], unit)
    if worded and worded[0].unit and not is_in_group and _use(words[0], mapping):
        return _joined(words[:1], unit)
    return _joined([word for word in words[:-1] if not _VAGUE.fullmatch(word)] + words[-1:], unit)


def _unit(stack: list[_Piece]) -> str:
    """Return the lowest unit, or a rate's unit with a scale such as `x 1e-6` from another row."""
    units = [piece.unit for piece in stack if piece.unit]
    scales = [unit for unit in units if share_unit(unit)]
    if scales and (rates := [unit for unit in units if rate_unit(unit) and unit not in scales]):
        return f"{scales[-1]} {re.sub('^1/', '/', rates[-1])}"
    return units[-1] if units else ""


def _joined(words: list[str], unit: str) -> str:
    return " ".join([*words, f"({unit})"] if unit and words else words or [unit])


def _use(title: str, mapping: ColumnMap) -> ColumnMatch | None:
    return use_of(0, title, PART_COLUMNS, mapping) or use_of(0, title, CONNECTION_COLUMNS, mapping)
