"""Which consumers hang on which single points, over many top events."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from reasoner.analysis.cutsets.results import Analysis


class Exposure(NamedTuple):
    result: Analysis
    points: tuple[str, ...] | None
    """Its single points, less the faults of its own component. None if they are not known."""

    @property
    def is_lost(self) -> bool:
        return 0 in (self.result.count_by_order or {})


def exposures(results: Sequence[Analysis]) -> list[Exposure]:
    """The most exposed first."""
    found = [Exposure(result, _points_elsewhere(result)) for result in results]
    return sorted(
        found, key=lambda one: (not one.is_lost, one.points is not None, -len(one.points or ()))
    )


def _points_elsewhere(result: Analysis) -> tuple[str, ...] | None:
    model = result._top_event and result._top_event.model.system
    if not model or result.single_points is None:
        return result.single_points
    own, owners = model.architecture.bearers[result.tle], model.names.owners
    return tuple(id for id in result.single_points if own not in (id, owners.get(id)))


def dependants(found: Sequence[Exposure]) -> dict[str, list[str]]:
    """For each single point, the top events that hang on it. The widest first."""
    tops = defaultdict(list)
    for one in found:
        for point in one.points or ():
            tops[point].append(one.result.tle)
    return {id: sorted(tops[id]) for id in sorted(tops, key=lambda id: (-len(tops[id]), id))}
