"""Evaluate a circuit in many scenarios at once. Each is one bit of an integer."""

from collections.abc import Iterator, Mapping, MutableMapping, Sequence

from reasoner.common.digraph import components, is_loop
from reasoner.faulttree.circuit import Circuit, vote

Values = list[int] | MutableMapping[int, int]
"""For each node, the scenarios in which it fails."""
_AT_ONCE = 8192


class Evaluator:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        groups = components(circuit.inputs, range(circuit.events, len(circuit.inputs)))
        self.groups = [group for group in groups if group[0] >= circuit.events]

    def follow_supply(self) -> None:
        """Settle each loop in the order in which its gates come to work, which takes fewer
        passes."""
        circuit = self.circuit
        left, queue = circuit.needed_to_work(), list(range(circuit.events))
        for node in queue:
            for gate, weight in circuit.users[node]:
                left[gate] -= weight
                if left[gate] <= 0 < left[gate] + weight:
                    queue.append(gate)
        rank = {node: index for index, node in enumerate(queue)}
        for group in self.groups:
            group.sort(key=lambda gate: -rank.get(gate, len(rank)))

    def single_faults(self) -> Iterator[tuple[int, list[int]]]:
        """The failures under each event alone, some thousands at a time, from the one given on."""
        for start in range(0, self.circuit.events, _AT_ONCE):
            events = range(start, min(start + _AT_ONCE, self.circuit.events))
            faults = {event: 1 << event - start for event in events}
            yield start, self.failures(faults, len(events))

    def failures(self, faults: Mapping[int, int], scenarios: int) -> list[int]:
        """For each node the scenarios in which it fails, given those in which each event occurs."""
        circuit, always = self.circuit, (1 << scenarios) - 1
        value = [faults.get(node, 0) for node in range(len(circuit.inputs))]
        for group in self.groups:
            if is_loop(group, circuit.inputs):
                settle(circuit, group, value, always)
            else:
                value[group[0]] = evaluate(circuit, group[0], value, always)
        return value


def evaluate(circuit: Circuit, gate: int, value: Values, always: int) -> int:
    needed, parts = circuit.needed[gate], [value[node] for node in circuit.inputs[gate]]
    if needed == 1:
        result = 0
        for part in parts:
            result = result | part if result else part
        return result
    if needed == len(parts) and gate not in circuit.weights:
        result = always
        for part in parts:
            result &= part
        return result
    weights = circuit.weights_of(gate)
    return vote(needed, weights, always, 0, lambda index, _, yes, no: parts[index] & yes | no)


def settle(circuit: Circuit, loop: Sequence[int], value: Values, always: int) -> None:
    """Give the gates of a loop their values, from those of all that is below it."""
    depth = max(circuit.heads.get(gate, 0) for gate in loop) if circuit.heads else 0
    start = always if circuit.is_grounded(depth) else 0
    if depth:
        heads = [gate for gate in loop if circuit.heads.get(gate) == depth]
        inner = [gate for gate in loop if circuit.heads.get(gate) != depth]
        assumed = [start] * len(heads)
        while True:
            for head, failures in zip(heads, assumed, strict=True):
                value[head] = failures
            if inner:
                settle(circuit, inner, value, always)
            found = [evaluate(circuit, head, value, always) for head in heads]
            if found == assumed:
                return
            assumed = found
    members, queue, waiting = set(loop), list(reversed(loop)), set(loop)
    for gate in loop:
        value[gate] = start
    for gate in queue:
        waiting.remove(gate)
        if (new := evaluate(circuit, gate, value, always)) != value[gate]:
            value[gate] = new
            users = (user for user, _ in circuit.users[gate] if user in members)
            fresh = [user for user in dict.fromkeys(users) if user not in waiting]
            waiting.update(fresh)
            queue += fresh


def failed(circuit: Circuit, faults: Sequence[int] = ()) -> list[bool]:
    """Which nodes fail when exactly these events occur."""
    if circuit.heads:
        return list(map(bool, Evaluator(circuit).failures(dict.fromkeys(faults, 1), 1)))
    if circuit.grounded:
        working = set(range(circuit.events)).difference(faults)
        return [left > 0 for left in _spread(circuit, working, circuit.needed_to_work())]
    return [left <= 0 for left in _spread(circuit, set(faults), circuit.needed.copy())]


def _spread(circuit: Circuit, seeds: set[int], left: list[int]) -> list[int]:
    """The weight that each node still lacks, once all that follows from the seeds has happened."""
    for seed in seeds:
        left[seed] = 0
    users = circuit.users
    queue = [node for node, need in enumerate(left) if need <= 0]
    for node in queue:
        for gate, weight in users[node]:
            need = left[gate]
            left[gate] = need - weight
            if 0 < need <= weight:
                queue.append(gate)
    return left


def fatal_alone(circuit: Circuit, root: int) -> list[int]:
    """The events that each fail the root with no other."""
    batches = Evaluator(circuit).single_faults()
    return [start + index for start, failures in batches for index in bits(failures[root])]


def bits(mask: int) -> Iterator[int]:
    """The positions of the ones, highest first."""
    while mask:
        position = mask.bit_length() - 1
        yield position
        mask ^= 1 << position
