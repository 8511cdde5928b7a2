"""The exposure of many top events: as tables, and as a coloured block diagram."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from reasoner.analysis.cutsets.results import Analysis, top_event_of
from reasoner.common.phrases import listed
from reasoner.reports.rendering import Rendering
from reasoner.reports.review.exposure import Exposure, dependants, exposures
from reasoner.reports.terminal import section, table

if TYPE_CHECKING:
    from reasoner.analysis.commands.draw import Drawing

_MOST_ROWS = 15
_BANDS = ((10, "#e8875a"), (3, "#f7bd7d"), (1, "#fdeab9"), (0, "#d3ecd9"))
_LOST, _UNKNOWN = "#c9a7d8", "#ffffff"
LEGEND = (
    "The colour of a consumer says how many single faults elsewhere stop it. Green: none. "
    "Yellow: 1 or 2. Orange: 3 to 9. Red: 10 or more. Purple: it is in error with no fault. "
    "White: not known."
)


def amount(one: Exposure) -> str:
    return (
        "in error" if one.is_lost else "unknown" if one.points is None else f"{len(one.points):,}"
    )


def lines(results: Sequence[Analysis], rendering: Rendering) -> Iterator[str]:
    found = exposures(results)
    consumers = [(one.result.tle, amount(one), listed(one.points or (), 3)) for one in found]
    exposed = [row for row in consumers if row[1] != "0"]
    if (safe := len(found) - len(exposed)) > _MOST_ROWS:
        consumers = [*exposed, (f"the other {safe:,}" if exposed else f"all {safe:,}", "0", "")]
    points = [(id, f"{len(tops):,}", listed(tops, 3)) for id, tops in dependants(found).items()]
    for title, header, rows in (
        (
            "Top events by their single points elsewhere",
            ("top event", "points", "which"),
            consumers,
        ),
        ("Single points by what hangs on them", ("event", "top events", "which"), points),
    ):
        shown = rows[:_MOST_ROWS] if rendering.width else rows
        more = [f"and {len(rows) - len(shown):,} more: -o FILE.xlsx has all"] * (shown != rows)
        if rows:
            yield from section(title, [*table([header, *shown], rendering), *more], rendering)


def as_drawing(results: Sequence[Analysis]) -> tuple["Drawing", dict[str, str]]:
    """With the colour of each component. One with several capabilities takes the worst."""
    from reasoner.analysis.commands.draw import Drawing

    model, found = top_event_of(results[0]).model, exposures(results)
    bearers = model.loaded.require_system("a drawing of several top events").architecture.bearers
    lost = tuple(one.result.tle for one in found if one.is_lost)
    tops = tuple(result.tle for result in results)
    drawing = Drawing(tops, tuple(dependants(found)), (), lost, _model=model)
    return drawing, {bearers[one.result.tle]: _colour(one) for one in reversed(found)}


def _colour(one: Exposure) -> str:
    if one.is_lost or one.points is None:
        return _LOST if one.is_lost else _UNKNOWN
    return next(colour for least, colour in _BANDS if len(one.points) >= least)
