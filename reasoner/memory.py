"""Give freed memory back to the system between the phases of a large run."""

import sys


def release_memory(size: int) -> None:
    """`size` is the number of atoms or nodes just dealt with. glibc would keep what they took."""
    if sys.platform == "linux" and size > 100_000:
        import ctypes

        getattr(ctypes.CDLL(None), "malloc_trim", int)(0)
