"""The leaf parts of a SysML assembly, and the routes between them through composite parts."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from reasoner.common.digraph import reachable
from reasoner.common.errors import InputError
from reasoner.readers.architectures.sysml_instances import Assembly, Instance
from reasoner.readers.architectures.sysml_wires import Wire, wires
from reasoner.readers.stated.account import Account, Omission
from reasoner.readers.stated.topology import Block, Edge, Topology, UniqueNames


class _Route(NamedTuple):
    start: Instance
    end: Instance
    last: Wire
    principal: Wire
    """The wire that gives the route its name and its place."""
    flows: frozenset[bool] = frozenset()
    """For the flows along it, whether they run from start to end."""
    ports: frozenset[bool] = frozenset()
    """The same for the ports of composite parts that it passes."""
    passes: tuple[str, ...] = ()
    """The connections along it, other than bindings."""


class Routes:
    """Follows the wires of an assembly from leaf part to leaf part."""

    def __init__(self, assembly: Assembly, file: str) -> None:
        self.assembly, self.file, self.remarks = assembly, file, assembly.remarks
        self.wires = list(wires(assembly))
        self.at: dict[Instance, list[tuple[Wire, int]]] = defaultdict(list)
        self.below: dict[Instance, list[tuple[Wire, int]]] = defaultdict(list)
        """For a port, the wires at its items and inner ports."""
        for wire in self.wires:
            for side, end in enumerate(wire.ends):
                self.at[end].append((wire, side))
                for port in _enclosing(end):
                    self.below[port].append((wire, side))
        self.walked: set[Wire] = set()
        touched, names = {end.part for end in self.at}, UniqueNames()
        self.leaves = {
            one: names.fresh(one.path)
            for one in assembly.instances
            if one.role == "part" and _is_leaf(one) and (one.member.is_composite or one in touched)
        }

    def topology(self) -> Topology:
        """Return the leaf parts as blocks, and the routes between them as edges."""
        root = self.assembly.root
        if not self.leaves:
            raise InputError(f"{root.place}: {root.label} holds no parts. Choose another --scope.")
        topology = Topology(self.file, "architecture", took_scope=True)
        for leaf, name in self.leaves.items():
            topology.blocks.append(Block(leaf.place, name, leaf.label if leaf.depth > 1 else None))
            if not leaf.member.is_composite:
                text = "these refer to no particular part, so each counts as one of its own: {}."
                self.remarks.guessed(text, name, leaf.place, may_lose=True)
        routes = [
            route
            for start, attached in list(self.at.items())
            if start.part in self.leaves
            for wire, side in attached
            for route in self._from(start, wire, side)
        ]
        flowing = {pair for one in routes if one.flows == {True} for pair in _port_pairs(one)}
        topology.edges += [edge for route in routes if (edge := self._edge(route, flowing))]
        topology.assumptions.append(
            f"Of {self.file}, only {root.label} is read. Parts that hold other parts do not fail, "
            "and each route between two leaf parts fails as a whole."
        )
        self._report_loose_ends()
        self._report_behaviour()
        return topology

    def _from(self, start: Instance, first: Wire, side: int) -> Iterator[_Route]:
        queue = [_along(_Route(start, start, first, first), first, side, first.ends[1 - side])]
        seen = set()
        for route in queue:
            self.assembly.spend(1, first.place)
            self.walked.add(route.last)
            if _is_leaf(route.end.part):
                yield route
                continue
            onward = list(self._onward(route))
            if not onward:
                self._report_dead_end(route)
            for one in onward:
                if (key := (one.end, one.last, one.flows, one.ports)) not in seen:
                    seen.add(key)
                    queue.append(one)

    def _onward(self, route: _Route) -> Iterator[_Route]:
        """Yield a route's next steps. It crosses a composite part at a port, never turning back."""
        port = route.end
        if port.role == "part":
            return
        is_leaving = _is_inside(route.last, port.part)
        ways = {one == ("out" if is_leaving else "in") for one in port.directions}
        route = route._replace(ports=route.ports or frozenset(ways))
        attached = [*self.below.get(port, ())]
        attached += [x for one in (port, *_enclosing(port)) for x in self.at.get(one, ())]
        for wire, side in attached:
            if _is_inside(wire, port.part) != is_leaving:
                yield _along(route, wire, side, _counterpart(port, wire, side))

    def _edge(self, route: _Route, flowing: set[tuple[Instance, Instance]]) -> Edge | None:
        """Return the edge that leaves a route's start, if any. Each is found from both its ends."""
        start, end, wire = route.start, route.end, route.principal
        source, target = self.leaves[start.part], self.leaves[end.part]
        if source == target:
            if wire.connector.part is not start.part:
                text = "these lead from a part to itself, and are left out: {}."
                self.remarks.left_out(text, str(wire), wire.place, may_lose=False)
            return None
        edge = Edge(wire.place, source, target, wire.name, carries=wire.carries or _item(start))
        edge = edge._replace(passes=route.passes)
        if route.flows:
            return edge if route.flows == {True} else None
        if (start, end) in flowing:
            return None
        if start.directions and start.directions == end.directions and len(end.directions) == 1:
            if wire.is_shared or (end, start) in flowing:
                return None
            text = (
                "both ends of these have the same direction, so each part is taken to need the "
                "other: {}. Conjugate one port with ~, or write a flow."
            )
            self.remarks.guessed(text, str(wire), wire.place, may_lose=True)
            return edge
        if start.directions or end.directions:
            gives = not start.directions or "out" in start.directions
            return edge if gives and (not end.directions or "in" in end.directions) else None
        if route.ports:
            return edge if True in route.ports else None
        if (end, start) in flowing or source > target:
            return None
        if any(one.is_copy for part in (start, end) for one in part.lineage()):
            text = (
                "these have no direction, so a path through any one copy of a part is enough: {}. "
                "Give the ports directions, if all copies are needed."
            )
            self.remarks.guessed(text, wire.connector.path, wire.place, may_lose=True)
        return edge._replace(is_two_way=True)

    def _report_dead_end(self, route: _Route) -> None:
        end, place = route.end, route.last.place
        if end.part is self.assembly.root:
            text = "what lies beyond these ports of the root is outside the scope: {}."
            self.remarks.left_out(text, end.path, place, may_lose=False)
            return
        only_gives = route.flows == {True} if route.flows else route.start.directions == {"out"}
        if only_gives and _is_inside(route.last, end.part):
            text = "nothing takes what leaves through these ports: {}."
            self.remarks.left_out(text, end.path, place, may_lose=False)
            return
        text = (
            "connections come to a dead end at a part that holds other parts, and are left out: "
            "{}. Continue each to a leaf part."
        )
        self.remarks.left_out(text, f"{end.path} from {route.start.path}", place, may_lose=True)

    def _report_loose_ends(self) -> None:
        for wire in self.wires:
            if wire not in self.walked:
                text = "these reach no leaf part, and are left out: {}. Continue each to one."
                self.remarks.left_out(text, str(wire), wire.place, may_lose=True)
        for port in (one for leaf in self.leaves for one in leaf.children if one.role == "port"):
            if port not in self.at and port not in self.below:
                is_input = "in" in port.directions
                text = f"these {'inputs' if is_input else 'ports'} are connected to nothing: {{}}."
                self.remarks.left_out(text, port.path, port.part.place, may_lose=is_input)

    def _report_behaviour(self) -> None:
        declared = (one for part in self.assembly.instances for one in part.member.declarations)
        features = (one for owner in dict.fromkeys(declared) for one in owner.features)
        behaviours = [one for one in features if one.kind == "other"]
        for one in reachable(lambda owner: owner.features, behaviours):
            if one.kind == "flow" and one.owner:
                text = "flows within actions and states are left out: those of {}."
                name = one.owner.name or "an action"
                self.remarks.left_out(text, name, one.place, may_lose=False)

    def account(self) -> Account:
        """Return how many parts and connections the topology used. Call `topology` first."""
        instances = self.assembly.instances
        used = len(self.leaves) + len({wire.connector for wire in self.walked})
        composites = tuple(one.path for one in instances if one.role == "part" and one.is_composite)
        omission = Omission("they only hold other parts", len(composites), composites)
        return Account(self.file, "SysML v2 model", "parts and connections", used, (omission,))


