"""From failure logic to a fault tree: loops are unrolled, and weighted votes are spelt out.

A depth-first search from the top cuts each loop at its back edges. If they lead to k gates, then k
passes round the loop settle those gates, starting from "working" for sustained loops and "failed"
for grounded ones, since each pass but the last changes at least one of them. One more pass settles
the rest. So a loop of n gates takes at most n(k + 1), and a simple loop is just cut where it
repeats. Where loops of both kinds meet, rounds.py first spells out their heads.
"""

from collections import Counter
from dataclasses import replace
from math import gcd

from reasoner.common.digraph import components, is_loop
from reasoner.common.errors import LimitError
from reasoner.faulttree.circuit import GROUNDED_HEAD, SUSTAINED_HEAD, vote
from reasoner.faulttree.fault_tree import Event, FaultTree, Gate, GateType
from reasoner.faulttree.logic import Logic
from reasoner.faulttree.rounds import in_rounds
from reasoner.readers.stated.tree import Description
from reasoner.runtime.progress import announce

MOST_GATES = 5_000_000


class Unroller:
    def __init__(self, logic: Logic, top: int) -> None:
        self.logic, self.top, self.circuit = logic, top, logic.circuit
        inputs = self.circuit.inputs
        self.loop_of: dict[int, int] = {}
        self.back_edges: set[tuple[int, int]] = set()
        self.passes: dict[int, int] = {}
        self.nodes = self.size = 0
        """How many nodes the logic has, and at most how many the unrolled tree has, weighted
        votes apart."""
        for number, group in enumerate(components(inputs, [top])):
            self.nodes += len(group)
            self.size += len(group)
            if is_loop(group, inputs):
                self.loop_of.update(dict.fromkeys(group, number))
                cuts = self._cut(group)
                self.passes.update((node, len(cuts) + (node not in cuts)) for node in group)
                depths = Counter(self.circuit.heads.get(node) for node in group)
                rounds = (depths[SUSTAINED_HEAD] + 1) * (depths[GROUNDED_HEAD] + 1)
                self.size += len(group) * ((len(cuts) + 1) * rounds - 1)

    def _cut(self, group: list[int]) -> set[int]:
        """Record the back edges of a loop, and return the gates that they lead to."""
        inputs, unseen = self.circuit.inputs, set(group[1:])
        path, cuts = {group[0]: iter(inputs[group[0]])}, set()
        stack = [group[0]]
        while stack:
            for node in path[stack[-1]]:
                if node in unseen:
                    unseen.remove(node)
                    path[node] = iter(inputs[node])
                    stack.append(node)
                    break
                if node in path:
                    cuts.add(node)
                    self.back_edges.add((stack[-1], node))
            else:
                del path[stack.pop()]
        return cuts

    def tree(self, unroll: bool = True) -> FaultTree:
        """Without `unroll`, loops stay as they are: that is no fault tree, but it is what a
        reader wants."""
        if unroll and not self.loop_of.keys().isdisjoint(self.circuit.heads):
            return Unroller(in_rounds(self.logic, self.top), self.top).tree()
        if unroll and self.size > MOST_GATES:
            raise LimitError(
                f"With its loops unrolled, the tree would have up to {self.size:,} gates, above "
                "the limit of "
                f"{MOST_GATES:,}. Cut sets need no tree: "
                "leave out --tree, or choose another format."
            )
        return _Builder(self, unroll).build()


