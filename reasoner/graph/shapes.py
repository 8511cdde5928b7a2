"""SHACL shapes among the inputs. They describe a graph, and are no part of the model."""

from itertools import chain

from reasoner.common.digraph import reachable
from reasoner.common.namespaces import OWL, RDF, RDFS
from reasoner.graph.graph import Graph
from reasoner.graph.schema import Schema

SHACL = "http://www.w3.org/ns/shacl#"
_ALIGNING = (
    RDFS + "subClassOf",
    RDFS + "subPropertyOf",
    OWL + "equivalentClass",
    OWL + "equivalentProperty",
    OWL + "inverseOf",
    OWL + "sameAs",
)


def read_shapes(graph: Graph, schema: Schema) -> set[int]:
    """Find the shapes, and return what only they name."""
    terms = {node for iri, node in schema.nodes.items() if iri.startswith(SHACL)}
    shapes = graph.usage.shapes = _shapes(schema, terms) if terms else set()
    if not shapes:
        return set()
    for place in {places[0] for places in graph.places(shapes).values() if places}:
        text = "SHACL shapes are passed over. The model is not validated against them."
        graph.report([place], "shapes-ignored", "note", text)

    in_shapes, elsewhere = set(shapes), {*schema.links, *schema.literals}
    elsewhere.update(kind for _, kind in schema.pairs(RDF + "type"))
    aligning = {schema.nodes.get(iri) for iri in _ALIGNING}
    for predicate, pairs in schema.links.items():
        if predicate in aligning or graph.meanings(schema.superproperties(predicate)):
            elsewhere.update(chain.from_iterable(pairs))
            continue
        for subject, value in pairs:
            if subject in shapes:
                in_shapes.add(value)
            else:
                elsewhere.update(end for end in (subject, value) if end not in shapes)
    return in_shapes - elsewhere


def _shapes(schema: Schema, terms: set[int]) -> set[int]:
    """Return whatever is described in SHACL's terms, with the cells of its lists."""
    shapes = {subject for subject, kind in schema.pairs(RDF + "type") if kind in terms}
    values = []
    for term in terms:
        shapes.update(literal.subject for literal in schema.literals.get(term, ()))
        for subject, value in schema.links.get(term, ()):
            shapes.add(subject)
            values.append(value)
    first, rest = dict(schema.pairs(RDF + "first")), dict(schema.pairs(RDF + "rest"))
    cells = {cell: (rest[cell], first.get(cell, 0)) for cell in rest.keys() - shapes}
    shapes.update(one for one in reachable(lambda n: cells.get(n, ()), values) if one in cells)
    return shapes
