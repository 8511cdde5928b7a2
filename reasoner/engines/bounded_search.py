"""How long clingo searches: until the goal is reached, and then a little longer for the count."""

from contextlib import suppress

from reasoner.common.errors import LimitError
from reasoner.engines.family import Family
from reasoner.engines.goal import SPENT, Goal, SearchResult
from reasoner.engines.reduction import Reduced
from reasoner.engines.search import Search
from reasoner.runtime.limits import SearchLimits
from reasoner.runtime.stopping import interruptible, seconds_left, stop_reason


class BoundedSearch:
    """A search by clingo that stops once the goal is reached or its limits are spent."""

    def __init__(self, reduced: Reduced, goal: Goal, limits: SearchLimits) -> None:
        size = len(reduced.circuit.inputs)
        self.groups, self.goal = reduced.groups, goal
        self.is_bounded = goal.bounded and seconds_left() is None
        self.most_sets = limits.search_sets.for_size(size)
        self.counts_matter = goal.max_order is not None or goal.sets == 0
        self.spare_sets = self.most_sets if self.counts_matter else limits.spare_sets.for_size(size)
        conflicts = 2 * self.most_sets if self.is_bounded else None
        self.search = Search(reduced, goal.max_order, conflicts)
        self.listable = 0
        """How many sets to list have come from the sets of groups so far."""
        self.is_sufficient = False
        """What the goal's `suffices` last said."""
        self.sets_at_goal: int | None = None

    def run(self) -> SearchResult:
        """Return the sets that are found, and why the search stopped if it fell short."""
        with suppress(LimitError):  # What was found until then still holds.
            interruptible(self._order_by_order)
        family = Family.of(self.groups, self.search.sets)
        if self.search.exhausted:
            return SearchResult(family, "asp")
        has_enough = self._is_reached() and self.goal.sets != 0
        stopped = stop_reason() or (None if has_enough else SPENT)
        return SearchResult(family, "asp", self.search.complete_to, stopped)

    def _order_by_order(self) -> None:
        search, goal = self.search, self.goal
        while not search.exhausted and search.next_order(self._take):
            if goal.suffices and not self.is_sufficient and not search.exhausted:
                family = Family.of(self.groups, search.sets)
                self.is_sufficient = goal.suffices(family, search.complete_to)
            if self._is_reached() and goal.sets and not self.counts_matter:
                left = search.conflicts_left or self.spare_sets
                search.conflicts_left = min(left, 4 * self.spare_sets)

    def _take(self, found: tuple[int, ...]) -> bool:
        """Count one more set of groups, and say whether to go on."""
        so_far = len(self.search.sets)
        self.listable += self.goal.worth([self.groups[group] for group in found])
        if self.sets_at_goal is None and self._is_reached():
            self.sets_at_goal = so_far
        if self.sets_at_goal is not None and (self.is_bounded or self.goal.sets):
            return so_far < self.sets_at_goal + self.spare_sets
        return not self.is_bounded or so_far < self.most_sets

    def _is_reached(self) -> bool:
        goal = self.goal
        if self.search.complete_to < goal.through_order:
            return False
        if goal.suffices:
            return self.is_sufficient
        return goal.sets is not None and self.listable >= goal.sets
