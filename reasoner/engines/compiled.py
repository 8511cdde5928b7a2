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
    def __init__(self, builder: BddBuilder, text: bytes, budget: int) -> None:
        self.reduced, self.budget = builder.reduced, budget
        self.variables, self.modules = builder.variables, builder.modules
        self.table = read_table(text, builder.spares)

    @cached_property
    def function(self) -> Diagram:
        """The BDD of the first root. It can be evaluated any number of times."""
        return self._diagram(self.table)

    @property
    def root_nodes(self) -> list[int]:
        """The node of each root in `function`."""
        return self._root_nodes(self.table)

    def _root_nodes(self, table: Table) -> list[int]:
        roots, groups = table.roots[len(self.modules) :], len(self.reduced.groups)
        return [root + groups if root >= FIRST_GROUP else root for root in roots]

    def minimal_solutions(self, effort: SearchLimits) -> Diagram | None:
        """The minimal cut sets of the first root, less those that fail the second, if they fit."""
        table = self.minimal_table(effort)
        return None if table is None else self._diagram(table)

    def differences(
        self, pairs: Sequence[tuple[int, int]], effort: SearchLimits
    ) -> list[Diagram] | None:
        """For pairs of roots, the minimal cut sets of the first that are none of the second."""
        if (table := self.minimal_table(effort, pairs)) is None:
            return None
        diagram = self._diagram(table)
        return [diagram._replace(root=root) for root in self._root_nodes(table)]

    def minimal_table(
        self, effort: SearchLimits, pairs: Sequence[tuple[int, int]] = ()
    ) -> Table | None:
        announce("finding the minimal cut sets in the diagram")
        work = partial(self._minimal_solutions, [(0, 1)] if len(self.reduced.roots) == 2 else pairs)
        with suppress(OutOfMemory), shortages_as_limits():
            return read_table(isolated(work, len(self.variables) <= effort.shallow_variables))
        return None

    def with_more(self, more: Table) -> tuple[Diagram, list[int]]:
        """`function` with further BDDs over its variables, and the node of each of those."""
        (nodes, roots), (new_nodes, new_roots) = self.table, more

        def moved(node: int, by: int = len(nodes)) -> int:
            return node + by if node >= FIRST_GROUP else node

        added = [(variable, moved(high), moved(low)) for variable, high, low in new_nodes]
        shift = len(nodes) + len(self.reduced.groups)
        return self._diagram(Table([*nodes, *added], roots)), [
            moved(root, shift) for root in new_roots
        ]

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
        number = [
            NONE,
            UNIT,
            *range(FIRST_GROUP + len(groups), FIRST_GROUP + len(groups) + len(nodes)),
        ]
        inside = dict(zip(self.modules, roots, strict=False))
        item = [
            number[inside[node]] if node in inside else FIRST_GROUP + node
            for node in self.variables
        ]
        renumbered = [(item[variable], number[high], number[low]) for variable, high, low in nodes]
        return Diagram(groups, renumbered, number[roots[len(self.modules)]])
