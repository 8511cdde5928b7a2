"""Arithmetic that takes numbers or NumPy arrays, and imports NumPy only for the latter."""

import math
from importlib import import_module
from typing import Any

Real = Any
"""A float, or an array of them with one for each time or sample."""


def is_plain(*values: Real) -> bool:
    return all(isinstance(value, float | int) for value in values)


def library(*values: Real) -> Any:
    """`math` or `numpy`, which call most functions alike."""
    return math if is_plain(*values) else import_module("numpy")


def choose(condition: Real, yes: Real, no: Real) -> Real:
    return (
        (yes if condition else no)
        if is_plain(condition)
        else library(condition).where(condition, yes, no)
    )


def smaller(one: Real, other: Real) -> Real:
    return min(one, other) if is_plain(one, other) else library(one, other).minimum(one, other)


def larger(one: Real, other: Real) -> Real:
    return max(one, other) if is_plain(one, other) else library(one, other).maximum(one, other)


def highest(value: Real) -> float:
    return float(value if is_plain(value) else value.max())


def power(base: Real, exponent: Real) -> Real:
    """Of a base that is not negative. What a float cannot hold is a very large number."""
    tools = library(base, exponent)
    raised = tools.exp(smaller(exponent * tools.log(larger(base, 1e-300)), 700.0))
    return choose((base > 0) | (exponent <= 0), raised, 0.0)


def survives(expected_failures: Real) -> Real:
    return library(expected_failures).exp(-expected_failures)


def fails(expected_failures: Real) -> Real:
    """1 - exp(-x), with all its digits however small x is."""
    return 0.0 - library(expected_failures).expm1(-expected_failures)
