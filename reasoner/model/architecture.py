"""The completed model: everything that the rules need, by id, and with nothing left implied."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from reasoner.common.digraph import loops_among
from reasoner.common.errors import UnknownNameError
from reasoner.common.names import Element, Resolver
from reasoner.common.phrases import listed
from reasoner.model.amounts import Amounts, Need, StatedAmount

if TYPE_CHECKING:
    from reasoner.graph.graph import Graph


class Line(NamedTuple):
    """The way of one resource through one channel."""

    channel: str
    resource: str
    input: str
    output: str


class Mode(NamedTuple):
    """One way in which a part fails."""

    name: str
    part: Element
    """An object or a capability."""
    bearer: str
    stops: list[str]
    place: str


@dataclass(frozen=True)
class Architecture:
    """Lists are sorted, so that nothing depends on the order of a file's statements."""

    graph: "Graph"
    names: Resolver
    components: list[str]
    channels: list[str]
    bearers: dict[str, str]
    """The object of every capability."""
    lines: list[Line]
    consumes: list[tuple[str, str]]
    produces: list[tuple[str, str]]
    """These two leave out transport capabilities, which `lines` describes."""
    supplies: list[tuple[str, str, str]]
    """Supplier, capability and resource."""
    carriers: list[tuple[str, str, str]]
    """A capability, the channel's input that needs it, and the id of the passage that it gives."""
    stated_demands: dict[Need, StatedAmount]
    stated_capacities: dict[Need, StatedAmount]
    marks: dict[str, str]
    """The channels that are marked sustained or grounded."""
    faults: dict[str, str]
    """The bearer of every declared fault."""
    prevents: list[tuple[str, str]]
    affects: list[tuple[str, str]]
    affects_objects: list[tuple[str, str]]
    outside: list[tuple[str, str, str]]
    """For each need that nothing supplies: the id of its external event, the capability and the
    resource."""
    erroneous: list[str]
    expected: list[str]
    loop_meaning: str | None
    in_doubt: frozenset[str] = frozenset()
    """In a model with errors, the capabilities whose supplies cannot be trusted."""
    perfect_channels: frozenset[str] = frozenset()
    stores: dict[str, float] = field(default_factory=dict)
    """The hours for which each of these capabilities lasts."""
    modes: dict[str, Mode] = field(default_factory=dict)
    with_own_data: frozenset[str] = frozenset()
    """What has failure data apart from any modes."""
    ccf_groups: dict[str, list[Element]] = field(default_factory=dict)
    """The members of each. A group is a common cause, though `affects` does not list it."""
    severities: dict[str, str] = field(default_factory=dict)

    @cached_property
    def dependencies(self) -> list[tuple[str, str, str]]:
        return self.supplies + self.carriers

    @cached_property
    def amounts(self) -> Amounts:
        return Amounts(self.stated_demands, self.stated_capacities)

    @property
    def demands(self) -> dict[Need, Fraction]:
        return self.amounts.demands

    @property
    def capacities(self) -> dict[Need, Fraction]:
        return self.amounts.capacities

    @cached_property
    def products(self) -> dict[str, list[str]]:
        """What each capability passes on, transport capabilities included."""
        result = defaultdict(list)
        for capability, resource in self.produces:
            result[capability].append(resource)
        return result | {end: [line.resource] for end, line in self.line_of.items()}

    @cached_property
    def refilled(self) -> set[Need]:
        """The stores that consume what they produce, with that resource."""
        consumed = set(self.consumes) if self.stores else set()
        needs = ((id, resource) for id in self.stores for resource in self.products[id])
        return {need for need in needs if need in consumed or need[0] in self.line_of}

    @cached_property
    def stored(self) -> set[Need]:
        """A store that is refilled with some of its products is a store of those alone."""
        others = self.stores.keys() - {id for id, _ in self.refilled}
        return self.refilled | {(id, resource) for id in others for resource in self.products[id]}

    @cached_property
    def replaced(self) -> list[str]:
        """The capabilities whose own events give way to modes."""
        covered = set()
        for mode in self.modes.values():
            if mode.bearer not in self.with_own_data:
                covered.update(
                    self.borne[mode.bearer] if mode.part.kind == "object" else mode.stops
                )
        return sorted(covered - self.with_own_data)

    @cached_property
    def replaced_objects(self) -> list[str]:
        """The same by object, where an object's event stands for its declared faults too."""
        replaced = set(self.replaced)
        parts = {self.bearers[id] for id in replaced}.difference(self.faults.values())
        return sorted(id for id in parts if replaced.issuperset(self.borne[id]))

    @cached_property
    def _stopped_by_others(self) -> dict[str, list[str]]:
        stopped = defaultdict(list)
        for event, capability, *_ in (*self.prevents, *self.affects, *self.outside):
            stopped[event].append(capability)
        for cause, bearer in self.affects_objects:
            stopped[cause] += self.borne.get(bearer, [])
        return stopped

    @cached_property
    def group_effects(self) -> list[tuple[str, str]]:
        """Each common cause group, with each capability that one of its members stops."""
        groups = self.ccf_groups.items()
        return sorted(
            {(id, c) for id, members in groups for one in members for c in self.stopped_by(one)}
        )

    def stopped_by(self, event: Element) -> list[str]:
        """The capabilities that an event stops."""
        if event.kind in ("fault", "cause", "external"):
            return self._stopped_by_others.get(event.id, [])
        if event.kind == "mode":
            return self.modes[event.id].stops
        return self.borne[event.id] if event.kind == "object" else [event.id]

    def severity(self, event: str) -> str | None:
        """That of the event, or else of its part."""
        return self.severities.get(event) or self.severities.get(self.names.owners.get(event, ""))

    def places(self, capabilities: Iterable[str]) -> dict[str, tuple[str, ...]]:
        """Where the user wrote the object of each."""
        nodes = {id: self.names.nodes["object"][self.bearers[id]] for id in capabilities}
        found = self.graph.places(nodes.values())
        return {id: tuple(found[node]) for id, node in nodes.items()}

    @cached_property
    def borne(self) -> dict[str, list[str]]:
        """The capabilities of each object."""
        result: dict[str, list[str]] = defaultdict(list)
        for capability, bearer in self.bearers.items():
            result[bearer].append(capability)
        return dict(result)

    @cached_property
    def line_of(self) -> dict[str, Line]:
        """The line of each transport capability."""
        return {end: line for line in self.lines for end in (line.input, line.output)}

    def named(self, capabilities: Iterable[str]) -> str:
        """Return some capabilities for a message, with a channel in place of its ends."""
        lines = self.line_of
        names = (lines[id].channel if id in lines else id for id in capabilities)
        return listed(list(dict.fromkeys(names)))

    def connections(self) -> list[tuple[Line, list[str], list[str]]]:
        """Each line, with the capabilities that feed it and those that draw on it."""
        ends: dict[str, list[str]] = defaultdict(list)
        for supplier, capability, _ in self.supplies:
            if supplier not in self.line_of:
                ends[capability].append(supplier)
            elif capability not in self.line_of:
                ends[supplier].append(capability)
        return [(line, ends[line.input], ends[line.output]) for line in self.lines]

    @cached_property
    def loops(self) -> list[list[str]]:
        """The largest groups of capabilities that all depend on each other."""
        suppliers: dict[str, list[str]] = {id: [] for id in self.bearers if id not in self.in_doubt}
        for supplier, capability, _ in self.dependencies:
            if capability in suppliers:
                suppliers[capability].append(supplier)
        return loops_among(suppliers, suppliers.__getitem__)

    @cached_property
    def component_capabilities(self) -> list[str]:
        components = set(self.components)
        return [
            id
            for id, bearer in self.bearers.items()
            if bearer in components and id not in self.line_of
        ]

    @cached_property
    def likely_tops(self) -> list[str]:
        """Capabilities that supply nothing, first those that need something; with none, those of
        loops."""
        suppliers = {supplier for supplier, _, _ in self.dependencies}
        needy = {capability for capability, _ in self.consumes}
        ends = [id for id in self.component_capabilities if id not in suppliers]
        looped = {id for loop in self.loops for id in loop}
        return sorted(ends, key=lambda id: id not in needy) or [
            id for id in self.component_capabilities if id in looped
        ]

    def capability(self, name: str) -> str:
        """The capability that a user means by `name`, which may be that of a component with only
        one."""
        kind, id = self.names.find(name, ("capability", "object"))
        if kind == "capability":
            return id
        borne = self.borne.get(id, [])
        own = [capability for capability in borne if capability not in self.line_of]
        if len(own) != 1:
            raise UnknownNameError(
                f"'{name}' has several capabilities: {listed(borne)}. Name one of them.", borne
            )
        return own[0]
