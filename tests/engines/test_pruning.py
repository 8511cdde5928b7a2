"""Bounds from pruned diagrams, and the budget that takes the place of a clock."""

import random

import pytest
from hypothesis import given
from oxidd.bdd import BDDFunction
from oxidd.util import DDMemoryError

import reasoner
from reasoner.engines.operations import Operations
from reasoner.engines.probability import probability as of_diagram
from reasoner.engines.pruning import pruned_diagrams
from reasoner.engines.reduction import reduce
from reasoner.faulttree.circuit import Circuit
from reasoner.runtime.limits import SearchLimits
from tests.support import codes, examples, lattice, load, public_data, with_limits
from tests.support.oracle import probability
from tests.support.systems import cases, seeds


def random_circuit(rng, events=11):
    needed, inputs = [1] * events, [()] * events
    for _ in range(14):
        below = tuple(rng.sample(range(len(inputs)), rng.randint(2, 4)))
        needed.append(rng.choice([1, 1, 2, len(below)]))
        inputs.append(below)
    return Circuit(events, [*needed, 2], [*inputs, tuple(range(len(inputs) - 4, len(inputs)))])


def by_truth_table(circuit, chances):
    total = 0.0
    for state in range(2**circuit.events):
        fails, weight = [state >> event & 1 for event in range(circuit.events)], 1.0
        for failed, chance in zip(fails, chances, strict=True):
            weight *= chance if failed else 1 - chance
        for gate in range(circuit.events, len(circuit.inputs)):
            fails.append(sum(fails[node] for node in circuit.inputs[gate]) >= circuit.needed[gate])
        total += weight * fails[-1]
    return total


@examples(1 / 4)
@given(seeds)
def test_every_round_encloses_the_truth_and_the_last_meets_it(seed):
    rng = random.Random(seed)
    circuit = random_circuit(rng)
    chances = [rng.choice([0.001, 0.05, 0.3, 0.9]) for _ in range(circuit.events)]
    reduced, exact = reduce(circuit, [len(circuit.inputs) - 1]), by_truth_table(circuit, chances)
    rounds = pruned_diagrams(reduced, chances, SearchLimits(least_pruned_nodes=2))
    bounds = [(of_diagram(diagram, chances), upper) for diagram, upper in rounds]
    assert all(lower * (1 - 1e-9) <= exact <= upper * (1 + 1e-9) for lower, upper in bounds)
    assert bounds[-1] == pytest.approx((exact, exact), rel=1e-6)


@examples(5 / 12)
@given(cases)
def test_pruned_bounds_hold_with_loops_and_votes(case):
    model = with_limits(case.model(with_data=True), least_pruned_nodes=2, pruning_nodes=20_000)
    result = model.analyse(case.top, node_budget=1, max_order=1, **case.options)
    exact = probability(case.oracle.cut_sets(case.top), case.chances)
    lower, upper = result.probability_bounds or (result.probability,) * 2
    assert lower * (1 - 1e-9) <= exact <= upper * (1 + 1e-9)


@pytest.mark.parametrize(("name", "published"), [("baobab3", 2.24117e-3), ("elf9601", 9.66291e-2)])
def test_an_industrial_tree_gets_six_digits_with_no_whole_diagram(name, published):
    result = reasoner.load(public_data(f"aralia/{name}.xml")).analyse(node_budget=100, max_order=1)
    assert result.probability is None and "probability-bounded" in codes(result.findings)
    assert result.probability_bounds == pytest.approx((published, published), rel=3e-6)


def test_bounds_on_a_mean_enclose_it():
    parts = "".join(f"l{d}n{w},0.0001\n" for d in range(3) for w in range(3))
    model = load(lattice(3, 3), "name,failure_rate\ntop,0\n" + parts)
    options = {"perfect_links": True, "mission_time": 1000, "measure": "average", "max_order": 1}
    lower, upper = model.analyse("top", node_budget=1, **options).probability_bounds
    exact = model.analyse("top", **options).probability
    assert 0.99 * exact < lower <= exact * (1 + 1e-6) and exact < upper < 5 * exact


def test_work_that_makes_no_node_counts_against_the_budget():
    """Each operand has one node for each state of its own 11 variables, and the first needs a
    variable that the second forbids. So their AND is empty, after four million pairs."""

    def conjunction(counts_pairs):
        operations = Operations(45, 200_000, 2**21, counts_pairs)
        var, operands = operations.manager.var, []
        for side in range(2):
            function = operations.manager.false()
            for index in range(side, 22, 2):
                function = operations.join(
                    BDDFunction.__or__, function, var(index) & var(22 + index)
                )
            last = ~var(44) if side else var(44)
            operands.append(operations.join(BDDFunction.__and__, function, last))
        return operations.join(BDDFunction.__and__, *operands)

    assert not conjunction(counts_pairs=False).satisfiable()
    with pytest.raises(DDMemoryError):
        conjunction(counts_pairs=True)
