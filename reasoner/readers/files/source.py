"""The bytes of one input: a file or standard input, unpacked if it is gzipped."""

import hashlib
import io
import os
import sys
import zlib
from pathlib import Path
from typing import BinaryIO, NamedTuple

from reasoner.common.errors import InputError
from reasoner.common.phrases import did_you_mean, nearest
from reasoner.readers.files.limits import enforce, limit
from reasoner.runtime.progress import announce

PathLike = str | os.PathLike[str]
_CHUNK = 2**22
_PIPE_IT = "Pipe the input in, or name its file."


class Origin(NamedTuple):
    """An input, as a report records it."""

    name: str
    sha256: str


class Source(NamedTuple):
    """The unpacked bytes of an input, with its path if it is a file."""

    origin: Origin
    data: bytes
    path: Path | None = None

    @property
    def name(self) -> str:
        """Return what messages call this input."""
        return self.origin.name

    @property
    def base(self) -> str:
        """Return the IRI that relative IRIs are resolved against."""
        return self.path.absolute().as_uri() if self.path else "file:///standard-input"


def read_source(path: PathLike) -> Source:
    """Read a file, or standard input for `-`."""
    given = os.fspath(path)
    name = "standard input" if given == "-" else given.encode(errors="replace").decode()
    announce(f"reading {name}")
    try:
        if given == "-":
            if sys.stdin is None or sys.stdin.closed:
                raise InputError(f"{name} is closed. {_PIPE_IT}")
            data = read_bounded(sys.stdin.buffer, name)
        else:
            enforce("FILE_BYTES", os.stat(given).st_size, name, "its size in bytes")
            with open(given, "rb") as stream:
                data = read_bounded(stream, name)
    except FileNotFoundError:
        raise InputError(f"{name}: there is no such file.{_hint(given)}") from None
    except IsADirectoryError:
        raise InputError(f"{name} is a folder. Name the files in it.") from None
    except OSError as error:
        mend = _PIPE_IT if given == "-" else "Check the path and its rights."
        raise InputError(f"{name} cannot be read: {error.strerror}. {mend}") from None
    origin = Origin(name, hashlib.sha256(data).hexdigest())
    if data.startswith(b"\x1f\x8b"):
        data = _gunzip(data, name)
    return Source(origin, data, None if given == "-" else Path(given))


def read_bounded(stream: BinaryIO, name: str) -> bytes:
    """Return all the bytes of a stream, or raise InputError past the limit on file size."""
    buffer = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        buffer.write(chunk)
        enforce("FILE_BYTES", buffer.tell(), name, "its size in bytes")
    return buffer.getvalue()


def _gunzip(data: bytes, name: str) -> bytes:
    import gzip

    try:
        # Measure first, so that a file that unpacks without end is refused without being kept.
        size, most = 0, limit("UNPACKED_BYTES")
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while size <= most and (chunk := stream.read(_CHUNK)):
                size += len(chunk)
        enforce("UNPACKED_BYTES", size, name, "its unpacked size in bytes")
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error):
        raise InputError(
            f"{name}: the gzip data is damaged or cut short. Copy the file again."
        ) from None


def _hint(given: str) -> str:
    if "://" in given:
        return (
            " Files are never downloaded: save it first, or read a SPARQL server with --endpoint."
        )
    path = Path(given)
    try:
        siblings = os.listdir(path.parent)
    except OSError:
        siblings = []
    close = [str(path.parent / sibling) for sibling in nearest(path.name, siblings, 1, 0.75)]
    return did_you_mean(close) or " Check the path."
