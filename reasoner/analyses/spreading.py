"""Spread tasks over processes or a Dask cluster, through `concurrent.futures.Executor`."""

import multiprocessing
import signal
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice

from reasoner.analyses.cut_sets import Task, run
from reasoner.analyses.results import Analysis
from reasoner.errors import InputError, LimitError, UsageError
from reasoner.watch import TIMED_OUT, checkpoint, finishing, seconds_left, stop_reason, supervised

Outcome = tuple[Analysis, list[str]]
Spread = Callable[[Iterator[Task]], list[Outcome | None]]
_IN_FLIGHT = 256


def over(executor: Executor) -> Spread:
    """Outcomes come back in the order of the tasks. One that was never reached is None, or absent."""

    def spread(tasks: Iterator[Task]) -> list[Outcome | None]:
        futures: list[Future[Outcome | None]] = []
        pending: set[Future[Outcome | None]] = set()
        deadline = None if (left := seconds_left()) is None else time.time() + left
        try:
            while True:
                fresh = [executor.submit(_run_by, task, deadline) for task in islice(tasks, _IN_FLIGHT - len(pending))]
                futures += fresh
                if not (pending := pending.union(fresh)):
                    break
                pending = wait(pending, 0.05, FIRST_COMPLETED).not_done
                checkpoint(f"analysing top events ({len(futures) - len(pending):,} done)")
        except LimitError:
            with finishing():  # Workers know the deadline too, and are about to hand in what they found.
                wait(pending, 1.0 if stop_reason() == TIMED_OUT else 0)
        finally:
            for future in pending:
                future.cancel()
        try:
            return [future.result() if future.done() and not future.cancelled() else None for future in futures]
        except BrokenExecutor:
            raise LimitError(
                "A worker process died. It may have run out of memory: try fewer --jobs. "
                'A script that uses jobs must guard its top level with if __name__ == "__main__".'
            ) from None

    return spread


def _run_by(task: Task, deadline: float | None) -> Outcome | None:
    timeout = None if deadline is None else deadline - time.time()
    if timeout is not None and timeout <= 0:
        return None
    try:
        return supervised(lambda: run(task), timeout)
    except LimitError:
        if deadline is None or time.time() < deadline:
            raise
        return None


@contextmanager
def processes(jobs: int) -> Iterator[Executor]:
    """Fresh processes, since forking one that has threads is unsafe. Ctrl-C is for the parent to handle."""
    before = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    executor = ProcessPoolExecutor(jobs, context, signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        yield executor
    finally:
        for process in set(multiprocessing.active_children()) - before if stop_reason() else ():
            process.terminate()
        executor.shutdown(cancel_futures=True)


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise UsageError('--scheduler needs Dask. Install the extra: pip install ".[dask]"') from None
    checkpoint(f"connecting to {address}")
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no Dask scheduler answers ({error}). Check the address.") from None
    with client:
        yield client.get_executor(pure=False)
