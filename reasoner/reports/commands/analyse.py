"""The report of an analysis. Each format has a module of its own."""

from reasoner.analysis.cutsets.results import Analysis
from reasoner.reports.analysis.wording import coverage, probability_text
from reasoner.reports.formats import PICTURES, RDF_FORMATS
from reasoner.reports.notebook import View
from reasoner.reports.rendering import lazily

FORMATS = {
    "text": lazily("reasoner.reports.analysis.text"),
    "json": lazily("reasoner.reports.analysis.json"),
    **dict.fromkeys(PICTURES, lazily("reasoner.reports.drawing.formats")),
    "html": lazily("reasoner.reports.html.report"),
    "mef": lazily("reasoner.reports.exports.mef"),
    "galileo": lazily("reasoner.reports.exports.galileo"),
    "lp": lazily("reasoner.reports.exports.lp"),
    **dict.fromkeys(("csv", "xlsx"), lazily("reasoner.reports.analysis.sheets")),
    **dict.fromkeys(RDF_FORMATS, lazily("reasoner.reports.analysis.rdf")),
}
FOR_MANY = ("text", "json", "csv", "xlsx", *PICTURES, *RDF_FORMATS)
"""The formats that take several top events."""


def notebook(result: Analysis) -> View:
    notes = [result.label, coverage(result)]
    if probability := probability_text(result):
        notes.append(f"Probability: {probability}")
    rows = (
        (len(members), ", ".join(members), "" if chance is None else f"{chance:.4g}")
        for members, chance in result.cut_sets.with_probabilities()
    )
    header, size = ("order", "events", "probability"), result.cut_sets.size
    return View(notes, header, rows, size, result.findings, result._top_event is not None)
