"""The time that a result is about, and how a probability that varies becomes one number."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from reasoner.common.options.groups import Measure
from reasoner.common.units import HOURS_IN_A_YEAR

_LONGEST_DEFAULT = 50.0 * HOURS_IN_A_YEAR


class Mission(NamedTuple):
    """A length of time, and whether the probability at its end, its mean or its peak counts."""

    hours: float | None = None
    """None stands for the steady state."""
    measure: Measure = "end"

    @property
    def is_one_instant(self) -> bool:
        """Return whether one time is enough. Otherwise the measure takes a grid, and NumPy."""
        return self.measure == "end" or not self.hours


def repeating_after(intervals: Iterable[float]) -> float:
    """Return the least time that is a whole number of each interval."""
    exact = [Fraction(one).limit_denominator(3_600_000) or Fraction(one) for one in intervals]
    numerator = lcm(*(one.numerator for one in exact))
    denominator = gcd(*(one.denominator for one in exact))
    return float(min(Fraction(numerator, denominator), Fraction(10**300)))


def default_mission(intervals: Collection[float]) -> float:
    """Return the hours until the tests repeat, cut to 50 years or else to the longest interval."""
    return min(repeating_after(intervals), max(_LONGEST_DEFAULT, *intervals))
