"""Split a fault tree into blocks that fit a page. Each gate is opened once; anywhere else it is a
transfer. Lengths are in points."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from reasoner.reports.drawing.scene import wrap
from reasoner.reports.review.drawn import DrawnEvents, DrawnGate, gates_under

COLUMN, BOX, _TEXT_IN_STACK = 99, 93, 74
GATE_TYPE, SMALL_TYPE, LINE = 7.5, 7, 9
SYMBOL, DROP = 30, 14
_MOST_LINES, _GATES_WORTH_TRYING = 8, 150
Key = tuple[DrawnGate, int]


@cache
def _lines_of(label: str, width: float, size: float) -> list[str]:
    lines = wrap(label, width, size)
    return lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 1], "…"]


def entry_lines(entry: DrawnEvents) -> list[str]:
    """Return the label of an event, wrapped for a stack."""
    return _lines_of(entry.label, _TEXT_IN_STACK, SMALL_TYPE)


def entry_height(entry: DrawnEvents, has_weight: bool) -> float:
    """Return the room that an event takes in a stack, with its line of numbers."""
    lines = len(entry_lines(entry)) + (has_weight or entry.probability is not None)
    return max(17, lines * (LINE - 0.8) + 6)


@dataclass(eq=False)
class PlacedGate:
    """A gate at one place on a page: open with its inputs, or closed as a transfer."""

    gate: DrawnGate
    start: int = 0
    """For a gate too wide for a page, the first of the inputs that are drawn here."""
    weight: int | None = None
    is_open: bool = False
    stacks: list[list[tuple[DrawnEvents, int | None]]] = field(default_factory=list)
    children: list["PlacedGate"] = field(default_factory=list)

    @property
    def key(self) -> Key:
        """Return the gate and its first input here, which are what a transfer refers to."""
        return self.gate, self.start

    @property
    def lines(self) -> list[str]:
        """Return the wrapped text of the gate's box."""
        label = "More inputs of the same gate" if self.start else self.gate.label
        return _lines_of(label, BOX - 6, GATE_TYPE)

    @property
    def box_height(self) -> float:
        """Return the height of the gate's box."""
        return len(self.lines) * (LINE + 0.6) + 7

    @property
    def columns(self) -> int:
        """Return how many columns the gate takes, with all that is drawn below it."""
        return max(1, len(self.stacks) + sum(child.columns for child in self.children))

    @property
    def height(self) -> float:
        """Return the height of the gate, with all that is drawn below it."""
        return max(self.depths())

    def depths(self) -> list[float]:
        """Return how far down each of its columns reaches."""
        own = self.box_height + SYMBOL
        below = [sum(entry_height(one, w is not None) for one, w in stack) for stack in self.stacks]
        below += [depth for child in self.children for depth in child.depths()]
        return [own + DROP + depth for depth in below] or [own + 10]

    def walk(self) -> Iterator["PlacedGate"]:
        """Yield this gate, and then each that is drawn below it."""
        yield self
        for child in self.children:
            yield from child.walk()


@dataclass
class Paging:
    """The places of a tree's blocks on its pages."""

    pages: list[list[tuple[PlacedGate, int, float]]] = field(default_factory=list)
    """The blocks of each page, each with its first column and its top."""
    page_of: dict[Key, int] = field(default_factory=dict)
    transfers: dict[Key, int] = field(default_factory=dict)
    """The gates that are referred to from elsewhere, each with the first page that does."""
    filled: list[list[float]] = field(default_factory=list)
    """For each page, how far down each column is taken."""


def paginate(top: DrawnGate, columns: int, height: float) -> Paging:
    """Return the paging with the fewest pages, and then the fewest transfers. Smaller blocks pack
    better but cost transfers, so a small tree tries several sizes."""
    sizes = [(columns, height)]
    if len(gates_under(top)) <= _GATES_WORTH_TRYING:
        widths = range(columns, 2, -1)
        sizes += [(width, height * part) for width in widths for part in (1, 0.7, 0.5)]
    pagings = [_Paginator(columns, height, size).paginate(top) for size in sizes]
    return min(pagings, key=lambda one: (len(one.pages), len(one.transfers)))


class _Paginator:
    def __init__(self, columns: int, height: float, block: tuple[int, float]) -> None:
        self.columns, self.height, self.block = columns, height, block
        self.paging, self.opened = Paging(), set[Key]()

    def paginate(self, top: DrawnGate) -> Paging:
        waiting = [(top, 0)]
        for key in waiting:
            if key not in self.opened:
                block = self._block(PlacedGate(*key))
                self._place(block)
                for spot in block.walk():
                    if not spot.is_open:
                        self.paging.transfers.setdefault(spot.key, self.paging.page_of[key])
                        waiting.append(spot.key)
        return self.paging

    def _block(self, root: PlacedGate) -> PlacedGate:
        """Open gates, the nearest to the root first, for as long as there is room."""
        queue = [(root, 0.0)]
        for spot, top in queue:
            is_new = spot.key not in self.opened or not spot.gate.inputs
            if is_new and (spot is root or not spot.start):
                below = top + spot.box_height + SYMBOL + DROP
                self._open(spot, self.height - below)
                fits = root.columns <= self.block[0] and root.height <= self.block[1]
                if spot is root or (fits and not any(child.start for child in spot.children)):
                    self.opened.add(spot.key)
                    queue += [(child, below) for child in spot.children]
                else:
                    spot.is_open, spot.stacks, spot.children = False, [], []
        return root

    def _open(self, spot: PlacedGate, room: float) -> None:
        gate, used = spot.gate, 0.0
        spot.is_open = True
        for index, (one, weight) in enumerate(_ordered(gate)[spot.start :], spot.start):
            size = entry_height(one, weight is not None) if isinstance(one, DrawnEvents) else 0
            needs_column = isinstance(one, DrawnGate) or not spot.stacks or used + size > room
            is_last = index == len(gate.inputs) - 1
            taken = len(spot.stacks) + len(spot.children)
            if needs_column and taken + (not is_last) >= self.columns:
                spot.children.append(PlacedGate(gate, index))
                return
            if isinstance(one, DrawnGate):
                spot.children.append(PlacedGate(one, weight=weight))
                continue
            if needs_column:
                spot.stacks.append([])
                used = 0
            spot.stacks[-1].append((one, weight))
            used += size

    def _place(self, block: PlacedGate) -> None:
        """Put a block on one of the last pages if there is room, and else on a new one."""
        paging, width = self.paging, block.columns
        for number in range(max(0, len(paging.pages) - 5), len(paging.pages) + 1):
            if number == len(paging.pages):
                paging.pages.append([])
                paging.filled.append([0.0] * self.columns)
            filled = paging.filled[number]
            starts = range(self.columns - width + 1)
            top, first = min((max(filled[n : n + width]), n) for n in starts)
            if not top or top + block.height <= self.height:
                filled[first : first + width] = [top + depth + DROP for depth in block.depths()]
                paging.pages[number].append((block, first, top))
                paging.page_of.update((spot.key, number) for spot in block.walk() if spot.is_open)
                return


def _ordered(gate: DrawnGate) -> list[tuple[DrawnGate | DrawnEvents, int | None]]:
    """Return a gate's inputs with their weights, the events first."""
    weights: list[int | None] = [*gate.weights] if gate.weights else [None] * len(gate.inputs)
    pairs = zip(gate.inputs, weights, strict=True)
    return sorted(pairs, key=lambda pair: isinstance(pair[0], DrawnGate))
