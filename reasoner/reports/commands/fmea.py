"""The report of `fmea`."""

from collections.abc import Iterator

from reasoner.analysis.commands.fmea import Fmea
from reasoner.common.phrases import counted, listed
from reasoner.reports.json import Members, finding_objects, json_writer, scope_members
from reasoner.reports.notebook import View
from reasoner.reports.rendering import Rendering
from reasoner.reports.sheets import Cell, Sheet, about_rows, sheet_writers
from reasoner.reports.terminal import paint, scope_section, section, table, text_writer


def _severity(result: Fmea, cell: str) -> tuple[str, ...]:
    """The column is there only if some part has a severity."""
    return (cell,) if result.has_severities else ()


def _text(result: Fmea, rendering: Rendering) -> Iterator[str]:
    points = sum(mode.single_point for mode in result.modes)
    title = (
        f"{counted(len(result.modes), 'basic event')}, {counted(points, 'single point')} of failure"
    )
    yield paint(
        f"{title} for {listed(result.top_events) or 'no top event'}", "heading", rendering.colour
    )
    rows: list[tuple[str, ...]] = [
        ("event", "single point", "top events", "local effect", "capabilities lost")
    ]
    rows[0] += _severity(result, "severity")
    for mode in sorted(result.modes, key=lambda mode: (not mode.single_point, -len(mode.lost))):
        lost = f"{len(mode.lost):,}: {listed(mode.lost, 4)}" if mode.lost else "none"
        rows.append(
            (
                mode.event,
                "YES" if mode.single_point else "no",
                listed(mode.top_events, 2) or "-",
                listed(mode.local, 2) or "dormant",
                lost,
                *_severity(result, mode.severity or "-"),
            )
        )
    yield from section(
        "Effects (--format csv, xlsx or json has the lists in full)",
        table(rows, rendering),
        rendering,
    )
    if result.already_in_error:
        yield from section(
            "In error with no fault, and so not counted as lost",
            [listed(result.already_in_error, 50)],
            rendering,
        )
    yield from scope_section(result.scope, rendering)


def _json(result: Fmea, rendering: Rendering) -> Members:
    yield "effects", result.effects
    keys = ("event", "label", "local", "top_events", "single_point", "probability", "severity")
    yield "modes", [{key: getattr(mode, key) for key in keys} for mode in result.modes]
    yield "top_events", result.top_events
    yield "already_in_error", result.already_in_error
    yield from scope_members(result.scope)
    yield "findings", finding_objects(result.findings)


_BY_ID = (
    "event",
    "label",
    "probability",
    "single_point_of_failure",
    "top_events",
    "local_effect",
    "capabilities_lost",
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


def _sheets(result: Fmea, rendering: Rendering) -> list[Sheet]:
    """A workbook opens on the worksheet. In CSV, its columns follow those with ids."""
    from reasoner.reports.review.fmea_rows import MOST_TOPS, Worksheet

    assert result._model
    rows = Worksheet(result, result._model).rows()
    by_id: Iterator[list[Cell]] = (
        [
            m.event,
            m.label,
            m.probability,
            "yes" if m.single_point else "no",
            *map("; ".join, (m.top_events, m.local, m.lost)),
        ]
        for m in result.modes
    )
    if rendering.format == "csv":
        header: tuple[str, ...] = (
            *_BY_ID,
            "item",
            "function",
            "failure_mode",
            "local_effect_in_words",
            "end_effect",
        )
        header += ("compensating_provisions", "severity", "rate", "criticality")
        joined = ([*ids, *row[:8], row.criticality] for ids, row in zip(by_id, rows, strict=True))
        return [Sheet("FMEA", header, joined)]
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
    rows = [
        (m.event, m.label, "yes" if m.single_point else "no", listed(m.lost)) for m in result.modes
    ]
    return View([], ("event", "label", "single point", "lost"), rows, len(rows), result.findings)


FORMATS = {"text": text_writer(_text), "json": json_writer(_json), **sheet_writers(_sheets)}
