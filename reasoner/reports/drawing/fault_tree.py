"""A fault tree in the standard symbols."""

from collections.abc import Iterator, Sequence
from math import ceil

from reasoner.reports.drawing import paging, scene, symbols
from reasoner.reports.drawing.colours import ALARM, INK, MUTED, PAPER
from reasoner.reports.drawing.graphviz import dot_string
from reasoner.reports.drawing.paging import BOX, COLUMN, DROP, LINE, SMALL_TYPE, SYMBOL, PlacedGate
from reasoner.reports.drawing.scene import Group, Page, Picture, Shape, Text, straight, wrap
from reasoner.reports.review.drawn import DrawnEvents, DrawnGate, gates_under

_MARGIN, _HEADING = 8, 26


def _figure(probability: float) -> str:
    return f"{probability:.3g}" if probability >= 0.01 or not probability else f"{probability:.2e}"


class TreeDrawing(Picture):
    """A fault tree on pages of the size `area`, with a legend and notes at the end."""

    def __init__(
        self, top: DrawnGate, area: tuple[float, float], notes: Sequence[str] = ()
    ) -> None:
        self.top, self.height = top, area[1] - _HEADING
        self.paging = paging.paginate(top, int(area[0] // COLUMN), self.height)
        self.numbers = {gate: number for number, gate in enumerate(gates_under(top), 1)}
        self.notes, self.width = [*self._legend(), *notes], area[0]
        self.note_pages = list(self._note_pages())
        self.size = len(self.paging.pages) + len(self.note_pages) - 1

    def _left(self, page: int) -> float:
        """Return where the first column starts, so that the drawing is centred."""
        right = max(first + block.columns for block, first, _ in self.paging.pages[page])
        return (self.width - right * COLUMN) / 2

    def _note_pages(self) -> Iterator[tuple[float, list[str]]]:
        """Yield the top and the lines of the notes, for the tree's last page and any after it."""
        filled, left = self.paging.filled[-1], self._left(len(self.paging.pages) - 1)
        for width in (self.width - 20, 4 * COLUMN, 3 * COLUMN, 2 * COLUMN):
            lines = [line for note in self.notes for line in wrap(note, width, SMALL_TYPE)]
            top = max(filled[: max(0, ceil((width + _MARGIN - left) / COLUMN))], default=0)
            if top + LINE * len(lines) <= self.height:
                yield top, lines
                return
        lines = [line for note in self.notes for line in wrap(note, self.width - 20, SMALL_TYPE)]
        yield 0, []
        step = int(self.height // LINE)
        yield from ((0, lines[start : start + step]) for start in range(0, len(lines), step))

    def _legend(self) -> Iterator[str]:
        inputs = [one for gate in self.numbers for one in gate.inputs]
        if any(isinstance(one, DrawnEvents) and one.is_single_point for one in inputs):
            yield "A filled circle with ! is a single point of failure."
        if vote := next((gate for gate in self.numbers if "/" in gate.operator), None):
            count = f"{vote.needed} of its {len(vote.inputs)} inputs"
            yield f"A gate marked {vote.operator} occurs when {count} do."
        if any(gate.weights for gate in self.numbers):
            yield (
                "A gate marked ≥ occurs when the weights (wt) of the inputs that occur add up to "
                "its number. Weights are in proportion to capacity, up to the demand."
            )
        for gate, number in self.numbers.items():
            if total := sum(gate.weights or ()):
                working = total - gate.needed + 1
                yield f"Gate {number} needs a working weight of {working} out of {total}."

    def page(self, number: int) -> Page:
        title = self._numbered(f"Fault tree: {self.top.label}", number)
        first_line, *more = wrap(title, self.width - 20, 12.5)
        heading = Text(_MARGIN, 15, first_line + " …" * bool(more), 11, bold=True, centred=False)
        page = Page(self.width, _HEADING, title, [Group([heading])])
        last = len(self.paging.pages) - 1
        blocks = self.paging.pages[number] if number <= last else []
        for block, first, top in blocks:
            self._draw(block, self._left(number) + first * COLUMN, _HEADING + top, number, page)
            page.height = max(page.height, _HEADING + top + block.height + DROP)
        top, lines = self.note_pages[number - last] if number >= last else (0, [])
        page.groups.append(notes := Group([]))
        for row, line in enumerate(lines):
            y = _HEADING + top + LINE * (row + 0.5)
            notes.items.append(Text(_MARGIN, y, line, SMALL_TYPE, MUTED, centred=False))
        page.height = max(page.height, _HEADING + top + LINE * len(lines))
        return page

    def _draw(self, spot: PlacedGate, left: float, top: float, number: int, page: Page) -> float:
        """Draw a spot and all below it, and return its centre."""
        below, arrivals = top + spot.box_height + SYMBOL + DROP, []
        middle = left + spot.columns * COLUMN / 2
        wires = Group([])
        page.groups.append(wires)
        for stack in spot.stacks:
            x, y, end = left + 4, below - 4, below
            for entry, weight in stack:
                page.groups.append(_entry(entry, weight, x, y))
                wires.items.append(Shape(straight((x, y + 8), (x + 6, y + 8)), width=0.7))
                end, y = y + 8, y + paging.entry_height(entry, weight is not None)
            arrivals.append((x, end))
            left += COLUMN
        for child in spot.children:
            arrivals.append((self._draw(child, left, below, number, page), below))
            left += child.columns * COLUMN
        rail = below - DROP / 2 - 2
        for x, y in arrivals:
            corners = ((middle, below - DROP - 8), (middle, rail), (x, rail), (x, y))
            wires.items.append(Shape(straight(*corners), width=0.7))
        page.groups.append(self._gate(spot, middle, top, number))
        return middle

    def _gate(self, spot: PlacedGate, x: float, y: float, page: int) -> Group:
        gate, under = spot.gate, y + spot.box_height
        items: list[Shape | Text] = [
            Shape(straight((x, under), (x, under + 5)), width=0.7),
            Shape(scene.rounded(x - BOX / 2, y, BOX, spot.box_height), PAPER, width=0.8),
        ]
        for row, line in enumerate(spot.lines):
            items.append(Text(x, y + 11 + row * (LINE + 0.6), line, paging.GATE_TYPE))
        captions = [f"Gate {self.numbers[gate]}"]
        if gate.probability is not None and not spot.start:
            captions.append(_figure(gate.probability))
        if spot.weight is not None:
            captions.append(f"wt {spot.weight}")
        elif spot.is_open and (user := self.paging.transfers.get(spot.key, page)) != page:
            captions.append(f"for p. {user + 1}")
        for row, text in enumerate(captions):
            baseline = under + 9 + row * (LINE - 1.5)
            items.append(Text(x + 17, baseline, text, SMALL_TYPE, MUTED, centred=False))
        group = Group(items, gate.label, gate.id, "gate", corner=(x + BOX / 2, y), subject=gate)
        transfer = self.numbers[gate]
        if not spot.is_open:
            group.role, group.page = "transfer", self.paging.page_of[spot.key]
            where = "on this page" if group.page == page else f"page {group.page + 1}"
            items += symbols.triangle(x, under + 4, transfer)
            items.append(Text(x, under + SYMBOL + 5, where, SMALL_TYPE, MUTED))
        else:
            items += symbols.gate(gate.operator, x, under + 4)
            if spot.key in self.paging.transfers:
                stem = straight((x - 32, under + 5), (x - 32, under + 2), (x, under + 2))
                items += [Shape(stem, width=0.7), *symbols.triangle(x - 32, under + 4, transfer)]
        return group

    def dot(self) -> Iterator[str]:
        """Yield the tree in DOT, which has no gate symbols: near shapes hold the gates' names."""
        yield (
            f'digraph "fault tree" {{\n  label={dot_string(self.top.label, *self.notes)};\n'
            "  ordering=out; ranksep=0.25; fontname=Helvetica; fontsize=10;\n"
            "  node [fontname=Helvetica, fontsize=10]; edge [dir=none];\n"
        )
        for gate, number in self.numbers.items():
            shape = {"AND": "house", "OR": "invhouse"}.get(gate.operator, "hexagon")
            yield f"  g{number} [shape=box, label={_dot_label(gate)}];\n"
            yield f"  s{number} [shape={shape}, label={dot_string(gate.operator)}]; "
            yield f"g{number} -> s{number} [weight=9];\n"
            for index, one in enumerate(gate.inputs):
                if isinstance(one, DrawnGate):
                    name = f"g{self.numbers[one]}"
                else:
                    name = f"e{number}_{index}"
                    look = "diamond" if one.undeveloped else "ellipse"
                    look += f', color="{ALARM}", penwidth=2' if one.is_single_point else ""
                    yield f"  {name} [label={_dot_label(one)}, shape={look}];\n"
                weight = f" [label={gate.weights[index]}]" if gate.weights else ""
                yield f"  s{number} -> {name}{weight};\n"
        yield "}\n"


def _dot_label(one: DrawnGate | DrawnEvents) -> str:
    number = [] if one.probability is None else [_figure(one.probability)]
    return dot_string(*wrap(one.label, 130), *number)


def _entry(entry: DrawnEvents, weight: int | None, x: float, y: float) -> Group:
    lines = [(line, INK) for line in paging.entry_lines(entry)]
    numbers = [] if entry.probability is None else [_figure(entry.probability)]
    if caption := ", ".join(numbers + ([] if weight is None else [f"wt {weight}"])):
        lines.append((caption, MUTED))
    items = symbols.event(x + 12, y + 8, entry.undeveloped, entry.is_single_point)
    for row, (line, colour) in enumerate(lines):
        baseline = y + 10.5 + row * (LINE - 0.8)
        items.append(Text(x + 21, baseline, line, SMALL_TYPE, colour, centred=False))
    title = f"{entry.label} ({', '.join(entry.events)})" if entry.events else entry.label
    id = entry.events[0] if entry.events else None
    return Group(items, title, id, "event", corner=(x + 12, y + 8), subject=entry)
