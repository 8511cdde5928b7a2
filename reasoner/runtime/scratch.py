"""Files for libraries that take nothing else."""

import os
import tempfile
from contextlib import suppress
from typing import IO


def scratch_file() -> IO[bytes]:
    """Open a nameless file. Where the system allows, it is in memory and needs no disk."""
    with suppress(AttributeError, OSError):
        return open(getattr(os, "memfd_create")("cig-reason"), "w+b")  # noqa: B009
    return tempfile.TemporaryFile()
