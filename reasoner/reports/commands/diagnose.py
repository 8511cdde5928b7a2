"""The report of `diagnose`."""

from collections.abc import Iterator

from reasoner.analysis.commands.diagnose import Diagnosis
from reasoner.common.phrases import counted
from reasoner.reports import json, terminal
from reasoner.reports.json import Members, closing_members, json_writer
from reasoner.reports.rendering import Rendering, SetStream, View
from reasoner.reports.terminal import heading, indented, scope_section, section, text_writer


def _text(result: Diagnosis, rendering: Rendering) -> Iterator[str]:
    size = result.diagnoses.size
    title = counted(size, "diagnosis", "diagnoses")
    if not result.complete:
        total = "an unknown number" if result.count is None else f"{result.count:,}"
        title += f", an incomplete list of {total}"
    if result.diagnoses.has_probabilities and size > 1:
        title += ", most probable first"
    yield heading(title, rendering)
    if result.count == 0:
        text = "explains the errors and leaves the rest working"
        yield f"  No set of faults within these options {text}."
    elif size == 1 and not result.diagnoses[0]:
        yield "  The errors hold with no fault at all. See the warnings, and --failed."
    else:
        yield from indented(terminal.set_lines(SetStream(result.diagnoses, rendering)))
    if inspect := result.inspect:
        weighed = "by probability" if result.diagnoses.has_probabilities else "by number"
        text = (
            f"{inspect.capability} ({inspect.label}) is in error "
            f"under {inspect.share_in_error:.0%} of these, {weighed}."
        )
        yield from section("Inspect next", [text], rendering)
    yield from scope_section(result.scope, rendering)


def _json(result: Diagnosis, rendering: Rendering) -> Members:
    stream = SetStream(result.diagnoses, rendering)
    columns = {"probabilities": json.FloatTexts(float)}
    yield from json.sets_with_numbers("diagnoses", stream, False, columns)
    scope = stream.scope(result.scope, is_by_order=False)
    yield "complete", scope.complete
    yield "count", result.count
    yield "inspect", result.inspect and vars(result.inspect)
    yield "stopped", scope.stopped
    yield from closing_members(scope, result.findings)


def notebook(result: Diagnosis) -> View:
    """Return the diagnoses as a table, and what to inspect next."""
    advice = [f"Inspect next: {result.inspect.capability}."] if result.inspect else []
    rows = ([", ".join(members)] for members in result.diagnoses)
    return View(advice, ("faults",), rows, result.diagnoses.size, result.findings)


FORMATS = {"text": text_writer(_text), "json": json_writer(_json)}
