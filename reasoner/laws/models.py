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
    def of(self, key: str, distribution: str, *parameters: Real) -> Real:
        """Samples of one of NumPy's distributions. One key always gives the same ones."""


class FailureModel(ABC):
    columns: ClassVar[tuple[str, ...]] = ()
    """Empty for a law that no table or graph can state."""
    optional: ClassVar[tuple[str, ...]] = ()
    """Further columns, whose fields come last and are 0 by default."""

    @abstractmethod
    def probability(self, hours: Real | None) -> Real | None:
        """Of being failed at that time. With no time, in the steady state if there is one."""

    @abstractmethod
    def expression(self, mission_time: str, factor: str = "") -> str:
        """The law in Open-PSA, given the elements for the time, and for what `scaled` takes."""

    def intensity(self, hours: Real | None) -> Real | None:
        """The hazard rate times the probability of working. None for a mere condition."""
        return None

    def cuts(self, mission: float) -> Iterable[float]:
        """The times at which the probability jumps, and between which it is smooth."""
        return ()

    def scaled(self, factor: Real) -> "FailureModel":
        """With its rate or probability multiplied."""
        name, value = next(iter(vars(self).items()))
        law: Any = self
        scaled: FailureModel = replace(law, **{name: value * factor})
        return scaled

    def sampled(self, draws: Draws) -> "FailureModel":
        """With samples in place of whatever the law itself holds to be uncertain."""
        return self

    def without_repair(self) -> "FailureModel":
        return self

    @property
    def upkeep(self) -> str | None:
        """Either "repaired" or "tested", if it is."""
        return None

    @property
    def is_uncertain(self) -> bool:
        return False

    def constant_rate(self, mission_time: float | None) -> float | None:
        """The rate, if the law is a plain exponential over that mission."""
        return None

    def parameters(self) -> dict[str, float]:
        values = dict(zip((*self.columns, *self.optional), vars(self).values(), strict=False))
        return {name: value for name, value in values.items() if value or name in self.columns}

    def __str__(self) -> str:
        return ", ".join(f"{column} {value:g}" for column, value in self.parameters().items())


@dataclass(frozen=True)
class Constant(FailureModel):
    columns = ("probability",)
    value: Real

    def probability(self, hours: Real | None) -> Real:
        return smaller(self.value, 1.0)

    def expression(self, mission_time: str, factor: str = "") -> str:
        return (
            f"<min>{element(1.0)}{element(self.value, factor)}</min>"
            if factor
            else element(self.value)
        )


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
        return settling(self.rate)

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
    """A fault shows at once, and its repair takes a time with an exponential distribution."""

    columns = ("failure_rate", "mttr")
    upkeep = "repaired"
    rate: Real
    mttr: float

    @property
    def repair_rate(self) -> float:
        return 1 / max(self.mttr, 1e-100)

    def probability(self, hours: Real | None) -> Real:
        steady = self.rate * self.mttr / (1 + self.rate * self.mttr)
        return steady if hours is None else steady * fails((self.rate + self.repair_rate) * hours)

    def intensity(self, hours: Real | None) -> Real:
        return self.rate * (1 - self.probability(hours))

    def cuts(self, mission: float) -> Iterable[float]:
        return settling(self.rate + self.repair_rate)

    def without_repair(self) -> FailureModel:
        return Exponential(self.rate)

    def expression(self, mission_time: str, factor: str = "") -> str:
        rates = element(self.rate, factor) + element(self.repair_rate)
        return f"<GLM>{element(0.0)}{rates}{mission_time}</GLM>"


@dataclass(frozen=True)
class Tested(FailureModel):
    """A fault stays hidden until the next proof test, which finds it for certain."""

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
        """Near 0 the curve may be infinitely steep, and around the scale it may be a step."""
        steps = (power(10.0**n, 1 / self.shape) for n in range(-4, 3))
        return [
            *(mission / 4**n for n in range(1, min(400, int(12 / min(1, self.shape))))),
            *(self.scale * step for step in steps),
        ]

    def scaled(self, factor: Real) -> FailureModel:
        """The factor is on the hazard rate."""
        return Weibull(self.shape, self.scale * power(factor, -1 / self.shape))

    def expression(self, mission_time: str, factor: str = "") -> str:
        stretch = factor and f"<pow>{factor}{element(-1 / self.shape)}</pow>"
        parameters = element(self.scale, stretch) + element(self.shape) + element(0.0)
        return f"<Weibull>{parameters}{mission_time}</Weibull>"


def model_with(parameters: Mapping[str, float]) -> FailureModel | None:
    """The model that takes exactly these parameters, if there is one."""
    laws = FailureModel.__subclasses__()
    for law in laws:
        laws += law.__subclasses__()
        if law.columns and set(law.columns) == parameters.keys() - law.optional:
            return law(*(parameters.get(column, 0.0) for column in (*law.columns, *law.optional)))
    return None


def since_test(hours: Real, first: Real, interval: Real) -> tuple[Real, Real]:
    """How many tests there have been, and the time since the last, or since the start.

    At the instant of a test, that test is still to come.
    """
    periods = (hours * (1 - 1e-14) - first) / interval
    tests = larger(library(periods).ceil(periods), 0)
    return tests, hours - (tests > 0) * (first + (tests - 1) * interval)


def test_times(first: float, interval: float, mission: float) -> list[float]:
    count = math.floor((mission - first) / interval) + 1
    if count > _MOST_TESTS:
        raise LimitError(
            f"The mission has more than {_MOST_TESTS:,} tests of one part. Shorten it."
        )
    return [first + number * interval for number in range(count)]


def settling(rate: float) -> list[float]:
    """Times that part a curve like 1 - exp(-rate t) into nearly polynomial pieces."""
    return [steps / rate for steps in (2, 6, 14, 30)] if rate else []


def element(value: float, factor: str = "") -> str:
    number = f'<float value="{float(value)!r}"/>'
    return f"<mul>{number}{factor}</mul>" if factor else number
