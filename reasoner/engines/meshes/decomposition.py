"""A tree decomposition of a network, from eliminating the vertex with the fewest neighbours."""

import heapq
from collections import defaultdict
from itertools import combinations

from reasoner.engines.meshes.network import Network


class Decomposition:
    """An order in which to eliminate a network's vertices, with the bag of each. Vertices with one
    or two neighbours go first, which is series and parallel reduction."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.guarded: dict[int, list[int]] = defaultdict(list)
        """For each guard, its vertices."""
        for vertex, guards in network.guards.items():
            for guard in guards:
                self.guarded[guard].append(vertex)
        self.bags: dict[int, set[int]] = {}
        """For each vertex, in the order of elimination, the neighbours that it then has."""
        self.slots: dict[int, int] = {}
        """Numbers from 1, which differ within any bag."""

    @property
    def width(self) -> int:
        """Return how many slots the bags need."""
        return max(self.slots.values())

    def build(self, widest: int) -> bool:
        """Fill `bags` and `slots`, and return whether no bag is wider than `widest`."""
        if any(len(vertices) > widest for vertices in self.guarded.values()):
            return False
        around = self._neighbours()

        def rank(vertex: int) -> tuple[int, int, int]:
            near = around[vertex]
            is_worth_counting = 2 < len(near) <= widest
            pairs = combinations(near, 2) if is_worth_counting else ()
            return len(near), sum(other not in around[one] for one, other in pairs), vertex

        heap = sorted(map(rank, around))
        while heap:
            degree, _, vertex = heapq.heappop(heap)
            if vertex in self.bags or degree != len(around[vertex]):
                continue
            if degree > widest:
                return False
            bag = self.bags[vertex] = around[vertex]
            for other in bag:
                around[other] |= bag
                around[other] -= {other, vertex}
            for other in bag:
                heapq.heappush(heap, rank(other))
        for vertex, bag in reversed(self.bags.items()):
            taken = {self.slots[other] for other in bag}
            self.slots[vertex] = min(set(range(1, len(bag) + 2)) - taken)
        return True

    def _neighbours(self) -> dict[int, set[int]]:
        around: dict[int, set[int]] = {vertex: set() for vertex in self.network.feeds}
        pairs = [(vertex, one) for vertex, feeds in self.network.feeds.items() for one in feeds]
        pairs += [pair for some in self.guarded.values() for pair in combinations(some, 2)]
        for one, other in pairs:
            if one != other:
                around[one].add(other)
                around[other].add(one)
        return around
