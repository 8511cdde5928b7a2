"""Models and results in Jupyter: a picture, or a table."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import Any

from reasoner.analyses.results import Analysis, Answers, CheckReport, Diagnosis, Fmea, Simulation
from reasoner.model import Model, subject_of
from reasoner.phrases import listed
from reasoner.reports.drawing.formats import pages_of
from reasoner.reports.drawing.svg import document
from reasoner.reports.style import coverage, printable, probability_text

_ROWS = 100
_PAGES = 2


def as_svg(value: Any) -> str:
    """The first pages. Each says how many there are."""
    if isinstance(value, Model):
        value = value.draw() if subject_of(value).architecture else value.analyse(value.capabilities[0], limit=0)
    return document(list(islice(pages_of(value, False), _PAGES)))


def as_html(value: Any) -> str:
    if isinstance(value, Analysis):
        notes = [value.label, coverage(value), *(f"Probability: {text}" for text in [probability_text(value)] if text)]
        picture = _picture(value) if value._context else ""
        rows = ((len(s), ", ".join(s), "" if p is None else f"{p:.4g}") for s, p in value.cut_sets.with_probabilities())
        table = _table(("order", "events", "probability"), rows, value.cut_sets.size)
        return _notes(notes) + table + _notes(value.findings) + picture
    if isinstance(value, CheckReport):
        findings = [(f.severity, f.code, f.message) for f in value.findings]
        verdict = "The model conforms." if value.conforms else "The model does not conform."
        return _notes([verdict]) + _table(("severity", "code", "message"), findings, len(findings))
    if isinstance(value, Simulation):
        steps = [(step.time, step.kind.replace("_", " "), step.text) for step in value.timeline]
        return _table(("time (δ)", "event", "what happens"), steps, len(steps)) + _notes(value.findings)
    if isinstance(value, Diagnosis):
        table = _table(("faults",), ([", ".join(members)] for members in value.diagnoses), value.diagnoses.size)
        advice = [f"Inspect next: {value.inspect.capability}."] if value.inspect else []
        return table + _notes([*["The list is incomplete."] * (not value.complete), *advice, *value.findings])
    if isinstance(value, Fmea):
        modes = [(m.event, m.label, "yes" if m.single_point else "no", listed(m.lost)) for m in value.modes]
        return _table(("event", "label", "single point", "lost"), modes, len(modes)) + _notes(value.findings)
    if isinstance(value, Answers):
        answers = value.answers if value.variables else [[" ".join(atoms)] for atoms in value.answers]
        table = _table(value.variables or ("answer",), answers, len(answers))
        return table + _notes([*["The list is incomplete."] * (not value.complete), *value.findings])
    return _picture(value)


def _picture(value: Any) -> str:
    return f'<div style="overflow:auto;max-height:40em">{as_svg(value)}</div>'


def _notes(notes: Iterable[object]) -> str:
    return "".join(f"<p>{escape(printable(str(note)))}</p>" for note in notes)


def _table(header: Sequence[str], rows: Iterable[Sequence[object]], size: int) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return (
            "<tr>"
            + "".join(f'<{tag} style="text-align:left">{escape(printable(str(c)))}</{tag}>' for c in cells)
            + "</tr>"
        )

    body = "".join(line("td", row) for row in islice(rows, _ROWS))
    return f"<table>{line('th', header)}{body}</table>" + _notes(
        [f"The first {_ROWS} of {size:,} rows."] * (size > _ROWS)
    )
