"""How work learns that it must stop.

Work that may be stopped runs in a worker process (see worker.py), which is killed when the time is
up. So ordinary code checks nothing. Only code that has something to hand over, such as the cut sets
found so far, wraps its long steps in `interruptible`. It then gets a LimitError, and a little time.
"""

import time
from collections.abc import Callable
from typing import TypeVar

from reasoner.common.errors import LimitError

T = TypeVar("T")

TIMED_OUT = "the time limit was reached"
INTERRUPTED = "interrupted"


class Deadline:
    """A moment by the wall clock, which other processes and machines share. None is never."""

    def __init__(self, seconds: float | None) -> None:
        self.end = None if seconds is None else time.time() + seconds

    @property
    def left(self) -> float | None:
        return None if self.end is None else max(0.0, self.end - time.time())

    @property
    def has_passed(self) -> bool:
        return self.left == 0


class State:
    """What this process knows about stopping. Outside a worker, nothing ever asks it to stop."""

    def __init__(self) -> None:
        self.reset(Deadline(None))

    def reset(self, deadline: Deadline) -> None:
        self.deadline = deadline
        self.reason: str | None = None
        self.can_hand_over = False
        """Whether the work has reached a step that is `interruptible`."""
        self.is_interruptible = False


state = State()


class Interruption(BaseException):
    """Raised wherever an interruptible step happens to be. No `except Exception` swallows it."""


def interruptible(step: Callable[[], T]) -> T:
    """Run a step that a stop ends at once, with a LimitError that gives the reason."""
    state.can_hand_over, is_nested = True, state.is_interruptible
    try:
        try:
            state.is_interruptible = True
            if state.reason:
                raise Interruption
            return step()
        finally:
            state.is_interruptible = is_nested and not state.reason
    except Interruption:
        raise LimitError(state.reason) from None


def stop_reason() -> str | None:
    return state.reason


def seconds_left() -> float | None:
    """None where there is no time-out."""
    return state.deadline.left
