"""A MATPOWER case. It is MATLAB code, which is read as text and never run."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reasoner.common.errors import InputError
from reasoner.common.findings import Finding, finding_at
from reasoner.common.phrases import listed
from reasoner.readers.content import Content
from reasoner.readers.stated.account import Account, Omission
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.topology import Block, Edge, Topology

_BUSES = re.compile(r"(?m)^[ \t]*(?:\w+\.)?bus[ \t]*=[ \t]*\[")
_MATRIX = re.compile(r"(?m)(?:^|;)[ \t]*(?:\w+\.)?(\w+)[ \t]*=[ \t]*([\[{])")
_CHANGE = re.compile(
    r"\b\w+\.(bus|gen|branch|dcline)[ \t]*(?:\(([^=\n]*)\))?[ \t]*=(?!=)[ \t]*+(?!\[(?!\]))"
)
_HARMLESS = re.compile(
    r":\s*,\s*\[?(?:\s*,?\s*(?:PD|QD|GS|BS|BR_[RXB]|RATE_[ABC]|[PQ]G|V[MAG]|VMAX|VMIN))+\s*\]?\s*"
)
_LEAST_COLUMNS = {"bus": 2, "gen": 9, "branch": 11, "dcline": 10}
POWER_ASSUMPTION = (
    "For {}, a bus has power if it is connected to a source. Power flow, ratings and the balance "
    "of generation and load are not considered."
)


class _Row(NamedTuple):
    place: str
    cells: list[str]

    def error(self, text: str) -> InputError:
        return InputError(f"{self.place}: {text}")

    def number(self, column: int) -> float:
        """Return the number in a column. Columns count from 1, as in MATPOWER's manual."""
        try:
            return float(self.cells[column - 1])
        except ValueError:
            text = self.cells[column - 1][:40]
            raise self.error(f"'{text}' is no plain number. Save the case with savecase.") from None

    def bus(self, column: int) -> str:
        return f"bus {self.number(column):.15g}"


def recognises(content: Content) -> bool:
    """Return whether the text is MATLAB code that assigns a `bus` matrix."""
    return not content.root and bool(
        re.match(r"\s*(%|function\b|\w+\.\w+\s*=)", content.head) and _BUSES.search(content.text)
    )


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one power network for each case."""
    model = StatedModel()
    for content in contents:
        code = _without_comments(content.text)
        matrices, others = _matrices(code, content.name)
        content.findings += _changes(code, content.name)
        model.topologies.append(_topology(matrices, content))
        omission = Omission("they do not say what is connected", len(others), tuple(others))
        omissions = (omission,) if others else ()
        account = Account(content.name, "power network", "matrices", len(matrices), omissions)
        model.accounts.append(account)
    return model


def _without_comments(text: str) -> str:
    """Return the code without its comments. Lines keep their numbers."""
    lines, depth = [], 0
    for line in text.splitlines():
        depth += line.strip() == "%{"
        lines.append("" if depth else re.sub(r"\.\.\..*", "...", line.partition("%")[0]))
        depth -= bool(depth and line.strip() == "%}")
    return "\n".join(lines)


def _matrices(code: str, name: str) -> tuple[dict[str, list[_Row]], list[str]]:
    found: dict[str, list[_Row]] = {}
    others = []
    for match in _MATRIX.finditer(code):
        if (title := match[1]) not in _LEAST_COLUMNS:
            others.append(title)
            continue
        line, end = code.count("\n", 0, match.end()) + 1, code.find("]", match.end())
        if end < 0 or title in found or not re.match(r"\][ \t]*(;|\n|\Z)", code[end : end + 80]):
            raise InputError(
                f"{name}, line {line}: {title} is not one plain matrix. Check that the file is "
                "whole, or save it with savecase."
            )
        found[title] = list(_rows(code[match.end() : end], name, line))
        for row in found[title]:
            size = len(row.cells)
            if size != len(found[title][0].cells) or size < _LEAST_COLUMNS[title]:
                raise row.error(
                    f"this row of {title} has {size} cells, too few or unlike the first. "
                    "Correct it."
                )
    if missing := [title for title in ("bus", "gen", "branch") if title not in found]:
        raise InputError(f"{name}: there is no matrix {missing[0]}. Check that the file is whole.")
    return found, others


def _rows(body: str, name: str, first_line: int) -> Iterator[_Row]:
    pending = ""
    for number, line in enumerate(body.split("\n"), first_line):
        if line.endswith("..."):
            pending += line[:-3] + " "
            continue
        for text in (pending + line).split(";"):
            if cells := text.replace(",", " ").split():
                yield _Row(f"{name}, line {number}", cells)
        pending = ""


def _changes(code: str, name: str) -> Iterator[Finding]:
    for match in _CHANGE.finditer(code):
        if not _HARMLESS.fullmatch(match[2] or ""):
            place = f"{name}, line {code.count(chr(10), 0, match.start()) + 1}"
            text = (
                f"this statement changes {match[1]}, and is not run. If it matters, save the "
                "case with savecase."
            )
            yield finding_at(place, "left-out", "warning", text)
            return


def _topology(matrices: dict[str, list[_Row]], content: Content) -> Topology:
    topology = Topology(content.name, "network", "power")
    topology.assumptions.append(POWER_ASSUMPTION.format(content.name))
    buses: dict[str, str] = {}
    for row in matrices["bus"]:
        if buses.setdefault(row.bus(1), row.place) is not row.place:
            raise row.error(f"{row.bus(1)} is already defined ({buses[row.bus(1)]}). Keep one.")
        topology.blocks.append(Block(row.place, row.bus(1), is_shut=row.number(2) == 4))

    def bus(row: _Row, column: int) -> str:
        if row.bus(column) not in buses:
            raise row.error(f"there is no {row.bus(column)}. Define it, or correct the number.")
        return row.bus(column)

    idle = {}
    for number, row in enumerate(matrices["gen"], 1):
        name = f"gen {number}"
        if row.number(9) > 0:
            is_shut = row.number(8) <= 0
            topology.blocks.append(Block(row.place, name, is_origin=True, is_shut=is_shut))
            topology.edges.append(Edge(row.place, name, bus(row, 1), can_fail=False))
        else:
            idle[name] = row.place
    for title, status in (("branch", 11), ("dcline", 3)):
        for number, row in enumerate(matrices.get(title, ()), 1):
            name, is_two_way = f"{title} {number}", title == "branch" or row.number(10) < 0
            shut_by = (name,) if row.number(status) <= 0 else ()
            edge = Edge(row.place, bus(row, 1), bus(row, 2), name, is_two_way, shut_by=shut_by)
            topology.edges.append(edge)
    if idle:
        place = next(iter(idle.values()))
        text = f"left out, as they can give no active power: {listed(list(idle))}."
        content.findings.append(finding_at(place, "left-out", "note", text, idle))
    return topology
