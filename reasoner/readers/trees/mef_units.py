"""Convert the quantities of Open-PSA to hours where they are used, and say where that is a guess.

A number with no unit is taken to be in hours, or per hour.
"""

from collections.abc import Mapping, Sequence
from itertools import permutations
from math import isclose
from typing import NamedTuple

from reasoner.common.findings import Doubt, Finding
from reasoner.common.phrases import listed
from reasoner.laws.formulas import TIME, Expression
from reasoner.readers.trees.mef_quantities import YEAR, Quantity, units_of

_LAW_ARGUMENTS = {
    ("exponential", 2): "Ft",
    ("GLM", 4): ".Fft",
    ("Weibull", 4): "T.Tt",
    ("periodic-test", 4): "Fttt",
    ("periodic-test", 5): "Ffttt",
    ("periodic-test", 11): "FFftt.t...t",
}
"""`t` is a time, `f` a rate, and a dot a pure number. A capital marks one that makes failure less
likely if it is in years."""
_POWERS = {"t": 1, "f": -1, ".": 0}
_KINDS = {1: "a time", -1: "a rate", 0: "a pure number"}
_WHOLE_PERIODS = (168, 720, 730)
"""A multiple of the hours in a week or a month is no number of years."""
_COMPARISONS = ("eq", "df", "lt", "gt", "leq", "geq")
_OF_LIKE_VALUES = ("add", "sub", "min", "max", "mean", "neg", "abs", *_COMPARISONS)


class UnitGuess(NamedTuple):
    """A unit that can be read in two ways."""

    text: str
    """How it was read, and the mend."""
    other: str
    """The other reading, as a clause that can follow "if"."""
    may_be_higher: bool = True

    def finding(self, places: Mapping[str, str]) -> Finding:
        """Return the warning. `places` has the place of each event that the guess bears on."""
        events = tuple(places)
        message = f"{places[events[0]]}: for {listed(events)}, {self.text}"
        doubt = Doubt(self.other, is_about_numbers=True) if self.may_be_higher else None
        where = tuple(dict.fromkeys(places.values()))
        return Finding("unit-guessed", "warning", message, events, where, doubt=doubt)


