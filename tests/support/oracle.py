"""The semantics by brute force. It shares no code with the product."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations
from math import inf, prod
from typing import NamedTuple


class Link(NamedTuple):
    source: str | None
    target: str
    resource: str
    channel: str | None


@dataclass
class System:
    """Capabilities are named as in a table: `a`, or `a.x` for one of several."""

    links: list[Link]
    demands: dict = field(default_factory=dict)
    capacities: dict = field(default_factory=dict)
    """These two are by capability and resource."""
    causes: dict = field(default_factory=dict)
    faults: dict = field(default_factory=dict)
    marks: dict = field(default_factory=dict)
    via: dict = field(default_factory=dict)
    """The carrier, a component, of some channels."""
    stores: dict = field(default_factory=dict)
    modes: dict = field(default_factory=dict)
    """For `component.mode`, the capabilities that it stops."""

    def __post_init__(self):
        self.suppliers = defaultdict(lambda: defaultdict(set))
        self.products = defaultdict(set)
        for source, target, resource, channel in self.links:
            self.suppliers[target][resource]
            if source:
                inlet, outlet = f"{channel}.{resource}.in", f"{channel}.{resource}.out"
                self.suppliers[source]
                self.products[source].add(resource)
                self.suppliers[inlet][resource].add(source)
                self.suppliers[outlet][resource].add(inlet)
                self.suppliers[target][resource].add(outlet)
        self.capabilities = sorted(self.suppliers)
        self.own = [capability for capability in self.capabilities if capability.count(".") < 2]


def bearer(capability):
    return capability.split(".")[0]


def closure(start, successors):
    """All that is one step or more away."""
    found = list(successors(start))
    for one in found:
        found += set(successors(one)) - set(found)
    return set(found)


def fixed_point(start, step):
    while (following := step(start)) != start:
        start = following
    return start


class Oracle:
    def __init__(
        self,
        system,
        by="capability",
        loops="mixed",
        channel_supply="any",
        unsupplied="fail",
        failed=(),
        perfect=(),
        mission_time=None,
    ):
        self.system, self.loops, self.needs_all = system, loops, channel_supply == "all"
        self.needs = {c: dict(system.suppliers[c]) for c in system.capabilities}
        for capability in system.capabilities:
            if capability.endswith(".in") and bearer(capability) in system.via:
                carriers = (c for c in system.own if bearer(c) == system.via[bearer(capability)])
                self.needs[capability] |= {f"via {c}": {c} for c in carriers}
        self.run_out = set()
        for store, hours in system.stores.items():
            refilled = system.products[store] & self.needs[store].keys()
            if mission_time is not None and hours >= mission_time:
                self.needs[store] = {
                    r: s for r, s in self.needs[store].items() if r not in refilled
                }
            elif not refilled:
                self.run_out.add(store)

        self.stops = defaultdict(set)
        with_modes = set(map(bearer, system.modes))
        for capability in system.capabilities:
            if bearer(capability) not in with_modes:
                self.stops[capability if by == "capability" else bearer(capability)].add(capability)
        self.stops.update(system.modes)
        for cause, objects in system.causes.items():
            self.stops[cause] = {c for c in system.capabilities if bearer(c) in objects}
        for fault, capability in system.faults.items() if by == "capability" else ():
            self.stops[fault] = {capability}
        self.outside = set()
        for capability in system.capabilities if unsupplied == "external" else ():
            for resource, suppliers in self.needs[capability].items():
                if not suppliers:
                    self.outside.add((capability, resource))
                    self.stops[f"{capability}.{resource}.external"] = {capability}
        self.failed = set(failed)
        self.events = sorted(set(self.stops) - set(perfect) - self.failed)
        needs = [(c, r) for c in system.capabilities for r in self.needs[c]]
        self.flow = cache(self.flow)
        self.closed = {need for need in needs if self.is_in_closed_circuit(*need)}
        self.traced = {need for need in system.demands if need in needs and self.is_traced(*need)}

    def of(self, capability, resource):
        return self.needs[capability].get(resource, set())

    def above(self, capability, resource):
        return closure(capability, lambda one: self.of(one, resource))

    def is_in_closed_circuit(self, capability, resource):
        above = self.above(capability, resource)

        def sources(one):
            links = [link for link in self.system.links if link.resource == resource]
            channels = {link.channel for link in links if link.target == one}
            is_fed = resource in self.needs[one]
            return {link.source for link in links if is_fed and link.channel in channels} - {one}

        stores = above & self.system.stores.keys()
        if any(store in sources(one) for store in stores for one in sources(store)):
            return False
        return bool(above) and all(capability in self.above(one, resource) for one in above)

    def vote(self, suppliers, resource):
        return sum(self.system.capacities.get((one, resource), 1) for one in suppliers)

    def can_be_won(self, capability, resource):
        demand = self.system.demands[capability, resource]
        return self.vote(self.of(capability, resource), resource) >= demand

    def is_traced(self, capability, resource):
        direct = self.of(capability, resource)
        if any((one, resource) in self.closed for one in self.above(capability, resource)):
            return False
        above = closure(capability, lambda one: self.of(one, resource) - {capability}) - direct
        is_rated = any((one, resource) in self.system.capacities for one in above)
        return is_rated or not self.can_be_won(capability, resource)

    def flow(self, consumer, resource, working):
        """The least that any set of nodes can pass, if all flow has to go through it."""
        rated = {c: n for (c, r), n in self.system.capacities.items() if r == resource}

        def reached(blocked):
            return closure(consumer, lambda one: self.of(one, resource) - blocked - {consumer})

        def origins(blocked):
            return {one for one in reached(blocked) if not self.of(one, resource)}

        limits = dict.fromkeys(origins(set(rated)), 1)
        if self.can_be_won(consumer, resource):
            limits |= dict.fromkeys(self.of(consumer, resource), 1)
        down = set(self.system.capabilities) - working
        limits = {c: n for c, n in (limits | rated).items() if c in reached(down)}

        def way(blocked):
            ways = [[consumer]]
            for path in ways:
                for one in sorted(self.of(path[-1], resource) - blocked - {w[-1] for w in ways}):
                    ways.append([*path, one])
            return next((path[1:] for path in ways if not self.of(path[-1], resource)), None)

        @cache
        def least(blocked):
            if (path := way(blocked)) is None:
                return 0
            return min((limits[c] + least(blocked | {c}) for c in path if c in limits), default=inf)

        return least(frozenset(down))

    def is_met(self, capability, resource, counted, working):
        """`counted` are the suppliers that count, and a traced flow may use what is `working`."""
        need, suppliers = (capability, resource), self.of(capability, resource)
        if need in self.outside:
            return True
        if self.needs_all and capability.endswith(".in") and counted != suppliers:
            return False
        if not counted or need not in self.system.demands:
            return bool(counted)
        demand = self.system.demands[need]
        if need in self.traced and self.flow(*need, frozenset(working)) < demand:
            return False
        is_vote = need not in self.traced or self.can_be_won(*need)
        return not is_vote or self.vote(counted, resource) >= demand

    def errors(self, faults, held=None):
        """What works is the least Z, of the greatest X, of the least Y. Y holds the needs that are
        met. `held` says of some needs whether they are."""
        stopped = self.run_out.union(*(self.stops[event] for event in (*faults, *self.failed)))
        everything = set(self.system.capabilities)

        def working(y):
            return {c for c in everything - stopped if all((c, r) in y for r in self.needs[c])}

        def met(z, x, y):
            supplying = working(y) if self.loops == "grounded" else x

            def counts(supplier, capability, resource):
                if capability.endswith(".out") and bearer(capability) in self.system.marks:
                    is_sustained = self.system.marks[bearer(capability)] == "sustained"
                    return supplier in (x if is_sustained else z)
                need = (supplier, resource)
                is_relay = resource in self.needs[supplier] and need not in self.closed
                return supplier in supplying and (
                    self.loops != "mixed" or not is_relay or need in y
                )

            def has(c, r):
                if held and (c, r) in held:
                    return held[c, r]
                return self.is_met(c, r, {s for s in self.of(c, r) if counts(s, c, r)}, supplying)

            return {(c, r) for c in everything for r in self.needs[c] if has(c, r)}

        def greatest(z):
            return fixed_point(
                everything, lambda x: working(fixed_point(set(), lambda y: met(z, x, y)))
            )

        has_z = "grounded" in self.system.marks.values()
        return everything - (fixed_point(set(), greatest) if has_z else greatest(set()))

    def subsets(self):
        return (
            frozenset(s)
            for size in range(len(self.events) + 1)
            for s in combinations(self.events, size)
        )

    def minimal(self, holds):
        found = set()
        for subset in self.subsets():
            if not any(smaller <= subset for smaller in found) and holds(subset):
                found.add(subset)
        return found

    def cut_sets(self, top):
        return self.minimal(lambda faults: top in self.errors(faults))

    def path_sets(self, top):
        return self.minimal(lambda working: top not in self.errors(set(self.events) - working))

    def all_of(self, capability):
        return set().union(*self.needs[capability].values())

    def upstream(self, capability):
        return {capability} | closure(capability, self.all_of)

    def has_delay(self, outlet):
        """A channel on a cycle that needs a feed or an origin has none."""
        if self.loops == "grounded":
            return outlet not in closure(outlet, self.all_of)
        need = (outlet, outlet.split(".")[1])
        return self.loops == "sustained" or need in self.closed or outlet not in self.above(*need)

    def times(self, faults):
        """Step through whole units of time. A channel's output sees its input as it was one step
        before. This leaves out marks, stores and traced demands."""
        times, before = {}, set()
        slow = [c for c in self.system.capabilities if c.endswith(".out") and self.has_delay(c)]
        for time in range(max(faults.values(), default=0) + len(self.system.capabilities) + 1):
            held = {(c, c.split(".")[1]): c.removesuffix("out") + "in" not in before for c in slow}
            before = self.errors([event for event, when in faults.items() if when <= time], held)
            times = dict.fromkeys(before, time) | times
        return times

    @property
    def knows_times(self):
        return not (self.system.marks or self.system.stores or self.traced)


def probability(cut_sets, chances):
    """By summing over every state of the events in the cut sets."""
    events = sorted(set().union(*cut_sets))
    states = (set(s) for size in range(len(events) + 1) for s in combinations(events, size))
    failing = (state for state in states if any(members <= state for members in cut_sets))
    return sum(
        prod(chances[e] if e in state else 1 - chances[e] for e in events) for state in failing
    )


def tree_fails(tree, faults):
    """Evaluate an acyclic tree from its JSON. A cycle would recurse without end."""
    known = {}

    def fails(id):
        if id in tree["events"]:
            return id in faults
        if id not in known:
            gate = tree["gates"][id]
            values = [fails(below) for below in gate["inputs"]]
            known[id] = {
                "and": all(values),
                "or": any(values),
                "atleast": sum(values) >= gate["min"],
            }[gate["type"]]
        return known[id]

    return fails(tree["top"])