def _is_leaf(part: Instance) -> bool:
    return part.parent is not None and not part.is_composite


def _enclosing(end: Instance) -> list[Instance]:
    """Return the ports that hold an end, the nearest first."""
    ports = []
    while end.parent and end.parent.role == "port":
        end = end.parent
        ports.append(end)
    return ports


def _is_inside(wire: Wire, part: Instance) -> bool:
    others = [end.part for end in wire.ends if end.part is not part] or [wire.connector.part]
    return part in others[0].lineage()


def _counterpart(port: Instance, wire: Wire, side: int) -> Instance:
    """Return where a wire leads. If it joins whole ports, an item of one leads to its like."""
    near, far = wire.ends[side], wire.ends[1 - side]
    steps = [port, *_enclosing(port)]
    for step in reversed(steps[: steps.index(near)] if near in steps else []):
        far = far.features.get(step.label, [far])[0] if far.role == "port" else far
    return far


def _along(route: _Route, wire: Wire, side: int, end: Instance) -> _Route:
    flows = route.flows | {side == 0} if wire.is_flow else route.flows
    principal = max(route.principal, wire, key=_rank)
    passes = () if wire.connector.member.kind == "binding" else (str(wire),)
    return _Route(route.start, end, wire, principal, flows, route.ports, route.passes + passes)


def _rank(wire: Wire) -> tuple[bool, bool, int]:
    return wire.name is not None, wire.connector.member.kind != "binding", -wire.connector.depth


def _port_pairs(route: _Route) -> Iterator[tuple[Instance, Instance]]:
    """Yield each pair of ends that a connection which carries this flow may have."""
    for start in (route.start, *_enclosing(route.start)):
        yield from ((start, end) for end in (route.end, *_enclosing(route.end)))
    yield route.start.part, route.end.part


def _item(port: Instance) -> str | None:
    items = port.children if port.role == "port" else []
    names = [one.label for one in items if one.member.direction and "out" in one.directions]
    return " and ".join(names) or None
