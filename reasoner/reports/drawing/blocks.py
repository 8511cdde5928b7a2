"""The architecture as a block diagram: components are boxes, and a plain link is a labelled
line."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from reasoner.analysis.commands.draw import Drawing
from reasoner.common.phrases import listed
from reasoner.reports.drawing.block_model import Arrow, Block, BlockModel
from reasoner.reports.drawing.graphviz import dot_string, numbers
from reasoner.reports.drawing.placing import ALARM_FILL, Placement, blank, boxed, edge_group
from reasoner.reports.drawing.scene import (
    ALARM,
    LINE_HEIGHT,
    MUTED,
    Group,
    Page,
    paged,
    paragraph,
    wrap,
)

_SIZES = (130, 60, 40, 28, 20, 14, 10, 6)
"""How many blocks a page may have."""
_COMPONENT_FILL, _BUS_FILL = "#e3edf7", "#f4f5f7"
_NAME_TYPE, _DETAIL_TYPE = 11, 9


class BlockDiagram:
    def __init__(
        self,
        drawing: Drawing,
        fits: Callable[[Page], bool] | None = None,
        has_scope: bool = True,
        shown: BlockModel | None = None,
        notes: Sequence[str] = (),
    ) -> None:
        """With `fits`, pages get fewer blocks until each does. `notes` replace the usual ones."""
        self.drawing, labels = drawing, drawing._model.labels
        self.model, self.shown = labels.model, shown or BlockModel(labels)
        self.notes = notes
        self.scope = drawing.scope.sentences() if has_scope else ()
        self.marked = set(drawing.single_points)
        owners = {id: self.model.names.owners.get(id) for id in self.marked}
        self.parts = {
            owner for id, owner in owners.items() if id not in self.model.architecture.line_of
        }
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
        """Depth first from the top events, so that a page holds whole chains of supply."""
        suppliers = defaultdict(list)
        for arrow in self.shown.arrows:
            suppliers[arrow.head].append(arrow.tail)
            if arrow.is_two_way:
                suppliers[arrow.tail].append(arrow.head)
        tops = [self.model.architecture.bearers[id] for id in self.drawing.top_events]
        seen: dict[str, None] = {}
        stack = [id for id in (*tops, *self.shown.blocks) if id in self.shown.blocks][::-1]
        while stack:
            if (id := stack.pop()) not in seen:
                seen[id] = None
                stack += suppliers[id][::-1]
        return list(seen)

    def _is_point(self, capabilities: tuple[str, ...]) -> bool:
        bearers = {self.model.architecture.bearers[id] for id in capabilities}
        return bool(self.marked & {*capabilities, *bearers} or self.parts & bearers)

    @cached_property
    def _notes(self) -> list[str]:
        words, lost, resources = (
            self.shown.words,
            self.drawing.already_in_error,
            self.shown.resources,
        )
        tops = listed([words.bearer(top) for top in self.drawing.top_events if top not in lost], 4)
        notes = [f"In error with no further fault: {listed(lost, 4)}."] if lost else []
        if self.marked:
            some = "one or more of " if len(self.drawing.top_events) > 1 else ""
            notes.append(f"A heavy line with ! marks a single point of failure for {some}{tops}.")
        elif tops or not lost:
            notes.append(f"No single point of failure for {tops or 'any top event'}.")
        if causes := sorted(self.marked & self.model.names.nodes["cause"].keys()):
            notes.append(f"These common causes are single points too: {listed(causes)}.")
        if len(resources) == 1:
            notes.append(f"Every link carries {words.resource(resources[0])}.")
        return notes

    def _heading(self, number: int) -> tuple[str, list[str]]:
        scope = () if number else self.scope
        return paged("Architecture", number, self.size), [
            *(self.notes or self._notes),
            *self.legend,
            *scope,
        ]

    def _sheet(self, number: int) -> tuple[list[Block], list[Arrow]]:
        """An arrow to another page ends in a block with no capabilities, which names its end."""
        blocks = [self.shown.blocks[id] for id in self.chunks[number]]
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
                places = [
                    f"{self.shown.blocks[id].name} (page {self.page_of[id] + 1})" for id in others
                ]
                stub = f"\n{len(blocks)}"
                blocks.append(Block(stub, "", [listed(places, 2)], ()))
                arrow = part[0] if len(part) == 1 else Arrow(*part[0][:2], [f"{len(part):,} links"])
                arrows.append(arrow._replace(tail=stub) if is_inward else arrow._replace(head=stub))
        return blocks, arrows

    def _statements(
        self,
        blocks: list[Block],
        arrows: list[Arrow],
        prefix: str,
        label: Callable[[list[str], float], str],
    ) -> Iterator[str]:
        names = {block.id: f"{prefix}n{index}" for index, block in enumerate(blocks)}
        for block in blocks:
            look = (
                f'fillcolor="{self._fill(block)}"' if block.name else "shape=plaintext, style=solid"
            )
            look += f', color="{ALARM}", penwidth=3' if self._is_point(block.capabilities) else ""
            name, details = _lines(block)
            size = (
                _NAME_TYPE + 1
                if len(max(name, key=len, default="")) >= 0.8 * max(map(len, details), default=0)
                else _DETAIL_TYPE + 1
            )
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
        usual = _BUS_FILL if block.is_bus else _COMPONENT_FILL
        usual = ALARM_FILL if self._is_point(block.capabilities) else usual
        return block.tint or self.tints.get(block.id.partition("\n")[0], usual)

    def dot(self) -> Iterator[str]:
        yield (
            f"digraph architecture {{\n  label={dot_string(*self._heading(0)[1])};\n"
            "  fontname=Helvetica; fontsize=10; edge [fontname=Helvetica, fontsize=9];\n"
            "  node [shape=box, style=filled, fontname=Helvetica, fontsize=10];\n"
        )
        blocks = list(self.shown.blocks.values())
        yield from self._statements(
            blocks, self.shown.arrows, "", lambda lines, _: dot_string(*lines)
        )
        yield "}\n"

    def pages(self) -> Iterator[Page]:
        return map(self.page, range(self.size))

    def page(self, number: int) -> Page:
        blocks, arrows = self._sheet(number)
        placed = Placement(
            "".join(self._statements(blocks, arrows, "", blank)), *self._heading(number)
        )
        for edge in sorted(placed.graph.edges(), key=lambda edge: int(edge.attr["id"])):
            arrow = arrows[int(edge.attr["id"])]
            channel = (
                self.model.architecture.bearers[arrow.capabilities[0]] if arrow.capabilities else ""
            )
            colour = ALARM if self._is_point(arrow.capabilities) else None
            group = edge_group(
                edge,
                self._arrow_lines(arrow),
                placed.at,
                colour,
                arrow.tint or self.tints.get(channel),
            )
            if channel:
                group.title, group.node, group.role, group.subject = (
                    channel,
                    channel,
                    "object",
                    arrow.capabilities,
                )
            placed.page.groups.append(group)
        for index, block in enumerate(blocks):
            attributes = placed.graph.get_node(f"n{index}").attr
            x, y = placed.at(*numbers(attributes["pos"]))
            width, height = (72 * float(attributes[key]) for key in ("width", "height"))
            group, (name, details) = Group([]), _lines(block)
            if block.name:
                radius, is_point = 8 if block.is_bus else 0, self._is_point(block.capabilities)
                group = boxed(
                    x - width / 2,
                    y - height / 2,
                    width,
                    height,
                    radius,
                    self._fill(block),
                    is_point,
                )
                group.node = group.title = block.id.partition("\n")[0]
                group.role, group.subject = "object", block.capabilities
            top = y - len(name + details) * LINE_HEIGHT / 2
            size = _DETAIL_TYPE if block.is_bus else _NAME_TYPE
            group.items += paragraph(x, top - (not block.is_bus), name, size, bold=not block.is_bus)
            group.items += paragraph(
                x, top + len(name) * LINE_HEIGHT + 1, details, _DETAIL_TYPE, MUTED
            )
            placed.page.groups.append(group)
        return placed.page


def _lines(block: Block) -> tuple[list[str], list[str]]:
    name = wrap(block.name, 120, _NAME_TYPE) if block.name else []
    return name, [line for text in block.details for line in wrap(text, 125, _DETAIL_TYPE)]
