"""What every writer is told, and what it can tell back."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from reasoner.analysis.cutsets.listing import Listing, blocks_of
from reasoner.common.errors import LimitError
from reasoner.common.findings import Finding
from reasoner.common.options.groups import Layout
from reasoner.common.scope import Scope
from reasoner.engines.listing import Block
from reasoner.runtime.progress import announce
from reasoner.runtime.stopping import interruptible

_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufdd0-\ufdef"
    + "".join(chr(plane << 16 | end) for plane in range(17) for end in (0xFFFE, 0xFFFF))
    + "]"
)
_SETS_BETWEEN_NEWS = 10_000


class Rendering:
    """The format and the layout of one output, and what its writer has to tell the user."""

    def __init__(self, format: str, layout: Layout) -> None:
        self.format, self.layout = format, layout
        self.colour = False
        self.width: int | None = None
        """The columns of the terminal that the text goes to, if it goes to one."""
        self.stopped: str | None = None
        """Set by a writer that was stopped partway through a list, and marked it so."""
        self.remark: str | None = None
        """Set by a writer whose format has no room for something that the user must know."""


class View(NamedTuple):
    """The notes, table and picture that a result shows of itself in Jupyter. Each is optional."""

    notes: Sequence[str] = ()
    header: Sequence[str] = ()
    rows: Iterable[Sequence[object]] = ()
    size: int = 0
    """How many rows there are."""
    findings: Sequence[Finding] = ()
    has_picture: bool = False


Writer = Callable[[Any, Rendering], Iterable[str | bytes]]


def lazy_writer(module: str) -> Writer:
    """Return the `write` of a module of this package. Some are heavy, so it is imported on use."""
    name = f"reasoner.reports.{module}"
    return lambda result, rendering: import_module(name).write(result, rendering)


class SetStream:
    """The blocks of a list of sets, until it ends or a limit stops the work."""

    def __init__(self, listing: Listing, rendering: Rendering) -> None:
        self.listing, self.rendering = listing, rendering
        self.written = self.last_order = 0

    def __iter__(self) -> Iterator[Block]:
        blocks, announced = blocks_of(self.listing), 0
        while self.is_cut:
            try:
                block = interruptible(blocks.__next__)
            except LimitError as error:
                self.rendering.stopped = str(error)
                return
            yield block
            self.written += len(block.sets)
            self.last_order = len(block.sets[-1])
            if self.written - announced >= _SETS_BETWEEN_NEWS:
                announced = self.written
                announce(f"writing sets ({self.written:,} of {self.listing.size:,})")

    @property
    def is_cut(self) -> bool:
        """Return whether some sets of the list have not been written."""
        return self.written < self.listing.size

    def scope(self, scope: Scope, is_by_order: bool) -> Scope:
        """Return a result's scope, narrowed to the sets that have been written."""
        if not self.is_cut:
            return scope
        whole_to_order = self.last_order - 1 if is_by_order and self.written else None
        return scope.cut_short(self.rendering.stopped, whole_to_order)


def printable(text: str) -> str:
    """Spell out controls and noncharacters, which would steer a terminal or break a file."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)
