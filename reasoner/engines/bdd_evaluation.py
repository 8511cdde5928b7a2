"""Evaluate a BDD over numbers or arrays: many times or samples at once.

The logic is monotone, so a node's high branch is never less likely than its low one, and the
difference between them costs the result no digits.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from reasoner.engines import probability as exact
from reasoner.engines.diagram import FIRST_GROUP, UNIT, Diagram
from reasoner.laws.arithmetic import Real

OfEvent = Callable[[int], Real]


class BddEvaluator:
    """Evaluates a BDD from its leaves up, given the probability of each event."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram

    @cached_property
    def _spent(self) -> list[list[int]]:
        """Return for each node the nodes that no later one needs, to drop and so save memory."""
        first = self.diagram.first_node
        spent: list[list[int]] = [[] for _ in self.diagram.nodes]
        for child, user in self.diagram.last_users().items():
            if child >= FIRST_GROUP:
                spent[user - first].append(child)
        return spent

    @cached_property
    def width(self) -> int:
        """Return about the most values that are held at once."""
        live = most = 1
        for spent in self._spent:
            live += 1 - sum(child >= self.diagram.first_node for child in spent)
            most = max(most, live)
        return most

    def probability(self, chance: OfEvent) -> Real:
        """Return the probability of the top event."""
        diagram = self.diagram
        values: list[Real] = [0.0, 1.0, *[None] * len(diagram.groups)]
        for (item, high, low), spent in zip(diagram.nodes, self._spent, strict=True):
            if values[item] is None:
                values[item] = any_of(map(chance, diagram.groups[item - FIRST_GROUP]))
            if low:
                value = values[low] + values[item] * (values[high] - values[low])
            else:
                value = values[item] if high == UNIT else values[item] * values[high]
            values.append(value)
            for child in spent:
                values[child] = None
        if values[diagram.root] is None:
            return any_of(map(chance, diagram.groups[diagram.root - FIRST_GROUP]))
        return values[diagram.root]

    def frequency(self, chance: OfEvent, intensity: OfEvent) -> Real:
        """Return the sum over the events of Birnbaum's measure times the intensity."""
        diagram = self.diagram
        pairs: list[Real] = [(0.0, 0.0), (1.0, 0.0), *[None] * len(diagram.groups)]

        def pair(node: int) -> tuple[Real, Real]:
            if pairs[node] is None:
                some = rate = 0.0
                for event in diagram.groups[node - FIRST_GROUP]:
                    own = chance(event)
                    rate = rate * (1 - own) + (1 - some) * intensity(event)
                    some = some + (1 - some) * own
                pairs[node] = some, rate
            return pairs[node]  # type: ignore[no-any-return]

        for children, spent in zip(diagram.nodes, self._spent, strict=True):
            (item, item_rate), (high, high_rate), (low, low_rate) = map(pair, children)
            rate = item * high_rate + (1 - item) * low_rate + item_rate * (high - low)
            pairs.append((low + item * (high - low), rate))
            for child in spent:
                pairs[child] = None
        return pair(diagram.root)[1]

    def birnbaum(self, chances: Sequence[Real]) -> tuple[Real, list[Real]]:
        """Return the top event's probability, and its derivative by that of each event."""
        return exact.birnbaum(self.diagram, chances, 1.0)

    def every_node(self, chances: Sequence[Real]) -> list[Real]:
        """Return the probability of each node."""
        values = [0.0, 1.0, *(any_of(chances[e] for e in group) for group in self.diagram.groups)]
        for item, high, low in self.diagram.nodes:
            values.append(values[low] + values[item] * (values[high] - values[low]))
        return values


def any_of(chances: Iterable[Real]) -> Real:
    """Return the probability that any of some independent events occurs."""
    remaining = iter(chances)
    some = next(remaining, 0.0)
    for chance in remaining:
        some = some + (1 - some) * chance
    return some
