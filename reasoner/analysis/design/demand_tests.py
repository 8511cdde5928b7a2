"""Sums that a demand needs in every design, so that the search need not try each mix of sources.

A flow is no greater than any cut of its network. Each test is such a cut, or else the vote.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import ceil, lcm
from typing import NamedTuple

from reasoner.analysis.design.space import BASE, DesignSpace, Part
from reasoner.model.amounts import Need, StatedAmount

_MOST_CUTS = 6
_MOST_UNITS = 1_000_000
Shares = dict[str, Fraction]


class DemandTest(NamedTuple):
    need: Need
    units: int
    ways: list[dict[str, int]]
    """It passes if in any one of these, the nodes that serve the consumer add up to `units`."""


def demand_tests(space: DesignSpace, option_at: dict[str, str]) -> Iterator[DemandTest]:
    """`option_at` gives the option of each place in the table of options."""
    model = space.model

    def is_certain(need: Need, stated: StatedAmount, before: dict[Need, StatedAmount]) -> bool:
        """Whether every design that has the capability has that amount."""
        part: Part = BASE if need in before else option_at.get(stated.place)
        return part is BASE or space.builders[need[0]] == {part}

    rated = {
        need: model.amounts.capacities[need]
        for need, stated in model.amounts.stated_capacities.items()
        if is_certain(need, stated, space.before.amounts.stated_capacities)
    }
    for need, stated in model.amounts.stated_demands.items():
        is_needed = need[0] in space.relevant and need not in space.stored and need in space.needs
        if is_needed and is_certain(need, stated, space.before.amounts.stated_demands):
            network = _Network(space, need, rated)
            if network.is_always_supplied and stated.out_of is None:  # KooN may count further up.
                yield from (
                    _whole(need, model.amounts.demands[need], ways) for ways in network.tests()
                )


class _Network:
    """All that can pass a resource on to a consumer, in any design."""

    def __init__(self, space: DesignSpace, need: Need, rated: dict[Need, Fraction]) -> None:
        self.space, (self.consumer, self.resource) = space, need
        self.graph = space.whole.structure.graph
        self.rated = {id: amount for (id, resource), amount in rated.items() if resource == need[1]}
        self.direct = self._suppliers(self.consumer)
        self.is_always_supplied = bool(self.direct) and self._is_relay(self.consumer)
        self.nodes = list(self.direct)
        for id in self.nodes:
            self.nodes += [one for one in self._suppliers(id) if one not in self.nodes]

    def _suppliers(self, id: str) -> list[str]:
        return [one for one in self.graph.of(id, self.resource) if one != self.consumer]

    def _is_relay(self, id: str) -> bool:
        """Whether it has a supplier of the resource in every design that has it."""
        links, builders = self.space.links, self.space.builders[id]
        parts = {
            p for one in self.graph.of(id, self.resource) for p in links[one, id, self.resource]
        }
        is_fed = BASE in parts or builders <= parts
        return is_fed and (id, self.resource) not in self.space.stored

    def tests(self) -> Iterator[list[Shares]]:
        capacities = self.space.model.amounts.capacities
        if not any((id, self.resource) in capacities for id in self.nodes):
            origins = [id for id in self.nodes if not self._is_relay(id)]
            yield [dict.fromkeys(some, Fraction(1)) for some in (self.direct, origins)]
            return
        cut = self._rated_above(self.direct)
        if cut != sorted(self.direct) and self._may_have_closed_circuit:
            return
        for _ in range(1 if self._may_have_closed_circuit else _MOST_CUTS):
            if cut is None:
                return
            yield [{id: self.rated[id] for id in cut}]
            above = {id: self._rated_above(self._suppliers(id)) for id in cut if self._is_relay(id)}
            higher = sorted({one for id in cut for one in above.get(id) or [id]})
            cut = higher if higher != cut else None

    @cached_property
    def _may_have_closed_circuit(self) -> bool:
        """Below one, a demand is not traced, and only the direct channels' capacities count. A loop
        is none if the base design feeds all its members from an origin that stays one."""
        looped = {
            need for some in self.graph.circuits([self.consumer, *self.nodes]) for need in some
        }
        consumers = self.space.base.structure.graph.consumers
        fed = [(id, self.resource) for id in self.nodes if not self.graph.of(id, self.resource)]
        for need in fed:
            fed += [one for id in consumers.get(need, ()) if (one := (id, need[1])) not in fed]
        own = {need for need in looped if need[1] == self.resource}
        return not all(
            need in fed or need[0] in self.space.model.architecture.line_of for need in own
        )

    def _rated_above(self, start: list[str]) -> list[str] | None:
        """The first rated node on each way up. None if some way has none."""
        seen, found = list(start), []
        for id in seen:
            if id in self.rated:
                found.append(id)
            elif not self._is_relay(id):
                return None
            else:
                seen += [one for one in self._suppliers(id) if one not in seen]
        return sorted(found) or None


def _whole(need: Need, demand: Fraction, ways: list[Shares]) -> DemandTest:
    """Shares are rounded up, so that rounding fails no design."""
    shares = [min(share, demand) for way in ways for share in way.values()]
    scale = Fraction(lcm(demand.denominator, *(share.denominator for share in shares)))
    scale = min(scale, Fraction(_MOST_UNITS) / demand)
    whole = [{id: ceil(min(share, demand) * scale) for id, share in way.items()} for way in ways]
    return DemandTest(need, ceil(demand * scale), whole)