class UnitConverter:
    """Converts the quantities of one element, and collects the guesses that this takes."""

    def __init__(self) -> None:
        self.guesses: dict[UnitGuess, None] = {}

    def _guess(self, text: str, other: str, may_be_higher: bool = True) -> None:
        self.guesses[UnitGuess(text, other, may_be_higher)] = None

    def declared(self, body: Quantity, name: str, unit: str) -> Quantity:
        """Return a value under its `unit`. One whose parts have units is not converted twice."""
        own = body.with_unit(name, unit)
        if not body.units:
            if own.size == 1 or not body.without_factor(own.size):
                return own
            self._guess(
                f"{_named(own)} seems to be converted to hours by its own formula, and is not "
                "converted again. Remove the unit, or the factor.",
                f"the result of the formula of {name} is in {unit}",
            )
            return body.with_unit(name, "hours" if own.power > 0 else "hours-1")
        if own.power != body.power:
            if own.size == body.size == 1 and body.factors:
                return own
            self._guess(
                f"{_named(own)} is not {_KINDS[own.power]} by the units of its parts, so its own "
                "unit is ignored. Correct or remove one of those units.",
                f"{name} is in {unit}",
            )
            return body
        needed = body.size / own.size
        if not isclose(needed, 1) and (body.without_factor(needed) or body.near_factor(needed)):
            return own._replace(is_made_yearly=own.is_yearly)
        return body._replace(units=units_of([own, body]) if own.is_yearly else body.units)

    def probability(self, one: Quantity) -> Expression:
        """Return the value of a basic event. A rate that stands there is taken as it is written."""
        if one.power < 0 and one.is_yearly and not one.fits and 0 <= one.value <= 1:
            taken = one.written
        elif one.power and not one.factors:
            taken = one.written if 0 <= one.value <= 1 else one.in_hours
        else:
            return self._argument(one, 0)
        how = "as it is written" if taken == one.written else "in terms of hours"
        self._guess(
            f"{_named(one)} gives {_KINDS[1 if one.power > 0 else -1]}, and that is taken as the "
            f"probability, {how}. For a rate, write <exponential> with the rate and a time that "
            "has a unit. For a probability, remove the unit.",
            f"{_names(one)} gives a rate that acts over a longer time",
        )
        return taken

    def _argument(self, one: Quantity, power: int, is_lenient: bool = False) -> Expression:
        """Return a quantity in hours, for a place that takes that power of time.

        A plain factor may be the rate or the time that is lacking. Where `is_lenient`, anything
        in hours will do.
        """
        is_explained = bool(one.factors) or (is_lenient and one.size == 1)
        if one.units and one.power != power and (one.is_yearly or not is_explained):
            self._guess(
                f"{_named(one)} does not give {_KINDS[power]} where one is needed. It is converted "
                "to hours, and any number with no unit is taken to be in hours, or per hour. Give "
                "each rate and time its unit, and remove any conversion by hand.",
                f"{_names(one)} is meant as it is written",
            )
        else:
            self._check_factors(one)
        return one.in_hours

    def _check_factors(self, one: Quantity) -> None:
        if factor := one.near_factor(one.size):
            step = f"divided by {1 / factor:g}" if factor < 1 else f"multiplied by {factor:g}"
            self._guess(
                f"{_named(one)} is converted to hours, and also {step} as the file says. If that "
                "is the model's own conversion, remove the unit. If not, state the value in hours "
                "or hours-1.",
                f"the model itself converts {_names(one)}",
            )

    def arguments(self, tag: str, parts: Sequence[Quantity]) -> tuple[list[Expression], Quantity]:
        """Return the arguments of anything but a product, and a quantity with the result's unit."""
        pure = Quantity(TIME)
        if roles := _LAW_ARGUMENTS.get((tag, len(parts))):
            return self._of_law(tag, roles, parts), pure
        places = _like_places(tag, len(parts))
        values, result = self._alike([parts[place] for place in places])
        alike = dict(zip(places, values, strict=True))
        arguments = [
            alike.get(place) or self._argument(part, 0, is_lenient=True)
            for place, part in enumerate(parts)
        ]
        return arguments, pure if tag in _COMPARISONS else result

    def _of_law(self, tag: str, roles: str, parts: Sequence[Quantity]) -> list[Expression]:
        powers = [_POWERS[role.lower()] for role in roles]
        timed = [(part, power) for part, power in zip(parts, powers, strict=True) if power]
        yearly = next((part for part, _ in timed if part.is_yearly), None)
        works_in_years = any(_is_made_yearly(*pair) for pair in timed)
        settled = []
        for part, power, role in zip(parts, powers, roles, strict=True):
            if yearly and power and not part.years:
                if _is_made_yearly(part, power) or (works_in_years and not part.units):
                    part = Quantity(part.written, power, power, part.fits)
                elif not part.units and not _is_plainly_hours(part, power):
                    self._guess_hours(part, power, f"in <{tag}>", yearly, role.islower())
            settled.append((part, power))
        # The model's own conversion of a rate may stand in the time, or the other way round.
        for (one, power), (other, other_power) in permutations(settled, 2):
            if one.units and power * other_power < 0 and not other.is_yearly:
                self._check_factors(one._replace(factors=other.factors))
        return [self._argument(part, power) for part, power in settled]

    def _alike(self, parts: Sequence[Quantity]) -> tuple[list[Expression], Quantity]:
        """Return values that are added or compared, in one unit, and a quantity with that unit."""
        if len({(one.power, one.years, one.fits) for one in parts if one.units or one.value}) > 1:
            parts = [one if one.power else Quantity(self._argument(one, 0)) for one in parts]
        if not (stated := [one for one in parts if one.units]):
            return [one.written for one in parts], Quantity(TIME)
        plain = [one for one in parts if not one.units and one.value]
        result = stated[0]._replace(units=units_of(parts), name="")
        if plain or len({one.factors for one in stated}) > 1:
            result = result._replace(factors=(1.0,))
            for one in stated:
                self._check_factors(one)
        if not plain and len({(one.power, one.years, one.fits) for one in stated}) == 1:
            return [one.written for one in parts], result
        for one in stated:
            self._check_factors(one)
            for other in plain:
                is_fit = one.fits and (not one.factors or other.value > 1)
                if is_fit or (one.is_yearly and not _is_plainly_hours(other, one.power)):
                    self._guess_hours(other, one.power, "in one formula", one, True)
        return [one.in_hours for one in parts], result._replace(years=0, fits=0)

    def _guess_hours(
        self, plain: Quantity, power: int, where: str, beside: Quantity, may_be_higher: bool
    ) -> None:
        noun, read, hourly = ("time", "in", "hours") if power > 0 else ("rate", "per", "hours-1")
        other = "fit" if beside.fits else hourly.replace("hours", "years")
        name = f"the {noun} {plain.name}" if plain.name else f"a {noun}"
        self._guess(
            f"{name} with no unit stands {where} with {_named(beside)}. It is taken to be {read} "
            f'hour{"s" * (power > 0)}. Give it as a parameter with unit="{other}" or '
            f'unit="{hourly}".',
            f"{name} beside {_names(beside)} is in {other}",
            may_be_higher,
        )


def _like_places(tag: str, size: int) -> Sequence[int]:
    """Return the arguments that share one unit with the result."""
    if tag in (*_OF_LIKE_VALUES, "uniform-deviate", "normal-deviate"):
        return range(size)
    if tag in ("ite", "switch"):
        return [*range(1, size - 1, 2), size - 1]
    if tag == "histogram":
        return [0, *range(1, size, 2)]
    return {("lognormal-deviate", 3): [0], ("gamma-deviate", 2): [1]}.get((tag, size), [])


def _is_made_yearly(one: Quantity, power: int) -> bool:
    return one.is_made_yearly or (not one.years and bool(one.without_factor(YEAR**-power)))


def _is_plainly_hours(one: Quantity, power: int) -> bool:
    is_whole = power > 0 and any(one.value % period == 0 for period in _WHOLE_PERIODS)
    return not one.value or is_whole or bool(one.without_factor(YEAR**power))


def _telling(one: Quantity) -> list[tuple[str, str]]:
    """Return the units that are not hours, or else all."""
    return [pair for pair in one.units if not pair[1].startswith("hours")] or list(one.units)


def _named(one: Quantity) -> str:
    return listed([f'{name} (unit="{unit}")' for name, unit in _telling(one)], 4)


def _names(one: Quantity) -> str:
    return listed([name for name, _ in _telling(one)], 4)
