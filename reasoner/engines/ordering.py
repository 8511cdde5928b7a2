"""Independent modules of a circuit, and orders for the variables of its decision diagram."""

import heapq
from collections.abc import Sequence

from reasoner.digraph import is_loop, reverse
from reasoner.tree.circuit import Circuit


def find_modules(circuit: Circuit, roots: Sequence[int], groups: list[list[int]]) -> set[int]:
    """The gates whose descendants are reached through them alone (Dutuit and Rauzy's method).

    `groups` are the circuit's strongly connected components, children first.
    """
    inputs = circuit.inputs
    first, last, left = [0] * len(inputs), [0] * len(inputs), [0] * len(inputs)
    clock, stack = 0, list(roots)
    while stack:
        node, clock = stack.pop(), clock + 1
        if node < 0:
            left[~node] = clock
            continue
        last[node] = clock
        if not first[node]:
            first[node] = clock
            stack.append(~node)
            stack += inputs[node]
    modules = set()
    for group in groups:  # From here on, `first` and `last` take in a node's descendants.
        if below := [node for member in group for node in inputs[member]]:
            earliest, latest = min(map(first.__getitem__, below)), max(map(last.__getitem__, below))
            if not is_loop(group, inputs) and first[group[0]] < earliest and latest < left[group[0]]:
                modules.add(group[0])
            for member in group:
                first[member], last[member] = min(first[member], earliest), max(last[member], latest)
    return modules


def depth_first(circuit: Circuit, roots: Sequence[int], groups: list[list[int]], mode: int = 0) -> list[int]:
    inputs = circuit.inputs
    weight = [1.0] * len(inputs)
    for group in groups:
        for node in group:
            weight[node] = min(1e300, sum(map(weight.__getitem__, inputs[node]))) or 1.0
    users = circuit.users
    key = [None, lambda n: weight[n], lambda n: -weight[n], lambda n: -len(users[n]), lambda n: (n >= circuit.events), lambda n: (n < circuit.events), lambda n: (n >= circuit.events, -weight[n]), lambda n: (-len(users[n]), weight[n]), lambda n: (-len(users[n]), -weight[n])][mode]
    order: dict[int, None] = {}
    stack = list(roots)[::-1]
    while stack:
        if (node := stack.pop()) not in order:
            order[node] = None
            stack += (sorted(inputs[node], key=key) if key else inputs[node])[::-1]
    return list(order)


def narrow_front(circuit: Circuit, roots: Sequence[int]) -> tuple[list[int], int]:
    """Sweep a mesh from the top so that few nodes lie on the edge of what has been swept.

    Returns the order and the widest such front, on which a diagram's size depends exponentially.
    """
    neighbours = [{*below, *above} - {node} for node, (below, above) in enumerate(zip(circuit.inputs, reverse(circuit.inputs), strict=True))]
    order: dict[int, None] = {}
    front = set(roots)
    unmet = [len(around - front) for around in neighbours]
    heap = [(unmet[root], 0, root) for root in front]
    heapq.heapify(heap)
    widest = 0
    while heap:
        node = heapq.heappop(heap)[2]
        if node in order:
            continue
        order[node] = None
        front.remove(node)
        fresh = sorted(other for other in neighbours[node] if other not in order and other not in front)
        front.update(fresh)
        touched = set(fresh)
        for other in fresh:
            for around in neighbours[other]:
                unmet[around] -= 1
                touched.add(around)
        for other in touched & front:
            heapq.heappush(heap, (unmet[other], len(order), other))
        widest = max(widest, len(front))
    return list(order), widest
