"""Failure logic that only asks whether a path leads from an origin to the top."""

from collections import Counter
from collections.abc import Container, Iterator
from typing import NamedTuple

from reasoner.common.digraph import components, is_loop, reachable
from reasoner.engines.ordering import find_modules
from reasoner.faulttree.circuit import Circuit
from reasoner.faulttree.fixpoint import nesting


class Network(NamedTuple):
    """A directed graph whose vertices fail with their guards.

    A vertex works if none of its guards fails, and it is an origin or a working vertex feeds it.
    Links are vertices too. Guards are events or independent modules, and may be shared.
    """

    top: int
    feeds: dict[int, list[int]]
    """For each vertex, the vertices that feed it. An origin has none."""
    guards: dict[int, list[int]]

    @property
    def leaves(self) -> list[int]:
        """Return the guards of all the vertices, sorted."""
        return sorted({leaf for some in self.guards.values() for leaf in some})


def networks_in(circuit: Circuit, root: int, least: int) -> list[Network]:
    """Return the modules that are networks of at least so many vertices, inner ones first."""
    sccs = components(circuit.inputs, [root])
    loops = [scc for scc in sccs if is_loop(scc, circuit.inputs)]
    modules = {root, *find_modules(circuit, [root], sccs), *_loop_modules(circuit, loops, root)}
    self_feeding = {gate for loop in loops if not _is_grounded(circuit, loop) for gate in loop}
    tops = (gate for scc in sccs for gate in scc if gate in modules and gate >= circuit.events)
    found = (_network(circuit, top, modules, self_feeding) for top in tops)
    return [one for one in found if one and len(one.feeds) >= least]


def _is_grounded(circuit: Circuit, loop: list[int]) -> bool:
    return all(starts_failed for _, starts_failed in nesting(circuit, loop))


def _loop_modules(circuit: Circuit, loops: list[list[int]], root: int) -> Iterator[int]:
    """Yield the gates through which alone a loop, and all below it, is reached."""
    for loop in loops:
        below = set(reachable(circuit.inputs, loop))
        exits = [n for n in below if any(user not in below for user, _ in circuit.users[n])]
        if len(exits) == 1 and exits[0] in loop and root not in loop:
            yield exits[0]


def _network(circuit: Circuit, top: int, modules: set[int], barred: set[int]) -> Network | None:
    def is_leaf(node: int) -> bool:
        return node < circuit.events or (node in modules and node != top)

    network, queue = Network(top, {}, {}), [top]
    for gate in queue:
        if gate in network.feeds:
            continue
        inputs, needed = circuit.inputs[gate], circuit.needed[gate]
        feeds, guards = [n for n in inputs if not is_leaf(n)], list(filter(is_leaf, inputs))
        if is_leaf(gate):
            feeds, guards = [], [gate]
        elif gate in barred or not inputs:
            return None
        elif needed == len(inputs) > 1 and gate not in circuit.weights:
            feeds, guards = list(inputs), []
        elif needed != 1:
            return None
        elif len(feeds) > 1:  # All but one must be mere series of guards, such as a power supply.
            series = {feed: _in_series(circuit, feed, modules - {top}) for feed in feeds}
            feeds = [feed for feed in feeds if series[feed] is None]
            guards += [leaf for some in series.values() for leaf in some or ()]
            if len(feeds) > 1:
                return None
        network.feeds[gate], network.guards[gate] = feeds, guards
        queue += feeds
    return _contracted(network)


def _contracted(network: Network) -> Network:
    """Merge into each vertex its only feed, if that feeds nothing else."""
    top, feeds, guards = network
    uses = Counter([top, *(feed for some in feeds.values() for feed in some)])
    for vertex in list(feeds):
        while len(feeds.get(vertex, ())) == 1 and uses[feed := feeds[vertex][0]] == 1:
            feeds[vertex] = feeds.pop(feed)
            guards[vertex] += guards.pop(feed)
    return Network(top, feeds, {vertex: sorted(set(some)) for vertex, some in guards.items()})


def _in_series(circuit: Circuit, gate: int, modules: Container[int]) -> list[int] | None:
    """Return the leaves under a gate, or None unless it is a tree of ORs."""
    leaves, queue, seen = [], [gate], set()
    for node in queue:
        if node < circuit.events or node in modules:
            leaves.append(node)
        elif circuit.needed[node] != 1 or node in seen:
            return None
        else:
            seen.add(node)
            queue += circuit.inputs[node]
    return leaves
