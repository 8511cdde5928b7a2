"""Native libraries write to the descriptor of standard error, and not through `sys.stderr`."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO


@contextmanager
def standard_error_to(file: IO[bytes]) -> Iterator[None]:
    """Send all that is written to descriptor 2 to a file, for the length of the block."""
    with suppress(AttributeError, OSError, ValueError):  # It may be closed, or its disk full.
        sys.stderr.flush()
    try:
        saved = os.dup(2)
    except OSError:
        yield
        return
    try:
        os.dup2(file.fileno(), 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
