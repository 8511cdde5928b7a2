"""The hooks by which Jupyter displays a value.

They are the one place where an earlier stage reaches the reports, and only when a notebook calls them.
"""


class Tabular:
    def _repr_html_(self) -> str:
        from reasoner.reports.notebook import as_html

        return as_html(self)


class Pictured(Tabular):
    def _repr_svg_(self) -> str:
        from reasoner.reports.notebook import as_svg

        return as_svg(self)
