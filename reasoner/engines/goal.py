"""What is asked of an engine, and what it gives."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Literal, NamedTuple

from reasoner.common.errors import LimitError
from reasoner.common.options.groups import Engine
from reasoner.engines.family import Family
from reasoner.runtime.shortage import OutOfMemory
from reasoner.runtime.stopping import stop_reason

OUTGROWN = "the decision diagram outgrew its budget (see --node-budget)"
OUT_OF_MEMORY = "the memory ran out (allow more, see ulimit -v, or try --max-order or --by object)"
MESH_SPENT = "the mesh has too many likely states to eliminate, and no diagram of it fits"
MESH_TOO_LARGE = "a traced mesh has too many bottlenecks to list"
SPENT = "the search used up its default effort (lift that with --timeout or --limit all)"


def reason_of(error: LimitError) -> str:
    """Return why the work was stopped, as a clause."""
    return stop_reason() or (OUT_OF_MEMORY if isinstance(error, OutOfMemory) else str(error))


def _expansions(groups: Sequence[tuple[int, ...]]) -> int:
    return prod(map(len, groups))


class Goal(NamedTuple):
    """The part of the family that is wanted. A diagram gives all of it; a search stops here."""

    engine: Engine = "auto"
    max_order: int | None = None
    sets: int | None = None
    """How many sets will be listed, or None for all."""
    through_order: int = 0
    """The search must be complete to this order in any case."""
    bounded: bool = True
    """Whether the default effort applies."""
    needs_diagram: bool = False
    """Whether the diagram will be built in any case, for a probability."""
    worth: Callable[[Sequence[tuple[int, ...]]], int] = _expansions
    """How many sets to list come from one set of groups."""
    suffices: Callable[[Family, int], bool] | None = None
    """Whether a family that is complete to some order is enough, where no number of sets tells."""


class SearchResult(NamedTuple):
    """The cut sets that an engine found, and how complete they are."""

    family: Family
    engine: Literal["asp", "diagram", "simulation"]
    complete_to: int | None = None
    """The family has every set up to this order. None stands for the goal's `max_order`."""
    stopped: str | None = None
    """Why the goal was not reached."""

    def has_all_up_to(self, order: int) -> bool:
        """Return whether the family has every set of this order or less."""
        return self.complete_to is None or self.complete_to >= order
