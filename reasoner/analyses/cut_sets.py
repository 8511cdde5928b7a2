"""The analysis of one top event. It needs only a circuit and numbers, so it can run in another process."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod
from typing import Any, Literal

from reasoner.analyses.listing import Listing, kept, list_family
from reasoner.analyses.options import Options
from reasoner.analyses.results import Analysis, MinimalSets, Requirement
from reasoner.engines import probability as exact
from reasoner.engines.diagram import Diagram
from reasoner.engines.family import Family
from reasoner.engines.reduction import reduce
from reasoner.engines.strategy import OUTGROWN, Found, Goal, Solver
from reasoner.errors import LimitError, VerificationError
from reasoner.findings import Finding
from reasoner.phrases import counted
from reasoner.tree.circuit import Circuit
from reasoner.watch import finishing, stop_reason

_OFFENDERS = 1000


class MissingData(Exception):
    """An option needs the probability of these events. The caller knows why they have none."""


@dataclass(frozen=True)
class Task:
    tle: str
    circuit: Circuit
    roots: list[int]
    """The top gate and, in a diagnosis, a gate that must not fail."""
    names: list[str]
    chances: list[float | None]
    options: Options
    containing: tuple[frozenset[int], ...] = ()
    """A listed set has an event of each of these."""
    excluding: frozenset[int] = frozenset()
    sifted_later: bool = False
    """Whether the caller drops more sets, so that the limit cannot be applied yet."""


def run(task: Task) -> tuple[Analysis, list[str]]:
    """The analysis, still without its labels and the model's findings, and the events that lack data."""
    work = Work(task)
    options = task.options
    if work.missing and (
        options.importance or options.sort == "probability" or options.require_probability is not None
    ):
        raise MissingData(work.missing)
    return work.analysis(), work.missing


