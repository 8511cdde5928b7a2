"""The report of `fmea`."""

from collections.abc import Iterator

from reasoner.analysis.commands.fmea import FailureMode, Fmea
from reasoner.common.phrases import counted, listed
from reasoner.reports.json import Members, attributes, closing_members, json_writer
from reasoner.reports.rendering import Rendering, View
from reasoner.reports.sheets import Cell, Sheet, about_rows, sheet_writers
from reasoner.reports.terminal import heading, scope_section, section, table, text_writer


def _text(result: Fmea, rendering: Rendering) -> Iterator[str]:
    events = counted(len(result.modes), "basic event")
    points = counted(sum(mode.single_point for mode in result.modes), "single point")
    tops = listed(result.top_events) or "no top event"
    yield heading(f"{events}, {points} of failure for {tops}", rendering)
    rows = [
        ("event", "single point", "top events", "local effect", "capabilities lost", "severity")
    ]
    for mode in sorted(result.modes, key=lambda mode: (not mode.single_point, -len(mode.lost))):
        is_point = "YES" if mode.single_point else "no"
        tops, local = listed(mode.top_events, 2) or "-", listed(mode.local, 2) or "dormant"
        lost = f"{len(mode.lost):,}: {listed(mode.lost, 4)}" if mode.lost else "none"
        rows.append((mode.event, is_point, tops, local, lost, mode.severity or "-"))
    lines = table(rows if result.has_severities else [row[:-1] for row in rows], rendering)
    yield from section(
        "Effects (--format csv, xlsx or json has the lists in full)", lines, rendering
    )
    if result.already_in_error:
        title = "In error with no fault, and so not counted as lost"
        yield from section(title, [listed(result.already_in_error, 50)], rendering)
    yield from scope_section(result.scope, rendering)


def _json(result: Fmea, rendering: Rendering) -> Members:
    yield "effects", result.effects
    keys = ("event", "label", "local", "top_events", "single_point", "probability", "severity")
    yield "modes", [{key: getattr(mode, key) for key in keys} for mode in result.modes]
    yield from attributes(result, "top_events", "already_in_error")
    yield from closing_members(result.scope, result.findings)


_BY_ID = (
    *("event", "label", "probability", "single_point_of_failure"),
    *("top_events", "local_effect", "capabilities_lost"),
)
_IN_WORDS = (
    *("item", "function", "failure_mode", "local_effect_in_words", "end_effect"),
    *("compensating_provisions", "severity", "rate", "criticality"),
)
_WORKSHEET = {
    "Item": 24,
    "Function": 24,
    "Failure mode": 32,
    "Local effect": 32,
    "End effect": 30,
    "Compensating provisions": 46,
    "Severity": 16,
    "Rate (1/h)": 12,
    "Probability": 12,
    "Criticality": 12,
}


def _row_by_id(mode: FailureMode) -> list[Cell]:
    lists = map("; ".join, (mode.top_events, mode.local, mode.lost))
    return [mode.event, mode.label, mode.probability, "yes" if mode.single_point else "no", *lists]


def _sheets(result: Fmea, rendering: Rendering) -> list[Sheet]:
    """Return the sheets, the worksheet first. In CSV, its columns follow those with ids."""
    from reasoner.reports.review.fmea_rows import MOST_TOPS, Worksheet

    assert result._model
    rows = Worksheet(result, result._model).rows()
    by_id = map(_row_by_id, result.modes)
    if rendering.format == "csv":
        joined = ([*ids, *row[:8], row.criticality] for ids, row in zip(by_id, rows, strict=True))
        return [Sheet("FMEA", (*_BY_ID, *_IN_WORDS), joined)]
    about = [*result._model.loaded.title]
    about += [("in error with no fault", id) for id in result.already_in_error]
    criticality = (
        "The largest part of a top event's probability that would go if the event could not occur. "
        f"It needs data for all events, an exact probability, and at most {MOST_TOPS} top events."
    )
    about += [("criticality", criticality), *about_rows(result.scope, result.findings)]
    return [
        Sheet("FMEA", list(_WORKSHEET), rows, list(_WORKSHEET.values())),
        Sheet("By id", _BY_ID, by_id),
        Sheet("About", ("item", "text"), about),
    ]


def notebook(result: Fmea) -> View:
    """Return a table of the basic events and of what each one stops."""
    rows = [
        (m.event, m.label, "yes" if m.single_point else "no", listed(m.lost)) for m in result.modes
    ]
    return View([], ("event", "label", "single point", "lost"), rows, len(rows), result.findings)


FORMATS = {"text": text_writer(_text), "json": json_writer(_json), **sheet_writers(_sheets)}