class _Builder:
    """A gate of the tree is a node of the circuit in some pass. Outside loops the pass is 0."""

    def __init__(self, plan: Unroller, unroll: bool) -> None:
        self.plan, self.circuit, self.describe = plan, plan.circuit, plan.logic.naming.describe
        self.passes = plan.passes if unroll else {}
        self.taken = set(plan.logic.events)
        self.ids: dict[tuple[int, int], str] = {}
        self.queue: list[tuple[int, int, Description]] = []
        self.gates: dict[str, Gate] = {}
        self.events: dict[str, Event] = {}

    def build(self) -> FaultTree:
        announce("building the fault tree")
        top = self.refer(self.plan.top, self.passes.get(self.plan.top, 0))
        for node, turn, (id, label, iri, _, capability) in self.queue:
            needed, inputs = self.inputs(node, turn, id, label)
            kind: GateType = "and" if needed == len(inputs) else "or" if needed == 1 else "atleast"
            if len(inputs) == 1 and (
                capability or len(self.circuit.inputs[node]) > self.circuit.needed[node]
            ):
                kind = "or"
            is_final = turn == self.passes.get(node, 0)
            self.gates[id] = Gate(
                kind, needed, inputs, label, capability if is_final else None, iri
            )
        copies = Counter(node for node, turn, _ in self.queue if turn)
        for node, turn, (id, label, *_) in self.queue:
            if turn and copies[node] > 1:
                self.gates[id] = replace(
                    self.gates[id], label=f"{label} (pass {turn} round the loop)"
                )
        return self.reached_from(top)

    def reached_from(self, top: str) -> FaultTree:
        """Leave out what lies under an input too light to tip its vote."""
        queue, gates = [top], {}
        for id in queue:
            if id in self.gates and id not in gates:
                gates[id] = self.gates[id]
                queue += gates[id].inputs
        return FaultTree(
            top, gates, {id: self.events[id] for id in sorted(self.events.keys() & queue)}
        )

    def fresh(self, wish: str) -> str:
        id, copies = wish, 1
        while id in self.taken:
            copies += 1
            id = f"{wish}~{copies}"
        self.taken.add(id)
        return id

    def refer(self, node: int, turn: int) -> str:
        if (node, turn) not in self.ids:
            description = self.describe(node)
            id = description.id
            if node < self.circuit.events:
                self.events[id] = Event(description.label, description.iri, description.undeveloped)
            else:
                id = self.fresh(f"{id}@{turn}" if turn < self.passes.get(node, 0) else id)
                self.queue.append((node, turn, Description(id, *description[1:])))
            self.ids[node, turn] = id
        return self.ids[node, turn]

    def inputs(self, node: int, turn: int, id: str, label: str) -> tuple[int, tuple[str, ...]]:
        """How many inputs of a gate must fail, and their ids."""
        plan, needed = self.plan, self.circuit.needed[node]
        live = []
        for below, weight in zip(
            self.circuit.inputs[node], self.circuit.weights_of(node), strict=True
        ):
            then = self.passes.get(below, 0)
            if turn and plan.loop_of.get(below) == plan.loop_of[node]:
                then = min(then, turn - ((node, below) in plan.back_edges))
                if not then:
                    if self.circuit.grounded:
                        needed -= weight
                    continue
            live.append((below, then, weight))
        if needed <= 0:
            return 0, ()
        if needed > sum(weight for *_, weight in live):
            return 1, ()
        inputs = tuple(self.refer(below, then) for below, then, _ in live)
        weights = [min(weight, needed) for *_, weight in live]
        if (unit := gcd(*weights)) == max(weights):
            return -(-needed // unit), inputs
        return self.spell_out(needed, inputs, weights, id, label)

    def spell_out(
        self, needed: int, inputs: tuple[str, ...], weights: list[int], id: str, label: str
    ) -> tuple[int, tuple[str, ...]]:
        """A vote with unequal weights as AND and OR gates over its inputs, the heaviest first."""
        ordered = sorted(zip(weights, inputs, strict=True), key=lambda pair: -pair[0])

        def choose(index: int, left: int, taken: str, passed: str) -> str:
            first, lost = ordered[index][1], f"{label}: the rest of the shortfall"
            if taken:
                both = self.fresh(f"{id}/{index + 1}+{left}")
                self.gates[both] = Gate(
                    "and", 2, (first, taken), f"{lost}, supplier {index + 1} among them"
                )
                first = both
            if not passed:
                return first
            either = self.fresh(f"{id}/{index + 1}-{left}")
            self.gates[either] = Gate(
                "or", 1, (first, passed), f"{lost} from supplier {index + 1} on"
            )
            return either

        root = vote(needed, [weight for weight, _ in ordered], "", "", choose)
        if root in inputs:  # Only the heaviest matters.
            return 1, (root,)
        gate = self.gates.pop(root)
        return gate.min, gate.inputs
