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
    """Each raises DDMemoryError once more than `budget` nodes have ever been made.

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
        """Those whose size is exact."""
        self._hides_work = False

    def join(self, operator: Operator, one: BDDFunction, other: BDDFunction) -> BDDFunction:
        return self._result(operator(one, other), one, other)

    def choose(self, by: BDDFunction, high: BDDFunction, low: BDDFunction) -> BDDFunction:
        """`low` implies `high`."""
        return self._result(by.ite(high, low), by, high, low)

    def substitute(
        self, value: BDDFunction, variable: BDDFunction, function: BDDFunction
    ) -> BDDFunction:
        """The function, which is monotone in the variable, with the value in its place."""
        result = value.ite(function.exists(variable), function.forall(variable))
        self.steps += 1
        size = self._sizes.get
        return self.result(result, self.require_budget() + size(value, 1) + size(function, 1))

    def result(self, function: BDDFunction, nodes: int) -> BDDFunction:
        """Take in a function that was built in another way, and has at most so many nodes."""
        self.require_budget()
        self._sizes.setdefault(function, min(self.made, nodes))
        return function

    def is_larger(self, function: BDDFunction, nodes: int) -> bool:
        """Counting takes time, so a function is only counted if it can be larger."""
        if self._sizes.get(function, 1) > nodes and function not in self._counted:
            self._sizes[function] = function.node_count()
            self._counted.add(function)
        return self._sizes.get(function, 1) > nodes

    def require_budget(self) -> int:
        """The number of nodes made since the last call."""
        before, self.made = self.made, self.manager.approx_num_inner_nodes()
        if self.made > self.budget or self.manager.gc_count():
            raise DDMemoryError
        return self.made - before

    def _result(self, result: BDDFunction, *operands: BDDFunction) -> BDDFunction:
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
