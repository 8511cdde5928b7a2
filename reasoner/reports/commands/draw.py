"""The report of `draw`, which serves a fault tree on its own too."""

from reasoner.reports.formats import PICTURES
from reasoner.reports.rendering import View, lazy_writer

FORMATS = dict.fromkeys(PICTURES, lazy_writer("drawing.formats"))


def notebook(result: object) -> View:
    """Return a view of only the picture."""
    return View(has_picture=True)
