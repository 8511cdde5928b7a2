"""Where each loop is cut, so that rules/loops.lp can settle it in rounds.

What works is the solution of μZ. νX. μY (docs/semantics.md). A cycle is settled by the outermost of
these that it passes. So it is enough to cut each cycle at one capability, its *head*: a `grounded`
head is read from Z, a `sustained` head from X, and all else from Y.
"""  # noqa: RUF002

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from reasoner.common.digraph import loops_among
from reasoner.common.options.groups import Loops
from reasoner.model.amounts import Need
from reasoner.model.supply.graph import SupplyGraph


class Loop(NamedTuple):
    members: list[str]
    is_sustained: bool
    """Whether all its cycles keep going, so that it needs no rounds of its own."""
    heads: dict[str, str]
    passes_on: list[Need]
    """Heads that are in a ring too. The ring must still see at once whether they get its
    resource."""
    immediate: set[str]
    """The members that stop with their last supply from outside, with no depletion delay."""


def settled_loops(graph: SupplyGraph, meaning: Loops) -> list[Loop]:
    """Heads are left out where all loops are sustained, as errors alone then settle them."""
    rings = [_rings(graph, members, meaning) for members in graph.loops]
    are_sustained = [
        meaning != "grounded" and not some and "grounded" not in map(graph.marks.get, members)
        for members, some in zip(graph.loops, rings, strict=True)
    ]
    if all(are_sustained):
        return [Loop(members, True, {}, [], set()) for members in graph.loops]
    return [
        _cut(graph, members, meaning, some, is_sustained)
        for members, some, is_sustained in zip(graph.loops, rings, are_sustained, strict=True)
    ]


def _rings(graph: SupplyGraph, members: list[str], meaning: Loops) -> list[Need]:
    unmarked = [id for id in members if id not in graph.marks] if meaning == "mixed" else []
    return [need for ring in graph.rings(unmarked) for need in ring]


def _cut(
    graph: SupplyGraph, members: list[str], meaning: Loops, rings: list[Need], is_sustained: bool
) -> Loop:
    heads = {id: graph.marks[id] for id in members if id in graph.marks}
    unmarked = [id for id in members if id not in heads]
    passes_on: list[Need] = []
    if meaning == "grounded":
        immediate = (
            {id for loop in loops_among(unmarked, graph.all_of) for id in loop}
            if heads
            else set(members)
        )
    else:
        immediate = {id for id, _ in rings}
        crossings = _crossings(graph, immediate)
        passes_on = [need for need in rings if need[0] in crossings]
        heads |= dict.fromkeys(
            [*sorted(crossings), *_feedback(graph, unmarked, immediate)], "sustained"
        )
    if "grounded" in heads.values():
        immediate = set(members)
    return Loop(members, is_sustained, heads, passes_on, immediate)


def _crossings(graph: SupplyGraph, in_rings: set[str]) -> set[str]:
    """The members of rings at which a cycle through rings alone can change its resource."""
    handled = defaultdict(set)
    for loop in loops_among(sorted(in_rings), graph.all_of):
        inside = set(loop)
        for id in loop:
            for resource, suppliers in graph.suppliers[id].items():
                for supplier in inside.intersection(suppliers):
                    handled[id].add(resource)
                    handled[supplier].add(resource)
    return {id for id, resources in handled.items() if len(resources) > 1}


def _feedback(graph: SupplyGraph, members: list[str], in_rings: set[str]) -> list[str]:
    """Few capabilities outside the rings, of which one is on each cycle that leaves the rings."""
    heads: list[str] = []
    pending = loops_among(members, graph.all_of)
    while pending:
        loop = pending.pop()
        if free := [id for id in loop if id not in in_rings]:
            chosen = (_back_edges(graph, loop, free[0]) - in_rings) or {free[0]}
            heads += sorted(chosen)
            pending += loops_among([id for id in loop if id not in chosen], graph.all_of)
    return heads


def _back_edges(graph: SupplyGraph, loop: list[str], start: str) -> set[str]:
    """The capabilities at which a depth-first search comes back to its own path."""
    unseen, found = set(loop) - {start}, set()
    path = {start: graph.all_of(start)}
    while path:
        for supplier in path[next(reversed(path))]:
            if supplier in unseen:
                unseen.remove(supplier)
                path[supplier] = graph.all_of(supplier)
                break
            if supplier in path:
                found.add(supplier)
        else:
            path.popitem()
    return found


def with_shortages(
    loop: Loop, inputs: Mapping[str, Sequence[str]], shortages: Iterable[tuple[str, bool]]
) -> Loop:
    """The loop with the bottlenecks that lie on its cycles.

    `inputs` has the parts of each bottleneck. `shortages` are those of the loop's own traced
    demands, each with whether it is a head.
    """
    on_cycle = set(loop.members)
    heads = dict(loop.heads)

    def visit(node: str, seen: set[str]) -> bool:
        if node in inputs and node not in seen:
            seen.add(node)
            if any([visit(part, seen) for part in inputs[node]]):  # noqa: C419
                on_cycle.add(node)
        return node in on_cycle

    seen: set[str] = set()
    for shortage, is_head in shortages:
        is_open = not inputs[shortage]  # A mesh beyond the limit gets its parts later.
        if (visit(shortage, seen) or is_open) and is_head:
            heads[shortage] = "sustained"
    return loop._replace(members=sorted(on_cycle), heads=heads)
