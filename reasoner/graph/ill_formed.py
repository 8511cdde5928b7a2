"""Ill-formed IRIs, such as one with a space. Each is read as its percent-encoded form."""

import re
from collections import defaultdict
from urllib.parse import quote

import pyoxigraph as ox

from reasoner.common.phrases import listed
from reasoner.graph.graph import Graph

_FORBIDDEN = re.compile(r'[\x00-\x20\x7f-\x9f<>"{}|\\^`\[\]#]|%(?![0-9A-Fa-f]{2})')


def well_formed(iri: str) -> str:
    """Return an IRI as it is if it is valid, and else percent-encoded."""
    if _is_valid(iri):
        return iri
    iri = iri.strip()
    parts = (_FORBIDDEN.sub(lambda bad: quote(bad[0]), part) for part in iri.split("#", 1))
    if _is_valid(encoded := "#".join(parts)):
        return encoded
    scheme, _, rest = iri.partition(":")
    encoded = f"{scheme}:{quote(rest)}"
    return encoded if _is_valid(encoded) else f"urn:cig-reason:ill-formed:{quote(iri)}"


def _is_valid(iri: str) -> bool:
    try:
        ox.NamedNode(iri)
    except ValueError:
        return False
    return True


def mend_iris(graph: Graph) -> None:
    """Replace each ill-formed IRI of a graph, and keep how it was written."""
    graph.written = {node: iri for node, iri in graph.iris.items() if not _is_valid(iri)}
    graph.iris.update((node, well_formed(iri)) for node, iri in graph.written.items())
    graph.prefixes = [(prefix, well_formed(space)) for prefix, space in graph.prefixes]


def report_mended(graph: Graph) -> None:
    """Report each ill-formed IRI: in a warning where the model uses it, and else in a note."""
    used = graph.ids.keys() | graph.usage.classes | graph.usage.properties
    groups: dict[tuple[str, bool], list[str]] = defaultdict(list)
    for node, places in graph.places(graph.written).items():
        for place in places:
            groups[place, graph.same.get(node, node) in used].append(repr(graph.written[node]))
    for (place, matters), written in groups.items():
        text = f"{listed(sorted(written), 4)}: this is no valid IRI"
        if matters:
            text += (
                ". It is read as if percent-encoded, but other tools drop its triples. "
                "Rename it, or write a space as %20."
            )
        else:
            text += ", which has no bearing on the model."
        graph.report([place], "ill-formed-iri", "warning" if matters else "note", text)
