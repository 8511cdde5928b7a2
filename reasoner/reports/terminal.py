"""Pieces of text for the terminal. The command line sends warnings to standard error instead."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from reasoner.analysis.simulation.step import Step
from reasoner.common.findings import Finding
from reasoner.common.scope import Scope
from reasoner.reports.rendering import Rendering, Stream, Writer, printable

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
    return lambda result, rendering: (line + "\n" for line in lines(result, rendering))


def paint(text: str, role: str, colour: bool) -> str:
    return f"\x1b[{_COLOURS[role]}m{printable(text)}\x1b[0m" if colour else printable(text)


def finding_lines(
    findings: Sequence[Finding], colour: bool, most: int | None = _MOST_OF_A_CODE
) -> Iterator[str]:
    totals, seen = Counter(finding.code for finding in findings), Counter[str]()
    for finding in findings:
        seen[finding.code] += 1
        tag = paint(f"{finding.severity} [{finding.code}]", finding.severity, colour)
        if most is None or seen[finding.code] <= most:
            yield f"{tag} {printable(finding.message)}"
        elif seen[finding.code] == most + 1:
            yield (
                f"{tag} There are {totals[finding.code] - most:,} more of these. "
                "cig-reason check lists them all."
            )


def heading(text: str, rendering: Rendering) -> str:
    return paint(text, "heading", rendering.colour)


def section(title: str, lines: Iterable[str], rendering: Rendering) -> Iterator[str]:
    yield ""
    yield heading(title, rendering)
    yield from ("  " + printable(line) for line in lines)


def table(rows: Sequence[Sequence[str]], rendering: Rendering, indent: int = 2) -> Iterator[str]:
    """On a terminal, long cells wrap within their columns. Elsewhere each row stays one line.

    `indent` is the room that the caller keeps on the left.
    """
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if rendering.width and (
        indent + sum(widths) + 2 * len(widths) > rendering.width
        or not all(cell.isascii() for row in rows for cell in row)
    ):
        return _fitted(rows, rendering.width - indent)
    widths = [min(width, _WIDEST_COLUMN) for width in widths]
    return ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _fitted(rows: Sequence[Sequence[str]], width: int) -> Iterator[str]:
    """rich takes long to import, so it is left for the tables that need it."""
    from rich.cells import cell_len
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    # A name is never broken, even if the table is then wider than the terminal.
    least = [
        max(cell_len(word) for cell in column for word in printable(cell).split() or [""])
        for column in zip(*rows, strict=True)
    ]
    natural = [
        max(cell_len(printable(cell)) for cell in column) for column in zip(*rows, strict=True)
    ]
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
    return "{" + ", ".join(members) + "}"


def step_lines(
    steps: Iterable[Step],
    rendering: Rendering,
    delta: tuple[float, str] | None = None,
    indent: int = 2,
) -> Iterator[str]:
    def when(time: float) -> str:
        return f"{time * delta[0]:.10g} {delta[1]}".strip() if delta else f"{time:.10g}δ"

    rows = [(when(step.time), step.kind.replace("_", " "), step.text) for step in steps]
    return table(rows, rendering, indent)


def set_lines(stream: Stream) -> Iterator[str]:
    for block in stream:
        for members, chance in block.pairs():
            yield braced(members) if chance is None else f"{chance:<10.3e} {braced(members)}"
    yield from cut_short(stream)


def cut_short(stream: Stream) -> Iterator[str]:
    if stream.is_cut:
        yield (
            f"INCOMPLETE: stopped after {stream.written:,} sets, in order {stream.last_order}: "
            f"{stream.rendering.stopped}."
        )


def scope_section(scope: Scope, rendering: Rendering) -> Iterator[str]:
    """The text says how complete a list is where the list stands, so this is the rest."""
    return section("Assumptions", scope.assumptions, rendering)
