"""Operations on BDDs, within a budget that counts nodes and so is the same on every machine."""

from collections.abc import Callable

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from reasoner.engines.dddmp import cache_size, capacity

Operator = Callable[[BDDFunction, BDDFunction], BDDFunction]

_SMALL = 2_000
"""An operation is quick if no two of its operands have more nodes than this."""
_FEW = 8
"""One that makes so many times fewer nodes than those have may have done far more than it shows."""
_MOST_HIDDEN = 1_000_000
"""More pairs than these do not stay in the library's cache, and would be visited again unseen."""


class Operations:
    """A BDD manager whose operations raise DDMemoryError once over `budget` nodes were ever made.

    An operation visits pairs of nodes of its operands. That may take minutes and still make hardly
    any node, if the results are known already. So after such an operation, one node is made for
    each of those pairs, and the budget counts them too. Once they were many, that is done after
    every large operation.
    """

    def __init__(self, variables: int, budget: int, cache: int, counts_pairs: bool = True) -> None:
        # The library collects garbage in the background when nearly full, which would make runs
        # differ. With room to spare, that happens only to work that is over its budget.
        wanted = budget + budget // 2 + 2**17
        self.manager = BDDManager(capacity(wanted), cache_size(cache), 1)
        self.is_cramped = capacity(wanted) < wanted
        """Whether the memory may be spent before the budget is."""
        self.manager.add_vars(variables + 1)
        self.budget, self.counts_pairs = budget, counts_pairs
        self.steps = self.made = 0
        self._lowest = self.manager.var(variables)
        self._sizes: dict[BDDFunction, int] = {}
        """For each result, about the most nodes that it can have."""
        self._counted: set[BDDFunction] = set()
        """The results whose size is exact."""
        self._hides_work = False

    def join(self, operator: Operator, one: BDDFunction, other: BDDFunction) -> BDDFunction:
        """Return the AND or the OR of two functions."""
        return self._account_for(operator(one, other), one, other)

    def ite(self, by: BDDFunction, high: BDDFunction, low: BDDFunction) -> BDDFunction:
        """Return "if `by` then `high` else `low`", where `low` implies `high`."""
        return self._account_for(by.ite(high, low), by, high, low)

    def substitute(self, value: BDDFunction, var: BDDFunction, into: BDDFunction) -> BDDFunction:
        """Return `into`, which is monotone in a variable, with the value in its place."""
        result = value.ite(into.exists(var), into.forall(var))
        self.steps += 1
        size = self._sizes.get
        return self.register(result, self.require_budget() + size(value, 1) + size(into, 1))

    def register(self, function: BDDFunction, nodes: int) -> BDDFunction:
        """Take in a function that was built in another way, and has at most so many nodes."""
        self.require_budget()
        self._sizes.setdefault(function, min(self.made, nodes))
        return function

    def is_larger(self, function: BDDFunction, nodes: int) -> bool:
        """Return whether a function has more nodes. Counting is slow, so bounds are tried first."""
        if self._sizes.get(function, 1) > nodes and function not in self._counted:
            self._sizes[function] = function.node_count()
            self._counted.add(function)
        return self._sizes.get(function, 1) > nodes

    def require_budget(self) -> int:
        """Return the number of nodes made since the last call, or raise if over the budget."""
        before, self.made = self.made, self.manager.approx_num_inner_nodes()
        if self.made > self.budget or self.manager.gc_count():
            raise DDMemoryError
        return self.made - before

    def _account_for(self, result: BDDFunction, *operands: BDDFunction) -> BDDFunction:
        self.steps += 1
        new, size = self.require_budget(), self._sizes.get
        sizes = [size(one, 1) for one in operands]
        self._sizes.setdefault(result, min(self.made, new + sum(sizes)))
        least = _SMALL if self._hides_work else max(_SMALL, _FEW * new)
        if self.counts_pairs and sorted(sizes)[-2] > least:
            *_, smaller, larger = sorted(operands, key=lambda one: size(one, 1))
            if self.is_larger(smaller, least) and self.is_larger(larger, least):
                self._lowest.ite(smaller, larger)
                if (pairs := self.require_budget()) > _FEW * sum(sizes):
                    self._hides_work = True
                    if pairs > _MOST_HIDDEN:
                        raise DDMemoryError
        return result
