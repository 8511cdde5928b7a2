"""Tell a lack of memory or disk space from a defect, however a library reports it."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager

from reasoner.common.errors import LimitError
from reasoner.runtime.memory import memory_limit
from reasoner.runtime.stopping import Interruption

MORE_MEMORY = "Allow it more memory (see ulimit -v), or try --max-order or --by object."
_NO_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_NO_MEMORY = ("out of memory", "bad_alloc", "cannot allocate memory", "can't start new thread")
_UNDER_A_LIMIT = (
    "failed to map segment",
    "cannot map zero-fill",
    "resource temporarily unavailable",
    "could not create thread",
    "without setting an exception",
    "without exception set",
)
"""These have other causes too, so they count only where the memory is limited."""


class OutOfMemory(LimitError):
    """An error for work that ran out of memory, or whose process died as if it had."""


def is_out_of_memory(error: BaseException | None) -> bool:
    """Return whether this error, or one that it was raised from, is a lack of memory."""
    if error is None or isinstance(error, MemoryError | OutOfMemory):
        return error is not None
    if not type(error).__module__.startswith("reasoner"):  # Ours may quote the user's text.
        signs = _NO_MEMORY + (_UNDER_A_LIMIT if memory_limit() else ())
        if any(sign in str(error).lower() for sign in signs):
            return True
        return is_out_of_memory(error.__cause__ or error.__context__)
    return False


def is_out_of_space(error: BaseException) -> bool:
    """Return whether a disk is full. `tempfile` then says that it finds no folder."""
    return isinstance(error, OSError) and (
        error.errno in _NO_SPACE or "No usable temporary directory" in str(error)
    )


def more_space(error: OSError) -> str:
    """Return the mend for a lack of space, with no full stop."""
    return "Free some disk space" + ", raise ulimit -f" * (error.errno == errno.EFBIG)


def _no_temporary_space(error: OSError) -> LimitError:
    reason = error.strerror if error.errno in _NO_SPACE else "no folder has room"
    return LimitError(
        f"A temporary file cannot be written: {reason}. {more_space(error)}, or set TMPDIR to a "
        "folder with room."
    )


@contextmanager
def shortages_as_limits() -> Iterator[None]:
    """Turn a lack of memory or of temporary space into a LimitError that gives the mend."""
    try:
        yield
    except (LimitError, GeneratorExit, KeyboardInterrupt, SystemExit, Interruption):
        raise
    except BaseException as error:  # A panic of Rust is no Exception.
        if is_out_of_memory(error):
            raise OutOfMemory(f"The work ran out of memory. {MORE_MEMORY}") from None
        if isinstance(error, OSError) and is_out_of_space(error):
            raise _no_temporary_space(error) from None
        raise
