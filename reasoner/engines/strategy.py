"""Which engine runs, and for how long.

Effort is counted in nodes, conflicts and sets, so that the same input gives the same
output. The clock comes in only with a time-out, or for a diagram that is stuck.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import prod
from typing import TYPE_CHECKING, Literal

from reasoner.digraph import components
from reasoner.engines.family import Family
from reasoner.engines.listing import sets_of_groups
from reasoner.engines.reduction import Reduced
from reasoner.engines.scenarios import fatal_alone
from reasoner.errors import LimitError
from reasoner.watch import finishing, seconds_left, stop_reason, within

if TYPE_CHECKING:
    from reasoner.engines.decision import Compiled

Engine = Literal["auto", "asp", "diagram"]
_FEW_GROUPS = 12
OUTGROWN = "the decision diagram outgrew its budget (see --node-budget)"
SPENT = "the search used up its default effort (lift that with --timeout or --limit all)"


@dataclass(frozen=True)
class Goal:
    """How much of the family is wanted. A diagram gives all of it anyway; a search stops when it has this."""

    engine: Engine = "auto"
    max_order: int | None = None
    sets: int | None = None
    """How many sets will be listed, or None for all."""
    through_order: int = 0
    """The search must be complete to this order in any case."""
    bounded: bool = True
    """Whether the default effort applies."""
    needs_diagram: bool = False
    """Whether the diagram will be built in any case, for a probability."""
    worth: Callable[[Sequence[tuple[int, ...]]], int] = lambda groups: prod(map(len, groups))
    """How many sets to list come from one set of groups."""
    suffices: Callable[[Family, int], bool] | None = None
    """Whether a family that is complete to some order is enough, where that is not a matter of number."""


@dataclass(frozen=True)
class Found:
    family: Family
    engine: Literal["asp", "diagram"]
    complete_to: int | None = None
    """The family has every set up to this order. None stands for all within the goal's `max_order`."""
    stopped: str | None = None
    """Why the goal was not reached."""


class Solver:
    def __init__(self, reduced: Reduced, node_budget: int | None = None) -> None:
        self.reduced = reduced
        self.size = len(reduced.circuit.inputs)
        self.budget = node_budget or 8_000_000 + 200 * self.size
        self._patient = node_budget is not None
        self._share_time = False

    @cached_property
    def compiled(self) -> "Compiled | None":
        from reasoner.engines.attempts import compile_circuit

        work, left = partial(compile_circuit, self.reduced, self.budget, self._patient), seconds_left()
        # Before a time-out, half of the time is left for the other engine.
        return within(left / 2, work) if self._share_time and left is not None else work()

    def find(self, goal: Goal) -> Found:
        """The minimal cut sets. Work that is stopped returns what it has, and says why."""
        engine = self._choose(goal)
        self._patient = self._patient or goal.engine == "diagram"
        self._share_time = goal.engine == "auto" and engine == "diagram"
        try:
            found = self._from_diagram() if engine == "diagram" else None
            if found is None and goal.engine != "diagram":
                return self._search(goal)
            return found or self.salvage("diagram", OUTGROWN)
        except LimitError as error:
            return self.salvage(engine, stop_reason() or str(error))

    def salvage(self, engine: Literal["asp", "diagram"], reason: str) -> Found:
        """What can be said at once when an engine ends with nothing: the sets of order 1."""
        circuit, groups = self.reduced.circuit, self.reduced.groups
        if self.size > 20_000 or len(self.reduced.roots) > 1 or not circuit.events:
            return Found(Family.of(groups, ()), engine, -1, reason)
        with finishing():
            return Found(Family.of(groups, zip(fatal_alone(circuit, self.reduced.roots[0]))), engine, 1, reason)

    def _choose(self, goal: Goal) -> Literal["asp", "diagram"]:
        if goal.engine != "auto":
            return goal.engine
        if goal.needs_diagram:
            return "diagram"
        circuit = self.reduced.circuit
        if circuit.events <= _FEW_GROUPS:
            return "asp"
        is_shallow = goal.max_order is not None and goal.max_order <= 3
        in_loops = (
            sum(len(g) for g in components(circuit.inputs, self.reduced.roots) if len(g) > 1) if is_shallow else 0
        )
        return "asp" if in_loops > self.size // 4 else "diagram"

    def _from_diagram(self) -> Found | None:
        from reasoner.engines.decision import Outgrown

        try:
            return Found(Family(self.compiled.minimal_solutions()), "diagram") if self.compiled else None
        except Outgrown:
            return None

    def _search(self, goal: Goal) -> Found:
        """Search until the goal is reached, and then a little longer, in case the count is within reach."""
        from reasoner.engines.search import Search

        groups = self.reduced.groups
        bounded = goal.bounded and seconds_left() is None
        effort = _clamp(200_000_000 // self.size, 2_000, 200_000)
        search = Search(self.reduced, goal.max_order, 2 * effort if bounded else None)
        counts_matter = goal.max_order is not None or goal.sets == 0
        extra = effort if counts_matter else _clamp(2_000_000 // self.size, 50, 20_000)
        listed, reached_at, enough = 0, None, False

        def is_reached() -> bool:
            has_sets = enough if goal.suffices else goal.sets is not None and listed >= goal.sets
            return has_sets and search.complete_to >= goal.through_order

        def go_on(found: tuple[int, ...]) -> bool:
            nonlocal listed, reached_at
            listed += goal.worth([groups[group] for group in found])
            if reached_at is None and is_reached():
                reached_at = len(search.sets)
            if reached_at is not None and (bounded or goal.sets):
                return len(search.sets) < reached_at + extra
            return not bounded or len(search.sets) < effort

        try:
            while not search.exhausted and search.next_order(go_on):
                if goal.suffices and not enough and not search.exhausted:
                    enough = goal.suffices(Family.of(groups, search.sets), search.complete_to)
                if is_reached() and goal.sets and not counts_matter:
                    search.conflicts_left = min(search.conflicts_left or extra, 4 * extra)
        except LimitError:
            pass  # `stop_reason` tells.
        family = Family.of(groups, search.sets)
        if search.exhausted:
            return Found(family, "asp")
        stopped = stop_reason() or (None if is_reached() and goal.sets != 0 else SPENT)
        return Found(family, "asp", search.complete_to, stopped)

    def verify(self, max_order: int | None) -> tuple[str | None, str | None]:
        """Run both engines. Return how they differ, if they do, and why they were not compared to the end."""
        goal = Goal("asp", max_order)
        searched, drawn = self.find(goal), self.find(replace(goal, engine="diagram"))
        if drawn.stopped:
            return None, f"the engines were not compared: {drawn.stopped}"
        order = searched.complete_to if searched.stopped else max_order
        with finishing():
            counts = searched.family.counts(order), drawn.family.counts(order)
            if counts[0] != counts[1]:
                return f"by order, clingo counts {counts[0]} and the diagram {counts[1]}", None
            sets = [set(sets_of_groups(found.family, max(counts[0], default=0))) for found in (searched, drawn)]
        if sets[0] != sets[1]:
            return f"only one engine finds {len(sets[0] ^ sets[1]):,} of the sets", None
        return None, searched.stopped and f"the engines agree up to order {order}, where {searched.stopped}"


def _clamp(value: int, least: int, most: int) -> int:
    return max(least, min(most, value))
