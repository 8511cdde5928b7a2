"""The nested fixed point that settles the loops of a circuit, over any kind of value.

It is that of rules/fixpoint.lp. `nesting` says which gates are solved inside which, and from what
start. `Solver` finds the values by repetition: a subclass says only what a value is, such as a set
of scenarios or a copy of a gate.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, MutableMapping, Sequence
from functools import cached_property
from heapq import heappop, heappush
from typing import Generic, TypeVar

from reasoner.common.digraph import components, is_loop
from reasoner.faulttree.circuit import Circuit

T = TypeVar("T")
Turns = tuple[int, ...]
"""The number of each enclosing round that is not the last of its kind, the outermost first."""
Order = Callable[[list[int]], list[int]]
"""Puts the gates of a loop in the order in which one pass should visit them."""


def nesting(circuit: Circuit, loop: Iterable[int]) -> list[tuple[list[int], bool]]:
    """Return the layers of a loop, innermost first, each with whether it starts as failed.

    The gates that are no heads come first, then the sustained heads, and last the grounded ones.
    """
    layers: dict[int, list[int]] = {}
    for gate in loop:
        layers.setdefault(circuit.heads.get(gate, 0), []).append(gate)
    return [(layers[depth], circuit.grounded != (depth % 2 == 1)) for depth in sorted(layers)]


class Loop:
    """Some gates that all depend on each other, with the plan by which they are settled."""

    def __init__(self, circuit: Circuit, gates: list[int], order: Order) -> None:
        *inner, (outermost, self.starts_failed) = nesting(circuit, gates)
        self.circuit, self.gates = circuit, gates
        self.heads = outermost if inner or outermost[0] in circuit.heads else []
        self.inner: list[int | Loop] = []
        """With heads, the steps that settle all the other gates."""
        if self.heads:
            self.inner = plan_among(circuit, [gate for some, _ in inner for gate in some], order)
        else:
            self.gates = order(gates)

    @cached_property
    def users(self) -> list[list[int]]:
        """Return for each position in `gates` the positions of the gates that read it."""
        position = {gate: index for index, gate in enumerate(self.gates)}
        users: list[list[int]] = [[] for _ in self.gates]
        for index, gate in enumerate(self.gates):
            for node in filter(position.__contains__, self.circuit.inputs[gate]):
                users[position[node]].append(index)
        return users

    @cached_property
    def cuts(self) -> set[int]:
        """Return the gates that a pass reads before it has reached them. Each cycle has one."""
        return {self.gates[at] for at, some in enumerate(self.users) if some[0] <= at}


def deepest_first(gates: list[int]) -> list[int]:
    """Return a loop's gates in the reverse of the order in which a search found them."""
    return gates[::-1]


def plan(circuit: Circuit, roots: Iterable[int], order: Order = deepest_first) -> list[int | Loop]:
    """Return the gates and the loops under some roots, each after all that it reads."""
    inputs = circuit.inputs
    return [
        Loop(circuit, group, order) if is_loop(group, inputs) else group[0]
        for group in components(inputs, roots)
        if group[0] >= circuit.events and group[0] not in circuit.switches
    ]


def plan_among(circuit: Circuit, gates: Sequence[int], order: Order) -> list[int | Loop]:
    """Return the plan for some gates alone, with all others taken as known."""
    number = {gate: index for index, gate in enumerate(gates)}
    inputs = [[number[node] for node in circuit.inputs[gate] if node in number] for gate in gates]
    return [
        Loop(circuit, [gates[at] for at in group], order)
        if is_loop(group, inputs)
        else gates[group[0]]
        for group in components(inputs, range(len(gates)))
    ]


class Solver(ABC, Generic[T]):
    """Gives gates their values, in `value`, which already has those of all that they read."""

    def __init__(self, circuit: Circuit, value: list[T] | MutableMapping[int, T]) -> None:
        self.circuit, self.value = circuit, value

    @abstractmethod
    def constant(self, failed: bool) -> T:
        """Return the value of a gate that has always failed, or never has."""

    @abstractmethod
    def gate(self, gate: int, turns: Turns) -> T:
        """Return the value of a gate, from the present values of its inputs."""

    def solve(self, steps: Iterable[int | Loop], turns: Turns = ()) -> None:
        """Give a value to each gate of a plan."""
        for step in steps:
            if isinstance(step, int):
                self.value[step] = self.gate(step, turns)
            elif step.heads:
                self.in_rounds(step, turns)
            else:
                self.in_passes(step, turns)

    def in_rounds(self, loop: Loop, turns: Turns) -> None:
        """Settle a loop with heads. Each round solves the rest with the heads of the one before.

        Every round but the last changes a head, so k heads take k rounds, and the rest one more.
        """
        heads, value = loop.heads, self.value
        found = [self.constant(loop.starts_failed)] * len(heads)
        for turn in range(1, len(heads) + 2):
            now, assumed = (*turns, turn) if turn <= len(heads) else turns, found
            for head, one in zip(heads, assumed, strict=True):
                value[head] = one
            self.solve(loop.inner, now)
            if (found := [self.gate(head, now) for head in heads]) == assumed:
                break
        for head, one in zip(heads, found, strict=True):
            value[head] = one

    def in_passes(self, loop: Loop, turns: Turns) -> None:
        """Settle a loop with no heads. Each pass visits, in order, the gates whose inputs changed.

        Every pass but the last changes a cut, so k cuts take k passes, and one more for the rest.
        """
        gates, cuts, value = loop.gates, loop.cuts, self.value
        start = self.constant(loop.starts_failed)
        for gate in gates:
            value[gate] = start
        due, turn = set(range(len(gates))), 0
        while due and (turn := turn + 1) <= len(cuts) + 1:
            heap, queued, due = sorted(due), due, set()
            while heap:
                gate = gates[at := heappop(heap)]
                if (left := len(cuts) + (gate not in cuts) - turn) >= 0:
                    new = self.gate(gate, (*turns, turn) if left else turns)
                    if new == value[gate]:
                        continue
                    value[gate] = new
                for user in loop.users[at]:
                    if user <= at:
                        due.add(user)
                    elif user not in queued:
                        queued.add(user)
                        heappush(heap, user)
