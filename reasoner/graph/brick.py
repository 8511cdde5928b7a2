"""The feeds of a Brick model, as a topology."""

import re
from collections import Counter

from reasoner.common.namespaces import split
from reasoner.graph.graph import Graph
from reasoner.graph.schema import Schema
from reasoner.readers.stated.topology import Block, Edge, Topology

_FEEDS = re.compile(
    r"https?://(?:brickschema\.org/schema/(?:[\d.]+/)?Brick(?:Frame)?|w3id\.org/rec)#(feeds|isFedBy)"
)


def brick_topologies(graph: Graph, schema: Schema) -> list[Topology]:
    """Return the topology of `feeds` and properties below it, such as `feedsAir`, if any."""
    ours = {
        node: match[1]
        for node, iri in graph.iris.items()
        if "#feeds" in iri or "#isFedBy" in iri
        if (match := _FEEDS.fullmatch(iri) or _FEEDS.fullmatch(iri.removesuffix("Air")))
    }
    pairs: dict[tuple[int, int], None] = {}
    for predicate, stated in schema.links.items() if ours else ():
        for above, is_flipped in schema.superproperties(predicate):
            if above in ours:
                is_backwards = is_flipped != (ours[above] == "isFedBy")
                pairs.update(dict.fromkeys((o, s) if is_backwards else (s, o) for s, o in stated))
                graph.usage.properties.add(predicate)
    if not pairs:
        return []
    nodes = list(dict.fromkeys(node for pair in pairs for node in pair))
    iris = {node: graph.iris.get(node, f"_:b{-node}") for node in nodes}
    uses = Counter(split(iri)[1] for iri in iris.values())
    names = {
        node: graph.ids.get(node) or (split(iri)[1] if uses[split(iri)[1]] == 1 else "") or iri
        for node, iri in iris.items()
    }
    graph.ids.update(names)  # So that the components are these very individuals.
    places = graph.places(nodes)
    topology = Topology(places[nodes[0]][0], "architecture")
    topology.blocks += sorted(Block(places[node][0], names[node]) for node in nodes)
    topology.edges += sorted(
        Edge(places[source][0], names[source], names[target]) for source, target in pairs
    )
    fed = {target for _, target in pairs}
    unneeded = [
        (names[whole], names[part], places[part][0])
        for whole, part in _parts(graph, schema)
        if whole in names and part in fed and not pairs.keys() & {(part, whole), (whole, part)}
    ]
    for whole, part, place in unneeded[:1]:
        more = f" So are {len(unneeded) - 1:,} more parts." if len(unneeded) > 1 else ""
        text = (
            f"{part} is fed, and is a part of {whole}, which is not taken to need it. If it does, "
            f"add a table row from {part} to {whole}.{more}"
        )
        graph.report([place], "left-out", "warning", text, [part])
    return [topology]


def _parts(graph: Graph, schema: Schema) -> list[tuple[int, int]]:
    """Return each whole with a part."""
    found = []
    for predicate, stated in schema.links.items():
        name = graph.local_name(predicate)
        if name in ("hasPart", "isPartOf"):
            found += [(s, o) if name == "hasPart" else (o, s) for s, o in stated]
    return sorted(set(found))
