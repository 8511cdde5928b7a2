"""The report of an analysis. Each format has a module of its own."""

from reasoner.analysis.cutsets.results import Analysis
from reasoner.reports.analysis.wording import coverage, probability_text
from reasoner.reports.formats import PICTURES, RDF_FORMATS
from reasoner.reports.rendering import View, lazy_writer

FORMATS = {
    "text": lazy_writer("analysis.text"),
    "json": lazy_writer("analysis.json"),
    **dict.fromkeys(PICTURES, lazy_writer("drawing.formats")),
    "html": lazy_writer("html.report"),
    "mef": lazy_writer("exports.mef"),
    "galileo": lazy_writer("exports.galileo"),
    "lp": lazy_writer("exports.lp"),
    **dict.fromkeys(("csv", "xlsx"), lazy_writer("analysis.sheets")),
    **dict.fromkeys(RDF_FORMATS, lazy_writer("analysis.rdf")),
}
FOR_MANY = ("text", "json", "csv", "xlsx", *PICTURES, *RDF_FORMATS)
"""The formats that take several top events."""


def notebook(result: Analysis) -> View:
    """Return the cut sets as a table, with the probability and the tree."""
    notes = [result.label, coverage(result)]
    if probability := probability_text(result):
        notes.append(f"Probability: {probability}")
    rows = (
        (len(members), ", ".join(members), "" if chance is None else f"{chance:.4g}")
        for members, chance in result.cut_sets.with_probabilities()
    )
    header, size = ("order", "events", "probability"), result.cut_sets.size
    return View(notes, header, rows, size, result.findings, result._top_event is not None)
