"""Boxes and the lines between them, as every format has them, and the topology that they make."""

from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum
from functools import partial
from typing import NamedTuple

from reasoner.common.errors import InputError
from reasoner.common.findings import Finding, Severity
from reasoner.common.phrases import listed
from reasoner.readers.content import Content
from reasoner.readers.stated.account import Account, Omission
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.topology import Block, Edge, Topology, UniqueNames


class Remark(NamedTuple):
    """A kind of guess or omission. All its cases in a diagram make one finding."""

    code: str
    severity: Severity
    """A warning if a cut set could be lost."""
    what: str
    mend: str = ""


guess_warning = partial(Remark, "import-guessed", "warning")
omission_warning = partial(Remark, "left-out", "warning")


_TO_CONTAINER = guess_warning(
    "a container with an edge is read as a block of its own, not joined to what is inside it",
    "Attach the edge to the boxes that it is meant for.",
)
_UNCONNECTED = Remark("left-out", "note", "left out, as no edge is attached")
_CONTAINER = Remark("left-out", "note", "containers add nothing, and are left out")
_SELF_LOOP = Remark("left-out", "note", "an edge from a block to itself is left out")
_UNLABELLED = Remark(
    "import-guessed", "note", "a box with no label is a block, named by its id", "Label it."
)
_SAME_NAME = guess_warning(
    "boxes with one label are read as different blocks",
    "If they are one thing, draw it once. Otherwise give each its own label.",
)
_SAME_LABEL = Remark("import-guessed", "note", "nodes with one label are different blocks")
_MARKED = guess_warning(
    "an end has a mark that is no arrowhead, such as a dot or a diamond, so the way is a guess",
    "Use arrowheads to say which way the edge runs.",
)


class Head(IntEnum):
    """The mark at one end of a line. A line runs to the greater mark, or else both ways."""

    NONE = 0
    MARK = 1
    ARROW = 2


class Box(NamedTuple):
    """A shape or a node of a diagram, which may become a block."""

    spot: str
    name: str
    """The name that it gets, unless an earlier box has it."""
    label: str | None = None
    """The text that it shows, only where the name is an id."""
    is_unlabelled: bool = False
    is_container: bool = False
    may_be_decoration: bool = False
    """True in a drawing, whose titles, frames and legends are boxes too."""


class Line(NamedTuple):
    """A line between two boxes, with the mark at each end."""

    spot: str
    source: str
    target: str
    """Both are keys of boxes."""
    at_source: Head
    at_target: Head
    label: str = ""


class Diagram:
    """The boxes and lines of one drawing, and what its reader guessed or left out."""

    def __init__(self, content: Content, kind: str, where: str | None = None) -> None:
        self.content, self.kind = content, kind
        self.where = where or content.name
        self.boxes: dict[str, Box] = {}
        self.lines: list[Line] = []
        self.touched: set[str] = set()
        """Boxes that stay, though their edge may have been left out."""
        self._omitted: dict[str, list[str]] = defaultdict(list)
        self._cases: dict[Remark, dict[tuple[str, str, tuple[str, ...]], None]] = {}

    def place(self, spot: str) -> str:
        """Return the full place of a spot, which is a line or a cell."""
        return f"{self.where}, {spot}"

    def remark(self, remark: Remark, spot: str, text: str, *subjects: str) -> None:
        """Record one case of a remark, which `text` names in the message."""
        self._cases.setdefault(remark, {})[spot, text, subjects] = None

    def _findings(self) -> Iterator[Finding]:
        """Yield one finding for all the cases of each remark."""
        for remark, cases in self._cases.items():
            places = tuple(dict.fromkeys(self.place(spot) for spot, _, _ in cases))
            subjects = tuple(dict.fromkeys(name for _, _, names in cases for name in names))
            (_, first, _), *others = cases
            texts = [first, *(f"{text} ({spot})" for spot, text, _ in others)]
            shown = listed(texts, 30 if remark.severity == "warning" else 8)
            message = f"{places[0]}: {remark.what}: {shown}. {remark.mend}".strip()
            yield Finding(remark.code, remark.severity, message, subjects, places)

    def leave_out(self, remark: Remark, spot: str, text: str) -> None:
        """Record a remark on a box or an edge, and count that as omitted in the account."""
        self.remark(remark, spot, text)
        self._omitted[remark.what].append(spot)

    def called(self, key: str | None) -> str:
        """Return a box's name for a message, or "nothing" for an end that is on no box."""
        return self.boxes[key].name[:80] if key in self.boxes else "nothing"

    def add_to(self, model: StatedModel, took_scope: bool = False) -> None:
        """Add the diagram's topology and account to a model, and report its remarks."""
        blocks = self._blocks()
        if not blocks:
            raise InputError(
                f"{self.where}: it has no visible boxes with edges between them. "
                "Attach each edge to a box at both ends."
            )
        edges = [edge for line in self.lines if (edge := self._edge(line, blocks))]
        name = self.content.name
        topology = Topology(name, "diagram", edges=edges, took_scope=took_scope)
        topology.blocks += blocks.values()
        model.topologies.append(topology)
        omissions = tuple(
            Omission(reason, len(spots), tuple(dict.fromkeys(spots)))
            for reason, spots in self._omitted.items()
        )
        used = len(blocks) + len(edges)
        model.accounts.append(Account(name, self.kind, "boxes and edges", used, omissions))
        self.content.findings += self._findings()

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
        kept, names, blocks = self._kept(), UniqueNames(), {}
        names.taken.update(box.name for box in kept.values())
        first_named: dict[str, str] = {}
        first_labelled: dict[str, str] = {}
        for key, box in kept.items():
            name = box.name
            if first_named.setdefault(name, key) != key:
                name = names.fresh(name)
                self.remark(_SAME_NAME, box.spot, f"{box.name} and {name}", box.name, name)
            if box.label and (first := first_labelled.setdefault(box.label, name)) != name:
                self.remark(_SAME_LABEL, box.spot, f"{first[:80]} and {name}", first, name)
            if box.is_container:
                self.remark(_TO_CONTAINER, box.spot, name, name)
            if box.is_unlabelled:
                self.remark(_UNLABELLED, box.spot, name, name)
            blocks[key] = Block(self.place(box.spot), name, box.label)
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
            self.remark(_MARKED, line.spot, text, source, target)
        return Edge(self.place(line.spot), source, target, line.label or None, is_two_way)
