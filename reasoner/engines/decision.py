"""The diagram engine: a BDD for each independent module, and from it a ZDD of its minimal solutions."""

import io
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from reasoner.digraph import is_loop
from reasoner.engines.diagram import FIRST_GROUP, NONE, UNIT, Diagram, strides
from reasoner.engines.reduction import Reduced
from reasoner.memory import release_memory
from reasoner.tree.circuit import vote
from reasoner.watch import checkpoint

Table = tuple[list[tuple[int, int, int]], list[int]]
"""Variable, high and low node of nodes 2, 3 and so on, deepest variable first; and the roots."""


class Outgrown(Exception):
    """The diagram does not fit its budget."""


class Compiled:
    """The BDDs of a reduced circuit. A second root, if there is one, must not fail."""

    def __init__(self, reduced: Reduced, groups: list[list[int]], modules: set[int], order: list[int]) -> None:
        self.reduced, self.circuit, self.groups = reduced, reduced.circuit, groups
        self.position = {node: index for index, node in enumerate(order)}
        self.progress = 0
        # A module's variables stand together, and below the variable that stands for the module.
        block = dict.fromkeys(reduced.roots, 0)
        for index, group in enumerate(reversed(groups), 1):
            inner = index if group[0] in modules else max(block.get(node, 0) for node in group)
            block.update((node, inner) for member in group for node in self.circuit.inputs[member])
        self.variables = sorted((n for n in order if n < self.circuit.events or n in modules), key=block.__getitem__)
        self.modules = [node for node in self.variables if node in modules]

    def build(self, budget: int) -> bool:
        """Build within a budget of nodes, and say whether that worked."""
        self.budget = budget
        release_memory(budget // 20)
        spares = max(map(len, self.groups))
        # The library collects garbage in the background when nearly full, which would make runs differ.
        # With room to spare, that happens only to an attempt that is already over its budget.
        self.manager = BDDManager(budget + budget // 2 + 2**17, _cache_size(budget * (4 if spares > 20 else 2)), 1)
        try:
            self.manager.add_vars(spares + len(self.variables))
            dump = self._within_budget(self._functions(spares))
        except DDMemoryError:
            dump = None
        del self.manager
        if dump:
            release_memory(len(dump) // 20)
            self.table = _table(dump, spares)
        return dump is not None

    def _within_budget(self, functions: list[BDDFunction]) -> bytes | None:
        """What is kept may take a third of the budget, since it takes more room outside the library."""
        made = self.manager.num_inner_nodes()
        if made > self.budget or self.manager.gc_count():
            return None
        if made > self.budget // 3 and sum(function.node_count() for function in functions) > self.budget // 3:
            return None
        return _dump(self.manager, functions)

    def _functions(self, spares: int) -> list[BDDFunction]:
        """The function inside each module, and then those of the roots."""
        circuit, roots = self.circuit, self.reduced.roots
        level = {node: index for index, node in enumerate(self.variables, spares)}
        value: dict[int, BDDFunction] = {}
        inside: dict[int, BDDFunction] = {}
        for done, group in enumerate(self.groups):
            node = group[0]
            if not done % 256:
                checkpoint(f"building a decision diagram ({done:,} of {len(self.groups):,} nodes)")
            if is_loop(group, circuit.inputs):
                self._solve_loop(group, value)
            elif node >= circuit.events:
                value[node] = self._combine(node, value)
                if node in level:
                    inside[node] = value[node]
            if node in level:
                value[node] = self.manager.var(level[node])
        functions = [value[root] for root in roots]
        if len(roots) == 2:
            functions[0] |= functions[1]
        return [inside[gate] for gate in self.modules] + functions

    def _step(self) -> None:
        checkpoint()
        self.progress += 1
        if self.manager.approx_num_inner_nodes() > self.budget:
            raise DDMemoryError

    def _combine(self, gate: int, value: dict[int, BDDFunction]) -> BDDFunction:
        circuit, manager = self.circuit, self.manager
        needed, parts = circuit.needed[gate], [value[node] for node in circuit.inputs[gate]]
        if not parts:
            return manager.false() if needed else manager.true()
        if needed > 1 and (needed < len(parts) or gate in circuit.weights):
            pairs = sorted(zip(parts, circuit.weights_of(gate), strict=True), key=lambda pair: _level(pair[0]))

            def choose(index: int, _: int, taken: BDDFunction, passed: BDDFunction) -> BDDFunction:
                self._step()
                return pairs[index][0].ite(taken, passed)

            return vote(needed, [weight for _, weight in pairs], manager.true(), manager.false(), choose)
        join: Callable[[Any, Any], BDDFunction] = BDDFunction.__or__ if needed == 1 else BDDFunction.__and__
        if len(parts) > 2:
            parts = [value[node] for node in sorted(circuit.inputs[gate], key=self.position.__getitem__)]
        while len(parts) > 1:  # In pairs: one at a time would be quadratic in a wide gate.
            self._step()
            parts = [*map(join, parts[::2], parts[1::2]), *parts[len(parts) & ~1 :]]
        return parts[0]

    def _solve_loop(self, loop: list[int], value: dict[int, BDDFunction]) -> None:
        """Solve a loop's equations by elimination, from its far end to the gates that are used outside it.

        Each gate starts as a spare variable, above all others. As its function f is monotone, the least
        solution of x = f(x) is f(false), and the greatest is f(true). Iterating to a fixed point instead
        passes through far larger diagrams on a mesh.
        """
        circuit, members = self.circuit, set(loop)
        exits = {g for g in loop if g in self.reduced.roots or any(u not in members for u, _ in circuit.users[g])}
        sequence = sorted(loop, key=lambda gate: (gate in exits, -self.position[gate]))
        spare = {gate: self.manager.var(index) for index, gate in enumerate(sequence)}
        value.update(spare)
        equations = {gate: self._combine(gate, value) for gate in sequence}
        mentions = {gate: members.intersection(circuit.inputs[gate]) for gate in loop}
        users = {gate: {user for user, _ in circuit.users[gate] if user in members} for gate in loop}
        for gate in sequence:
            solution, variable = equations.pop(gate), spare[gate]
            solution = solution.exists(variable) if circuit.grounded else solution.forall(variable)
            mentions[gate].discard(gate)
            for user in sorted(users.pop(gate) & equations.keys()):
                self._step()
                equations[user] = solution.ite(equations[user].exists(variable), equations[user].forall(variable))
                mentions[user].remove(gate)
                mentions[user] |= mentions[gate]
                for other in mentions[gate]:
                    users[other].add(user)
            if gate in exits:
                equations[gate] = solution
        value.update(equations)

    def function(self) -> Diagram:
        """The BDD of the first root."""
        return self._diagram(self.table)

    def minimal_solutions(self) -> Diagram:
        """The ZDD of the minimal cut sets of the first root, less those that fail the second."""
        checkpoint("finding the minimal cut sets in the diagram")
        nodes, roots = self.table
        manager = ZBDDManager(max(8 * self.budget, 2**20), _cache_size(8 * len(nodes)), 1)
        try:
            manager.add_vars(len(self.variables))
            single = [manager.singleton(variable) for variable in range(len(self.variables))]
            minimal = [manager.empty(), manager.base()]
            # In a monotone function, a minimal solution with the variable is one of the high branch
            # that is not also one of the low branch.
            for stride in strides(nodes):
                for variable, high, low in stride:
                    without = minimal[low]
                    minimal.append(single[variable].make_node(minimal[high] - without, without))
            families = [minimal[root] for root in roots]
            if len(self.reduced.roots) == 2:
                families[-2:] = [families[-2] - families[-1]]
        except DDMemoryError:
            raise Outgrown from None
        del minimal
        release_memory(len(nodes))
        return self._diagram(_table(_dump(manager, families)))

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
    return max(2**12, min(2**21, nodes))


def _dump(manager: BDDManager | ZBDDManager, functions: Sequence[Any]) -> bytes:
    """Diagrams in the library's DDDMP format. Reading that is far quicker than walking them."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "diagram")
        manager.export_dddmp(path, functions, ascii=True)
        return path.read_bytes()


def _table(dump: bytes, skipped_variables: int = 0) -> Table:
    stream = io.BytesIO(dump)
    header = {words[0]: words[1:] for words in map(bytes.split, iter(stream.readline, b".nodes\n"))}
    variables = [int(word) - skipped_variables for word in header[b".ids"]]
    number = [-1]
    nodes: list[tuple[int, int, int]] = []
    while lines := stream.readlines(2**20):
        checkpoint()
        words = b"".join(lines).removesuffix(b".end\n").split()
        while words and not words[1].isdigit():  # The ends come first: False and True, or Empty and Base.
            number.append(UNIT if words[1] in (b"T", b"B") else NONE)
            del words[:4]
        number += range(2 + len(nodes), 2 + len(nodes) + len(words) // 4)
        high, low = (map(number.__getitem__, map(int, words[column::4])) for column in (2, 3))
        nodes += zip(map(variables.__getitem__, map(int, words[1::4])), high, low, strict=True)
    return nodes, [number[int(root)] for root in header[b".rootids"]]
