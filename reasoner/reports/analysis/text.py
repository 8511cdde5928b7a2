"""An analysis, for the terminal."""

from collections.abc import Iterator
from dataclasses import astuple

from reasoner.analysis.cutsets.results import Analysis, settled_probability, top_event_of
from reasoner.common.phrases import listed
from reasoner.engines.goal import MESH_TOO_LARGE
from reasoner.reports.analysis.outline import outline
from reasoner.reports.analysis.wording import (
    coverage,
    further_figures,
    meaning,
    probability_text,
    share,
)
from reasoner.reports.rendering import Rendering, Stream, printable
from reasoner.reports.terminal import (
    braced,
    cut_short,
    heading,
    paint,
    scope_section,
    section,
    set_lines,
    step_lines,
    table,
)

_MOST_ROWS, _FEW_SETS, _MOST_TREES = 40, 5, 100
_VERDICTS = {True: "met", False: "NOT MET", None: "NOT SHOWN TO BE MET"}


def write(result: Analysis | tuple[Analysis, ...], rendering: Rendering) -> Iterator[str]:
    lines = _of_many(result, rendering) if isinstance(result, tuple) else _lines(result, rendering)
    return (line + "\n" for line in lines)


def _of_many(results: tuple[Analysis, ...], rendering: Rendering) -> Iterator[str]:
    """The tables of exposure come last, where a terminal shows them."""
    from reasoner.reports.analysis import exposure

    has_trees = len(results) <= _MOST_TREES or rendering.layout.full_tree
    for result in results:
        yield from _lines(result, rendering, has_trees)
        yield from ("", "─" * 78, "")
    yield heading(f"Exposure of {len(results):,} top events", rendering)
    if not has_trees:
        yield "With so many, the trees are left out. --full-tree prints them."
    yield from exposure.lines(results, rendering)


def _lines(result: Analysis, rendering: Rendering, has_tree: bool = True) -> Iterator[str]:
    if rendering.width and result._top_event and not rendering.layout.full_tree:
        yield from _summary(result, rendering)
        return
    title = result.tle if result.label in ("", result.tle) else f"{result.tle}: {result.label}"
    yield heading(f"Top event {title}", rendering)
    if result._top_event is None:
        yield printable(f"No cut set was found before the work was stopped: {result.stopped}.")
        return
    if probability := probability_text(result):
        yield f"Probability: {probability}"
        if result.quantity != "probability of failure":
            yield f"  This is the {meaning(result)}."
        yield from (f"{name}: {text}" for name, text in further_figures(result))
    yield from _tree(result, rendering) if has_tree else ()
    yield from _single_points(result, rendering)
    yield from section("Minimal cut sets", _cut_sets(result, rendering), rendering)
    yield from _asked_for(result, rendering)
    yield from scope_section(result.scope, rendering)
    yield from _requirements(result, rendering)


def _summary(result: Analysis, rendering: Rendering) -> Iterator[str]:
    from reasoner.reports.analysis.summary import Summary

    summary, options = Summary(result, rendering), top_event_of(result).options
    yield from summary.answer()
    is_list_wanted = options.explain or "limit" in options.given or result.scope.filters
    if is_list_wanted or result.count == 0 or 0 in (result.count_by_order or {}):
        yield from section("Minimal cut sets", _cut_sets(result, rendering), rendering)
    else:
        yield from summary.sets()
    yield from _asked_for(result, rendering)
    yield from _requirements(result, rendering, _FEW_SETS)
    yield from summary.closing()


def _asked_for(result: Analysis, rendering: Rendering) -> Iterator[str]:
    if paths := result.path_sets:
        title = "an unknown number" if paths.count is None else f"{paths.count:,}"
        if not paths.complete:
            title += f", of which only {paths.sets.size:,} are listed"
        yield from section(
            f"Minimal path sets: {title}", set_lines(Stream(paths.sets, rendering)), rendering
        )
    if result.importance:
        yield from section("Importance, by criticality", _importance(result, rendering), rendering)
    if result.curve:
        rows = [("hours", "probability"), *((f"{t:g}", f"{p:.6g}") for t, p in result.curve)]
        yield from section("Curve", table(rows, rendering), rendering)


