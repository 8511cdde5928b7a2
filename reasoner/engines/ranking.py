"""The sets of a family, most probable first, by a best-first search with an exact estimate."""

import heapq
from collections.abc import Iterator, Sequence
from itertools import count
from math import inf, log, prod

from reasoner.engines.diagram import FIRST_GROUP, UNIT
from reasoner.engines.family import Family
from reasoner.engines.listing import Block, Linked, list_of


def by_probability(
    family: Family, names: Sequence[str], chances: Sequence[float], max_order: int | None
) -> Iterator[Block]:
    """Yield each set as a block. Logarithms rank them, so that tiny probabilities stay apart."""
    diagram, first = family.diagram, family.diagram.first_node
    score = [log(chance) if chance else -inf for chance in chances]
    groups = [sorted(group, key=lambda event: -score[event]) for group in diagram.groups]
    # The score of each node's best set of each order. With no bound, every set counts as order 0.
    unit, most = int(max_order is not None), max_order or 0
    best: list[dict[int, float]] = [{}, {0: 0.0}, *({unit: score[group[0]]} for group in groups)]
    for item, high, low in diagram.nodes:
        scores = dict(best[low])
        for one, left in best[item].items():
            for other, right in best[high].items():
                if one + other <= most and left + right >= scores.get(one + other, -inf):
                    scores[one + other] = left + right
        best.append(scores)

    def pushed(node: int, order: int, tasks: Linked) -> Linked:
        """Add a task: a node, an order (or a place in a group), and the best score of all left."""
        if node == UNIT:
            return tasks
        own = score[groups[node - FIRST_GROUP][order]] if node < first else best[node][order]
        return (node, order, own + (tasks[0][2] if tasks else 0.0)), tasks

    def entered(node: int, order: int, tasks: Linked) -> Linked:
        return pushed(node, order if node >= first else 0, tasks)

    heap: list[tuple[float, int, float, Linked, Linked]] = []
    ticket = count(0, -1)  # Of equal states the newest goes first, so that sets get finished.

    def offer(gained: float, chosen: Linked, tasks: Linked) -> None:
        priority = -gained - (tasks[0][2] if tasks else 0.0)
        heapq.heappush(heap, (priority, next(ticket), gained, chosen, tasks))

    for order in sorted(best[diagram.root], reverse=True):
        if order <= most:
            offer(0.0, None, entered(diagram.root, order, None))
    while heap:
        _, _, gained, chosen, tasks = heapq.heappop(heap)
        while tasks:
            (node, order, _), tasks = tasks
            if node < first:
                group = groups[node - FIRST_GROUP]
                if order + 1 < len(group):
                    offer(gained, chosen, pushed(node, order + 1, tasks))
                gained, chosen = gained + score[group[order]], (group[order], chosen)
                continue
            item, high, low = diagram.nodes[node - first]
            ways = [
                entered(item, n, entered(high, order - n, tasks))
                for n in best[item]
                if order - n in best[high]
            ]
            if order in best[low]:
                ways.append(entered(low, order, tasks))
            tasks, *others = sorted(ways, key=lambda way: -way[0][2] if way else 0.0)
            for other_way in others:
                offer(gained, chosen, other_way)
        events = sorted(list_of(chosen))
        chance = prod((chances[event] for event in events), start=1.0)
        yield Block([sorted(names[event] for event in events)], [chance])
