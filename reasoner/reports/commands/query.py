"""The report of `query`."""

from collections.abc import Iterator

from reasoner.analysis.commands.query import Answers
from reasoner.common.phrases import counted
from reasoner.reports.json import Members, attributes, closing_members, json_writer
from reasoner.reports.rendering import Rendering, View, printable
from reasoner.reports.terminal import heading, indented, scope_section, table, text_writer


def _text(result: Answers, rendering: Rendering) -> Iterator[str]:
    size = len(result.answers)
    if result.mode == "sparql":
        header = [result.variables] if result.variables else []
        yield from map(printable, table([*header, *result.answers], rendering, indent=0))
    elif result.mode in ("brave", "cautious") and size:
        where = "some answer" if result.mode == "brave" else "every answer"
        yield heading(f"True in {where}:", rendering)
        yield from indented(result.answers[0] or ["no shown atom"])
    else:
        for number, atoms in enumerate(result.answers, 1):
            yield printable(f"{number}: {' '.join(atoms) or '(no shown atom)'}")
    if result.mode not in ("brave", "cautious") or not size:
        optimum = f", at the optimal cost {', '.join(map(str, result.cost))}" if result.cost else ""
        yield f"{counted(size, 'row' if result.mode == 'sparql' else 'answer')}{optimum}."
    if not result.complete:
        yield f"INCOMPLETE: {result.stopped or 'there are more; raise --limit'}."
    if result.assumptions:
        yield from scope_section(result.scope, rendering)


def _json(result: Answers, rendering: Rendering) -> Members:
    yield "answers", list(result.answers)
    yield from attributes(result, "complete", "mode", "cost", "variables", "stopped")
    yield from closing_members(result.scope, result.findings)


def notebook(result: Answers) -> View:
    """Return the answers as a table."""
    rows = result.answers if result.variables else [[" ".join(atoms)] for atoms in result.answers]
    return View([], result.variables or ("answer",), rows, len(rows), result.findings)


FORMATS = {"text": text_writer(_text), "json": json_writer(_json)}
