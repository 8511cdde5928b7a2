"""A circuit that has been compiled to BDDs, and the ZDD of its minimal solutions."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, partial

from oxidd.zbdd import ZBDDManager

from reasoner.engines.bdd import BddBuilder
from reasoner.engines.dddmp import Table, cache_size, capacity, dump, read_table
from reasoner.engines.diagram import FIRST_GROUP, NONE, UNIT, Diagram
from reasoner.engines.isolation import isolated
from reasoner.runtime.limits import SearchLimits
from reasoner.runtime.progress import announce
from reasoner.runtime.shortage import OutOfMemory, shortages_as_limits


class Compiled:
    """The BDDs of a circuit's modules and roots, read back from the library."""

    def __init__(self, builder: BddBuilder, text: bytes, budget: int) -> None:
        self.reduced, self.budget = builder.reduced, budget
        self.variables, self.modules = builder.variables, builder.modules
        self.table = read_table(text, builder.spares)

    @cached_property
    def function(self) -> Diagram:
        """Return the BDD of the first root. It can be evaluated any number of times."""
        return self._diagram(self.table)

    @property
    def root_nodes(self) -> list[int]:
        """Return the node of each root in `function`."""
        return self._root_nodes(self.table)

    def _root_nodes(self, table: Table) -> list[int]:
        roots, groups = table.roots[len(self.modules) :], len(self.reduced.groups)
        return [_shifted(root, groups) for root in roots]

    def minimal_solutions(self, limits: SearchLimits) -> Diagram | None:
        """Return the first root's minimal cut sets, less those that fail a second, if they fit."""
        table = self.minimal_table(limits)
        return None if table is None else self._diagram(table)

    def differences(
        self, pairs: Sequence[tuple[int, int]], limits: SearchLimits
    ) -> list[Diagram] | None:
        """Return for each pair of roots the minimal cut sets of only the first, if they fit."""
        if (table := self.minimal_table(limits, pairs)) is None:
            return None
        diagram = self._diagram(table)
        return [diagram._replace(root=root) for root in self._root_nodes(table)]

    def minimal_table(
        self, limits: SearchLimits, pairs: Sequence[tuple[int, int]] = ()
    ) -> Table | None:
        """Return the ZDDs of minimal sets as a table, or None if the memory runs out."""
        announce("finding the minimal cut sets in the diagram")
        work = partial(self._minimal_solutions, [(0, 1)] if len(self.reduced.roots) == 2 else pairs)
        with suppress(OutOfMemory), shortages_as_limits():
            return read_table(isolated(work, len(self.variables) <= limits.shallow_variables))
        return None

    def with_functions(self, more: Table) -> tuple[Diagram, list[int]]:
        """Return `function` with further BDDs over its variables, and the node of each."""
        (nodes, roots), size = self.table, len(self.table.nodes)
        added = [(var, _shifted(high, size), _shifted(low, size)) for var, high, low in more.nodes]
        diagram = self._diagram(Table([*nodes, *added], roots))
        return diagram, [_shifted(root, size + len(diagram.groups)) for root in more.roots]

    def _minimal_solutions(self, pairs: Sequence[tuple[int, int]]) -> bytes:
        nodes, roots = self.table
        manager = ZBDDManager(capacity(max(8 * self.budget, 2**20)), cache_size(8 * len(nodes)), 1)
        manager.add_vars(len(self.variables))
        single = [manager.singleton(variable) for variable in range(len(self.variables))]
        minimal = [manager.empty(), manager.base()]
        # In a monotone function, a minimal solution with the variable is one of the high
        # branch that is not also one of the low branch.
        for variable, high, low in nodes:
            without = minimal[low]
            minimal.append(single[variable].make_node(minimal[high] - without, without))
        families = [minimal[root] for root in roots]
        if pairs:
            own = families[len(self.modules) :]
            families[len(self.modules) :] = [own[one] - own[other] for one, other in pairs]
        del minimal
        return dump(manager, families)

    def _diagram(self, table: Table) -> Diagram:
        nodes, roots = table
        groups = self.reduced.groups
        first = FIRST_GROUP + len(groups)
        number = [NONE, UNIT, *range(first, first + len(nodes))]
        inside = dict(zip(self.modules, roots, strict=False))
        item = [
            number[inside[node]] if node in inside else FIRST_GROUP + node
            for node in self.variables
        ]
        renumbered = [(item[variable], number[high], number[low]) for variable, high, low in nodes]
        return Diagram(groups, renumbered, number[roots[len(self.modules)]])


def _shifted(node: int, by: int) -> int:
    return node + by if node >= FIRST_GROUP else node
