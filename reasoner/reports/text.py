"""Reports for the terminal. Warnings are not part of them: the command line sends those to standard error."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import singledispatch
from typing import Any

from reasoner.analyses.results import Analysis, Answers, CheckReport, Diagnosis, Fmea, Simulation, Step, context_of
from reasoner.findings import Finding
from reasoner.phrases import counted, listed
from reasoner.reports.outline import outline
from reasoner.reports.style import Stream, Style, coverage, printable, probability_text, share

_COLOURS = {"heading": "1", "error": "1;31", "warning": "33", "note": "2", "gate": "36", "good": "32"}
_MOST_OF_A_CODE = 20
_MOST_ROWS = 40


def write(result: Any, style: Style) -> Iterator[str]:
    for index, one in enumerate(result if isinstance(result, tuple) else [result]):
        if index:
            yield "\n" + "─" * 78 + "\n\n"
        yield from (line + "\n" for line in _lines(one, style))


def paint(text: str, role: str, colour: bool) -> str:
    return f"\x1b[{_COLOURS[role]}m{printable(text)}\x1b[0m" if colour else printable(text)


def finding_lines(findings: Sequence[Finding], colour: bool, most: int | None = _MOST_OF_A_CODE) -> Iterator[str]:
    totals, seen = Counter(finding.code for finding in findings), Counter[str]()
    for finding in findings:
        seen[finding.code] += 1
        tag = paint(f"{finding.severity} [{finding.code}]", finding.severity, colour)
        if most is None or seen[finding.code] <= most:
            yield f"{tag} {printable(finding.message)}"
        elif seen[finding.code] == most + 1:
            yield f"{tag} There are {totals[finding.code] - most:,} more of these. cig-reason check lists them all."


def _section(title: str, lines: Iterable[str], style: Style) -> Iterator[str]:
    yield ""
    yield paint(title, "heading", style.colour)
    yield from ("  " + printable(line) for line in lines)


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [min(48, max(map(len, column))) for column in zip(*rows, strict=True)]
    return ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _set(members: Sequence[str]) -> str:
    return "{" + ", ".join(members) + "}"


def _steps(steps: Iterable[Step], delta: tuple[float, str] | None = None) -> Iterator[str]:
    def when(time: float) -> str:
        return f"{time * delta[0]:.10g} {delta[1]}".strip() if delta else f"{time:.10g}δ"

    return _table([(when(step.time), step.kind.replace("_", " "), step.text) for step in steps])


@singledispatch
def _lines(result: object, style: Style) -> Iterator[str]:
    raise TypeError(f"{result!r} is not a result")


@_lines.register
def _(result: Analysis, style: Style) -> Iterator[str]:
    yield paint(
        f"Top event {result.tle}" + f": {result.label}" * (result.label not in ("", result.tle)),
        "heading",
        style.colour,
    )
    if result._context is None:
        yield printable(f"No cut set was found before the work was stopped: {result.stopped}.")
        return
    context = context_of(result)
    if probability := probability_text(result):
        yield f"Probability: {probability}"
    yield from _tree(result, style)
    points = result.single_points
    describe, number = context.logic.naming.describe, context.logic.event_numbers
    rows = [(id, label if (label := describe(number[id]).label) != id else "") for id in (points or ())[:_MOST_ROWS]]
    more = (
        [f"and {len(points) - len(rows):,} more, which --format json lists"]
        if points and len(points) > len(rows)
        else []
    )
    total = "unknown" if points is None else f"{len(points):,}" if points else "none"
    yield from _section(f"Single points of failure: {total}", [*_table(rows), *more], style)
    yield from _section("Minimal cut sets", _cut_sets(result, style), style)
    if paths := result.path_sets:
        total = "an unknown number" if paths.count is None else f"{paths.count:,}"
        title = f"Minimal path sets: {total}" + (
            "" if paths.complete else f", of which only {paths.sets.size:,} are listed"
        )
        yield from _section(title, _plain_sets(Stream(paths.sets, style)), style)
    if result.importance:
        yield from _section("Importance, by criticality", _importance(result), style)
    yield from _section("Assumptions", result.assumptions, style)
    for requirement in result.requirements:
        verdict = {True: "met", False: "NOT MET", None: "NOT SHOWN TO BE MET"}[requirement.met]
        yield ""
        yield paint(f"Requirement {verdict}", "good" if requirement.met else "error", style.colour)
        yield from ("  " + printable(line) for line in (requirement.message, *map(_set, requirement.offending)))


def _tree(result: Analysis, style: Style) -> Iterator[str]:
    context = context_of(result)
    yield from _section("Fault tree" + " (a loop is shown once, not unrolled)" * context.shows_loops, (), style)
    is_folded = False
    for branch, mark, text in outline(context.readable_tree, style.full_tree):
        is_folded = is_folded or mark == "…" or text.endswith("(folded)")
        yield f"  {branch}{paint(mark, 'gate', style.colour)} {printable(text)}"
    if is_folded:
        yield "  The tree is folded. --full-tree prints all of it, and -o tree.pdf draws it."


def _cut_sets(result: Analysis, style: Style) -> Iterator[str]:
    options = context_of(result).study.options
    if result.count_by_order and 0 in result.count_by_order:
        yield "The top event holds with no fault at all: the only minimal cut set is the empty one."
        if context_of(result).study.model:
            from reasoner.analyses.simulation import origins_of_error

            yield from (f"  {step.text}." for step in origins_of_error(result)[:_MOST_ROWS])
        return
    if result.count == 0:
        is_narrowed = options.max_order is not None or options.where or options.containing or options.excluding
        yield (
            "None is within the order and the filters that were asked for. There may be others."
            if is_narrowed
            else "There is none: no combination of basic events causes the top event, so it cannot occur."
        )
        return
    yield coverage(result)
    counts = result.count_by_order or {}
    if len(counts) > 1 and (not result.complete or options.sort == "probability" or result.cut_sets.size > _MOST_ROWS):
        yield "By order: " + listed([f"{count:,} of order {order}" for order, count in counts.items()], 12) + "."
    stream, order, explanations = Stream(result.cut_sets, style), None, iter(result.explanations or ())
    for sets, chances in stream:
        for index, members in enumerate(sets):
            if len(members) != order and options.sort == "order":
                order = len(members)
                yield f"Order {order}" + (f" ({counts[order]:,})" if order in counts else "")
            part = share(chances[index], result.probability) if chances else None
            numbers = (f"{chances[index]:<10.3e} " if chances else "") + (
                "" if part is None else f"{100 * part:8.3g}%  "
            )
            yield f"  {numbers}{_set(members)}"
            yield from (f"      {line}" for line in _steps(next(explanations, ())))
    yield from _cut_short(stream)


def _plain_sets(stream: Stream) -> Iterator[str]:
    for sets, chances in stream:
        yield from (
            (f"{chances[index]:<10.3e} " if chances else "") + _set(members) for index, members in enumerate(sets)
        )
    yield from _cut_short(stream)


def _cut_short(stream: Stream) -> Iterator[str]:
    if stream.is_cut:
        yield (
            f"INCOMPLETE: stopped after {stream.written:,} sets, in order {stream.last_order}: {stream.style.stopped}."
        )


def _importance(result: Analysis) -> Iterator[str]:
    def number(value: float | None) -> str:
        return f"{value:.4g}" if value is not None else "inf" if result.probability else "undefined"

    ranking = sorted(
        (result.importance or {}).items(), key=lambda item: (-round(item[1].criticality or 0, 12), item[0])
    )
    rows = [(id, *map(number, vars(measures).values())) for id, measures in ranking]
    return _table([("event", "Birnbaum", "criticality", "diagnostic", "RAW", "RRW"), *rows])


@_lines.register
def _(result: CheckReport, style: Style) -> Iterator[str]:
    yield from finding_lines(result.findings, style.colour, None)
    totals = Counter(finding.severity for finding in result.findings)
    verdict = "The model conforms" if result.conforms else "The model does not conform"
    tally = f"{counted(totals['error'], 'error')}, {counted(totals['warning'], 'warning')}"
    summary = f" It has {result.summary}." if result.summary and not totals["error"] else ""
    yield paint(f"{verdict}: {tally}.", "good" if result.conforms else "error", style.colour) + summary


@_lines.register
def _(result: Simulation, style: Style) -> Iterator[str]:
    yield paint(
        f"{counted(len(result.errors), 'capability goes', 'capabilities go')} into error.", "heading", style.colour
    )
    title = "Timeline" + " (δ is the time that a channel takes to run empty)" * (not result.delta)
    yield from _section(
        title, _steps(result.timeline, result.delta) if result.timeline else ["Nothing happens."], style
    )
    yield from _section("Dormant faults", result.dormant or ["None."], style)
    yield from _section("Assumptions", result.assumptions, style)


@_lines.register
def _(result: Diagnosis, style: Style) -> Iterator[str]:
    size = result.diagnoses.size
    title = counted(size, "diagnosis", "diagnoses")
    if not result.complete:
        title += f", an incomplete list of {'an unknown number' if result.count is None else format(result.count, ',')}"
    yield paint(
        title + ", most probable first" * (result.diagnoses.has_probabilities and size > 1), "heading", style.colour
    )
    if result.count == 0:
        yield "  No set of faults within these options explains the errors and leaves the rest working."
    elif size == 1 and not result.diagnoses[0]:
        yield "  The errors hold with no fault at all. See the warnings, and --failed."
    else:
        yield from ("  " + printable(line) for line in _plain_sets(Stream(result.diagnoses, style)))
    if inspect := result.inspect:
        weighed = "by probability" if result.diagnoses.has_probabilities else "by number"
        text = (
            f"{inspect.capability} ({inspect.label}) is in error "
            f"under {inspect.share_in_error:.0%} of these, {weighed}."
        )
        yield from _section("Inspect next", [text], style)
    yield from _section("Assumptions", result.assumptions, style)


@_lines.register
def _(result: Fmea, style: Style) -> Iterator[str]:
    points = sum(mode.single_point for mode in result.modes)
    title = f"{counted(len(result.modes), 'basic event')}, {counted(points, 'single point')} of failure"
    yield paint(f"{title} for {listed(result.top_events) or 'no top event'}", "heading", style.colour)
    rows = [("event", "single point", "top events", "local effect", "capabilities lost")]
    for mode in sorted(result.modes, key=lambda mode: (not mode.single_point, -len(mode.lost))):
        lost = f"{len(mode.lost):,}: {listed(mode.lost, 4)}" if mode.lost else "none"
        rows.append(
            (
                mode.event,
                "YES" if mode.single_point else "no",
                listed(mode.top_events, 2) or "-",
                listed(mode.local, 2) or "dormant",
                lost,
            )
        )
    yield from _section("Effects (--format csv, xlsx or json has the lists in full)", _table(rows), style)
    if result.already_in_error:
        yield from _section(
            "In error with no fault, and so not counted as lost", [listed(result.already_in_error, 50)], style
        )
    yield from _section("Assumptions", result.assumptions, style)


@_lines.register
def _(result: Answers, style: Style) -> Iterator[str]:
    size = len(result.answers)
    if result.mode == "sparql":
        yield from map(printable, _table([*([result.variables] if result.variables else []), *result.answers]))
    elif result.mode in ("brave", "cautious") and size:
        yield paint(f"True in {'some answer' if result.mode == 'brave' else 'every answer'}:", "heading", style.colour)
        yield from ("  " + printable(atom) for atom in result.answers[0] or ["no shown atom"])
    else:
        yield from (
            printable(f"{number}: {' '.join(atoms) or '(no shown atom)'}")
            for number, atoms in enumerate(result.answers, 1)
        )
    if result.mode not in ("brave", "cautious") or not size:
        optimum = f", at the optimal cost {', '.join(map(str, result.cost))}" if result.cost else ""
        yield f"{counted(size, 'row' if result.mode == 'sparql' else 'answer')}{optimum}."
    if not result.complete:
        yield f"INCOMPLETE: {result.stopped or 'there are more; raise --limit'}."
