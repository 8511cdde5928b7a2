"""What every writer is told, and what it can tell back."""

import re
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import Any

from reasoner.analysis.cutsets.listing import Listing, blocks_of
from reasoner.common.errors import LimitError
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
    def __init__(self, format: str, layout: Layout) -> None:
        self.format, self.layout = format, layout
        self.colour = False
        self.width: int | None = None
        """The columns of the terminal that the text goes to, if it goes to one."""
        self.stopped: str | None = None
        """Set by a writer that was stopped partway through a list, and marked it so."""
        self.remark: str | None = None
        """Set by a writer whose format has no room for something that the user must know."""


Writer = Callable[[Any, Rendering], Iterable[str | bytes]]


def lazily(module: str, function: str = "write") -> Writer:
    """A writer whose module is imported when it is used, as some are heavy."""

    def write(result: Any, rendering: Rendering) -> Iterable[str | bytes]:
        writer: Writer = getattr(import_module(module), function)
        return writer(result, rendering)

    return write


class Stream:
    """The blocks of a list, for as long as the work may go on."""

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
        return self.written < self.listing.size

    def scope(self, scope: Scope, is_by_order: bool) -> Scope:
        """What is left of a result's scope once this list has been written."""
        if not self.is_cut:
            return scope
        whole_to_order = self.last_order - 1 if is_by_order and self.written else None
        return scope.cut_short(self.rendering.stopped, whole_to_order)


def printable(text: str) -> str:
    """Spell out controls and noncharacters, which would steer a terminal or break a file."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)
