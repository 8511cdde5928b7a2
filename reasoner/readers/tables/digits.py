"""Grouped digits. Whether `1,500` is one and a half or fifteen hundred depends on the table."""

import re
from collections.abc import Iterable

_SPACED = re.compile(r"[1-9]\d{0,2}(?:[ '\u2019]\d{3})+(?![\d])")
_GROUPED = {
    ",": re.compile(r"[1-9]\d{0,2}(?:(?:,\d{2,3})+,\d{3}(?:\.\d+)?|,\d{3}\.\d+)(?![\d,])"),
    ".": re.compile(r"[1-9]\d{0,2}(?:(?:\.\d{3}){2,}(?:,\d+)?|\.\d{3},\d+)(?![\d.])"),
}
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(?![\d.,]|[eE][-+\d]|\s*[x\u00d7*]\s*10)")
_DECIMAL = re.compile(r"\+?\d*([.,])\d+")
_OTHER = {",": ".", ".": ","}


def decimal_mark(cells: Iterable[str]) -> str | None:
    """Return the mark that a table's numbers show to be the decimal one, if they agree."""
    marks = set()
    for cell in cells:
        if grouping := _grouping(cell):
            marks.add(_OTHER[grouping])
        elif not _EITHER.match(cell) and (match := _DECIMAL.match(cell)):
            marks.add(match[1])
    return marks.pop() if len(marks) == 1 else None


def either_mark(cell: str) -> str | None:
    """Return the mark in a number such as `1,500`, which could be read both ways."""
    match = _EITHER.match(cell)
    return match[1] if match else None


def ungrouped(cell: str, decimal: str) -> str:
    """Return a number with no groups and a decimal point. `decimal` decides only where it must."""
    if match := _SPACED.match(cell):
        return re.sub(r"\D", "", match[0]) + cell[match.end() :].replace(",", ".", 1)
    if grouping := _grouping(cell):
        digits: str = re.findall(r"[\d.,]+", cell)[0]
        return digits.replace(grouping, "").replace(",", ".") + cell[len(digits) :]
    if mark := either_mark(cell):
        return cell.replace(mark, "." if mark == decimal else "", 1)
    return cell


def _grouping(cell: str) -> str | None:
    return next((mark for mark, pattern in _GROUPED.items() if pattern.match(cell)), None)
