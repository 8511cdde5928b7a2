"""Warnings about loops. They are judged on the cycles that pass no marked channel."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from reasoner.common.digraph import loops_among, reachable
from reasoner.common.findings import Amendment, Doubt, Finding
from reasoner.common.options.groups import Loops
from reasoner.common.phrases import listed
from reasoner.model.amounts import Need
from reasoner.model.supply.graph import SupplyGraph
from reasoner.model.supply.structure import Structure

_MOST_MEMBERS = 200
"""In a larger loop, the cycles are not told apart."""


class _Problem(NamedTuple):
    code: str
    members: list[str]
    text: str
    doubt: Doubt | None = None


def loop_warnings(structure: Structure) -> Iterator[tuple[str, Finding]]:
    """Yield each warning about a loop, with one capability of that loop."""
    graph, meaning = structure.graph, structure.conditions.loops
    if meaning == "grounded":
        return
    loops = graph.loops
    if graph.marks:
        unmarked = [id for loop in loops for id in loop if id not in graph.marks]
        loops = loops_among(unmarked, graph.all_of)
    problems: list[_Problem] = []
    for loop in loops:
        problems += _LoopCheck(graph, loop, meaning).problems(structure.conditions.loops_chosen)
    problems += _two_way_problems(graph) if meaning == "mixed" else ()
    system = structure.system
    places = system.places([problem.members[0] for problem in problems])
    for code, members, text, doubt in problems:
        iris = tuple(system.names.iri("capability", id) for id in members)
        where = places[members[0]]
        message = f"{where[0]}: {text}"
        yield members[0], Finding(code, "warning", message, tuple(members), where, iris, doubt)


def _two_way_problems(graph: SupplyGraph) -> Iterator[_Problem]:
    """Yield the problems of two-way links. Each is a loop of its own, and easily overlooked."""
    architecture, looped = graph.architecture, {id for loop in graph.loops for id in loop}
    for channel, resource, input, output in architecture.lines:
        if output not in looped:
            continue
        ends = [id for id in graph.of(input, resource) if output in graph.of(id, resource)]
        if ends and graph.marks.get(output) == "sustained":
            text = (
                f"the channel {channel} runs both ways and is marked sustained, so its ends keep "
                f"each other going with no feed of {resource}. Mark a one-way channel instead."
            )
            yield _Problem("two-way-link", [output], text)
        for id in ends:
            if graph.of(id, resource) != [output] or graph.consumers[id, resource] != [input]:
                continue
            if architecture.products[id] == [resource] and len(graph.suppliers[id]) > 1:
                text = (
                    f"{id} gets {resource} by the two-way channel {channel}, so it only passes "
                    "that on, and is no source of it. Make that row one-way."
                )
                yield _Problem("two-way-link", [id], text)


class _LoopCheck:
    """Finds what is doubtful about one loop, and which channels to mark in it."""

    def __init__(self, graph: SupplyGraph, members: list[str], meaning: Loops) -> None:
        self.graph, self.members, self.lines = graph, members, graph.architecture.line_of
        self.rings = graph.rings(members) if meaning == "mixed" else []
        self.ring_of = {need: number for number, ring in enumerate(self.rings) for need in ring}

    def problems(self, is_chosen: bool) -> Iterator[_Problem]:
        if not self.is_one_ring() and (going := self.self_sustaining()):
            channels = self.channels(going)
            advice = self.cycle_advice(channels) or (
                f"If they would not, mark the channel {min(channels)} as grounded, in a column "
                "loop or with cigr:loops. If they would, mark it as sustained."
            )
            text = (
                f"{self.named(going)} would keep each other going with every supply from outside "
                f"lost. {advice}"
            )
            marks = Amendment("architecture.marks", tuple((one, "grounded") for one in channels))
            doubt = Doubt(f"{self.named(going)} cannot keep each other going", (marks,))
            yield _Problem("self-feeding-loop", going, text, None if is_chosen else doubt)
        elif not is_chosen and not self.is_one_ring():
            text = (
                f"these depend on each other in a loop: {self.named(self.members)}. It is taken to "
                f"keep itself going. {self.advice()}"
            )
            yield _Problem("dependency-loop", self.members, text)
        for ring in self.rings:
            if not is_chosen and not self.has_two_way_link(ring):
                members = [id for id, _ in ring]
                text = (
                    f"{self.named(members)} pass {ring[0][1]} round one way, and are taken as a "
                    "ring that needs only its feed, so its return counts for nothing. If it is a "
                    "circuit with a make-up line, give the make-up a resource of its own. If it is "
                    "a ring, write each two-way link with one channel, or confirm with --loops "
                    "mixed."
                )
                yield _Problem("dependency-loop", members, text)

    def advice(self) -> str:
        """Return how to confirm the loop. It never suggests a mark on a ring's own channel, as that
        would change what the ring means."""
        lines = (self.lines[id] for id in self.members if id in self.lines)
        if all((line.output, line.resource) in self.ring_of for line in lines):
            return "Its rings still need their feeds. If that is right, confirm with --loops mixed."
        channels = self.channels(self.members)
        if len(channels) > 1:
            advice = self.cycle_advice(channels)
            return f"{advice} If all keep going, you may confirm with --loops mixed."
        return (
            f"If it does, mark the channel {min(channels)} as sustained, in a column "
            "loop or with cigr:loops. If it needs an origin, mark it as grounded."
        )

    def is_one_ring(self) -> bool:
        inside = set(self.members)
        return len(self.rings) == 1 and all(
            self.ring_of.get((id, resource)) == 0 == self.ring_of.get((supplier, resource))
            for id in self.members
            for resource, suppliers in self.graph.suppliers[id].items()
            for supplier in inside.intersection(suppliers)
        )

    def self_sustaining(self) -> list[str]:
        """Return the members that still work, and still form a loop, with nothing from outside."""
        graph, working = self.graph, set(self.members)
        working -= {capability for _, capability, _ in graph.architecture.outside}
        while True:
            got = self.supplied(working)
            still = {id for id in working if all((id, r) in got for r in graph.suppliers[id])}
            if still == working:
                loops = loops_among(sorted(working), graph.all_of)
                return sorted(id for loop in loops for id in loop)
            working = still

    def supplied(self, working: set[str]) -> set[Need]:
        """Return the needs that the working members meet. A ring passes on only what it gets."""
        graph = self.graph

        def drawing(need: Need) -> Iterator[Need]:
            return ((one, need[1]) for one in graph.consumers.get(need, ()) if one in working)

        fed = [
            (id, resource)
            for id in working
            for resource, suppliers in graph.suppliers[id].items()
            if any(one in working and (one, resource) not in self.ring_of for one in suppliers)
        ]
        return set(reachable(drawing, fed))

    def has_two_way_link(self, ring: list[Need]) -> bool:
        """Return whether a ring has a two-way link. Two components that only feed each other do
        not count, as they may as well be a pump and a coil."""
        graph, resource = self.graph, ring[0][1]
        inside = {id for id, _ in ring}
        components = inside - self.lines.keys()
        feeds: set[tuple[str, str]] = set()
        for id in components:
            for output in inside.intersection(graph.of(id, resource)):
                feeds.update((one, id) for one in graph.of(self.lines[output].input, resource))
        if any(one == other for one, other in feeds):
            return True
        is_fed_twice = all(set(graph.of(id, resource)) - inside for id in components)
        is_mutual = any((other, one) in feeds for one, other in feeds)
        return is_mutual and (len(components) > 2 or is_fed_twice)

    def named(self, members: Collection[str]) -> str:
        return listed([id for id in members if id not in self.lines] or list(members))

    def cycle_advice(self, channels: dict[str, list[str]]) -> str:
        """Return the advice for a loop that has several cycles, and else nothing."""
        ways = [f"{one} (by {self.named(way)})" if way else one for one, way in channels.items()]
        text = (
            "There are several cycles, and a mark on a channel that they share would decide for "
            f"all. So mark each of these, in a column loop or with cigr:loops: {listed(ways)}. "
            "Write sustained if that cycle keeps itself going, and grounded if it needs an origin, "
            "as a starter does."
        )
        return text if len(ways) > 1 else ""

    def channels(self, members: Collection[str]) -> dict[str, list[str]]:
        """Return channels outside the rings that together lie on every cycle, each on as few as
        can be. With each come the parts that lie on its cycles alone."""
        outputs = [id for id in members if id in self.lines and self.lines[id].output == id]
        off_ring = [id for id in outputs if (id, self.lines[id].resource) not in self.ring_of]
        free = off_ring or outputs
        if len(self.members) >= _MOST_MEMBERS:
            return {self.lines[free[0]].channel: []}
        before = self._looping(self.members)
        own = {id: before - self._looping([m for m in self.members if m != id]) for id in free}
        found, left = {}, self._looping(members)
        for output in sorted(free, key=lambda id: len(own[id])):
            if output in left:
                found[self.lines[output].channel] = sorted(own[output] - self.lines.keys())
                left = self._looping(sorted(left - {output}))
        return found or {self.lines[free[0]].channel: []}

    def _looping(self, members: Collection[str]) -> set[str]:
        """Return the members that are in a loop which is more than one ring."""
        loops = loops_among(members, self.graph.all_of)
        judged = (_LoopCheck(self.graph, loop, "mixed") for loop in loops)
        return {id for loop in judged if not loop.is_one_ring() for id in loop.members}
