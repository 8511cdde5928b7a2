"""The sets of a family, lowest order first, a block at a time and in bounded memory.

A Python step for each set would be slow. So small subfamilies are expanded once, and a block is a
product of such lists, which the interpreter forms in bulk.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, product, zip_longest
from math import prod
from typing import Any, NamedTuple

from reasoner.engines.diagram import FIRST_GROUP, NONE, UNIT, Diagram
from reasoner.engines.family import Family

_SMALL = 2000
"""The most events, over all its sets, of a subfamily that is expanded."""
_BLOCK = 8192
_REMEMBERED = 200_000

Task = tuple[int, int]
"""A node and an order."""
Linked = tuple[Any, "Linked"] | None
"""A linked list, whose tail many states of a search can share."""


class Block(NamedTuple):
    """Some sets of event names, with the probability of each."""

    sets: Sequence[Sequence[str]]
    probabilities: Sequence[float]
    """Empty where there is no data."""

    def pairs(self) -> Iterator[tuple[Sequence[str], float | None]]:
        """Return each set with its probability, or with None where there is no data."""
        return zip_longest(self.sets, self.probabilities)


Factor = tuple[list[list[str]], list[float]]


def by_order(
    family: Family, names: Sequence[str], chances: Sequence[float], max_order: int
) -> Iterator[Block]:
    """Yield the sets, each sorted by name. `chances` has each event's probability, or is empty."""
    if family.diagram.root != NONE:
        lister = _Lister(family, names, chances, max_order)
        for order in range(lister.lowest[family.diagram.root], max_order + 1):
            yield from lister.blocks(order)


def sets_of_groups(family: Family, max_order: int) -> Iterator[tuple[int, ...]]:
    """Yield the sets before events in series are told apart: each member is a group's number."""
    diagram = family.diagram
    numbers = range(len(diagram.groups))
    folded = Family(Diagram([(number,) for number in numbers], diagram.nodes, diagram.root))
    for block in by_order(folded, list(map(str, numbers)), (), max_order):
        yield from (tuple(map(int, members)) for members in block.sets)


def list_of(linked: Linked) -> list[Any]:
    """Return the items of a linked list, head first."""
    items = []
    while linked:
        item, linked = linked
        items.append(item)
    return items


def _product(one: Factor, other: Factor) -> Factor:
    return [a + b for a in one[0] for b in other[0]], [a * b for a in one[1] for b in other[1]]


class _Lister:
    def __init__(
        self, family: Family, names: Sequence[str], chances: Sequence[float], max_order: int
    ) -> None:
        self.diagram, self.first = family.diagram, family.diagram.first_node
        self.names, self.chances = names, chances
        self.lowest, self.bits = family.lowest_orders, family.count_bits
        self.tallies = family.tallies(max_order)
        self.mask = (1 << self.bits) - 1
        self.expanded: dict[Task, Factor] = {}
        self.size = 0

    def count(self, node: int, order: int) -> int:
        above = order - self.lowest[node]
        return self.tallies[node] >> self.bits * above & self.mask if above >= 0 else 0

    def splits(self, item: int, high: int, order: int) -> list[tuple[Task, Task]]:
        """Return the ways to make up an order from a set of the item and one of the high branch."""
        if item < self.first:
            return [((item, 1), (high, order - 1))] if self.count(high, order - 1) else []
        largest = self.lowest[item] + self.tallies[item].bit_length() // self.bits
        parts = range(self.lowest[item], min(order - self.lowest[high], largest) + 1)
        return [
            ((item, n), (high, order - n))
            for n in parts
            if self.count(item, n) and self.count(high, order - n)
        ]

    def blocks(self, order: int) -> Iterator[Block]:
        """Search depth first. A state is the tasks that are left, and the lists chosen so far."""
        root = self.diagram.root
        start: Linked = ((root, order), None)
        stack: list[tuple[Linked, Linked]] = [(start, None)] if self.count(root, order) else []
        while stack:
            tasks, factors = stack.pop()
            while tasks:
                (node, part), tasks = tasks
                if node >= self.first and self.count(node, part) * part > _SMALL:
                    item, high, low = self.diagram.nodes[node - self.first]
                    if self.count(low, part):
                        stack.append((((low, part), tasks), factors))
                    for one, other in self.splits(item, high, part):
                        stack.append(((one, (other, tasks)), factors))
                    break
                factors = (self.expand((node, part)), factors)
            else:
                yield from self.multiply(list_of(factors))

    def multiply(self, factors: list[Factor]) -> Iterator[Block]:
        """Yield the product of some lists. The longest comes last, so each set is made once."""
        factors.sort(key=lambda factor: len(factor[0]))
        longest, middle = factors.pop(), self.leaf(UNIT)
        while factors and 1 < len(factors[-1][0]) <= _BLOCK // (len(middle[0]) * len(longest[0])):
            middle = _product(factors.pop(), middle)
        chances = product(*(factor[1] for factor in factors))
        for choice in product(*(factor[0] for factor in factors)):
            prefix = [list(chain.from_iterable(choice))], [prod(next(chances, ()), start=1.0)]
            sets, probabilities = _product(_product(prefix, middle), longest)
            for members in sets:
                members.sort()
            yield Block(sets, probabilities)

    def expand(self, goal: Task) -> Factor:
        """Return all the sets of a small subfamily."""
        expanded = self.expanded
        if goal not in expanded and self.size > _REMEMBERED:
            expanded.clear()
            self.size = 0
        stack: list[tuple[Task, list[tuple[Task, Task]] | None]] = [(goal, None)]
        while stack:
            task, splits = stack.pop()
            node, order = task
            if task in expanded:
                continue
            if node < self.first:
                expanded[task] = self.leaf(node)
                continue
            item, high, low = self.diagram.nodes[node - self.first]
            rest = (low, order) if self.count(low, order) else None
            if splits is None:
                splits = self.splits(item, high, order)
                stack.append((task, splits))
                parts = chain(*splits, [rest] if rest else [])
                stack += [(part, None) for part in parts if part not in expanded]
                continue
            sets, chances = expanded[rest] if rest else ([], [])
            for one, other in splits:
                more = _product(expanded[one], expanded[other])
                sets, chances = more[0] + sets, more[1] + chances
                self.size += len(more[0]) + len(sets) // 8
            expanded[task] = sets, chances
        return expanded[goal]

    def leaf(self, node: int) -> Factor:
        if node == UNIT:
            return [[]], [1.0] if self.chances else []
        group = self.diagram.groups[node - FIRST_GROUP]
        chances = [self.chances[event] for event in group] if self.chances else []
        return [[self.names[event]] for event in group], chances
