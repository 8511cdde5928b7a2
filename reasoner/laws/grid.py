"""The times at which a mission is looked at, for its mean or its peak.

The mission is cut into panels wherever a law jumps or bends sharply. Each panel has Gauss-Legendre
points, which integrate a polynomial of degree 15 exactly.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

import numpy as np

from reasoner.common.errors import LimitError
from reasoner.laws.arithmetic import Real
from reasoner.laws.mission import Mission
from reasoner.laws.models import FailureModel

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_MOST_PANELS = 500_000
_TOLERANCE = 1e-8
_MOST_HALVINGS = 45

Curve = Callable[[Real], Real]


class TimeGrid:
    """The quadrature points of the panels between `cuts`, which are sorted from 0 to the end."""

    def __init__(self, mission: Mission, cuts: Real) -> None:
        if len(cuts) > _MOST_PANELS:
            text = f"The mission has too many tests to find its {mission.measure}. Shorten it."
            raise LimitError(text)
        self.mission, self.cuts = mission, cuts
        self.times, weights = _points(cuts[:-1], cuts[1:])
        self.times, self.weights = self.times.ravel(), weights.ravel() / cuts[-1]
        if mission.measure == "peak":  # A jump has a value on each side.
            self.times = np.unique(np.concatenate([self.times, cuts, cuts[1:-1] * (1 + 1e-12)]))

    @classmethod
    def of(cls, laws: Iterable[FailureModel], mission: Mission) -> "TimeGrid":
        """Return the grid that suits some laws. Cuts that differ only by rounding are one."""
        hours = mission.hours or 0.0
        inner = np.unique([cut for law in set(laws) for cut in law.cuts(hours)])
        inner = inner[(inner > 0) & (inner < hours * (1 - 1e-13))]
        inner = inner[np.diff(inner, prepend=0) > inner * 1e-13]
        return cls(mission, np.concatenate([[0.0], inner, [hours]]))

    def measure(self, values: Real) -> Real:
        """Return the mean or the peak of values at `times`, which run along the last axis."""
        values = values + np.zeros_like(self.times)
        return values.max(axis=-1) if self.mission.measure == "peak" else values @ self.weights

    def refined(self, curve: Curve) -> "TimeGrid":
        """Halve each panel until that no longer changes the integral of the curve."""

        def integrals(starts: Real, ends: Real) -> Real:
            times, weights = _points(starts, ends)
            values = curve(times.ravel()) + np.zeros(times.size)
            return (values.reshape(times.shape) * weights).sum(axis=1)

        cuts, starts, ends = [self.cuts], self.cuts[:-1], self.cuts[1:]
        whole = integrals(starts, ends)
        allowed = _TOLERANCE * whole.sum() / len(whole)
        for _ in range(_MOST_HALVINGS):
            middles = (starts + ends) / 2
            left, right = integrals(starts, middles), integrals(middles, ends)
            rough = abs(left + right - whole) > allowed + _TOLERANCE * whole
            if not rough.any() or sum(map(len, cuts)) > _MOST_PANELS:
                break
            cuts.append(middles[rough])
            starts = np.concatenate([starts[rough], middles[rough]])
            ends = np.concatenate([middles[rough], ends[rough]])
            whole = np.concatenate([left[rough], right[rough]])
        return TimeGrid(self.mission, np.unique(np.concatenate(cuts)))

    def time_of_peak(self, curve: Curve) -> float:
        """Return when a curve is highest, refined between the grid's times. Of equals, the last."""
        times = self.times
        for _ in range(4):
            values = curve(times) + np.zeros_like(times)
            best = len(times) - 1 - int(values[::-1].argmax())
            peak, around = times[best], times[max(0, best - 1) : best + 2]
            times = np.unique([*np.linspace(around[0], around[-1], 41), peak])
        return float(peak)


def _points(starts: Real, ends: Real) -> tuple[Real, Real]:
    """Return the times and the weights of each panel."""
    half = ((ends - starts) / 2)[:, None]
    return starts[:, None] + half * (_POINTS + 1), half * _WEIGHTS


@lru_cache(maxsize=4096)
def measure_of(law: FailureModel, mission: Mission) -> float:
    """Return the mean or the peak of one law's probability over a mission."""
    grid = TimeGrid.of([law], mission).refined(law.probability)
    return float(grid.measure(law.probability(grid.times)))


class SetMeasure:
    """The mean or the peak of the probability that all of some events have occurred."""

    def __init__(self, laws: dict[str, FailureModel], mission: Mission) -> None:
        self.grid = TimeGrid.of(laws.values(), mission)
        numbers = {law: number for number, law in enumerate(dict.fromkeys(laws.values()))}
        self.kind = {id: numbers[law] for id, law in laws.items()}
        self.curves: list[Real] = [law.probability(self.grid.times) for law in numbers]
        self.peaks = [float(np.max(curve)) for curve in self.curves]
        self.known: dict[tuple[int, ...], float] = {}

    def peak(self, event: str) -> float:
        """Return an event's highest probability on the grid, or 0 if it has no law."""
        return self.peaks[self.kind[event]] if event in self.kind else 0.0

    def curve(self, event: str) -> Real:
        """Return an event's probability at each time of the grid, or 0 if it has no law."""
        return self.curves[self.kind[event]] if event in self.kind else 0.0

    def __call__(self, events: Sequence[str]) -> float:
        kinds = tuple(sorted(map(self.kind.__getitem__, events)))
        if kinds not in self.known:
            product = 1.0
            for kind in kinds:
                product = product * self.curves[kind]
            if len(self.known) > 100_000:
                self.known.clear()
            self.known[kinds] = float(self.grid.measure(product))
        return self.known[kinds]
