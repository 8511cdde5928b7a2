"""Cut sets as a table, one to a row."""

from collections.abc import Iterable, Iterator, Sequence

from reasoner.analysis.cutsets.results import Analysis, settled_probability
from reasoner.reports.analysis.exposure import amount
from reasoner.reports.analysis.wording import (
    coverage,
    further_figures,
    meaning,
    probability_text,
    share,
)
from reasoner.reports.rendering import Rendering, Stream
from reasoner.reports.review.exposure import dependants, exposures
from reasoner.reports.sheets import Cell, Sheet, about_rows, sheet_writers


def sheets(asked: Analysis | tuple[Analysis, ...], rendering: Rendering) -> list[Sheet]:
    results = asked if isinstance(asked, tuple) else (asked,)
    widest = max((result.cut_sets.widest for result in results), default=0)
    header = [
        "top_event",
        "list",
        "order",
        "probability",
        "share",
        *(f"event_{n + 1}" for n in range(widest)),
    ]

    def rows() -> Iterator[list[Cell]]:
        for result in results:
            stream, state = (
                Stream(result.cut_sets, rendering),
                "complete" if result.complete else "incomplete",
            )
            for block in stream:
                for members, chance in block.pairs():
                    part = None if chance is None else share(chance, settled_probability(result))
                    yield [
                        result.tle,
                        state,
                        len(members),
                        chance,
                        part,
                        *members,
                        *[None] * (widest - len(members)),
                    ]
            if stream.is_cut or (not result.complete and not result.cut_sets):
                yield [
                    result.tle,
                    "stopped here: the list is incomplete",
                    *[None] * (len(header) - 2),
                ]

    def about() -> Iterator[Sequence[Cell]]:
        for result in results:
            yield from (
                [result.tle, "top event", result.label],
                [result.tle, "cut sets", coverage(result)],
            )
            yield [result.tle, "probability", probability_text(result) or "unknown"]
            if result.quantity:
                yield [result.tle, "which is the", meaning(result)]
            yield from ([result.tle, name.lower(), text] for name, text in further_figures(result))
            yield from ((result.tle, f"at {t:g} hours", p) for t, p in result.curve or ())
            yield from ([result.tle, *row] for row in about_rows(result.scope, result.findings))

    def events() -> Iterator[list[Cell]]:
        if top := next((result._top_event for result in results if result._top_event), None):
            for number, id in enumerate(top.logic.events):
                if top.logic.circuit.users[number]:
                    _, label, iri, *_ = top.logic.naming.describe(number)
                    yield [id, label, iri, top.model.probability(id)]

    return [
        Sheet("Cut sets", header, rows()),
        Sheet("Events", ("event", "label", "iri", "probability"), events()),
        Sheet("About", ("top_event", "item", "text"), about()),
        *(_exposure(results) if len(results) > 1 else ()),
    ]


def _exposure(results: Sequence[Analysis]) -> Iterator[Sheet]:
    found = exposures(results)
    rows = ((one.result.tle, amount(one), "; ".join(one.points or ())) for one in found)
    yield Sheet("Exposure", ("top_event", "single_points_elsewhere", "text"), rows)
    points = ((id, f"{len(tops):,}", "; ".join(tops)) for id, tops in dependants(found).items())
    yield Sheet("Single points", ("event", "top_events", "text"), points)


_WRITERS = sheet_writers(sheets)


def write(result: Analysis | tuple[Analysis, ...], rendering: Rendering) -> Iterable[str | bytes]:
    return _WRITERS[rendering.format](result, rendering)
