"""What every writer is told, and what it can tell back."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from reasoner.analyses.listing import Listing, blocks_of
from reasoner.analyses.results import Analysis
from reasoner.engines.listing import Block
from reasoner.errors import LimitError
from reasoner.phrases import counted
from reasoner.watch import checkpoint, stop_reason

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@dataclass
class Style:
    format: str
    tree: bool = False
    """Whether JSON includes the fault tree."""
    full_tree: bool = False
    """Whether to keep gates with one input, and in the terminal not to fold."""
    colour: bool = False
    stopped: str | None = None
    """Set by a writer that was stopped partway through a list, and marked it so."""


class Stream:
    """The blocks of a list, for as long as the work may go on."""

    def __init__(self, listing: Listing, style: Style) -> None:
        self.listing, self.style = listing, style
        self.written = self.last_order = 0

    def __iter__(self) -> Iterator[Block]:
        try:
            for block in blocks_of(self.listing):
                yield block
                self.written += len(block.sets)
                self.last_order = len(block.sets[-1])
                if self.is_cut:
                    checkpoint(f"writing sets ({self.written:,} of {self.listing.size:,})")
        except LimitError as error:
            self.style.stopped = stop_reason() or str(error)

    @property
    def is_cut(self) -> bool:
        return self.written < self.listing.size


def printable(text: str) -> str:
    """Spell out control characters, which would steer a terminal or break an XML file."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def share(chance: float, top: float | None) -> float | None:
    """A cut set's probability as a part of the top event's. Sets overlap, so shares may add up to more than 1."""
    return min(1.0, chance / top) if top else None


def coverage(result: Analysis) -> str:
    """How many minimal cut sets there are, and how many of them are listed."""
    size = result.cut_sets.size
    if result.complete:
        return f"{counted(size, 'minimal cut set')}" + (", all listed." if size > 1 else ".")
    if not size and result.count and not result.stopped:
        return f"{counted(result.count, 'minimal cut set')}, none listed."
    total = "an unknown number" if result.count is None else f"{result.count:,}"
    text = f"The list is incomplete: it has {size:,} of {total} minimal cut sets"
    if result.complete_to_order:
        text += f", and is complete up to order {result.complete_to_order}"
    return text + (f". Stopped: {result.stopped}." if result.stopped else ". Raise --limit for more.")


def probability_text(result: Analysis) -> str | None:
    if result.probability is not None:
        return f"{result.probability:.6g} (exact)"
    if bounds := result.probability_bounds:
        return f"between {_outward(bounds[0], -1)} (lower bound) and {_outward(bounds[1], 1)} (upper bound)"
    return None


def _outward(bound: float, direction: int) -> str:
    """Round a bound so that it stays one."""
    from decimal import ROUND_CEILING, ROUND_FLOOR, Context

    return f"{float(Context(6, ROUND_CEILING if direction > 0 else ROUND_FLOOR).create_decimal(repr(bound))):.6g}"
