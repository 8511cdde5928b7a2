"""The parts that the rows of a parts table state."""

import re
from collections import Counter, defaultdict

from reasoner.errors import InputError
from reasoner.findings import Finding
from reasoner.readers.tables.columns import PART_COLUMNS, words_of
from reasoner.readers.tables.continued_rows import continue_rows
from reasoner.readers.tables.header import Use, split_unit
from reasoner.readers.tables.layout import Table
from reasoner.readers.tables.records import Record
from reasoner.stated.model import Part, StatedModel

_ABOUT_THE_PART = {column.name: column for column in PART_COLUMNS if column.name != "name"}
_ALL_MODES = re.compile(r"(sub[ -]?)?total|sum|all( failure)? modes", re.IGNORECASE)
_MODE_TITLE = re.compile(r"(\w+ )?(failure|fault) modes?( description)?|modes? of failure|modes|fm")


def state_parts(table: Table, records: list[Record], model: StatedModel) -> None:
    modes = Counter(one.values.get("name") for one in records if "mode" in one.values)
    labels: dict[object, set[str]] = defaultdict(set)
    for record in (one for one in records if "label" in one.values):
        labels[record.values.get("name")].add(record.values["label"])
    for record in records:
        if (
            _ALL_MODES.fullmatch(record.values.get("mode", ""))
            and modes[record.values.get("name")] > 1
        ):
            table.pass_over(record.number, "the total of a part's modes")
            continue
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


def _may_name_the_part(values: dict[str, str]) -> bool:
    """A label in a mode's row is the mode's only if it says the mode, or the rows' labels
    differ."""
    mode, label = values.get("mode"), values.get("label")
    return bool(mode and label and mode.casefold() not in label.casefold())


def take_failure_modes(table: Table, remarks: set[int], findings: list[Finding]) -> None:
    """A column Failure mode only describes a part's one event, unless a part has several rows."""
    header = table.header
    if header.kind != "parts table":
        return
    titles = [words_of(split_unit(title)[0]) for title in header.titles]
    positions = [header.uses["mode"].position] if "mode" in header.uses else []
    positions += [at for at, words in enumerate(titles) if words == "failure mode"]
    positions += [at for at, words in enumerate(titles) if _MODE_TITLE.fullmatch(words)]
    for position in [at for at in positions if at not in remarks][:1]:
        findings += continue_rows(table, position)
        names = Counter(table.cell(row, "name") for row in table.rows)
        if max(names.values(), default=0) > 1:
            use = Use(position, _ABOUT_THE_PART["mode"], "", 0, titles[position])
            header.uses.setdefault("mode", use)
