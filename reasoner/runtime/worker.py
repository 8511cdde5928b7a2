"""Run work in a child process, so that a time-out or Ctrl-C leaves nothing running.

Grounding and a single operation on a decision diagram cannot be interrupted from within, but a
process can always be killed. The supervisor first asks the worker to stop. One that has something
to hand over gets time to do so (see stopping.py); any other is killed at once.
"""

import _thread
import os
import signal
import socket
import sys
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, Generic, NoReturn, TypeVar

from reasoner.common.errors import LimitError
from reasoner.runtime import progress
from reasoner.runtime.channel import Channel
from reasoner.runtime.memory import spare_address_space
from reasoner.runtime.shortage import MORE_MEMORY, OutOfMemory, shortages_as_limits
from reasoner.runtime.stopping import TIMED_OUT, Deadline, Interruption, state

T = TypeVar("T")

OWN_THREAD = "cig-reason"
"""The name of a thread that only waits, and so holds no lock that a fork would copy."""
_MAY_HOLD_LOCKS = ("reasoner", "clingo", "owlready2", "rdflib", "importlib")
_POLL_SECONDS = 0.05
_REPLY_SECONDS = 0.7
"""A worker that does not answer within this time is inside a library, and cannot hand over."""
_HANDOVER_SECONDS = 10.0
_SPAWNED = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from reasoner.runtime.worker import serve_socket; serve_socket(int(sys.argv[1]))"
)


class WorkerStopped(LimitError):
    """An error for a worker that was stopped before it had anything to return."""


def supervised(
    work: Callable[[], T],
    timeout: float | None = None,
    *,
    shared: Sequence[object] = (),
    may_hang: bool = False,
) -> T:
    """Return what `work` returns, which may be a partial result if it was stopped.

    With no time-out the work runs in this process, and Ctrl-C ends it as it ends any Python code.
    Work that `may_hang` inside a library gets a worker all the same, unless this is one already.
    """
    try:
        with shortages_as_limits():
            if timeout is None and (not may_hang or _link is not None):
                return work()
            return Supervisor(work, timeout, shared).run()
    except WorkerStopped as error:
        raise LimitError(*error.args) from None


def streamed(work: Callable[[], Iterable[T]]) -> Generator[T, None, None]:
    """Yield what `work` yields in a worker, which makes each item while the last is used."""
    supervisor = Supervisor(partial(_send_each, work))
    with supervisor.started():
        while boxed := supervisor.next_result():
            yield boxed[0]


def _send_each(work: Callable[[], Iterable[T]]) -> list[T]:
    """Send each item in a list of its own, and return the empty list that ends them."""
    assert _link
    for item in work():
        _link.channel.send("result", [item])
    return []


class Supervisor(Generic[T]):
    """The parent's side of one worker.

    `work` must be picklable. The `shared` objects are ones that the result may refer to, and that
    this process has already, so they are not sent back.
    """

    def __init__(
        self, work: Callable[[], T], timeout: float | None = None, shared: Sequence[object] = ()
    ) -> None:
        self.work, self.shared = work, shared
        self.deadline = Deadline(timeout)
        self.phase = "starting"
        self.reason: str | None = None
        self._patience = Deadline(None)

    def run(self) -> T:
        """Start the worker, and return its result."""
        with self.started():
            return self.next_result()

    @contextmanager
    def started(self) -> Iterator[None]:
        """Keep a worker running for the length of the block, and then kill it."""
        self._channel, far_end = (Channel(end, self.shared) for end in socket.socketpair())
        start = _Forked if _can_fork() else _Spawned
        process = start(self.work, self.deadline, self._channel, far_end)
        try:
            far_end.socket.close()
            yield
        finally:
            process.kill()
            self._channel.socket.close()

    def on_tick(self) -> None:
        """Do nothing. It is called many times a second, for a subclass to show progress."""

    def on_interrupt(self) -> None:
        """Handle Ctrl-C. By default the worker is killed, and the caller gets the interrupt."""
        raise KeyboardInterrupt

    def on_output(self) -> None:
        """Do nothing. It is called before the worker begins to write its result."""

    def stop(self, reason: str) -> None:
        """Ask the worker to stop, and give it a short time to reply."""
        self.reason = reason
        self._patience = Deadline(_REPLY_SECONDS)
        self._tell("stop", reason)

    def next_result(self) -> T:
        """Wait for the worker's next result. Raise Overrun if it is stopped without one."""
        while not self._patience.has_passed:
            try:
                if self.deadline.has_passed and not self.reason:
                    self.stop(TIMED_OUT)
                if self._channel.poll(_POLL_SECONDS):
                    kind, value = self._receive()
                    if kind == "result":
                        result: T = value
                        return result
                    self._handle(kind, value)
                self.on_tick()
            except KeyboardInterrupt:
                self.on_interrupt()
        raise WorkerStopped(f"Stopped while {self.phase}: {self.reason}.")

    def _receive(self) -> tuple[str, Any]:
        try:
            return self._channel.receive()
        except (EOFError, OSError):
            raise OutOfMemory(
                f"The work ended abruptly while {self.phase}. It may have run out of memory. "
                + MORE_MEMORY
            ) from None

    def _handle(self, kind: str, value: Any) -> None:
        if kind == "phase":
            self.phase = value
            progress.announce(value)
        elif kind == "stopping" and self.reason:
            self._patience = Deadline(_HANDOVER_SECONDS if value else 0)
        elif kind == "output":
            self._extend(value)
        elif kind == "error":
            if isinstance(value, LimitError) and str(value) == self.reason:
                raise WorkerStopped(f"Stopped while {self.phase}: {self.reason}.")
            raise value

    def _extend(self, least_seconds: float) -> None:
        left = 0 if self.reason else self.deadline.left
        self.deadline = Deadline(None if left is None else max(left, least_seconds))
        self.reason, self._patience = None, Deadline(None)
        self.on_output()
        self._tell("resume", self.deadline)

    def _tell(self, kind: str, value: object) -> None:
        with suppress(OSError):  # A worker that has ended is noticed when its answer is read.
            self._channel.send(kind, value)


