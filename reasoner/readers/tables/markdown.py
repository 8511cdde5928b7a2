"""The tables of a Markdown text, in a fence or not. Rows are numbered by their lines."""

import re

from reasoner.readers.tables.grid import Grid, Row, Struck, tidy
from reasoner.readers.tables.notes import is_footnote

_RULE = re.compile(r"^(?=.*\|)[ \t|:]*-[ \t|:-]*$", re.MULTILINE)
_EMPHASIS = re.compile(r"(\*\*|__|`|\*)(.+)\1")


def has_table(text: str) -> bool:
    """Return whether a text has the rule of dashes that stands under a table's header."""
    return any(
        "--" in rule or rule.lstrip().startswith("|") for rule in _RULE.findall(text[: 2**16])
    )


def grids(text: str, name: str) -> list[Grid]:
    """Return a grid for each table, with the prose before it as its title."""
    lines = text.splitlines()
    parts: list[list[Row]] = [[]]
    has_rule = False
    for number, line in enumerate(lines, 1):
        if _is_rule(line, parts[-1]):
            if has_rule:
                parts.append(_take_heading(parts[-1]))
            has_rule = True
        elif not line.lstrip().startswith(("```", "~~~")):
            parts[-1].append(Row(number, _cells(line)))
    return [Grid(name, rows) for rows in parts]


def _is_rule(line: str, above: list[Row]) -> bool:
    """Return whether a line is the rule under a header. Single dashes may be a row of placeholders,
    unless only one row stands above them."""
    widths = [len(row.cells) for row in above[-2:]]
    is_below_header = bool(_RULE.fullmatch(line) and widths and widths[-1] > 1)
    return is_below_header and ("--" in line or widths[:-1] in ([], [1]))


def _take_heading(rows: list[Row]) -> list[Row]:
    """Remove the last row, which is a header, and the prose that leads up to it."""
    heading = [rows.pop()]
    while rows and len(rows[-1].cells) == 1 and not is_footnote(rows[-1].cells[0]):
        heading.insert(0, rows.pop())
    return heading


def _cells(line: str) -> list[str]:
    inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
    return [_cell(tidy(text)) for text in re.split(r"(?<!\\)\|", inner)]


def _cell(text: str) -> str:
    if match := re.fullmatch("~~(.+)~~", text):
        return Struck(match[1])
    if match := _EMPHASIS.fullmatch(text):
        text = match[2]
    return re.sub(r"\\([|_*])", r"\1", re.sub(r"<br\s*/?>", "\n", text))
