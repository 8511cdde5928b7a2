"""The maximum flow through a network whose limits are on its nodes (Edmonds and Karp)."""

from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from reasoner.model.supply.demands import Network

_Residual = dict[int, dict[int, int]]
"""The room that is left on each edge, by its tail and its head."""


class Flow(NamedTuple):
    """A maximum flow, with the nodes that carry it and those that limit it."""

    amount: Fraction
    """How much gets through, up to the demand."""
    used: set[str]
    """The nodes that carry some of it."""
    cut: list[str]
    """A minimum cut, failed nodes included. It is empty if the demand is met."""


def whole_scale(network: Network) -> int:
    """Return the least factor that makes the demand and all limits whole numbers."""
    return lcm(*(amount.denominator for amount in (network.demand, *network.limits.values())))


class FlowSolver:
    """Finds the maximum flow of one network, for any set of failed nodes.

    Each node is an edge from its inlet, an even number, to its outlet, the next odd one.
    """

    def __init__(self, network: Network) -> None:
        self.inlet = {id: 2 * index for index, id in enumerate(network.suppliers)}
        self.source, self.sink, self.scale = -1, -2, whole_scale(network)
        self.demand = int(network.demand * self.scale)
        self.room: _Residual = defaultdict(dict)
        for id, inlet in self.inlet.items():
            self._join(inlet, inlet + 1, int(network.limits.get(id, network.demand) * self.scale))
            for supplier in network.suppliers[id]:
                self._join(self.inlet[supplier] + 1, inlet, self.demand)
        for id in network.origins:
            self._join(self.source, self.inlet[id], self.demand)
        for id in network.direct:
            self._join(self.inlet[id] + 1, self.sink, self.demand)

    def _join(self, tail: int, head: int, room: int) -> None:
        self.room[tail][head] = room
        self.room[head].setdefault(tail, 0)

    def solve(self, failed: Collection[str] = ()) -> Flow:
        """Return the maximum flow that passes none of the failed nodes."""
        room = {tail: dict(heads) for tail, heads in self.room.items()}
        for id in failed:
            room[self.inlet[id]][self.inlet[id] + 1] = 0
        total, came_from = 0, {self.source: self.source}
        while total < self.demand and self.source in room:
            came_from = self._shortest_paths(room)
            ends = [tail for tail in room[self.sink] if tail in came_from and room[tail][self.sink]]
            if not ends:
                break
            for end in ends:  # One search serves every direct channel that it reaches.
                came_from[self.sink] = end
                total += self._augment(room, came_from, self.demand - total)
        used = {id for id, inlet in self.inlet.items() if room[inlet + 1][inlet]}
        cut = [id for id, at in self.inlet.items() if at in came_from and at + 1 not in came_from]
        return Flow(Fraction(total, self.scale), used, cut if total < self.demand else [])

    def _shortest_paths(self, room: _Residual) -> dict[int, int]:
        came_from, queue = {self.source: self.source}, [self.source]
        for tail in queue:
            for head, left in room[tail].items():
                if left and head not in came_from and head != self.sink:
                    came_from[head] = tail
                    queue.append(head)
        return came_from

    def _augment(self, room: _Residual, came_from: dict[int, int], most: int) -> int:
        path, head = [], self.sink
        while head != self.source:
            path.append((came_from[head], head))
            head = came_from[head]
        amount = min(most, *(room[tail][head] for tail, head in path))
        for tail, head in path:
            room[tail][head] -= amount
            room[head][tail] += amount
        return amount
