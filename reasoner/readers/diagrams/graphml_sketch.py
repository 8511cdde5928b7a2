"""The boxes and lines of a GraphML document, through all its nested graphs."""

from collections.abc import Iterator

from reasoner.common.errors import InputError
from reasoner.readers.content import Content
from reasoner.readers.diagrams.labels import collapsed, without_html
from reasoner.readers.diagrams.remarks import Remark
from reasoner.readers.diagrams.sketch import Box, Head, Line, Sketch
from reasoner.readers.files.xml import Element, element_tree

_STRUCTURE = ("graph", "node", "edge", "hyperedge", "locator")
_ENDS = ("source", "target")
_MARKS = ("diamond", "circle", "dash", "t_shape", "crows_foot")

_HYPEREDGE = Remark(
    "left-out", "warning", "a hyperedge is left out", "Draw an edge for each pair that it joins."
)
_LOCATOR = Remark(
    "left-out", "warning", "what a locator points to is not fetched", "Copy it into this file."
)
_NO_DEFAULT = Remark(
    "import-guessed",
    "warning",
    "no edgedefault says whether edges are directed, so they are taken to be",
    "Give the graph an edgedefault of directed or undirected.",
)


def sketch_of(content: Content) -> Sketch:
    sketch = Sketch(content, "GraphML graph")
    _Document(sketch, element_tree(content.xml, content.name)).read()
    return sketch


class _Document:
    def __init__(self, sketch: Sketch, root: Element) -> None:
        self.sketch, self.root = sketch, root
        keys = [child.attributes for child in root.children if child.tag == "key"]
        self.titles = {key.get("id"): key.get("attr.name", key.get("id", "")) for key in keys}

    def read(self) -> None:
        """Edges come last, since one may be written before its nodes."""
        edges = []
        for element, default in _structure(self.root):
            if element.tag == "node":
                self._add_box(element)
            elif element.tag == "edge":
                edges.append((element, default))
            elif element.tag == "hyperedge":
                ends = [self._id(one, "node") for one in element.children if one.tag == "endpoint"]
                text = "between " + " and ".join(map(collapsed, ends))
                self.sketch.touched.update(ends)
                self.sketch.leave_out(_HYPEREDGE, _spot(element), text)
            elif element.tag == "locator":
                address = collapsed(element.attributes.get("href", "no address"))
                self.sketch.remarks.add(_LOCATOR, _spot(element), address)
        for element, default in edges:
            self._add_line(element, default)

    def _add_box(self, node: Element) -> None:
        id, drawn = self._id(node, "id"), list(_drawn(node))
        if id in self.sketch.boxes:
            first = self.sketch.boxes[id].spot
            raise self._error(node, f"the node {id[:80]!r} is already defined ({first}). Keep one.")
        label = next(_labels(drawn), "")
        self.sketch.boxes[id] = Box(
            _spot(node),
            label or collapsed(id) or "unnamed",
            None if label else self._data_label(node) or None,
            is_unlabelled=bool(drawn) and not label,
            is_container=any(child.tag == "graph" and child.children for child in node.children),
            may_be_decoration=bool(drawn),
        )

    def _add_line(self, edge: Element, default: str | None) -> None:
        source, target = self._id(edge, "source"), self._id(edge, "target")
        for id in (source, target):
            if id not in self.sketch.boxes:
                raise self._error(edge, f"there is no node {id[:80]!r}. Add it, or correct the id.")
        drawn = list(_drawn(edge))
        if arrows := next((one for one in drawn if one.tag == "Arrows"), None):
            heads = _head(arrows, "source"), _head(arrows, "target")
        else:
            heads = Head.NONE, Head.ARROW if self._is_directed(edge, default) else Head.NONE
        label = next(_labels(drawn), "") or self._data_label(edge)
        self.sketch.lines.append(Line(_spot(edge), source, target, *heads, label))

    def _is_directed(self, edge: Element, default: str | None) -> bool:
        own = edge.attributes.get("directed", "").strip().lower()
        if own in ("true", "1", "false", "0"):
            return own in ("true", "1")
        if own:
            raise self._error(edge, f"directed is {own[:40]!r}. Write true or false.")
        if default not in ("directed", "undirected"):
            source, target = (self.sketch.called(edge.attributes[end]) for end in _ENDS)
            self.sketch.remarks.add(_NO_DEFAULT, _spot(edge), f"{source} to {target}")
        return default != "undirected"

    def _data_label(self, element: Element) -> str:
        data = [child for child in element.children if child.tag == "data"]
        values = {self.titles.get(one.attributes.get("key")): one.text for one in data}
        texts = (collapsed(values.get(title, "")) for title in ("label", "Label", "name", "Name"))
        return next(filter(None, texts), "")

    def _id(self, element: Element, key: str) -> str:
        if key not in element.attributes:
            raise self._error(element, f"this <{element.tag}> has no {key}. Give it one.")
        return element.attributes[key]

    def _error(self, element: Element, text: str) -> InputError:
        return InputError(f"{self.sketch.remarks.place(_spot(element))}: {text}")


def _spot(element: Element) -> str:
    return f"line {element.line}"


def _structure(root: Element) -> Iterator[tuple[Element, str | None]]:
    """In the order of the file, each with the `edgedefault` of the nearest graph that has one."""
    pending: list[tuple[Element, str | None]] = [(root, None)]
    while pending:
        element, default = pending.pop()
        default = element.attributes.get("edgedefault", default)
        yield element, default
        pending += [(one, default) for one in reversed(element.children) if one.tag in _STRUCTURE]


def _drawn(element: Element) -> Iterator[Element]:
    """What yEd put in the data of a node or an edge, but not in that of a group's members."""
    pending = [child for child in reversed(element.children) if child.tag == "data"]
    while pending:
        one = pending.pop()
        if "yworks.com" in one.namespace:
            yield one
        pending += reversed(one.children)


def _labels(drawn: list[Element]) -> Iterator[str]:
    """yEd has `NodeLabel` and `EdgeLabel`, and yEd Live has `Label`."""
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
