"""A pandapower network in JSON. The classes that it names are never imported."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from reasoner.common.errors import InputError
from reasoner.common.findings import finding_at
from reasoner.readers.content import Content
from reasoner.readers.stated.account import Account, Omission
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.topology import Block, Edge, Topology

_BRANCHES = {
    "line": ("from_bus", "to_bus"),
    "trafo": ("hv_bus", "lv_bus"),
    "impedance": ("from_bus", "to_bus"),
    "tcsc": ("from_bus", "to_bus"),
    "dcline": ("from_bus", "to_bus"),
}
_SWITCHED = {"l": "line", "t": "trafo", "t3": "trafo3w"}
_READ = ("bus", "switch", "ext_grid", "gen", "trafo3w", *_BRANCHES)
_RESAVE = "Save the network with pandapower.to_json."
_NOT_FOLLOWED = ("bus_dc", "line_dc", "vsc")


class _Row(NamedTuple):
    place: str
    name: str
    cells: dict[str, Any]

    def __call__(self, column: str) -> Any:
        if self.cells.get(column) is None:
            raise InputError(f"{self.place}: there is no {column}. {_RESAVE}")
        return self.cells[column]

    def undefined(self, name: str, mend: str) -> InputError:
        return InputError(f"{self.place}: there is no {name}. Define it, or {mend}.")

    @property
    def is_shut(self) -> bool:
        return not self.cells.get("in_service", True)


def recognises(content: Content) -> bool:
    """Return whether the content is JSON that names the class `pandapowerNet`."""
    return content.is_json and '"pandapowerNet"' in content.text[:4096]


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one power network for each file."""
    model = StatedModel()
    for content in contents:
        tables = _tables(content)
        model.topologies.append(_Network(tables, content).topology)
        others = {name: len(rows) for name, rows in tables.items() if name not in _READ and rows}
        reason = "they neither connect nor form a grid"
        omissions = (Omission(reason, sum(others.values()), tuple(others)),) if others else ()
        used = sum(len(tables[name]) for name in _READ)
        model.accounts.append(Account(content.name, "power network", "rows", used, omissions))
    return model


def _tables(content: Content) -> dict[str, list[_Row]]:
    from reasoner.readers.files.json import parse_json

    def unwrapped(value: Any, place: str) -> Any:
        inner = value.get("_object") if isinstance(value, dict) else None
        return parse_json(inner, place) if isinstance(inner, str) else inner

    name, tables = content.name, defaultdict(list)
    network = unwrapped(parse_json(content.text, name), name)
    if not isinstance(network, dict) or "bus" not in network:
        raise InputError(f"{name}: there is no table bus. {_RESAVE}")
    for title, value in network.items():
        is_table = isinstance(value, dict) and value.get("_class") == "DataFrame"
        if title in _READ or (is_table and not title.startswith(("res_", "_"))):
            frame = unwrapped(value, f"{name}, table {title}")
            try:
                tables[title] = list(_rows(frame, title, name))
            except (KeyError, TypeError, ValueError):
                if title in _READ:
                    raise InputError(f"{name}: the table {title} is malformed. {_RESAVE}") from None
    return tables


def _rows(frame: Any, title: str, file: str) -> Iterator[_Row]:
    for index, cells in zip(frame["index"], frame["data"], strict=True):
        name = f"{title} {_index(index)}"
        yield _Row(f"{file}, {name}", name, dict(zip(frame["columns"], cells, strict=True)))


def _index(value: Any) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)


class _Network:
    def __init__(self, tables: dict[str, list[_Row]], content: Content) -> None:
        from reasoner.readers.networks.matpower import POWER_ASSUMPTION

        self.tables, self.buses = tables, {row.name for row in tables["bus"]}
        self.topology = topology = Topology(content.name, "network", "power")
        sources = " Only external grids and slack generators are sources."
        topology.assumptions.append(POWER_ASSUMPTION.format(content.name) + sources)
        for row in tables["bus"]:
            label = row.cells["name"] if isinstance(row.cells.get("name"), str) else None
            topology.blocks.append(Block(row.place, row.name, label, is_shut=row.is_shut))
        for row in (*tables["ext_grid"], *(one for one in tables["gen"] if one.cells.get("slack"))):
            topology.blocks.append(Block(row.place, row.name, is_origin=True, is_shut=row.is_shut))
            topology.edges.append(Edge(row.place, row.name, self._bus(row, "bus"), can_fail=False))
        self.open: dict[str, list[tuple[str, str]]] = defaultdict(list)
        """For each element, its open switches, with the bus of each."""
        topology.edges += list(self._switches())
        topology.edges += self._branches()
        for title in (one for one in _NOT_FOLLOWED if tables[one]):
            text = (
                "DC grids are left out, so nothing is supplied through them. "
                "Add their links in a table."
            )
            content.findings.append(finding_at(tables[title][0].place, "left-out", "warning", text))

    def _bus(self, row: _Row, column: str) -> str:
        if (name := f"bus {_index(row(column))}") not in self.buses:
            raise row.undefined(name, f"correct the {column}")
        return name

    def _switches(self) -> Iterator[Edge]:
        elements = {row.name for title in _SWITCHED.values() for row in self.tables[title]}
        for row in self.tables["switch"]:
            bus, is_open = self._bus(row, "bus"), not row("closed")
            element = f"{_SWITCHED.get(str(row('et')), row('et'))} {_index(row('element'))}"
            if row("et") == "b":
                other = self._bus(row, "element")
                yield Edge(row.place, bus, other, row.name, True, shut_by=(row.name,) * is_open)
            elif element not in elements:
                raise row.undefined(element, "remove the switch")
            elif is_open:
                self.open[element].append((row.name, bus))

    def _branches(self) -> Iterator[Edge]:
        for title, (one, other) in _BRANCHES.items():
            for row in self.tables[title]:
                shut_by = (row.name,) * row.is_shut + tuple(name for name, _ in self.open[row.name])
                source, target = self._bus(row, one), self._bus(row, other)
                yield Edge(row.place, source, target, row.name, title != "dcline", shut_by=shut_by)
        for row in self.tables["trafo3w"]:  # It is a node, with a winding to each of its buses.
            self.topology.blocks.append(Block(row.place, row.name, is_shut=row.is_shut))
            for bus in (self._bus(row, f"{side}_bus") for side in ("hv", "mv", "lv")):
                shut_by = tuple(name for name, at in self.open[row.name] if at == bus)
                yield Edge(row.place, bus, row.name, None, True, can_fail=False, shut_by=shut_by)
