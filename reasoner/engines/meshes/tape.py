"""Repeat the arithmetic of an elimination for any probabilities, many times or samples at once.

Each array has a row for each state, and a column for each case.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from reasoner.engines.meshes.elimination import Join, Leaf
from reasoner.laws.arithmetic import Real


class _Sum(NamedTuple):
    """A join, with its pairs sorted by the state that they lead to."""

    left: int
    right: int
    kept: Real
    of_left: Real
    of_right: Real
    result: Real
    starts: Real


def _sum_of(join: Join) -> _Sum:
    kept = np.array(join.kept, np.intp)
    of_left = np.repeat(np.arange(len(kept)), kept)
    of_right = np.arange(len(of_left)) - (kept.cumsum() - kept)[of_left]
    rank = np.full(len(join.order) + 1, -1)
    rank[join.order] = np.arange(len(join.order))
    result = rank[join.results]
    pairs = result.argsort(kind="stable")[np.count_nonzero(result < 0) :]
    result = result[pairs]
    starts = result.searchsorted(np.arange(len(join.order)))
    return _Sum(join.left, join.right, kept, of_left[pairs], of_right[pairs], result, starts)


class Tape:
    """The steps of an elimination, as arrays of indexes that NumPy can replay."""

    def __init__(self, steps: list[Leaf | Join]) -> None:
        self.steps = [step if isinstance(step, Leaf) else _sum_of(step) for step in steps]
        sums = [step for step in self.steps if isinstance(step, _Sum)]
        self.size = sum(len(one.starts) + 2 for one in sums) + 3 * max(len(s.result) for s in sums)
        """About how many numbers are held for each case."""

    def _forward(self, chances: Mapping[int, Real], cases: int) -> list[Real]:
        pieces = [np.ones((1, cases))]
        for step in self.steps:
            if isinstance(step, Leaf):
                both = np.array([1 - chances[step.guard], chances[step.guard]])
                pieces.append(both[::-1] if step.fails_first else both)
            else:
                products = pieces[step.left][step.of_left] * pieces[step.right][step.of_right]
                pieces.append(np.add.reduceat(products, step.starts) if len(products) else products)
        return pieces

    def lower(self, chances: Mapping[int, Real], cases: int) -> Real:
        """Return the probability that the top is not fed, over the states that were kept."""
        return self._forward(chances, cases)[-1].sum(axis=0)

    def upper(self, chances: Mapping[int, Real], cases: int) -> Real:
        """Return the lower bound plus what was dropped, summed since 1 - the rest would cancel."""
        pieces = self._forward(chances, cases)
        total = pieces[-1].sum(axis=0)
        for step in self.steps:
            if isinstance(step, _Sum) and (step.kept < len(right := pieces[step.right])).any():
                tails = np.concatenate([right[::-1].cumsum(axis=0)[::-1], np.zeros((1, cases))])
                total = total + (pieces[step.left] * tails[step.kept]).sum(axis=0)
        return np.minimum(total, 1.0)

    def slopes(self, chances: Mapping[int, Real], cases: int) -> dict[int, Real]:
        """Return the derivative of the lower bound by the probability of each guard."""
        pieces = self._forward(chances, cases)
        back = [np.zeros_like(piece) for piece in pieces]
        back[-1] += 1
        found = {}
        for number, step in reversed(list(enumerate(self.steps, 1))):
            if isinstance(step, Leaf):
                works, fails = back[number][::-1] if step.fails_first else back[number]
                found[step.guard] = np.maximum(fails - works, 0.0)
            else:
                above = back[number][step.result]
                np.add.at(back[step.left], step.of_left, above * pieces[step.right][step.of_right])
                np.add.at(back[step.right], step.of_right, above * pieces[step.left][step.of_left])
        return found
