"""The boxes and lines of a GraphML document, through all its nested graphs."""

from collections.abc import Iterator

from reasoner.common.digraph import preorder
from reasoner.common.errors import InputError
from reasoner.readers.content import Content
from reasoner.readers.diagrams.diagram import (
    Box,
    Diagram,
    Head,
    Line,
    guess_warning,
    omission_warning,
)
from reasoner.readers.diagrams.labels import collapsed, without_html
from reasoner.readers.files.xml import Element, element_tree

_STRUCTURE = ("graph", "node", "edge", "hyperedge", "locator")
_ENDS = ("source", "target")
_MARKS = ("diamond", "circle", "dash", "t_shape", "crows_foot")

_HYPEREDGE = omission_warning(
    "a hyperedge is left out", "Draw an edge for each pair that it joins."
)
_LOCATOR = omission_warning("what a locator points to is not fetched", "Copy it into this file.")
_NO_DEFAULT = guess_warning(
    "no edgedefault says whether edges are directed, so they are taken to be",
    "Give the graph an edgedefault of directed or undirected.",
)


def diagram_of(content: Content) -> Diagram:
    """Return the nodes of a GraphML document as boxes, and its edges as lines."""
    diagram = Diagram(content, "GraphML graph")
    _Document(diagram, element_tree(content.xml, content.name)).read()
    return diagram


class _Document:
    def __init__(self, diagram: Diagram, root: Element) -> None:
        self.diagram, self.root = diagram, root
        keys = [key.attributes for key in root.all("key")]
        self.titles = {key.get("id"): key.get("attr.name", key.get("id", "")) for key in keys}

    def read(self) -> None:
        """Add all boxes and then all lines, since an edge may be written before its nodes."""
        edges = []
        for element, default in _structure(self.root):
            if element.tag == "node":
                self._add_box(element)
            elif element.tag == "edge":
                edges.append((element, default))
            elif element.tag == "hyperedge":
                ends = [self._id(one, "node") for one in element.all("endpoint")]
                text = "between " + " and ".join(map(collapsed, ends))
                self.diagram.touched.update(ends)
                self.diagram.leave_out(_HYPEREDGE, _spot(element), text)
            elif element.tag == "locator":
                address = collapsed(element.attributes.get("href", "no address"))
                self.diagram.remark(_LOCATOR, _spot(element), address)
        for element, default in edges:
            self._add_line(element, default)

    def _add_box(self, node: Element) -> None:
        id, drawn = self._id(node, "id"), _drawn(node)
        if id in self.diagram.boxes:
            first = self.diagram.boxes[id].spot
            raise self._error(node, f"the node {id[:80]!r} is already defined ({first}). Keep one.")
        label = next(_labels(drawn), "")
        self.diagram.boxes[id] = Box(
            _spot(node),
            label or collapsed(id) or "unnamed",
            None if label else self._data_label(node) or None,
            is_unlabelled=bool(drawn) and not label,
            is_container=any(graph.children for graph in node.all("graph")),
            may_be_decoration=bool(drawn),
        )

    def _add_line(self, edge: Element, default: str | None) -> None:
        source, target = self._id(edge, "source"), self._id(edge, "target")
        for id in (source, target):
            if id not in self.diagram.boxes:
                raise self._error(edge, f"there is no node {id[:80]!r}. Add it, or correct the id.")
        drawn = _drawn(edge)
        if arrows := next((one for one in drawn if one.tag == "Arrows"), None):
            heads = _head(arrows, "source"), _head(arrows, "target")
        else:
            heads = Head.NONE, Head.ARROW if self._is_directed(edge, default) else Head.NONE
        label = next(_labels(drawn), "") or self._data_label(edge)
        self.diagram.lines.append(Line(_spot(edge), source, target, *heads, label))

    def _is_directed(self, edge: Element, default: str | None) -> bool:
        own = edge.attributes.get("directed", "").strip().lower()
        if own in ("true", "1", "false", "0"):
            return own in ("true", "1")
        if own:
            raise self._error(edge, f"directed is {own[:40]!r}. Write true or false.")
        if default not in ("directed", "undirected"):
            source, target = (self.diagram.called(edge.attributes[end]) for end in _ENDS)
            self.diagram.remark(_NO_DEFAULT, _spot(edge), f"{source} to {target}")
        return default != "undirected"

    def _data_label(self, element: Element) -> str:
        data = element.all("data")
        values = {self.titles.get(one.attributes.get("key")): one.text for one in data}
        texts = (collapsed(values.get(title, "")) for title in ("label", "Label", "name", "Name"))
        return next(filter(None, texts), "")

    def _id(self, element: Element, key: str) -> str:
        if key not in element.attributes:
            raise self._error(element, f"this <{element.tag}> has no {key}. Give it one.")
        return element.attributes[key]

    def _error(self, element: Element, text: str) -> InputError:
        return InputError(f"{self.diagram.place(_spot(element))}: {text}")


def _spot(element: Element) -> str:
    return f"line {element.line}"


def _structure(root: Element) -> list[tuple[Element, str | None]]:
    """Return the graphs, nodes and edges in file order, each with the nearest `edgedefault`."""

    def inner(parent: tuple[Element, str | None]) -> list[tuple[Element, str | None]]:
        element, default = parent
        children = (one for one in element.children if one.tag in _STRUCTURE)
        return [(one, one.attributes.get("edgedefault", default)) for one in children]

    return preorder(inner, [(root, root.attributes.get("edgedefault"))])


def _drawn(element: Element) -> list[Element]:
    """Return what yEd put in the data of a node or an edge, but not of a group's members."""
    inner = preorder(lambda one: one.children, element.all("data"))
    return [one for one in inner if "yworks.com" in one.namespace]


def _labels(drawn: list[Element]) -> Iterator[str]:
    """Yield the texts of yEd's `NodeLabel` and `EdgeLabel`, and of yEd Live's `Label`."""
    for one in drawn:
        if one.tag in ("NodeLabel", "EdgeLabel", "Label", "Label.Text"):
            text = collapsed(one.attributes.get("Text", one.text))
            if label := without_html(text) if text.lower().startswith("<html") else text:
                yield label


def _head(arrows: Element, end: str) -> Head:
    shape = arrows.attributes.get(end, "none")
    if shape == "none":
        return Head.NONE
    return Head.MARK if any(mark in shape for mark in _MARKS) else Head.ARROW
