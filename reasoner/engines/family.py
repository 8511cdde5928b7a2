"""A family of sets of events, however large: counted and narrowed without being listed."""

from collections.abc import Collection, Iterable
from functools import cached_property

from reasoner.engines.diagram import FIRST_GROUP, NONE, UNIT, Diagram, Node, strides
from reasoner.watch import checkpoint


class Family:
    """A node's sets are those of its low branch, and each set of its item joined to each of its high branch.

    The sets of a group are its events, one at a time.
    """

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram

    @classmethod
    def of(cls, groups: list[tuple[int, ...]], sets: Iterable[tuple[int, ...]]) -> "Family":
        """The family that takes one event from each group of any of the sets."""
        nodes: list[Node] = []
        root, first = NONE, FIRST_GROUP + len(groups)
        for members in sorted(sets, reverse=True):
            if not members:
                return cls(Diagram(groups, [], UNIT))
            rest = UNIT
            for index, group in reversed(list(enumerate(members))):
                nodes.append((FIRST_GROUP + group, rest, NONE if index else root))
                rest = first + len(nodes) - 1
            root = rest
        return cls(Diagram(groups, nodes, root))

    @cached_property
    def shape(self) -> tuple[list[int], int]:
        """The lowest order of each node's sets, and enough bits to hold any count."""
        totals = [0, 1, *map(len, self.diagram.groups)]
        lowest = [2**62, 0] + [1] * len(self.diagram.groups)
        for nodes in strides(self.diagram.nodes):
            for item, high, low in nodes:
                totals.append(totals[item] * totals[high] + totals[low])
                order = lowest[item] + lowest[high]
                lowest.append(order if order < lowest[low] else lowest[low])
        return lowest, max(totals).bit_length()

    def tallies(self, max_order: int | None, keep: bool = True) -> list[int]:
        """For each node, the counts of its sets by order, from its lowest, packed into one integer.

        Multiplying two such integers multiplies the polynomials. Orders that cannot lead to a set of
        `max_order` or less are dropped. Without `keep`, only the root's tally is left at the end.
        """
        diagram, (lowest, bits) = self.diagram, self.shape
        mask = -1
        if max_order is not None and max_order < len(diagram.groups):
            mask = (1 << bits * max(0, max_order + 1 - lowest[diagram.root])) - 1
        last_use = {} if keep else {n: i for i, node in enumerate(diagram.nodes, diagram.first_node) for n in node}
        tallies = [0, 1, *map(len, diagram.groups)]
        for nodes in strides(self.diagram.nodes):
            for item, high, low in nodes:
                tally = tallies[item] * tallies[high]
                if low:
                    gap = bits * (lowest[item] + lowest[high] - lowest[low])
                    tally = (tally << gap) + tallies[low] if gap >= 0 else tally + (tallies[low] << -gap)
                if last_use:
                    checkpoint()
                    for used in (item, high, low):
                        if last_use[used] == len(tallies) and used != diagram.root:
                            tallies[used] = 0
                tallies.append(tally if mask < 0 else tally & mask)
        return tallies

    def counts(self, max_order: int | None = None) -> dict[int, int]:
        """How many sets there are of each order that has any."""
        root = self.diagram.root
        if root == NONE:
            return {}
        checkpoint("counting the sets")
        lowest, bits = self.shape
        digits = format(self.tallies(max_order, keep=bits < 128)[root], "b")
        slots = (int(digits[max(0, end - bits) : end], 2) for end in range(len(digits), 0, -bits))
        counts = enumerate(slots, lowest[root])
        return {order: count for order, count in counts if count and (max_order is None or order <= max_order)}

    def narrowed(self, events: Collection[int], containing: bool) -> "Family":
        """The sets that hold at least one of the events, or else those that hold none."""
        diagram = self.diagram
        groups = list(diagram.groups)
        # For each old node, the new nodes of all its sets, of those that miss the events, and of the rest.
        whole, miss, hit = [NONE, UNIT], [NONE, UNIT], [NONE, NONE]
        for index, group in enumerate(diagram.groups, FIRST_GROUP):
            whole.append(index)
            for inside, table in ((False, miss), (True, hit)):
                part = tuple(event for event in group if (event in events) == inside)
                if part and part != group:
                    groups.append(part)
                table.append(index if part == group else len(groups) + 1 if part else NONE)
        made: list[Node] = []

        def node(item: int, high: int, low: int) -> int:
            if NONE in (item, high):
                return low
            made.append((item, high, low))
            return FIRST_GROUP + len(groups) + len(made) - 1

        for nodes in strides(self.diagram.nodes):
            for item, high, low in nodes:
                whole.append(node(whole[item], whole[high], whole[low]))
                if NONE == hit[item] == hit[high] == hit[low]:
                    miss.append(whole[-1])
                else:
                    miss.append(node(miss[item], miss[high], miss[low]))
                hit.append(node(hit[item], whole[high], node(miss[item], hit[high], hit[low])))
        return Family(Diagram(groups, made, (hit if containing else miss)[diagram.root]))
