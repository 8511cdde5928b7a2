"""The laws of Open-PSA that no table can state. Each takes its arguments in the format's order."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Protocol

from reasoner.laws.arithmetic import Real, choose, fails, highest, larger, smaller, survives
from reasoner.laws.models import Exponential, Weibull, settling_times, since_test, test_times

_State = tuple[Real, Real, Real]
"""The probabilities of working, of a hidden fault, and of being in repair."""


class _Law(Protocol):
    def probability(self, hours: Real) -> Real: ...
    def intensity(self, hours: Real) -> Real: ...
    def cuts(self, mission: float) -> Iterable[float]: ...


@dataclass(frozen=True)
class _Glm:
    on_demand: Real
    rate: Real
    repair_rate: Real

    def probability(self, hours: Real) -> Real:
        both = larger(self.rate + self.repair_rate, 1e-300)
        return self.on_demand * survives(both * hours) + self.rate / both * fails(both * hours)

    def intensity(self, hours: Real) -> Real:
        return self.rate * (1 - self.probability(hours))

    def cuts(self, mission: float) -> Iterable[float]:
        return settling_times(self.rate + self.repair_rate)


@dataclass(frozen=True)
class _DelayedWeibull:
    scale: Real
    shape: Real
    delay: Real

    def probability(self, hours: Real) -> Real:
        return Weibull(self.shape, self.scale).probability(larger(hours - self.delay, 0.0))

    def intensity(self, hours: Real) -> Real:
        law = Weibull(self.shape, self.scale)
        return (hours > self.delay) * law.intensity(larger(hours - self.delay, 0.0))

    def cuts(self, mission: float) -> Iterable[float]:
        return [self.delay + cut for cut in (0, *Weibull(self.shape, self.scale).cuts(mission))]


@dataclass(frozen=True)
class _InstantTest:
    rate: Real
    interval: Real
    first: Real

    def probability(self, hours: Real) -> Real:
        return fails(self.rate * since_test(hours, self.first, self.interval)[1])

    def intensity(self, hours: Real) -> Real:
        return self.rate * (1 - self.probability(hours))

    def cuts(self, mission: float) -> Iterable[float]:
        return test_times(self.first, self.interval, mission)


@dataclass(frozen=True)
class _PeriodicTest:
    """A Markov chain of three states, in two phases: the test, and the time until the next."""

    rate: Real
    rate_in_test: Real
    repair_rate: Real
    interval: Real
    first: Real
    caused_by_test: Real = 0.0
    duration: Real = 0.0
    is_available_in_test: Real = 1.0
    coverage: Real = 1.0
    bad_restart: Real = 0.0

    def probability(self, hours: Real) -> Real:
        tests, age = since_test(hours, self.first, self.interval)
        at_first = (survives(self.rate * self.first), fails(self.rate * self.first), 0.0)
        at_last = _repeated(self._period, at_first, larger(tests - 1, 0))
        in_test = smaller(age, self.duration)
        _, hidden, in_repair = self._waiting(self._testing(at_last, in_test), age - in_test)
        is_withdrawn = (age <= self.duration) & (self.is_available_in_test == 0)
        withdrawn = is_withdrawn * at_last[0] * (1 - self._lost_in_test(in_test))
        return choose(tests > 0, hidden + in_repair + withdrawn, fails(self.rate * hours))

    def intensity(self, hours: Real) -> Real:
        return self.rate * (1 - self.probability(hours))

    def cuts(self, mission: float) -> Iterable[float]:
        repair = (0, *settling_times(self.repair_rate))
        after = (*repair, *(self.duration + hours for hours in repair))
        tests = test_times(self.first, self.interval, mission)
        return [test + offset for test in tests for offset in after if offset < self.interval]

    def _period(self, state: _State) -> _State:
        return self._waiting(self._testing(state, self.duration), self.interval - self.duration)

    def _lost_in_test(self, hours: Real) -> Real:
        return self.caused_by_test + (1 - self.caused_by_test) * fails(self.rate_in_test * hours)

    def _testing(self, state: _State, hours: Real) -> _State:
        lost = self._lost_in_test(hours)
        faulty = state[1] + state[0] * lost
        working, hidden, in_repair = self._repairing(state[2], hours)
        found = self.coverage * faulty
        return working + state[0] * (1 - lost), hidden + faulty - found, in_repair + found

    def _waiting(self, state: _State, hours: Real) -> _State:
        working, hidden, in_repair = self._repairing(state[2], hours)
        expected = self.rate * hours
        working = working + state[0] * survives(expected)
        return working, hidden + state[1] + state[0] * fails(expected), in_repair

    def _repairing(self, share: Real, hours: Real) -> _State:
        """Return the state, after some hours, of a share that starts in repair."""
        gap = larger(abs(self.repair_rate - self.rate), 1e-100)
        slower = smaller(self.repair_rate, self.rate)
        back_and_up = self.repair_rate * survives(slower * hours) * fails(gap * hours) / gap
        working, done = (1 - self.bad_restart) * back_and_up, fails(self.repair_rate * hours)
        return share * working, share * larger(done - working, 0.0), share * (1 - done)


def _repeated(step: Callable[[_State], _State], state: _State, times: Real) -> _State:
    """Apply a linear step many times, by repeated squaring."""

    def applied(images: list[_State], to: _State) -> _State:
        pairs = list(zip(to, images, strict=True))
        a, b, c = (sum(share * image[n] for share, image in pairs) for n in range(3))
        return a, b, c

    images = [step(unit) for unit in ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))]
    while highest(times) > 0:
        both = zip(applied(images, state), state, strict=True)
        a, b, c = (choose(times % 2 == 1, *pair) for pair in both)
        state, times = (a, b, c), times // 2
        images = [applied(images, image) for image in images]
    return state


LAWS: dict[tuple[str, int], tuple[Callable[..., _Law], str]] = {
    ("exponential", 2): (Exponential, "r"),
    ("GLM", 4): (_Glm, "prr"),
    ("Weibull", 4): (_DelayedWeibull, "++r"),
    ("periodic-test", 4): (_InstantTest, "r+r"),
    ("periodic-test", 5): (lambda rate, *rest: _PeriodicTest(rate, 0.0, *rest), "rr+r"),
    ("periodic-test", 11): (_PeriodicTest, "rrr+rprppp"),
}
"""The law of each tag and number of arguments, of which the last is the time. A letter for each
other says what it must be: `p` a probability, `r` not negative, and `+` above 0."""
