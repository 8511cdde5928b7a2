"""An RDF document, as batches of triples."""

from collections.abc import Iterable
from typing import NamedTuple

from reasoner.readers.files.source import Source


class Batch:
    """Terms are IRIs, or `_:label` for blank nodes."""

    def __init__(self) -> None:
        self.links: list[tuple[str, str, str]] = []
        self.literals: list[tuple[str, str, str, str]] = []
        """Subject, property, text, and the datatype or `@language`."""


class RdfDocument(NamedTuple):
    source: Source
    batches: Iterable[Batch]
    prefixes: dict[str, str]
    """Full only once `batches` has been read to its end."""
