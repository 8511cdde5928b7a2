"""Where an `owl:imports` may be found on disk. Nothing is ever downloaded."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import unquote

from reasoner.common.errors import ReasonerError
from reasoner.common.namespaces import OWL, RDF
from reasoner.common.options.groups import Reading
from reasoner.readers.catalogs import catalog_entries, local_path
from reasoner.readers.content import Content
from reasoner.readers.files.source import read_source
from reasoner.readers.registry import reader_of

_SUFFIXES = (".owl", ".ttl", ".rdf", ".owx", ".nt", ".nq", ".trig", ".jsonld", ".xml", ".n3", ".gz")
_BUILT_IN = re.compile(
    r"https?://(purl\.org/(capability-interaction-graph|nemo/gufo)|w3id\.org/cig-reason)#?(/[\d.]*)?"
    r"|http://www\.w3\.org/(2002/07/owl|2000/01/rdf-schema|1999/02/22-rdf-syntax-ns|ns/shacl)#?"
)


def is_built_in(iri: str) -> bool:
    """Whether our own ontology stands for this import, or it is one of the languages we read."""
    return _BUILT_IN.fullmatch(iri) is not None


def bare(iri: str) -> str:
    """An ontology's IRI without the ending that tools add and drop freely."""
    return iri.rstrip("#/")


class Finder:
    """Looks beside importing files: in Protégé's catalogs, by ontology IRI, and then by file
    name."""

    def __init__(self) -> None:
        self._declared: dict[Path, set[str]] = {}

    def find(self, iri: str, folders: Sequence[Path]) -> Path | None:
        """`folders` are those of the importing file, of the file that imported that, and so on."""
        for folder in folders:
            for name, path in catalog_entries(folder / "catalog-v001.xml", iri):
                if bare(name) == bare(iri) and os.path.isfile(path):
                    return path
        named = local_path(iri, folders[0]) if iri.startswith("file:") else None
        if named and os.path.isfile(named):
            return named
        return next(filter(None, (self._in_folder(iri, folder) for folder in folders)), None)

    def _in_folder(self, iri: str, folder: Path) -> Path | None:
        last = unquote(bare(iri).rpartition("/")[2])
        files = [
            path
            for path in sorted(folder.glob("*"))
            if path.suffix.lower() in _SUFFIXES and os.path.isfile(path)
        ]
        named = [path for path in files if last in (path.name, path.stem)]
        for path in named + files:
            if bare(iri) in self._ontologies(path):
                return path
        # A file of the right name will do, unless it says that it is another ontology.
        return next(
            (path for path in named if path.name == last or not self._ontologies(path)), None
        )

    def _ontologies(self, path: Path) -> set[str]:
        if path not in self._declared:
            self._declared[path] = {bare(iri) for iri in _ontology_iris(path)}
        return self._declared[path]


def _ontology_iris(path: Path) -> Iterator[str]:
    try:
        content = Content(read_source(path), Reading(), [])
        graphs = reader_of(content).read([content]).graphs
        for batch in (batch for document in graphs for batch in document.batches):
            for subject, predicate, value in batch.links:
                if (predicate, value) == (RDF + "type", OWL + "Ontology"):
                    yield subject
                elif predicate == OWL + "versionIRI":
                    yield value
    except ReasonerError:
        return  # A stray file beside the model is no concern of the model's.
