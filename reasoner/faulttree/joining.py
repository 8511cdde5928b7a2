"""The failure logic of two designs as one circuit, in which all that they have in common is
shared."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from reasoner.common.digraph import components, is_loop
from reasoner.faulttree.circuit import SUSTAINED_HEAD, Circuit


class Side(NamedTuple):
    """The circuit of one design, with its top event."""

    circuit: Circuit
    root: int
    events: Sequence[str]
    """The name of each event. Events of one name are one event."""


class Joined(NamedTuple):
    """One circuit that holds the logic of several designs."""

    circuit: Circuit
    roots: list[int]
    """That of each side. They are one node if the logic is the same."""
    events: list[str]


class _Gate(NamedTuple):
    needed: int
    head: int
    inputs: tuple[tuple[int, int], ...]
    """Each with its weight. A gate of the same loop is its position there, inverted."""


def joined(sides: Sequence[Side]) -> Joined:
    """Return the circuit in which equal gates and equal loops of some designs stand once."""
    groups = [components(side.circuit.inputs, [side.root]) for side in sides]
    used = [
        {node: side.events[node] for node, *_ in some if node < side.circuit.events}
        for side, some in zip(sides, groups, strict=True)
    ]
    names = sorted({name for events in used for name in events.values()})
    joining = _Joining(len(names), any(side.circuit.grounded for side in sides))
    number, roots = {name: index for index, name in enumerate(names)}, []
    for side, some, events in zip(sides, groups, used, strict=True):
        new = {node: number[name] for node, name in events.items()}
        for group in some:
            if group[0] >= side.circuit.events:
                joining.add(side.circuit, group, new)
        roots.append(new[side.root])
    return Joined(joining.circuit, roots, names)


def _inputs(source: Circuit, gate: int, new: dict[int, int]) -> tuple[tuple[int, int], ...]:
    nodes = map(new.__getitem__, source.inputs[gate])
    return tuple(sorted(zip(nodes, source.weights_of(gate), strict=True)))


class _Joining:
    def __init__(self, events: int, grounded: bool) -> None:
        self.circuit = Circuit(events, [1] * events, [()] * events, grounded=grounded)
        self.known: dict[tuple[_Gate, ...], int] = {}
        """The first node of each gate or loop."""

    def add(self, source: Circuit, group: list[int], new: dict[int, int]) -> None:
        """Enter in `new` the node of a gate, or those of a loop, whose inputs are there already."""
        heads = self._heads(source, group)
        new.update((gate, ~position) for position, gate in enumerate(group))
        gates = tuple(
            _Gate(source.needed[gate], heads.get(gate, 0), _inputs(source, gate, new))
            for gate in group
        )
        if gates not in self.known:
            self.known[gates] = first = len(self.circuit.inputs)
            for gate in gates:
                self._append(gate, first)
        new.update(zip(group, count(self.known[gates]), strict=False))

    def _heads(self, source: Circuit, group: list[int]) -> dict[int, int]:
        """Return the heads of a loop. One that keeps itself going needs some among grounded loops:
        the gates that a cycle steps back to."""
        if source.grounded == self.circuit.grounded or not is_loop(group, source.inputs):
            return source.heads
        position = {gate: index for index, gate in enumerate(group)}
        return {
            node: SUSTAINED_HEAD
            for gate in group
            for node in source.inputs[gate]
            if position.get(node, len(group)) <= position[gate]
        }

    def _append(self, gate: _Gate, first: int) -> None:
        circuit, node = self.circuit, len(self.circuit.inputs)
        circuit.needed.append(gate.needed)
        circuit.inputs.append(tuple(one if one >= 0 else first + ~one for one, _ in gate.inputs))
        if any(weight != 1 for _, weight in gate.inputs):
            circuit.weights[node] = tuple(weight for _, weight in gate.inputs)
        if gate.head:
            circuit.heads[node] = gate.head
