"""JSON for scripts. Lists of sets are streamed, one set to a line, and what vouches for them comes after."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import asdict
from functools import singledispatch
from typing import IO, Any

from reasoner.analyses.results import Analysis, Answers, CheckReport, Diagnosis, Fmea, Simulation, Step
from reasoner.findings import Finding
from reasoner.reports.style import Stream, Style, share
from reasoner.tree.fault_tree import FaultTree

_NEEDS_ESCAPE = re.compile(r"[^ !#-\[\]-~]")


def write(result: Any, style: Style) -> Iterator[str]:
    if isinstance(result, tuple):
        yield '{"results": ['
        for index, one in enumerate(result):
            yield ",\n" if index else "\n"
            yield from _object(_members(one, style))
        findings = _findings(dict.fromkeys(finding for one in result for finding in one.findings))
        yield f'\n], "findings": {json.dumps(findings)}}}'
    else:
        yield from _object(_members(result, style))
    yield "\n"


Members = Iterator[tuple[str, Any]]
"""Keys with their values. A value that is an iterator gives pieces of finished JSON."""


def _object(members: Members) -> Iterator[str]:
    for index, (key, value) in enumerate(members):
        yield f'{"," if index else "{"}\n  "{key}": '
        if isinstance(value, Iterator):
            yield from value
        elif isinstance(value, list) and value and isinstance(value[0], dict | list | tuple):
            yield "[\n    " + ",\n    ".join(map(json.dumps, value)) + "\n  ]"
        else:
            yield json.dumps(value)
    yield "\n}"


class _Numerals(dict[float, str]):
    """Printing a float is slow, and the same few recur."""

    def __init__(self, convert: Callable[[float], float | None]) -> None:
        self.convert = convert

    def __missing__(self, number: float) -> str:
        if len(self) > 50_000:
            self.clear()
        value = self.convert(number)
        text = self[number] = "null" if value is None else repr(value)
        return text


def _sets(stream: Stream, is_plain: bool, columns: Sequence[tuple[IO[str], _Numerals]] = ()) -> Iterator[str]:
    """The sets, while each column of numbers about them is set aside in a file of its own."""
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


def _sets_with_numbers(key: str, stream: Stream, is_plain: bool, columns: dict[str, _Numerals]) -> Members:
    if not (stream.listing.has_probabilities and columns):
        yield key, _sets(stream, is_plain)
        return
    from tempfile import SpooledTemporaryFile

    with ExitStack() as stack:
        spools = [stack.enter_context(SpooledTemporaryFile(2**20, "w+", encoding="ascii")) for _ in columns]
        yield key, _sets(stream, is_plain, list(zip(spools, columns.values(), strict=True)))
        yield from zip(columns, map(_spooled, spools), strict=True)


def _findings(findings: Iterable[Finding]) -> list[dict[str, Any]]:
    keys = ("code", "severity", "message", "subjects", "places")
    return [{key: getattr(finding, key) for key in keys} for finding in findings]


def _steps(steps: Iterable[Step]) -> list[dict[str, Any]]:
    return [vars(step) for step in steps]


def _tree(tree: FaultTree) -> dict[str, Any]:
    gates = {id: vars(gate) for id, gate in tree.gates.items()}
    return {"top": tree.top, "gates": gates, "events": {id: vars(event) for id, event in tree.events.items()}}


@singledispatch
def _members(result: object, style: Style) -> Members:
    raise TypeError(f"{result!r} is not a result")


@_members.register
def _(result: Analysis, style: Style) -> Members:
    context = result._context
    tree = _tree(context.tree) if style.tree and context else None  # First, as it may be refused.
    is_plain = context is not None and not _NEEDS_ESCAPE.search("".join(context.logic.events))
    yield from {"tle": result.tle, "label": result.label, "engine": result.engine, "count": result.count}.items()
    yield "count_by_order", result.count_by_order
    yield "probability", result.probability
    bounds = result.probability_bounds
    yield "probability_bounds", bounds and {"lower": bounds[0], "upper": bounds[1]}
    yield "single_points", result.single_points
    stream = Stream(result.cut_sets, style)
    columns = {
        "cut_set_probabilities": _Numerals(float),
        "cut_set_shares": _Numerals(lambda chance: share(chance, result.probability)),
    }
    yield from _sets_with_numbers("cut_sets", stream, is_plain, columns)
    yield "complete", result.complete and not stream.is_cut
    by_order = context is not None and context.study.options.sort == "order" and stream.written
    reached = stream.last_order - 1 if by_order else None
    if reached is not None and not result.complete:
        reached = None if result.complete_to_order is None else min(reached, result.complete_to_order)
    yield "complete_to_order", reached if stream.is_cut else result.complete_to_order
    if paths := result.path_sets:
        yield "path_sets", _sets(stream := Stream(paths.sets, style), is_plain)
        yield from {"path_set_count": paths.count, "path_sets_complete": paths.complete and not stream.is_cut}.items()
    elif context and context.study.options.path_sets:
        yield from {"path_sets": [], "path_set_count": None, "path_sets_complete": False}.items()
    if result.importance is not None or (context and context.study.options.importance):
        yield "importance", result.importance and {id: vars(measures) for id, measures in result.importance.items()}
    if result.explanations is not None:
        yield "explanations", [_steps(steps) for steps in result.explanations]
    if result.requirements:
        yield "requirements", [asdict(requirement) for requirement in result.requirements]
    if style.tree:
        yield "tree", tree
    yield "stopped", result.stopped or style.stopped
    yield "assumptions", result.assumptions
    yield "findings", _findings(result.findings)


@_members.register
def _(result: CheckReport, style: Style) -> Members:
    yield "conforms", result.conforms
    yield "findings", _findings(result.findings)


@_members.register
def _(result: Simulation, style: Style) -> Members:
    yield from {"errors": result.errors, "dormant": result.dormant, "timeline": _steps(result.timeline)}.items()
    yield "delta", result.delta and {"duration": result.delta[0], "unit": result.delta[1] or None}
    yield from {"assumptions": result.assumptions, "findings": _findings(result.findings)}.items()


@_members.register
def _(result: Diagnosis, style: Style) -> Members:
    stream = Stream(result.diagnoses, style)
    yield from _sets_with_numbers("diagnoses", stream, False, {"probabilities": _Numerals(float)})
    yield from {"complete": result.complete and not stream.is_cut, "count": result.count}.items()
    yield "inspect", result.inspect and vars(result.inspect)
    yield "stopped", result.stopped or style.stopped
    yield from {"assumptions": result.assumptions, "findings": _findings(result.findings)}.items()


@_members.register
def _(result: Fmea, style: Style) -> Members:
    yield "effects", result.effects
    keys = ("event", "label", "local", "top_events", "single_point", "probability")
    yield "modes", [{key: getattr(mode, key) for key in keys} for mode in result.modes]
    yield from {"top_events": result.top_events, "already_in_error": result.already_in_error}.items()
    yield from {"assumptions": result.assumptions, "findings": _findings(result.findings)}.items()


@_members.register
def _(result: Answers, style: Style) -> Members:
    yield "answers", list(result.answers)
    yield from {key: getattr(result, key) for key in ("complete", "mode", "cost", "variables", "stopped")}.items()
    yield "findings", _findings(result.findings)
