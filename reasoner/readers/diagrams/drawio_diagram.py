"""Which cells of a draw.io page are boxes, and which boxes each edge joins."""

from collections import defaultdict
from functools import cached_property

from reasoner.readers.content import Content
from reasoner.readers.diagrams.diagram import (
    Box,
    Diagram,
    Head,
    Line,
    Remark,
    guess_warning,
    omission_warning,
)
from reasoner.readers.diagrams.drawio_cells import Cell, cells_of
from reasoner.readers.diagrams.drawio_pages import Page
from reasoner.readers.diagrams.geometry import SpatialIndex
from reasoner.readers.diagrams.labels import collapsed

_REACH = 5
"""How far from a box a loose end still touches it: half a step of the editor's grid."""
_OTHER_END = {"source": "target", "target": "source"}
_MARKS = ("oval", "diamond", "circle", "halfCircle", "box", "dash", "cross", "baseDash", "ER")

_ATTACH = "Drag its end onto a box in draw.io."
_ATTACHED = guess_warning("a loose edge is attached to the box that it touches", _ATTACH)
_BRANCH = guess_warning(
    "an arrow that starts or ends on another arrow is given that one's start or end", _ATTACH
)
_PART = Remark(
    "import-guessed", "note", "an edge on a port, a row or a part of a box is given to that box"
)
_LOOSE = omission_warning(
    "an edge whose loose end touches no box, or several, is left out", _ATTACH
)
_ON_EDGE = omission_warning("an edge that ends on another edge is left out", _ATTACH)
_HIDDEN_BOX = Remark("left-out", "note", "a box that is hidden, or in a hidden layer, is left out")
_HIDDEN_EDGE = omission_warning(
    "an edge that is hidden, in a hidden layer or on a hidden box is left out",
    "Show it in draw.io if it counts.",
)


def diagram_of(content: Content, page: Page) -> Diagram:
    """Return the visible boxes of a page, and the lines that its edges draw between them."""
    diagram = Diagram(content, "draw.io diagram", page.place)
    drawing = _Drawing(diagram, cells_of(page))
    drawing.add_boxes()
    drawing.add_lines()
    return diagram


class _Drawing:
    def __init__(self, diagram: Diagram, cells: dict[str, Cell]) -> None:
        self.diagram, self.cells = diagram, cells
        self.inner_labels: dict[str, list[str]] = defaultdict(list)
        for cell in cells.values():
            if cell.owner is not cell and cell.label and not cell.is_hidden:
                self.inner_labels[cell.owner.id].append(cell.label)

    def add_boxes(self) -> None:
        boxes = [cell for cell in self.cells.values() if cell.is_vertex and cell.owner is cell]
        containers = {cell.parent for cell in boxes}
        for cell in boxes:
            label = cell.label or " ".join(self.inner_labels[cell.id][:1])
            name = label or f"box {collapsed(cell.id)}".strip()
            if cell.is_hidden:
                self.diagram.leave_out(_HIDDEN_BOX, cell.spot, name)
                continue
            self.diagram.boxes[cell.id] = Box(
                cell.spot,
                name,
                is_unlabelled=not label,
                is_container=cell in containers,
                may_be_decoration=True,
            )

    def add_lines(self) -> None:
        for edge in (cell for cell in self.cells.values() if cell.is_edge):
            ends = [self._attached(edge, end) for end in _OTHER_END]
            if edge.is_hidden or any(end and end.is_hidden for end in ends):
                names = (end.label[:80] or end.spot if end else "nothing" for end in ends)
                self.diagram.leave_out(_HIDDEN_EDGE, edge.spot, "between " + " and ".join(names))
            else:
                self._add_line(edge)

    def _add_line(self, edge: Cell) -> None:
        diagram = self.diagram
        (source, at_source), (target, at_target) = (self._end(edge, end) for end in _OTHER_END)
        remarks = [remark for remark in (at_source, at_target) if remark]
        text = f"between {diagram.called(source)} and {diagram.called(target)}"
        if source is None or target is None:
            diagram.touched.update(key for key in (source, target) if key)
            diagram.leave_out(_ON_EDGE if _ON_EDGE in remarks else _LOOSE, edge.spot, text)
            return
        for remark in remarks:
            diagram.remark(remark, edge.spot, text)
        label = " ".join([edge.label, *self.inner_labels[edge.id]]).strip()
        heads = _head(edge, "source"), _head(edge, "target")
        diagram.lines.append(Line(edge.spot, source, target, *heads, label))

    def _attached(self, edge: Cell, end: str) -> Cell | None:
        cell = self.cells.get(edge.attributes.get(end, ""))
        return cell if cell and (cell.is_vertex or cell.is_edge) else None

    def _end(self, edge: Cell, end: str) -> tuple[str | None, Remark | None]:
        """Return the box at one end of an edge, and any remark on how it was found."""
        cell = self._attached(edge, end)
        if cell is None:
            key = self._touched(edge, end)
            return key, _ATTACHED if key else _LOOSE
        if cell.owner.is_edge:
            key = self._along(cell.owner, edge, end)
            return key, _BRANCH if key else _ON_EDGE
        return cell.owner.id, None if cell.owner is cell else _PART

    def _along(self, trunk: Cell, edge: Cell, end: str) -> str | None:
        """Return the box for an end that lies on another edge, the trunk. A branch starts where its
        trunk starts, and a tributary ends where its trunk ends."""
        trunk_tip, tip = _tip(trunk), _tip(edge)
        if trunk_tip is None or tip is None or trunk.is_hidden:
            return None
        cell = self._attached(trunk, trunk_tip if end == tip else _OTHER_END[trunk_tip])
        return cell.owner.id if cell and cell.owner.id in self.diagram.boxes else None

    @cached_property
    def index(self) -> SpatialIndex:
        boxes = self.diagram.boxes
        return SpatialIndex({key: self.cells[key].outline.grown(_REACH) for key in boxes})

    def _touched(self, edge: Cell, end: str) -> str | None:
        """Return the one box that a loose end touches, or None. Lying within a container or a frame
        is not touching it, and a shape comes before text."""
        point = edge.loose_end(end)
        if point is None:
            return None
        other = self._attached(edge, _OTHER_END[end])
        near = []
        for key in self.index.at(point):
            cell = self.cells[key]
            is_around = other is not None and cell.frame.encloses(other.frame)
            is_frame = self.diagram.boxes[key].is_container or is_around
            is_within = is_frame and cell.frame.grown(-_REACH).holds(point)
            if not is_within and "group" not in cell.style and cell is not other:
                near.append(cell)
        near = [cell for cell in near if "text" not in cell.style] or near
        if not near:
            return None
        least = min(near, key=lambda cell: cell.frame.width * cell.frame.height)
        is_alone = all(cell is least or cell.frame.encloses(least.frame) for cell in near)
        return least.id if is_alone else None


def _head(edge: Cell, end: str) -> Head:
    key, default = ("startArrow", "none") if end == "source" else ("endArrow", "classic")
    shape = edge.style.get(key, default)
    if shape in ("none", "") or edge.style.get("shape") == "link":
        return Head.NONE
    return Head.MARK if shape.startswith(_MARKS) else Head.ARROW


def _tip(edge: Cell) -> str | None:
    """Return the end that an edge points to, or None if it is two-way."""
    at_source, at_target = _head(edge, "source"), _head(edge, "target")
    if at_source == at_target:
        return None
    return "source" if at_source > at_target else "target"