def begin_output(least_seconds: float) -> None:
    """Forget a stop, and get at least this long to write what was found, if in a worker."""
    if _link:
        _link.begin_output(least_seconds)


class _Link:
    """The worker's side. A thread listens to the supervisor, and interrupts the main thread."""

    def __init__(self, channel: Channel) -> None:
        self.channel = channel
        self.resumed = threading.Event()
        self.has_replied = False
        signal.signal(signal.SIGINT, self._on_signal)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        threading.Thread(target=self._listen, daemon=True).start()

    def begin_output(self, least_seconds: float) -> None:
        self.resumed.clear()
        self.channel.send("output", least_seconds)
        self.resumed.wait()

    def announce(self, phase: str) -> None:
        """Send a phase. An interruption waits until then, so as not to cut the message in two."""
        if threading.current_thread() is not threading.main_thread():
            self.channel.send("phase", phase)
            return
        was_interruptible, state.is_interruptible = state.is_interruptible, False
        self.channel.send("phase", phase)
        state.is_interruptible = was_interruptible
        self._on_signal()

    def _listen(self) -> None:
        with suppress(EOFError, OSError):
            while True:
                kind, value = self.channel.receive()
                if kind == "resume":
                    state.reset(value)
                    self.has_replied = False
                    self.resumed.set()
                else:
                    self._stop(value)
        os._exit(1)  # The supervisor is gone, so nobody wants the result.

    def _stop(self, reason: str) -> None:
        state.reason = reason
        if not state.can_hand_over:
            self.channel.send("stopping", False)
            return
        _thread.interrupt_main()
        # Python handles a signal only between steps, so a reply shows that no library is stuck.
        while state.is_interruptible and not self.has_replied:
            time.sleep(_POLL_SECONDS / 10)
        self.channel.send("stopping", True)

    def _on_signal(self, *_: object) -> None:
        """Interrupt the work if the supervisor has asked for a stop. Ctrl-C alone does not."""
        if state.reason:
            self.has_replied = True
            if state.is_interruptible:
                state.is_interruptible = False
                raise Interruption


_link: _Link | None = None


def _serve(work: Callable[[], object], deadline: Deadline, channel: Channel) -> NoReturn:
    global _link
    try:
        spare_address_space()
        state.reset(deadline)
        _link = _Link(channel)
        progress.listener = _link.announce
        try:
            with shortages_as_limits():
                channel.send("result", work())
        except Exception as error:
            import traceback

            error.add_note("".join(traceback.format_exception(error)))
            channel.send("error", error)
    finally:
        os._exit(0)


def serve_socket(descriptor: int) -> NoReturn:
    """Receive work on an inherited socket and run it, as the entry point of a spawned worker."""
    channel = Channel(socket.socket(fileno=descriptor))
    work, deadline, channel.shared = channel.receive()[1]
    _serve(work, deadline, channel)


def _can_fork() -> bool:
    """Return whether a fork is safe. It costs next to nothing, but is unsafe on macOS, and while
    another thread may hold a lock that the worker needs."""
    if sys.platform != "linux":
        return False
    if _link is not None:
        return True
    own = {threading.get_ident()}
    own.update(one.ident or 0 for one in threading.enumerate() if one.name == OWN_THREAD)
    frames = [frame for thread, frame in sys._current_frames().items() if thread not in own]
    for frame in frames:
        if frame.f_globals.get("__name__", "").partition(".")[0] in _MAY_HOLD_LOCKS:
            return False
        frames += [frame.f_back] if frame.f_back else []
    return True


class _Forked:
    def __init__(
        self, work: Callable[[], object], deadline: Deadline, near: Channel, far: Channel
    ) -> None:
        with warnings.catch_warnings():  # About threads: ours hold no lock that the child needs.
            warnings.simplefilter("ignore", DeprecationWarning)
            self.pid = os.fork()
        if not self.pid:
            try:
                near.socket.close()
                _serve(work, deadline, far)
            finally:
                os._exit(1)

    def kill(self) -> None:
        with suppress(OSError):
            os.kill(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)


class _Spawned:
    """A worker in a new interpreter. Unlike multiprocessing, it never reruns the main script."""

    def __init__(
        self, work: Callable[[], object], deadline: Deadline, near: Channel, far: Channel
    ) -> None:
        import subprocess

        descriptor = far.socket.fileno()
        command = [sys.executable, "-c", _SPAWNED, str(descriptor), *map(str, sys.path)]
        if sys.platform == "win32":
            far.socket.set_inheritable(True)
            self.process = subprocess.Popen(command, close_fds=False)
        else:
            self.process = subprocess.Popen(command, pass_fds=[descriptor])
        far.socket.close()
        with suppress(OSError):
            near.send("work", (work, deadline, near.shared))

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