class Work:
    def __init__(self, task: Task) -> None:
        self.task, self.options = task, task.options
        self.solver = Solver(reduce(task.circuit, task.roots), task.options.node_budget)
        self.missing = [task.names[e] for e in self.solver.reduced.events if task.chances[e] is None]
        # An event with no data that is still here cannot matter, so any number will do for it.
        self.chances = [] if self.missing else [chance or 0.0 for chance in task.chances] or [0.0]
        self.limit = None if task.sifted_later else task.options.limit

    def analysis(self) -> Analysis:
        options = self.options
        result = self.listed(self.options.sort == "probability")
        phases = (
            (self.quantify, bool(self.chances)),
            (self.find_paths, options.path_sets),
            (self.verify, options.verify),
        )
        for phase in (phase for phase, is_wanted in phases if is_wanted):
            changes = self.attempt(phase)
            changes["stopped"] = result.stopped or changes.get("stopped")
            changes["findings"] = result.findings + changes.get("findings", ())
            result = replace(result, **changes)
        with finishing():
            return replace(result, requirements=self.requirements(result))

    def attempt(self, phase: Callable[[], dict[str, Any]]) -> dict[str, Any]:
        """The fields that a phase changes. Once the work is stopped, only bounds are still worked out."""
        if stop_reason() and phase != self.quantify:
            return {"stopped": stop_reason()}
        try:
            with finishing():
                return phase()
        except LimitError as error:
            return {"stopped": stop_reason() or str(error)}

    @cached_property
    def searched_order(self) -> int | None:
        return None if self.options.max_order is None else max(self.options.max_order, self.through_order)

    @property
    def through_order(self) -> int:
        """Single points of failure and a required order are judged whatever is listed."""
        return max(1, (self.options.require_order or 0) - 1)

    def listed(self, likeliest_first: bool) -> Analysis:
        options = self.options
        goal = Goal(
            options.engine,
            self.searched_order,
            self.limit,
            self.through_order,
            bounded=options.limit is not None,
            needs_diagram=bool(self.chances and self.solver.reduced.groups),
        )
        if self.task.containing or self.task.excluding:
            goal = replace(goal, worth=self.worth)
        if likeliest_first and self.limit:
            goal = replace(goal, suffices=self.has_likeliest)
        self.found = self.solver.find(goal)
        try:
            with finishing():
                return self.describe(self.found, likeliest_first)
        except LimitError as error:
            self.found = self.solver.salvage(self.found.engine, stop_reason() or str(error))
            with finishing():
                return self.describe(self.found, likeliest_first)

    def narrowed(self, family: Family) -> Family:
        if self.task.excluding:
            family = family.narrowed(self.task.excluding, containing=False)
        for events in self.task.containing:
            family = family.narrowed(events, containing=True)
        return family

    def worth(self, groups: Sequence[tuple[int, ...]]) -> int:
        return sum(self.narrowed(Family.of(list(groups), [tuple(range(len(groups)))])).counts().values())

    def has_likeliest(self, family: Family, complete_to: int) -> bool:
        """Whether no set of a higher order could be likelier than those that will be listed."""
        family = self.narrowed(family)
        listing, _ = list_family(family, family.counts(), self.task.names, self.chances, self.limit, True)
        best = sorted((max(self.chances[e] for e in group) for group in self.solver.reduced.groups), reverse=True)
        least = min((chance or 0 for _, chance in listing.with_probabilities()), default=0)
        return listing.size == self.limit and least >= prod(best[: complete_to + 1])

    def describe(self, found: Found, likeliest_first: bool) -> Analysis:
        max_order, reach = self.options.max_order, found.complete_to
        family = self.narrowed(found.family)
        counts = family.counts(max_order)
        listing, cut = list_family(family, counts, self.task.names, self.chances, self.limit, likeliest_first)
        is_counted = reach is None or (max_order is not None and reach >= max_order)
        complete = is_counted and cut is None
        settled = min((order for order in (reach, None if cut is None else cut - 1) if order is not None), default=-1)
        singles = self.sets_up_to(1, None) if reach is None or reach >= 1 else None
        return Analysis(
            tle=self.task.tle,
            cut_sets=listing,
            count=sum(counts.values()) if is_counted else None,
            count_by_order=counts if is_counted else None,
            complete=complete,
            complete_to_order=None if complete or settled < 0 else settled,
            single_points=None if singles is None else tuple(sorted(id for members in singles for id in members)),
            engine=found.engine,
            stopped=found.stopped,
        )

    def sets_up_to(self, order: int | None, limit: int | None, likeliest_first: bool = False) -> Listing:
        """Of all that were found, before any filter."""
        family, chances = self.found.family, self.chances if likeliest_first else ()
        return list_family(family, family.counts(order), self.task.names, chances, limit, likeliest_first)[0]

    def quantify(self) -> dict[str, Any]:
        solver, found, wants_importance = self.solver, self.found, self.options.importance
        if not solver.reduced.groups and not found.stopped and not wants_importance:
            return {"probability": float(bool(found.family.counts()))}
        if stop_reason() or not solver.compiled:
            from reasoner.engines.bounds import probability_bounds

            reach = self.searched_order if found.complete_to is None else found.complete_to
            reason = stop_reason() or OUTGROWN
            text = f"The exact probability is out of reach, as {reason}. Bounds are given instead."
            return {
                "probability_bounds": probability_bounds(found.family, reach, self.chances)
                if found.engine == "asp" or found.stopped
                else (0.0, 1.0),
                "findings": (Finding("probability-bounded", "warning", text),),
                "stopped": reason if wants_importance else stop_reason(),
            }
        diagram = solver.compiled.function()
        changes: dict[str, Any] = {"probability": exact.probability(diagram, self.chances)}
        if changes["probability"] < 1e-300 and (wide := exact.wide_probability(diagram, self.chances)):
            text = f"The probability is {wide:.6E}, which is too small for a floating-point number to hold in full."
            changes |= {"probability": float(wide), "findings": (Finding("probability-underflow", "warning", text),)}
        if wants_importance:
            changes["importance"] = self.importance(diagram)
        return changes

    def importance(self, diagram: Diagram) -> dict[str, exact.Importance]:
        measures = zip(self.task.names, self.task.chances, exact.importance(diagram, self.chances), strict=False)
        return {name: measure for name, chance, measure in measures if chance is not None}

    def find_paths(self) -> dict[str, Any]:
        options = self.options
        solver = Solver(reduce(self.task.circuit.dual(), self.task.roots), options.node_budget)
        found = solver.find(Goal(options.engine, None, options.limit, bounded=options.limit is not None))
        with finishing():
            counts = found.family.counts()
            listing, cut = list_family(found.family, counts, self.task.names, (), options.limit)
        count = sum(counts.values()) if found.complete_to is None else None
        return {"path_sets": MinimalSets(listing, count, count is not None and cut is None), "stopped": found.stopped}

    def verify(self) -> dict[str, Any]:
        difference, unfinished = self.solver.verify(self.options.max_order)
        if difference:
            raise VerificationError(f"The engines disagree on {self.task.tle}: {difference}. Please report this.")
        note = Finding("verified", "note", "clingo and the decision diagram find the same minimal cut sets.")
        return {"stopped": unfinished} if unfinished else {"findings": (note,)}

    def requirements(self, result: Analysis) -> tuple[Requirement, ...]:
        order, most = self.options.require_order, self.options.require_probability
        return (
            *([self.order_requirement(order)] if order is not None else []),
            *([self.probability_requirement(most, result)] if most is not None else []),
        )

    def order_requirement(self, order: int) -> Requirement:
        wanted, reach = f"Every minimal cut set must have order {order} or more", self.found.complete_to
        is_settled = reach is None or reach >= order - 1
        if count := sum(self.found.family.counts(order - 1).values()):
            text = f"{wanted}, but {'' if is_settled else 'at least '}{counted(count, 'set is', 'sets are')} smaller."
            return Requirement("order", order, False, text, tuple(self.sets_up_to(order - 1, _OFFENDERS)))
        if not is_settled:
            return Requirement("order", order, None, f"{wanted}, and the search stopped too early to tell.")
        return Requirement("order", order, True, f"{wanted}, and each has.")

    def probability_requirement(self, most: float, result: Analysis) -> Requirement:
        wanted, value = f"The probability must be at most {most:g}", result.probability
        least = (result.probability_bounds or (0.0, 1.0))[0] if value is None else value
        if least > most:
            text = f"{wanted}, but it is {'at least ' * (value is None)}{least:.6g}. The likeliest cut sets follow."
            return Requirement("probability", most, False, text, tuple(self.sets_up_to(None, 20, True)))
        if value is None:
            return Requirement("probability", most, None, f"{wanted}, and its exact value is not known.")
        return Requirement("probability", most, True, f"{wanted}, and it is {value:.6g}.")


def unfinished(tle: str, reason: str, options: Options) -> Analysis:
    """The result for a top event that the work never reached."""
    asked: tuple[tuple[Literal["order", "probability"], float | None], ...] = (
        ("order", options.require_order),
        ("probability", options.require_probability),
    )
    text = "The work stopped before this requirement could be judged."
    requirements = [Requirement(kind, bound, None, text) for kind, bound in asked if bound is not None]
    return Analysis(tle, kept([]), stopped=reason, requirements=tuple(requirements))
