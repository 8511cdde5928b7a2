"""Arithmetic that takes numbers or NumPy arrays, and imports NumPy only for the latter."""

import math
from importlib import import_module
from typing import Any

Real = Any
"""A float, or an array of them with one for each time or sample."""


def is_plain(*values: Real) -> bool:
    """Return whether all the values are numbers, and none an array."""
    return all(isinstance(value, float | int) for value in values)


def library(*values: Real) -> Any:
    """Return `math` for numbers and `numpy` for arrays. They call most functions alike."""
    return math if is_plain(*values) else import_module("numpy")


def choose(condition: Real, yes: Real, no: Real) -> Real:
    """Return `yes` where the condition holds, and `no` elsewhere."""
    if is_plain(condition):
        return yes if condition else no
    return library(condition).where(condition, yes, no)


def smaller(one: Real, other: Real) -> Real:
    """Return the minimum, element by element."""
    return min(one, other) if is_plain(one, other) else library(one, other).minimum(one, other)


def larger(one: Real, other: Real) -> Real:
    """Return the maximum, element by element."""
    return max(one, other) if is_plain(one, other) else library(one, other).maximum(one, other)


def highest(value: Real) -> float:
    """Return the greatest element of an array, or the number itself."""
    return float(value if is_plain(value) else value.max())


def power(base: Real, exponent: Real) -> Real:
    """Return a power of a base that is not negative. An overflow gives a very large number."""
    tools = library(base, exponent)
    raised = tools.exp(smaller(exponent * tools.log(larger(base, 1e-300)), 700.0))
    return choose((base > 0) | (exponent <= 0), raised, 0.0)


def survives(expected_failures: Real) -> Real:
    """Return exp(-x), the probability of no failure where x are expected."""
    return library(expected_failures).exp(-expected_failures)


def fails(expected_failures: Real) -> Real:
    """Return 1 - exp(-x), with all its digits however small x is."""
    return 0.0 - library(expected_failures).expm1(-expected_failures)
