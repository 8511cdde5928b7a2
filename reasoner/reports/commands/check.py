"""The report of `check`."""

from collections import Counter
from collections.abc import Iterator

from reasoner.analysis.commands.check import CheckReport
from reasoner.common.phrases import counted
from reasoner.reports.account import as_json, details, summary
from reasoner.reports.formats import RDF_FORMATS
from reasoner.reports.json import Members, closing_members, json_writer
from reasoner.reports.rendering import Rendering, View, lazy_writer
from reasoner.reports.terminal import finding_lines, heading, indented, paint, text_writer


def _text(result: CheckReport, rendering: Rendering) -> Iterator[str]:
    for account in result.inputs:
        yield f"{heading(account.source, rendering)}: {summary(account)}"
        yield from indented(details(account))
    if result.inputs:
        yield ""
    yield from finding_lines(result.findings, rendering.colour, None)
    totals = Counter(finding.severity for finding in result.findings)
    verdict = "The model conforms" if result.conforms else "The model does not conform"
    tally = f"{counted(totals['error'], 'error')}, {counted(totals['warning'], 'warning')}"
    size = f" It has {result.summary}." if result.summary and not totals["error"] else ""
    role = "good" if result.conforms else "error"
    yield paint(f"{verdict}: {tally}.", role, rendering.colour) + size


def _json(result: CheckReport, rendering: Rendering) -> Members:
    yield "conforms", result.conforms
    yield "inputs", [as_json(account) for account in result.inputs]
    yield from closing_members(result.scope, result.findings)


def notebook(result: CheckReport) -> View:
    """Return the verdict, and the findings as a table."""
    verdict = "The model conforms." if result.conforms else "The model does not conform."
    rows = [(finding.severity, finding.code, finding.message) for finding in result.findings]
    return View([verdict], ("severity", "code", "message"), rows, len(rows))


FORMATS = {
    "text": text_writer(_text),
    "json": json_writer(_json),
    **dict.fromkeys(("shacl", *RDF_FORMATS), lazy_writer("exports.shacl")),
}
