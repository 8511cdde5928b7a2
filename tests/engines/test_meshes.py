"""The mesh engine, against the decision diagrams."""

import random
from dataclasses import replace

import pytest
from hypothesis import given
from pytest import approx

import reasoner
from reasoner.analysis.cutsets.enumeration import Enumeration
from reasoner.analysis.cutsets.results import settled_probability, top_event_of
from reasoner.analysis.cutsets.task import task_of
from tests.support import codes, load, mesh, public_data, table, with_limits
from tests.support.systems import seeds


def network(rng, law="probability"):
    """One-way and two-way links, several origins, shared carriers, and logic above and below."""
    nodes = [f"n{index}" for index in range(rng.randint(3, 7))]
    rows = [f"well{index},{rng.choice(nodes)},water,,," for index in range(rng.randint(1, 2))]
    pairs = [(rng.choice(nodes[:index]), nodes[index]) for index in range(1, len(nodes))]
    pairs += [rng.sample(nodes, 2) for _ in range(rng.randint(1, 5))]
    for index, (one, other) in enumerate(pairs):
        direction = "both" if index < len(nodes) - 1 or rng.random() < 0.5 else ""
        rows.append(f"{one},{other},water,p{index},{direction},{rng.choice(['', '', '', 'duct'])}")
    rows += [f"{nodes[-1]},top,water,,,", "tanker,top,water,,,", "sensor,top,signal,,,"]
    rows += [
        f"{source},{rng.choice(nodes)},power,,,"
        for source in ("grid", "diesel")[: rng.randint(0, 2)]
    ]
    data = [f"{name},{rng.choice([0, 0.01, 0.1, 0.4])}" for name in ("n1", "n2", "p0", "p1")]
    links = table(*rows, header="source,target,resource,channel,direction,via")
    return load(links, table("*,0.05", *data, header=f"name,{law}"))


def both(model, **options):
    options |= {"by": "object", "perfect_links": True, "loops": "grounded", "max_order": 1}
    found, drawn = (model.analyse("top", engine=one, **options) for one in ("mesh", "diagram"))
    assert Enumeration(task_of(top_event_of(found))).solver.meshes
    return found, drawn


def assert_same_importance(found, drawn):
    for event, measures in drawn.importance.items():
        for name in ("birnbaum", "criticality", "raw"):
            assert getattr(found.importance[event], name) == approx(
                getattr(measures, name), 1e-5, 1e-9
            )


@given(seeds)
def test_probability_and_importance_are_those_of_the_diagram(seed):
    found, drawn = both(network(random.Random(seed)), importance=True)
    assert found.probability == approx(drawn.probability, rel=1e-11)
    assert_same_importance(found, drawn)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("measure", ["end", "average", "peak"])
def test_figures_over_time_are_those_of_the_diagram(seed, measure):
    model = network(random.Random(seed), "failure_rate")
    found, drawn = both(model, mission_time=2, measure=measure, curve=3, importance=True)
    assert (found.probability, found.frequency) == approx((drawn.probability, drawn.frequency))
    assert [point[1] for point in found.curve] == approx([point[1] for point in drawn.curve])
    assert_same_importance(found, drawn)


@pytest.mark.parametrize("pairs", [1500, 4000, 10_000])
def test_with_little_effort_the_bounds_hold_the_probability(pairs):
    model, options = load(mesh(5)), {"by": "object", "default_probability": 0.01, "max_order": 1}
    exact = model.analyse("n4x4", engine="diagram", **options).probability
    result = with_limits(model, mesh_pairs=pairs, spare_mesh_pairs=0).analyse(
        "n4x4", engine="mesh", require_probability=0.5, **options
    )
    lower, upper = result.probability_bounds
    assert lower < exact < upper and "probability-bounded" in codes(result.findings)
    assert result.requirements[0].met


def test_auto_settles_a_real_water_network():
    model = reasoner.load(public_data("water/ky4.csv"))
    options = {"by": "object", "loops": "grounded", "max_order": 2, "perfect_components": True}
    result = model.analyse("node J-100", default_probability=0.001, **options)
    assert settled_probability(result) == approx(2.0249287211e-6, rel=1e-9)


@given(seeds)
def test_one_search_for_many_top_events_finds_what_each_own_does(seed):
    rng = random.Random(seed)
    model = network(rng, "severity")
    options = {"by": rng.choice(["object", "capability"]), "max_order": rng.randint(1, 2)}
    options |= {"loops": rng.choice(["mixed", "sustained"]), "require_order": 2, "limit": None}
    shared = with_limits(model, least_shared_tops=2).analyse_many(model.capabilities, **options)
    own = with_limits(model, least_shared_tops=999).analyse_many(model.capabilities, **options)
    assert "simulation" in {one.engine for one in shared}
    assert [replace(one, engine=None) for one in shared] == [replace(o, engine=None) for o in own]


def test_exposure_says_which_consumers_hang_on_which_points():
    model = load(table("a,b,power", "b,c,power", "b,d,power", "x,d,power"))
    results = model.analyse_many(["b", "c", "d"], by="object", perfect_links=True)
    rows = [line.split() for line in reasoner.render(results, "text").splitlines()]
    assert all(row in rows for row in (["c", "2", "a,", "b"], ["d", "0"], ["a", "2", "b,", "c"]))
    picture = reasoner.render(results, "dot")
    assert (picture.count("#fdeab9"), picture.count("#d3ecd9")) == (2, 1)


@given(seeds)
def test_a_cutoff_lists_just_the_likely_sets_and_leaves_the_probability(seed):
    rng = random.Random(seed)
    model, cutoff = network(rng), rng.choice([0.04, 2e-3, 1e-4])
    options = {"by": "object", "perfect_links": True, "loops": "grounded", "limit": None}
    whole = model.analyse("top", **options)
    result = model.analyse("top", cutoff=cutoff, engine=rng.choice(["asp", "diagram"]), **options)
    likely = [
        one for one, chance in whole.cut_sets.with_probabilities() if chance >= cutoff * 0.999999
    ]
    assert (result.cut_sets, result.count, result.complete) == (likely, len(likely), True)
    assert result.probability == approx(whole.probability)
    assert f"{cutoff:g} or more" in result.assumptions[0]


def test_many_consumers_with_no_single_point_are_one_row():
    model = load(table("a,b,power", *(f"{one},c{n},power" for one in "xy" for n in range(20))))
    results = model.analyse_many(model.capabilities, by="object", perfect_links=True, max_order=1)
    rows = [line.split() for line in reasoner.render(results, "text").splitlines()]
    assert ["b", "1", "a"] in rows and ["the", "other", "23", "0"] in rows
