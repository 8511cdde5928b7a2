"""Where a connection table would be another model if it were read to the letter.

To the letter, a dash is a name like any other, and only a column headed `channel` names channels.
"""

from collections import defaultdict
from collections.abc import Iterator

from reasoner.common.findings import Doubt, Edit, Finding, Severity
from reasoner.readers.tables.records import Record
from reasoner.readers.tables.table import Table


def with_literal_resources(
    table: Table, records: list[Record], findings: list[Finding]
) -> list[Record]:
    """Return the records, with a placeholder for a resource as its name: a link must carry one."""
    links = [one for one in records if "target" in one.values]
    cells = _placeholders(table, links, "resource")
    if not cells or not table.header.is_in_our_words:
        return records
    text = (
        f"'{next(iter(cells.values()))}' is taken as the name of a resource, so the supplies of "
        "one target that have it count as redundant. Name what each row carries."
    )
    places = map(table.place, cells)
    edits = tuple(Edit(place, "resource", f"the resource of {place}") for place in places)
    doubt = Doubt("those rows carry different resources", edits)
    findings.append(table.warning("placeholder", list(cells), text, doubt))
    return [
        one._replace(values=one.values | {"resource": cells[one.number]})
        if one.number in cells
        else one
        for one in records
    ]


def literal_doubts(table: Table, records: list[Record]) -> Iterator[Finding]:
    """Yield findings on placeholders and channels, for a table that is in our own words. Only such
    a table is likely to be meant to the letter."""
    if table.header.is_in_our_words and not table.header.is_equipment_list:
        yield from _unnamed_channels(table, records)
        yield from _unnamed_targets(table, records)
        yield from _unnamed_capabilities(table, records)
        yield from _channels_by_another_name(table, records)


def _placeholders(table: Table, records: list[Record], column: str) -> dict[int, str]:
    """Return the text of each placeholder in a column, by the number of its row."""
    numbers = {one.number for one in records if column in one.placeholders}
    rows = table.rows if numbers else ()
    return {row.number: str(table.cell(row, column)) for row in rows if row.number in numbers}


def _finding(code: str, severity: Severity, text: str, rows: list[Record]) -> Finding:
    places = tuple(one.place for one in rows)
    return Finding(code, severity, f"{places[0]}: {text}", (), places)


def _unnamed_channels(table: Table, records: list[Record]) -> Iterator[Finding]:
    cells, rows = _placeholders(table, records, "channel"), defaultdict(list)
    for one in records:
        if one.number in cells:
            rows[cells[one.number]].append(one)
    for cell, some in rows.items():
        text = f"'{cell}' names no channel, so each row that has it is a link of its own."
        yield _finding("placeholder", "note", text, some)


def _unnamed_targets(table: Table, records: list[Record]) -> Iterator[Finding]:
    """Report each row with no target. It matters if its source would feed others on its channel."""
    used = {one.values.get("channel") for one in records if "target" in one.values} - {None}
    for one in (one for one in records if one.placeholders.get("target") == "nothing"):
        text = "the row has no target, so it is not read."
        if may_feed := "source" in one.values and one.values.get("channel") in used:
            text += f" If its source feeds {one.values['channel']}, name a target of that channel."
        yield _finding("placeholder", "warning" if may_feed else "note", text, [one])


def _unnamed_capabilities(table: Table, records: list[Record]) -> Iterator[Finding]:
    """Report placeholders for capabilities. They only rename an event, unless a part has such cells
    and others that differ."""
    spellings: dict[str, dict[str, Record]] = defaultdict(dict)
    for end in ("source", "target"):
        cells = _placeholders(table, records, f"{end}_capability")
        for one in records:
            if end in one.values and f"{end}_capability" not in one.values:
                spellings[one.values[end]].setdefault(cells.get(one.number, ""), one)
    marked = [one for some in spellings.values() for cell, one in some.items() if cell]
    if marked:
        text = "a placeholder names no capability, so the row is about the whole component."
        is_mixed = any(len(some) > 1 for some in spellings.values())
        text += " If so, clear those cells. If not, name the capability." if is_mixed else ""
        yield _finding("placeholder", "warning" if is_mixed else "note", text, marked)


def _channels_by_another_name(table: Table, records: list[Record]) -> Iterator[Finding]:
    """Report a column such as Cable or Line that is taken as the channel. It may hold a type or an
    area, and then it makes false buses or redundant links."""
    use = table.header.uses.get("channel")
    if not use or use.rank < 0:
        return
    title, rows = table.header.titles[use.position], [r for r in records if "source" in r.values]
    pairs: dict[object, dict[object, Record]] = defaultdict(dict)
    channels: dict[object, dict[object, Record]] = defaultdict(dict)
    for one in rows:
        pair, channel = tuple(map(one.values.get, ("source", "target"))), one.values.get("channel")
        channels[pair].setdefault(channel or "", one)
        if channel:
            pairs[channel].setdefault(pair, one)
    regrouped = [some for some in (*pairs.values(), *channels.values()) if len(some) > 1]
    named = [one for one in rows if "channel" in one.values]
    text = f"'{title}' is taken as the channel"
    if not regrouped:
        yield from [_finding("column-guessed", "note", f"{text}.", named[:1])] if named else ()
        return
    text += (
        ", so rows with one value share a channel, and rows with two values are two links. If "
        f"so, head it channel. If not, give --column 'remark={title}'."
    )
    doubt = Doubt(f"'{title}' is a remark", tuple(Edit(r.place, "channel", None) for r in named))
    yield table.warning("column-guessed", [r.number for r in regrouped[0].values()], text, doubt)
