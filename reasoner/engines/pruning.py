"""Bound a probability whose BDD does not fit, with BDDs that are pruned as they grow.

The logic is monotone, so to replace a node by its low branch adds no false failure. The pruned top
event is then a lower bound, and differs from the true one only where some pruning lost something.
The probabilities of those losses add up to the gap. Those in a module go into its own bound.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from oxidd.bdd import BDDFunction

from reasoner.common.digraph import components
from reasoner.engines.bdd import BddBuilder
from reasoner.engines.bdd_evaluation import any_of
from reasoner.engines.compiled import Compiled
from reasoner.engines.dddmp import Table, dump, read_table
from reasoner.engines.diagram import FIRST_GROUP, Diagram
from reasoner.engines.isolation import isolated
from reasoner.engines.operations import Operations, Operator
from reasoner.engines.ordering import find_modules, variable_orders
from reasoner.engines.probability import probability
from reasoner.engines.reduction import Reduced
from reasoner.runtime.limits import SearchLimits
from reasoner.runtime.progress import announce

_GROWTH = 3
"""Each round keeps this many times the nodes of the one before."""
_GOOD_GAP = 1e-7
_LARGEST_IN_LOOP = 20_000
_READING = 4
"""To read a node takes as long as to make so many."""
_FILE = 100
"""To begin reading takes as long as to read so many nodes."""


def pruned_diagrams(
    reduced: Reduced, chances: Sequence[float], limits: SearchLimits
) -> Iterator[tuple[Diagram, float]]:
    """Yield ever larger diagrams, each with some of the top event's failures, and an upper bound.

    This ends when the bounds agree or the effort is spent. All variable orders enter the first
    round, and the half with the best bounds goes on to each next.
    """
    circuit = reduced.circuit
    sccs = components(circuit.inputs, reduced.roots)
    modules = find_modules(circuit, reduced.roots, sccs) - set(reduced.roots)
    orders = list(variable_orders(circuit, reduced.roots, sccs))
    of_groups = [any_of(map(chances.__getitem__, group)) for group in reduced.groups]
    kept, left = limits.least_pruned_nodes, limits.pruning_nodes
    while orders and kept < left:
        announce(f"bounding the probability with diagrams of {kept:,} nodes")
        ranked, budget = [], left // len(orders)
        for order in orders:
            builder = _PruningBuilder(reduced, sccs, modules, order, _LARGEST_IN_LOOP)
            text, upper, spent = isolated(partial(builder.bounded, of_groups, kept, budget))
            left -= spent
            if text:
                diagram = Compiled(builder, text, budget).function
                yield diagram, upper
                if upper - probability(diagram, chances) <= upper * _GOOD_GAP:
                    return
                ranked.append((upper, spent, order))
        best = sorted(ranked)[: (len(ranked) + 1) // 2]
        orders = [order for _, spent, order in best if 0 < 2 * spent * len(best) < left]
        kept *= _GROWTH


class _PruningBuilder(BddBuilder):
    """Builds pruned BDDs. A loop's are pruned only once it is solved, as its gates have no
    probability until then."""

    def bounded(
        self, chances: list[float], kept: int, budget: int
    ) -> tuple[bytes | None, float, int]:
        """Return the pruned BDDs if they fit, an upper bound, and the nodes that were spent."""
        own = (chances[node] if node < len(chances) else 0.0 for node in self.variables)
        self.chances = [0.0] * self.spares + [*own]
        """The probability at each level. A module gets its upper bound once it is built."""
        root = self.reduced.roots[0]
        self.upper = chances[root] if root < len(chances) else 1.0
        self.pruning = _PruningOperations(self.chances, self.spares, kept, budget)
        text = self.build_with(self.pruning).dump
        left = max(0, self.pruning.budget - self.pruning.made) if text else 0
        return text, self.upper, budget - left

    def gate_built(self, gate: int, function: BDDFunction) -> None:
        self.pruning.charge(self.module_of[gate])
        if gate in self.reduced.roots:
            self.upper = self.pruning.upper(self.module_of[gate], function)
        elif gate in self.level:
            self.chances[self.level[gate]] = self.pruning.upper(self.module_of[gate], function)


class _PruningOperations(Operations):
    """Operations that prune each result with more than twice the nodes that are kept."""

    def __init__(self, chances: list[float], spares: int, kept: int, budget: int) -> None:
        super().__init__(len(chances), budget, budget)
        self.chances, self.spares, self.kept = chances, spares, kept
        self._lost = 0.0
        self._lost_in: dict[int, float] = {}

    def join(self, operator: Operator, one: BDDFunction, other: BDDFunction) -> BDDFunction:
        return self._pruned(super().join(operator, one, other))

    def ite(self, by: BDDFunction, high: BDDFunction, low: BDDFunction) -> BDDFunction:
        """Use AND and OR, since after pruning `low` may not imply `high`."""
        return self.join(BDDFunction.__or__, self.join(BDDFunction.__and__, by, high), low)

    def charge(self, module: int) -> None:
        """Put down to a module what was lost since the last call."""
        self._lost_in[module], self._lost = self._lost_in.get(module, 0.0) + self._lost, 0.0

    def upper(self, module: int, function: BDDFunction) -> float:
        return min(1.0, self._read(function)[1][-1] + self._lost_in[module])

    def _read(self, function: BDDFunction) -> tuple[Table, list[float]]:
        """Return a function's table, and the probability of each node, with the root's last."""
        table, chances = read_table(dump(self.manager, [function])), self.chances
        self.budget -= _READING * (len(table.nodes) + _FILE)
        fails = [0.0, 1.0]
        for variable, high, low in table.nodes:
            fails.append(fails[low] + chances[variable] * (fails[high] - fails[low]))
        return table, fails[: table.roots[0] + 1]

    def _pruned(self, function: BDDFunction) -> BDDFunction:
        is_large = self.is_larger(function, 2 * self.kept)
        if not is_large or (function.node_level() or 0) < self.spares:
            return function
        table, fails = self._read(function)
        stays, manager = self._nodes_to_keep(table, fails), self.manager
        new = [manager.false(), manager.true()]
        for node, (variable, high, low) in enumerate(table.nodes, FIRST_GROUP):
            is_kept = node in stays
            new.append(manager.var(variable).ite(new[high], new[low]) if is_kept else new[low])
        pruned = self.register(new[-1], self.kept)
        self._lost += self._read(function & ~pruned)[1][-1]
        return pruned

    def _nodes_to_keep(self, table: Table, fails: list[float]) -> set[int]:
        """Return the nodes whose removal would lose most: the probability of getting to the node,
        of its event, and of that event mattering."""
        chances, nodes = self.chances, range(FIRST_GROUP, len(fails))
        reach, loss = [0.0] * len(fails), [0.0] * len(fails)
        reach[-1] = 1.0
        for node, (variable, high, low) in zip(reversed(nodes), reversed(table.nodes), strict=True):
            taken = reach[node] * chances[variable]
            reach[high] += taken
            reach[low] += reach[node] - taken
            loss[node] = taken * (fails[high] - fails[low])
        return set(sorted(nodes, key=loss.__getitem__)[-self.kept :])
