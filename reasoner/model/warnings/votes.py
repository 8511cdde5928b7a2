"""Warnings for a vote that may count other things than its author meant."""

from collections import Counter
from collections.abc import Iterable, Iterator
from math import ceil

from reasoner.common.findings import Amendment, Doubt, Finding, accepting, finding_at
from reasoner.common.phrases import counted
from reasoner.common.spelling import is_junction, stem
from reasoner.common.units import Amount
from reasoner.model.amounts import UNITS, Need, StatedAmount
from reasoner.model.supply.demands import ONE
from reasoner.model.supply.flow import FlowSolver
from reasoner.model.supply.structure import Structure


class DemandWarnings:
    """The base of the classes that find warnings about demands."""

    def __init__(self, structure: Structure) -> None:
        self.demands, self.graph = structure.demands, structure.graph
        self.architecture, self.amounts = structure.system.architecture, structure.system.amounts
        self.stated, self.capacities = self.amounts.stated_demands, self.amounts.capacities
        self.named = self.architecture.named

    def warning(
        self, code: str, text: str, need: Need, others: Iterable[str], doubt: Doubt | None = None
    ) -> Finding:
        """Return a warning at the row that states a demand, about its consumer and some others."""
        place = self.stated[need].place
        return finding_at(place, code, "warning", text, (need[0], *others), doubt)


