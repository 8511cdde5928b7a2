import json
import random

import pytest

import reasoner
from reasoner.faulttree import unrolling
from tests.support import CABLES, ENGINE, load, mesh, table
from tests.support.oracle import tree_fails


def test_labels_read_as_sentences_and_shared_subtrees_stay_shared():
    tree = reasoner.load(CABLES).analyse("f").tree
    labels = {gate.label for gate in tree.gates.values()}
    assert labels >= {
        "Print head fails to deposit ink",
        "Deposit ink loses access to electricity",
        "Cable harness 1 fails to provide electricity",
    }
    assert sum("error:g" in gate.inputs for gate in tree.gates.values()) == 2
    assert tree.events["g"].iri == "https://example.org/cables#g"


def test_a_loop_with_one_way_back_is_cut_and_not_copied():
    gates = reasoner.load(*ENGINE).analyse().tree.gates
    assert len({id.partition("@")[0] for id in gates}) == len(gates)


def test_a_dense_loop_stays_polynomial():
    size = 9  # Unfolding every path would take more than 9! gates.
    rows = [f"n{a},n{b},r" for a in range(size) for b in range(size) if a != b]
    result = load(table("source,n0,r", *rows)).analyse("n1", loops="grounded", max_order=1)
    assert len(result.tree.gates) < 6 * size**3


def test_the_tree_of_a_mesh_agrees_with_simulation():
    model, rng, options = load(mesh(3)), random.Random(1), {"by": "object", "loops": "grounded"}
    tree = json.loads(reasoner.render(model.analyse("n2x1", **options), "json", tree=True))["tree"]
    outcomes = []
    for faults in (rng.sample(sorted(tree["events"]), 4) for _ in range(40)):
        outcomes.append(tree_fails(tree, faults))
        assert outcomes[-1] == ("n2x1" in model.simulate(faults, **options).errors)
    assert len(set(outcomes)) == 2


def test_a_gate_never_takes_the_id_of_an_event():
    tree = load(table("error:b,b,r")).analyse("b").tree
    assert "error:b" in tree.events and tree.top == "error:b~2"


def test_a_tree_that_is_too_large_is_refused_but_can_still_be_read(monkeypatch):
    monkeypatch.setattr(unrolling, "MOST_GATES", 1000)
    result = load(mesh(4)).analyse("n3x3", loops="grounded", max_order=1)
    assert "a loop is shown once" in reasoner.render(result)
    with pytest.raises(reasoner.LimitError):
        reasoner.render(result, "mef")
