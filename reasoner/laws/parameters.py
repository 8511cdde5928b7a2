"""The numbers that failure models take. Tables, graphs and the rules all learn of them here."""

import math
from typing import NamedTuple

from reasoner.common.units import Dimension, no_unit, quantity, rate_unit, share_unit, time_unit


class Parameter(NamedTuple):
    term: str
    """Its property in `cigr:`."""
    dimension: Dimension
    wanted: str
    """What to write, for the message about a value that `read` refuses."""
    synonyms: tuple[str, ...] = ()
    """Other headers for its column."""
    least: float = 0
    most: float = math.inf

    def read(self, text: str) -> float | None:
        value = quantity(text, self.dimension)
        return value if value is not None and self.least <= value <= self.most else None


_POSITIVE = 1e-300
_TIME = "a time above 0: in hours, or with a unit such as years"
PARAMETERS = {
    "probability": Parameter(
        "probability",
        share_unit,
        "a number from 0 to 1",
        ("failure probability", "probability of failure", "prob", "unavailability", "pfd"),
        most=1,
    ),
    "failure_rate": Parameter(
        "failureRate",
        rate_unit,
        "a rate that is not negative: per hour, or with a unit such as FIT",
        ("failure rates", "λ", "lambda", "λ du", "lambda du", "rate"),
    ),
    "mtbf": Parameter(
        "mtbf",
        time_unit,
        _TIME,
        ("mttf", "mean time between failures", "mean time to failure"),
        _POSITIVE,
    ),
    "weibull_shape": Parameter("weibullShape", no_unit, "a number above 0", (), _POSITIVE),
    "weibull_scale": Parameter(
        "weibullScale", time_unit, _TIME, ("characteristic life",), _POSITIVE
    ),
    "mttr": Parameter(
        "mttr",
        time_unit,
        "a time: in hours, or with a unit such as min",
        ("mean time to repair", "mean time to restore", "repair time", "mrt", "mdt"),
    ),
    "test_interval": Parameter(
        "testInterval",
        time_unit,
        _TIME,
        ("proof test interval", "test period", "pti", "ti", "t1", "tproof"),
        _POSITIVE,
    ),
    "exposure": Parameter("exposure", time_unit, _TIME, ("exposure time",), _POSITIVE),
    "beta": Parameter(
        "beta",
        share_unit,
        "a number from 0 to 1, or in %",
        ("β", "beta factor", "β factor"),
        most=1,
    ),
    "error_factor": Parameter("errorFactor", no_unit, "a number from 1 up", ("ef",), 1, 1e6),
}
"""By column."""
LAW_COLUMNS = ("probability", "failure_rate", "mtbf", "weibull_shape", "weibull_scale")
"""Those that say how a part fails. A part's own replace all of its type's."""
UPKEEP_COLUMNS = ("mttr", "test_interval", "exposure")
"""Those that a law may take besides. Each is inherited by itself."""
COLUMN_OF_TERM = {parameter.term: column for column, parameter in PARAMETERS.items()}
