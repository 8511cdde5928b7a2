"""Finds the file of an `owl:imports` on disk, also by OASIS XML catalogs. Nothing is downloaded."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import unquote, urlsplit

from reasoner.common.digraph import preorder
from reasoner.common.errors import ReasonerError
from reasoner.common.namespaces import OWL, RDF
from reasoner.common.options.groups import Reading
from reasoner.readers.content import Content
from reasoner.readers.files import xml
from reasoner.readers.files.source import read_source
from reasoner.readers.files.text import decode
from reasoner.readers.registry import reader_of

_SUFFIXES = (".owl", ".ttl", ".rdf", ".owx", ".nt", ".nq", ".trig", ".jsonld", ".xml", ".n3", ".gz")
_Based = tuple[xml.Element, Path | None]
_BUILT_IN = re.compile(
    r"https?://(purl\.org/(capability-interaction-graph|nemo/gufo)|w3id\.org/cig-reason)#?(/[\d.]*)?"
    r"|http://www\.w3\.org/(2002/07/owl|2000/01/rdf-schema|1999/02/22-rdf-syntax-ns|ns/shacl)#?"
)


def is_built_in(iri: str) -> bool:
    """Return whether our own ontology stands for this import, or it is a language that we read."""
    return _BUILT_IN.fullmatch(iri) is not None


def bare(iri: str) -> str:
    """Return an ontology's IRI without the ending that tools add and drop freely."""
    return iri.rstrip("#/")


class ImportFinder:
    """Looks beside importing files: in Protégé's catalogs, by ontology IRI, then by file name."""

    def __init__(self) -> None:
        self._declared: dict[Path, set[str]] = {}

    def find(self, iri: str, folders: Sequence[Path]) -> Path | None:
        """Return the file of an ontology, or None. `folders` are those of the importing file, of
        the file that imported that, and so on."""
        for folder in folders:
            for name, path in _catalog_entries(folder / "catalog-v001.xml", iri):
                if bare(name) == bare(iri) and os.path.isfile(path):
                    return path
        named = _local_path(iri, folders[0]) if iri.startswith("file:") else None
        if named and os.path.isfile(named):
            return named
        return next(filter(None, (self._in_folder(iri, folder) for folder in folders)), None)

    def _in_folder(self, iri: str, folder: Path) -> Path | None:
        last = unquote(bare(iri).rpartition("/")[2])
        files = [path for path in sorted(folder.glob("*")) if path.suffix.lower() in _SUFFIXES]
        files = list(filter(os.path.isfile, files))
        named = [path for path in files if last in (path.name, path.stem)]
        for path in named + files:
            if bare(iri) in self._ontologies(path):
                return path
        # A file of the right name will do, unless it says that it is another ontology.
        fitting = (path for path in named if path.name == last or not self._ontologies(path))
        return next(fitting, None)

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


def _catalog_entries(path: Path, iri: str) -> Iterator[tuple[str, Path]]:
    """Yield each name with its file, from this catalog and those that it leads to. Rewrite rules
    are applied to `iri`. A catalog is opened only once the earlier ones are used up."""
    catalogs = [path]
    seen: set[str] = set()
    for catalog in catalogs:
        if not os.path.isfile(catalog) or os.path.realpath(catalog) in seen:
            continue
        seen.add(os.path.realpath(catalog))
        for element, folder in _elements(catalog):
            name, reference = _entry(element, iri)
            target = _local_path(reference, folder) if reference else None
            if target and element.tag == "nextCatalog":
                catalogs.append(target)
            elif target:
                yield name, target


def _entry(element: xml.Element, iri: str) -> tuple[str, str]:
    """Return the name that an element is for and its target, both empty if it is no entry."""
    attributes = element.attributes
    if element.tag == "uri":
        return attributes.get("name", ""), attributes.get("uri", "")
    if element.tag == "nextCatalog":
        return "", attributes.get("catalog", "")
    start = attributes.get("uriStartString")
    if element.tag == "rewriteURI" and start and iri.startswith(start):
        return iri, attributes.get("rewritePrefix", "") + iri.removeprefix(start)
    return "", ""


def _elements(catalog: Path) -> list[_Based]:
    """Return the elements in the order of the file, each with its local `xml:base` folder."""
    name = str(catalog)
    root = xml.element_tree(xml.plain_xml(decode(read_source(catalog), []), name), name)
    return preorder(
        lambda parent: [_based(child, parent[1]) for child in parent[0].children],
        [_based(root, catalog.parent)],
    )


def _based(element: xml.Element, folder: Path | None) -> _Based:
    if base := element.attributes.get("base", "").replace("\\", "/"):
        folder = _local_path(base, folder)
        # The standard drops a last part with no slash after it, but people mean the folder.
        if folder and not base.endswith("/") and not os.path.isdir(folder):
            folder = folder.parent
    return element, folder


def _local_path(reference: str, folder: Path | None) -> Path | None:
    from urllib.request import url2pathname

    try:
        parts = urlsplit(reference.replace("\\", "/"))
    except ValueError:
        return None
    # A host, or a path that starts with two slashes, would be a network share.
    is_remote = parts.netloc not in ("", "localhost") or parts.path.startswith("//")
    if parts.scheme not in ("", "file") or is_remote:
        return None
    path = Path(url2pathname(parts.path))
    if folder:
        return folder / path
    return path if parts.scheme else None
