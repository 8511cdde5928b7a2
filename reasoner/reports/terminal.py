"""Pieces of text for the terminal. The command line sends warnings to standard error instead."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from reasoner.analysis.simulation.step import Step
from reasoner.common.findings import Finding
from reasoner.common.scope import Scope
from reasoner.reports.rendering import Rendering, SetStream, Writer, printable

_COLOURS = {
    "heading": "1",
    "error": "1;31",
    "warning": "33",
    "note": "2",
    "gate": "36",
    "good": "32",
}
_MOST_OF_A_CODE = 20
_WIDEST_COLUMN = 48


def text_writer(lines: Callable[[Any, Rendering], Iterable[str]]) -> Writer:
    """Return a writer of the lines that a function yields."""
    return lambda result, rendering: (line + "\n" for line in lines(result, rendering))


def paint(text: str, role: str, colour: bool) -> str:
    """Return printable text, in the colour of its role if `colour` is set."""
    return f"\x1b[{_COLOURS[role]}m{printable(text)}\x1b[0m" if colour else printable(text)


def finding_lines(
    findings: Sequence[Finding], colour: bool, most: int | None = _MOST_OF_A_CODE
) -> Iterator[str]:
    """Yield a line for each finding, up to `most` for one code, and then a count of the others."""
    totals, seen = Counter(finding.code for finding in findings), Counter[str]()
    for finding in findings:
        seen[finding.code] += 1
        tag = paint(f"{finding.severity} [{finding.code}]", finding.severity, colour)
        if most is None or seen[finding.code] <= most:
            yield f"{tag} {printable(finding.message)}"
        elif seen[finding.code] == most + 1:
            more = totals[finding.code] - most
            yield f"{tag} There are {more:,} more of these. cig-reason check lists them all."


def heading(text: str, rendering: Rendering) -> str:
    """Return printable text, in bold where there is colour."""
    return paint(text, "heading", rendering.colour)


def indented(lines: Iterable[str]) -> Iterator[str]:
    """Yield each line printable, and set in by two spaces."""
    return ("  " + printable(line) for line in lines)


def section(title: str, lines: Iterable[str], rendering: Rendering) -> Iterator[str]:
    """Yield an empty line, a heading, and the indented lines."""
    yield from ("", heading(title, rendering))
    yield from indented(lines)


def table(rows: Sequence[Sequence[str]], rendering: Rendering, indent: int = 2) -> Iterator[str]:
    """Yield the lines of a table, for which the caller keeps `indent` columns free on the left. On
    a terminal, long cells wrap. Elsewhere each row stays one line."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if rendering.width and (
        indent + sum(widths) + 2 * len(widths) > rendering.width
        or not all(cell.isascii() for row in rows for cell in row)
    ):
        return _fitted(rows, rendering.width - indent)
    widths = [min(width, _WIDEST_COLUMN) for width in widths]
    return ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _fitted(rows: Sequence[Sequence[str]], width: int) -> Iterator[str]:
    """Yield a table with wrapped cells. rich takes long to import, so only these tables use it."""
    from rich.cells import cell_len
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = [list(map(printable, column)) for column in zip(*rows, strict=True)]
    # A name is never broken, even if the table is then wider than the terminal.
    least = [max(map(cell_len, " ".join(column).split()), default=0) for column in columns]
    natural = [max(map(cell_len, column)) for column in columns]
    spare = max(0, width - sum(least) - 2 * (len(least) - 1))
    part = min(1, spare / (sum(natural) - sum(least) or 1))
    widths = [low + int(part * (high - low)) for low, high in zip(least, natural, strict=True)]
    grid = Table.grid(*(Column(width=one) for one in widths), padding=(0, 2))
    for row in rows:
        grid.add_row(*(Text(printable(cell)) for cell in row))
    console = Console(width=sum(widths) + 4 * len(widths), color_system=None)
    with console.capture() as capture:
        console.print(grid)
    return (line.rstrip() for line in capture.get().splitlines())


def braced(members: Sequence[str]) -> str:
    """Return a set as it is written, such as `{a, b}`."""
    return "{" + ", ".join(members) + "}"


def with_semicolons(items: Sequence[str], most: int) -> str:
    """Join items that may have commas of their own, and say how many there are beyond `most`."""
    more = f"; and {len(items) - most:,} more" if len(items) > most else ""
    return "; ".join(items[:most]) + more


def step_lines(
    steps: Iterable[Step],
    rendering: Rendering,
    delta: tuple[float, str] | None = None,
    indent: int = 2,
) -> Iterator[str]:
    """Yield a timeline as a table. Times are in δ, unless `delta` gives its length and unit."""

    def when(time: float) -> str:
        return f"{time * delta[0]:.10g} {delta[1]}".strip() if delta else f"{time:.10g}δ"

    rows = [(when(step.time), step.kind.replace("_", " "), step.text) for step in steps]
    return table(rows, rendering, indent)


def set_lines(stream: SetStream) -> Iterator[str]:
    """Yield a line for each set, with its probability if it has one."""
    for block in stream:
        for members, chance in block.pairs():
            yield braced(members) if chance is None else f"{chance:<10.3e} {braced(members)}"
    yield from cut_short(stream)


def cut_short(stream: SetStream) -> Iterator[str]:
    """Yield the line that marks a list as incomplete, if writing it was stopped."""
    if stream.is_cut:
        place = f"after {stream.written:,} sets, in order {stream.last_order}"
        yield f"INCOMPLETE: stopped {place}: {stream.rendering.stopped}."


def scope_section(scope: Scope, rendering: Rendering) -> Iterator[str]:
    """Yield the section of assumptions. How complete a list is stands with that list instead."""
    return section("Assumptions", scope.assumptions, rendering)
