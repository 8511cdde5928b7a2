"""Memory and stack space for large runs."""

import os
import sys
import threading
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")
_STACK_BYTES = 250 * 2**20
_M_ARENA_MAX = -8


def memory_limit() -> int | None:
    """Return the bytes that `ulimit -v` or `ulimit -d` allows this process, or None."""
    if sys.platform == "win32":
        return None
    import resource

    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return min((one for one in limits if one != resource.RLIM_INFINITY), default=None)


def spare_address_space() -> None:
    """Under a limit, keep glibc and OpenBLAS from reserving tens of megabytes for each thread."""
    if sys.platform == "linux" and memory_limit():
        import ctypes

        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
            mallopt(_M_ARENA_MAX, 1)


def release_memory(size: int) -> None:
    """Give freed memory back to the system, which glibc would keep.

    `size` is the number of atoms or nodes just dealt with.
    """
    if sys.platform == "linux" and size > 100_000:
        import ctypes

        getattr(ctypes.CDLL(None), "malloc_trim", int)(0)


def on_deep_stack(work: Callable[[], T]) -> T:
    """Return what `work` returns, from a thread with a large stack. Use it in a worker only. The
    diagram library needs it, as it recurses once for each variable."""
    results: list[T] = []
    errors: list[BaseException] = []

    def body() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)

    share = (memory_limit() or 0) // 2**23 * 2**20  # An eighth, in whole pages.
    usual = threading.stack_size(min(_STACK_BYTES, share or _STACK_BYTES))
    thread = threading.Thread(target=body, daemon=True)
    try:
        thread.start()
    finally:
        threading.stack_size(usual)
    thread.join()
    if errors:
        raise errors[0]
    return results[0]
