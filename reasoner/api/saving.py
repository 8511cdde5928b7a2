"""Results as text or files, for Python."""

from collections.abc import Sequence
from typing import Any

from reasoner.analysis.commands.convert import Conversion
from reasoner.api.model import Model, loaded_of
from reasoner.common.options.groups import Layout
from reasoner.readers.files.source import PathLike
from reasoner.reports.formats import BINARY
from reasoner.reports.output import format_for, pieces, report_of
from reasoner.reports.rendering import Rendering
from reasoner.reports.replacing import replacing


def render(result: object, format: str = "text", **layout: Any) -> str | bytes:
    """Return a result in one of the formats of docs/output.md. PNG, PDF and xlsx come as bytes.

    `tree=True` puts the fault tree into JSON, and `full_tree=True` folds nothing.
    """
    result = as_result(result)
    rendering = Rendering(_format_of(result, format, None), Layout(**layout))
    data = b"".join(pieces(result, rendering))
    return data if rendering.format in BINARY else data.decode()


def save(result: object, path: PathLike, format: str | None = None, **layout: Any) -> None:
    """Write a result to a file, in the format that its suffix stands for unless one is given."""
    result = as_result(result)
    rendering = Rendering(_format_of(result, format, path), Layout(**layout))
    with replacing(path) as draft, open(draft, "wb") as stream:
        stream.writelines(pieces(result, rendering))


def as_result(value: object) -> object:
    """Return a model as the result of `convert`, and any other value as it is."""
    return Conversion(loaded_of(value)) if isinstance(value, Model) else value


def _format_of(result: object, format: str | None, path: PathLike | None) -> str:
    return format_for(report_of(result), isinstance(result, Sequence), format, path)
