"""Build a BDD for each independent module of a circuit, under one order of its variables."""

from functools import partial
from typing import NamedTuple

from oxidd.bdd import BDDFunction
from oxidd.util import DDMemoryError

from reasoner.common.digraph import is_loop
from reasoner.engines.dddmp import dump
from reasoner.engines.operations import Operations
from reasoner.engines.ordering import Sccs
from reasoner.engines.reduction import Reduced
from reasoner.faulttree.circuit import vote
from reasoner.faulttree.fixpoint import nesting


class Attempt(NamedTuple):
    """The outcome of building the BDDs under one order."""

    dump: bytes | None
    """The functions of the modules and then of the roots, or None if they did not fit."""
    progress: int
    """How many operations were begun."""
    has_huge_function: bool = False


class _HugeFunction(Exception):
    """A function outgrew its bound while a loop was solved."""


class BddBuilder:
    """Builds the BDDs of a circuit. A second root, if there is one, must not fail."""

    def __init__(
        self, reduced: Reduced, sccs: Sccs, modules: set[int], order: list[int], largest: int | None
    ) -> None:
        """`largest` bounds the nodes of each function while a loop is solved. With None, the
        work that makes no node has no bound at all."""
        self.largest = largest
        self.reduced, self.circuit, self.sccs = reduced, reduced.circuit, sccs
        self.position = {node: index for index, node in enumerate(order)}
        self.spares = max(map(len, sccs))
        """Variables above all others, which stand for the gates of a loop while it is solved."""
        # A module's variables stand together, and below the variable that stands for the module.
        block = dict.fromkeys(reduced.roots, 0)
        self.module_of: dict[int, int] = {}
        """For each node, a number for the smallest module that it is in, or is itself."""
        for index, scc in enumerate(reversed(sccs), 1):
            inner = index if scc[0] in modules else max(block.get(node, 0) for node in scc)
            block.update((node, inner) for member in scc for node in self.circuit.inputs[member])
            self.module_of.update(dict.fromkeys(scc, inner))
        leaves = (node for node in order if node < self.circuit.events or node in modules)
        self.variables = sorted(leaves, key=block.__getitem__)
        self.modules = [node for node in self.variables if node in modules]
        self.level = {node: index for index, node in enumerate(self.variables, self.spares)}

    def build(self, budget: int) -> Attempt:
        """Try to build the BDDs. `budget` bounds the nodes that are ever made."""
        variables = self.spares + len(self.variables)
        cache = budget * (4 if self.spares > 20 else 2)
        return self.build_with(Operations(variables, budget, cache, self.largest is not None))

    def build_with(self, operations: Operations) -> Attempt:
        """Try to build the BDDs with these operations, within their budget."""
        self.operations, self.manager = operations, operations.manager
        budget = operations.budget
        try:
            return Attempt(self._dump_within(budget, self._functions()), operations.steps)
        except DDMemoryError:
            if operations.is_cramped and operations.made <= operations.budget:
                raise
            return Attempt(None, operations.steps)
        except _HugeFunction:
            return Attempt(None, operations.steps, has_huge_function=True)
        finally:
            del self.manager, self.operations

    def gate_built(self, gate: int, function: BDDFunction) -> None:
        """Let a subclass see each gate's function, after those of all the gates below it."""

    def _dump_within(self, budget: int, functions: list[BDDFunction]) -> bytes | None:
        """Return the functions as text, or None if they take over a third of the budget, since they
        need more room outside the library."""
        self.operations.require_budget()
        most = budget // 3
        if self.operations.made > most and sum(one.node_count() for one in functions) > most:
            return None
        return dump(self.manager, functions)

    def _functions(self) -> list[BDDFunction]:
        """Return the function inside each module, and then those of the roots."""
        circuit, roots, level = self.circuit, self.reduced.roots, self.level
        value: dict[int, BDDFunction] = {}
        inside: dict[int, BDDFunction] = {}
        for scc in self.sccs:
            node = scc[0]
            if is_loop(scc, circuit.inputs):
                self._solve_loop(scc, value)
            elif node >= circuit.events:
                value[node] = self._combine(node, value)
                if node in level:
                    inside[node] = value[node]
            for gate in scc if node >= circuit.events else ():
                self.gate_built(gate, value[gate])
            if node in level:
                value[node] = self.manager.var(level[node])
        functions = [value[root] for root in roots]
        if len(roots) == 2:
            functions[0] |= functions[1]
        return [inside[gate] for gate in self.modules] + functions

    def _combine(self, gate: int, value: dict[int, BDDFunction]) -> BDDFunction:
        circuit, manager = self.circuit, self.manager
        needed, parts = circuit.needed[gate], [value[node] for node in circuit.inputs[gate]]
        if not parts:
            return manager.false() if needed else manager.true()
        if needed > 1 and (needed < len(parts) or gate in circuit.weights):
            weighted = zip(parts, circuit.weights_of(gate), strict=True)
            pairs = sorted(weighted, key=lambda pair: pair[0].node_level() or 0)

            def choose(index: int, _: int, taken: BDDFunction, passed: BDDFunction) -> BDDFunction:
                return self.operations.ite(pairs[index][0], taken, passed)

            weights = [weight for _, weight in pairs]
            return vote(needed, weights, manager.true(), manager.false(), choose)
        operator = BDDFunction.__or__ if needed == 1 else BDDFunction.__and__
        join = partial(self.operations.join, operator)
        if len(parts) > 2:
            in_order = sorted(circuit.inputs[gate], key=self.position.__getitem__)
            parts = [value[node] for node in in_order]
        while len(parts) > 1:  # In pairs: one at a time would be quadratic in a wide gate.
            parts = [*map(join, parts[::2], parts[1::2]), *parts[len(parts) & ~1 :]]
        return parts[0]

    def _solve_loop(self, loop: list[int], value: dict[int, BDDFunction]) -> None:
        """Solve a loop's equations by elimination, from its far end to the gates used outside it.

        Each gate starts as a spare variable, above all others. As its function f is monotone, the
        least solution of x = f(x) is f(false), and the greatest is f(true). Iterating to a fixed
        point instead passes through far larger diagrams on a mesh. The layers of
        `nesting` are eliminated from the inside out.
        """
        circuit, members = self.circuit, set(loop)
        users = {gate: {user for user, _ in circuit.users[gate]} for gate in loop}
        exits = {gate for gate in loop if gate in self.reduced.roots or users[gate] - members}
        sequence, failing = [], set[int]()
        for layer, starts_failed in nesting(circuit, loop):
            sequence += sorted(layer, key=lambda gate: (gate in exits, -self.position[gate]))
            failing.update(layer if starts_failed else ())
        spare = {gate: self.manager.var(index) for index, gate in enumerate(sequence)}
        value.update(spare)
        equations = {gate: self._combine(gate, value) for gate in sequence}
        mentions = {gate: members.intersection(circuit.inputs[gate]) for gate in loop}
        for gate in sequence:
            solution, variable = equations.pop(gate), spare[gate]
            solution = solution.exists(variable) if gate in failing else solution.forall(variable)
            mentions[gate].discard(gate)
            for user in sorted(users.pop(gate) & equations.keys()):
                equations[user] = self.operations.substitute(solution, variable, equations[user])
                if self.largest and equations[user].node_count() > self.largest:
                    raise _HugeFunction
                mentions[user].remove(gate)
                mentions[user] |= mentions[gate]
                for other in mentions[gate]:
                    users[other].add(user)
            if gate in exits:
                equations[gate] = solution
        value.update(equations)
