"""Models and results in Jupyter: a picture, or a table."""

from itertools import islice
from typing import Any

from reasoner.api.model import Model, loaded_of
from reasoner.api.saving import as_result
from reasoner.reports.html.templates import filled
from reasoner.reports.output import report_of

_ROWS = 100
_PAGES = 2


def as_svg(value: Any) -> str:
    """Return the first pages of a value's picture. Each page says how many there are."""
    from reasoner.analysis.commands.diff import Difference
    from reasoner.reports.drawing.changes import change_diagram
    from reasoner.reports.drawing.formats import pages_of
    from reasoner.reports.drawing.svg import document

    if isinstance(value, Difference):
        return document(list(islice(change_diagram(value).pages(), _PAGES)))
    if isinstance(value, Model):
        is_tree = loaded_of(value).finished
        value = value.analyse(value.capabilities[0], limit=0) if is_tree else value.draw()
    return document(list(islice(pages_of(value), _PAGES)))


def as_html(value: Any) -> str:
    """Return a result or a model as a table for a notebook, with its picture if it has one."""
    view = report_of(as_result(value)).notebook(value)
    return filled(
        "notebook.html",
        view=view,
        rows=list(islice(view.rows, _ROWS)),
        scope=value.scope.sentences() if view.header else (),
        picture=as_svg(value) if view.has_picture else "",
    )
