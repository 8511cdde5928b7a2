"""The kinds of option. Each knows its default, its help, and how to check a value.

    class Searching(Options):
        max_order = Count("only sets of N events or fewer")

gives `--max-order N` on the command line, and `max_order=` in Python.
"""

import math
import os
from collections.abc import Iterator, Mapping
from copy import copy
from typing import Any, Generic, Self, TypeVar, overload

from reasoner.common.errors import UsageError

T = TypeVar("T")


class Option(Generic[T]):
    """One option, as a descriptor that gives its checked value or its default."""

    metavar: str | None = None
    """What stands for the value in the help. A flag has none."""
    repeats = False
    names_files = False
    """Whether the value is a path, which a study gives relative to itself."""

    def __init__(
        self, help: str, default: Any = None, *, metavar: str = "", flags: tuple[str, ...] = ()
    ) -> None:
        self.help, self.default, self.flags = help, default, flags
        self.metavar = metavar or self.metavar

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name
        self.flags = self.flags or ("--" + name.replace("_", "-"),)
        self.flag = next((flag for flag in self.flags if flag.startswith("--")), self.flags[0])

    @overload
    def __get__(self, options: None, owner: type) -> Self: ...
    @overload
    def __get__(self, options: "Options", owner: type) -> T: ...
    def __get__(self, options: "Options | None", owner: type) -> Self | T:
        if options is None:
            return self
        value: T = options.given.get(self.name, self.default)
        return value

    def parse(self, word: str) -> Any:
        """Return a word of the command line as the value that Python would give."""
        return word

    def check(self, value: Any) -> Any:
        """Return the value in its standard form, or raise UsageError if it makes no sense."""
        return value

    def from_study(self, value: object) -> Any:
        """Return a value of TOML, checked. Text and numbers are read as on the command line."""
        if self.repeats and isinstance(value, dict):
            return self.check(value)
        values = value if self.repeats and isinstance(value, list) else [value]
        if not all(type(one) in (str, int, float) for one in values):
            wanted = "text, or a list of texts" if self.repeats else "one text or number"
            raise self.refusal(wanted, value)
        parsed = [self.parse(str(one)) for one in values]
        return self.check(parsed if self.repeats else parsed[0])

    def words(self, value: Any) -> Iterator[str]:
        """Yield the value as the command line would give it."""
        for one in value if self.repeats and not isinstance(value, str) else [value]:
            yield f"{self.flag} {one}" if self.metavar else self.flag

    def refusal(self, wanted: str, value: object) -> UsageError:
        """Return the error for a value that is not what is wanted."""
        return UsageError(f"{self.flag} must be {wanted}, not {value}.")


class Flag(Option[bool]):
    """An option that takes no value, and is off unless it is given."""

    def __init__(self, help: str) -> None:
        super().__init__(help, False)

    def from_study(self, value: object) -> Any:
        if not isinstance(value, bool):
            raise self.refusal("true or false, with no quotes", value)
        return value


class Text(Option[str | None]):
    """An option whose value is any text."""

    metavar = "TEXT"

    def check(self, value: Any) -> Any:
        return os.fspath(value) if isinstance(value, os.PathLike) else value


class File(Text):
    """An option whose value is one path."""

    metavar, names_files = "FILE", True

    def check(self, value: Any) -> Any:
        if value is not None and not isinstance(value, str | os.PathLike):
            raise self.refusal("one file", value)
        return super().check(value)


class Program(Text):
    """Text whose parts, if it is given several times, are its lines."""

    repeats = True

    def check(self, value: Any) -> Any:
        return value if value is None or isinstance(value, str) else "\n".join(value)


class Choice(Option[T]):
    """An option whose value is one of a few words."""

    def __init__(self, help: str, choices: tuple[str, ...], default: str | None = None) -> None:
        super().__init__(help, default, metavar="{" + ",".join(choices) + "}")
        self.choices = choices

    def check(self, value: Any) -> Any:
        if value not in (*self.choices, self.default):
            raise self.refusal(" or ".join(self.choices), value)
        return value


