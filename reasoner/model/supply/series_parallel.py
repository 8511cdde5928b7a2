"""Reduce a flow network to parts in series and in parallel, and list the cuts of what is left."""

from collections import defaultdict
from collections.abc import Iterator, Set
from itertools import count
from typing import Literal, NamedTuple

from reasoner.common.digraph import reachable
from reasoner.model.supply.demands import Network

_SOURCE, _SINK = -1, -2
_DEEPEST = 100
"""The limit on the nesting of parts, which are taken apart by recursion."""


class TooManyBottlenecks(Exception):
    """The network is beyond the limit of effort."""


class Part(NamedTuple):
    """A chain of capabilities, or some parts in series or in parallel.

    A chain passes its capacity if all its capabilities work, and else nothing.
    """

    kind: Literal["chain", "series", "parallel"]
    capacity: int
    capabilities: tuple[str, ...] = ()
    """The members of a chain, from upstream down."""
    parts: tuple["Part", ...] = ()
    depth: int = 0


def _in_series(first: Part, second: Part) -> Part:
    capacity = min(first.capacity, second.capacity)
    before, after = (one.parts if one.kind == "series" else (one,) for one in (first, second))
    if before[-1].kind == after[0].kind == "chain":
        least = min(before[-1].capacity, after[0].capacity)
        chain = Part("chain", least, before[-1].capabilities + after[0].capabilities)
        before, after = (*before[:-1], chain), after[1:]
    parts = before + after
    return parts[0] if len(parts) == 1 else _composite("series", capacity, parts)


def in_parallel(parts: list[Part]) -> Part:
    """Return the one part that some parts make side by side."""
    flat: list[Part] = []
    for part in parts:
        flat += part.parts if part.kind == "parallel" else [part]
    capacity = sum(part.capacity for part in flat)
    return flat[0] if len(flat) == 1 else _composite("parallel", capacity, tuple(flat))


def _composite(kind: Literal["series", "parallel"], capacity: int, parts: tuple[Part, ...]) -> Part:
    depth = 1 + max(part.depth for part in parts)
    if depth > _DEEPEST:
        raise TooManyBottlenecks
    return Part(kind, capacity, (), parts, depth)


class ReducedNetwork:
    """A network with its series and parallel parts joined, and its amounts multiplied by `scale`
    to make them whole."""

    def __init__(self, network: Network, scale: int) -> None:
        number = {id: index for index, id in enumerate(network.suppliers)}
        self.parts: dict[int, Part] = {}
        self.before: dict[int, set[int]] = defaultdict(set)
        self.after: dict[int, set[int]] = defaultdict(set)
        demand, edges = int(network.demand * scale), []
        for id, node in number.items():
            capacity = int(network.limits[id] * scale) if id in network.limits else demand
            self.parts[node] = Part("chain", capacity, (id,))
            edges += [(number[supplier], node) for supplier in network.suppliers[id]]
        edges += [(_SOURCE, number[id]) for id in network.origins]
        for tail, head in edges + [(number[id], _SINK) for id in network.direct]:
            self.after[tail].add(head)
            self.before[head].add(tail)
        while self._drop_dead_ends() | self._jo_in_series() | self._join_parallel():
            pass

    def _drop_dead_ends(self) -> bool:
        """Drop the parts and edges that no flow needs, such as the way straight back along a
        two-way link. Return whether there were any."""
        changed, queue = False, list(self.parts)
        for node in queue:
            if node not in self.parts:
                continue
            before, after = self.before[node], self.after[node]
            useless = [(node, node)] if node in after else []
            if len(before) == 1 and before <= after:
                useless.append((node, min(before)))
            elif len(after) == 1 and after <= before:
                useless.append((min(after), node))
            if not before or not after:
                useless += [(one, node) for one in before] + [(node, one) for one in after]
                del self.parts[node]
            for tail, head in useless:
                self.after[tail].discard(head)
                self.before[head].discard(tail)
                queue += (tail, head)
                changed = True
        return changed

    def _jo_in_series(self) -> bool:
        changed = False
        for node in list(self.parts):
            while node in self.parts and len(self.after[node]) == 1:
                (following,) = self.after[node]
                if following in (_SINK, node) or len(self.before[following]) > 1:
                    break
                self.parts[node] = _in_series(self.parts[node], self.parts.pop(following))
                self.after[node] = self.after.pop(following)
                for head in self.after[node]:
                    self.before[head].remove(following)
                    self.before[head].add(node)
                changed = True
        return changed

    def _join_parallel(self) -> bool:
        before, after, twins = self.before, self.after, defaultdict(list)
        for node in self.parts:
            twins[frozenset(before[node]), frozenset(after[node])].append(node)
        groups = [nodes for nodes in twins.values() if len(nodes) > 1]
        for first, *others in groups:
            self.parts[first] = in_parallel([self.parts[first], *map(self.parts.pop, others)])
            for other in others:
                for tail in before.pop(other):
                    after[tail].discard(other)
                for head in after.pop(other):
                    before[head].discard(other)
        return bool(groups)

    def cuts(self, limit: int) -> list[frozenset[int]]:
        """Return the minimal sets of parts that all flow must pass, up to `limit` of them. Each
        comes from another by moving one part to the side of the origins."""
        visits = count(1)

        def moved(cut: frozenset[int]) -> Iterator[frozenset[int]]:
            for node in sorted(cut) if next(visits) < limit else ():
                if _SINK not in self.after[node]:
                    yield self._minimal((cut | self.after[node]) - {node})

        return reachable(moved, [self._minimal(self.after[_SOURCE])])[:limit]

    def _minimal(self, cut: Set[int]) -> frozenset[int]:
        """Return a cut without the parts that lie behind others, from either end."""
        return _first_met(_SOURCE, self.after, _first_met(_SINK, self.before, cut))


def _first_met(start: int, edges: dict[int, set[int]], among: Set[int]) -> frozenset[int]:
    """Return the nodes of `among` that a search meets without passing another. This is the inner
    loop of `cuts`, and its operations on whole sets are faster than `reachable`."""
    queue, seen = [start], {start}
    for node in queue:
        if node not in among:
            fresh = edges[node] - seen
            seen |= fresh
            queue += fresh
    return frozenset(seen & among)
