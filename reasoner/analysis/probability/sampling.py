"""The uncertainty of a top event's probability, by sampling its uncertain data."""

from collections import Counter

import numpy as np

from reasoner.analysis.cutsets.results import Uncertainty
from reasoner.analysis.probability.top_function import NUMBERS_AT_ONCE, TopFunction
from reasoner.common.errors import InputError
from reasoner.laws.arithmetic import Real
from reasoner.runtime.progress import announce

_MOST_AT_ONCE = 4096
"""Arrays of this size stay in the processor's cache."""
_QUANTILES = 100


class _Draws:
    """The random numbers for one stride of samples. Only those that several events use are kept."""

    def __init__(self, random: np.random.Generator, size: int, single: set[str]) -> None:
        self.random, self.shape, self.single = random, (size, 1), single
        self.kept: dict[str, Real] = {}

    def of(self, key: str, distribution: str, *parameters: Real) -> Real:
        if key in self.kept:
            return self.kept[key]
        shape = np.broadcast_shapes(self.shape, *map(np.shape, parameters))
        drawn = getattr(self.random, distribution)(*parameters, size=shape)
        if key not in self.single:
            self.kept[key] = drawn
        return drawn


def uncertainty(top: TopFunction, samples: int, seed: int) -> Uncertainty:
    """Return the distribution of a top event's probability, by Monte Carlo sampling. Samples run
    along the first axis of each array, and times along the second."""
    uses = Counter(spread.draw for n in top.laws if (spread := top.events[n].spread))
    single = {key for key, count in uses.items() if count == 1}
    grid = None if top.mission.is_one_instant else top.grid
    hours = top.mission.hours if grid is None else grid.times
    points, held = 1 if grid is None else len(grid.times), top.sweep.width + len(uses) - len(single)
    stride = max(1, min(_MOST_AT_ONCE, NUMBERS_AT_ONCE // (points * held)))
    random, results = np.random.default_rng(seed), np.empty(samples)

    def sweep(draws: _Draws) -> Real:
        def chance(event: int) -> Real:
            law = top.events[event].sampled(draws)
            return law and law.probability(hours)

        values = top.sweep.probability(chance) + np.zeros(draws.shape)
        return values[:, 0] if grid is None else grid.measure(values)

    for start in range(0, samples, stride):
        announce(f"sampling: {start:,} of {samples:,}")
        with np.errstate(all="ignore"):
            size = min(stride, samples - start)
            results[start : start + size] = sweep(_Draws(random, size, single))
    if np.isnan(results).any():
        raise InputError("Under some samples, an expression has no value. Narrow its deviates.")
    mean = float(results.mean())
    levels = np.linspace(0, 1, _QUANTILES + 1)
    percentiles = tuple(np.quantile(results, levels, overwrite_input=True).tolist())
    p5, p50, p95 = (percentiles[n] for n in (5, 50, 95))
    return Uncertainty(mean, p5, p50, p95, samples, seed, percentiles)
