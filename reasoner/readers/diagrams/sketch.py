"""Boxes and the lines between them, as every format has them, and the topology that they make."""

from collections import defaultdict
from enum import IntEnum
from typing import NamedTuple

from reasoner.common.errors import InputError
from reasoner.readers.content import Content
from reasoner.readers.diagrams.remarks import Remark, Remarks
from reasoner.readers.stated.account import Account, Omission
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.topology import Block, Edge, Names, Topology

TO_CONTAINER = Remark(
    "import-guessed",
    "warning",
    "a container with an edge is read as a block of its own, not joined to what is inside it",
    "Attach the edge to the boxes that it is meant for.",
)
_UNCONNECTED = Remark("left-out", "note", "left out, as no edge is attached")
_CONTAINER = Remark("left-out", "note", "containers add nothing, and are left out")
_SELF_LOOP = Remark("left-out", "note", "an edge from a block to itself is left out")
_UNLABELLED = Remark(
    "import-guessed", "note", "a box with no label is a block, named by its id", "Label it."
)
_SAME_NAME = Remark(
    "import-guessed",
    "warning",
    "boxes with one label are read as different blocks",
    "If they are one thing, draw it once. Otherwise give each its own label.",
)
_SAME_LABEL = Remark("import-guessed", "note", "nodes with one label are different blocks")
_MARKED = Remark(
    "import-guessed",
    "warning",
    "an end has a mark that is no arrowhead, such as a dot or a diamond, so the way is a guess",
    "Use arrowheads to say which way the edge runs.",
)


class Head(IntEnum):
    """What is drawn at one end of a line. It runs to the greater, or else both ways."""

    NONE = 0
    MARK = 1
    ARROW = 2


class Box(NamedTuple):
    spot: str
    name: str
    """The name that it gets, unless an earlier box has it."""
    label: str | None = None
    """Only where the name is an id."""
    is_unlabelled: bool = False
    is_container: bool = False
    may_be_decoration: bool = False
    """True in a drawing, whose titles, frames and legends are boxes too."""


class Line(NamedTuple):
    spot: str
    source: str
    target: str
    """Both are keys of boxes."""
    at_source: Head
    at_target: Head
    label: str = ""


class Sketch:
    def __init__(self, content: Content, kind: str, where: str | None = None) -> None:
        self.content, self.kind = content, kind
        self.remarks = Remarks(where or content.name)
        self.boxes: dict[str, Box] = {}
        self.lines: list[Line] = []
        self.touched: set[str] = set()
        """Boxes that stay, though their edge may have been left out."""
        self._omitted: dict[str, list[str]] = defaultdict(list)

    def leave_out(self, remark: Remark, spot: str, text: str) -> None:
        """For a box or an edge, which the account counts."""
        self.remarks.add(remark, spot, text)
        self._omitted[remark.what].append(spot)

    def called(self, key: str | None) -> str:
        """For messages about a line, one of whose ends may be on no box."""
        return self.boxes[key].name[:80] if key in self.boxes else "nothing"

    def add_to(self, model: StatedModel, took_scope: bool = False) -> None:
        blocks = self._blocks()
        if not blocks:
            raise InputError(
                f"{self.remarks.where}: it has no visible boxes with edges between them. "
                "Attach each edge to a box at both ends."
            )
        edges = [edge for line in self.lines if (edge := self._edge(line, blocks))]
        name = self.content.name
        model.topologies.append(
            Topology(name, "diagram", blocks=[*blocks.values()], edges=edges, took_scope=took_scope)
        )
        omissions = tuple(
            Omission(reason, len(spots), tuple(dict.fromkeys(spots)))
            for reason, spots in self._omitted.items()
        )
        used = len(blocks) + len(edges)
        model.accounts.append(Account(name, self.kind, "boxes and edges", used, omissions))
        self.content.findings += self.remarks.findings()

    def _kept(self) -> dict[str, Box]:
        ends = self.touched | {end for line in self.lines for end in (line.source, line.target)}
        kept = {}
        for key, box in self.boxes.items():
            if key in ends or not (box.is_container or box.may_be_decoration):
                kept[key] = box
            else:
                remark = _CONTAINER if box.is_container else _UNCONNECTED
                self.leave_out(remark, box.spot, self.called(key))
        return kept

    def _blocks(self) -> dict[str, Block]:
        kept, names, blocks = self._kept(), Names(), {}
        names.taken.update(box.name for box in kept.values())
        first_named: dict[str, str] = {}
        first_labelled: dict[str, str] = {}
        for key, box in kept.items():
            name = box.name
            if first_named.setdefault(name, key) != key:
                name = names.fresh(name)
                self.remarks.add(_SAME_NAME, box.spot, f"{box.name} and {name}", box.name, name)
            if box.label and (first := first_labelled.setdefault(box.label, name)) != name:
                self.remarks.add(_SAME_LABEL, box.spot, f"{first[:80]} and {name}", first, name)
            if box.is_container:
                self.remarks.add(TO_CONTAINER, box.spot, name, name)
            if box.is_unlabelled:
                self.remarks.add(_UNLABELLED, box.spot, name, name)
            blocks[key] = Block(self.remarks.place(box.spot), name, box.label)
        return blocks

    def _edge(self, line: Line, blocks: dict[str, Block]) -> Edge | None:
        if line.source == line.target:
            self.leave_out(_SELF_LOOP, line.spot, self.called(line.source))
            return None
        source, target = blocks[line.source].name, blocks[line.target].name
        if line.at_source > line.at_target:
            source, target = target, source
        is_two_way = line.at_source == line.at_target
        if Head.MARK in (line.at_source, line.at_target):
            text = f"{source[:80]} {'to and from' if is_two_way else 'to'} {target[:80]}"
            self.remarks.add(_MARKED, line.spot, text, source, target)
        return Edge(self.remarks.place(line.spot), source, target, line.label or None, is_two_way)
