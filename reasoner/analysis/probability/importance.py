"""The importance of each basic event, by the measure of the mission."""

from collections.abc import Sequence
from dataclasses import replace
from math import isfinite

from reasoner.analysis.probability.compiled_top import CompiledTopEvent
from reasoner.analysis.probability.top_function import NUMBERS_AT_ONCE, TopFunction
from reasoner.engines import probability as exact
from reasoner.engines.fussell_vesely import FussellVesely
from reasoner.engines.probability import Importance
from reasoner.laws.arithmetic import Real

_NOISE = 1e-12
"""A difference of two means that is this small a part of them stands for 0."""


def importance(top: TopFunction, fussell_vesely: FussellVesely | None) -> dict[str, Importance]:
    """Return the importance measures of each event with data. Fussell-Vesely may be left out."""
    measures = (_of_mean if top.is_mean else _at_instant)(top, fussell_vesely)
    return {
        event.id: measure
        for event, measure in zip(top.events, measures, strict=True)
        if event.probability(top.mission.hours) is not None
    }


def _at_instant(top: TopFunction, fussell_vesely: FussellVesely | None) -> list[Importance]:
    chances = top.chances(top.instant)
    if not isinstance(top, CompiledTopEvent):
        value, slopes = top.sweep.birnbaum(chances)
        whole = float(value)
        return [
            _ratios(whole, (slope, own * slope, own * (whole + (1 - own) * slope), 0), False)
            for own, slope in zip(chances, map(float, slopes), strict=True)
        ]
    measures = exact.importance(top.diagram, chances)
    if fussell_vesely is None:
        return measures
    whole = top.probability()
    return [
        replace(measure, fussell_vesely=_share(part, whole))
        for measure, part in zip(measures, fussell_vesely.probabilities(chances), strict=True)
    ]


def _of_mean(top: TopFunction, fussell_vesely: FussellVesely | None) -> list[Importance]:
    """Return the measures for a mean: each probability is averaged before any ratio is taken."""
    import numpy as np

    grid, size = top.grid, len(top.events)
    if isinstance(top, CompiledTopEvent):
        largest = fussell_vesely.diagram if fussell_vesely else top.diagram
        size += largest.first_node + len(largest.nodes)
    stride = max(8, NUMBERS_AT_ONCE // (4 * size))
    means = np.zeros((len(top.events), 4))
    for start in range(0, len(grid.times), stride):
        times, weights = grid.times[start : start + stride], grid.weights[start : start + stride]
        chances = [chance + 0 * times for chance in top.chances(times)]
        whole, slopes = top.sweep.birnbaum(chances)
        parts = fussell_vesely.probabilities(chances) if fussell_vesely else [0.0] * len(chances)
        for event, (own, slope, part) in enumerate(zip(chances, slopes, parts, strict=True)):
            both = own * (whole + (1 - own) * slope)
            means[event] += [np.sum(weights * one) for one in (slope, own * slope, both, part)]
    probability = top.probability()
    return [_ratios(probability, row.tolist(), fussell_vesely is not None) for row in means]


def _ratios(top: float, means: Sequence[Real], has_fussell_vesely: bool) -> Importance:
    birnbaum, critical, both, involved = means
    if_perfect = top - critical
    return Importance(
        birnbaum=abs(birnbaum),
        criticality=_share(critical, top),
        diagnostic=_share(both, top),
        raw=_ratio(if_perfect + birnbaum, top),
        rrw=_ratio(top, if_perfect) if if_perfect > _NOISE * top else None,
        fussell_vesely=_share(involved, top) if has_fussell_vesely else None,
    )


def _ratio(above: float, below: float) -> float | None:
    return value if below > 0 and isfinite(value := abs(above / below)) else None


def _share(part: float, whole: float) -> float | None:
    ratio = _ratio(part, whole)
    return ratio and min(1.0, ratio)
