import random
from collections import Counter
from fractions import Fraction
from math import comb, prod

import pytest
from hypothesis import given
from pytest import approx

import reasoner
from reasoner.engines import listing, search
from tests.support import (
    CABLES,
    ENGINE,
    as_sets,
    codes,
    lattice,
    load,
    mesh,
    public_data,
    table,
    with_limits,
)
from tests.support.oracle import probability
from tests.support.systems import cases, seeds

ENGINES = ("asp", "diagram")


@given(cases)
def test_probability_and_importance_are_those_of_brute_force(case):
    sets, chances = case.oracle.cut_sets(case.top), case.chances
    result = case.model(with_data=True).analyse(
        case.top, importance=True, max_order=1, **case.options
    )
    exact = {event: Fraction(str(chance)) for event, chance in chances.items()}
    top = probability(sets, exact)
    assert result.probability == approx(float(top), rel=1e-12, abs=0)
    assert set().union(*sets) <= result.importance.keys()
    for event, measures in result.importance.items():
        failed, working = (probability(sets, exact | {event: state}) for state in (1, 0))
        ratios = [
            (exact[event] * (failed - working), top),
            (exact[event] * failed, top),
            (failed, top),
            (top, working),
            (probability({one for one in sets if event in one}, exact), top),
        ]
        expected = [float(failed - working), *(float(a / b) if b else None for a, b in ratios)]
        assert list(vars(measures).values()) == [
            value and approx(value, rel=1e-12, abs=0) for value in expected
        ]


@given(cases)
def test_path_sets_are_those_of_brute_force(case):
    model, expected = case.model(), case.oracle.path_sets(case.top)
    for engine in ENGINES:
        paths = model.analyse(case.top, path_sets=True, engine=engine, **case.options).path_sets
        assert as_sets(paths.sets) == expected and paths.complete


@given(cases, seeds)
def test_limits_filters_and_sorting_choose_the_right_sets(case, seed):
    rng, events, model = random.Random(seed), case.oracle.events, case.model(with_data=True)
    containing, excluding = (
        rng.sample(events, min(len(events), rng.choice([0, 0, 1, 2]))) for _ in range(2)
    )
    max_order, limit = rng.choice([None, None, 1, 2, 3]), rng.choice([None, 0, 1, 3])
    wanted = {
        members
        for members in case.oracle.cut_sets(case.top)
        if members >= set(containing)
        and members.isdisjoint(excluding)
        and len(members) <= (max_order or 99)
    }
    keys = {
        "order": len,
        "probability": lambda members: -prod(case.chances[event] for event in members),
    }
    for engine in ENGINES:
        for sort, key in keys.items():
            options = {
                "max_order": max_order,
                "limit": limit,
                "containing": containing,
                "excluding": excluding,
            }
            result = model.analyse(case.top, engine=engine, sort=sort, **options, **case.options)
            listed = as_sets(result.cut_sets)
            assert listed <= wanted and result.complete == (listed == wanted)
            assert [key(members) for members in result.cut_sets] == approx(
                sorted(map(key, wanted))[:limit], abs=0
            )
            assert result.count_by_order == Counter(map(len, wanted))
            if not result.complete:
                assert (result.complete_to_order or 0) == max(0, min(map(len, wanted - listed)) - 1)


@given(cases)
def test_bounds_enclose_the_probability_where_no_diagram_fits(case):
    result = case.model(with_data=True).analyse(
        case.top, node_budget=1, max_order=2, **case.options
    )
    exact = probability(case.oracle.cut_sets(case.top), case.chances)
    lower, upper = result.probability_bounds or (result.probability,) * 2
    assert lower * (1 - 1e-9) <= exact <= upper * (1 + 1e-9)


