"""Warnings for the places where demands and capacities may make a model look safer than it is."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property, partial
from math import inf

from reasoner.common.findings import Amendment, Doubt, Finding, Severity
from reasoner.common.phrases import listed
from reasoner.common.spelling import stem
from reasoner.model.amounts import UNITS, Need
from reasoner.model.supply.demands import ONE, Network
from reasoner.model.supply.flow import FlowSolver
from reasoner.model.supply.structure import Structure
from reasoner.model.warnings.votes import VoteWarnings, about_demand


class QuantityWarnings:
    def __init__(self, structure: Structure) -> None:
        self.demands, self.graph, self.system = structure.demands, structure.graph, structure.system
        self.architecture, self.amounts = self.system.architecture, self.system.amounts
        self._finding, self._named = (
            partial(about_demand, self.system),
            self.system.architecture.named,
        )
        self.votes = VoteWarnings(structure)
        self._of_demand: dict[Need, list[Finding]] = {}

    def within(self, capabilities: Collection[str]) -> Iterator[Finding]:
        """Those that bear on some capabilities, which hold all that they depend on."""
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
        weighed = {capacity for need in needs for capacity in self.drawn_on[need]}
        yield from self._unused(capabilities, weighed, needs)
        yield from self._shared(weighed, set(needs))

    @cached_property
    def drawn_on(self) -> dict[Need, list[Need]]:
        """For each demand, the stated capacities that it is weighed against."""
        capacities = self.system.amounts.capacities
        return {
            need: [(id, need[1]) for id in self._counted(need) if (id, need[1]) in capacities]
            for need in self.demands.stated()
        }

    def _counted(self, need: Need) -> Collection[str]:
        if self.system.amounts.stated_demands[need].out_of is not None:
            return ()
        network = self.demands.network(need)
        return network.suppliers if network else self.graph.of(*need)

    def _unmet(self, need: Need) -> Iterator[Finding]:
        network, demand = self.demands.network(need), self.system.amounts.demands[need]
        most = (
            FlowSolver(network).solve().amount
            if network
            else sum(self.demands.shares(need).values(), 0 * ONE)
        )
        if most < demand:
            wanted, reaching = (self.system.amounts.text(one, need) for one in (demand, most))
            mend = "Lower the demand, or state what each source delivers, in source_capacity."
            stated = self.system.amounts.stated_demands[need]
            if stated.out_of is not None:
                mend = "Write the missing rows, or correct the vote."
            elif stated.voters is not None:
                mend = f"It is a vote in the first design. If it is none, write {demand} {UNITS}."
            elif need in self.demands.below_closed_circuit:
                mend = (
                    "A closed circuit is not traced: name its supply and its return as two "
                    "resources."
                )
            elif network and (
                ones := [id for id in network.origins if id in self.graph.stores.lasting]
            ):
                mend = (
                    f"A store that lasts the mission is a source: give {listed(ones)} a capacity."
                )
            if network and stated.base:
                counted = (id for id in network.origins if id in network.limits)
                if bare := [id for id in counted if (id, need[1]) not in self.demands.capacities]:
                    mend = f"As a source with no capacity, {listed(bare)} counts as 1. {mend}"
            text = (
                f"{need[0]} needs {wanted} of {need[1]}, but at most {reaching} can reach it, so "
                f"it is in error with no fault. {mend}"
            )
            yield self._finding("unmet-demand", text, need, [need[0]])

    def _units(self, need: Need) -> Iterator[Finding]:
        demand, stated = (
            self.system.amounts.stated_demands[need],
            self.system.amounts.stated_capacities,
        )
        if others := [one for one in self.drawn_on[need] if stated[one].base != demand.base]:
            ids = [id for id, _ in others]
            text = (
                f"the demand of {need[0]} is '{demand.amount}', and the capacity of "
                f"{self._named(ids[:1])} is '{stated[others[0]].amount}'. No unit converts to the "
                "other, so only the numbers are compared. Write both in one unit."
            )
            doubt = Doubt(f"the demand of {need[0]} is in another unit than the capacities")
            yield self._finding("units-differ", text, need, [need[0], *ids], doubt)

    def _not_traced(self, need: Need, is_ambiguous: bool) -> Iterator[Finding]:
        (consumer, resource), capacities = need, self.system.amounts.capacities
        network, demand = self.demands.network(need), self.system.amounts.demands[need]
        if self.system.amounts.stated_demands[need].out_of is not None:
            return
        for output in self.graph.of(*need):
            line = self.system.architecture.line_of.get(output)
            producers = self.graph.of(line.input, resource) if line else []
            unrated = [
                id
                for id in producers
                if id != consumer and not self._is_rated(id, resource, network)
            ]
            if (output, resource) in capacities and len(unrated) > 1:
                text = (
                    f"any one of {self._named(unrated)} is taken to fill {self._named([output])} "
                    f"on its way to {consumer}. Give each a source_capacity."
                )
                doubt = Doubt(
                    f"one of {self._named(unrated)} does not fill {self._named([output])}"
                )
                yield self._finding("quantity-not-traced", text, need, [consumer, *unrated], doubt)
        limited = network.limits if network else self.graph.of(*need)
        ones = [id for id in limited if (id, resource) not in capacities]
        # Such a channel holds nothing back, or has a warning of its own.
        if network and (demand <= ONE or is_ambiguous):
            ones = [id for id in ones if id not in network.direct]
        if ones and any(capacities[one] != ONE for one in self.drawn_on[need]):
            text = (
                f"{self._named(ones)} counts as 1 towards the demand of {consumer}, beside stated "
                "capacities. State its own: capacity for a channel, source_capacity for a source."
            )
            yield self._finding("quantity-not-traced", text, need, [consumer, *ones])

    def _unrated_twins(self, need: Need) -> Iterator[Finding]:
        """A part with no limit beside rated twins has probably lost its rating.

        Sources are twins by their names alone. Relays must also supply the same parts.
        """
        network, model, resource = self.demands.network(need), self.system, need[1]
        if not network or model.amounts.stated_demands[need].out_of is not None:
            return
        supplied = defaultdict(set)
        for id in (need[0], *network.suppliers):
            for source in self.graph.sources(id, resource):
                supplied[source].add(id)
        through = {}  # The rating of a channel that only one part feeds may stand for that part's.
        for output in sorted(network.limits.keys() & model.architecture.line_of.keys()):
            feeding = self.graph.of(model.architecture.line_of[output].input, resource)
            if len(feeding) == 1:
                through[feeding[0]] = network.limits[output]
        twins = defaultdict(list)
        for id in filter(self._in_users_words.__contains__, network.suppliers):
            targets = frozenset(supplied[id] if network.suppliers[id] else ())
            twins[stem(model.architecture.bearers[id]), targets].append(id)
        for (kind, _), ids in twins.items():
            rated = [id for id in ids if (id, resource) in model.amounts.capacities]
            most = max((model.amounts.capacities[id, resource] for id in rated), default=inf)
            bare = [id for id in ids if id not in network.limits and through.get(id, inf) > most]
            if kind and bare:
                least = min(rated, key=lambda id: model.amounts.capacities[id, resource])
                like = model.amounts.stated_capacities[least, resource]
                text = (
                    f"{self._named(bare)} is taken to have no limit, though {self._named([least])} "
                    f"gives {like.amount}. State its capacity."
                )
                edit = Amendment(
                    "amounts.stated_capacities", tuple(((id, resource), like) for id in bare)
                )
                doubt = Doubt(f"{self._named(bare)} gives {like.amount}", (edit,))
                yield self._finding("quantity-not-traced", text, need, [need[0], *bare], doubt)

    @cached_property
    def _in_users_words(self) -> set[str]:
        """The capabilities of the components that no program has named."""
        model = self.system
        exact = model.graph.exact_names
        return {
            id
            for id in model.architecture.component_capabilities
            if model.architecture.bearers[id] not in exact
        }

    def _is_rated(self, id: str, resource: str, network: Network | None) -> bool:
        """A relay is limited by what is above it."""
        return (id, resource) in self.system.amounts.capacities or bool(
            network and network.suppliers.get(id)
        )

    def _unused(
        self, capabilities: Collection[str], weighed: set[Need], needs: list[Need]
    ) -> Iterator[Finding]:
        """Above a KooN vote, which counts its voters whatever they give, that is only a note."""
        used, stated = {id for id, _ in weighed}, self.system.amounts.stated_demands
        votes = [need for need in needs if stated[need].out_of and self.system.amounts.capacities]
        outvoted = self.graph.upstream(consumer for consumer, _ in votes)
        voted_on = {resource for _, resource in votes}
        unused = defaultdict(list)
        for id, resource in self.system.amounts.capacities:
            is_stated_for_all = (
                self.system.amounts.stated_capacities[id, resource].is_general and id in used
            )
            is_below = any(
                one in capabilities for one in self.graph.consumers.get((id, resource), ())
            )
            if is_below and (id, resource) not in weighed and not is_stated_for_all:
                unused[resource, resource in voted_on and id in outvoted].append(id)
        for (resource, is_voted), ids in unused.items():
            text = (
                f"the capacity of {self._named(ids)} is weighed against no demand, so any supply "
                f"of {resource} is taken as enough. State a demand for {resource} where it is "
                "used. Across a transformer or the like, call both sides one resource. "
                "In a closed circuit, name the supply and the return as two."
            )
            if is_voted:
                text = f"the capacity of {self._named(ids)} is not used, as KooN only counts."
            place = self.system.amounts.stated_capacities[ids[0], resource].place
            severity: Severity = "note" if is_voted else "warning"
            doubt = None
            if len(ids) > 1 and not is_voted:
                doubt = Doubt(f"more than one of {self._named(ids)} is needed")
            message = f"{place}: {text}"
            yield Finding("unused-capacity", severity, message, tuple(ids), (place,), doubt=doubt)

    def _shared(self, weighed: set[Need], asked: set[Need]) -> Iterator[Finding]:
        """One warning for each largest group of demands that share something."""
        sharing: dict[Need, list[Need]] = defaultdict(list)
        for need, capacities in self.drawn_on.items():
            for capacity in weighed.intersection(capacities):
                sharing[capacity].append(need)
        groups: dict[tuple[Need, ...], list[str]] = defaultdict(list)
        for (id, _), needs in sorted(sharing.items()):
            groups[tuple(needs)].append(id)
        told: set[Need] = set()
        for group in sorted(groups, key=len, reverse=True):
            if len(group) > 1 and not told.issuperset(group):
                told.update(group)
                consumers = [consumer for consumer, _ in group]
                text = (
                    f"{listed(consumers)} all draw on the capacity of "
                    f"{self._named(groups[group])}, and each is judged as if it had that to "
                    "itself. To judge them together, put their sum as the only demand, on the "
                    "board that feeds them all. In a network, make the top event a component "
                    "that demands their sum, fed from each load's place by a named channel whose "
                    "capacity is that load."
                )
                need = next(need for need in group if need in asked)
                yield self._finding("shared-capacity", text, need, consumers)
