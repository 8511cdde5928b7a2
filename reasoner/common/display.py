"""The hooks by which Jupyter displays a value.

The reports draw it, but they come later than the values. So the package's `__init__` fills in the
two renderers, and no early stage knows the reports.
"""

from collections.abc import Callable

renderers: dict[str, Callable[[object], str]] = {}


class Tabular:
    """A value that Jupyter displays as HTML."""

    def _repr_html_(self) -> str:
        return renderers["html"](self)


class Pictured(Tabular):
    """A value that Jupyter can also display as an SVG picture."""

    def _repr_svg_(self) -> str:
        return renderers["svg"](self)
