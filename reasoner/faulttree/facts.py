"""A model under its boundary conditions, as all the facts that the rules of failure read."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from heapq import heappop, heappush
from math import ceil, gcd, lcm

from reasoner.common.errors import LimitError
from reasoner.common.findings import Finding
from reasoner.faulttree.relations import BoundaryConditions, Relation, failure_relations
from reasoner.model.amounts import Need
from reasoner.model.architecture import Architecture
from reasoner.model.supply.bottlenecks import Bottlenecks
from reasoner.model.supply.demands import ONE, Demands, Network
from reasoner.model.supply.graph import SupplyGraph
from reasoner.model.supply.loops import Loop, settled_loops, with_shortages
from reasoner.runtime.limits import SearchLimits

_MOST_UNITS = 2_000_000_000
"""clingo's integers have 32 bits, and wrap with no word."""


class Structure:
    def __init__(
        self, architecture: Architecture, conditions: BoundaryConditions, effort: SearchLimits
    ) -> None:
        self.architecture, self.conditions, self.effort = architecture, conditions, effort
        lasting = {need for need in architecture.stored if need[0] in conditions.lasting}
        self.graph = SupplyGraph(architecture, lasting)
        self.demands = Demands(self.graph)

    @cached_property
    def loops(self) -> list[Loop]:
        return settled_loops(self.graph, self.conditions.loops)


