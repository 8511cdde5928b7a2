"""The architecture in the paper's notation: capabilities inside their bearers, solid edges for
interfaces, and dashed edges inside channels."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from reasoner.analysis.commands.draw import Drawing
from reasoner.common.phrases import listed
from reasoner.reports.drawing.graphviz import dot_string, numbers
from reasoner.reports.drawing.placing import ALARM_FILL, Placement, blank, boxed, edge_group
from reasoner.reports.drawing.scene import (
    ALARM,
    INK,
    LINE_HEIGHT,
    MUTED,
    PAPER,
    Group,
    Page,
    paged,
    paragraph,
    wrap,
)
from reasoner.reports.review.words import Words

_ONE_PAGE, _PER_PAGE = 130, 50
"""A model of more objects than the first number is split into pages of the second."""
_COMPONENT_FILL, _CHANNEL_FILL = "#e3edf7", "#f4f5f7"


@dataclass
class _Sheet:
    """What one page holds. Nodes are named n0, n1 and so on, and have no capability if they lead
    off the page."""

    objects: list[str]
    nodes: dict[str, tuple[str | None, list[str]]] = field(default_factory=dict)
    members: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    edges: list[tuple[str, str, list[str]]] = field(default_factory=list)
    """An edge inside a channel has no label."""

    def add(self, capability: str | None, lines: list[str]) -> str:
        self.nodes[name := f"n{len(self.nodes)}"] = capability, lines
        return name


class ArchitectureDrawing:
    def __init__(self, drawing: Drawing) -> None:
        self.drawing, self.labels = drawing, drawing._model.labels
        self.model, self.level = self.labels.model, self.labels.level
        self.points = set(drawing.single_points)
        objects = self.upstream_order()
        step = _ONE_PAGE if len(objects) <= _ONE_PAGE else _PER_PAGE
        self.chunks = [objects[start : start + step] for start in range(0, len(objects), step)]
        self.size = len(self.chunks)
        self.page_of = {id: number for number, chunk in enumerate(self.chunks) for id in chunk}
        self.supplies: dict[int, list[tuple[str, str, str]]] = defaultdict(list)
        for supply in self.model.architecture.dependencies:
            for number in {
                self.page_of[self.model.architecture.bearers[end]] for end in supply[:2]
            }:
                self.supplies[number].append(supply)

    def upstream_order(self) -> list[str]:
        """Depth first from the top events, so that a page holds whole chains of supply."""
        suppliers = defaultdict(list)
        for supplier, capability, _ in self.model.architecture.dependencies:
            suppliers[capability].append(supplier)
        seen: dict[str, None] = {}
        stack = [*self.drawing.top_events, *self.model.architecture.bearers][::-1]
        while stack:
            if (capability := stack.pop()) not in seen:
                seen[capability] = None
                stack += suppliers[capability][::-1]
        return list(
            dict.fromkeys(self.model.architecture.bearers[capability] for capability in seen)
        )

    def is_point(self, level: str, id: str | None) -> bool:
        return level == self.level and id in self.points

    def heading(self, number: int) -> tuple[str, list[str]]:
        lost = self.drawing.already_in_error
        tops = listed([top for top in self.drawing.top_events if top not in lost], 4)
        drawn = self.model.names.nodes[self.level]
        others = listed([id for id in self.drawing.single_points if id not in drawn])
        notes = [f"In error with no further fault: {listed(lost, 4)}."] if lost else []
        if self.points:
            notes.append(f"A heavy outline with ! marks a single point of failure for {tops}.")
        elif tops or not lost:
            notes.append(f"No single point of failure for {tops or 'any top event'}.")
        if others:
            notes.append(f"These are single points too, and are not drawn: {others}.")
        if number == 0:
            notes += self.drawing.scope.sentences()
        return paged("Architecture", number, self.size), notes

    def name(self, capability: str) -> list[str]:
        if line := self.model.architecture.line_of.get(capability):
            end = "in" if capability == line.input else "out"
            if len(self.model.architecture.borne[line.channel]) > 2:
                end = f"{self.labels.name('resource', line.resource)} {end}"
            return wrap(end, 100)
        return wrap(Words(self.labels).function(capability) or "in use", 110)

    def sheet(self, number: int) -> _Sheet:
        model, sheet = self.model, _Sheet(self.chunks[number])
        node = {}
        for bearer in sheet.objects:
            for capability in model.architecture.borne[bearer]:
                node[capability] = sheet.add(capability, self.name(capability))
                sheet.members[bearer].append(node[capability])
        elsewhere: dict[tuple[str, str, bool], list[str]] = defaultdict(list)
        for supplier, capability, resource in self.supplies[number]:
            is_carried = resource not in model.names.nodes["resource"]
            text = "carries" if is_carried else self.labels.resource(resource)
            if supplier in node and capability in node:
                is_inside = (
                    supplier in model.architecture.line_of
                    and capability in model.architecture.line_of
                )
                sheet.edges.append(
                    (node[supplier], node[capability], [] if is_inside else wrap(text, 90, 9))
                )
            elif capability in node:
                elsewhere[node[capability], text, True].append(model.architecture.bearers[supplier])
            else:
                elsewhere[node[supplier], text, False].append(
                    model.architecture.bearers[capability]
                )
        crowds: dict[tuple[str, bool], list[tuple[str, list[str]]]] = defaultdict(list)
        for (here, text, inward), others in elsewhere.items():
            crowds[here, inward].append((text, others))
        for (here, inward), links in crowds.items():
            if len(links) > 4:
                links = [
                    (
                        f"{len(links):,} resources",
                        [other for _, others in links for other in others],
                    )
                ]
            for text, others in links:
                places = [
                    f"{self.labels.name('object', id)} (page {self.page_of[id] + 1})"
                    for id in others
                ]
                stub = sheet.add(
                    None, wrap(f"{'from' if inward else 'to'} {listed(places, 2)}", 130)
                )
                sheet.edges.append((*((stub, here) if inward else (here, stub)), wrap(text, 90, 9)))
        for _, capability, resource in model.architecture.outside:
            if capability in node:
                stub = sheet.add(None, ["not supplied"])
                sheet.edges.append(
                    (stub, node[capability], wrap(self.labels.name("resource", resource), 90, 9))
                )
        return sheet

    def object_name(self, id: str) -> list[str]:
        return wrap(self.labels.name("object", id), 130, 11)

    def statements(
        self, sheet: _Sheet, prefix: str, label: Callable[[list[str], float], str]
    ) -> Iterator[str]:
        def style(is_point: bool, fill: str) -> str:
            return (
                f'color="{ALARM}", penwidth=3, fillcolor="{ALARM_FILL}"'
                if is_point
                else f'fillcolor="{fill}"'
            )

        for index, bearer in enumerate(sheet.objects):
            look = style(self.is_point("object", bearer), self.fill(bearer))
            yield (
                f"  subgraph cluster_{prefix}{index} {{ graph "
                f"[label={label(self.object_name(bearer), 11)}, style=filled, margin=7, {look}];"
            )
            yield f" {'; '.join(prefix + name for name in sheet.members[bearer])} }}\n"
        for name, (capability, lines) in sheet.nodes.items():
            look = (
                style(self.is_point("capability", capability), PAPER)
                if capability
                else "shape=plaintext, style=solid"
            )
            yield f"  {prefix}{name} [label={label(lines, 10)}, {look}];\n"
        for index, (tail, head, lines) in enumerate(sheet.edges):
            look = f"label={label(lines, 9)}" if lines else "style=dashed, weight=4, minlen=2"
            yield f"  {prefix}{tail} -> {prefix}{head} [id={index}, {look}];\n"

    def fill(self, bearer: str) -> str:
        return (
            _CHANNEL_FILL
            if all(
                id in self.model.architecture.line_of
                for id in self.model.architecture.borne[bearer]
            )
            else _COMPONENT_FILL
        )

    def dot(self) -> Iterator[str]:
        yield (
            "digraph architecture "
            f"{{\n  label={dot_string(*self.heading(0)[1])}; fontname=Helvetica; fontsize=10;\n"
        )
        yield (
            '  node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=10]; '
            "edge [fontname=Helvetica, fontsize=9];\n"
        )
        for number in range(self.size):
            yield from self.statements(
                self.sheet(number), f"p{number}", lambda lines, _: dot_string(*lines)
            )
        yield "}\n"

    def pages(self) -> Iterator[Page]:
        return map(self.page, range(self.size))

    def page(self, number: int) -> Page:
        sheet = self.sheet(number)
        placed = Placement("".join(self.statements(sheet, "", blank)), *self.heading(number))
        graph, page, at = placed.graph, placed.page, placed.at
        for index, bearer in enumerate(sheet.objects):
            left, bottom, right, upper = numbers(
                graph.get_subgraph(f"cluster_{index}").graph_attr["bb"]
            )
            x, y = at(left, upper)
            group = boxed(
                x,
                y,
                right - left,
                upper - bottom,
                0,
                self.fill(bearer),
                self.is_point("object", bearer),
            )
            group.items += paragraph(
                x + (right - left) / 2, y + 4, self.object_name(bearer), bold=True
            )
            group.title = bearer
            page.groups.append(group)
        for edge in sorted(graph.edges(), key=lambda edge: int(edge.attr["id"])):
            page.groups.append(edge_group(edge, sheet.edges[int(edge.attr["id"])][2], at))
        for name, (capability, lines) in sheet.nodes.items():
            attributes = graph.get_node(name).attr
            (x, y), (w, h) = (
                at(*numbers(attributes["pos"])),
                (72 * float(attributes[key]) for key in ("width", "height")),
            )
            group = Group([])
            if capability:
                group = boxed(
                    x - w / 2, y - h / 2, w, h, 9, PAPER, self.is_point("capability", capability)
                )
                group.title, group.node, group.role = capability, capability, "capability"
                group.subject = (capability,)
            group.items += paragraph(
                x, y - len(lines) * LINE_HEIGHT / 2, lines, colour=INK if capability else MUTED
            )
            page.groups.append(group)
        return page
