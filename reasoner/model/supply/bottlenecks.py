"""A traced demand as votes: the flow falls short exactly when one of its bottlenecks does.

By the max-flow min-cut theorem there is one vote for each cut of the network. Parts in series and
in parallel would multiply the cuts, so they get votes of their own, nested inside the others.
"""

from fractions import Fraction
from itertools import pairwise
from math import gcd
from typing import NamedTuple

from reasoner.model.supply.demands import Network
from reasoner.model.supply.flow import whole_scale
from reasoner.model.supply.graph import SupplyGraph
from reasoner.model.supply.series_parallel import (
    Part,
    ReducedNetwork,
    TooManyBottlenecks,
    in_parallel,
)
from reasoner.runtime.limits import SearchLimits


class Bottleneck(NamedTuple):
    """A weighted vote, which fails when its failed inputs weigh `needed` or more."""

    needed: int
    inputs: dict[str, int]
    """The weight of each input, which is a capability or another bottleneck."""
    resource: str
    amount: Fraction | None
    """When it fails, less than this gets through. None means that nothing does."""
    through: tuple[str, ...]
    """The capabilities that it is about, for its label. Empty for a demand as a whole."""
    consumer: str


class Bottlenecks:
    """The bottlenecks of all traced demands. Demands that have one in common share its vote.

    With `keeps_chains`, a vote sees a fault at once, and not when channels have run empty.
    """

    def __init__(self, graph: SupplyGraph, limits: SearchLimits, keeps_chains: bool) -> None:
        self.graph, self.limits, self.keeps_chains = graph, limits, keeps_chains
        self.gates: dict[str, Bottleneck] = {}
        self.beyond_limit: dict[str, Network] = {}
        """The networks that are too large to trace, by their gates, which have no inputs yet."""
        self.shared: dict[object, str] = {}
        self.cuts_left = limits.cuts_in_all

    def shortage(self, network: Network) -> str:
        """Add the gate that fails when a demand is not met, and return its id."""
        shared, size = dict(self.shared), len(self.gates)
        gate = Bottleneck(1, {}, network.resource, network.demand, (), network.consumer)
        try:
            needed, inputs = _VoteBuilder(self, network).votes()
        except TooManyBottlenecks:
            self.shared = shared
            while len(self.gates) > size:
                self.gates.popitem()
            id = self.add(gate)
            self.beyond_limit[id] = network
            return id
        return self.add(gate._replace(needed=needed, inputs=inputs))

    def add(self, gate: Bottleneck) -> str:
        """Add a gate under an id that no capability has, and return that id."""
        id = f"short:{gate.consumer}:{gate.resource}/{len(self.gates) + 1}"
        while id in self.graph.architecture.bearers:
            id += "~"
        self.gates[id] = gate
        return id


