"""Choose a writer by result and format, and replace files whole or not at all."""

import os
import stat
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import Any, BinaryIO

from reasoner.analyses.results import Analysis, Answers, CheckReport, Diagnosis, Drawing, Fmea, Simulation
from reasoner.errors import UsageError
from reasoner.files.source import PathLike
from reasoner.model import Model
from reasoner.reports.style import Style
from reasoner.tree.fault_tree import FaultTree
from reasoner.watch import supervised

Result = (
    Analysis | Sequence[Analysis] | CheckReport | Simulation | Diagnosis | Fmea | Answers | Drawing | FaultTree | Model
)
Writer = Callable[[Any, Style], Iterable[str | bytes]]

RDF_FORMATS = ("turtle", "rdfxml", "ntriples", "nquads", "trig", "jsonld")
PICTURES = ("svg", "png", "pdf", "dot")
BINARY = ("png", "pdf", "xlsx")
_PLAIN = {"text": "text", "json": "json"}
_SHEETS = dict.fromkeys(("csv", "xlsx"), "exports.sheets")
_RDF = dict.fromkeys(RDF_FORMATS, "exports.rdf")
_DRAWN = dict.fromkeys(PICTURES, "drawing.formats")
_EXPORTS = {"html": "html.report", "mef": "exports.mef", "galileo": "exports.galileo", "lp": "exports.lp"}
# The module that writes each format of each result. They are imported on use, as some are heavy.
WRITERS: dict[type, dict[str, str]] = {
    Analysis: _PLAIN | _DRAWN | _EXPORTS | _SHEETS | _RDF,
    tuple: _PLAIN | _SHEETS | _RDF,
    CheckReport: _PLAIN | {"shacl": "exports.rdf"} | _RDF,
    Simulation: _PLAIN | _RDF,
    Diagnosis: _PLAIN,
    Fmea: _PLAIN | _SHEETS,
    Answers: _PLAIN,
    Drawing: _DRAWN,
    FaultTree: _DRAWN,
    Model: _RDF,
}
_ALIASES = {
    "txt": "text", "htm": "html", "gv": "dot", "dft": "galileo", "ttl": "turtle", "nt": "ntriples", "nq": "nquads",
    "rdf": "rdfxml", "owl": "rdfxml",
}  # fmt: skip


def render(result: Result, format: str = "text", *, tree: bool = False, full_tree: bool = False) -> str | bytes:
    """A result in one of the formats of docs/output.md. PNG, PDF and xlsx come as bytes."""
    style = Style(choose_format(kind_of(result), format), tree, full_tree)
    data = supervised(lambda: b"".join(pieces(result, style)))
    return data if style.format in BINARY else data.decode()


def save(
    result: Result, path: PathLike, format: str | None = None, *, tree: bool = False, full_tree: bool = False
) -> None:
    """Write a result to a file, in the format that its suffix stands for unless one is given."""
    style = Style(choose_format(kind_of(result), format, path), tree, full_tree)
    with replacing(path) as stream:
        supervised(lambda: stream.writelines(pieces(result, style)))


def kind_of(result: Result) -> type:
    return tuple if isinstance(result, Sequence) else type(result)


def choose_format(kind: type, format: str | None, path: PathLike | None = None) -> str:
    """The format that is named, else that of the file's suffix, else the first that the result has."""
    known = WRITERS[kind]
    suffix = Path(path).suffix[1:] if path is not None else ""
    given = (format or suffix or next(iter(known))).lower()
    name = _ALIASES.get(given, given.replace("-", ""))
    if name == "xml":
        name = "mef" if kind in (Analysis, tuple) else "rdfxml"
    if name == "json" and kind is Model:
        name = "jsonld"
    if name not in known:
        what = "the format" if format else "the suffix"
        reason = " It takes one top event at a time." if kind is tuple and name in WRITERS[Analysis] else ""
        raise UsageError(
            f"This result cannot be written with {what} {given}.{reason} Give --format {', '.join(known)}."
        )
    return name


def pieces(result: Result, style: Style) -> Iterator[bytes]:
    write: Writer = import_module(f"reasoner.reports.{WRITERS[kind_of(result)][style.format]}").write
    for piece in write(tuple(result) if isinstance(result, Sequence) else result, style):
        yield piece if isinstance(piece, bytes) else piece.encode(errors="backslashreplace")


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """A stream whose content takes the place of the file only once all of it has been written."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # A device or a pipe cannot be replaced.
            with open(path, "wb") as stream:
                yield stream
            return
        with open(draft, "xb") as stream:
            yield stream
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise UsageError(
            f"{os.fspath(path)} cannot be written: {error.strerror}. Check the folder and its rights."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
