"""An RDF document, as batches of triples."""

from collections.abc import Iterable
from typing import NamedTuple

from reasoner.readers.files.source import Source


class Batch:
    """A run of triples, whose terms are IRIs, or `_:label` for blank nodes."""

    def __init__(self) -> None:
        self.links: list[tuple[str, str, str]] = []
        self.literals: list[tuple[str, str, str, str]] = []
        """Subject, property, text, and the datatype or `@language`."""


class RdfDocument(NamedTuple):
    """The triples of one RDF input, which may be parsed only as they are taken."""

    source: Source
    batches: Iterable[Batch]
    prefixes: dict[str, str]
    """The namespace of each prefix. It is full only once `batches` has been read to its end."""
