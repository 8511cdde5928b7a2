"""Reduce a flow network to parts in series and in parallel, and list the cuts of what is left."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

from reasoner.model.supply.demands import Network

_SOURCE, _SINK = -1, -2
_DEEPEST = 100
"""Parts are taken apart by recursion."""


class TooManyBottlenecks(Exception):
    """The network is beyond the limit of effort."""


class Part(NamedTuple):
    """A chain passes its capacity if all its capabilities work, and else nothing."""

    kind: Literal["chain", "series", "parallel"]
    capacity: int
    capabilities: tuple[str, ...] = ()
    """Of a chain, from upstream down."""
    parts: tuple["Part", ...] = ()
    depth: int = 0


def in_series(first: Part, second: Part) -> Part:
    capacity = min(first.capacity, second.capacity)
    before, after = (one.parts if one.kind == "series" else (one,) for one in (first, second))
    if before[-1].kind == after[0].kind == "chain":
        least = min(before[-1].capacity, after[0].capacity)
        chain = Part("chain", least, before[-1].capabilities + after[0].capabilities)
        before, after = (*before[:-1], chain), after[1:]
    parts = before + after
    return parts[0] if len(parts) == 1 else _composite("series", capacity, parts)


def in_parallel(parts: list[Part]) -> Part:
    flat = tuple(
        one for part in parts for one in (part.parts if part.kind == "parallel" else [part])
    )
    return (
        flat[0] if len(flat) == 1 else _composite("parallel", sum(p.capacity for p in flat), flat)
    )


def _composite(kind: Literal["series", "parallel"], capacity: int, parts: tuple[Part, ...]) -> Part:
    depth = 1 + max(part.depth for part in parts)
    if depth > _DEEPEST:
        raise TooManyBottlenecks
    return Part(kind, capacity, (), parts, depth)


class ReducedNetwork:
    """Amounts are whole numbers here: `scale` times those of the network."""

    def __init__(self, network: Network, scale: int) -> None:
        number = {id: index for index, id in enumerate(network.suppliers)}
        demand = int(network.demand * scale)
        self.parts = {
            node: Part(
                "chain", int(network.limits[id] * scale) if id in network.limits else demand, (id,)
            )
            for id, node in number.items()
        }
        self.before: dict[int, set[int]] = defaultdict(set)
        self.after: dict[int, set[int]] = defaultdict(set)
        edges = [
            (number[one], number[id]) for id, some in network.suppliers.items() for one in some
        ]
        edges += [(_SOURCE, number[id]) for id in network.origins]
        for tail, head in edges + [(number[id], _SINK) for id in network.direct]:
            self.after[tail].add(head)
            self.before[head].add(tail)
        while self._drop_dead_ends() | self._join_series() | self._join_parallel():
            pass

    def _drop_dead_ends(self) -> bool:
        """No flow needs to turn straight back, as a two-way link would let it."""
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

    def _join_series(self) -> bool:
        changed = False
        for node in list(self.parts):
            while node in self.parts and len(self.after[node]) == 1:
                (following,) = self.after[node]
                if following in (_SINK, node) or len(self.before[following]) > 1:
                    break
                self.parts[node] = in_series(self.parts[node], self.parts.pop(following))
                self.after[node] = self.after.pop(following)
                for head in self.after[node]:
                    self.before[head].remove(following)
                    self.before[head].add(node)
                changed = True
        return changed

    def _join_parallel(self) -> bool:
        twins = defaultdict(list)
        for node in self.parts:
            twins[frozenset(self.before[node]), frozenset(self.after[node])].append(node)
        groups = [nodes for nodes in twins.values() if len(nodes) > 1]
        for first, *others in groups:
            self.parts[first] = in_parallel([self.parts[first], *map(self.parts.pop, others)])
            for other in others:
                for tail in self.before.pop(other):
                    self.after[tail].discard(other)
                for head in self.after.pop(other):
                    self.before[head].discard(other)
        return bool(groups)

    def cuts(self) -> Iterator[frozenset[int]]:
        """Every minimal set of parts that all flow must pass, found by moving one part at a time
        to the side of the origins."""
        queue = [self._minimal(self.after[_SOURCE])]
        seen = set(queue)
        for cut in queue:
            yield cut
            for node in sorted(cut):
                if _SINK not in self.after[node]:
                    moved = self._minimal((cut | self.after[node]) - {node})
                    if moved not in seen:
                        seen.add(moved)
                        queue.append(moved)

    def _minimal(self, cut: set[int] | frozenset[int]) -> frozenset[int]:
        needed = _first_met(_SINK, self.before, cut)
        return frozenset(_first_met(_SOURCE, self.after, needed))


def _first_met(
    start: int, edges: dict[int, set[int]], among: set[int] | frozenset[int]
) -> set[int]:
    queue, seen = [start], {start}
    for node in queue:
        if node not in among:
            fresh = edges[node] - seen
            seen |= fresh
            queue += fresh
    return seen & among
