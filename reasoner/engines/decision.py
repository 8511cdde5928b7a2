"""The diagram engine: a BDD for each independent module, and from it a ZDD of its minimal solutions."""

import os
import tempfile
from collections import Counter, deque
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from reasoner.digraph import is_loop
from reasoner.engines.diagram import FIRST_GROUP, NONE, UNIT, Diagram
from reasoner.engines.reduction import Reduced
from reasoner.tree.circuit import vote
from reasoner.watch import checkpoint, seconds_left

Table = tuple[list[tuple[int, int, int]], list[int]]
"""Variable, high and low node of nodes 2, 3 and so on, deepest variable first; and the roots."""


class Outgrown(Exception):
    """The diagram does not fit its budget of nodes or of time."""


class Compiled:
    """The BDDs of a reduced circuit. A second root, if there is one, must not fail."""

    def __init__(
        self, reduced: Reduced, groups: list[list[int]], modules: set[int], order: list[int], budget: int,
        leave_seconds: float = 0,
    ) -> None:  # fmt: skip
        self.reduced, self.budget, self.leave_seconds = reduced, budget, leave_seconds
        circuit = reduced.circuit
        modules = modules - set(reduced.roots) if len(reduced.roots) == 1 else modules
        modules = {gate for gate in modules if circuit.inputs[gate]}
        # A module's variables stand together, and below the variable that stands for the module.
        depth, owner = dict.fromkeys(reduced.roots, 0), 0
        for group in reversed(groups):
            inner = (owner := owner + 1) if group[0] in modules else max(depth.get(node, 0) for node in group)
            depth.update((node, inner) for member in group for node in circuit.inputs[member])
        self.variables = sorted((n for n in order if n < circuit.events or n in modules), key=depth.__getitem__)
        self.modules = [node for node in self.variables if node in modules]
        self.manager = BDDManager(budget, _cache_size(budget), 1)
        self.manager.add_vars(len(self.variables))
        self.table = self._build(groups, modules)
        del self.manager

    def _build(self, groups: list[list[int]], modules: set[int]) -> Table:
        circuit, roots = self.reduced.circuit, self.reduced.roots
        level = {node: index for index, node in enumerate(self.variables)}
        uses = Counter(chain(roots, *circuit.inputs))
        value: dict[int, BDDFunction] = {}
        inside: dict[int, BDDFunction] = {}
        try:
            for done, group in enumerate(groups):
                node = group[0]
                if node >= circuit.events:
                    self._go_on(f"building a decision diagram ({done:,} of {len(groups):,} nodes)")
                    if is_loop(group, circuit.inputs):
                        self._settle(group, value)
                    else:
                        value[node] = self._gate(node, value)
                    for below in chain.from_iterable(circuit.inputs[member] for member in group):
                        uses[below] -= 1
                        if not uses[below]:
                            del value[below]
                if node in level:
                    if node in modules:
                        inside[node] = value[node]
                    value[node] = self.manager.var(level[node])
            functions = [value[root] for root in roots]
            if len(roots) == 2:
                functions[0] |= functions[1]
        except DDMemoryError:
            raise Outgrown from None
        return _export(self.manager, [inside[gate] for gate in self.modules] + functions)

    def _go_on(self, phase: str | None = None) -> None:
        checkpoint(phase)
        if self.leave_seconds and (seconds_left() or 0) < self.leave_seconds:
            raise Outgrown

    def _settle(self, loop: list[int], value: dict[int, BDDFunction]) -> None:
        """Evaluate the gates of a loop until none changes."""
        circuit, members = self.reduced.circuit, set(loop)
        value.update(dict.fromkeys(loop, self.manager.true() if circuit.grounded else self.manager.false()))
        queue, waiting = deque(reversed(loop)), set(loop)
        while queue:
            self._go_on()
            gate = queue.popleft()
            waiting.remove(gate)
            if (new := self._gate(gate, value)) != value[gate]:
                value[gate] = new
                fresh = [user for user, _ in circuit.users[gate] if user in members and user not in waiting]
                waiting.update(fresh)
                queue += fresh

    def _gate(self, gate: int, value: dict[int, BDDFunction]) -> BDDFunction:
        try:
            return self._combine(gate, value)
        except DDMemoryError:
            _collect(self.manager, self.budget)
            return self._combine(gate, value)

    def _combine(self, gate: int, value: dict[int, BDDFunction]) -> BDDFunction:
        circuit, manager = self.reduced.circuit, self.manager
        needed, parts = circuit.needed[gate], [value[node] for node in circuit.inputs[gate]]
        if not parts:
            return manager.false() if needed else manager.true()
        if needed > 1 and (needed < len(parts) or gate in circuit.weights):
            pairs = sorted(zip(parts, circuit.weights_of(gate), strict=True), key=lambda pair: _level(pair[0]))

            def choose(index: int, _: int, taken: BDDFunction, passed: BDDFunction) -> BDDFunction:
                return pairs[index][0].ite(taken, passed)

            return vote(needed, [weight for _, weight in pairs], manager.true(), manager.false(), choose)
        join: Callable[[Any, Any], BDDFunction] = BDDFunction.__or__ if needed == 1 else BDDFunction.__and__
        parts.sort(key=_level)
        while len(parts) > 1:  # In pairs: one at a time would be quadratic in a wide gate.
            self._go_on()
            parts = [*map(join, parts[::2], parts[1::2]), *parts[len(parts) & ~1 :]]
        return parts[0]

    def function(self) -> Diagram:
        """The BDD of the first root."""
        return self._diagram(self.table)

    def minimal_solutions(self) -> Diagram:
        """The ZDD of the minimal cut sets of the first root, less those that fail the second."""
        checkpoint("finding the minimal cut sets in the diagram")
        nodes, roots = self.table
        budget = 4 * self.budget
        manager = ZBDDManager(budget, _cache_size(8 * len(nodes)), 1)
        try:
            manager.add_vars(len(self.variables))
            single = [manager.singleton(variable) for variable in range(len(self.variables))]
            minimal = [manager.empty(), manager.base()]
            # In a monotone function, a minimal solution with the variable is one of the high branch
            # that is not also one of the low branch.
            for start in range(0, len(nodes), 10_000):
                self._go_on()
                for variable, high, low in nodes[start : start + 10_000]:
                    without = minimal[low]
                    minimal.append(single[variable].make_node(minimal[high] - without, without))
            families = [minimal[root] for root in roots]
            if len(self.reduced.roots) == 2:
                families[-2:] = [families[-2] - families[-1]]
        except DDMemoryError:
            raise Outgrown from None
        return self._diagram(_export(manager, families))

    def _diagram(self, table: Table) -> Diagram:
        nodes, roots = table
        groups = self.reduced.groups
        number = [NONE, UNIT, *range(FIRST_GROUP + len(groups), FIRST_GROUP + len(groups) + len(nodes))]
        inside = dict(zip(self.modules, roots, strict=False))
        item = [number[inside[node]] if node in inside else FIRST_GROUP + node for node in self.variables]
        renumbered = [(item[variable], number[high], number[low]) for variable, high, low in nodes]
        return Diagram(groups, renumbered, number[roots[len(self.modules)]])


