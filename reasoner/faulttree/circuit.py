"""Failure logic as a network of threshold gates, which may have loops."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import TypeVar

from reasoner.common.digraph import reachable
from reasoner.common.errors import LimitError

T = TypeVar("T")
_MOST_PARTIAL_SUMS = 2_000_000
SUSTAINED_HEAD, GROUNDED_HEAD = 1, 2


@dataclass(frozen=True)
class Circuit:
    """A network of basic events, switches and gates, whose nodes are 0, 1, 2 and so on.

    The nodes below `events` are basic events. A gate fails when its failed inputs weigh `needed` or
    more. So an OR needs 1, an AND needs as many as it has inputs, and a gate that needs 0 is true.
    """

    events: int
    needed: list[int]
    inputs: list[tuple[int, ...]]
    weights: dict[int, tuple[int, ...]] = field(default_factory=dict)
    """Only for gates whose inputs do not all weigh 1."""
    grounded: bool = False
    """Whether a loop fails unless it is held up from outside, rather than the other way round."""
    heads: dict[int, int] = field(default_factory=dict)
    """The depth of the gates that overrule that. Of the heads on a cycle, the deepest decides: an
    odd depth reverses `grounded`, and an even one restores it."""
    switches: frozenset[int] = frozenset()
    """The inputs that are no events, such as "this store is empty". Each is an OR of nothing, and
    so is off for the engines, but an evaluation may turn it on."""

    def weights_of(self, gate: int) -> Sequence[int]:
        """Return the weight of each input of a gate."""
        return self.weights.get(gate) or (1,) * len(self.inputs[gate])

    @cached_property
    def users(self) -> list[list[tuple[int, int]]]:
        """Return for each node the gates that it is an input of, with its weight there."""
        result: list[list[tuple[int, int]]] = [[] for _ in self.inputs]
        for gate in range(self.events, len(self.inputs)):
            if gate in self.weights:
                for node, weight in zip(self.inputs[gate], self.weights[gate], strict=True):
                    result[node].append((gate, weight))
            else:
                use = (gate, 1)
                for node in self.inputs[gate]:
                    result[node].append(use)
        return result

    def cone(self, top: int) -> tuple["Circuit", list[int]]:
        """Return the part of the circuit under one node, and the old number of each node in it."""
        nodes = sorted(reachable(self.inputs, [top]))
        if len(nodes) == len(self.inputs):
            return self, nodes
        number = {old: new for new, old in enumerate(nodes)}
        inputs = [tuple(map(number.__getitem__, self.inputs[node])) for node in nodes]
        weights = {number[node]: self.weights[node] for node in nodes if node in self.weights}
        events = sum(node < self.events for node in nodes)
        heads = {number[node]: depth for node, depth in self.heads.items() if node in number}
        needed = [self.needed[node] for node in nodes]
        switches = frozenset(number[node] for node in self.switches if node in number)
        return Circuit(events, needed, inputs, weights, self.grounded, heads, switches), nodes

    def extended(self, *gates: tuple[int, Sequence[int]]) -> "Circuit":
        """Return the circuit with more gates, each given as the weight it needs and its inputs."""
        needed = self.needed + [need for need, _ in gates]
        inputs = self.inputs + [tuple(below) for _, below in gates]
        return replace(self, needed=needed, inputs=inputs)

    def with_switches(self, gates: Sequence[int]) -> tuple["Circuit", dict[int, int]]:
        """Return the circuit with a switch on each of some gates, and the node of each switch.

        Such a gate fails only while its switch is on, since the switch outweighs all it can spare.
        """
        switches = {gate: node for node, gate in enumerate(gates, len(self.inputs))}
        result, weights = self.extended(*[(1, ())] * len(gates)), dict(self.weights)
        for gate, switch in switches.items():
            weight = max(1, sum(self.weights_of(gate)) - self.needed[gate] + 1)
            result.needed[gate] += weight
            result.inputs[gate] += (switch,)
            if weight > 1 or gate in weights:
                weights[gate] = (*self.weights_of(gate), weight)
        all_switches = self.switches.union(switches.values())
        return replace(result, weights=weights, switches=all_switches), switches

    def dual(self) -> "Circuit":
        """Return the logic of working instead of failing, whose cut sets are our path sets."""
        return replace(self, needed=self.needed_to_work(), grounded=not self.grounded)

    def needed_to_work(self) -> list[int]:
        """Return for each node the weight of working inputs that keeps it working."""
        needed = [
            len(inputs) - need + 1 for inputs, need in zip(self.inputs, self.needed, strict=True)
        ]
        for gate, weights in self.weights.items():
            needed[gate] = sum(weights) - self.needed[gate] + 1
        return [1] * self.events + [max(0, need) for need in needed[self.events :]]


def vote(
    needed: int, weights: Sequence[int], true: T, false: T, choose: Callable[[int, int, T, T], T]
) -> T:
    """Build a weighted vote from its last input to its first.

    `choose(index, left, taken, passed)` stands for "the failed inputs from `index` on weigh
    `left`": either that input fails and `taken` holds, or `passed` holds.
    """
    remaining = [*accumulate(reversed(weights), initial=0)][::-1]
    levels, size = [{needed} if 0 < needed <= remaining[0] else set()], 0
    for index, weight in enumerate(weights):
        options = levels[-1] | {left - weight for left in levels[-1]}
        levels.append({left for left in options if 0 < left <= remaining[index + 1]})
        size += len(options)
        if size > _MOST_PARTIAL_SUMS:
            raise LimitError(
                f"A vote over {len(weights):,} inputs has too many partial sums. Use coarser units."
            )
    below: dict[int, T] = {}
    for index in reversed(range(len(weights))):
        weight = weights[index]
        below = {
            left: choose(
                index,
                left,
                true if left <= weight else below[left - weight],
                below.get(left, false),
            )
            for left in sorted(levels[index])
        }
    return true if needed <= 0 else below.get(needed, false)
