"""Find the tables in a grid: their headers, the rows below, and the remarks around them."""

from collections.abc import Iterator, Sequence

from reasoner.common.columns import LAW_COLUMNS
from reasoner.common.numbers import leading_number
from reasoner.readers.tables.grid import Grid, Row
from reasoner.readers.tables.header import Header, may_be_header, read_header
from reasoner.readers.tables.multirow_headers import MOST_ROWS, header_at
from reasoner.readers.tables.notes import is_footnote
from reasoner.readers.tables.row_kinds import add_row, is_link
from reasoner.readers.tables.table import Table
from reasoner.readers.tables.titles import ColumnMap

_LONGEST_PREAMBLE = 50


def tables_in(grid: Grid, mapping: ColumnMap) -> Iterator[Table]:
    """Yield each table in a grid. A header in the trade's words may be a row of data, so within a
    table it needs a gap above, or figures below."""
    table: Table | None = None
    above: list[Row] = []
    follows_gap = True
    skipped = 0
    for index, row in enumerate(grid.rows):
        if skipped:
            skipped -= 1
            continue
        filled = [cell for cell in row.cells if cell]
        header, head = None, [row]
        if filled and (table is None or follows_gap or _may_start_anew(table, row)):
            may_be_tall = bool(table) or follows_gap or len(above) < _LONGEST_PREAMBLE
            rows = grid.rows[index : index + (MOST_ROWS if may_be_tall else 1)]
            header, head = header_at(rows, mapping)
        if header and table and not follows_gap:
            below = grid.rows[index + len(head) : index + len(head) + 1]
            is_data = len(head) > 1 and not read_header(row.cells, mapping) and is_link(table, row)
            if is_data or not (_starts_anew(table, header) or _heads_figures(header, below)):
                header = None
        if header:
            if table and not (table.rows or follows_gap or _starts_anew(table, header)):
                above = [*table.above, *table.head]  # It may still give the units.
            elif table:
                above = _take_titles(table)
                yield table
            table, skipped = Table(grid, head, header, above, mapping), len(head) - 1
        elif filled and table:
            add_row(table, row, filled)
        elif filled:
            above.append(row)
        follows_gap = len(filled) <= 1 and not header
    if table:
        yield table


def first_header(rows: Sequence[list[str]], mapping: ColumnMap) -> Header | None:
    """Return the first header in these rows, which may take several of them."""
    grid = Grid("", [Row(number, cells) for number, cells in enumerate(rows, 1)])
    return next((table.header for table in tables_in(grid, mapping)), None)


def _may_start_anew(table: Table, row: Row) -> bool:
    return row.cells == table.head[0].cells or may_be_header(row.cells, table.mapping)


def _starts_anew(table: Table, header: Header) -> bool:
    return header.is_in_our_words or header.titles == table.header.titles


def _heads_figures(header: Header, below: Sequence[Row]) -> bool:
    """Return whether a title of failure data has a number below it, and so is no data itself."""
    laws = [use.position for name, use in header.uses.items() if name in LAW_COLUMNS]
    return any(leading_number(row.cell(position)) for row in below for position in laws)


def _take_titles(table: Table) -> list[Row]:
    """Return the headings after a table's last row, and leave it only the footnotes among them. The
    rest are the title of the next table."""
    last = table.rows[-1].number if table.rows else table.header_row
    titles = [row for row in table.headings if row.number > last]
    for row in titles:
        if not is_footnote(" ".join(filter(None, row.cells))):
            table.headings.remove(row)
            table.take_back(row.number)
    return titles
