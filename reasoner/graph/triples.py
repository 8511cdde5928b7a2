"""The user's triples, as they were stated."""

from reasoner.graph.graph import Graph
from reasoner.readers.stated.triples import Batch


def term(graph: Graph, node: int) -> str:
    """Return a node's IRI, or a label if it is a blank node."""
    return graph.iris.get(node) or f"_:n{-node}"


def stated_batch(graph: Graph) -> Batch:
    """Return all the triples of the user's files."""
    batch = Batch()
    for predicate, pairs in graph.store.links(own=False).items():
        batch.links += [(term(graph, s), graph.iris[predicate], term(graph, o)) for s, o in pairs]
    for predicate, literals in graph.store.literals(graph.iris).items():
        batch.literals += [
            (term(graph, v.subject), graph.iris[predicate], v.text, v.tag) for v in literals
        ]
    return batch
