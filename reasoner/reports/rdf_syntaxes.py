"""rdflib's writers, made to give the same bytes on every run."""

import io
import json
import re
from typing import Any

import rdflib
from rdflib.plugins.serializers.turtle import TurtleSerializer

from reasoner.common.errors import UsageError
from reasoner.reports.rendering import printable

_NO_UNICODE = re.compile("[\ud800-\udfff]")
_NO_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class _ExactTurtle(TurtleSerializer):
    """rdflib's short form of a double keeps seven digits, so doubles are written as they were
    read."""

    def label(self, node: Any, position: int) -> str:
        if isinstance(node, rdflib.Literal) and node.datatype == rdflib.XSD.double:
            return node.n3()
        return super().label(node, position)


def serialise(graph: rdflib.Graph, syntax: str) -> str:
    """Everything is in the default graph, so Turtle is also TriG, and N-Triples is also N-Quads."""
    _refuse_characters(graph, _NO_UNICODE, "RDF", "Remove that character.")
    if syntax in ("turtle", "trig"):
        buffer = io.BytesIO()
        _ExactTurtle(graph).serialize(buffer)
        return buffer.getvalue().decode()
    if syntax in ("ntriples", "nquads"):
        return "".join(
            sorted(line + "\n" for line in graph.serialize(format="nt").split("\n") if line)
        )
    if syntax == "jsonld":
        nodes = json.loads(graph.serialize(format="json-ld"))
        return (
            json.dumps(sorted(nodes, key=lambda node: node["@id"]), indent=1, sort_keys=True) + "\n"
        )
    try:
        for predicate in sorted(set(map(str, graph.predicates()))):
            graph.namespace_manager.compute_qname_strict(predicate)
    except ValueError as error:
        raise UsageError(
            f"RDF/XML cannot write one of the properties ({error}). Choose Turtle."
        ) from None
    _refuse_characters(graph, _NO_XML, "RDF/XML", "Remove that character, or choose Turtle.")
    return graph.serialize(format="xml")


def _refuse_characters(
    graph: rdflib.Graph, forbidden: re.Pattern[str], syntax: str, mend: str
) -> None:
    texts = (str(term) for triple in graph for term in triple if forbidden.search(str(term)))
    if text := min(texts, key=lambda text: (len(text), text), default=None):
        code = ord(forbidden.findall(text)[0])
        raise UsageError(f"{syntax} cannot hold U+{code:04X} in '{printable(text[:80])}'. {mend}")
