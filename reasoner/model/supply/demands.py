"""Each demand as a vote among its direct channels and, where it is traced, as a flow network."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from reasoner.model.amounts import Need
from reasoner.model.supply.graph import SupplyGraph

ONE = Fraction(1)


class Network(NamedTuple):
    """All that can pass one resource on to one consumer. The consumer is no part of it."""

    consumer: str
    resource: str
    demand: Fraction
    direct: list[str]
    suppliers: dict[str, list[str]]
    origins: list[str]
    limits: dict[str, Fraction]
    """What has no entry passes any amount."""


class Demands:
    def __init__(self, graph: SupplyGraph) -> None:
        self.graph, self.architecture = graph, graph.architecture
        self.capacities = graph.architecture.capacities
        self._networks: dict[Need, Network | None] = {}
        self._voters: dict[Need, list[str]] = {}

    def stated(self) -> list[Need]:
        """The demands that something supplies."""
        return [need for need in self.architecture.demands if self.graph.of(*need)]

    def shares(self, need: Need) -> dict[str, Fraction]:
        """Return what each direct channel gives in a vote. In KooN, each gives 1."""
        is_counted = self.architecture.stated_demands[need].out_of is not None
        capacities = {} if is_counted else self.capacities
        return {one: capacities.get((one, need[1]), ONE) for one in self.graph.of(*need)}

    def can_be_won(self, need: Need) -> bool:
        """Return whether the demand is a vote among its direct channels.

        An amount with a unit is one only if all of them are rated, as then the vote is a sum.
        """
        stated = self.architecture.stated_demands[need]
        if stated.out_of is not None or stated.voters is not None:
            return not self.voters_above(need)
        is_rated = all((one, need[1]) in self.capacities for one in self.graph.of(*need))
        if not stated.is_plain and not is_rated:
            return False
        return sum(self.shares(need).values()) >= self.architecture.demands[need]

    def voters_above(self, need: Need) -> list[str]:
        """Return the N voters of KooN, if they are not the direct channels but lie above them, as
        sensors on a bus or behind a hub do."""
        if need not in self._voters:
            self._voters[need] = self._find_voters(need)
        return self._voters[need]

    def _find_voters(self, need: Need) -> list[str]:
        stated, direct = self.architecture.stated_demands[need], self.graph.of(*need)

        def first(layers: Iterable[list[str]]) -> list[str]:
            return next((one for one in layers if not self._counts_twice(one, need)), [])

        if stated.voters is not None:
            known = set(stated.voters)
            layers = self.layers(need) if known else ()
            voters = first(one for one in layers if not known.isdisjoint(one))
            return [] if self._have_own_channels(voters, need) else voters
        if stated.out_of is None or stated.out_of == len(direct):
            return []
        lines = self.architecture.line_of
        parts = [one for one in self.layers(need) if lines.keys().isdisjoint(one)]
        if fitting := first(one for one in parts if len(one) == stated.out_of):
            return fitting
        # N is miscounted. The voters are then the first that are enough to win.
        enough = first(one for one in parts if len(one) >= self.architecture.demands[need])
        return [] if self._have_own_channels(enough, need) else enough

    def _counts_twice(self, layer: list[str], need: Need) -> bool:
        """Return whether a layer has a source and also a part that it feeds, as a turbine and a
        junction of its ring. Boards that feed each other are no such pair."""
        graph, resource = self.graph, need[1]

        def reached(step: Callable[[str], list[str]]) -> set[str]:
            queue, found = [one for id in layer for one in step(id)], {need[0]}
            for id in queue:
                if id not in found:
                    found.add(id)
                    queue += step(id)
            return found.intersection(layer)

        feeding = reached(lambda id: graph.of(id, resource))
        return bool(feeding - reached(lambda id: graph.consumers.get((id, resource), [])))

    def _have_own_channels(self, voters: list[str], need: Need) -> bool:
        return len(voters) == len(self.graph.of(*need)) and set(voters) == self.graph.sources(*need)

    def layers(self, need: Need) -> Iterator[list[str]]:
        """Yield the direct channels, then their suppliers, and so on up to the origins. All supply
        passes each layer."""
        graph, resource, layer = self.graph, need[1], self.graph.of(*need)
        seen = {need[0], *layer}
        while True:
            yield layer
            above = dict.fromkeys(one for id in layer for one in graph.of(id, resource))
            origins = [id for id in layer if not graph.of(id, resource)]
            fresh = [id for id in above if id not in seen]
            if not fresh and len(origins) in (0, len(layer)):
                return
            seen.update(fresh)
            layer = origins + fresh

    def is_vote(self, need: Need) -> bool:
        """A vote that could be won holds even where the demand is traced too."""
        return self.can_be_won(need) or self.network(need) is None

    def network(self, need: Need) -> Network | None:
        """None for a demand that is not traced."""
        if need not in self._networks:
            self._networks[need] = self._traced(need)
        return self._networks[need]

    def _traced(self, need: Need) -> Network | None:
        can_be_won = self.can_be_won(need)
        if self.architecture.stated_demands[need].out_of is not None:
            return None if can_be_won else self.flow_network(need)
        if need in self.below_closed_circuit or (can_be_won and need not in self._below_capacity):
            return None
        network = self.flow_network(need)
        above = network.suppliers.keys() - network.direct
        is_rated_above = any((id, need[1]) in self.capacities for id in above)
        return network if is_rated_above or not can_be_won else None

    def flow_network(self, need: Need, stores: Iterable[str] = ()) -> Network:
        """`stores` are taken as origins with no limit but their own."""
        (consumer, resource), graph, stores = need, self.graph, set(stores)
        direct, voters = graph.of(*need), self.voters_above(need)
        stores.update(voters)
        suppliers: dict[str, list[str]] = {}
        queue = list(direct)
        for id in queue:
            if id not in suppliers:
                above = () if id in stores else graph.of(id, resource)
                suppliers[id] = [one for one in above if one != consumer]
                queue += suppliers[id]
        origins = [id for id in suppliers if id in stores or not graph.of(id, resource)]
        limits = {
            id: self.capacities[id, resource]
            for id in suppliers
            if (id, resource) in self.capacities
        }
        unrated = _reached(direct, suppliers, limits)
        defaults = [id for id in origins if id in unrated and id not in stores]
        if self.can_be_won(need):
            defaults += direct
        limits = dict.fromkeys(defaults, ONE) | limits
        if voters:
            limits = {id: ONE for id in voters if id in suppliers}
        demand = self.architecture.demands[need]
        return Network(consumer, resource, demand, direct, suppliers, origins, limits)

    def as_amount(self, need: Need) -> Network:
        """Return the flow network with no vote, in which an unrated direct channel has no limit."""
        network = self.flow_network(need)
        unrated = {id for id in network.direct if (id, need[1]) not in self.capacities}
        unrated.difference_update(network.origins)
        return network._replace(
            limits={k: v for k, v in network.limits.items() if k not in unrated}
        )

    @cached_property
    def below_closed_circuit(self) -> set[Need]:
        return self._below(self.graph.closed_circuits)

    @cached_property
    def _below_capacity(self) -> set[Need]:
        """More than one step below, since the direct channels are in the vote anyway."""
        consumers = self.graph.consumers
        return self._below(
            {(one, need[1]) for need in self.capacities for one in consumers.get(need, ())}
        )

    def _below(self, needs: Iterable[Need]) -> set[Need]:
        """The needs that these pass their resource on to, through any number of relays."""
        queue, found = list(needs), set()
        for need in queue:
            for consumer in self.graph.consumers.get(need, ()):
                if (consumer, need[1]) not in found:
                    found.add((consumer, need[1]))
                    queue.append((consumer, need[1]))
        return found


def _reached(
    start: list[str], suppliers: dict[str, list[str]], rated: dict[str, Fraction]
) -> set[str]:
    """What reaches the consumer along a path that passes no stated capacity."""
    queue, found = list(start), set()
    for id in queue:
        if id not in found and id not in rated:
            found.add(id)
            queue += suppliers[id]
    return found