class _VoteBuilder:
    """Builds the votes of one network."""

    def __init__(self, bottlenecks: Bottlenecks, network: Network) -> None:
        self.all, self.network, self.limits = bottlenecks, network, bottlenecks.limits
        self.scale = whole_scale(network)
        self.demand = int(network.demand * self.scale)
        self.essential: set[tuple[str, ...]] = set()
        """Chains that the demand cannot do without. In all other votes they count as working."""

    def votes(self) -> tuple[int, dict[str, int]]:
        """Return the `needed` and the `inputs` of the demand's own gate."""
        reduced = ReducedNetwork(self.network, self.scale)
        allowed = self.limits.cuts_looked_at.for_size(len(reduced.parts) ** 2 or 1)
        most = min(allowed, self.all.cuts_left)
        found = reduced.cuts(most + 1)
        self.all.cuts_left -= len(found) - 1
        if len(found) > max(most, 1):
            raise TooManyBottlenecks
        cuts = [[reduced.parts[node] for node in sorted(cut)] for cut in found]
        if any(sum(part.capacity for part in cut) < self.demand for cut in cuts):
            return 0, {}
        inputs = self._single_points(cuts) if len(cuts) > 1 else []
        cuts = [cut for cut in cuts if self._assured(cut) < self.demand]
        if len(cuts) > self.limits.bottlenecks:
            raise TooManyBottlenecks
        for cut in cuts:
            inputs += self.short_of(in_parallel(cut), self.demand, is_last=True)
        return 1, dict.fromkeys(inputs, 1)

    def _single_points(self, cuts: list[list[Part]]) -> list[str]:
        inputs = []
        for cut in cuts:
            spare = sum(part.capacity for part in cut) - self.demand
            is_series = len(cut) == 1 and cut[0].kind == "series"
            for part in in_parallel(cut).parts or cut:
                is_chain = part.kind == "chain" and part.capabilities not in self.essential
                if is_chain and part.capacity > spare and not is_series:
                    inputs += self.short_of(part, part.capacity)
                    self.essential.add(part.capabilities)
        return inputs

    def _assured(self, parts: list[Part]) -> int:
        return sum(part.capacity for part in parts if part.capabilities in self.essential)

    def short_of(self, part: Part, amount: int, is_last: bool = False) -> list[str]:
        """Return inputs, any one of which says that the part passes less than the amount."""
        if part.kind == "parallel":
            return self._vote(part, amount)
        if part.kind == "series":
            *others, last = part.parts
            inputs = [id for one in others for id in self.short_of(one, amount)]
            return inputs + self.short_of(last, amount, is_last)
        if part.capabilities in self.essential:
            return []
        if self.all.keeps_chains:
            return list(part.capabilities)
        # One that is the only supplier of the next fails with the next.
        ids = (*part.capabilities, self.network.consumer if is_last else "")
        resource, graph = self.network.resource, self.all.graph
        return [id for id, below in pairwise(ids) if not below or graph.of(below, resource) != [id]]

    def _vote(self, group: Part, amount: int) -> list[str]:
        """Return the vote of parts in parallel, or none if it cannot fail. Each part loses its
        capacity in steps, and each step is one input."""
        spare = sum(min(part.capacity, amount) for part in group.parts) - amount
        weights: dict[str, int] = {}
        for part in group.parts:
            top = min(part.capacity, amount)
            levels = sorted(self._levels(part, top, max(1, top - spare)), reverse=True)
            for level, lower in pairwise([*levels, 0]):
                ids = self.short_of(part, level)
                if len(ids) > 1:
                    ids = [self._gate(1, dict.fromkeys(ids, 1), part, level)]
                for id in ids:
                    weights[id] = min(spare + 1, weights.get(id, 0) + level - lower)
        if sum(weights.values()) <= spare:
            return []
        unit = gcd(*weights.values())
        inputs = {id: weight // unit for id, weight in weights.items()}
        return [self._gate(-(-(spare + 1) // unit), inputs, group, amount)]

    def _levels(self, part: Part, top: int, least: int) -> set[int]:
        """Return all amounts from `least` up that the part may pass. `top` stands for any more."""
        top = min(part.capacity, top)
        if part.kind == "chain":
            return {top}
        if part.kind == "series":
            return {level for one in part.parts for level in self._levels(one, top, least)}
        sums, rest = {0}, sum(min(one.capacity, top) for one in part.parts)
        spare = rest - least
        for one in part.parts:
            own = min(one.capacity, top)
            rest -= own
            steps = self._levels(one, own, max(1, own - spare)) | {0}
            sums = {min(top, so_far + step) for so_far in sums for step in steps}
            sums = {total for total in sums if total + rest >= least}
            if len(sums) > self.limits.bottlenecks:
                raise TooManyBottlenecks
        return sums

    def _gate(self, needed: int, inputs: dict[str, int], part: Part, amount: int) -> str:
        resource, consumer, shared = self.network.resource, self.network.consumer, self.all.shared
        shown = None if part.kind == "chain" else Fraction(amount, self.scale)
        logic = (needed, *inputs.items())
        if (logic, shown) not in shared:
            if logic in shared:  # The same vote under another label is solved only once.
                needed, inputs = 1, {shared[logic]: 1}
            gate = Bottleneck(needed, inputs, resource, shown, self._ends(part), consumer)
            shared[logic, shown] = self.all.add(gate)
            shared.setdefault(logic, shared[logic, shown])
            if len(self.all.gates) > self.limits.bottlenecks_in_all:
                raise TooManyBottlenecks
        return shared[logic, shown]

    def _ends(self, part: Part) -> tuple[str, ...]:
        """Return what a reader knows a part by: whatever limits it, or else where it starts."""
        if part.kind == "parallel":
            return tuple(id for one in part.parts for id in self._ends(one))
        if part.kind == "series":
            return self._ends(min(reversed(part.parts), key=lambda one: one.capacity))
        limits = self.network.limits
        rated = [id for id in part.capabilities if id in limits]
        return (min(rated, key=limits.__getitem__) if rated else part.capabilities[0],)
