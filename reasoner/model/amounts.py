"""Demands and capacities as exact numbers that can be compared."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from reasoner.common.units import Amount

Need = tuple[str, str]
"""A capability and a resource."""
UNITS = "units"
"""The unit that makes a demand an amount, where the capacities are plain numbers."""
_OUT_OF = re.compile(r"(?:oo|o\.o\.|out[ -]of|of)[ -]?(\d{1,6})[ -]?D?", re.IGNORECASE)


class StatedAmount(NamedTuple):
    """A demand or a capacity as it was written, and where."""

    amount: Amount
    place: str
    is_general: bool = False
    """Whether it is a capacity that names no resource."""
    voters: tuple[str, ...] | None = None
    """In a changed design, the voters that the demand had in the first: none for a vote among
    its direct channels. None leaves it to this design."""
    was_plain: bool = False
    """Whether it was written as a bare number, and has its unit from the first design."""
    takes_spares: bool = False
    """Whether the changed design was made by adding to the first, so that N could not follow."""

    @property
    def out_of(self) -> int | None:
        """Return the N of a demand that is spelt KooN, or else None."""
        match = _OUT_OF.fullmatch(self.amount.unit)
        return int(match[1]) if match else None

    @property
    def is_plain(self) -> bool:
        """Return whether it is a bare number, which may be a vote or an amount."""
        return not self.amount.unit

    @property
    def base(self) -> str:
        """Return its base unit. Amounts with one base can be compared."""
        is_count = self.out_of is not None or self.amount.base in ("unit", UNITS)
        return "" if is_count else self.amount.base

    def __str__(self) -> str:
        """Return it as it was written."""
        if self.out_of is not None:
            return f"{self.amount.number}oo{self.out_of}"
        return str(self.amount._replace(unit="") if self.was_plain else self.amount)

    def spelt(self, unit: str) -> "StatedAmount":
        """Return the same number with a unit that does not convert."""
        return self._replace(amount=self.amount._replace(unit=unit, base=unit))


@dataclass
class Amounts:
    """The demands and capacities of a system, as they were written and as numbers.

    The numbers of one resource that have one base are all in one unit: its first demand's.
    """

    stated_demands: dict[Need, StatedAmount]
    stated_capacities: dict[Need, StatedAmount]

    def __post_init__(self) -> None:
        self._units: dict[tuple[str, str], Amount] = {}
        self.demands, self.capacities = (
            {need: self._converted(need, one) for need, one in stated.items()}
            for stated in (self.stated_demands, self.stated_capacities)
        )

    def _converted(self, need: Need, stated: StatedAmount) -> Fraction:
        amount = stated.amount
        common = self._units.setdefault((need[1], stated.base), amount)
        return amount.number * amount.factor / common.factor

    def text(self, number: Fraction, need: Need) -> str:
        """Return an amount in the unit of a demand, as in `900 kW` or `3 units`."""
        base = self.stated_demands[need].base
        unit = base and self._units[need[1], base].unit
        digits = str(number) if number.denominator == 1 else f"{float(number):.10g}"
        if not unit:
            return f"{digits} {'unit' if number == 1 else 'units'}"
        return digits + unit if unit == "%" else f"{digits} {unit}"

    def less_than(self, number: Fraction, need: Need) -> str:
        """Return a shortfall in words, as in `less than 900 kW` or `fewer than 3 units`."""
        is_count = number.denominator == 1 and not self.stated_demands[need].base
        return f"{'fewer' if is_count else 'less'} than {self.text(number, need)}"
