"""Columns whose cells suggest that they do not mean what their header is taken for."""

from collections.abc import Iterator

from reasoner.common.findings import Doubt, Finding
from reasoner.readers.tables.qualifiers import qualified
from reasoner.readers.tables.records import Record
from reasoner.readers.tables.table import Table


def doubtful_columns(table: Table, records: list[Record]) -> Iterator[Finding]:
    for reason in (_vendors, _descriptions, _tags):
        if table.header.has_connections and (text := reason(table, records)):
            doubt = Doubt("that column means something else")
            yield table.warning("column-guessed", [table.header_row], text, doubt)
    rate = table.header.uses.get("failure_rate")
    is_undetected = rate and (rate.words == "du" or qualified(rate.words)[1] == "undetected")
    for record in records if is_undetected else ():
        if "mttr" in record.values and record.values.keys().isdisjoint(("test_interval", "type")):
            text = "an undetected fault is taken as repaired at once. Give it a test_interval."
            doubt = Doubt("that fault stays until a test finds it", is_about_numbers=True)
            yield table.warning("untested-rate", [record.number], text, doubt, [record.number])


def _vendors(table: Table, records: list[Record]) -> str | None:
    use = table.header.uses.get("source")
    if not (table.header.is_equipment_list and use and use.words == "supplier" and use.rank >= 0):
        return None
    if _column(records, "name") & _column(records, "source"):
        return None
    title = table.header.titles[use.position]
    return (
        f"'{title}' is taken as what feeds each item. If it is, give --column source={title}; if "
        f"it is the vendor, --column remark={title}."
    )


def _descriptions(table: Table, records: list[Record]) -> str | None:
    use, resources = table.header.uses.get("resource"), _column(records, "resource")
    if not use or use.rank < 0 or not 1 < len(resources) == len(records):
        return None
    if sum(len(name.split()) > 2 for name in resources) * 2 <= len(resources):
        return None
    title = table.header.titles[use.position]
    return (
        f"'{title}' is taken as the resource, and differs in every row, so no supply stands in for "
        f"another. If that is right, give --column resource={title}; else --column remark={title}."
    )


def _tags(table: Table, records: list[Record]) -> str | None:
    """An equipment list may have both a Name and a Tag, and refer to its items by the Tag."""
    header = table.header
    if not header.is_equipment_list or header.uses["name"].rank < -1:
        return None
    others = (_column(records, "source") | _column(records, "target")) - _column(records, "name")
    read = {use.position for use in header.uses.values()}
    for position, title in enumerate(header.titles):
        cells = {row.cells[position] for row in table.rows if position < len(row.cells)}
        if title and position not in read and cells & others and len(cells) == len(table.rows):
            return (
                f"the feeds name items by their '{title}', which is not read, so those are taken "
                f"as other things. Give --column name={title}."
            )
    return None


def _column(records: list[Record], name: str) -> set[str]:
    return {record.values[name] for record in records if name in record.values}
