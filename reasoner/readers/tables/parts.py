"""The parts that the rows of a parts table state."""

import math
import re
from collections import Counter, defaultdict

from reasoner.errors import InputError
from reasoner.failure.parameters import PARAMETERS
from reasoner.findings import Finding
from reasoner.readers.tables.columns import PART_COLUMNS, words_of
from reasoner.readers.tables.continued_rows import continue_rows
from reasoner.readers.tables.header import Use
from reasoner.readers.tables.records import Record
from reasoner.readers.tables.table import Table
from reasoner.stated.model import Part, StatedModel

_ABOUT_THE_PART = {column.name: column for column in PART_COLUMNS if column.name != "name"}
_ALL_MODES = re.compile(r"(sub[ -]?)?total|sum|all( failure)? modes", re.IGNORECASE)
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
        values = {
            name: str(text) for name, text in record.values.items() if name in _ABOUT_THE_PART
        }
        if "source" in record.values or "target" in record.values:
            values.pop("capacity", None)  # In an equipment list, it is that of the row's link.
        name = str(record.values["name"])
        if len(labels[name]) == 1 and _may_name_the_part(values):
            model.parts.append(Part(record.place, name, {"label": values.pop("label")}))
        model.parts.append(Part(record.place, name, values))


def _sums_up(total: Record, others: list[Record]) -> bool:
    """Total may also be a way to fail, beside Partial."""
    if not others or (len(others) == 1 and _IN_PART.match(others[0].values["mode"])):
        return False
    if total.values["mode"].casefold() != "total" or not _size(total):
        return True
    return math.isclose(_size(total), sum(map(_size, others)), rel_tol=0.02)


def _size(record: Record) -> float:
    """Return a row's rate or probability, or 0."""
    rate, chance, mtbf = (
        PARAMETERS[name].read(record.values.get(name, ""))
        for name in ("failure_rate", "probability", "mtbf")
    )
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
        findings += continue_rows(table, position)
        names = Counter(table.cell(row, "name") for row in table.rows)
        if max(names.values(), default=0) > 1:
            use = Use(position, _ABOUT_THE_PART["mode"], "", 0, words_of(header.titles[position]))
            header.uses.setdefault("mode", use)
