"""The architecture as a block diagram: components are boxes, and plain links are lines."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from reasoner.analysis.commands.draw import Drawing
from reasoner.common.digraph import preorder
from reasoner.common.phrases import listed
from reasoner.reports.drawing import placing
from reasoner.reports.drawing.block_model import Arrow, Block, BlockModel
from reasoner.reports.drawing.colours import ALARM, ALARM_FILL, CHANNEL_FILL, COMPONENT_FILL, MUTED
from reasoner.reports.drawing.graphviz import dot_string
from reasoner.reports.drawing.placing import Label, Placement, blank_label, boxed
from reasoner.reports.drawing.scene import LINE_HEIGHT, Group, Page, Picture, paragraph, wrap

_SIZES = (130, 60, 40, 28, 20, 14, 10, 6)
"""How many blocks a page may have."""
_NAME_TYPE, _DETAIL_TYPE = 11, 9


class BlockDiagram(Picture):
    """The blocks and arrows of an architecture on pages, with its single points marked."""

    def __init__(
        self,
        drawing: Drawing,
        fits: Callable[[Page], bool] | None = None,
        has_scope: bool = True,
        shown: BlockModel | None = None,
        notes: Sequence[str] = (),
    ) -> None:
        """With `fits`, pages get fewer blocks until each does. `notes` replace the usual ones."""
        self.drawing, self.notes = drawing, notes
        self.shown = shown or BlockModel(drawing._model.labels)
        self.names, self.bearers = self.shown.system.names, self.shown.architecture.bearers
        self.scope = drawing.scope.sentences() if has_scope else ()
        self.marked = set(drawing.single_points)
        lines = self.shown.architecture.line_of
        self.parts = {self.names.owners.get(id) for id in self.marked if id not in lines}
        self.tints: dict[str, str] = {}
        """Other fills than the usual, by object."""
        self.legend: list[str] = []
        order = self._upstream_order()
        for step in _SIZES[len(order) > _SIZES[0] :]:
            self._split(order, step)
            if not fits or all(map(fits, self.pages())):
                break

    def _split(self, order: list[str], step: int) -> None:
        self.size = max(1, -(-len(order) // step))
        step = max(1, -(-len(order) // self.size))
        self.chunks = [order[start : start + step] for start in range(0, self.size * step, step)]
        self.page_of = {id: number for number, chunk in enumerate(self.chunks) for id in chunk}
        self.arrows: dict[int, list[Arrow]] = defaultdict(list)
        for arrow in self.shown.arrows:
            for number in {self.page_of[arrow.tail], self.page_of[arrow.head]}:
                self.arrows[number].append(arrow)

    def _upstream_order(self) -> list[str]:
        """Return the blocks depth first from the top events, so that a page holds whole chains."""
        suppliers = defaultdict(list)
        for arrow in self.shown.arrows:
            suppliers[arrow.head].append(arrow.tail)
            if arrow.is_two_way:
                suppliers[arrow.tail].append(arrow.head)
        tops = [self.bearers[id] for id in self.drawing.top_events]
        blocks = self.shown.blocks
        return preorder(suppliers, [id for id in (*tops, *blocks) if id in blocks])

    def _is_point(self, capabilities: tuple[str, ...]) -> bool:
        bearers = {self.bearers[id] for id in capabilities}
        return bool(self.marked & {*capabilities, *bearers} or self.parts & bearers)

    @cached_property
    def _notes(self) -> list[str]:
        words, resources = self.shown.words, self.shown.resources
        some = " one or more of" if len(self.drawing.top_events) > 1 else ""
        legend = f"A heavy line with ! marks a single point of failure for{some}"
        notes = placing.single_point_notes(self.drawing, words.bearer, legend)
        if causes := sorted(self.marked & self.names.nodes["cause"].keys()):
            notes.append(f"These common causes are single points too: {listed(causes)}.")
        if len(resources) == 1:
            notes.append(f"Every link carries {words.resource(resources[0])}.")
        return notes

    def _heading(self, number: int) -> list[str]:
        return [*(self.notes or self._notes), *self.legend, *(() if number else self.scope)]

    def _sheet(self, number: int) -> tuple[list[Block], list[Arrow]]:
        """Return a page's blocks and arrows. An arrow to another page ends in a stub that says
        so."""
        shown = self.shown.blocks
        blocks = [shown[id] for id in self.chunks[number]]
        arrows, leaving = [], defaultdict(list)
        for arrow in self.arrows[number]:
            if self.page_of[arrow.tail] == self.page_of[arrow.head]:
                arrows.append(arrow)
            else:
                is_inward = self.page_of[arrow.head] == number
                leaving[arrow.head if is_inward else arrow.tail, is_inward].append(arrow)
        for (_, is_inward), some in leaving.items():
            for part in [[arrow] for arrow in some] if len(some) <= 4 else [some]:
                others = [arrow.tail if is_inward else arrow.head for arrow in part]
                places = [f"{shown[id].name} (page {self.page_of[id] + 1})" for id in others]
                stub = f"\n{len(blocks)}"
                blocks.append(Block(stub, "", [listed(places, 2)], ()))
                arrow = part[0] if len(part) == 1 else Arrow(*part[0][:2], [f"{len(part):,} links"])
                arrows.append(arrow._replace(tail=stub) if is_inward else arrow._replace(head=stub))
        return blocks, arrows

    def _statements(self, blocks: list[Block], arrows: list[Arrow], label: Label) -> Iterator[str]:
        names = {block.id: f"n{index}" for index, block in enumerate(blocks)}
        for block in blocks:
            fill = self._fill(block)
            look = f'fillcolor="{fill}"' if block.name else "shape=plaintext, style=solid"
            look += f', color="{ALARM}", penwidth=3' if self._is_point(block.capabilities) else ""
            name, details = _lines(block)
            of_name, of_details = (max(map(len, some), default=0) for some in (name, details))
            size = 1 + (_NAME_TYPE if of_name >= 0.8 * of_details else _DETAIL_TYPE)
            yield f"  {names[block.id]} [label={label(name + details, size)}, {look}];\n"
        for index, arrow in enumerate(arrows):
            look = f"id={index}" + (", dir=both" if arrow.is_two_way else "")
            if lines := self._arrow_lines(arrow):
                look += f", label={label(lines, _DETAIL_TYPE)}"
            look += f', color="{ALARM}", penwidth=2' if self._is_point(arrow.capabilities) else ""
            yield f"  {names[arrow.tail]} -> {names[arrow.head]} [{look}];\n"

    def _arrow_lines(self, arrow: Arrow) -> list[str]:
        details = arrow.details
        if self._is_point(arrow.capabilities):
            details = [f"! {''.join(details[:1])}".strip(), *details[1:]]
        return [line for text in details for line in wrap(text, 110, _DETAIL_TYPE)]

    def _fill(self, block: Block) -> str:
        usual = CHANNEL_FILL if block.is_bus else COMPONENT_FILL
        usual = ALARM_FILL if self._is_point(block.capabilities) else usual
        return block.tint or self.tints.get(block.id.partition("\n")[0], usual)

    def dot(self) -> Iterator[str]:
        yield (
            f"digraph architecture {{\n  label={dot_string(*self._heading(0))};\n"
            "  fontname=Helvetica; fontsize=10; edge [fontname=Helvetica, fontsize=9];\n"
            "  node [shape=box, style=filled, fontname=Helvetica, fontsize=10];\n"
        )
        blocks, arrows = list(self.shown.blocks.values()), self.shown.arrows
        yield from self._statements(blocks, arrows, lambda lines, _: dot_string(*lines))
        yield "}\n"

    def page(self, number: int) -> Page:
        (blocks, arrows), title = self._sheet(number), self._numbered("Architecture", number)
        placed = Placement(
            self._statements(blocks, arrows, blank_label), title, self._heading(number)
        )
        for edge, arrow in zip(placed.edges(), arrows, strict=True):
            channel = self.bearers[arrow.capabilities[0]] if arrow.capabilities else ""
            colour = ALARM if self._is_point(arrow.capabilities) else None
            tint = arrow.tint or self.tints.get(channel)
            group = placed.arrow(edge, self._arrow_lines(arrow), colour, tint)
            if channel:
                group.identify("object", channel, arrow.capabilities)
            placed.page.groups.append(group)
        for index, block in enumerate(blocks):
            (x, y), box = placed.node(f"n{index}")
            group, (name, details) = Group([]), _lines(block)
            if block.name:
                radius = 8 if block.is_bus else 0
                group = boxed(box, radius, self._fill(block), self._is_point(block.capabilities))
                group.identify("object", block.id.partition("\n")[0], block.capabilities)
            top = y - len(name + details) * LINE_HEIGHT / 2
            size = _DETAIL_TYPE if block.is_bus else _NAME_TYPE
            group.items += paragraph(x, top - (not block.is_bus), name, size, bold=not block.is_bus)
            below = top + len(name) * LINE_HEIGHT + 1
            group.items += paragraph(x, below, details, _DETAIL_TYPE, MUTED)
            placed.page.groups.append(group)
        return placed.page


def _lines(block: Block) -> tuple[list[str], list[str]]:
    name = wrap(block.name, 120, _NAME_TYPE) if block.name else []
    return name, [line for text in block.details for line in wrap(text, 125, _DETAIL_TYPE)]
