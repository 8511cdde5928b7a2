"""A family of sets of events, however large: counted and narrowed without being listed."""

from collections.abc import Collection, Iterable
from functools import cached_property

from reasoner.engines.diagram import FIRST_GROUP, NONE, UNIT, Diagram, Node

_NO_ORDER = 2**62
"""The lowest order of the family with no set."""
_LARGE_COUNT_BITS = 128
"""From here on, the tallies of all nodes together would take too much memory."""


class Family:
    """A family of sets, held as a ZDD.

    A node's sets are those of its low branch, and each of its item's joined to each of its high
    branch's. The sets of a group are its events, one at a time.
    """

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram

    @classmethod
    def of(cls, groups: list[tuple[int, ...]], sets: Iterable[tuple[int, ...]]) -> "Family":
        """Return the family that takes one event from each group of any of the sets."""
        nodes = _Nodes(groups)
        root = NONE
        for members in sorted(sets, reverse=True):
            if not members:
                return cls(Diagram(groups, [], UNIT))
            rest = UNIT
            for group in reversed(members[1:]):
                rest = nodes.add(FIRST_GROUP + group, rest, NONE)
            root = nodes.add(FIRST_GROUP + members[0], rest, root)
        return nodes.family(root)

    @cached_property
    def lowest_orders(self) -> list[int]:
        """Return for each node the order of its smallest set."""
        lowest = [_NO_ORDER, 0] + [1] * len(self.diagram.groups)
        for item, high, low in self.diagram.nodes:
            order = lowest[item] + lowest[high]
            lowest.append(order if order < lowest[low] else lowest[low])
        return lowest

    @cached_property
    def count_bits(self) -> int:
        """Return enough bits to hold the number of sets of any node."""
        totals = [0, 1, *map(len, self.diagram.groups)]
        for item, high, low in self.diagram.nodes:
            totals.append(totals[item] * totals[high] + totals[low])
        return max(totals).bit_length()

    def tallies(self, max_order: int | None, only_root: bool = False) -> list[int]:
        """Return for each node the counts of its sets by order, packed into one integer.

        Each count takes `count_bits`, and that of the node's lowest order comes first. So a tally
        is a polynomial, and multiplying two tallies counts the joins of their sets. Orders that
        cannot lead to a set of `max_order` or less are dropped.
        """
        diagram, lowest, bits = self.diagram, self.lowest_orders, self.count_bits
        mask = self._mask(max_order)
        last_user = diagram.last_users() if only_root else None
        tallies = [0, 1, *map(len, diagram.groups)]
        for item, high, low in diagram.nodes:
            tally = tallies[item] * tallies[high]
            if low != NONE:
                shift = bits * (lowest[item] + lowest[high] - lowest[low])
                if shift >= 0:
                    tally = (tally << shift) + tallies[low]
                else:
                    tally += tallies[low] << -shift
            if last_user:
                for child in (item, high, low):
                    if last_user.get(child) == len(tallies):
                        tallies[child] = 0
            tallies.append(tally if mask is None else tally & mask)
        return tallies

    def _mask(self, max_order: int | None) -> int | None:
        if max_order is None or max_order >= len(self.diagram.groups):
            return None
        orders = max(0, max_order + 1 - self.lowest_orders[self.diagram.root])
        return (1 << self.count_bits * orders) - 1

    def counts(self, max_order: int | None = None) -> dict[int, int]:
        """Return how many sets there are of each order that has any."""
        root = self.diagram.root
        if root == NONE:
            return {}
        bits = self.count_bits
        tally = self.tallies(max_order, only_root=bits >= _LARGE_COUNT_BITS)[root]
        digits = format(tally, "b")  # Slicing text is linear, where shifting would be quadratic.
        counts = {}
        for order, end in enumerate(range(len(digits), 0, -bits), self.lowest_orders[root]):
            count = int(digits[max(0, end - bits) : end], 2)
            if count and (max_order is None or order <= max_order):
                counts[order] = count
        return counts

    def containing(self, events: Collection[int]) -> "Family":
        """Return the sets that hold at least one of the events."""
        return self._split(events)[0]

    def excluding(self, events: Collection[int]) -> "Family":
        """Return the sets that hold none of the events."""
        return self._split(events)[1]

    def _split(self, events: Collection[int]) -> tuple["Family", "Family"]:
        """Return the sets that hold some of the events, and the sets that hold none."""
        groups = list(self.diagram.groups)
        # For each old node, the new node of all its sets, and those of its two parts.
        every, some, none = [NONE, UNIT], [NONE, NONE], [NONE, UNIT]
        for node, group in enumerate(self.diagram.groups, FIRST_GROUP):
            inside = tuple(event for event in group if event in events)
            outside = tuple(event for event in group if event not in events)
            every.append(node)
            if inside and outside:
                none.append(FIRST_GROUP + len(groups))
                some.append(FIRST_GROUP + len(groups) + 1)
                groups += [outside, inside]
            else:
                none.append(node if outside else NONE)
                some.append(node if inside else NONE)
        nodes = _Nodes(groups)
        for item, high, low in self.diagram.nodes:
            every.append(nodes.add(every[item], every[high], every[low]))
            if NONE == some[item] == some[high] == some[low]:
                none.append(every[-1])
            else:
                none.append(nodes.add(none[item], none[high], none[low]))
            beyond_item = nodes.add(none[item], some[high], some[low])
            some.append(nodes.add(some[item], every[high], beyond_item))
        root = self.diagram.root
        return nodes.family(some[root]), nodes.family(none[root])


class _Nodes:
    """The nodes of a new diagram."""

    def __init__(self, groups: list[tuple[int, ...]]) -> None:
        self.groups = groups
        self.nodes: list[Node] = []

    def add(self, item: int, high: int, low: int) -> int:
        if NONE in (item, high):
            return low
        self.nodes.append((item, high, low))
        return FIRST_GROUP + len(self.groups) + len(self.nodes) - 1

    def family(self, root: int) -> Family:
        return Family(Diagram(self.groups, self.nodes, root))
