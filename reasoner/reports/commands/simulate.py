"""The report of `simulate`."""

from collections.abc import Iterator

from reasoner.analysis.commands.simulate import Simulation
from reasoner.common.phrases import counted
from reasoner.reports.formats import RDF_FORMATS
from reasoner.reports.json import Members, finding_objects, json_writer, scope_members
from reasoner.reports.notebook import View
from reasoner.reports.rendering import Rendering, lazily
from reasoner.reports.terminal import heading, scope_section, section, step_lines, text_writer


def _text(result: Simulation, rendering: Rendering) -> Iterator[str]:
    errors = counted(len(result.errors), "capability goes", "capabilities go")
    yield heading(f"{errors} into error.", rendering)
    title = (
        "Timeline" if result.delta else "Timeline (δ is the time that a channel takes to run empty)"
    )
    steps = list(step_lines(result.timeline, rendering, result.delta))
    yield from section(title, steps or ["Nothing happens."], rendering)
    yield from section("Dormant faults", result.dormant or ["None."], rendering)
    yield from scope_section(result.scope, rendering)


def _json(result: Simulation, rendering: Rendering) -> Members:
    yield "errors", result.errors
    yield "dormant", result.dormant
    yield "timeline", [vars(step) for step in result.timeline]
    yield "delta", result.delta and {"duration": result.delta[0], "unit": result.delta[1] or None}
    yield from scope_members(result.scope)
    yield "findings", finding_objects(result.findings)


def notebook(result: Simulation) -> View:
    rows = [(step.time, step.kind.replace("_", " "), step.text) for step in result.timeline]
    return View([], ("time (δ)", "event", "what happens"), rows, len(rows), result.findings)


FORMATS = {
    "text": text_writer(_text),
    "json": json_writer(_json),
    **dict.fromkeys(RDF_FORMATS, lazily("reasoner.reports.exports.gufo_events")),
}
