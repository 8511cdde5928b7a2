"""A failure model that is any expression of Open-PSA."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import pairwise
from statistics import NormalDist
from typing import NamedTuple

from reasoner.common.errors import InputError
from reasoner.laws.arithmetic import Real, choose, is_plain, larger, library, smaller
from reasoner.laws.models import Draws, FailureModel, element
from reasoner.laws.open_psa_laws import LAWS

_MANY = 10**9
_A_MOMENT = 1e-4
"""The step of a numerical derivative, in hours."""


class Expression(NamedTuple):
    """An element of an Open-PSA expression, with those inside it."""

    tag: str
    arguments: tuple["Expression", ...] = ()
    value: float = 0.0
    key: str = ""
    """What tells one deviate from another."""

    def parts(self) -> Iterator["Expression"]:
        """Yield this expression and each one inside it."""
        yield self
        for argument in self.arguments:
            yield from argument.parts()


TIME = Expression("system-mission-time")


def number(value: float) -> Expression:
    """Return the expression for a constant."""
    return Expression("float", value=value)


def _function(name: str) -> Callable[[Real], Real]:
    in_numpy = "arc" + name[1:] if name in ("acos", "asin", "atan") else name
    return lambda x: getattr(library(x), name if is_plain(x) else in_numpy)(x)


def _chain(join: Callable[[Real, Real], Real]) -> Callable[..., Real]:
    return lambda *values: reduce(join, values)


_UNARY = "acos asin atan cos cosh exp log log10 sin sinh tan tanh sqrt ceil floor"
_COMPARISONS = {"eq": "eq", "df": "ne", "lt": "lt", "gt": "gt", "leq": "le", "geq": "ge"}
OPERATIONS: dict[str, tuple[Callable[..., Real], int, int]] = {
    **{name: (_function(name), 1, 1) for name in _UNARY.split()},
    **{tag: (getattr(operator, name), 2, 2) for tag, name in _COMPARISONS.items()},
    "pi": (lambda: math.pi, 0, 0),
    "neg": (operator.neg, 1, 1),
    "abs": (abs, 1, 1),
    "add": (_chain(operator.add), 1, _MANY),
    "sub": (_chain(operator.sub), 1, _MANY),
    "mul": (_chain(operator.mul), 1, _MANY),
    "div": (_chain(operator.truediv), 1, _MANY),
    "mod": (lambda x, y: library(x, y).fmod(library(x).trunc(x), library(y).trunc(y)), 2, 2),
    "pow": (lambda x, y: math.pow(x, y) if is_plain(x, y) else x**y, 2, 2),
    "min": (_chain(smaller), 1, _MANY),
    "max": (_chain(larger), 1, _MANY),
    "mean": (lambda *values: sum(values) / len(values), 1, _MANY),
    "not": (lambda x: x == 0, 1, 1),
    "and": (_chain(lambda x, y: (x != 0) & (y != 0)), 1, _MANY),
    "or": (_chain(lambda x, y: (x != 0) | (y != 0)), 1, _MANY),
    "ite": (lambda test, yes, no: choose(test != 0, yes, no), 3, 3),
}
"""The function of each tag, with the least and the most arguments that it takes."""
DEVIATES = {
    ("uniform-deviate", 2): "..",
    ("normal-deviate", 2): ".+",
    ("lognormal-deviate", 2): ".+",
    ("lognormal-deviate", 3): "++p",
    ("gamma-deviate", 2): "++",
    ("beta-deviate", 2): "++",
}
"""The ranges of each deviate's arguments: letters as in LAWS, and a dot for any number. A histogram
is a deviate too, of its lower bound and then the upper bound and the weight of each bin."""


class Evaluation(NamedTuple):
    """Evaluates expressions at a time. With no `draws`, each deviate is its mean. `ahead` gives the
    value so many hours later, if no repair or test came between."""

    hours: Real | None = None
    draws: Draws | None = None
    ahead: float = 0.0

    def of(self, expression: Expression) -> Real:
        """Return the value of an expression."""
        tag, arguments, value, key = expression
        if tag == "float":
            return value
        if tag == TIME.tag:
            return self.hours + self.ahead  # type: ignore[operator]
        if tag == "ite" and is_plain(test := self.of(arguments[0])):
            return self.of(arguments[1 if test else 2])
        if (tag, len(arguments)) in LAWS:
            return self._law(expression)
        values = [self.of(argument) for argument in arguments]
        if tag in OPERATIONS:
            return OPERATIONS[tag][0](*values) * 1.0
        if tag == "histogram":
            return self._histogram(key, [values[0], *values[1::2]], values[2::2])
        return self._deviate(key, tag.removesuffix("-deviate"), *values)

    def _law(self, expression: Expression) -> Real:
        *arguments, time = expression.arguments
        make, ranges = LAWS[expression.tag, len(expression.arguments)]
        values = [self.of(argument) for argument in arguments]
        if self.draws:  # A normal deviate may fall below 0.
            pairs = zip(values, ranges, strict=True)
            values = [larger(one, 1e-300 * (need == "+")) for one, need in pairs]
        law, hours = make(*values), larger(self._replace(ahead=0.0).of(time), 0.0)
        if self.ahead:
            return law.probability(hours) + (self.of(time) - hours) * law.intensity(hours)
        return law.probability(hours)

    def _deviate(self, key: str, name: str, one: Real, other: Real, level: Real = None) -> Real:
        if level is not None:  # A mean, and the error factor at a level of confidence.
            other = library(other).log(other) / NormalDist().inv_cdf(level)
            one = library(one).log(one) - other**2 / 2
        if self.draws:
            return self.draws.of(key, name, one, other)
        if name == "lognormal":
            return library(one, other).exp(one + other**2 / 2)
        if name == "beta":
            return one / (one + other)
        return {"uniform": (one + other) / 2, "normal": one, "gamma": one * other}[name]

    def _histogram(self, key: str, bounds: list[Real], weights: list[Real]) -> Real:
        bins, total = list(zip(pairwise(bounds), weights, strict=True)), sum(weights)
        if not self.draws:
            return sum((low + high) / 2 * weight for (low, high), weight in bins) / total
        left, value = self.draws.of(key, "uniform", 0.0, 1.0) * total, bounds[0]
        for (low, high), weight in bins:
            value = choose(left > 0, low + (high - low) * left / larger(weight, 1e-300), value)
            left = left - weight
        return value


def folded(expression: Expression) -> Expression:
    """Return an operation on constants as one constant, and any other expression as it is."""
    if expression.tag in OPERATIONS and all(one.tag == "float" for one in expression.arguments):
        return number(Evaluation().of(expression))
    return expression


@dataclass(frozen=True)
class Formula(FailureModel):
    """A failure model whose probability is the value of an expression."""

    formula: Expression
    place: str
    draws: Draws | None = None

    @cached_property
    def _tags(self) -> set[str]:
        return {part.tag for part in self.formula.parts()}

    @cached_property
    def _timed_laws(self) -> list[Expression]:
        laws = (one for one in self.formula.parts() if (one.tag, len(one.arguments)) in LAWS)
        return [law for law in laws if TIME in law.arguments[-1].parts()]

    def probability(self, hours: Real | None) -> Real | None:
        if hours is None and TIME.tag in self._tags:
            return None
        value = self._value(Evaluation(hours, self.draws))
        is_in_range = (value >= -1e-12) & (value <= 1 + 1e-12)
        if not self.draws and not (is_in_range if is_plain(value) else is_in_range.all()):
            raise InputError(f"{self.place}: this is no probability. Make it a number from 0 to 1.")
        return smaller(larger(value, 0.0), 1.0)

    def _value(self, evaluation: Evaluation) -> Real:
        try:
            return evaluation.of(self.formula)
        except (ArithmeticError, ValueError) as error:
            raise InputError(f"{self.place}: this has no value ({error}). Correct it.") from None

    def intensity(self, hours: Real | None) -> Real | None:
        if hours is None or TIME.tag not in self._tags:
            return None
        now, later = (self._value(Evaluation(hours, self.draws, h)) for h in (0.0, _A_MOMENT))
        return larger(later - now, 0.0) / _A_MOMENT

    def cuts(self, mission: float) -> Iterable[float]:
        for tag, arguments, *_ in self._timed_laws:
            values = [Evaluation(mission).of(argument) for argument in arguments[:-1]]
            yield from LAWS[tag, len(arguments)][0](*values).cuts(mission)

    def sampled(self, draws: Draws) -> FailureModel:
        return replace(self, draws=draws) if self.is_uncertain else self

    def scaled(self, factor: Real) -> FailureModel:
        return replace(self, formula=Expression("mul", (number(factor), self.formula)))

    def without_repair(self) -> FailureModel:
        return replace(self, formula=_without_repair(self.formula))

    @property
    def upkeep(self) -> str | None:
        laws = self._timed_laws
        tags = {law.tag for law in laws if law.tag != "GLM" or law.arguments[2] != number(0)}
        return "tested" if "periodic-test" in tags else "repaired" if "GLM" in tags else None

    @property
    def is_uncertain(self) -> bool:
        return any(part.key for part in self.formula.parts())

    def expression(self, mission_time: str, factor: str = "") -> str:
        return as_xml(self.formula, mission_time)

    def parameters(self) -> dict[str, float]:
        return {}

    def __str__(self) -> str:
        return f"<{self.formula.tag}> of {self.place}"


def _without_repair(expression: Expression) -> Expression:
    """Return the expression with no repair or test. A law with its own time stays a constant."""
    if TIME not in expression.parts():
        return expression
    arguments = tuple(map(_without_repair, expression.arguments))
    if expression.tag == "periodic-test":
        return Expression("exponential", (arguments[0], arguments[-1]))
    if expression.tag == "GLM":
        arguments = (*arguments[:2], number(0), arguments[3])
    return expression._replace(arguments=arguments)


def as_xml(expression: Expression, time: str, is_definition: bool = False) -> str:
    """Return the expression in Open-PSA. A deviate refers to a parameter named by its key, so that
    its users vary together."""
    tag, arguments, value, key = expression
    if tag == "float":
        return element(value)
    if tag == TIME.tag:
        return time
    if key and not is_definition:
        return f'<parameter name="{key}"/>'
    parts = [as_xml(argument, time) for argument in arguments]
    if tag == "histogram":
        parts[1:] = [f"<bin>{a}{b}</bin>" for a, b in zip(parts[1::2], parts[2::2], strict=True)]
    return f"<{tag}>{''.join(parts)}</{tag}>"
