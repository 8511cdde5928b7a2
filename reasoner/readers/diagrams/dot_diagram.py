"""What the attributes of a DOT graph say about its boxes and lines."""

import re

from reasoner.readers.content import Content
from reasoner.readers.diagrams.diagram import Box, Diagram, Head, Line, Remark, guess_warning
from reasoner.readers.diagrams.dot_parser import Arc, DotParser, Html, Node
from reasoner.readers.diagrams.labels import collapsed, unescaped, without_html

_ESCAPE = re.compile(r"(?s)\\(.)")
_RECORD_SIGN = re.compile(r"(?<!\\)(?:<[^<>]*>|[{}|])")

_INVISIBLE = Remark("left-out", "note", "an invisible edge is taken for layout, and left out")
_CLUSTER = Remark("left-out", "note", "clusters add nothing to the nodes in them")
_TO_CLUSTER = guess_warning(
    "an edge that is drawn to or from a cluster joins only the two nodes that it names",
    "Add an edge for each node that it is meant for.",
)
_UNKNOWN_DIR = guess_warning("an unknown dir is passed over", "Write forward, back, both or none.")


def diagram_of(content: Content) -> Diagram:
    """Return the nodes of a DOT graph as boxes, and its visible edges as lines."""
    diagram = Diagram(content, "DOT graph")
    graph = DotParser(content.text, diagram).parse()
    for name, line in graph.clusters.items():
        diagram.remark(_CLUSTER, f"line {line}", collapsed(name))
    for id, node in graph.nodes.items():
        diagram.boxes[id] = _box(id, node, is_cluster=id in graph.clusters)
    for arc in graph.arcs:
        _add_line(diagram, arc, "forward" if graph.is_directed else "none")
    return diagram


def _box(id: str, node: Node, is_cluster: bool) -> Box:
    name = collapsed(id) or "unnamed"
    label = node.attributes.get("label", id)
    if label == "\\N":
        label = id
    if node.attributes.get("shape") in ("record", "Mrecord") and not isinstance(label, Html):
        label = _RECORD_SIGN.sub(" ", label)
    label = _plain(label, {"N": name})
    return Box(
        f"line {node.line}",
        name,
        label if label not in ("", name) else None,
        is_container=is_cluster,
        may_be_decoration="invis" in node.attributes.get("style", ""),
    )


def _add_line(diagram: Diagram, arc: Arc, usual_way: str) -> None:
    attributes, spot = arc.attributes, f"line {arc.line}"
    tail, head = diagram.called(arc.tail), diagram.called(arc.head)
    text = f"between {tail} and {head}"
    if "invis" in attributes.get("style", ""):
        diagram.leave_out(_INVISIBLE, spot, text)
        return
    if attributes.get("lhead") or attributes.get("ltail"):
        diagram.remark(_TO_CLUSTER, spot, text)
    way = attributes.get("dir") or usual_way
    if way not in ("forward", "back", "both", "none"):
        diagram.remark(_UNKNOWN_DIR, spot, f"{way[:40]!r} {text}")
        way = usual_way
    at_tail = _head(way in ("back", "both"), attributes.get("arrowtail"))
    at_head = _head(way in ("forward", "both"), attributes.get("arrowhead"))
    label = attributes.get("label") or attributes.get("xlabel", "")
    label = _plain(label, {"T": tail, "H": head, "E": f"{tail}->{head}"})
    diagram.lines.append(Line(spot, arc.tail, arc.head, at_tail, at_head, label))


def _head(is_drawn: bool, shape: str | None) -> Head:
    return Head.ARROW if is_drawn and shape != "none" else Head.NONE


def _plain(label: str, names: dict[str, str]) -> str:
    """Return a label as plain text. `names` has what the letters after a backslash stand for."""
    if isinstance(label, Html):
        return without_html(label)
    meanings = dict.fromkeys("nlrG", " ") | names
    return unescaped(_ESCAPE.sub(lambda one: meanings.get(one[1], one[1])[:200], label))
