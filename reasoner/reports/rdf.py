"""Results as RDF that links to the model's own IRIs, and has the same bytes on every run."""

import hashlib
import io
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

import rdflib
from rdflib import Literal, URIRef
from rdflib.plugins.serializers.turtle import TurtleSerializer

from reasoner.common.errors import UsageError
from reasoner.common.findings import Finding
from reasoner.common.namespaces import MINTED, RDFS, mint
from reasoner.common.scope import Scope
from reasoner.model.rdf.graph import new_graph
from reasoner.reports.exports.caveats import warning_sentences
from reasoner.reports.rendering import printable

sh = rdflib.Namespace("http://www.w3.org/ns/shacl#")
COMMENT = URIRef(RDFS + "comment")
_NO_UNICODE = re.compile("[\ud800-\udfff]")
_NO_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def document(triples: Iterable[Any], syntax: str) -> Iterator[str]:
    """Yield the text of a graph of the triples."""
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
    """Return a namespace that results of other inputs or options do not share, so that graphs of
    several results can be merged."""
    return f"{MINTED}{kind}/{hashlib.sha256(repr(identity).encode()).hexdigest()[:12]}#"


class _ExactTurtle(TurtleSerializer):
    """A Turtle writer that keeps every digit of a double. rdflib's short form keeps seven."""

    def label(self, node: Any, position: int) -> str:
        if isinstance(node, rdflib.Literal) and node.datatype == rdflib.XSD.double:
            return node.n3()
        return super().label(node, position)


def serialise(graph: rdflib.Graph, syntax: str) -> str:
    """Return the text of a graph, or refuse a graph that the syntax cannot hold.

    Everything is in the default graph, so Turtle is also TriG, and N-Triples is also N-Quads.
    """
    _refuse(graph, _NO_UNICODE, "RDF", "Remove that character.")
    if syntax in ("turtle", "trig"):
        buffer = io.BytesIO()
        _ExactTurtle(graph).serialize(buffer)
        return buffer.getvalue().decode()
    if syntax in ("ntriples", "nquads"):
        lines = graph.serialize(format="nt").split("\n")
        return "".join(sorted(line + "\n" for line in lines if line))
    if syntax == "jsonld":
        nodes = sorted(json.loads(graph.serialize(format="json-ld")), key=lambda node: node["@id"])
        return json.dumps(nodes, indent=1, sort_keys=True) + "\n"
    try:
        for predicate in sorted(set(map(str, graph.predicates()))):
            graph.namespace_manager.compute_qname_strict(predicate)
    except ValueError as error:
        text = f"RDF/XML cannot write one of the properties ({error}). Choose Turtle."
        raise UsageError(text) from None
    _refuse(graph, _NO_XML, "RDF/XML", "Remove that character, or choose Turtle.")
    return graph.serialize(format="xml")


def _refuse(graph: rdflib.Graph, forbidden: re.Pattern[str], syntax: str, mend: str) -> None:
    texts = (str(term) for triple in graph for term in triple if forbidden.search(str(term)))
    if text := min(texts, key=lambda text: (len(text), text), default=None):
        code = ord(forbidden.findall(text)[0])
        raise UsageError(f"{syntax} cannot hold U+{code:04X} in '{printable(text[:80])}'. {mend}")