class Facts:
    """For some top events. Only the demands under those are traced, unless `everywhere`."""

    def __init__(
        self,
        structure: Structure,
        tops: Iterable[str],
        timed: bool = False,
        everywhere: bool = False,
    ) -> None:
        self.structure, self.tops, self.timed = structure, list(tops), timed
        self.architecture, self.conditions = structure.architecture, structure.conditions
        self.bottlenecks = Bottlenecks(structure.graph, structure.effort, keeps_chains=timed)
        self.shortages: list[tuple[str, str]] = []
        """Each traced consumer, with the gate that says that it runs short."""
        self.ride_through: dict[str, float] = {}
        """The hours for which stores hold such a gate off."""
        self.findings: list[Finding] = []
        self.needs = structure.demands.stated()
        if self.needs and not everywhere:
            relevant = structure.graph.upstream(self.tops)
            self.needs = [need for need in self.needs if need[0] in relevant]
        for need in self.needs:
            self._trace(need)

    def _trace(self, need: Need) -> None:
        demands = self.structure.demands
        if not (network := demands.network(need)):
            return
        stored, stores = self.architecture.stored, self.architecture.stores
        drains = self.conditions.stores_drain
        own = stores[need[0]] if drains and need in stored else 0.0
        empty_after = _empty_after(network, stored, stores) if drains else {}
        # After each store has run empty, the demand rests on those that still give.
        for hours in sorted({0.0, *empty_after.values()}):
            giving = [id for id, end in empty_after.items() if end > hours]
            gate = self.bottlenecks.shortage(
                demands.flow_network(need, giving) if giving else network
            )
            self.shortages.append((need[0], gate))
            if own + hours:
                self.ride_through[gate] = own + hours

    def require_whole(self, what: str) -> "Facts":
        for network in self.bottlenecks.beyond_limit.values():
            raise too_many_bottlenecks(network.consumer, what)
        return self

    @cached_property
    def loops(self) -> list[Loop]:
        if not self.shortages or not self.structure.loops:
            return self.structure.loops
        inputs = {id: list(gate.inputs) for id, gate in self.bottlenecks.gates.items()}
        return [
            with_shortages(loop, inputs, self._shortages_in(loop)) for loop in self.structure.loops
        ]

    def _shortages_in(self, loop: Loop) -> Iterator[tuple[str, bool]]:
        """A flow traces back to its origins anyway, so a loop through it keeps going, unless
        loops are grounded and this one has no channel that is marked otherwise."""
        is_head = self.is_grounded and (
            self.conditions.loops != "grounded" or "sustained" in loop.heads.values()
        )
        members = set(loop.members)
        return ((gate, is_head) for consumer, gate in self.shortages if consumer in members)

    @cached_property
    def is_grounded(self) -> bool:
        """Whether a cycle with no head needs an origin."""
        return self.conditions.loops == "grounded" or not all(
            one.is_sustained for one in self.structure.loops
        )

    @property
    def other_ids(self) -> Collection[str]:
        """The ids in the facts that name no element of the model."""
        return [*self.bottlenecks.gates, *(need for _, _, need in self.architecture.carriers)]

    def relations(self) -> Iterator[Relation]:
        yield from failure_relations(self.architecture, self.conditions, self.tops)
        yield from self._votes()
        yield from self._loops()

    def _votes(self) -> Iterator[Relation]:
        demands, gates = self.structure.demands, self.bottlenecks.gates
        wanted: list[tuple[str | int, ...]] = []
        given: list[tuple[str | int, ...]] = []
        for need in filter(demands.is_vote, self.needs):
            demand, shares = self._whole(
                self.architecture.demands[need], demands.shares(need), need[0]
            )
            wanted.append((*need, demand))
            given += [(supplier, *need, units) for supplier, units in shares.items()]
        yield "demand", 3, wanted
        yield "gives", 4, given
        wanted, given = [], []
        for id, gate in gates.items():
            total = sum(gate.inputs.values())
            shares = gate.inputs
            demand = total - gate.needed + 1
            if total > _MOST_UNITS:
                weights = {one: Fraction(weight) for one, weight in shares.items()}
                demand, shares = self._whole(Fraction(demand), weights, gate.consumer)
            wanted.append((id, demand))
            given += [(id, one, units) for one, units in shares.items()]
        yield "bottleneck", 2, wanted
        yield "passes", 3, given
        yield "limited", 2, self.shortages

    def _whole(
        self, demand: Fraction, shares: dict[str, Fraction], consumer: str
    ) -> tuple[int, dict[str, int]]:
        """A vote in whole numbers. If they must be rounded, that is to the safe side."""
        amounts = [demand, *(min(share, demand) for share in shares.values())]
        scale = Fraction(lcm(*(one.denominator for one in amounts)))
        if scale > 1 or sum(amounts) > _MOST_UNITS:
            scale /= gcd(*(int(one * scale) for one in amounts))
        if sum(amounts) * scale > _MOST_UNITS:
            scale = _MOST_UNITS / sum(amounts, 0 * ONE)
            text = (
                f"The amounts that {consumer} draws on have too many digits, so they are rounded, "
                "in about the ninth digit of their sum. Write fewer digits."
            )
            self.findings.append(Finding("amounts-rounded", "warning", text, (consumer,)))
        whole = ceil(demand * scale)
        return whole, {
            id: whole if share >= demand else max(1, int(share * scale))
            for id, share in shares.items()
        }

    def _loops(self) -> Iterator[Relation]:
        loops = list(enumerate(self.loops))
        settled = [(number, loop) for number, loop in loops if not loop.is_sustained]
        yield "loop", 2, [(id, number) for number, loop in settled for id in loop.members]
        for meaning in ("sustained", "grounded"):
            heads = [(id,) for _, loop in loops for id, its in loop.heads.items() if its == meaning]
            yield f"{meaning}_head", 1, heads
        yield "passes_on", 2, [need for _, loop in settled for need in loop.passes_on]
        if self.timed:
            yield "immediate", 1, [(id,) for _, loop in loops for id in sorted(loop.immediate)]


def _empty_after(
    network: Network, stored: Collection[Need], lasts: Mapping[str, float]
) -> dict[str, float]:
    """Return for each refilled store how long it holds off a shortage above it. That is what it
    lasts, together with the stores on the quickest way from it to the consumer."""
    found, seen = {}, set()
    heap = [(0.0, id) for id in sorted(network.direct)]
    while heap:
        hours, id = heappop(heap)
        if id not in seen:
            seen.add(id)
            if network.suppliers[id] and (id, network.resource) in stored:
                found[id] = hours = hours + lasts[id]
            for supplier in network.suppliers[id]:
                heappush(heap, (hours, supplier))
    return found


def too_many_bottlenecks(consumer: str, what: str) -> LimitError:
    return LimitError(
        f"The demand of {consumer} has too many bottlenecks for {what}. Take capacities off the "
        "mesh, or ask only for cut sets, which come up to a low order."
    )
