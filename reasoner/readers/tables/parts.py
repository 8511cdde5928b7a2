"""The parts that the rows of a parts table state."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from reasoner.common.columns import PARAMETERS, PART_COLUMNS
from reasoner.common.errors import InputError
from reasoner.common.findings import Doubt, Edit, Finding
from reasoner.readers.stated.model import Part, StatedModel
from reasoner.readers.tables.columns import words_of
from reasoner.readers.tables.continued_rows import continue_rows
from reasoner.readers.tables.header import Use
from reasoner.readers.tables.records import Record
from reasoner.readers.tables.table import Table

_ALL_MODES = re.compile(r"(sub[ -]?)?total|sum|all( failure)? modes", re.IGNORECASE)
_SIZES = ("failure_rate", "probability", "mtbf")
_CONTINUED = re.compile(r" ?[(\[]cont(inued|\.|'?d\.?)?[)\]]$", re.IGNORECASE)
_IN_PART = re.compile(r"partial|degrad", re.IGNORECASE)


def state_parts(
    table: Table, records: list[Record], model: StatedModel, findings: list[Finding]
) -> None:
    modes: dict[object, list[Record]] = defaultdict(list)
    for record in (one for one in records if "mode" in one.values):
        modes[record.values.get("name")].append(record)
    labels: dict[object, set[str]] = defaultdict(set)
    for record in (one for one in records if "label" in one.values):
        labels[record.values.get("name")].add(record.values["label"])
    findings += _repeated_figures(table, records)
    for record in records:
        if _ALL_MODES.fullmatch(record.values.get("mode", "")):
            others = [one for one in modes[record.values.get("name")] if one is not record]
            if _sums_up(record, others):
                table.pass_over(record.number, "the total of a part's modes")
                continue
            if len(others) > 1:
                text = (
                    "the mode Total is not the sum of the part's other modes, so it counts as one "
                    "more. If it is a sum, remove it. If not, call it total failure."
                )
                rows = [record.number]
                findings.append(table.warning("rows-in-doubt", rows, text, None, rows))
        if "name" not in record.values:
            raise InputError(f"{record.place}: the row has no name. Fill it in, or remove the row.")
        values = {name: str(text) for name, text in record.values.items() if name in PART_COLUMNS}
        name = values.pop("name")
        if "source" in record.values or "target" in record.values:
            values.pop("capacity", None)  # In an equipment list, it is that of the row's link.
        if len(labels[name]) == 1 and _may_name_the_part(values):
            model.parts.append(Part(record.place, name, {"label": values.pop("label")}))
        model.parts.append(Part(record.place, name, values))


def _repeated_figures(table: Table, records: list[Record]) -> Iterator[Finding]:
    """Rows that give one event the same figure count once, though they may be about its causes."""
    if table.header.has_connections:
        return
    alike = defaultdict(list)
    for record in records:
        alike[record.values.get("name"), record.values.get("mode")].append(record)
    read = {use.position for name, use in table.header.uses.items() if name != "label"}
    for (name, _), same in alike.items():
        rows = [one for one in same if _size(one)] if len(same) > 1 else []
        remarks = {
            tuple(c for at, c in enumerate(r.row.cells) if c and at not in read) for r in rows
        }
        if len(remarks) > 1 and len(set(map(_size, rows))) == 1:
            column = next(one for one in _SIZES if one in rows[0].values)
            total = _size(rows[0]) * len(rows)
            value = 1 / total if column == "mtbf" else total
            text = (
                f"{len(rows)} rows give {name} the same {column}, which counts once. If they add "
                "up, give each a mode of its own. If not, keep one."
            )
            edits = tuple(Edit(one.place, column, repr(value)) for one in rows)
            doubt = Doubt(f"the rows of {name} add up", edits, is_about_numbers=True)
            numbers = [one.number for one in rows]
            yield table.warning("rows-in-doubt", numbers, text, doubt, numbers)


def _sums_up(total: Record, others: list[Record]) -> bool:
    """Total may also be a way to fail, beside Partial."""
    if not others or (len(others) == 1 and _IN_PART.match(others[0].values["mode"])):
        return False
    if total.values["mode"].casefold() != "total" or not _size(total):
        return True
    return math.isclose(_size(total), sum(map(_size, others)), rel_tol=0.02)


def _size(record: Record) -> float:
    """Return a row's rate or probability, or 0."""
    rate, chance, mtbf = (PARAMETERS[name].read(record.values.get(name, "")) for name in _SIZES)
    return rate or chance or (1 / mtbf if mtbf else 0)


def _may_name_the_part(values: dict[str, str]) -> bool:
    """A label in a mode's row is the mode's only if it says the mode, or the rows' labels
    differ."""
    mode, label = values.get("mode"), values.get("label")
    return bool(mode and label and mode.casefold() not in label.casefold())


def take_failure_modes(table: Table, remarks: set[int], findings: list[Finding]) -> None:
    """A column Failure mode only describes a part's one event, unless a part has several rows."""
    header = table.header
    for position in [at for at in table.mode_positions if at not in remarks][:1]:
        for row in table.rows:
            if continued := _CONTINUED.search(table.cell(row, "name")):
                row.cells[header.uses["name"].position] = continued.string[: continued.start()]
        findings += continue_rows(table, position)
        names = Counter(table.cell(row, "name") for row in table.rows)
        if max(names.values(), default=0) > 1:
            use = Use(position, PART_COLUMNS["mode"], "", 0, words_of(header.titles[position]))
            header.uses.setdefault("mode", use)
