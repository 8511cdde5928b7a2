"""The rows of a part's further modes, which leave its tag blank."""

from collections.abc import Iterator

from reasoner.common.columns import LAW_COLUMNS, UPKEEP_COLUMNS
from reasoner.common.findings import Doubt, Edit, Finding
from reasoner.readers.tables.grid import Row
from reasoner.readers.tables.notes import is_footnote
from reasoner.readers.tables.table import Table

_OF_ONE_ROW = ("availability", "mode", "stops", "label", "severity", "type")


def continue_rows(table: Table, mode: int) -> list[Finding]:
    """Fill in the tag of each row that has a mode at this position, and none of its own.

    A column that all such rows leave blank is filled in too, as if its cells were merged down.
    """
    uses = table.header.uses
    pairs = list(_continuations(table, mode))
    own = {
        mode,
        *(use.position for name, use in uses.items() if name in (*LAW_COLUMNS, *_OF_ONE_ROW)),
    }
    names = {use.position: name for name, use in uses.items()}
    findings = []
    for position in range(max((len(first.cells) for first, _ in pairs), default=0)):
        name = names.get(position, "")
        is_per_row = not name.endswith("unit") and any(row.cell(position) for _, row in pairs)
        if position in own or is_per_row:
            continue
        filled = []
        for first, row in pairs:
            is_constant = name in UPKEEP_COLUMNS and table.cell(row, "probability")
            if first.cell(position) and not row.cell(position) and not is_constant:
                row.cells.extend([""] * (position + 1 - len(row.cells)))
                row.cells[position] = first.cell(position)
                filled.append(row.number)
        if filled and name in UPKEEP_COLUMNS:
            text = (
                f"a row with no tag and no {name} is given that of its part's first row. "
                "Repeat it in each row, or write a dash where it does not hold."
            )
            edits = tuple(Edit(table.place(number), name, None) for number in filled)
            doubt = Doubt(f"the {name} holds for the first mode alone", edits, True)
            findings.append((filled, text, doubt))
    return [
        table.warning("rows-in-doubt", rows, text, doubt, rows) for rows, text, doubt in findings
    ]


def _continuations(table: Table, mode: int) -> Iterator[tuple[Row, Row]]:
    """Yield the row that has the tag, which may hold nothing else, and each row that goes on."""
    first = None
    headings = {row.number for row in table.headings}
    for row in sorted((*table.rows, *table.headings), key=lambda row: row.number):
        if name := table.cell(row, "name"):
            first = first if row.number in headings and is_footnote(name) else row
        elif first and row.cell(mode) and row.number not in headings:
            yield first, row
