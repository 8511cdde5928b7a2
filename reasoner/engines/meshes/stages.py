"""Split a circuit into its meshes, and decision diagrams for what lies below and above them."""

from typing import NamedTuple

from reasoner.engines.diagram import FIRST_GROUP, Diagram
from reasoner.engines.meshes.decomposition import Decomposition
from reasoner.engines.meshes.network import networks_in
from reasoner.engines.reduction import Reduced, reduce
from reasoner.faulttree.circuit import Circuit
from reasoner.runtime.limits import SearchLimits


class DiagramStage(NamedTuple):
    """A part of the circuit that is no mesh, as a BDD."""

    diagram: Diagram
    inputs: list[int]
    """The key of each of its events."""


Stages = dict[int, Decomposition | DiagramStage]
"""The stage of each node of the reduced circuit, after those it needs. Event e has the key ~e."""


def meshes_in(reduced: Reduced, least: int, limits: SearchLimits) -> list[Decomposition]:
    """Return a decomposition of each network of `least` vertices or more that is narrow enough."""
    plans = map(Decomposition, networks_in(reduced.circuit, reduced.roots[0], least))
    return [plan for plan in plans if plan.build(limits.widest_bag)]


def stages_of(reduced: Reduced, plans: list[Decomposition], limits: SearchLimits) -> Stages | None:
    """Return the meshes and the diagrams around them, or None if a diagram does not fit."""
    tops = [plan.network.top for plan in plans]
    cut, keys = _cut_at(reduced.circuit, tops)
    stages: Stages = {}

    def add(node: int) -> bool:
        if node not in stages and node < reduced.circuit.events:
            events = reduced.groups[node]
            any_one = Diagram([tuple(range(len(events)))], [], FIRST_GROUP)
            stages[node] = DiagramStage(any_one, [~event for event in events])
        elif node not in stages:
            from reasoner.engines.attempts import compile_circuit

            circuit, nodes = cut.cone(node + len(tops))
            part = reduce(circuit, [nodes.index(node + len(tops))])
            if not (compiled := compile_circuit(part, limits.node_budget(len(nodes)), limits)):
                return False
            inputs = [keys[one] for one in nodes[: circuit.events]]
            for one in inputs:
                add(one)
            stages[node] = DiagramStage(compiled.function, inputs)
        return True

    for plan in plans:
        if not all(map(add, plan.network.leaves)):
            return None
        stages[plan.network.top] = plan
    return stages if add(reduced.roots[0]) else None


def _cut_at(circuit: Circuit, tops: list[int]) -> tuple[Circuit, list[int]]:
    """Return the circuit with a new first event for each mesh, and the old node of each event."""
    shift = len(tops)
    needed = [1] * shift + circuit.needed
    inputs = [()] * shift + [tuple(node + shift for node in some) for some in circuit.inputs]
    for event, top in enumerate(tops):
        needed[top + shift], inputs[top + shift] = 1, (event,)
    weights = {gate + shift: some for gate, some in circuit.weights.items()}
    heads = {gate + shift: depth for gate, depth in circuit.heads.items()}
    cut = Circuit(circuit.events + shift, needed, inputs, weights, circuit.grounded, heads)
    return cut, [*tops, *range(circuit.events)]