def _requirements(result: Analysis, rendering: Rendering, most: int | None = None) -> Iterator[str]:
    for requirement in result.requirements:
        role = "good" if requirement.met else "error"
        yield ""
        yield paint(f"Requirement {_VERDICTS[requirement.met]}", role, rendering.colour)
        yield "  " + printable(requirement.message)
        yield from ("  " + printable(braced(members)) for members in requirement.offending[:most])
        if most and len(requirement.offending) > most:
            yield f"  and {len(requirement.offending) - most:,} more"


def _tree(result: Analysis, rendering: Rendering) -> Iterator[str]:
    top = top_event_of(result)
    if not top.has_tree:
        yield from section("Fault tree", [f"There is none, as {MESH_TOO_LARGE}."], rendering)
        return
    title = "Fault tree (a loop is shown once, not unrolled)" if top.shows_loops else "Fault tree"
    yield from section(title, (), rendering)
    is_folded = False
    for branch, mark, text in outline(top.readable_tree, rendering.layout.full_tree):
        is_folded = is_folded or mark == "…" or text.endswith("(folded)")
        yield f"  {branch}{paint(mark, 'gate', rendering.colour)} {printable(text)}"
    if is_folded:
        yield "  The tree is folded. --full-tree prints all of it, and -o tree.pdf draws it."


def _single_points(result: Analysis, rendering: Rendering) -> Iterator[str]:
    top, points = top_event_of(result), result.single_points
    if not points:
        total = "unknown" if points is None else "none"
        return section(f"Single points of failure: {total}", (), rendering)
    labels = {id: top.label(id) for id in points[:_MOST_ROWS]}
    lines = list(
        table([(id, "" if label == id else label) for id, label in labels.items()], rendering)
    )
    if len(points) > len(labels):
        lines.append(f"and {len(points) - len(labels):,} more, which --format json lists")
    return section(f"Single points of failure: {len(points):,}", lines, rendering)


def _cut_sets(result: Analysis, rendering: Rendering) -> Iterator[str]:
    top, counts = top_event_of(result), result.count_by_order or {}
    if 0 in counts:
        yield "The top event holds with no fault at all: the only minimal cut set is the empty one."
        if top.model.system:
            from reasoner.analysis.cutsets.explanation import origins_of_error

            yield from (f"  {step.text}." for step in origins_of_error(result)[:_MOST_ROWS])
    elif result.count == 0 and result.scope.filters:
        yield "None is within the order and the filters that were asked for. There may be others."
    elif result.count == 0:
        yield (
            "There is none: no combination of basic events causes the top event, so it cannot "
            "occur."
        )
    else:
        yield coverage(result)
        is_by_order = top.options.sort == "order"
        is_plain_to_see = result.complete and is_by_order and result.cut_sets.size <= _MOST_ROWS
        if len(counts) > 1 and not is_plain_to_see:
            totals = [f"{count:,} of order {order}" for order, count in counts.items()]
            yield f"By order: {listed(totals, 12)}."
        yield from _listing(result, is_by_order, rendering)


def _listing(result: Analysis, is_by_order: bool, rendering: Rendering) -> Iterator[str]:
    counts, order = result.count_by_order or {}, None
    stream, explanations = Stream(result.cut_sets, rendering), iter(result.explanations or ())
    for block in stream:
        for members, chance in block.pairs():
            if is_by_order and len(members) != order:
                order = len(members)
                yield f"Order {order} ({counts[order]:,})" if order in counts else f"Order {order}"
            numbers = ""
            if chance is not None:
                numbers = f"{chance:<10.3e} "
                if (part := share(chance, settled_probability(result))) is not None:
                    numbers += f"{100 * part:8.3g}%  "
            yield f"  {numbers}{braced(members)}"
            if steps := next(explanations, ()):
                yield from (f"      {line}" for line in step_lines(steps, rendering, indent=8))
    yield from cut_short(stream)


def _importance(result: Analysis, rendering: Rendering) -> Iterator[str]:
    def number(value: float | None) -> str:
        return f"{value:.4g}" if value is not None else "inf" if result.probability else "undefined"

    ranking = sorted(
        (result.importance or {}).items(),
        key=lambda item: (-round(item[1].criticality or 0, 12), item[0]),
    )
    rows = [
        (
            id,
            *map(number, astuple(one)[:-1]),
            "-" if (last := one.fussell_vesely) is None else number(last),
        )
        for id, one in ranking
    ]
    return table(
        [("event", "Birnbaum", "criticality", "diagnostic", "RAW", "RRW", "Fussell-Vesely"), *rows],
        rendering,
    )
