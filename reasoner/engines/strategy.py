"""Which engine runs, and what happens when it runs out of effort or time."""

from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Literal, NamedTuple

from reasoner.common.digraph import components
from reasoner.common.errors import LimitError
from reasoner.common.options.groups import Engine
from reasoner.engines.family import Family
from reasoner.engines.goal import OUT_OF_MEMORY, OUTGROWN, Goal, SearchResult, reason_of
from reasoner.engines.listing import sets_of_groups
from reasoner.engines.reduction import Reduced
from reasoner.faulttree.evaluation import fatal_alone
from reasoner.runtime.limits import SearchLimits
from reasoner.runtime.memory import memory_limit
from reasoner.runtime.shortage import OutOfMemory, shortages_as_limits
from reasoner.runtime.stopping import interruptible, seconds_left

if TYPE_CHECKING:
    from reasoner.engines.compiled import Compiled
    from reasoner.engines.meshes.decomposition import Decomposition

_SHALLOW_ORDER = 3
"""Up to this order, clingo searches a mesh sooner than a diagram of it is built."""


class Comparison(NamedTuple):
    """The outcome of checking one engine against the other."""

    difference: str | None = None
    unfinished: str | None = None
    """Why the engines were not compared to the end."""


class CutSetSolver:
    """Finds the minimal cut sets of a reduced circuit, with the engine that suits it."""

    def __init__(
        self,
        reduced: Reduced,
        limits: SearchLimits,
        node_budget: int | None = None,
        engine: Engine = "auto",
    ) -> None:
        self.engine = engine
        self.reduced, self.limits, self.node_budget = reduced, limits, node_budget
        self.size = len(reduced.circuit.inputs)
        self._compiled: Compiled | None = None
        self._has_tried = False
        self.obstacle = OUTGROWN
        """Why a diagram does not fit, if it does not."""

    def compiled(self, goal: Goal, seconds: float | None = None) -> "Compiled | None":
        """Return the circuit as BDDs, or None if they do not fit. Only the first call builds."""
        from reasoner.engines.attempts import try_orders

        if not self._has_tried:
            budget = self.node_budget or self.limits.node_budget(self.size)
            if self.node_budget is None and self._is_shallow_mesh(goal) and self.meshes:
                budget = min(budget, self.limits.diagram_nodes_beside_mesh)
            patient = goal.engine == "diagram" or self.node_budget is not None
            try:
                with shortages_as_limits():
                    self._compiled = try_orders(self.reduced, budget, self.limits, patient, seconds)
            except OutOfMemory:
                self.obstacle = OUT_OF_MEMORY
            self._has_tried = True
        return self._compiled

    @cached_property
    def meshes(self) -> "list[Decomposition]":
        """Return the modules that the mesh engine can take."""
        from reasoner.engines.meshes.stages import meshes_in

        least = 1 if self.engine == "mesh" else self.limits.least_mesh
        is_possible = self.engine != "diagram" and len(self.reduced.roots) == 1
        return meshes_in(self.reduced, least, self.limits) if is_possible else []

    @cached_property
    def prefers_meshes(self) -> bool:
        """Return whether a mesh is so wide that no diagram of it is worth trying."""
        from reasoner.engines.ordering import mesh_width

        if self.engine == "mesh":
            return bool(self.meshes)
        is_open = self.node_budget is None and self.size > self.limits.least_mesh
        width = mesh_width(self.reduced.circuit, self.reduced.roots) if is_open else 0
        return width > self.limits.hopeless_bag and any(
            width > self.limits.hopeless_width or plan.width > self.limits.hopeless_bag
            for plan in self.meshes
        )

    def find(self, goal: Goal) -> SearchResult:
        """Return the minimal cut sets. Work that is stopped returns what it has, and says why."""
        engine = self._choose(goal)
        try:
            if engine == "diagram":
                if found := interruptible(partial(self._from_diagram, goal)):
                    return found
                if goal.engine == "diagram":
                    return self.salvage(engine, self.obstacle)
            from reasoner.engines.bounded_search import BoundedSearch

            with shortages_as_limits():
                return interruptible(partial(BoundedSearch, self.reduced, goal, self.limits)).run()
        except LimitError as error:
            return self.salvage(engine, reason_of(error))

    def salvage(self, engine: Literal["asp", "diagram", "simulation"], reason: str) -> SearchResult:
        """Return what can be found at once when an engine ends with nothing: sets of order 1."""
        circuit, groups, roots = self.reduced[:3]
        if self.size > self.limits.salvage_nodes or len(roots) > 1 or not circuit.events:
            return SearchResult(Family.of(groups, ()), engine, -1, reason)
        return SearchResult(
            Family.of(groups, zip(fatal_alone(circuit, roots[0]))), engine, 1, reason
        )

    def is_better_searched(self, max_order: int | None) -> bool:
        """Return whether this is a mesh whose sets clingo finds sooner than a diagram does."""
        is_large = self.size > self.limits.least_mesh
        return (is_large and self._is_shallow_mesh(Goal("auto", max_order))) or self.prefers_meshes

    def _choose(self, goal: Goal) -> Literal["asp", "diagram"]:
        if goal.engine in ("asp", "diagram"):
            return goal.engine
        if self.prefers_meshes:
            return "asp"
        if goal.needs_diagram:
            return "diagram"
        is_small = self.reduced.circuit.events <= self.limits.few_groups
        return "asp" if is_small or self._is_shallow_mesh(goal) else "diagram"

    def _is_shallow_mesh(self, goal: Goal) -> bool:
        """Return whether clingo finds the sets as well as a diagram, which then gives numbers."""
        if goal.engine == "diagram" or goal.max_order is None or goal.max_order > _SHALLOW_ORDER:
            return False
        return self._has_many_loops

    @cached_property
    def _has_many_loops(self) -> bool:
        sccs = components(self.reduced.circuit.inputs, self.reduced.roots)
        return sum(len(scc) for scc in sccs if len(scc) > 1) > self.size // 4

    def _from_diagram(self, goal: Goal) -> SearchResult | None:
        """Return the sets if a diagram fits. Where clingo may take over, it gets half the time."""
        left = seconds_left()
        is_chosen = goal.engine == "diagram"
        compiled = self.compiled(goal, None if is_chosen or left is None else left / 2)
        if not compiled:
            return None
        with suppress(MemoryError):
            if diagram := compiled.minimal_solutions(self.limits):
                return SearchResult(Family(diagram), "diagram")
        self.obstacle = OUT_OF_MEMORY if memory_limit() else OUTGROWN
        return None

    def verify(self, max_order: int | None) -> Comparison:
        """Run both engines, and compare their sets."""
        searched, drawn = self.find(Goal("asp", max_order)), self.find(Goal("diagram", max_order))
        if drawn.stopped:
            return Comparison(unfinished=f"the engines were not compared: {drawn.stopped}")
        order = searched.complete_to if searched.stopped else max_order
        by_search, by_diagram = searched.family.counts(order), drawn.family.counts(order)
        if by_search != by_diagram:
            return Comparison(f"by order, clingo counts {by_search} and the diagram {by_diagram}")
        highest = max(by_search, default=0)
        one, other = (set(sets_of_groups(found.family, highest)) for found in (searched, drawn))
        if one != other:
            return Comparison(f"only one engine finds {len(one ^ other):,} of the sets")
        if searched.stopped:
            agreement = f"the engines agree up to order {order}, where {searched.stopped}"
            return Comparison(unfinished=agreement)
        return Comparison()
