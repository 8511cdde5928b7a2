"""A top event with meshes, worked out until its bounds agree or the effort is spent."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, partial
from math import floor, log10
from typing import NamedTuple

from reasoner.analysis.cutsets.enumeration import Enumeration
from reasoner.analysis.probability.top_function import TopFunction
from reasoner.common.errors import LimitError
from reasoner.engines.meshes.function import MeshFunction
from reasoner.engines.meshes.stages import stages_of
from reasoner.laws.arithmetic import Real
from reasoner.runtime.progress import announce
from reasoner.runtime.stopping import interruptible, stop_reason

_FIRST_THRESHOLD, _LEAST_THRESHOLD = 1e-11, 1e-280
_GOOD_GAP, _ROUNDING = 5e-7, 1e-13
"""Parts of the probability. Bounds that are closer than the second are one number."""


class MeshTopEvent(TopFunction):
    """A top event whose probability is a lower bound, as a mesh's unlikely states were dropped."""

    sweep: MeshFunction

    def _upper_at(self, hours: Real | None) -> Real:
        return self.sweep.upper(self._each(lambda law: law.probability(hours)))

    @cached_property
    def bounds(self) -> tuple[float, float]:
        """Return the probability's bounds, which are equal if the gap is lost in the rounding."""
        if self.mission.is_one_instant:
            lower, upper = self.probability(), float(self._upper_at(self.instant))
            gap = upper - lower
        else:
            lower, times = self.probability(), self.grid.times
            gap = float(self.grid.measure(self._upper_at(times) - self.probability_at(times)))
        if gap <= lower * _ROUNDING:
            return lower, lower
        return lower * (1 - _ROUNDING), min(1.0, (lower + gap) * (1 + _ROUNDING))

    @property
    def gap(self) -> float:
        """Return the distance between the bounds, as a part of the upper one."""
        lower, upper = self.bounds
        return (upper - lower) / upper if upper else 0.0

    @property
    def digits(self) -> int:
        """Return how many digits the bounds agree to."""
        return floor(-log10(self.gap or _ROUNDING))


class _Round(NamedTuple):
    top: MeshTopEvent
    pairs: int
    gap: float


def mesh_top(enumeration: Enumeration) -> MeshTopEvent | None:
    """Return the tightest bounds that the effort allows, or None if there are none. Each round
    drops less than the one before, and a stop keeps the last that ended."""
    solver, task, best = enumeration.solver, enumeration.task, None
    stages = stages_of(solver.reduced, solver.meshes, task.limits) if solver.meshes else None
    if stages is None:
        return None
    guide = _guide(enumeration)

    def attempt(threshold: float, budget: int) -> _Round | None:
        announce(f"eliminating a mesh, down to states of probability {threshold:.0e}")
        function = MeshFunction(stages, solver.reduced.roots[0])
        if (pairs := function.eliminate(guide, threshold, budget)) is None:
            return None
        top = MeshTopEvent(function, function.events, task.events, task.mission)
        return _Round(top, pairs, top.gap)

    threshold, budget = _FIRST_THRESHOLD, task.limits.mesh_pairs
    with suppress(LimitError):
        while (
            not (found := interruptible(partial(attempt, threshold, budget))) and threshold < 1e-3
        ):
            threshold *= 100
        has_room = threshold == _FIRST_THRESHOLD
        while found:
            best, pairs, gap = found
            if not gap or not has_room or threshold < _LEAST_THRESHOLD or stop_reason():
                break
            wanted = _GOOD_GAP
            if gap <= _GOOD_GAP:
                wanted, budget = _ROUNDING, task.limits.spare_mesh_pairs
            least = 1e-2 if 4 * pairs > budget else 1e-4 if 30 * pairs > budget else 1e-9
            threshold *= max(least if gap < 0.5 else 1e-3, min(0.1, wanted / gap / 30))
            found = interruptible(partial(attempt, threshold, budget)) if pairs < budget else None
    return best


def _guide(enumeration: Enumeration) -> Sequence[float]:
    """Return the probabilities that decide which states are dropped. A 0 or a 1 is softened where
    some figure needs to know what the other outcome would do."""
    chances, task = enumeration.chances, enumeration.task
    least = min((one for one in chances if 0 < one < 1), default=1e-3)
    least, needs_both = min(least, 0.5), enumeration.options.needs_diagram
    return [
        max(least, min(1 - least, chance))
        if chance in (0, 1)
        and (needs_both or (event.model and event.model.intensity(task.mission.hours)))
        else chance
        for event, chance in zip(task.events, chances, strict=True)
    ]
