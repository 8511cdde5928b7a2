"""Which nodes of a circuit fail: in many scenarios at once, or in one state after another."""

from collections.abc import Iterable, Iterator, Mapping, MutableMapping
from heapq import heappop, heappush

from reasoner.faulttree.circuit import Circuit, vote
from reasoner.faulttree.fixpoint import Loop, Order, Solver, Turns, deepest_first, plan

_AT_ONCE = 8192


class Scenarios(Solver[int]):
    """Evaluates gates over integers, whose bits say in which scenarios a node fails."""

    def __init__(
        self, circuit: Circuit, value: list[int] | MutableMapping[int, int], scenarios: int
    ) -> None:
        super().__init__(circuit, value)
        self.always = (1 << scenarios) - 1

    def constant(self, failed: bool) -> int:
        return self.always if failed else 0

    def gate(self, gate: int, turns: Turns = ()) -> int:
        circuit, value = self.circuit, self.value
        needed, parts = circuit.needed[gate], [value[node] for node in circuit.inputs[gate]]
        if needed == 1:
            result = 0
            for part in parts:
                result = result | part if result else part
            return result
        if needed == len(parts) and gate not in circuit.weights:
            result = self.always
            for part in parts:
                result &= part
            return result
        weights = circuit.weights_of(gate)
        return vote(needed, weights, self.always, 0, lambda at, _, yes, no: parts[at] & yes | no)


class Evaluator:
    """Evaluates a whole circuit in many scenarios at once."""

    def __init__(self, circuit: Circuit, order: Order = deepest_first) -> None:
        self.circuit = circuit
        self.steps = plan(circuit, range(circuit.events, len(circuit.inputs)), order)

    def single_faults(self) -> Iterator[tuple[int, list[int]]]:
        """Yield the failures under each event alone, some thousands at a time, with the first."""
        for start in range(0, self.circuit.events, _AT_ONCE):
            events = range(start, min(start + _AT_ONCE, self.circuit.events))
            faults = {event: 1 << event - start for event in events}
            yield start, self.failures(faults, len(events))

    def failures(self, inputs: Mapping[int, int], scenarios: int) -> list[int]:
        """Return the scenarios in which each node fails, given those of the events and switches."""
        value = [inputs.get(node, 0) for node in range(len(self.circuit.inputs))]
        Scenarios(self.circuit, value, scenarios).solve(self.steps)
        return value


def along_supply(circuit: Circuit) -> Order:
    """Return the order in which gates come to work, which settles a ring in the fewest passes."""
    working = _spread(circuit, range(circuit.events), circuit.needed_to_work())
    rank = {node: index for index, node in enumerate(working)}
    return lambda gates: sorted(gates, key=lambda gate: rank.get(gate, len(rank)))


class State:
    """Which nodes fail now, kept up to date as faults come and go, and as switches move.

    A change costs only the gates that it reaches, and the whole of each loop among them.
    """

    def __init__(self, circuit: Circuit, inputs: Iterable[int] = ()) -> None:
        evaluator = Evaluator(circuit)
        self.failed = evaluator.failures(dict.fromkeys(inputs, 1), 1)
        """For each node, 1 if it fails and else 0."""
        self._steps, self._solver = evaluator.steps, Scenarios(circuit, self.failed, 1)
        self._gates = [step.gates if isinstance(step, Loop) else [step] for step in self._steps]
        step_of = {gate: index for index, gates in enumerate(self._gates) for gate in gates}
        self._readers = [{step_of[gate] for gate, _ in users} for users in circuit.users]

    def change(self, inputs: Mapping[int, bool]) -> list[int]:
        """Set some events and switches at one instant, and return all the nodes that changed."""
        failed = self.failed
        changed = [node for node, is_on in inputs.items() if failed[node] != is_on]
        for node in changed:
            failed[node] ^= 1
        queued = {step for node in changed for step in self._readers[node]}
        heap = sorted(queued)
        while heap:
            gates = self._gates[step := heappop(heap)]
            before = [failed[gate] for gate in gates]
            self._solver.solve([self._steps[step]])
            for gate, old in zip(gates, before, strict=True):
                if failed[gate] != old:
                    changed.append(gate)
                    for reader in self._readers[gate] - queued:
                        queued.add(reader)
                        heappush(heap, reader)
        return changed


def failed(circuit: Circuit, inputs: Iterable[int] = ()) -> list[bool]:
    """Return which nodes fail when exactly these events occur, and these switches are on.

    With no heads there is only one fixed point, which counting finds in linear time.
    """
    if circuit.heads:
        return list(map(bool, Evaluator(circuit).failures(dict.fromkeys(inputs, 1), 1)))
    if circuit.grounded:
        left, on = circuit.needed_to_work(), set(inputs)
        for switch in circuit.switches & on:
            left[switch] = 1
        _spread(circuit, set(range(circuit.events)) - on, left)
        return [need > 0 for need in left]
    _spread(circuit, inputs, left := circuit.needed.copy())
    return [need <= 0 for need in left]


def _spread(circuit: Circuit, seeds: Iterable[int], left: list[int]) -> list[int]:
    """Return in order the nodes that follow from the seeds, and lower the weights in `left`."""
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
    return queue


def fatal_alone(circuit: Circuit, root: int) -> list[int]:
    """Return the events that each fail the root with no other."""
    batches = Evaluator(circuit).single_faults()
    return [start + index for start, failures in batches for index in bits(failures[root])]


def bits(mask: int) -> Iterator[int]:
    """Yield the positions of the ones, highest first."""
    while mask:
        position = mask.bit_length() - 1
        yield position
        mask ^= 1 << position