def test_a_mesh_that_outgrows_the_budget_falls_back_on_clingo():
    model, options = (
        load(mesh(5)),
        {"loops": "grounded", "by": "object", "default_probability": 1e-4, "limit": 200},
    )
    exact, bounded = (
        model.analyse("n4x4", **options),
        with_limits(model, least_mesh=999).analyse("n4x4", node_budget=500, **options),
    )
    assert (exact.engine, bounded.engine, bounded.probability, bounded.count, bounded.stopped) == (
        "diagram",
        "asp",
        None,
        None,
        None,
    )
    lower, upper = bounded.probability_bounds
    assert (
        0.999 * exact.probability < lower <= exact.probability <= upper < 1.001 * exact.probability
    )
    assert "probability-bounded" in codes(bounded.findings) and "lower bound" in reasoner.render(
        bounded
    )
    assert [s for s in bounded.cut_sets if len(s) <= bounded.complete_to_order] == [
        s for s in exact.cut_sets if len(s) <= bounded.complete_to_order
    ]
    refused = model.analyse("n4x4", node_budget=500, engine="diagram", **options)
    assert (
        refused.stopped
        and not refused.complete
        and refused.cut_sets == [s for s in exact.cut_sets if len(s) == 1]
    )


def test_a_long_list_is_the_same_however_it_is_cut_into_blocks(monkeypatch):
    model, options = load(lattice(2, 4)), {"limit": None, "default_probability": 0.5}
    expected = model.analyse("top", engine="asp", **options)
    for name, value in (("_SMALL", 5), ("_BLOCK", 4), ("_REMEMBERED", 10)):
        monkeypatch.setattr(listing, name, value)
    result = model.analyse("top", engine="diagram", **options)
    assert as_sets(result.cut_sets) == as_sets(expected.cut_sets) and result.count > 1000
    assert all(
        chance == 0.5 ** len(members) for members, chance in result.cut_sets.with_probabilities()
    )


def test_families_are_counted_without_being_listed():
    rows = [
        f"t{train}s{step},{f't{train}s{step + 1}' if step < 9 else 'top'},flow"
        for train in range(30)
        for step in range(10)
    ]
    result = load(table(*rows)).analyse("top", limit=5)
    assert result.count_by_order == {1: 1, 30: 30**30} and len(result.cut_sets) == 5
    votes = load(
        table(*(f"f{n},top,air,20" for n in range(40)), header="source,target,resource,demand")
    )
    assert votes.analyse("top", perfect_channels=True, limit=0).count_by_order == {
        1: 1,
        21: comb(40, 21),
    }


def test_nothing_recurses_on_the_depth_of_the_model():
    rows = [f"s{n},s{n + 1},flow" for n in range(1500)] + [
        f"spare{n},s{n},flow" for n in range(1, 1501)
    ]
    result = load(table(*rows)).analyse(
        "s1500", perfect_channels=True, default_probability=0.1, path_sets=True, limit=3
    )
    assert (result.count, result.path_sets.count) == (1501, 1501)
    assert len(result.tree.events) == 3001 and "folded" in reasoner.render(result)


def test_tiny_probabilities_keep_their_precision():
    model = load(table(*(f"p{n},top,r" for n in range(10))))
    options = {"perfect": "top", "by": "object"}
    assert model.analyse("top", default_probability=1e-20, **options).probability == approx(
        1024e-200, rel=1e-12, abs=0
    )
    beyond = model.analyse("top", default_probability=1e-40, **options)
    assert "1.024000E-397" in beyond.findings[0].message


def test_verify_passes_when_the_engines_agree_and_fails_when_one_loses_a_set(monkeypatch):
    assert "verified" in codes(reasoner.load(*ENGINE).analyse(verify=True).findings)
    rules, no_pairs = search.rules, ":- #count { G : fault(G) } = 2."
    monkeypatch.setattr(search, "rules", lambda *files: rules(*files) + no_pairs)
    with pytest.raises(reasoner.VerificationError):
        reasoner.load(CABLES).analyse("f", verify=True)


@pytest.mark.parametrize(
    ("name", "count", "chance"),
    [
        ("chinese", 392, 1.17058e-3),
        ("baobab1", 46188, 1.01708e-4),
        ("das9209", 82000000000, 1.058e-13),
        ("edf9202", 130112, 0.781302),
    ],
)
def test_published_answers_of_industrial_trees(name, count, chance):
    result = reasoner.load(public_data(f"aralia/{name}.xml")).analyse(limit=0)
    assert (result.count, result.probability) == (count, approx(chance, rel=2e-5))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_real_water_network(engine):
    model = reasoner.load(public_data("water/net3.csv"))
    result = model.analyse("node 123", by="object", loops="grounded", max_order=4, engine=engine)
    assert result.count_by_order == {1: 1, 2: 10, 3: 6, 4: 240}