def _level(function: BDDFunction) -> int:
    return function.node_level() or 0


def _cache_size(nodes: int) -> int:
    return max(2**12, min(2**20, nodes // 4))


def _collect(manager: BDDManager, budget: int) -> None:
    manager.gc()
    if manager.num_inner_nodes() > budget // 2:
        raise Outgrown


def _export(manager: BDDManager | ZBDDManager, functions: Sequence[Any]) -> Table:
    """Read diagrams out through the library's DDDMP export, which is far quicker than walking them."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "diagram")
        manager.export_dddmp(path, functions, ascii=True)
        with open(path, "rb") as stream:
            header = {words[0]: words[1:] for words in map(bytes.split, iter(stream.readline, b".nodes\n"))}
            variables = list(map(int, header[b".ids"]))
            number = [-1]
            nodes: list[tuple[int, int, int]] = []
            while lines := stream.readlines(2**22):
                checkpoint()
                words = b"".join(lines).removesuffix(b".end\n").split()
                while words and not words[1].isdigit():  # The ends come first: False and True, or Empty and Base.
                    number.append(UNIT if words[1] in (b"T", b"B") else NONE)
                    del words[:4]
                number += range(2 + len(nodes), 2 + len(nodes) + len(words) // 4)
                high, low = (map(number.__getitem__, map(int, words[column::4])) for column in (2, 3))
                nodes += zip(map(variables.__getitem__, map(int, words[1::4])), high, low, strict=True)
    return nodes, [number[int(root)] for root in header[b".rootids"]]
