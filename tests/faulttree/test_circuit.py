"""Every way of evaluating a circuit, against the nested fixed point by its definition."""

import random
from itertools import product

from hypothesis import given

from reasoner.engines.reduction import reduce
from reasoner.engines.search import Search
from reasoner.faulttree.circuit import Circuit
from reasoner.faulttree.evaluation import Evaluator, State, failed
from reasoner.faulttree.logic import ListedNaming, Logic
from reasoner.faulttree.unrolling import Unroller
from reasoner.readers.stated.tree import Description
from tests.support import examples
from tests.support.systems import seeds

EVENTS = 4


def random_circuit(rng):
    """Gates that read any node, with weights, and with heads if loops are grounded."""
    size, grounded = EVENTS + rng.randint(2, 8), rng.random() < 0.7
    circuit = Circuit(EVENTS, [1] * EVENTS, [()] * EVENTS, grounded=grounded)
    for gate in range(EVENTS, size):
        circuit.inputs.append(tuple(rng.sample(range(size), rng.randint(1, 4))))
        if rng.random() < 0.3:
            circuit.weights[gate] = tuple(rng.randint(1, 3) for _ in circuit.inputs[gate])
        circuit.needed.append(rng.randint(rng.random() > 0.05, sum(circuit.weights_of(gate))))
        if grounded and rng.random() < 0.4:
            circuit.heads[gate] = rng.choice([1, 2])
    return circuit


def by_definition(circuit, on, held=()):
    """The nodes that fail. Each layer is repeated until it stands, with the inner ones afresh."""
    gates = range(circuit.events, len(circuit.inputs))

    def fails(gate, failing):
        uses = zip(circuit.inputs[gate], circuit.weights_of(gate), strict=True)
        return gate not in held and sum(w for n, w in uses if n in failing) >= circuit.needed[gate]

    def solve(depth, known):
        if depth < 0:
            return known
        layer = {gate for gate in gates if circuit.heads.get(gate, 0) == depth}
        guess = layer if circuit.grounded != (depth == 1) else set()
        while True:
            failing = solve(depth - 1, known | guess)
            if (better := {gate for gate in layer if fails(gate, failing)}) == guess:
                return failing
            guess = better

    return solve(2, set(on))


def every_scenario():
    return [{e for e in range(EVENTS) if bits[e]} for bits in product((0, 1), repeat=EVENTS)]


def ones(values):
    return {node for node, value in enumerate(values) if value}


@examples(10)
@given(seeds)
def test_many_scenarios_at_once(seed):
    circuit, scenarios = random_circuit(random.Random(seed)), every_scenario()
    masks = {e: sum(1 << n for n, on in enumerate(scenarios) if e in on) for e in range(EVENTS)}
    together = Evaluator(circuit).failures(masks, len(scenarios))
    for number, on in enumerate(scenarios):
        expected = by_definition(circuit, on)
        assert ones(mask >> number & 1 for mask in together) == expected
        assert ones(failed(circuit, on)) == expected


@examples(10)
@given(seeds)
def test_one_state_after_another_with_switches(seed):
    rng = random.Random(seed)
    plain = random_circuit(rng)
    circuit, switches = plain.with_switches(rng.sample(range(EVENTS, len(plain.inputs)), 2))
    state, on = State(circuit), set()
    for _ in range(20):
        moved = rng.sample([*range(EVENTS), *switches.values()], rng.randint(1, 2))
        before, on = ones(state.failed), on.symmetric_difference(moved)
        changed = state.change({node: node in on for node in moved})
        held = [gate for gate, switch in switches.items() if switch not in on]
        expected = by_definition(plain, on, held)
        assert ones(state.failed) == ones(failed(circuit, on)) == expected
        assert sorted(changed) == sorted(before ^ expected)


@examples(10)
@given(seeds)
def test_the_unrolled_tree(seed):
    circuit = random_circuit(random.Random(seed))
    names = [Description(f"n{node}", "") for node in range(len(circuit.inputs))]
    logic = Logic(circuit, [one.id for one in names[:EVENTS]], {}, ListedNaming(names))
    tree = Unroller(logic, EVENTS).tree()

    def holds(id, known):
        if id not in known:
            gate = tree.gates[id]
            known[id] = sum(holds(one, known) for one in gate.inputs) >= gate.min
        return known[id]

    for on in every_scenario():
        events = {f"n{event}": event in on for event in range(EVENTS)}
        assert holds(tree.top, events) == (EVENTS in by_definition(circuit, on))


@examples(5)
@given(seeds)
def test_the_rules_of_evaluation(seed):
    circuit = random_circuit(random.Random(seed))
    fatal = [on for on in every_scenario() if EVENTS in by_definition(circuit, on)]
    reduced = reduce(circuit, [EVENTS])
    search = Search(reduced, None, None)
    while not search.exhausted:
        assert search.next_order(lambda _: True)
    found = [
        set(one) for some in search.sets for one in product(*(reduced.groups[g] for g in some))
    ]
    minimal = [on for on in fatal if not any(other < on for other in fatal)]
    assert sorted(map(sorted, found)) == sorted(map(sorted, minimal))
