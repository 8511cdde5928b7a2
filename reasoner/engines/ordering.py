"""Independent modules of a circuit, and orders for the variables of its decision diagram."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from reasoner.common.digraph import components, is_loop
from reasoner.faulttree.circuit import Circuit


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
            if (
                not is_loop(group, inputs)
                and first[group[0]] < earliest
                and latest < left[group[0]]
            ):
                modules.add(group[0])
            for member in group:
                first[member], last[member] = (
                    min(first[member], earliest),
                    max(last[member], latest),
                )
    return modules


def variable_orders(
    circuit: Circuit, roots: Sequence[int], groups: list[list[int]]
) -> Iterator[list[int]]:
    """Orders of the nodes, the most promising first. No one heuristic is good on every model."""
    is_mesh = any(len(group) > 20 for group in groups)
    if is_mesh:
        yield _narrow_front(circuit, roots)
    users = circuit.users
    yield _clustered(
        circuit, roots, groups, _depth_first(circuit, roots, lambda node: -len(users[node]))
    )
    if not is_mesh:
        yield _narrow_front(circuit, roots)
        weight = _weights(circuit, groups)
        for key in (lambda node: (node >= circuit.events, -weight[node]), weight.__getitem__):
            yield _clustered(circuit, roots, groups, _depth_first(circuit, roots, key))


def orders_after(circuit: Circuit, lead: int, roots: Sequence[int]) -> Iterator[list[int]]:
    """The orders that one root would get alone. Each other node follows the one that a walk from
    its own root meets before it."""
    own, nodes = circuit.cone(lead)
    known, start = set(nodes), [nodes.index(lead)]
    following: dict[int, list[int]] = defaultdict(list)
    last, seen, stack = lead, set(), list(roots)
    while stack:
        if (node := stack.pop()) in known:
            last = node
        elif node not in seen:
            seen.add(node)
            following[last].append(node)
            stack += circuit.inputs[node][::-1]
    for order in variable_orders(own, start, components(own.inputs, start)):
        yield [one for index in order for one in (nodes[index], *following.get(nodes[index], ()))]


def mesh_width(circuit: Circuit, roots: Sequence[int]) -> int:
    """The front of the gates in loops, under the order that keeps it narrow."""
    groups = components(circuit.inputs, roots) if circuit.grounded else ()
    looped = {node for group in groups if len(group) > 1 for node in group}
    return front_width(circuit, _narrow_front(circuit, roots), looped) if looped else 0


def front_width(circuit: Circuit, order: list[int], among: set[int]) -> int:
    """The most of some nodes that, at one point of the order, are still to come but touch what
    has passed."""
    passed: set[int] = set()
    front: set[int] = set()
    widest = 0
    for node in order:
        passed.add(node)
        front.discard(node)
        around = (*circuit.inputs[node], *(gate for gate, _ in circuit.users[node]))
        front.update(other for other in around if other in among and other not in passed)
        widest = max(widest, len(front))
    return widest


def _depth_first(circuit: Circuit, roots: Sequence[int], key: Callable[[int], Any]) -> list[int]:
    """Visit each gate's inputs in the order of `key`."""
    order: dict[int, None] = {}
    stack = list(roots)[::-1]
    while stack:
        if (node := stack.pop()) not in order:
            order[node] = None
            stack += sorted(circuit.inputs[node], key=key)[::-1]
    return list(order)


def _clustered(
    circuit: Circuit, roots: Sequence[int], groups: list[list[int]], order: list[int]
) -> list[int]:
    """Improve a depth-first order by bringing together the inputs that share the same
    descendants."""
    position = {node: index for index, node in enumerate(order)}
    latest = [0] * len(
        circuit.inputs
    )  # The position of the last shared node at or below each node.
    for group in groups:
        for node in group:
            own = position[node] if len(circuit.users[node]) > 1 else 0
            latest[node] = max(own, max(map(latest.__getitem__, circuit.inputs[node]), default=0))
    wide = {node for inputs in circuit.inputs if len(inputs) > 8 for node in inputs}
    return _depth_first(
        circuit, roots, lambda node: (latest[node] if node in wide else 0, position[node])
    )


def _weights(circuit: Circuit, groups: list[list[int]]) -> list[float]:
    """The number of leaves that each node would have if nothing were shared."""
    weight = [1.0] * len(circuit.inputs)
    for group in groups:
        for node in group:
            weight[node] = min(1e300, sum(map(weight.__getitem__, circuit.inputs[node]))) or 1.0
    return weight


def _narrow_front(circuit: Circuit, roots: Sequence[int]) -> list[int]:
    """Sweep from the top so that few nodes lie on the front: a diagram is exponential in their
    number."""
    neighbours = [
        {*below, *(gate for gate, _ in circuit.users[node])} - {node}
        for node, below in enumerate(circuit.inputs)
    ]
    order: dict[int, None] = {}
    front = set(roots)
    unmet = [len(around - front) for around in neighbours]
    heap = [(unmet[root], 0, root) for root in front]
    heapq.heapify(heap)
    while heap:
        node = heapq.heappop(heap)[2]
        if node in order:
            continue
        order[node] = None
        front.remove(node)
        fresh = sorted(
            other for other in neighbours[node] if other not in order and other not in front
        )
        front.update(fresh)
        touched = set(fresh)
        for other in fresh:
            for around in neighbours[other]:
                unmet[around] -= 1
                touched.add(around)
        for other in touched & front:
            heapq.heappush(heap, (unmet[other], len(order), other))
    return list(order)
