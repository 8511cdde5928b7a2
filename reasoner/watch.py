"""Time-outs, Ctrl-C and progress.

Work runs in a thread of its own while the caller's thread watches the clock. Python loops call
`checkpoint`, and a clingo search is interrupted. Grounding and a single diagram operation cannot be
interrupted, so a thread that does not come back soon is left behind. The thread also has a deep
stack, which the diagram library needs because it recurses once for each variable.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from reasoner.errors import LimitError, UsageError

T = TypeVar("T")

TIMED_OUT = "the time limit was reached"
INTERRUPTED = "interrupted"
_STACK_BYTES = 250 * 2**20
_GRACE_SECONDS = 0.7
_FINISHING_SECONDS = 10.0


class Watch:
    """The state that a piece of work shares with the thread that watches it."""

    def __init__(self, timeout: float | None = None, show: Callable[[str], None] | None = None) -> None:
        if timeout is not None and not timeout > 0:
            raise UsageError("The time-out must be a positive number of seconds.")
        self.deadline = None if timeout is None else time.monotonic() + timeout
        self.show = show
        self.phase = "starting"
        self.reason: str | None = None
        self.finishing = False
        self.interrupt: Callable[[], None] | None = None
        self.outer: Watch | None = None

    def run(self, work: Callable[[], T]) -> T:
        """Return what `work` returns, which may be a partial result if it was stopped."""
        results: list[T] = []
        errors: list[BaseException] = []
        done = threading.Event()

        def body() -> None:
            _current.set(self)
            try:
                results.append(work())
            except BaseException as error:
                errors.append(error)
            done.set()

        previous = threading.stack_size(_STACK_BYTES)
        try:
            threading.Thread(target=body, daemon=True).start()
        finally:
            threading.stack_size(previous)
        self._wait(done)
        if errors:
            raise errors[0]
        if not results:
            raise self.error()
        return results[0]

    def error(self) -> LimitError:
        return LimitError(f"Stopped while {self.phase}: {self.reason}.")

    def _wait(self, done: threading.Event) -> None:
        stopped_at = None
        while True:
            try:
                if done.wait(0.05):
                    return
                if self.show:
                    self.show(self.phase)
            except KeyboardInterrupt:
                if self.reason == INTERRUPTED:
                    return
                self.reason = INTERRUPTED
            now = time.monotonic()
            if self.outer:
                self.outer.phase, self.reason = self.phase, self.reason or self.outer.reason
            if not self.reason and self.deadline is not None and now >= self.deadline:
                self.reason = TIMED_OUT
            if self.reason:
                stopped_at = stopped_at or now
                if interrupt := self.interrupt:
                    interrupt()
                if self.outer or now - stopped_at > (_FINISHING_SECONDS if self.finishing else _GRACE_SECONDS):
                    return


_current: ContextVar[Watch | None] = ContextVar("watch", default=None)


def supervised(work: Callable[[], T], timeout: float | None = None) -> T:
    """Run `work` under the current watch, or under a new one that passes Ctrl-C on to the caller."""
    if _current.get() and timeout is None:
        return work()
    watch = Watch(timeout)
    try:
        return watch.run(work)
    finally:
        if watch.reason == INTERRUPTED:
            raise KeyboardInterrupt


def within(seconds: float, work: Callable[[], T]) -> T | None:
    """Give a part of the work its own time limit. If it overruns, it is left behind and the result is None."""
    inner = Watch(max(seconds, 1e-6))
    inner.outer = _current.get() or Watch()
    inner.phase = inner.outer.phase
    try:
        return inner.run(work)
    except LimitError:
        checkpoint()
        if not inner.reason:
            raise
        return None


def checkpoint(phase: str | None = None) -> None:
    """Say what is being done, and raise LimitError if the work is to stop."""
    if (watch := _current.get()) and not watch.finishing:
        if watch.reason:
            raise watch.error()
        watch.phase = phase or watch.phase


def stop_reason() -> str | None:
    watch = _current.get()
    return watch.reason if watch else None


def seconds_left() -> float | None:
    watch = _current.get()
    return None if watch is None or watch.deadline is None else watch.deadline - time.monotonic()


@contextmanager
def interruptible(interrupt: Callable[[], None]) -> Iterator[None]:
    """Have the watching thread call `interrupt` if the work is to stop."""
    watch = _current.get() or Watch()
    watch.interrupt = interrupt
    try:
        yield
    finally:
        watch.interrupt = None


@contextmanager
def finishing() -> Iterator[None]:
    """Let work that was already stopped put together what it found, undisturbed by checkpoints."""
    watch = _current.get() or Watch()
    before, watch.finishing = watch.finishing, watch.reason is not None
    try:
        yield
    finally:
        watch.finishing = before
