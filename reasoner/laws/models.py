"""Failure models: the probability that a part has failed, as a function of time.

A new law is one class here. Its `columns` are the parameters that choose it, and its fields take
their values in the same order. Times and fields may be arrays: see arithmetic.py.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Protocol

from reasoner.common.errors import LimitError
from reasoner.laws.arithmetic import Real, fails, larger, library, power, smaller, survives

_MOST_TESTS = 200_000
STEADY_STATE = '<float value="1e12"/>'
"""Open-PSA has no steady state, so a time stands for it."""


class Draws(Protocol):
    """A source of random samples."""

    def of(self, key: str, distribution: str, *parameters: Real) -> Real:
        """Return samples of one of NumPy's distributions. One key always gives the same ones."""


class FailureModel(ABC):
    """The law by which a basic event occurs."""

    columns: ClassVar[tuple[str, ...]] = ()
    """The parameters that choose the law. Empty if no table or graph can state it."""
    optional: ClassVar[tuple[str, ...]] = ()
    """Further columns, whose fields come last and are 0 by default."""

    @abstractmethod
    def probability(self, hours: Real | None) -> Real | None:
        """Return the probability of being failed at a time, or with none in any steady state."""

    @abstractmethod
    def expression(self, mission_time: str, factor: str = "") -> str:
        """Return the law in Open-PSA, given elements for the time and for a scaling factor."""

    def intensity(self, hours: Real | None) -> Real | None:
        """Return the hazard rate times the probability of working, or None for a mere condition."""
        return None

    def cuts(self, mission: float) -> Iterable[float]:
        """Return the times at which the probability jumps, and between which it is smooth."""
        return ()

    def scaled(self, factor: Real) -> "FailureModel":
        """Return the law with its rate or probability multiplied."""
        name, value = next(iter(vars(self).items()))
        law: Any = self
        scaled: FailureModel = replace(law, **{name: value * factor})
        return scaled

    def sampled(self, draws: Draws) -> "FailureModel":
        """Return the law with samples in place of whatever it holds to be uncertain."""
        return self

    def without_repair(self) -> "FailureModel":
        """Return the law that holds if the part is never repaired or tested."""
        return self

    @property
    def upkeep(self) -> str | None:
        """Return "repaired" or "tested" if the part is so, and otherwise None."""
        return None

    @property
    def is_uncertain(self) -> bool:
        """Return whether the law itself holds a distribution to be sampled."""
        return False

    def constant_rate(self, mission_time: float | None) -> float | None:
        """Return the rate if the law is a plain exponential over that mission, or else None."""
        return None

    def parameters(self) -> dict[str, float]:
        """Return the value of each column, less the optional ones that are 0."""
        values = dict(zip((*self.columns, *self.optional), vars(self).values(), strict=False))
        return {name: value for name, value in values.items() if value or name in self.columns}

    def __str__(self) -> str:
        return ", ".join(f"{column} {value:g}" for column, value in self.parameters().items())


@dataclass(frozen=True)
class Constant(FailureModel):
    """A probability that does not depend on time."""

    columns = ("probability",)
    value: Real

    def probability(self, hours: Real | None) -> Real:
        return smaller(self.value, 1.0)

    def expression(self, mission_time: str, factor: str = "") -> str:
        value = element(self.value, factor)
        return f"<min>{element(1.0)}{value}</min>" if factor else value


@dataclass(frozen=True)
class Exponential(FailureModel):
    """A constant rate, with no repair."""

    columns = ("failure_rate",)
    rate: Real

    def probability(self, hours: Real | None) -> Real | None:
        if hours is None:
            return None if library(self.rate) is math and self.rate else self.rate * 0.0
        return fails(self.rate * hours)

    def intensity(self, hours: Real | None) -> Real:
        return self.rate * survives(self.rate * (0.0 if hours is None else hours))

    def cuts(self, mission: float) -> Iterable[float]:
        return settling_times(self.rate)

    def expression(self, mission_time: str, factor: str = "") -> str:
        return f"<exponential>{element(self.rate, factor)}{mission_time}</exponential>"

    def constant_rate(self, mission_time: float | None) -> float:
        return float(self.rate)


@dataclass(frozen=True)
class Latent(FailureModel):
    """A constant rate over a time of its own, whatever the mission."""

    columns = ("failure_rate", "exposure")
    rate: Real
    exposure: float

    def probability(self, hours: Real | None) -> Real:
        return fails(self.rate * self.exposure)

    def intensity(self, hours: Real | None) -> Real:
        return self.rate * survives(self.rate * self.exposure)

    def expression(self, mission_time: str, factor: str = "") -> str:
        return f"<exponential>{element(self.rate, factor)}{element(self.exposure)}</exponential>"

    def constant_rate(self, mission_time: float | None) -> float | None:
        return self.rate if self.exposure == mission_time else None


