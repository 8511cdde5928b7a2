"""Rows that only add up others: the total of a table, or of a part's failure modes."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence

from reasoner.common.columns import LAW_COLUMNS, PARAMETERS
from reasoner.common.numbers import leading_number
from reasoner.readers.tables.grid import Row, placeholder
from reasoner.readers.tables.table import Table

_TOTAL = re.compile(r"(sub|grand)?[ -]?(totals?|sum)\b", re.IGNORECASE)
_ONLY_A_TOTAL = re.compile(
    r"(?!total$)(sub|grand)?[ -]?(totals?|sum)( (for|of) .*|( failure)? (rate|λ\w*|fit)\b.*|:)?",
    re.IGNORECASE,
)
"""Words that no failure mode has, as `Total` and `Total loss of supply` may."""
_ENDS_IN_TOTAL = re.compile(r"\S (sub[ -]?)?total:?$", re.IGNORECASE)
ALL_MODES = re.compile(r"(sub[ -]?)?total|sum|all( failure)? modes", re.IGNORECASE)
_IN_PART = re.compile(r"partial|degrad", re.IGNORECASE)
FIGURES = ("failure_rate", "probability", "mtbf")


def is_total(table: Table, row: Row, filled: list[str]) -> bool:
    """Return whether a row sums those above. A part, a load or a mode may start with Total too."""
    name, first = table.cell(row, "name"), filled[0]
    if not _TOTAL.match(first):
        if _ENDS_IN_TOTAL.search(name) and not table.header.has_connections:
            return _adds_up(table, row, 1, LAW_COLUMNS)
        is_bare = not name and table.header.has_parts and all(map(leading_number, filled))
        return is_bare and _adds_up(table, row, 2, LAW_COLUMNS)
    if table.header.has_connections:
        ends = [table.cell(row, end) for end in ("source", "target", "name")]
        is_joined = all(ends[:2]) and not any(map(placeholder, ends[:2])) and ends[0] != ends[1]
        return not is_joined and all(not e or placeholder(e) or _TOTAL.match(e) for e in ends)
    is_one_word = bool(_TOTAL.fullmatch(first.rstrip(":")))
    if _TOTAL.match(name):
        # A part such as "sum 2" may well have the value of the one above it.
        return _adds_up(table, row, 1 if _TOTAL.fullmatch(name.rstrip(":")) else 2)
    if first == table.mode(row):
        return bool(_ONLY_A_TOTAL.fullmatch(first)) or (is_one_word and _adds_up(table, row, 2))
    return not name or is_one_word or _adds_up(table, row, 2)


def _adds_up(table: Table, row: Row, fewest: int, columns: Iterable[str] = ()) -> bool:
    """Return whether some cell is, within 2%, the sum of `fewest` or more rows right above it."""
    for name in columns or table.header.uses:
        total, above = leading_number(table.cell(row, name)), 0.0
        for count, earlier in enumerate(reversed(table.rows) if total else (), 1):
            found = leading_number(table.cell(earlier, name))
            above += float(found[0]) if found else 0
            is_close = total and above and abs(float(total[0]) - above) <= 0.02 * above
            if is_close and count >= fewest:
                return True
    return False


def is_total_of_modes(total: Mapping[str, str], others: Sequence[Mapping[str, str]]) -> bool:
    """Return whether a mode sums its part's others. Beside Partial, Total is a way to fail."""
    if not others or (len(others) == 1 and _IN_PART.match(others[0]["mode"])):
        return False
    if total["mode"].casefold() != "total" or not failure_figure(total):
        return True
    return math.isclose(failure_figure(total), sum(map(failure_figure, others)), rel_tol=0.02)


def failure_figure(values: Mapping[str, str]) -> float:
    """Return a row's rate or probability, or 0."""
    rate, chance, mtbf = (PARAMETERS[name].read(values.get(name, "")) for name in FIGURES)
    return rate or chance or (1 / mtbf if mtbf else 0)
