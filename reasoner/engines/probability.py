"""Exact probability and importance, from a BDD. Events are independent."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Decimal, localcontext
from itertools import accumulate
from math import isfinite
from operator import mul
from typing import Any

from reasoner.engines.diagram import FIRST_GROUP, Diagram

N = Any
"""Floats, arrays of them, or Decimals."""
# Importance takes differences. With more digits than a float's whole range, no cancellation shows.
_DIGITS = 350


@dataclass(frozen=True)
class Importance:
    """The importance measures of one event, whose formulas are in docs/analysis.md. A ratio is None
    where it is infinite or undefined."""

    birnbaum: float
    criticality: float | None
    diagnostic: float | None
    raw: float | None
    rrw: float | None
    fussell_vesely: float | None = None


def _sweep(diagram: Diagram, chances: Sequence[N], one: N) -> tuple[list[N], list[N]]:
    """Return the probabilities that each node fails and works. Having both avoids subtraction."""
    fails, works = [one - one, one], [one, one - one]
    for group in diagram.groups:
        some, none = one - one, one
        for event in group:
            some, none = some + none * chances[event], none * (one - chances[event])
        fails.append(some)
        works.append(none)
    for item, high, low in diagram.nodes:
        fails.append(fails[item] * fails[high] + works[item] * fails[low])
        works.append(fails[item] * works[high] + works[item] * works[low])
    return fails, works


def probability(diagram: Diagram, chances: Sequence[float]) -> float:
    """Return the probability that the top event occurs."""
    return min(1.0, _sweep(diagram, chances, 1.0)[0][diagram.root])


def wide_probability(diagram: Diagram, chances: Sequence[float]) -> Decimal:
    """Return the top event's probability as a Decimal, since it may be too small for a float."""
    with localcontext(Emin=MIN_EMIN, Emax=MAX_EMAX):
        fails, _ = _sweep(diagram, [Decimal(repr(chance)) for chance in chances], Decimal(1))
        return Decimal(fails[diagram.root])


def importance(diagram: Diagram, chances: Sequence[float]) -> list[Importance]:
    """Return the importance measures of each event, except that of Fussell-Vesely."""
    with localcontext(prec=_DIGITS, Emin=MIN_EMIN, Emax=MAX_EMAX):
        exact = [Decimal(repr(chance)) for chance in chances]
        top, slopes = birnbaum(diagram, exact, Decimal(1))
        return [_measures(top, *pair) for pair in zip(exact, slopes, strict=True)]


def birnbaum(diagram: Diagram, chances: Sequence[N], one: N) -> tuple[N, list[N]]:
    """Return the top's probability and its derivative by each event's, by a sweep up and down."""
    fails, works = _sweep(diagram, chances, one)
    slope = [one - one] * len(fails)
    slope[diagram.root] = one
    for node in reversed(range(diagram.first_node, len(fails))):
        item, high, low = diagram.nodes[node - diagram.first_node]
        slope[high] = slope[high] + slope[node] * fails[item]
        slope[low] = slope[low] + slope[node] * works[item]
        slope[item] = slope[item] + slope[node] * (fails[high] - fails[low])
    of_event = [one - one] * len(chances)
    for node, group in enumerate(diagram.groups, FIRST_GROUP):
        survives: list[N] = [one - chances[event] for event in group]
        after: list[N] = [*accumulate(reversed(survives), mul, initial=one)][-2::-1]
        before: Iterable[N] = accumulate(survives, mul, initial=one)
        for event, earlier, later in zip(group, before, after, strict=False):
            of_event[event] = slope[node] * earlier * later
    return fails[diagram.root], of_event


def _measures(top: Decimal, chance: Decimal, birnbaum: Decimal) -> Importance:
    def ratio(above: Decimal, below: Decimal) -> float | None:
        return value if below > 0 and isfinite(value := abs(float(above / below))) else None

    given_failed, given_working = top + (1 - chance) * birnbaum, top - chance * birnbaum
    return Importance(
        birnbaum=abs(float(birnbaum)),
        criticality=ratio(chance * birnbaum, top),
        diagnostic=ratio(chance * given_failed, top),
        raw=ratio(given_failed, top),
        rrw=ratio(top, given_working),
    )
