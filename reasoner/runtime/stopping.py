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
        """Return the seconds until the deadline, at least 0, or None if there is none."""
        return None if self.end is None else max(0.0, self.end - time.time())

    @property
    def has_passed(self) -> bool:
        """Return whether no time is left."""
        return self.left == 0


class State:
    """The stop request and deadline of this process. Outside a worker, there is never one."""

    def __init__(self) -> None:
        self.reset(Deadline(None))

    def reset(self, deadline: Deadline) -> None:
        """Forget any request to stop, and take a new deadline."""
        self.deadline = deadline
        self.reason: str | None = None
        self.can_hand_over = False
        """Whether the work has reached a step that is `interruptible`."""
        self.is_interruptible = False


state = State()


class Interruption(BaseException):
    """The exception that ends an interruptible step. No `except Exception` swallows it."""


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
    """Return why the work has been asked to stop, or None if it has not."""
    return state.reason


def seconds_left() -> float | None:
    """Return the seconds until the time-out, or None where there is none."""
    return state.deadline.left
