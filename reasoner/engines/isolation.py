"""Run the diagram library where a deep recursion or a lack of memory harms nothing else."""

import os
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from reasoner.runtime.memory import memory_limit, on_deep_stack
from reasoner.runtime.shortage import shortages_as_limits
from reasoner.runtime.standard_error import standard_error_to
from reasoner.runtime.worker import Supervisor

T = TypeVar("T")
_POOL_STACK_BYTES = 2**22
"""The library reserves 1 GiB for a thread of its own, though the caller's thread does the work."""


def isolated(work: Callable[[], T], is_small: bool = False, seconds: float | None = None) -> T:
    """Return the result of `work`, or raise OutOfMemory.

    No operation on a diagram can be interrupted, and the library aborts its process when it gets
    no memory. So only small work runs in this process, and only while memory has no limit.
    """
    os.environ.setdefault("OXIDD_STACK_SIZE", str(_POOL_STACK_BYTES))
    with shortages_as_limits():
        if is_small and not memory_limit():
            return work()
        return Supervisor(partial(_quietly, work), seconds).run()


def _quietly(work: Callable[[], T]) -> T:
    os.environ["RUST_BACKTRACE"] = "0"  # To print one takes memory, and without it never ends.
    with open(os.devnull, "wb") as nowhere, standard_error_to(nowhere):
        return on_deep_stack(work)
