"""The cells of a draw.io page, each with its label, its style and its position on the page."""

import math
import re
from collections import defaultdict

from reasoner.common.digraph import reachable
from reasoner.common.errors import InputError
from reasoner.readers.diagrams.drawio_pages import Page
from reasoner.readers.diagrams.geometry import Point, Rectangle
from reasoner.readers.diagrams.labels import collapsed, without_html
from reasoner.readers.files.limits import enforce
from reasoner.readers.files.xml import Element

_PLACEHOLDER = re.compile(r"%([^%\s<>]+)%")
_MOST_PLACEHOLDERS = 32
_FARTHEST = 1e9


class Cell:
    """A vertex, an edge or a layer, from an `mxCell` or a wrapper that holds one."""

    def __init__(self, element: Element, number: int, page: str) -> None:
        inner = (element.all("mxCell") or [element])[0]
        self.attributes = inner.attributes
        self.id = element.attributes.get("id") or inner.attributes.get("id") or f"number {number}"
        self.spot = f"cell {collapsed(self.id)[:80]}"
        self.place = f"{page}, {self.spot}"
        self.is_edge = self.attributes.get("edge") == "1"
        self.is_vertex = self.attributes.get("vertex") == "1" and not self.is_edge
        self.is_hidden = self.attributes.get("visible") == "0"
        settings = (one.partition("=") for one in self.attributes.get("style", "").split(";"))
        self.style = {key.strip(): value.strip() for key, _, value in settings}
        text = _label(element) or self.attributes.get("value", "")
        self.label = without_html(text) if self.style.get("html") == "1" else collapsed(text)
        self.geometry = (inner.all("mxGeometry") or [Element("mxGeometry", {}, 0)])[0]
        self.is_relative = self.geometry.attributes.get("relative") == "1"
        self.parent: Cell | None = None
        self.owner = self
        """The edge of which it is a label, the box of which it is a port or a row, or itself."""
        self.depth = 0
        self.frame = Rectangle(0, 0, 0, 0)
        """What its children's coordinates are relative to."""

    def _inherit(self, parent: "Cell") -> None:
        """Take over what follows from the parent, which has been settled."""
        self.parent, self.depth, self.frame = parent, parent.depth + 1, parent.frame
        enforce("NESTING", self.depth, self.place, "the nesting of cells")
        self.is_hidden |= parent.is_hidden
        if not self.is_vertex:
            return
        if parent.owner.is_edge or (parent.is_vertex and self._is_part_of(parent)):
            self.owner = parent.owner
        x, y = self._point(self.geometry)
        if self.is_relative:
            offset = self._named_point("offset") or (0, 0)
            x, y = x * self.frame.width + offset[0], y * self.frame.height + offset[1]
        width, height = (abs(self._number(self.geometry, key)) for key in ("width", "height"))
        self.frame = Rectangle(self.frame.x + x, self.frame.y + y, width, height)

    def _is_part_of(self, parent: "Cell") -> bool:
        is_row = self.style.get("shape") == "tableRow" or parent.style.get("shape") == "tableRow"
        is_item = "text" in self.style and parent.style.get("childLayout") == "stackLayout"
        return self.is_relative or self.style.get("part") == "1" or is_row or is_item

    @property
    def outline(self) -> Rectangle:
        """Return the upright rectangle around the cell, after its rotation."""
        try:
            degrees = float(self.style.get("rotation", 0))
        except ValueError:
            return self.frame
        return self.frame.turned(degrees) if math.isfinite(degrees) else self.frame

    def loose_end(self, end: str) -> Point | None:
        """Return where an edge's `source` or `target` lies on the page, if it is not attached."""
        point = self._named_point(f"{end}Point")
        return point and (self.frame.x + point[0], self.frame.y + point[1])

    def _named_point(self, name: str) -> Point | None:
        named = (one for one in self.geometry.children if one.attributes.get("as") == name)
        return next(map(self._point, named), None)

    def _point(self, element: Element) -> Point:
        return self._number(element, "x"), self._number(element, "y")

    def _number(self, element: Element, key: str) -> float:
        """Return a coordinate. draw.io writes `NaN` and `undefined` at times, and reads 0."""
        try:
            number = float(element.attributes.get(key, 0))
        except ValueError:
            return 0
        return number if abs(number) < _FARTHEST else 0


def cells_of(page: Page) -> dict[str, Cell]:
    """Return the cells of a page by id, each placed within its parent."""
    cells: dict[str, Cell] = {}
    for number, element in enumerate(page.cells, 1):
        cell = Cell(element, number, page.place)
        if cells.setdefault(cell.id, cell) is not cell:
            raise InputError(f"{cell.place}: two cells have this id. Give one of them another.")
    outside = Cell(Element("mxCell", {}, 0), 0, page.place)
    parents = {one: cells.get(one.attributes.get("parent", ""), outside) for one in cells.values()}
    children: dict[Cell, list[Cell]] = defaultdict(list)
    for cell, parent in parents.items():
        children[parent].append(cell)
    for cell in reachable(children, children[outside]):
        cell._inherit(parents[cell])
    for cell in cells.values():
        if cell.parent is None:
            raise InputError(f"{cell.place}: its parents go round in a circle. Correct one parent.")
    return cells


def _label(wrapper: Element) -> str:
    data = wrapper.attributes
    text = data.get("label", "")
    if data.get("placeholders") != "1":
        return text
    return _PLACEHOLDER.sub(lambda name: data.get(name[1], name[0]), text, _MOST_PLACEHOLDERS)
