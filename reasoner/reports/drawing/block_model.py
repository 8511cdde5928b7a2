"""What a block diagram shows of each component and each channel."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from reasoner.common.names import Element
from reasoner.common.phrases import counted, listed
from reasoner.faulttree.labels import Labels
from reasoner.model.architecture import Line
from reasoner.reports.review.words import Words


class Block(NamedTuple):
    """A component, or a channel that joins more than two."""

    id: str
    name: str
    details: list[str]
    capabilities: tuple[str, ...]
    is_bus: bool = False
    tint: str | None = None


class Arrow(NamedTuple):
    tail: str
    head: str
    details: list[str]
    capabilities: tuple[str, ...] = ()
    """The ends of the channel that it stands for, unless it only leads to a bus."""
    is_two_way: bool = False
    tint: str | None = None


class BlockModel:
    def __init__(self, labels: Labels) -> None:
        self.words, self.model = Words(labels), labels.model
        model = self.model
        self.resources = sorted({line.resource for line in model.architecture.lines})
        self.ends: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        """For each end of a channel, the components that it joins, with their capabilities."""
        for supplier, capability, _ in model.architecture.supplies:
            end, own = (
                (supplier, capability)
                if supplier in model.architecture.line_of
                else (capability, supplier)
            )
            if own not in model.architecture.line_of:
                self.ends[end][model.architecture.bearers[own]].append(own)
        self.remarks: dict[str, list[str]] = defaultdict(list)
        """By capability."""
        for capability, text in self._remarks():
            self.remarks[capability].append(text)
        self.blocks = {id: self._component(id) for id in model.architecture.components}
        self.arrows = [arrow for line in model.architecture.lines for arrow in self._arrows(line)]

    def _remarks(self) -> Iterator[tuple[str, str]]:
        model, words = self.model, self.words
        for (id, resource), stated in model.amounts.stated_demands.items():
            channels = words.suppliers[id, resource]
            is_count = not stated.amount.unit and stated.amount.number <= len(channels)
            is_vote = is_count and not any(
                (one, resource) in model.amounts.capacities for one in channels
            )
            amount = f"{stated.amount} of {len(channels)}" if is_vote else stated
            yield id, f"needs {amount}{self._of(resource)}"
        for (id, resource), stated in model.amounts.stated_capacities.items():
            several = len(model.architecture.products[id]) > 1
            yield id, f"capacity {stated.amount}{self._of(resource) if several else ''}"
        for id, hours in model.stores.hours.items():
            yield id, f"lasts {hours:g} h" if hours >= 1 else f"lasts {hours * 60:.3g} min"
        for _, id, resource in model.architecture.outside:
            yield id, f"{words.resource(resource)} is not supplied"
        carried: dict[str, set[str]] = defaultdict(set)
        for carrier, input, _ in model.architecture.carriers:
            carried[carrier].add(model.architecture.bearers[input])
            yield input, f"via {words.bearer(carrier)}"
        yield from ((id, f"carries {counted(len(some), 'link')}") for id, some in carried.items())
        for line in model.architecture.lines:
            if line.channel in model.architecture.marks:
                yield line.output, f"loop: {model.architecture.marks[line.channel]}"
        for cause in model.names.nodes["cause"]:
            stopped = model.effects.of(Element("cause", cause))
            name = words.labels.name("cause", cause)
            for id in stopped + [
                one for group, one in model.faults.group_effects if group == cause
            ]:
                yield id, f"common cause: {name}"

    def _of(self, resource: str) -> str:
        return f" ({self.words.resource(resource)})" if len(self.resources) > 1 else ""

    def _component(self, id: str) -> Block:
        own = tuple(
            one
            for one in self.model.architecture.borne.get(id, ())
            if one not in self.model.architecture.line_of
        )
        actions = listed(list(filter(None, map(self.words.labels.action, own))), 6)
        return Block(id, self.words.item(id), [actions] * bool(actions) + self._details(own), own)

    def _details(self, capabilities: tuple[str, ...]) -> list[str]:
        return list(dict.fromkeys(text for id in capabilities for text in self.remarks.get(id, ())))

    def _arrows(self, line: Line) -> Iterator[Arrow]:
        sources, targets, words = self.ends[line.input], self.ends[line.output], self.words
        ends, is_named = (line.input, line.output), line.channel not in words.names.links
        resource = [words.resource(line.resource)] if len(self.resources) > 1 else []
        is_two_way = len(sources) == 2 and sources.keys() == targets.keys()
        if is_two_way or len(sources) == len(targets) == 1:
            tail, head = sources if is_two_way else (*sources, *targets)
            roles = [*self._roles(sources[tail], "from"), *self._roles(targets[head], "to")]
            details = [words.item(line.channel)] * is_named + resource + roles + self._details(ends)
            yield Arrow(tail, head, details, ends, is_two_way)
            return
        id = f"{line.channel}\n{line.resource}"
        self.blocks[id] = Block(
            id, words.item(line.channel), resource + self._details(ends), ends, True
        )
        for one, own in sources.items():
            yield Arrow(one, id, self._roles(own, "from"), is_two_way=one in targets)
        yield from (
            Arrow(id, one, self._roles(own, "to"))
            for one, own in targets.items()
            if one not in sources
        )

    def _roles(self, capabilities: list[str], side: str) -> list[str]:
        """Which capabilities a channel joins, if its component has others too."""
        if len(capabilities) == len(
            self.blocks[self.model.architecture.bearers[capabilities[0]]].capabilities
        ):
            return []
        return [f"{side}: {listed([self.words.labels.action(id) or id for id in capabilities], 2)}"]
