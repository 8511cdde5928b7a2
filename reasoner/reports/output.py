"""From a result to the report of its command, and through that to bytes."""

from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import Any, Protocol, cast

from reasoner.common.errors import UsageError
from reasoner.faulttree.fault_tree import FaultTree
from reasoner.readers.files.source import PathLike
from reasoner.reports.formats import choose_format
from reasoner.reports.rendering import Rendering, View, Writer
from reasoner.runtime.shortage import shortages_as_limits


class Report(Protocol):
    """The names that the module of a command's report defines."""

    FORMATS: dict[str, Writer]
    """The first is the default."""

    def notebook(self, result: Any) -> View:
        """Return what the result shows of itself in Jupyter."""


def report_named(command: str) -> Report:
    """Return the report of a command, which is imported on first use."""
    return cast(Report, import_module(f"reasoner.reports.commands.{command}"))


def report_of(result: object) -> Report:
    """Return the report for a result, by the module in which its class is defined."""
    if isinstance(result, FaultTree):
        return report_named("draw")
    package, _, module = type(result).__module__.rpartition(".")
    if package == "reasoner.analysis.commands":
        return report_named(module)
    if package == "reasoner.analysis.cutsets" or isinstance(result, Sequence):
        return report_named("analyse")
    raise TypeError(f"{result!r} is not a result")


def format_for(report: Report, is_many: bool, format: str | None, path: PathLike | None) -> str:
    """Return the format to write. Refuse one that cannot hold several top events, if `is_many`."""
    name = choose_format(report.FORMATS, format, path)
    for_many = getattr(report, "FOR_MANY", report.FORMATS)
    if is_many and name not in for_many:
        raise UsageError(
            f"The format {name} takes one top event at a time. Give --format {', '.join(for_many)}."
        )
    return name


def pieces(result: object, rendering: Rendering) -> Iterator[bytes]:
    """Yield the bytes of a result in the rendering's format, piece by piece."""
    write = report_of(result).FORMATS[rendering.format]
    with shortages_as_limits():
        for piece in write(tuple(result) if isinstance(result, Sequence) else result, rendering):
            yield piece if isinstance(piece, bytes) else piece.encode(errors="backslashreplace")
