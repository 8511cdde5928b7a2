"""Run tasks in other processes or on a Dask cluster, through `concurrent.futures.Executor`."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module

from reasoner.analysis.cutsets.analysis import Outcome, run_task
from reasoner.analysis.cutsets.task import Task
from reasoner.common.errors import InputError, LimitError, UsageError
from reasoner.runtime.progress import announce
from reasoner.runtime.stopping import Deadline, interruptible
from reasoner.runtime.worker import OWN_THREAD, Supervisor, WorkerStopped

_IN_FLIGHT = 256
_POLL_SECONDS = 0.05
_HANDOVER_SECONDS = 1.0
_WORKER_SECONDS = 10
_MOST_JOBS_ON_WINDOWS = 61


class Dispatcher:
    """Hands tasks to an executor, a bounded number at a time, until a deadline."""

    def __init__(self, executor: Executor, deadline: Deadline) -> None:
        self.executor, self.deadline = executor, deadline
        self.futures: list[Future[Outcome | None]] = []
        self.pending: set[Future[Outcome | None]] = set()

    def run(self, tasks: Sequence[Task]) -> list[Outcome | None]:
        """Return the outcomes in the order of the tasks, with None for each that was not
        reached."""
        try:
            with suppress(LimitError):
                interruptible(partial(self._submit_all, tasks))
            if self.deadline.has_passed:  # Workers know it too, and are handing in what they have.
                wait(self.pending, _HANDOVER_SECONDS)
        finally:
            for future in self.pending:
                future.cancel()
        try:
            outcomes = [_outcome(future) for future in self.futures]
        except BrokenExecutor:
            raise LimitError(
                "A worker process died. It may have run out of memory: try fewer --jobs. "
                'A script that uses jobs must guard its top level with if __name__ == "__main__".'
            ) from None
        return outcomes + [None] * (len(tasks) - len(outcomes))

    def _submit_all(self, tasks: Sequence[Task]) -> None:
        while not self.deadline.has_passed:
            start = len(self.futures)
            for task in tasks[start : start + _IN_FLIGHT - len(self.pending)]:
                self.futures.append(self.executor.submit(_run, task, self.deadline))
                self.pending.add(self.futures[-1])
            if not self.pending:
                return
            self.pending = wait(self.pending, _POLL_SECONDS, FIRST_COMPLETED).not_done
            announce(f"analysing top events ({len(self.futures) - len(self.pending):,} done)")


def _outcome(future: Future[Outcome | None]) -> Outcome | None:
    return future.result() if future.done() and not future.cancelled() else None


def _run(task: Task, deadline: Deadline) -> Outcome | None:
    if deadline.has_passed:
        return None
    if deadline.left is not None:  # Else the worker of each task would import these anew.
        import_module("reasoner.engines.attempts")
        import_module("reasoner.engines.bounded_search")
    try:
        if deadline.left is None:
            return run_task(task)
        return Supervisor(partial(run_task, task), deadline.left).run()
    except WorkerStopped:
        return None


@contextmanager
def processes(jobs: int) -> Iterator[Executor]:
    """Yield a pool that ends with the block. It spawns, as forking with threads is unsafe."""
    if sys.platform == "win32":
        jobs = min(jobs, _MOST_JOBS_ON_WINDOWS)
    before = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    executor = ProcessPoolExecutor(jobs, context, _serve_parent)
    try:
        yield executor
    finally:
        for process in set(multiprocessing.active_children()) - before:
            process.kill()
        executor.shutdown(cancel_futures=True)


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent process, and end this one if the parent is killed."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, name=OWN_THREAD, daemon=True).start()


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    """Yield the executor of the Dask scheduler at an address, once that has a worker."""
    try:
        from distributed import Client
    except ImportError:
        raise UsageError(
            '--scheduler needs Dask. Install the extra: pip install ".[dask]"'
        ) from None
    announce(f"connecting to {address}")
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"{address}: no Dask scheduler answers ({error}). Check the address."
        ) from None
    with client:
        announce(f"waiting for a worker at {address}")
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(
                f"{address}: the Dask scheduler has no worker. Start one: dask worker {address}"
            ) from None
        yield client.get_executor(pure=False)
