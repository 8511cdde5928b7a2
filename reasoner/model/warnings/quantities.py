"""Warnings for the places where demands and capacities may make a model look safer than it is."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property
from math import inf

from reasoner.common.findings import Amendment, Doubt, Finding, Severity, finding_at
from reasoner.common.grouping import group_by
from reasoner.common.phrases import listed
from reasoner.common.spelling import stem
from reasoner.model.amounts import UNITS, Need
from reasoner.model.supply.demands import ONE
from reasoner.model.supply.flow import FlowSolver
from reasoner.model.supply.structure import Structure
from reasoner.model.warnings.votes import DemandWarnings, VoteWarnings


class QuantityWarnings(DemandWarnings):
    """Finds the warnings about demands and capacities, those about votes included."""

    def __init__(self, structure: Structure) -> None:
        super().__init__(structure)
        self.votes, self.exact = VoteWarnings(structure), structure.system.graph.exact_names
        self._of_demand: dict[Need, list[Finding]] = {}

    def within(self, capabilities: Collection[str]) -> Iterator[Finding]:
        """Yield the warnings about some capabilities, which include all that they depend on."""
        needs = [need for need in self.demands.stated() if need[0] in capabilities]
        for need in needs:
            if need not in self._of_demand:
                votes = list(self.votes.of(need))
                is_ambiguous = any(one.code == "ambiguous-demand" for one in votes)
                self._of_demand[need] = [
                    *self._unmet(need),
                    *votes,
                    *self._not_traced(need, is_ambiguous),
                    *self._unrated_twins(need),
                    *self._units(need),
                ]
            yield from self._of_demand[need]
        weighed = {capacity for need in needs for capacity in self._drawn_on[need]}
        yield from self._unused(capabilities, weighed, needs)
        yield from self._shared(weighed, set(needs))

    @cached_property
    def _drawn_on(self) -> dict[Need, list[Need]]:
        """Return for each demand the stated capacities that it is weighed against."""
        return {need: self._ratings(need) for need in self.demands.stated()}

    def _ratings(self, need: Need) -> list[Need]:
        if self.stated[need].out_of is not None:
            return []
        network = self.demands.network(need)
        counted = network.suppliers if network else self.graph.of(*need)
        return [(id, need[1]) for id in counted if (id, need[1]) in self.capacities]

    def _unmet(self, need: Need) -> Iterator[Finding]:
        network, demand = self.demands.network(need), self.amounts.demands[need]
        if network:
            most = FlowSolver(network).solve().amount
        else:
            most = sum(self.demands.shares(need).values(), 0 * ONE)
        if most >= demand:
            return
        stated, origins = self.stated[need], network.origins if network else []
        mend = "Lower the demand, or state what each source delivers, in source_capacity."
        if stated.out_of is not None:
            mend = "Write the missing rows, or correct the vote."
        elif stated.voters is not None:
            mend = f"It is a vote in the first design. If it is none, write {demand} {UNITS}."
        elif need in self.demands.below_closed_circuit:
            mend = (
                "A closed circuit is not traced: name its supply and its return as two resources."
            )
        elif stores := [id for id in origins if id in self.graph.stores.lasting]:
            mend = f"A store that lasts the mission is a source: give {listed(stores)} a capacity."
        if network and stated.base:
            counted = (id for id in origins if id in network.limits)
            if bare := [id for id in counted if (id, need[1]) not in self.capacities]:
                mend = f"As a source with no capacity, {listed(bare)} counts as 1. {mend}"
        wanted, reaching = (self.amounts.text(one, need) for one in (demand, most))
        text = (
            f"{need[0]} needs {wanted} of {need[1]}, but at most {reaching} can reach it, so "
            f"it is in error with no fault. {mend}"
        )
        yield self.warning("unmet-demand", text, need, ())

    def _units(self, need: Need) -> Iterator[Finding]:
        demand, stated = self.stated[need], self.amounts.stated_capacities
        if others := [one for one in self._drawn_on[need] if stated[one].base != demand.base]:
            ids = [id for id, _ in others]
            text = (
                f"the demand of {need[0]} is '{demand.amount}', and the capacity of "
                f"{self.named(ids[:1])} is '{stated[others[0]].amount}'. No unit converts to the "
                "other, so only the numbers are compared. Write both in one unit."
            )
            doubt = Doubt(f"the demand of {need[0]} is in another unit than the capacities")
            yield self.warning("units-differ", text, need, ids, doubt)

    def _not_traced(self, need: Need, is_ambiguous: bool) -> Iterator[Finding]:
        (consumer, resource), capacities = need, self.capacities
        network, demand = self.demands.network(need), self.amounts.demands[need]
        if self.stated[need].out_of is not None:
            return
        for output in self.graph.of(*need):
            line = self.architecture.line_of.get(output)
            producers = self.graph.of(line.input, resource) if line else []
            bare = (id for id in producers if id != consumer and (id, resource) not in capacities)
            # A relay is limited by what is above it.
            unrated = [id for id in bare if not (network and network.suppliers.get(id))]
            if (output, resource) in capacities and len(unrated) > 1:
                sources, channel = self.named(unrated), self.named([output])
                text = (
                    f"any one of {sources} is taken to fill {channel} on its way to {consumer}. "
                    "Give each a source_capacity."
                )
                doubt = Doubt(f"one of {sources} does not fill {channel}")
                yield self.warning("quantity-not-traced", text, need, unrated, doubt)
        limited = network.limits if network else self.graph.of(*need)
        ones = [id for id in limited if (id, resource) not in capacities]
        # Such a channel holds nothing back, or has a warning of its own.
        if network and (demand <= ONE or is_ambiguous):
            ones = [id for id in ones if id not in network.direct]
        if ones and any(capacities[one] != ONE for one in self._drawn_on[need]):
            text = (
                f"{self.named(ones)} counts as 1 towards the demand of {consumer}, beside stated "
                "capacities. State its own: capacity for a channel, source_capacity for a source."
            )
            yield self.warning("quantity-not-traced", text, need, ones)

    def _unrated_twins(self, need: Need) -> Iterator[Finding]:
        """Yield a warning for parts with no limit beside rated twins, which probably lost their
        rating. Sources are twins by their names alone. Relays must also supply the same parts."""
        network, resource, capacities = self.demands.network(need), need[1], self.capacities
        if not network or self.stated[need].out_of is not None:
            return
        supplied, lines = defaultdict(set), self.architecture.line_of
        for id in (need[0], *network.suppliers):
            for source in self.graph.sources(id, resource):
                supplied[source].add(id)
        through = {}  # The rating of a channel that only one part feeds may stand for that part's.
        for output in sorted(network.limits.keys() & lines.keys()):
            feeding = self.graph.of(lines[output].input, resource)
            if len(feeding) == 1:
                through[feeding[0]] = network.limits[output]
        twins = defaultdict(list)
        for id in filter(self._named_by_user.__contains__, network.suppliers):
            targets = frozenset(supplied[id] if network.suppliers[id] else ())
            twins[stem(self.architecture.bearers[id]), targets].append(id)
        for (kind, _), ids in twins.items():
            rated = {id: capacities[id, resource] for id in ids if (id, resource) in capacities}
            most = max(rated.values(), default=inf)
            bare = [id for id in ids if id not in network.limits and through.get(id, inf) > most]
            if kind and bare:
                least = min(rated, key=rated.__getitem__)
                like = self.amounts.stated_capacities[least, resource]
                text = (
                    f"{self.named(bare)} is taken to have no limit, though {self.named([least])} "
                    f"gives {like.amount}. State its capacity."
                )
                ratings = tuple(((id, resource), like) for id in bare)
                edit = Amendment("amounts.stated_capacities", ratings)
                doubt = Doubt(f"{self.named(bare)} gives {like.amount}", (edit,))
                yield self.warning("quantity-not-traced", text, need, bare, doubt)

    @cached_property
    def _named_by_user(self) -> set[str]:
        """Return the capabilities of the components that no program has named."""
        ids, bearers = self.architecture.component_capabilities, self.architecture.bearers
        return {id for id in ids if bearers[id] not in self.exact}

    def _unused(
        self, capabilities: Collection[str], weighed: set[Need], needs: list[Need]
    ) -> Iterator[Finding]:
        """Yield a warning for capacities that no demand is weighed against. Above a KooN vote,
        which counts its voters whatever they give, it is only a note."""
        used, stated = {id for id, _ in weighed}, self.amounts.stated_capacities
        votes = [need for need in needs if self.stated[need].out_of and self.capacities]
        outvoted = self.graph.upstream(consumer for consumer, _ in votes)
        voted_on = {resource for _, resource in votes}
        unused = defaultdict(list)
        for (id, resource), one in stated.items():
            is_weighed = (id, resource) in weighed or (one.is_general and id in used)
            consumers = self.graph.consumers.get((id, resource), ())
            if not is_weighed and any(consumer in capabilities for consumer in consumers):
                unused[resource, resource in voted_on and id in outvoted].append(id)
        for (resource, is_voted), ids in unused.items():
            text = (
                f"the capacity of {self.named(ids)} is weighed against no demand, so any supply "
                f"of {resource} is taken as enough. State a demand for {resource} where it is "
                "used. Across a transformer or the like, call both sides one resource. "
                "In a closed circuit, name the supply and the return as two."
            )
            if is_voted:
                text = f"the capacity of {self.named(ids)} is not used, as KooN only counts."
            place = stated[ids[0], resource].place
            severity: Severity = "note" if is_voted else "warning"
            doubt = None
            if len(ids) > 1 and not is_voted:
                doubt = Doubt(f"more than one of {self.named(ids)} is needed")
            yield finding_at(place, "unused-capacity", severity, text, ids, doubt)

    def _shared(self, weighed: set[Need], asked: set[Need]) -> Iterator[Finding]:
        """Yield one warning for each largest group of demands that share a capacity."""
        sharing: dict[Need, list[Need]] = defaultdict(list)
        for need, capacities in self._drawn_on.items():
            for capacity in weighed.intersection(capacities):
                sharing[capacity].append(need)
        groups = group_by(sorted(sharing), lambda capacity: tuple(sharing[capacity]))
        told: set[Need] = set()
        for group in sorted(groups, key=len, reverse=True):
            if len(group) > 1 and not told.issuperset(group):
                told.update(group)
                consumers, shared = [id for id, _ in group], [id for id, _ in groups[group]]
                text = (
                    f"{listed(consumers)} all draw on the capacity of "
                    f"{self.named(shared)}, and each is judged as if it had that to "
                    "itself. To judge them together, put their sum as the only demand, on the "
                    "board that feeds them all. In a network, make the top event a component "
                    "that demands their sum, fed from each load's place by a named channel whose "
                    "capacity is that load."
                )
                place = next(self.stated[need].place for need in group if need in asked)
                yield finding_at(place, "shared-capacity", "warning", text, consumers)
