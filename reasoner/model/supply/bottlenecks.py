"""A traced demand as votes: the flow falls short exactly when one of its bottlenecks does.

By the max-flow min-cut theorem there is one vote for each cut of the network. Parts in series and
in parallel would multiply the cuts, so they get votes of their own, nested inside the others.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import islice, pairwise
from math import gcd, lcm
from typing import NamedTuple

from reasoner.model.supply.demands import Network
from reasoner.model.supply.graph import SupplyGraph
from reasoner.model.supply.series_parallel import (
    Part,
    ReducedNetwork,
    TooManyBottlenecks,
    in_parallel,
)
from reasoner.runtime.limits import SearchLimits


class Bottleneck(NamedTuple):
    """It fails when its failed inputs, capabilities or other bottlenecks, weigh `needed` or
    more."""

    needed: int
    inputs: dict[str, int]
    resource: str
    amount: Fraction | None
    """It says that less than this gets through. None: that nothing does."""
    through: tuple[str, ...]
    """The capabilities that it is about, for its label. Empty for a demand as a whole."""
    consumer: str


class Bottlenecks:
    """Those of all traced demands. Demands that have a bottleneck in common share its vote."""

    def __init__(
        self, graph: SupplyGraph, effort: SearchLimits, keeps_chains: bool = False
    ) -> None:
        """With `keeps_chains`, a vote sees a fault at once, and not when channels have run
        empty."""
        self.graph, self.effort, self.keeps_chains = graph, effort, keeps_chains
        self.gates: dict[str, Bottleneck] = {}
        self.beyond_limit: dict[str, Network] = {}
        """Their gates have no inputs yet."""
        self.shared: dict[object, str] = {}
        self.cuts_left = effort.cuts_in_all

    def shortage(self, network: Network) -> str:
        """The gate that fails when the demand is not met."""
        before = dict(self.shared), len(self.gates)
        try:
            needed, inputs = _Tracer(self, network).votes()
        except TooManyBottlenecks:
            self.shared = before[0]
            while len(self.gates) > before[1]:
                self.gates.popitem()
            needed, inputs = 1, None
        gate = Bottleneck(
            needed, inputs or {}, network.resource, network.demand, (), network.consumer
        )
        id = self.add(gate)
        if inputs is None:
            self.beyond_limit[id] = network
        return id

    def add(self, gate: Bottleneck) -> str:
        id = f"short:{gate.consumer}:{gate.resource}/{len(self.gates) + 1}"
        while id in self.graph.architecture.bearers:
            id += "~"
        self.gates[id] = gate
        return id


class _Tracer:
    def __init__(self, bottlenecks: Bottlenecks, network: Network) -> None:
        self.all, self.network, self.effort = bottlenecks, network, bottlenecks.effort
        amounts = (network.demand, *network.limits.values())
        self.scale = lcm(*(amount.denominator for amount in amounts))
        self.demand = int(network.demand * self.scale)
        self.essential: set[tuple[str, ...]] = set()
        """Chains that the demand cannot do without. In all other votes they count as working."""

    def votes(self) -> tuple[int, dict[str, int]]:
        reduced = ReducedNetwork(self.network, self.scale)
        most = min(
            self.effort.cuts_looked_at.for_size(len(reduced.parts) ** 2 or 1), self.all.cuts_left
        )
        found = list(islice(reduced.cuts(), most + 1))
        self.all.cuts_left -= len(found) - 1
        if len(found) > max(most, 1):
            raise TooManyBottlenecks
        cuts = [[reduced.parts[node] for node in sorted(cut)] for cut in found]
        if any(sum(part.capacity for part in cut) < self.demand for cut in cuts):
            return 0, {}
        inputs = self._single_points(cuts) if len(cuts) > 1 else []
        cuts = [cut for cut in cuts if self._assured(cut) < self.demand]
        if len(cuts) > self.effort.bottlenecks:
            raise TooManyBottlenecks
        for cut in cuts:
            inputs += self.short_of(in_parallel(cut), self.demand, is_last=True)
        return 1, dict.fromkeys(inputs, 1)

    def _single_points(self, cuts: list[list[Part]]) -> list[str]:
        inputs = []
        for cut in cuts:
            spare = sum(part.capacity for part in cut) - self.demand
            for part in in_parallel(cut).parts or cut:
                is_chain = part.kind == "chain" and part.capabilities not in self.essential
                if (
                    is_chain
                    and part.capacity > spare
                    and not (len(cut) == 1 and cut[0].kind == "series")
                ):
                    inputs += self.short_of(part, part.capacity)
                    self.essential.add(part.capabilities)
        return inputs

    def _assured(self, parts: Iterable[Part]) -> int:
        return sum(part.capacity for part in parts if part.capabilities in self.essential)

    def short_of(self, part: Part, amount: int, is_last: bool = False) -> list[str]:
        """Inputs, any one of which says that the part passes less than the amount."""
        if part.kind == "parallel":
            return self._vote(part, amount)
        if part.kind == "series":
            last = len(part.parts) - 1
            pairs = enumerate(part.parts)
            return [
                id for at, one in pairs for id in self.short_of(one, amount, is_last and at == last)
            ]
        if part.capabilities in self.essential:
            return []
        if self.all.keeps_chains:
            return list(part.capabilities)
        # One that is the only supplier of the next fails with the next.
        ids = (*part.capabilities, self.network.consumer if is_last else "")
        resource, graph = self.network.resource, self.all.graph
        return [id for id, below in pairwise(ids) if not below or graph.of(below, resource) != [id]]

    def _vote(self, group: Part, amount: int) -> list[str]:
        """Each part loses its capacity in steps, and each step is one input."""
        spare = sum(min(part.capacity, amount) for part in group.parts) - amount
        weights: dict[str, int] = {}
        for part in group.parts:
            top = min(part.capacity, amount)
            levels = sorted(self._levels(part, top, max(1, top - spare)), reverse=True)
            for level, lower in pairwise([*levels, 0]):
                for id in self._any_of(self.short_of(part, level), part, level):
                    weights[id] = min(spare + 1, weights.get(id, 0) + level - lower)
        if sum(weights.values()) <= spare:
            return []
        unit = gcd(*weights.values())
        inputs = {id: weight // unit for id, weight in weights.items()}
        return [self._gate(-(-(spare + 1) // unit), inputs, group, amount)]

    def _any_of(self, inputs: list[str], part: Part, amount: int) -> list[str]:
        if len(inputs) <= 1:
            return inputs
        return [self._gate(1, dict.fromkeys(inputs, 1), part, amount)]

    def _levels(self, part: Part, top: int, least: int) -> set[int]:
        """All amounts from `least` up that the part may pass, where `top` stands for any more."""
        if part.kind == "chain":
            return {min(part.capacity, top)}
        top = min(part.capacity, top)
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
            if len(sums) > self.effort.bottlenecks:
                raise TooManyBottlenecks
        return sums

    def _gate(self, needed: int, inputs: dict[str, int], part: Part, amount: int) -> str:
        network, shared = self.network, self.all.shared
        shown = None if part.kind == "chain" else Fraction(amount, self.scale)
        logic = (needed, *inputs.items())
        if (logic, shown) not in shared:
            if logic in shared:  # The same vote under another label is solved only once.
                needed, inputs = 1, {shared[logic]: 1}
            gate = Bottleneck(
                needed, inputs, network.resource, shown, self._ends(part), network.consumer
            )
            shared[logic, shown] = self.all.add(gate)
            shared.setdefault(logic, shared[logic, shown])
            if len(self.all.gates) > self.effort.bottlenecks_in_all:
                raise TooManyBottlenecks
        return shared[logic, shown]

    def _ends(self, part: Part) -> tuple[str, ...]:
        """What a reader knows a part by: whatever limits it, or else where it starts."""
        if part.kind == "parallel":
            return tuple(id for one in part.parts for id in self._ends(one))
        if part.kind == "series":
            return self._ends(min(reversed(part.parts), key=lambda one: one.capacity))
        limits = self.network.limits
        rated = [id for id in part.capabilities if id in limits]
        return (min(rated, key=limits.__getitem__) if rated else part.capabilities[0],)
