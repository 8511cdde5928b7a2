"""Who supplies whom, once the stores that last the mission are taken as origins."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

from reasoner.common.digraph import loops_among
from reasoner.model.amounts import Need
from reasoner.model.architecture import Architecture


class SupplyGraph:
    def __init__(self, architecture: Architecture, self_sufficient: Collection[Need] = ()) -> None:
        self.architecture, self.self_sufficient = architecture, self_sufficient
        self.lasting = {id for id, _ in self_sufficient}

    @cached_property
    def suppliers(self) -> dict[str, dict[str, list[str]]]:
        """For each capability and each resource that it gets, the suppliers."""
        found: dict[str, dict[str, list[str]]] = {id: {} for id in self.architecture.bearers}
        doubtful = self.architecture.in_doubt
        for supplier, capability, resource in self.architecture.dependencies:
            is_trusted = supplier not in doubtful and capability not in doubtful
            if is_trusted and (capability, resource) not in self.self_sufficient:
                found[capability].setdefault(resource, []).append(supplier)
        return found

    def of(self, capability: str, resource: str) -> list[str]:
        return self.suppliers[capability].get(resource, [])

    def all_of(self, capability: str) -> Iterator[str]:
        return (supplier for some in self.suppliers[capability].values() for supplier in some)

    def upstream(self, capabilities: Iterable[str]) -> set[str]:
        """These, and all that they depend on."""
        queue = list(capabilities)
        found = set(queue)
        for capability in queue:
            fresh = set(self.all_of(capability)) - found
            found |= fresh
            queue += fresh
        return found

    @cached_property
    def loops(self) -> list[list[str]]:
        """The largest groups of capabilities that all depend on each other."""
        loops = self.architecture.loops
        if not loops or not self.self_sufficient:
            return loops
        return loops_among([id for loop in loops for id in loop], self.all_of)

    @cached_property
    def closed_circuits(self) -> set[Need]:
        """The members of each loop of one resource into which nothing supplies that resource.

        A loop with a store on a two-way link is none: that store is its feed, and it runs out.
        """
        members = [id for loop in self.loops for id in loop]
        closed = set()
        for circuit in self.circuits(members):
            inside = set(circuit)
            is_fed = any((one, need[1]) not in inside for need in circuit for one in self.of(*need))
            if not is_fed and not any(map(self.is_two_way_store, circuit)):
                closed |= inside
        return closed

    def is_two_way_store(self, need: Need) -> bool:
        """Return whether a store gets its resource from a part that it supplies with it."""
        if need not in self.architecture.stored or need[0] in self.architecture.line_of:
            return False
        return self.has_two_way_link(*need)

    def has_two_way_link(self, capability: str, resource: str) -> bool:
        """Return whether a capability gets a resource from a part that it supplies with it."""
        sources = self.sources(capability, resource) - {capability}
        return any(capability in self.sources(one, resource) for one in sources)

    def sources(self, capability: str, resource: str) -> set[str]:
        """Return the producers at the far end of a capability's channels."""
        inputs = (one for id in self.of(capability, resource) for one in self.of(id, resource))
        return {one for id in inputs for one in self.of(id, resource)}

    def circuits(self, members: Iterable[str]) -> list[list[Need]]:
        """The loops of one resource among some capabilities."""
        needs = [(id, resource) for id in members for resource in self.suppliers[id]]
        return loops_among(needs, lambda need: ((one, need[1]) for one in self.of(*need)))

    def rings(self, members: Iterable[str]) -> list[list[Need]]:
        """Those of them that are no part of a closed circuit, and so need a feed."""
        return [one for one in self.circuits(members) if one[0] not in self.closed_circuits]

    @cached_property
    def marks(self) -> dict[str, str]:
        """A channel's mark, on each of its outputs."""
        marks = self.architecture.marks
        lines = self.architecture.lines if marks else ()
        return {line.output: marks[line.channel] for line in lines if line.channel in marks}

    @cached_property
    def consumers(self) -> dict[Need, list[str]]:
        """For each supplier and resource, whom it supplies."""
        found = defaultdict(list)
        for capability, by_resource in self.suppliers.items():
            for resource, suppliers in by_resource.items():
                for supplier in suppliers:
                    found[supplier, resource].append(capability)
        return dict(found)