class Names(Option[tuple[str, ...]]):
    """An option that may be given several times, each with one text."""

    metavar, repeats = "NAME", True

    def __init__(self, help: str, metavar: str = "", flags: tuple[str, ...] = ()) -> None:
        super().__init__(help, (), metavar=metavar, flags=flags)

    def check(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            return tuple(f"{key}={one}" for key, one in value.items())
        # A subclass of str, such as a script's own enum, could not be sent to a worker.
        return tuple(map(str.__str__, [value] if isinstance(value, str) else value))


class Paths(Names):
    """An option that may be given several times, each with one path."""

    metavar, names_files = "FILE", True

    def check(self, value: Any) -> Any:
        paths = [value] if isinstance(value, str | os.PathLike) else value
        return tuple(map(os.fspath, paths))


class _Bounded(Option[T]):
    kind: type[float] = float
    least: float = 0
    most: float = 1e300
    wanted = "a number that is not negative"

    def parse(self, word: str) -> Any:
        try:
            return self.kind(word)
        except ValueError:
            raise self.refusal(self.wanted, word) from None

    def check(self, value: Any) -> Any:
        is_number = isinstance(value, int | self.kind)
        if value is not None and not (is_number and self.least <= value <= self.most):
            raise self.refusal(self.wanted, value)
        return value


class Probability(_Bounded[float | None]):
    """A number from 0 to 1."""

    metavar, most, wanted = "P", 1, "a number from 0 to 1"


class Hours(_Bounded[float | None]):
    """A time in hours, which may be given in another unit."""

    metavar, wanted = "HOURS", "a number of hours that is not negative, or a time such as 20min"

    def parse(self, word: str) -> Any:
        from reasoner.common.units import quantity, time_unit

        hours = quantity(word, time_unit)
        return super().parse(word) if hours is None else hours

    def check(self, value: Any) -> Any:
        return super().check(self.parse(value) if isinstance(value, str) else value)


class Seconds(_Bounded[float | None]):
    """A time in seconds, above 0."""

    metavar, least, most, wanted = "SECONDS", 1e-300, math.inf, "a positive number of seconds"


class Count(_Bounded[int | None]):
    """A whole number within bounds."""

    metavar, kind = "N", int

    def __init__(
        self, help: str, default: int | None = None, *, least: int = 0, most: float = 2**30
    ) -> None:
        super().__init__(help, default)
        self.least, self.most = least, most
        self.wanted = f"a whole number from {least} " + ("up" if most >= 2**30 else f"to {most}")


class Limit(Count):
    """A count, or `all`, which is None in Python."""

    def __init__(self, help: str, default: int) -> None:
        super().__init__(help, default, most=math.inf)
        self.wanted = "a whole number or all"

    def parse(self, word: str) -> Any:
        return None if word == "all" else super().parse(word)

    def check(self, value: Any) -> Any:
        return None if value == "all" else super().check(value)

    def words(self, value: Any) -> Iterator[str]:
        return super().words("all" if value is None else value)


class Options:
    """Checked values of the options that a subclass and its bases declare.

    A subclass's `title` heads its own options in the help.
    """

    title = "options"

    def __init__(self, **given: Any) -> None:
        declared = self.declared()
        for name in given:
            if name not in declared:
                raise TypeError(f"unexpected keyword argument '{name}'")
        self.given = {name: declared[name].check(value) for name, value in given.items()}

    @classmethod
    def groups(cls) -> Iterator[tuple[str, list[Option[Any]]]]:
        """Yield the title and the options of this class and of each base that declares any."""
        for group in cls.__mro__:
            if own := [value for value in vars(group).values() if isinstance(value, Option)]:
                yield vars(group).get("title", Options.title), own

    @classmethod
    def declared(cls) -> dict[str, Option[Any]]:
        """Return all the options of this class and its bases, by name."""
        return {option.name: option for _, group in cls.groups() for option in group}

    @classmethod
    def own(cls, given: Mapping[str, Any]) -> dict[str, Any]:
        """Return the given values whose options this class declares."""
        return {name: given[name] for name in cls.declared() if name in given}

    def changed(self, **values: Any) -> Self:
        """Return a copy with some other values, which are not checked."""
        other = copy(self)
        other.given = self.given | values
        return other

    def is_default(self, name: str) -> bool:
        """Return whether an option has its default value, given or not."""
        return bool(getattr(self, name) == getattr(type(self), name).default)

    def words(self) -> Iterator[str]:
        """Yield the words of the command line that gives these values."""
        for name, option in self.declared().items():
            if not self.is_default(name):
                yield from option.words(self.given[name])
