"""Results as RDF that links to the model's own IRIs."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any

import rdflib
from rdflib import Literal, URIRef

from reasoner.common.findings import Finding
from reasoner.common.namespaces import MINTED, RDFS, mint
from reasoner.common.scope import Scope
from reasoner.model.rdf.graph import new_graph
from reasoner.reports.exports.caveats import warning_sentences
from reasoner.reports.rdf_syntaxes import serialise
from reasoner.reports.rendering import printable

sh = rdflib.Namespace("http://www.w3.org/ns/shacl#")
COMMENT = URIRef(RDFS + "comment")


def document(triples: Iterable[Any], syntax: str) -> Iterator[str]:
    graph = new_graph()
    graph.bind("sh", sh)
    for triple in triples:
        graph.add(triple)
    yield serialise(graph, syntax)


def scope_triples(subject: object, scope: Scope, findings: Iterable[Finding] = ()) -> Iterator[Any]:
    """Yield the warnings and the scope of a result, as comments on it."""
    texts = (*warning_sentences(findings), *map(printable, scope.sentences()))
    return ((subject, COMMENT, Literal(text)) for text in texts)


def add_remarks(graph: rdflib.Graph, remarks: Iterable[str]) -> None:
    """Say in a converted model how it was read, since that no longer shows in its triples."""
    for text in remarks:
        graph.add((URIRef(mint("model", "conversion")), COMMENT, Literal(text)))


def namespace_of(kind: str, *identity: object) -> str:
    """A namespace that results from other inputs or options do not share, so that they can be
    merged."""
    return f"{MINTED}{kind}/{hashlib.sha256(repr(identity).encode()).hexdigest()[:12]}#"
