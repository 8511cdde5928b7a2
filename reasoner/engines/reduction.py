"""Make a circuit smaller without changing what it computes.

Constants are folded, gates with one input vanish, nested gates of one kind merge, and events in
series become one group: in a minimal cut set any member of a group can stand for any other.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from reasoner.common.digraph import components, is_loop, reachable
from reasoner.faulttree.circuit import Circuit
from reasoner.faulttree.evaluation import failed


class Reduced(NamedTuple):
    """A smaller circuit that computes the same, each of whose events stands for a group."""

    circuit: Circuit
    """Only a root can be constant, and then it is a gate with no inputs."""
    groups: list[tuple[int, ...]]
    """The original events of each group, any one of which makes it occur."""
    roots: list[int]
    lead: int | None = None
    """A root from which the others differ little, so that its variable orders suit them too."""

    @property
    def events(self) -> list[int]:
        """Return the original events that are in some group, sorted."""
        return sorted(chain.from_iterable(self.groups))


def reduce(circuit: Circuit, roots: Sequence[int]) -> Reduced:
    """Return the reduced circuit under some roots. Passes go on while each saves a tenth."""
    circuit = _without_idle_heads(without_constants(circuit))
    reduced = Reduced(circuit, [(event,) for event in range(circuit.events)], list(roots))
    while True:
        size = len(reduced.circuit.inputs)
        reduced = _reduce_once(reduced)
        if len(reduced.circuit.inputs) > 0.9 * size:
            return reduced


def without_constants(circuit: Circuit) -> Circuit:
    """Return the circuit with each constant gate emptied, and dropped from its users' inputs."""
    always, possibly = failed(circuit), failed(circuit, range(circuit.events))
    if not any(always) and all(possibly):
        return circuit
    needed, inputs, weights = circuit.needed.copy(), circuit.inputs.copy(), {}
    for gate in range(circuit.events, len(inputs)):
        if always[gate] or not possibly[gate]:
            needed[gate], inputs[gate] = int(not always[gate]), ()
            continue
        pairs = list(zip(inputs[gate], circuit.weights_of(gate), strict=True))
        needed[gate] -= sum(weight for node, weight in pairs if always[node])
        pairs = [(node, weight) for node, weight in pairs if possibly[node] and not always[node]]
        inputs[gate] = tuple(node for node, _ in pairs)
        if gate in circuit.weights:
            weights[gate] = tuple(weight for _, weight in pairs)
    return replace(circuit, needed=needed, inputs=inputs, weights=weights)


def _without_idle_heads(circuit: Circuit) -> Circuit:
    """Unmark each head that is on no cycle, since a head is never skipped or merged."""
    if not circuit.heads:
        return circuit
    groups = components(circuit.inputs, circuit.heads)
    looped = {gate for group in groups if is_loop(group, circuit.inputs) for gate in group}
    return replace(circuit, heads={g: depth for g, depth in circuit.heads.items() if g in looped})


_OR, _AND = 1, -1
"""The kind of a gate. Any other is a vote, and is described by the weight that it needs."""


def _reduce_once(reduced: Reduced) -> Reduced:
    circuit = reduced.circuit
    stand_in = _stand_ins(circuit, reduced.roots)
    roots = [stand_in[root] for root in reduced.roots]
    kinds, inputs, weights = _gates(circuit, roots, stand_in)
    _merge_nested(kinds, inputs, [*roots, *circuit.heads])

    parents: dict[int, list[int]] = defaultdict(list)
    for gate, below in inputs.items():
        for node in below:
            if node < circuit.events:
                parents[node].append(gate)
    series: dict[object, list[int]] = defaultdict(list)
    for event in sorted({*parents, *(root for root in roots if root < circuit.events)}):
        in_series = event not in roots and all(kinds[gate] == _OR for gate in parents[event])
        series[tuple(parents[event]) if in_series else event].append(event)
    merged = (chain.from_iterable(reduced.groups[e] for e in events) for events in series.values())
    groups = [tuple(sorted(events)) for events in merged]

    number = {event: index for index, events in enumerate(series.values()) for event in events}
    number.update((gate, index) for index, gate in enumerate(inputs, len(groups)))
    new_inputs = [tuple(dict.fromkeys(map(number.__getitem__, below))) for below in inputs.values()]
    needed = [len(below) if kinds[gate] == _AND else kinds[gate] for gate, below in inputs.items()]
    smaller = Circuit(
        len(groups),
        [1] * len(groups) + needed,
        [()] * len(groups) + new_inputs,
        {number[gate]: value for gate, value in weights.items()},
        circuit.grounded,
        {number[gate]: depth for gate, depth in circuit.heads.items() if gate in inputs},
    )
    return Reduced(smaller, groups, [number[root] for root in roots])


def _stand_ins(circuit: Circuit, roots: Sequence[int]) -> list[int]:
    """Return for each node what is left of it when gates with one input are skipped.

    A loop made of such gates alone would be constant, so there is none.
    """
    inputs = circuit.inputs
    stand_in = [-1 if len(below) == 1 else node for node, below in enumerate(inputs)]
    for head in circuit.heads:
        stand_in[head] = head
    for node in reachable(inputs, roots):
        skipped = []
        while stand_in[node] < 0:
            skipped.append(node)
            node = inputs[node][0]
        for gate in skipped:
            stand_in[gate] = stand_in[node]
    return stand_in


def _gates(
    circuit: Circuit, roots: list[int], stand_in: list[int]
) -> tuple[dict[int, int], dict[int, list[int]], dict[int, tuple[int, ...]]]:
    """Return the kind, the distinct inputs and the weights of each gate that the roots reach."""
    kinds: dict[int, int] = {}
    inputs: dict[int, list[int]] = {}
    weights = {}
    queue = list(roots)
    for gate in queue:
        if gate < circuit.events or gate in kinds:
            continue
        needed, below = circuit.needed[gate], [stand_in[node] for node in circuit.inputs[gate]]
        if needed == 1 or (needed == len(below) and gate not in circuit.weights):
            kinds[gate], inputs[gate] = _OR if needed == 1 else _AND, list(dict.fromkeys(below))
        else:
            totals: Counter[int] = Counter()
            for node, weight in zip(below, circuit.weights_of(gate), strict=True):
                totals[node] += weight
            lightest, inputs[gate] = min(totals.values()), list(totals)
            if lightest >= needed:
                kinds[gate] = _OR
            else:
                kinds[gate] = _AND if totals.total() - lightest < needed else needed
            if kinds[gate] > 1 and max(totals.values()) > 1:
                weights[gate] = tuple(totals.values())
        queue += inputs[gate]
    return kinds, inputs, weights


def _merge_nested(kinds: dict[int, int], inputs: dict[int, list[int]], kept: list[int]) -> None:
    """Dissolve each AND or OR into the one gate that uses it, if that is of the same kind."""
    uses = Counter(chain(kept, chain.from_iterable(inputs.values())))
    for gate in list(inputs):  # A gate that one other uses comes after that one.
        if gate in inputs and (kind := kinds[gate]) in (_OR, _AND):
            merged, stack = [], inputs[gate][::-1]
            while stack:
                node = stack.pop()
                if uses[node] == 1 and kinds.get(node) == kind:
                    stack += inputs.pop(node)[::-1]
                else:
                    merged.append(node)
            inputs[gate] = list(dict.fromkeys(merged))