@dataclass(frozen=True)
class Repairable(FailureModel):
    """A constant rate of faults that show at once, with an exponential time to repair."""

    columns = ("failure_rate", "mttr")
    upkeep = "repaired"
    rate: Real
    mttr: float

    @property
    def _repair_rate(self) -> float:
        return 1 / max(self.mttr, 1e-100)

    def probability(self, hours: Real | None) -> Real:
        steady = self.rate * self.mttr / (1 + self.rate * self.mttr)
        return steady if hours is None else steady * fails((self.rate + self._repair_rate) * hours)

    def intensity(self, hours: Real | None) -> Real:
        return self.rate * (1 - self.probability(hours))

    def cuts(self, mission: float) -> Iterable[float]:
        return settling_times(self.rate + self._repair_rate)

    def without_repair(self) -> FailureModel:
        return Exponential(self.rate)

    def expression(self, mission_time: str, factor: str = "") -> str:
        rates = element(self.rate, factor) + element(self._repair_rate)
        return f"<GLM>{element(0.0)}{rates}{mission_time}</GLM>"


@dataclass(frozen=True)
class Tested(FailureModel):
    """A constant rate of faults that stay hidden until the next proof test finds them all."""

    columns, optional = ("failure_rate", "test_interval"), ("mttr",)
    upkeep = "tested"
    rate: Real
    interval: float
    mttr: float = 0

    def probability(self, hours: Real | None) -> Real | None:
        if hours is None:
            return self.without_repair().probability(None)
        return fails(self.rate * (since_test(hours, self.interval, self.interval)[1] + self.mttr))

    def intensity(self, hours: Real | None) -> Real:
        chance = self.probability(hours)
        return self.rate * (1 - (0.0 if chance is None else chance))

    def cuts(self, mission: float) -> Iterable[float]:
        return test_times(self.interval, self.interval, mission)

    def without_repair(self) -> FailureModel:
        return Exponential(self.rate)

    def expression(self, mission_time: str, factor: str = "") -> str:
        rate, interval = element(self.rate, factor), element(self.interval)
        hidden = f"<periodic-test>{rate}{interval}{interval}{mission_time}</periodic-test>"
        if not self.mttr:
            return hidden
        in_repair = f"<exponential>{rate}{element(self.mttr)}</exponential>"
        one = element(1.0)
        return f"<sub>{one}<mul><sub>{one}{hidden}</sub><sub>{one}{in_repair}</sub></mul></sub>"


@dataclass(frozen=True)
class Weibull(FailureModel):
    """A hazard rate that is a power of the age, with no repair."""

    columns = ("weibull_shape", "weibull_scale")
    shape: Real
    scale: Real

    def probability(self, hours: Real | None) -> Real | None:
        return None if hours is None else fails(power(hours / self.scale, self.shape))

    def intensity(self, hours: Real | None) -> Real:
        age = (0.0 if hours is None else hours) / self.scale
        hazard = self.shape / self.scale * power(age, self.shape - 1)
        return hazard * survives(power(age, self.shape))

    def cuts(self, mission: float) -> Iterable[float]:
        """Cut near 0, where the slope may be infinite, and at the scale, where it may step."""
        steps = (power(10.0**n, 1 / self.shape) for n in range(-4, 3))
        early = [mission / 4**n for n in range(1, min(400, int(12 / min(1, self.shape))))]
        return early + [self.scale * step for step in steps]

    def scaled(self, factor: Real) -> FailureModel:
        """Multiply the hazard rate."""
        return Weibull(self.shape, self.scale * power(factor, -1 / self.shape))

    def expression(self, mission_time: str, factor: str = "") -> str:
        stretch = factor and f"<pow>{factor}{element(-1 / self.shape)}</pow>"
        parameters = element(self.scale, stretch) + element(self.shape) + element(0.0)
        return f"<Weibull>{parameters}{mission_time}</Weibull>"


def model_with(parameters: Mapping[str, float]) -> FailureModel | None:
    """Return the model that takes exactly these parameters, if there is one."""
    laws = FailureModel.__subclasses__()
    for law in laws:
        laws += law.__subclasses__()
        if law.columns and set(law.columns) == parameters.keys() - law.optional:
            return law(*(parameters.get(column, 0.0) for column in (*law.columns, *law.optional)))
    return None


def since_test(hours: Real, first: Real, interval: Real) -> tuple[Real, Real]:
    """Return how many tests there have been, and the time since the last, or since the start.

    At the instant of a test, that test is still to come.
    """
    periods = (hours * (1 - 1e-14) - first) / interval
    tests = larger(library(periods).ceil(periods), 0)
    return tests, hours - (tests > 0) * (first + (tests - 1) * interval)


def test_times(first: float, interval: float, mission: float) -> list[float]:
    """Return the time of each test in a mission, or raise LimitError if they are too many."""
    count = math.floor((mission - first) / interval) + 1
    if count > _MOST_TESTS:
        text = f"The mission has more than {_MOST_TESTS:,} tests of one part. Shorten it."
        raise LimitError(text)
    return [first + number * interval for number in range(count)]


def settling_times(rate: float) -> list[float]:
    """Return times that part a curve like 1 - exp(-rate t) into nearly polynomial pieces."""
    return [steps / rate for steps in (2, 6, 14, 30)] if rate else []


def element(value: float, factor: str = "") -> str:
    """Return a number in Open-PSA, multiplied by the element `factor` if there is one."""
    number = f'<float value="{float(value)!r}"/>'
    return f"<mul>{number}{factor}</mul>" if factor else number
