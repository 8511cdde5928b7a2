"""Evaluate a circuit in many scenarios at once. Each is one bit of an integer."""

from collections.abc import Iterator, Mapping

from reasoner.digraph import components, is_loop
from reasoner.tree.circuit import Circuit, vote
from reasoner.watch import checkpoint


class Evaluator:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        groups = components(circuit.inputs, range(circuit.events, len(circuit.inputs)))
        self.groups = [group for group in groups if group[0] >= circuit.events]

    def failures(self, faults: Mapping[int, int], scenarios: int) -> list[int]:
        """For each node the scenarios in which it fails, given those in which each event occurs."""
        circuit, always = self.circuit, (1 << scenarios) - 1
        value = [faults.get(node, 0) for node in range(len(circuit.inputs))]

        def evaluate(gate: int) -> int:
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
            return vote(needed, circuit.weights_of(gate), always, 0, lambda i, _, yes, no: parts[i] & yes | no)

        for group in self.groups:
            checkpoint()
            if not is_loop(group, circuit.inputs):
                value[group[0]] = evaluate(group[0])
                continue
            members, queue, waiting = set(group), group[::-1], set(group)
            for gate in group:
                value[gate] = always if circuit.grounded else 0
            for gate in queue:
                checkpoint()
                waiting.remove(gate)
                if (new := evaluate(gate)) != value[gate]:
                    value[gate] = new
                    fresh = [user for user, _ in circuit.users[gate] if user in members and user not in waiting]
                    waiting.update(fresh)
                    queue += fresh
        return value


def bits(mask: int) -> Iterator[int]:
    """The positions of the ones, highest first."""
    while mask:
        position = mask.bit_length() - 1
        yield position
        mask ^= 1 << position
