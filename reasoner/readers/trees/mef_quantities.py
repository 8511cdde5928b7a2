"""The unit of an Open-PSA expression, followed through its arithmetic.

Most tools take a `unit` for a label, so many models convert by hand. A value therefore stays as it
is written until it is used, and is then converted only as far as the model has not done so.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import isclose, prod
from typing import NamedTuple

from reasoner.laws.formulas import Evaluation, Expression, folded, number

YEAR, FIT = 8760.0, 1e-9
UNITS = {
    "hours": (1, 0, 0),
    "hours-1": (-1, 0, 0),
    "years": (1, 1, 0),
    "years-1": (-1, -1, 0),
    "fit": (-1, 0, 1),
}
"""Each with the `power`, `years` and `fits` of a quantity."""
_MOST_FACTORS = 10
_CALENDAR = (12, 24, 52, 365, 730)
_TOLERANCE = 0.005
"""A year may have 8,766 or 8,784 hours, and its inverse may be rounded."""


class Quantity(NamedTuple):
    """An expression as it is written, with what is known of its unit."""

    written: Expression
    power: int = 0
    """1 for a time, and -1 for a rate."""
    years: int = 0
    fits: int = 0
    """The powers of `YEAR` and `FIT` that are still to be applied."""
    units: tuple[tuple[str, str], ...] = ()
    """The name and the unit of each stated value that it rests on. A plain number has none."""
    factors: tuple[float, ...] = ()
    """The plain numbers that multiply it, and the inverses of those that divide it."""
    name: str = ""
    is_made_yearly: bool = False
    """Whether the model itself has converted it from hours to years."""

    @property
    def size(self) -> float:
        """Return the factor that converts it to hours."""
        return YEAR**self.years * FIT**self.fits

    @property
    def in_hours(self) -> Expression:
        """Return the expression with that factor applied."""
        if not (self.years or self.fits):
            return self.written
        return folded(Expression("mul", (self.written, number(self.size))))

    @property
    def value(self) -> float:
        """Return the mean as it is written, for a mission of one hour."""
        return float(Evaluation(1.0).of(self.written))

    @property
    def is_yearly(self) -> bool:
        """Return whether it rests on a value in years, or per year."""
        return any(unit.startswith("years") for _, unit in self.units)

    def with_unit(self, name: str, unit: str) -> "Quantity":
        """Return the same expression as a value called `name` that is stated in `unit`."""
        return Quantity(self.written, *UNITS[unit], ((name, unit),), name=name)

    def without_factor(self, size: float) -> "Quantity | None":
        """Return it without the factors whose product is `size`, or None if there are none."""
        places = range(len(self.factors))
        for some in (one for count in (1, 2, 3) for one in combinations(places, count)):
            if isclose(prod(self.factors[place] for place in some), size, rel_tol=_TOLERANCE):
                rest = tuple(self.factors[place] for place in places if place not in some)
                return self._replace(factors=rest)
        return None

    def near_factor(self, size: float) -> float | None:
        """Return a factor that may stand for `size`, such as the hours worked in a year."""
        for factor in (*self.factors, prod(self.factors)) if size != 1 else ():
            if factor > 0:
                step, whole = (factor, size) if size > 1 else (1 / factor, 1 / size)
                is_calendar = any(isclose(step, one, rel_tol=_TOLERANCE) for one in _CALENDAR)
                if whole / 5 < step < whole * 5 or step >= 1e5 or (is_calendar and whole < 1e4):
                    return factor
        return None


def product(written: Expression, parts: Sequence[Quantity], divides: bool) -> Quantity:
    """Return the quantity of a `mul` or `div`, less any conversion that its own factors make."""
    signs = [-1 if index and divides else 1 for index in range(len(parts))]
    if abs(sum(sign * part.power for sign, part in zip(signs, parts, strict=True))) > 1:
        parts = [Quantity(one.written) if _is_hours_in_a_year(one) else one for one in parts]
    pairs = list(zip(signs, parts, strict=True))
    factors = [
        factor if sign > 0 else 1 / factor
        for sign, part in pairs
        for factor in part.factors or (() if part.units else (part.value,))
        if factor
    ]
    result = Quantity(
        written,
        sum(sign * part.power for sign, part in pairs),
        sum(sign * part.years for sign, part in pairs),
        sum(sign * part.fits for sign, part in pairs),
        units_of(parts),
        tuple(factors[-_MOST_FACTORS:]),
        is_made_yearly=any(part.is_made_yearly for part in parts),
    )
    if result.fits and (rest := result.without_factor(FIT**result.fits)):
        result = rest._replace(fits=0)
    if result.years and (rest := result.without_factor(YEAR**result.years)):
        hourly = tuple((name, unit.replace("years", "hours")) for name, unit in rest.units)
        result = rest._replace(years=0, units=hourly)
    is_pure = result.units and not (result.power or result.years or result.fits)
    return Quantity(written, factors=(1.0,)) if is_pure else result


def units_of(parts: Iterable[Quantity]) -> tuple[tuple[str, str], ...]:
    """Return the names and units that some quantities rest on, each once."""
    return tuple(dict.fromkeys(unit for part in parts for unit in part.units))


def _is_hours_in_a_year(one: Quantity) -> bool:
    is_hours = (one.power, one.years, one.fits) == UNITS["hours"]
    return is_hours and isclose(one.written.value, YEAR, rel_tol=_TOLERANCE)
