"""Eliminate the vertices of a network, and record the sums and products that this takes.

A piece is a part of the network that has been eliminated. Its state says which of the vertices
around it reach which through it, which are fed, which feed the top, and which have lost a guard. A
state in which the top is fed is of no more interest. Unlikely states are dropped, and summed.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

from reasoner.engines.meshes.decomposition import Decomposition


class Leaf(NamedTuple):
    """A piece with the two states of a guard."""

    guard: int
    fails_first: bool


class Join(NamedTuple):
    """A piece made of two earlier ones. Piece 0 has one state, which is certain."""

    left: int
    right: int
    kept: list[int]
    """For each state of the left, how many of the first states of the right it is paired with."""
    results: list[int]
    """For each pair in turn, the number of its state as first met. 0 is for a top that is fed."""
    order: list[int]
    """Those numbers, the likeliest first."""


class _Piece(NamedTuple):
    number: int
    states: list[int]
    weights: list[float]


class _States:
    """Encodes a state as a square of bits, with row u and column v set if u reaches v.

    Row 0 stands for the origins, and column 0 for the top. A last row marks the lost guards.
    """

    def __init__(self, slots: int) -> None:
        self.side = side = slots + 1
        self.row = (1 << side) - 1
        self.column = sum(1 << n * side for n in range(side))
        self.no_loops = ~sum(1 << n * side + n for n in range(1, side))

    def edge(self, source: int, target: int) -> int:
        return 1 << source * self.side + target

    def lost(self, slot: int) -> int:
        return self.edge(self.side, slot)

    def normalised(self, state: int) -> int:
        """Drop the paths into what is fed and out of what feeds the top, which cannot matter."""
        row, column = self.row - 1, self.column - 1
        return state & ~((state & row) * column | (state & column) * row)

    def eliminating(self, slot: int, edges: int, sure: list[int]) -> Callable[[int], int]:
        """Return what becomes of a state when a vertex with these further edges is eliminated.

        Paths through the `sure` vertices, which cannot fail, are followed, so that states that mean
        the same are the same.
        """
        side, row, column, lost = self.side, self.row, self.column, self.lost(slot)
        others, no_loops = ~(row << slot * side | column << slot | lost), self.no_loops
        shifts = [(one, one * side) for one in sure]
        with_own = [(slot, slot * side), *shifts]

        def eliminated(state: int) -> int:
            state |= edges
            for across, down in shifts if state & lost else with_own:
                state |= (state >> across & column) * (state >> down & row)
            return self.normalised(state & others & no_loops)

        return eliminated


class Elimination:
    """Eliminates a network, dropping each pair of states that is less likely than `threshold` when
    the guards fail with these `chances`."""

    def __init__(
        self, plan: Decomposition, chances: Mapping[int, float], threshold: float, budget: int
    ) -> None:
        self.plan, self.chances, self.threshold, self.left = plan, chances, threshold, budget
        self.states = _States(plan.width)
        self.position = {vertex: index for index, vertex in enumerate(plan.bags)}
        self.steps: list[Leaf | Join] = []
        """Step n makes piece n + 1. The last has the probability that the top is not fed."""

    def run(self) -> bool:
        """Record the steps, and return whether the budget of pairs was enough."""
        plan, nothing, edges = self.plan, _Piece(0, [0], [1.0]), self._edges()
        waiting: dict[int, list[_Piece]] = defaultdict(list)
        for guard, vertices in plan.guarded.items():
            waiting[self._first(vertices)].append(self._leaf(guard, vertices))
        for vertex, bag in plan.bags.items():
            pieces = sorted(waiting.pop(vertex, []), key=lambda one: len(one.states))
            piece, *rest = [nothing] * (2 - len(pieces)) + pieces
            sure = [plan.slots[one] for one in bag if not plan.network.guards[one]]
            last = self.states.eliminating(plan.slots[vertex], edges[vertex], sure)
            for other in rest:
                finish = last if other is rest[-1] else self.states.normalised
                piece = self._join(piece, other, finish)
                if self.left < 0:
                    return False
            if bag:
                waiting[self._first(bag)].append(piece)
        return True

    def _first(self, vertices: set[int] | list[int]) -> int:
        return min(vertices, key=self.position.__getitem__)

    def _edges(self) -> dict[int, int]:
        """Return each vertex's edges as bits. An edge goes with the end eliminated first."""
        network, slots, edge = self.plan.network, self.plan.slots, self.states.edge
        edges = {one: 0 if feeds else edge(0, slots[one]) for one, feeds in network.feeds.items()}
        edges[network.top] |= edge(slots[network.top], 0)
        for vertex, feeds in network.feeds.items():
            for feed in (one for one in feeds if one != vertex):
                edges[self._first([vertex, feed])] |= edge(slots[feed], slots[vertex])
        return edges

    def _leaf(self, guard: int, vertices: list[int]) -> _Piece:
        lost = sum(self.states.lost(self.plan.slots[vertex]) for vertex in vertices)
        works, fails = 1 - self.chances[guard], self.chances[guard]
        self.steps.append(Leaf(guard, fails > works))
        if fails > works:
            return _Piece(len(self.steps), [lost, 0], [fails, works])
        return _Piece(len(self.steps), [0, lost], [works, fails])

    def _join(self, left: _Piece, right: _Piece, finish: Callable[[int], int]) -> _Piece:
        rising = [-weight for weight in right.weights]
        kept = [bisect_right(rising, -self.threshold / one) if one else 0 for one in left.weights]
        self.left -= sum(kept)
        if self.left < 0:
            return left
        met: dict[int, int] = {}
        numbers: dict[int, int] = {}
        weights, results = [0.0], []
        for state, weight, count in zip(left.states, left.weights, kept, strict=True):
            for other, chance in zip(right.states[:count], right.weights, strict=False):
                if (number := met.get(joined := state | other)) is None:
                    final = finish(joined)
                    number = 0 if final & 1 else numbers.setdefault(final, len(weights))
                    met[joined] = number
                    if number == len(weights):
                        weights.append(0.0)
                weights[number] += weight * chance
                results.append(number)
        order = sorted(range(1, len(weights)), key=weights.__getitem__, reverse=True)
        self.steps.append(Join(left.number, right.number, kept, results, order))
        states = [0, *numbers]
        return _Piece(len(self.steps), [states[n] for n in order], [weights[n] for n in order])
