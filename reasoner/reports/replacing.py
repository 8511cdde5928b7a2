"""Replace a file whole, or not at all."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from reasoner.common.errors import LimitError, ReasonerError, UsageError
from reasoner.readers.files.source import PathLike
from reasoner.runtime.shortage import is_out_of_space, more_space


def unwritable(name: str, error: OSError) -> ReasonerError:
    """Return the error for an output that cannot be written. A full disk is a resource limit."""
    text = f"{name} cannot be written: {error.strerror}."
    if is_out_of_space(error):
        return LimitError(f"{text} {more_space(error)}, or write it elsewhere with -o.")
    return UsageError(f"{text} Check its rights and its folder, or write it elsewhere with -o.")


@contextmanager
def replacing(path: PathLike) -> Iterator[PathLike]:
    """Yield a path to write to, which replaces the file if the block ends without an error."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # A device or a pipe is written to.
            yield path
            return
        draft.touch(exist_ok=False)
        yield draft
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise unwritable(os.fspath(path), error) from None
    finally:
        with suppress(OSError):
            draft.unlink()
