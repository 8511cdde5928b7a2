"""The names of the output formats, and which one a name or a suffix stands for."""

from collections.abc import Collection
from pathlib import Path

from reasoner.common.errors import UsageError
from reasoner.readers.files.source import PathLike

RDF_FORMATS = ("turtle", "rdfxml", "ntriples", "nquads", "trig", "jsonld")
PICTURES = ("svg", "png", "pdf", "dot")
BINARY = ("png", "pdf", "xlsx")
TREE_ONLY = (*PICTURES, "mef", "galileo")
"""Formats of an analysis that hold no cut set."""
_ALIASES = {
    "txt": ["text"],
    "md": ["markdown"],
    "htm": ["html"],
    "gv": ["dot"],
    "dft": ["galileo"],
    "ttl": ["turtle"],
    "nt": ["ntriples"],
    "nq": ["nquads"],
    "rdf": ["rdfxml"],
    "owl": ["rdfxml"],
    "xml": ["mef", "rdfxml"],
    "json": ["json", "jsonld"],
}


def choose_format(known: Collection[str], format: str | None, path: PathLike | None) -> str:
    """Return the format that is named, else that of the file's suffix, else the first known one."""
    suffix = Path(path).suffix[1:] if path is not None else ""
    given = (format or suffix or next(iter(known))).lower()
    for name in _ALIASES.get(given, [given.replace("-", "")]):
        if name in known:
            return name
    raise UsageError(
        f"This result cannot be written with the {'format' if format else 'suffix'} {given}. "
        f"Give --format {', '.join(known)}."
    )
