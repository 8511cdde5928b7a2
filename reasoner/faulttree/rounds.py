"""Spell out the rounds that settle the heads of loops, so that only one kind of loop is left.

Each round is a copy of the loop, which reads the heads from the round before. Every round but the
last changes at least one head, so k heads take k rounds, and one more settles the rest.
"""

from dataclasses import replace
from typing import NamedTuple

from reasoner.common.digraph import components, is_loop
from reasoner.common.errors import LimitError
from reasoner.faulttree.circuit import Circuit
from reasoner.faulttree.logic import Logic, Naming
from reasoner.readers.stated.tree import Description

_MOST_GATES = 5_000_000


class Rounds:
    """The last round keeps the numbers of the original gates."""

    def __init__(self, circuit: Circuit, roots: list[int]) -> None:
        self.needed, self.inputs = circuit.needed.copy(), circuit.inputs.copy()
        self.weights, self.heads = dict(circuit.weights), dict(circuit.heads)
        self.copies: dict[int, tuple[int, str]] = {}
        """For each new gate, its original and the name of its round."""
        for depth in range(max(circuit.heads.values(), default=0), 0, -1):
            for group in components(self.inputs, roots):
                heads = {gate for gate in group if self.heads.get(gate) == depth}
                if heads and is_loop(group, self.inputs):
                    self._unroll(group, heads, circuit.is_grounded(depth))
        self.circuit = Circuit(
            circuit.events, self.needed, self.inputs, self.weights, circuit.grounded
        )

    def _unroll(self, loop: list[int], heads: set[int], starts_failed: bool) -> None:
        if len(self.inputs) + len(loop) * len(heads) > _MOST_GATES:
            raise LimitError(
                f"With its loops in rounds, the logic would pass {_MOST_GATES:,} gates."
            )
        gates = {
            gate: (self.needed[gate], self.inputs[gate], self.weights.get(gate)) for gate in loop
        }
        before: dict[int, int] = {}
        for turn in range(1, len(heads) + 2):
            is_last = turn > len(heads)
            now = {gate: gate if is_last else self._copy(gate, turn) for gate in loop}
            for gate, (needed, inputs, weights) in gates.items():
                pairs = list(zip(inputs, weights or [1] * len(inputs), strict=True))
                if not before:
                    if starts_failed:
                        needed -= sum(weight for node, weight in pairs if node in heads)
                    pairs = [(node, weight) for node, weight in pairs if node not in heads]
                self.needed[now[gate]] = max(0, needed)
                self.inputs[now[gate]] = tuple(
                    before[node] if node in heads else now.get(node, node) for node, _ in pairs
                )
                if weights:
                    self.weights[now[gate]] = tuple(weight for _, weight in pairs)
            before = now

    def _copy(self, gate: int, turn: int) -> int:
        copy = len(self.inputs)
        self.needed.append(1)
        self.inputs.append(())
        if gate in self.heads:
            self.heads[copy] = self.heads[gate]
        original, outer = self.copies.get(gate, (gate, ""))
        self.copies[copy] = original, f"{outer}.{turn}" if outer else str(turn)
        return copy


class _RoundNaming(NamedTuple):
    original: Naming
    copies: dict[int, tuple[int, str]]

    def describe(self, node: int) -> Description:
        if node not in self.copies:
            return self.original.describe(node)
        gate, turn = self.copies[node]
        id, label, iri, *_ = self.original.describe(gate)
        return Description(f"{id}@r{turn}", f"{label} (round {turn} of the loop)", iri)


def in_rounds(logic: Logic, top: int) -> Logic:
    rounds = Rounds(logic.circuit, [top])
    return replace(logic, circuit=rounds.circuit, naming=_RoundNaming(logic.naming, rounds.copies))
