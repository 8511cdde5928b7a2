"""All designs at once: which option builds each supply and each need, as facts for
rules/improve.lp."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from reasoner.analysis.setup.configured import ConfiguredModel
from reasoner.common.names import Element
from reasoner.graph.connections import Joined
from reasoner.laws.mission import Mission
from reasoner.model.amounts import Need

BASE = None
"""The part that is always there. Any other is an option's name."""
Part = str | None
Link = tuple[str, str, str]
"""A supplier, a capability and a resource."""


class DesignSpace:
    """`whole` has every option built. Of a need, no more is said than is certain."""

    def __init__(
        self,
        base: ConfiguredModel,
        whole: ConfiguredModel,
        rows: Sequence[tuple[str, Joined]],
        tops: Sequence[str],
    ) -> None:
        self.base, self.whole, self.tops = base, whole, tops
        self.model = model = whole.loaded.require_system()
        self.before = before = base.loaded.require_system()
        self.links: dict[Link, set[Part]] = defaultdict(set)
        self.needs: dict[Need, set[Part]] = defaultdict(set)
        self.touched: dict[str, set[str]] = defaultdict(set)
        """For each option, the capabilities whose own logic it may change."""
        self.builders: dict[str, set[Part]] = defaultdict(set)
        """For each capability, the parts that have it."""
        self._ids = {
            kind: {node: id for id, node in model.names.nodes[kind].items()}
            for kind in ("object", "capability", "resource")
        }
        self._lines = {one[0][:2]: one for one in model.architecture.connections()}
        self._row_capabilities = {node for (node,) in model.graph.rows.get("row_capability", ())}
        for link in set(before.architecture.dependencies).intersection(
            model.architecture.dependencies
        ):
            self._build(BASE, link)
        for _, *need in before.architecture.outside:
            self.needs[need[0], need[1]].add(BASE)
        for id in before.architecture.bearers:
            self.builders[id].add(BASE)
        for option, row in rows:
            self._add_row(option, row)

    def _build(self, part: Part, link: Link) -> None:
        self.links[link].add(part)
        self.needs[link[1:]].add(part)
        for id in link[:2]:
            self.builders[id].add(part)
        if part is not BASE and BASE not in self.links[link]:
            self.touched[part].add(link[1])

    def _add_row(self, option: str, row: Joined) -> None:
        model, resource = self.model, self._ids["resource"][row.resource]
        if not row.channel:
            needy = [id for id, consumed in model.architecture.consumes if consumed == resource]
            for id in self._attached(row.consumer, needy):
                self.needs[id, resource].add(option)
                self.touched[option].add(id)
            return
        line, sources, targets = self._lines[self._ids["object"][row.channel], resource]
        self._build(option, (line.input, line.output, resource))
        self.needs[line.input, resource].add(option)
        for id in self._attached(row.source, sources):
            self._build(option, (id, line.input, resource))
            if row.connection.source_capacity or id in model.stores.hours:
                self.touched[option].add(id)
        for id in self._attached(row.consumer, targets):
            self._build(option, (line.output, id, resource))
            self.touched[option].update([id] if row.connection.demand else [])
        connection = row.connection
        if connection.capacity or connection.via or connection.loop or connection.is_perfect:
            self.touched[option].update(model.architecture.borne[line.channel])
        for node in row.carriers:
            own = self._capabilities_of(node)
            for id in (id for id in own if len(own) == 1 or id in self.before.architecture.bearers):
                self._build(option, (id, line.input, f"via {id}"))

    def _capabilities_of(self, node: int) -> list[str]:
        if node in self._ids["capability"]:
            return [self._ids["capability"][node]]
        own = self.model.architecture.borne.get(self._ids["object"].get(node, ""), [])
        return [id for id in own if id not in self.model.architecture.line_of]

    def _attached(self, node: int, joined: Collection[str]) -> list[str]:
        """A row that names a component does not attach the capabilities that other rows name."""
        nodes, is_named = self.model.names.nodes["capability"], node in self._ids["capability"]
        own = (id for id in self._capabilities_of(node) if id in joined)
        return [id for id in own if is_named or nodes[id] not in self._row_capabilities]

    @cached_property
    def relevant(self) -> set[str]:
        """All that a top event may depend on."""
        return self.upstream(self.tops)

    @cached_property
    def _suppliers(self) -> dict[str, list[str]]:
        """A component that carries a link is needed whole, whichever capabilities it comes to
        have."""
        model, found = self.model, defaultdict(list)
        for supplier, capability, _ in (
            *model.architecture.dependencies,
            *self.before.architecture.dependencies,
        ):
            found[capability].append(supplier)
        for carrier, input, _ in model.architecture.carriers:
            found[input] += model.architecture.borne[model.architecture.bearers[carrier]]
        return found

    def upstream(self, capabilities: Collection[str]) -> set[str]:
        found, queue = set(capabilities), list(capabilities)
        for capability in queue:
            fresh = set(self._suppliers.get(capability, ())) - found
            found |= fresh
            queue += fresh
        return found

    def bearing_on(self, capabilities: Collection[str]) -> list[str]:
        """The options that can change whether any of these works. An option that gives an object
        another capability or role may change that object's events."""
        upstream, bearers = self.upstream(capabilities), self.model.architecture.bearers
        objects = {bearers.get(id) for id in upstream}
        widening = {
            part
            for id, parts in self.builders.items()
            if BASE not in parts and bearers.get(id) in objects
            for part in parts
        }
        options = {one for one, some in self.touched.items() if not some.isdisjoint(upstream)}
        return sorted(one for one in options | widening if one is not BASE)

    @cached_property
    def missions(self) -> set[Mission]:
        """The missions of the top events, with no option built and with all."""
        models = (model.for_each(self.tops).values() for model in (self.base, self.whole))
        return {model.mission for some in models for model in some}

    @cached_property
    def stored(self) -> set[Need]:
        """With a mission that tests set, its length may depend on the design."""
        has_mission = any(mission.hours is not None for mission in self.missions)
        is_fixed = self.whole.options.mission_time is not None
        stores = (
            self.whole.structure.stores.lasting
            if is_fixed
            else self.model.stores.hours
            if has_mission
            else ()
        )
        return {
            (id, resource)
            for id in stores
            for resource in self.model.architecture.products.get(id, ())
        }

    def self_starting(self) -> Iterator[Need]:
        """The members of loops that need no origin: all, or the ends of marked channels."""
        model, is_sustained = self.model, self.whole.conditions.loops == "sustained"
        for supplier, _, resource in self.links:
            if (
                is_sustained
                or model.architecture.marks.get(model.architecture.bearers[supplier]) == "sustained"
            ):
                yield supplier, resource

    @cached_property
    def events(self) -> set[str]:
        """Those that are events in every design that has their part."""
        whole, base = (set(model.logic(self.tops).events) for model in (self.whole, self.base))
        owners, objects = self.model.names.owners, self.before.names.nodes["object"]
        return {id for id in whole if id in base or owners.get(id, id) not in objects}

    def stopped_by(self, event: str) -> list[str]:
        """What an event is certain to stop, in any design that has it."""
        if event not in self.events or event in self._outside:
            return []
        if event in self.model.faults.ccf_groups:
            model = self.before if event in self.before.faults.ccf_groups else self.model
            return [id for group, id in model.faults.group_effects if group == event]
        kind = self.whole.labels.event_kind(event)
        return self.model.effects.of(Element(kind, event))

    def cut_off_by(self, event: str, design: ConfiguredModel) -> list[Need]:
        """The need whose supply from outside the event is. `design` has that event."""
        outside = design.loaded.require_system().architecture.outside
        return [(id, resource) for one, id, resource in outside if one == event]

    @cached_property
    def _outside(self) -> set[str]:
        return {event for event, _, _ in self.model.architecture.outside}
