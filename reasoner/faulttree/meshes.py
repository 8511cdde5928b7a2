"""A mesh with too many bottlenecks to list gets those that matter for a few faults.

Every set of up to some number of faults is tried. A flow that meets the demand vouches for all the
scenarios that leave its way alone, and one that falls short gives a bottleneck, which is added. So
the logic becomes exact up to that number of faults, and beyond it fails too rarely.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations, islice
from math import comb, gcd

from reasoner.common.digraph import reachable
from reasoner.common.errors import LimitError
from reasoner.faulttree.circuit import Circuit
from reasoner.faulttree.evaluation import Evaluator, Scenarios
from reasoner.model.supply.demands import Network
from reasoner.model.supply.flow import FlowSolver
from reasoner.runtime.limits import SearchLimits
from reasoner.runtime.progress import announce

_AT_ONCE = 2**15
_FEW_EVENTS = 24
"""With no more, every set of faults may get tried, which gives the whole tree."""


class _Spent(Exception):
    """The effort is used up."""


class MeshTracer:
    """Adds to a circuit the bottlenecks that its large meshes have under a few faults."""

    def __init__(
        self,
        circuit: Circuit,
        errors: Mapping[str, int],
        meshes: Mapping[int, Network],
        limits: SearchLimits,
    ) -> None:
        """`errors` has the gate of each capability, and `meshes` the network of each open gate."""
        self.circuit = circuit
        self.errors, self.meshes, self.limits = errors, meshes, limits
        self.solvers = {gate: FlowSolver(network) for gate, network in meshes.items()}
        self.ways: dict[int, list[list[int]]] = {gate: [] for gate in meshes}
        """For each mesh, the gates of each flow that was found to be enough."""
        self.added: list[tuple[int, list[str]]] = []
        """For each new gate, the gate of its mesh and its capabilities."""
        self.work_left = limits.mesh_flow_nodes

    def exact_order(self, enough: int | None = None) -> int:
        """Add bottlenecks, and say up to how many faults the logic is now exact. It need not
        be so for more than `enough`."""
        inside = [self.errors[id] for network in self.meshes.values() for id in network.suppliers]
        events = sorted(
            n for n in reachable(self.circuit.inputs, inside) if n < self.circuit.events
        )
        for order in range(len(events) + 1):
            work = comb(len(events), order) * (
                len(self.circuit.inputs) + self.limits.mesh_scenario_cost
            )
            try:
                is_wanted = enough is None or order <= enough or len(events) <= _FEW_EVENTS
                if order > 1 and (work > self.limits.mesh_scenario_gates or not is_wanted):
                    raise _Spent
                announce(f"tracing a mesh under {order} faults")
                for faults, size in _batches(events, order):
                    while self._adds_bottlenecks(faults, size):
                        pass
            except _Spent:
                if order <= 1:
                    raise LimitError(
                        "A mesh is too large to trace. Take capacities off it."
                    ) from None
                return order - 1
        return self.circuit.events

    def _adds_bottlenecks(self, faults: dict[int, int], size: int) -> bool:
        always, before = (1 << size) - 1, len(self.added)
        value = Evaluator(self.circuit).failures(faults, size)
        for gate, network in self.meshes.items():
            doubtful = always & ~value[gate]
            for way in self.ways[gate]:
                doubtful &= _any_fails(way, value)
            while doubtful:
                scenario = doubtful & -doubtful
                self.work_left -= len(network.suppliers)
                if self.work_left < 0 or len(self.added) > self.limits.bottlenecks:
                    raise _Spent
                down = [id for id in network.suppliers if value[self.errors[id]] & scenario]
                flow = self.solvers[gate].solve(down)
                if flow.amount >= network.demand:
                    self.ways[gate].append([self.errors[id] for id in flow.used])
                    doubtful &= _any_fails(self.ways[gate][-1], value)
                else:
                    new = self._add(gate, flow.cut)
                    doubtful &= ~Scenarios(self.circuit, value, size).gate(new)
        return len(self.added) > before

    def _add(self, gate: int, cut: list[str]) -> int:
        circuit, network, solver = self.circuit, self.meshes[gate], self.solvers[gate]
        shares = [
            int(min(network.limits.get(id, network.demand), network.demand) * solver.scale)
            for id in cut
        ]
        unit, new = gcd(*shares) or 1, len(circuit.inputs)
        needed = max(0, -(-(sum(shares) - solver.demand + 1) // unit))
        inputs = [*circuit.inputs, tuple(self.errors[id] for id in cut)]
        inputs[gate] += (new,)
        weights = circuit.weights
        if any(share != unit for share in shares):
            weights = weights | {new: tuple(share // unit for share in shares)}
        # A circuit remembers who uses whom, so it is never changed in place.
        self.circuit = replace(
            circuit, needed=[*circuit.needed, needed], inputs=inputs, weights=weights
        )
        self.added.append((gate, cut))
        return new


def _any_fails(gates: list[int], value: list[int]) -> int:
    scenarios = 0
    for gate in gates:
        scenarios |= value[gate]
    return scenarios


def _batches(events: list[int], order: int) -> Iterator[tuple[dict[int, int], int]]:
    """Yield the sets of one order in batches: the scenarios of each event, and their number."""
    sets = combinations(events, order)
    while batch := list(islice(sets, _AT_ONCE)):
        masks = {event: bytearray(_AT_ONCE // 8) for event in events}
        for index, members in enumerate(batch):
            for event in members:
                masks[event][index >> 3] |= 1 << (index & 7)
        yield {event: int.from_bytes(mask, "little") for event, mask in masks.items()}, len(batch)