class VoteWarnings(DemandWarnings):
    """Finds the warnings about what each demand counts."""

    def of(self, need: Need) -> Iterator[Finding]:
        """Yield the findings about one demand."""
        stated, is_traced = self.stated[need], self.demands.network(need)
        if stated.out_of is not None:
            yield from self._miscounted(need, stated.out_of)
        elif stated.is_plain and is_traced and self.demands.can_be_won(need):
            yield from self._ambiguous(need)
        if not is_traced:
            yield from self._counted_twice(need)

    def _miscounted(self, need: Need, stated_size: int) -> Iterator[Finding]:
        consumer, stated = need[0], self.stated[need]
        voters = self.demands.voters_above(need) or self.graph.of(*need)
        sources = sorted(self.graph.sources(*need))
        are_sources = voters == self.graph.of(*need) and len(sources) == len(voters)
        parts = sources if are_sources else voters
        reading = f"{consumer} needs {stated.amount.number} of {self.named(parts)}"
        if len(voters) == stated_size:
            yield from self._other_voters(need, parts, reading)
            return
        if stated.takes_spares and len(voters) > stated_size == len(stated.voters or ()):
            text = f"the vote {stated} gains a spare: {reading}. Raise its N once that is built."
            yield self._note(text, need)
            return
        text = (
            f"the vote {stated} of {consumer} has {counted(len(voters), 'voter')}. "
            f"As it stands, {reading}. Correct the vote, or the rows."
        )
        doubt = None
        if len(voters) > stated_size:
            needed = stated.amount.number + len(voters) - stated_size
            other = stated._replace(amount=stated.amount._replace(number=needed))
            doubt = _with_demand(need, other.spelt(f"oo{len(voters)}"), f"{needed}oo{len(voters)}")
        yield self.warning("vote-count", text, need, (), doubt)

    def _other_voters(self, need: Need, voters: list[str], reading: str) -> Iterator[Finding]:
        """Yield a finding if N is right for these voters, but others may be meant."""
        consumer, stated = need[0], self.stated[need]
        sources, named = sorted(self.graph.sources(*need)), self.named
        opening = f"the vote {stated} is taken as: {reading}."
        accept = accepting("vote-count", consumer)
        has_a_bus = any(self._is_junction(id, need[1]) for id in sources)
        if hidden := self._hidden_twins(voters, need):
            text = (
                f"{opening} So {named(hidden)} share a vote, though their twins have one each. If "
                "each has a vote, correct N."
            )
            doubt = Doubt(f"each of {named(hidden)} has a vote")
        elif pooled := self._pooled_sources(voters, need):
            text = (
                f"{opening} So one of {named(pooled)} may win it alone. If it counts those, give "
                f"each a source_capacity of 1, and write {stated.amount.number} {UNITS}. If not, "
                f"give {accept}."
            )
            other = stated._replace(voters=tuple(pooled))
            doubt = _with_demand(need, other, f"a count of {named(pooled)}")
        elif sorted(voters) == sources or voters == self.graph.of(*need):
            return
        elif len(sources) == 1 or stated.voters is not None or has_a_bus:
            text = f"the vote {stated} is taken as among what feeds {named(sources)}: {reading}."
            yield self._note(text, need)
            return
        else:
            text = (
                f"{opening} But it has {counted(len(sources), 'row')}, from {named(sources)}. "
                f"If one is missing or too many, mend that. If not, give {accept}."
            )
            doubt = Doubt(f"a row of the vote {stated} of {consumer} is missing")
        yield self.warning("vote-count", text, need, (), doubt)

    def _note(self, text: str, need: Need) -> Finding:
        return finding_at(self.stated[need].place, "vote-count", "note", text, [need[0]])

    def _is_junction(self, id: str, resource: str) -> bool:
        """Return whether a relay is named as a bus is, or has a two-way link."""
        if self.graph.sources(id, resource) and is_junction(self.architecture.bearers[id]):
            return True
        return self.graph.has_two_way_link(id, resource)

    def _pooled_sources(self, voters: list[str], need: Need) -> list[str]:
        """Return the N sources behind N buses that vote, if some source reaches several buses."""
        stated, resource = self.stated[need], need[1]
        if stated.amount.number < 2 or not all(self._is_junction(id, resource) for id in voters):
            return []
        origins = self._origins(need)
        if len(origins) != len(voters):
            return []
        reached = Counter(id for one in voters for id in self._origins((one, resource)))
        return sorted(origins) if max(reached.values(), default=0) > 1 else []

    def _origins(self, need: Need) -> list[str]:
        *_, last = self.demands.layers(need)
        return [id for id in last if not self.graph.of(id, need[1])]

    def _hidden_twins(self, voters: list[str], need: Need) -> list[str]:
        """Return the sources behind some voters that outnumber them, and are named like another."""
        resource, bearers = need[1], self.architecture.bearers
        origins = {id for id in voters if not self.graph.of(id, resource)}
        kinds = {stem(bearers[id]) for id in origins} - {()}
        behind = self._origins(need) if kinds and len(origins) < len(voters) else []
        twins = [id for id in behind if id not in origins and stem(bearers[id]) in kinds]
        return sorted(twins) if len(twins) > len(voters) - len(origins) else []

    def _ambiguous(self, need: Need) -> Iterator[Finding]:
        """Yield a warning if a plain number means one thing as a vote and another as an amount. It
        does where a channel that has one vote could pass more than 1."""
        (consumer, resource), capacities = need, self.capacities
        network, stated = self.demands.as_amount(need), self.stated[need]
        direct = network.direct
        unrated = [id for id in direct if (id, resource) not in capacities]
        is_rated = any(capacities.get((id, resource), ONE) != ONE for id in network.suppliers)
        if network.demand <= ONE or not unrated or not is_rated:
            return
        solver = FlowSolver(network)
        if all(solver.solve(set(direct) - {id}).amount <= ONE for id in unrated):
            return
        ratings = (self.amounts.stated_capacities.get((id, resource)) for id in network.suppliers)
        units = {rating.amount.unit for rating in ratings if rating}
        unit = units.pop() if len(units) == 1 and "" not in units else UNITS
        vote = f"{ceil(network.demand)}oo{len(direct)}"
        text = (
            f"the demand {stated.amount} of {consumer} is taken as a vote, in which a channel with "
            f"no capacity counts as 1, though it could pass more. For a vote, write {vote}. For "
            f"an amount, write {stated.amount} {unit}."
        )
        # As it stands, the vote and the amount must both be met, unless channels differ in weight.
        doubt = _with_demand(need, stated.spelt(f"oo{len(direct)}"), vote)
        is_stricter = len(unrated) < len(direct) and network.demand <= len(direct)
        yield self.warning("ambiguous-demand", text, need, (), doubt if is_stricter else None)

    def _counted_twice(self, need: Need) -> Iterator[Finding]:
        """Yield a warning if channels that count separately share a feed. One that all share is a
        plain single point, unless the demand may count what lies behind it."""
        (consumer, resource), stated = need, self.stated[need]
        shares, demand = self.demands.shares(need), self.amounts.demands[need]
        feeds = {id: list(self._single_feed(id, need)) for id in shares}
        if stated.out_of is not None:
            sources = self.graph.sources(*need)
            feeds = {id: [one for one in feed if one in sources] for id, feed in feeds.items()}
        needed = [feed for id, feed in feeds.items() if shares[id] < demand]
        sharers = Counter(id for feed in needed for id in feed)
        firsts = (next((id for id in feed if sharers[id] > 1), None) for feed in needed)
        shared = [id for id in dict.fromkeys(firsts) if id]
        by_some = [id for id in shared if sharers[id] < len(shares)]
        named, code = self.named, "quantity-not-traced"
        opening = f"channels that count separately towards the demand of {consumer}"
        if by_some:
            mend = "Give it a source_capacity, which is 1 for a sensor in a vote."
            one = StatedAmount(Amount(ONE, "", "", ONE), stated.place)
            ratings = tuple(((id, resource), one) for id in by_some)
            edits = [Amendment("amounts.stated_capacities", ratings)]
            if stated.out_of is not None:
                mend = "If it has one vote, write N as the number of sources."
                edits.append(Amendment("amounts.stated_demands", ((need, stated.spelt("")),)))
            text = f"{opening} draw on {named(by_some)}, taken to have no limit. {mend}"
            doubt = Doubt(f"{named(by_some)} can give {consumer} only 1 each", tuple(edits))
            yield self.warning(code, text, need, by_some, doubt)
        elif stated.out_of is None and (behind := self._counted_sources(need, shared)):
            vote = f"{ceil(demand)}oo{len(shares)}"
            text = (
                f"{opening} all draw on {named(shared or behind)}, taken to have no limit. If the "
                f"demand counts the channels, write {vote}. If it counts {named(behind)}, give "
                "each a source_capacity, and the demand a unit."
            )
            doubt = _with_demand(need, stated.spelt(UNITS), f"a count of {named(behind)}")
            yield self.warning(code, text, need, shared or behind, doubt)

    def _counted_sources(self, need: Need, shared: list[str]) -> list[str]:
        """Return the sources behind a shared feed that the demand may count in place of its
        channels, as with three pumps on two headers, or three sensors behind a hub."""
        shares, demand = self.demands.shares(need), self.amounts.demands[need]
        if max(shares.values()) >= demand:
            return []
        network = self.demands.flow_network(need)
        if not shared:
            fed = {id: self.graph.consumers[id, need[1]] for id in network.origins}
            forks = [id for id in fed if sum(one in network.suppliers for one in fed[id]) > 1]
            return forks if len(forks) > len(shares) else []
        are_links = not self.graph.sources(*need).isdisjoint(shared)
        origins = sorted(network.origins)
        is_enough = len(origins) > demand and len(origins) >= len(shares)
        return origins if is_enough or (are_links and len(origins) >= demand) else []

    def _single_feed(self, output: str, need: Need) -> Iterator[str]:
        """Yield the producers of a channel, and then the way further up while there is only one."""
        line, (consumer, resource) = self.architecture.line_of.get(output), need
        above, seen = self.graph.of(line.input, resource) if line else [output], {consumer}
        while above := [id for id in above if id not in seen]:
            yield from above
            seen.update(above)
            above = self.graph.of(above[0], resource) if len(above) == 1 else []


def _with_demand(need: Need, other: StatedAmount, spelling: str) -> Doubt:
    edit = Amendment("amounts.stated_demands", ((need, other),))
    return Doubt(f"the demand of {need[0]} is {spelling}", (edit,))
