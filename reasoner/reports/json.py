"""JSON for scripts. Lists of sets are streamed, and what vouches for them comes after."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain
from typing import IO, Any

from reasoner.common.findings import Finding
from reasoner.common.scope import Scope
from reasoner.reports.rendering import Rendering, SetStream, Writer

Members = Iterator[tuple[str, Any]]
"""Keys with their values. A value that is an iterator gives pieces of finished JSON."""


def json_object(members: Members) -> Iterator[str]:
    """Yield the text of an object, with a line for each member and for each row of a table."""
    for index, (key, value) in enumerate(members):
        yield f'{"," if index else "{"}\n  "{key}": '
        if isinstance(value, Iterator):
            yield from value
        elif isinstance(value, list) and value and isinstance(value[0], dict | list | tuple):
            yield "[\n    " + ",\n    ".join(map(json.dumps, value)) + "\n  ]"
        else:
            yield json.dumps(value)
    yield "\n}"


class FloatTexts(dict[float, str]):
    """A cache of the JSON text of converted floats. Printing one is slow, and the same few
    recur."""

    def __init__(self, convert: Callable[[float], float | None]) -> None:
        self.convert = convert

    def __missing__(self, number: float) -> str:
        if len(self) > 50_000:
            self.clear()
        value = self.convert(number)
        text = self[number] = "null" if value is None else repr(value)
        return text


def set_array(
    stream: SetStream, is_plain: bool, columns: Sequence[tuple[IO[str], FloatTexts]] = ()
) -> Iterator[str]:
    """Yield the sets as an array, and write each column of numbers about them to its file.
    `is_plain` says that no name needs escaping."""
    yield "["
    for sets, chances in stream:
        comma = "," if stream.written else ""
        if is_plain and sets[0]:
            yield comma + '\n    ["' + '"],\n    ["'.join(map('", "'.join, sets)) + '"]'
        else:
            yield comma + "\n    " + ",\n    ".join(map(json.dumps, sets))
        for spool, numerals in columns:
            spool.write(comma + ",".join(map(numerals.__getitem__, chances)))
    yield "\n  ]" if stream.written else "]"


def _spooled(spool: IO[str]) -> Iterator[str]:
    spool.seek(0)
    yield "["
    yield from iter(lambda: spool.read(2**20), "")
    yield "]"


def sets_with_numbers(
    key: str, stream: SetStream, is_plain: bool, columns: dict[str, FloatTexts]
) -> Members:
    """Yield the member for the sets, and one for each column of numbers if they have any."""
    if not (stream.listing.has_probabilities and columns):
        yield key, set_array(stream, is_plain)
        return
    from tempfile import SpooledTemporaryFile

    with ExitStack() as stack:
        spools = [
            stack.enter_context(SpooledTemporaryFile(2**20, "w+", encoding="ascii"))
            for _ in columns
        ]
        yield key, set_array(stream, is_plain, list(zip(spools, columns.values(), strict=True)))
        yield from zip(columns, map(_spooled, spools), strict=True)


def finding_objects(findings: Iterable[Finding]) -> list[dict[str, Any]]:
    """Return the findings as JSON objects."""
    keys = ("code", "severity", "message", "subjects", "places")
    return [dict(attributes(finding, *keys)) for finding in findings]


def bounds_object(bounds: tuple[float, float] | None) -> dict[str, float] | None:
    """Return the bounds on a probability as a JSON object, or None if there are none."""
    return {"lower": bounds[0], "upper": bounds[1]} if bounds else None


def closing_members(scope: Scope, findings: Iterable[Finding]) -> Members:
    """Yield the members that end every result: its scope, assumptions and findings."""
    yield "scope", scope._asdict()
    yield "assumptions", scope.assumptions
    yield "findings", finding_objects(findings)


def attributes(result: object, *names: str) -> Members:
    """Yield some attributes of a result, each under its own name."""
    return ((name, getattr(result, name)) for name in names)


def json_writer(members: Callable[[Any, Rendering], Members]) -> Writer:
    """Return a writer of the one object whose members a function yields."""
    return lambda result, rendering: chain(json_object(members(result, rendering)), ["\n"])
