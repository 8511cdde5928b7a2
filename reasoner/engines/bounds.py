"""Bounds on a probability where no exact diagram fits: from cut sets, and from pruned diagrams."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from math import prod
from typing import NamedTuple

from reasoner.engines.attempts import compile_circuit
from reasoner.engines.bdd_evaluation import BddEvaluator, any_of
from reasoner.engines.family import Family
from reasoner.engines.listing import sets_of_groups
from reasoner.engines.pruning import pruned_diagrams
from reasoner.engines.reduction import Reduced, reduce
from reasoner.faulttree.circuit import Circuit
from reasoner.laws.arithmetic import Real
from reasoner.runtime.limits import SearchLimits
from reasoner.runtime.stopping import stop_reason

_MOST_SETS = 1000
_NODES = 200_000
_ROUNDING = 1e-12


class ProbabilityBounds(NamedTuple):
    """Bounds the probability of a top event, given those of its basic events."""

    chances: Sequence[Real]
    measure: Callable[[Real], Real] = float
    """Makes one number of a probability, where those are curves over time."""

    def by_pruning(
        self, reduced: Reduced, peaks: Sequence[float], limits: SearchLimits
    ) -> Iterator[tuple[float, float]]:
        """Yield bounds from ever larger diagrams. The upper ones take each event at its peak."""
        for diagram, upper in pruned_diagrams(reduced, peaks, limits):
            lower = float(self.measure(BddEvaluator(diagram).probability(self.chances.__getitem__)))
            yield lower * (1 - _ROUNDING), upper * (1 + _ROUNDING)

    def by_sets(
        self, family: Family, complete_to: int | None, trusts_groups: bool = True
    ) -> tuple[float, float]:
        """Return a lower and an upper bound from the cut sets that a search found.

        `family` holds all the sets up to `complete_to` (None: every one).
        The lower bound is the exact probability of some of them. The upper bound takes all of them
        as independent, which can only overstate (Esary and Proschan), and adds the probability that
        enough events occur to make up any set of a higher order. Logic that is exact only to that
        order may have grouped or dropped events wrongly, so then each event counts for itself.
        """
        groups = [any_of(map(self.chances.__getitem__, group)) for group in family.diagram.groups]

        def weight(members: tuple[int, ...]) -> Real:
            return prod((groups[group] for group in members), start=1.0)

        sets = list(sets_of_groups(family, max(family.counts(), default=0)))
        sets.sort(key=lambda members: -self.measure(weight(members)))
        upper = any_of(map(weight, sets))
        if complete_to is not None:
            units = groups if trusts_groups else self.chances
            upper = upper + _chance_of_at_least(complete_to + 1, units)
        lower = any_of(map(weight, _disjoint_sets(sets))), _chance_of_likeliest(sets, groups)
        return float(max(map(self.measure, lower))), min(1.0, float(self.measure(upper)))


def _chance_of_at_least(number: int, chances: Sequence[Real]) -> Real:
    tail = [1.0] + [0.0] * number
    for chance in chances:
        tail[1:] = [chance * fewer + (1 - chance) * same for fewer, same in pairwise(tail)]
    return tail[number]


def _disjoint_sets(sets: list[tuple[int, ...]]) -> Iterable[tuple[int, ...]]:
    used: set[int] = set()
    for members in sets:
        if used.isdisjoint(members):
            used.update(members)
            yield members


def _chance_of_likeliest(sets: list[tuple[int, ...]], chances: list[Real]) -> Real:
    events, size = len(chances), min(len(sets), _MOST_SETS)
    while size and not stop_reason():
        gates = [(len(members), members) for members in sets[:size]]
        top = (1, range(events, events + size))
        circuit = Circuit(events, [1] * events, [()] * events).extended(*gates, top)
        if compiled := compile_circuit(reduce(circuit, [events + size]), _NODES, SearchLimits()):
            return BddEvaluator(compiled.function).probability(chances.__getitem__)
        size //= 8
    return 0.0
