"""Unroll the loops of a circuit: each round and each pass of fixpoint.py is a copy of the gates.

A depth-first search from the top cuts each loop at its back edges. If they lead to k gates, a loop
of n gates takes at most n(k + 1), and a simple loop is just cut where it repeats. Where loops of
several kinds meet, the rounds of their heads are spelt out first.
"""

from dataclasses import replace
from functools import cached_property, partial

from reasoner.common.digraph import postorder, reachable
from reasoner.common.errors import LimitError
from reasoner.faulttree.circuit import Circuit
from reasoner.faulttree.fault_tree import FaultTree
from reasoner.faulttree.fixpoint import Loop, Solver, Turns, nesting, plan
from reasoner.faulttree.logic import Logic, Naming
from reasoner.faulttree.tree_builder import Copy, TreeBuilder
from reasoner.readers.stated.tree import Description

MOST_GATES = 5_000_000
_NEVER, _ALWAYS = -1, -2


class _Copier(Solver[int]):
    """Builds a new circuit. A gate's value is its latest copy, and the last keeps its number."""

    def __init__(self, circuit: Circuit) -> None:
        super().__init__(circuit, list(range(len(circuit.inputs))))
        needed, inputs, weights = (
            circuit.needed.copy(),
            circuit.inputs.copy(),
            dict(circuit.weights),
        )
        self.result = Circuit(circuit.events, needed, inputs, weights, circuit.grounded)
        self.copies: dict[int, tuple[int, Turns]] = {}
        """For each new gate, its original and its turn."""

    def constant(self, failed: bool) -> int:
        return _ALWAYS if failed else _NEVER

    def gate(self, gate: int, turns: Turns) -> int:
        return self._filled(self._place(gate, turns), gate)

    def _place(self, gate: int, turns: Turns) -> int:
        if not turns:
            return gate
        self.copies[copy := len(self.result.inputs)] = gate, turns
        self.result.needed.append(1)
        self.result.inputs.append(())
        return copy

    def _filled(self, copy: int, gate: int) -> int:
        circuit, result = self.circuit, self.result
        nodes = map(self.value.__getitem__, circuit.inputs[gate])
        pairs = list(zip(nodes, circuit.weights_of(gate), strict=True))
        lost = sum(weight for node, weight in pairs if node == _ALWAYS)
        result.needed[copy] = max(0, circuit.needed[gate] - lost)
        result.inputs[copy] = tuple(node for node, _ in pairs if node >= 0)
        if gate in circuit.weights:
            result.weights[copy] = tuple(weight for node, weight in pairs if node >= 0)
        return copy


class _RoundCopier(_Copier):
    """Spells out the rounds of heads alone, so that only one kind of loop is left."""

    def in_rounds(self, loop: Loop, turns: Turns) -> None:
        if len(self.result.inputs) + len(loop.gates) * len(loop.heads) > MOST_GATES:
            raise LimitError(
                f"With its loops in rounds, the logic would pass {MOST_GATES:,} gates."
            )
        super().in_rounds(loop, turns)

    def in_passes(self, loop: Loop, turns: Turns) -> None:
        for gate in loop.gates:
            self.value[gate] = self._place(gate, turns)
        for gate in loop.gates:
            self._filled(self.value[gate], gate)


class _RoundNaming:
    def __init__(self, original: Naming, copies: dict[int, tuple[int, Turns]]) -> None:
        self.original, self.copies = original, copies

    def describe(self, node: int) -> Description:
        if node not in self.copies:
            return self.original.describe(node)
        gate, turns = self.copies[node]
        id, label, iri, *_ = self.original.describe(gate)
        turn = ".".join(map(str, turns))
        return Description(f"{id}@r{turn}", f"{label} (round {turn} of the loop)", iri)


def _from_the_entrance(circuit: Circuit, gates: list[int]) -> list[int]:
    inside = set(gates)
    return postorder(lambda gate: filter(inside.__contains__, circuit.inputs[gate]), gates[:1])


class Unroller:
    """Turns the logic under one top event into a fault tree."""

    def __init__(self, logic: Logic, top: int) -> None:
        self.logic, self.top = logic, top
        plain = replace(logic.circuit, heads={})
        steps = plan(plain, [top], partial(_from_the_entrance, plain))
        self.loops = [step for step in steps if isinstance(step, Loop)]

    @cached_property
    def copies(self) -> int:
        """Return at most how many gates the unrolling adds, weighted votes apart."""
        total, circuit = 0, self.logic.circuit
        for loop in self.loops:
            rounds = len(loop.cuts) + 1
            for layer, _ in nesting(circuit, filter(circuit.heads.__contains__, loop.gates)):
                rounds *= len(layer) + 1
            total += len(loop.gates) * (rounds - 1)
        return total

    def looped_tree(self) -> FaultTree:
        """Return the gates with their loops left in. That is no fault tree, but it reads better."""
        return TreeBuilder(self.logic, self.logic.circuit, {}).build(self.top)

    def tree(self) -> FaultTree:
        """Return the fault tree, which has no cycle."""
        logic, circuit = self.logic, self.logic.circuit
        if any(gate in circuit.heads for loop in self.loops for gate in loop.gates):
            copier: _Copier = _RoundCopier(circuit)
            copier.solve(plan(circuit, [self.top]))
            naming = _RoundNaming(logic.naming, copier.copies)
            return Unroller(replace(logic, circuit=copier.result, naming=naming), self.top).tree()
        if (size := len(reachable(circuit.inputs, [self.top])) + self.copies) > MOST_GATES:
            raise LimitError(
                f"With its loops unrolled, the tree would have up to {size:,} gates, above the "
                f"limit of {MOST_GATES:,}. Cut sets need no tree: leave out --tree, or choose "
                "another format."
            )
        if not self.loops:
            return self.looped_tree()
        copier = _Copier(circuit)
        copier.solve(self.loops)
        copies = {copy: Copy(gate, turn) for copy, (gate, (turn,)) in copier.copies.items()}
        for loop in self.loops:
            last = len(loop.cuts) + 1
            copies.update((gate, Copy(gate, last - (gate in loop.cuts))) for gate in loop.gates)
        return TreeBuilder(logic, copier.result, copies).build(self.top)
