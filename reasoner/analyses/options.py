"""The keyword arguments of the API. Each is the command line's option of the same name."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

from reasoner.errors import UsageError

DEFAULT_LIMIT = 1000


class Modelling(TypedDict, total=False):
    """What every question takes: how to read the model's failure logic, and for how long to work."""

    by: Literal["capability", "object"] | None
    loops: Literal["sustained", "grounded"] | None
    channel_supply: Literal["any", "all"]
    unsupplied: Literal["fail", "external"]
    failed: str | Iterable[str]
    perfect: str | Iterable[str]
    perfect_channels: bool
    perfect_components: bool
    mission_time: float | None
    default_probability: float | None
    timeout: float | None


class Searching(Modelling, total=False):
    """What a search for minimal sets takes besides. A `limit` of None lists them all."""

    max_order: int | None
    limit: int | None
    engine: Literal["auto", "asp", "diagram"]
    node_budget: int | None


class Analysing(Searching, total=False):
    """What an analysis takes besides."""

    verify: bool
    sort: Literal["order", "probability"]
    importance: bool
    path_sets: bool
    explain: bool
    containing: str | Iterable[str]
    excluding: str | Iterable[str]
    where: str | None
    require_order: int | None
    require_probability: float | None


CHOICES = {
    "by": ("capability", "object"),
    "loops": ("sustained", "grounded"),
    "channel_supply": ("any", "all"),
    "unsupplied": ("fail", "external"),
    "engine": ("auto", "asp", "diagram"),
    "sort": ("order", "probability"),
}
_RANGES: dict[str, tuple[type, float, float, str]] = {
    "mission_time": (float, 0, 1e300, "a number of hours that is not negative"),
    "default_probability": (float, 0, 1, "a number from 0 to 1"),
    "require_probability": (float, 0, 1, "a number from 0 to 1"),
    "max_order": (int, 0, 2**30, "a whole number that is not negative"),
    "limit": (int, 0, math.inf, "a whole number that is not negative"),
    "require_order": (int, 1, 2**30, "a whole number from 1 up"),
    "node_budget": (int, 1, 2**28, "a whole number from 1 to 268435456"),
}


@dataclass(frozen=True)
class Options:
    """All of the above, checked and with their defaults."""

    by: Literal["capability", "object"] | None = None
    loops: Literal["sustained", "grounded"] | None = None
    channel_supply: Literal["any", "all"] = "any"
    unsupplied: Literal["fail", "external"] = "fail"
    failed: tuple[str, ...] = ()
    perfect: tuple[str, ...] = ()
    perfect_channels: bool = False
    perfect_components: bool = False
    mission_time: float | None = None
    default_probability: float | None = None
    timeout: float | None = None
    max_order: int | None = None
    limit: int | None = DEFAULT_LIMIT
    engine: Literal["auto", "asp", "diagram"] = "auto"
    node_budget: int | None = None
    verify: bool = False
    sort: Literal["order", "probability"] = "order"
    importance: bool = False
    path_sets: bool = False
    explain: bool = False
    containing: tuple[str, ...] = ()
    excluding: tuple[str, ...] = ()
    where: str | None = None
    require_order: int | None = None
    require_probability: float | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any], allowed: type) -> "Options":
        values = dict(given)
        for name, value in given.items():
            if name not in allowed.__annotations__:
                raise TypeError(f"unexpected keyword argument '{name}'")
            if name in CHOICES and value not in (*CHOICES[name], getattr(cls, name)):
                raise UsageError(f"{flag(name)} must be {' or '.join(CHOICES[name])}, not {value}.")
            if name in _RANGES and value is not None:
                kind, least, most, wanted = _RANGES[name]
                if not (isinstance(value, (int, kind)) and least <= value <= most):  # type: ignore[operator]
                    raise UsageError(f"{flag(name)} must be {wanted}, not {value}.")
            if getattr(cls, name) == ():
                values[name] = names_of(value)
        return cls(**values)


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def names_of(given: str | Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)
