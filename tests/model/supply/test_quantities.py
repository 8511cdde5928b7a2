"""Traced demands, against the least cut of a network found by trying every one."""

import random
from math import comb

import pytest
from hypothesis import given
from pytest import approx

import reasoner
from tests.support import as_sets, codes, exactly, load, table, with_limits
from tests.support.oracle import Oracle, probability
from tests.support.systems import as_table, rated_network, rated_rings, seeds

RATED = "source,target,resource,source_capacity,capacity,demand"
BY_OBJECT = {"by": "object", "perfect_links": True}


def analysed(*rows, top="load", header=RATED, **options):
    return load(table(*rows, header=header)).analyse(top, **BY_OBJECT, **options)


def network_case(seed):
    rng = random.Random(seed)
    system = rated_network(rng) if seed % 3 else rated_rings(rng)
    events = Oracle(system, "object").events
    perfect = rng.sample(events, max(0, len(events) - (7 if seed % 3 else 6)))
    oracle = Oracle(system, "object", perfect=perfect)
    options = {"by": "object", "perfect": perfect, "default_probability": 0.1}
    return load(as_table(system)), options, oracle.cut_sets("load"), oracle.events


@given(seeds)
def test_a_rated_network_has_the_cut_sets_of_brute_force(seed):
    model, options, expected, _ = network_case(seed)
    for engine in ("asp", "diagram"):
        assert as_sets(model.analyse("load", engine=engine, **options).cut_sets) == expected


@given(seeds)
def test_beyond_the_limit_the_low_orders_and_the_bounds_hold(seed):
    model, options, expected, events = network_case(seed)
    limits = {"cuts_looked_at": exactly(1), "mesh_scenario_gates": 50_000 * (seed % 3)}
    if seed % 2 == 0:  # This ends the tracing in the middle of an order.
        limits = {"cuts_looked_at": exactly(1), "bottlenecks": 2 + seed % 5}
    try:
        result = with_limits(model, **limits).analyse("load", **options)
    except reasoner.LimitError:
        assert "bottlenecks" in limits
        return
    order = 99 if result.complete else result.complete_to_order
    assert order >= 1
    assert as_sets(result.cut_sets) == {one for one in expected if len(one) <= order}
    exact = probability(expected, dict.fromkeys(events, 0.1))
    low, high = result.probability_bounds or (result.probability,) * 2
    assert low - 1e-12 <= exact <= high + 1e-12


def bridge():
    rows = ["g1,a,r,5,,", "g2,b,r,5,,", "a,b,r,,2,", "b,a,r,,2,", "a,load,r,,4,4", "b,load,r,,4,4"]
    limits = {"cuts_looked_at": exactly(1), "mesh_scenario_gates": 0}
    return with_limits(load(table(*rows, header=RATED)), **limits)


def test_what_needs_the_whole_logic_refuses_a_mesh_beyond_the_limit():
    model = bridge()
    result = model.analyse("load", by="object")
    assert (result.complete, result.complete_to_order, result.count) == (False, 1, None)
    assert "too many bottlenecks" in reasoner.render(result)
    assert model.analyse("load", by="object", max_order=1).complete
    assert (
        model.analyse("load", by="object", perfect="load", require_order=3).requirements[0].met
        is None
    )
    assert not model.diagnose("load", by="object").complete
    for ask in (
        lambda: result.tree,
        lambda: reasoner.render(result, "lp"),
        lambda: model.query("#show error/1."),
        lambda: model.simulate(["g1", "g2"]),
    ):
        with pytest.raises(reasoner.LimitError, match="too many bottlenecks"):
            ask()


def test_the_tree_says_what_is_short():
    result = analysed(
        "g1,board,power,0.5 MW,,", "g2,board,power,500 kW,,", "board,load,power,,,900 kW"
    )
    assert result.cut_sets == [("board",), ("g1",), ("g2",), ("load",)] and not result.findings
    labels = {gate.label for gate in result.tree.gates.values()}
    assert "Less than 900 kW of power can reach load" in labels
    assert "Less than 900 kW of power can come through g1, g2" in labels


@pytest.mark.parametrize(
    ("each", "demand"),
    [("0.1", "0.3"), ("33.3333333333333", "100"), ("1 L/s", "10.8 m3/h"), ("1e9", "3e9")],
)
def test_three_thirds_are_just_enough(each, demand):
    result = analysed(*(f"p{n},load,r,,{each},{demand}" for n in range(4)))
    assert result.count_by_order == {1: 1, 2: 6} and not result.findings


def test_a_radial_site_has_the_binomial_probability():
    rows = [f"g{n},main,power,100,," for n in range(8)]
    rows += [f"main,b{n % 3},power,,," for n in range(3)]
    rows += [f"b{n % 3},load,power,,20,600,f{n}" for n in range(30)]
    data = table("g*,0.1", header="name,probability")
    model = load(table(*rows, header=f"{RATED},channel"), data)
    result = model.analyse("load", default_probability=0, **BY_OBJECT)
    assert result.probability == approx(
        sum(comb(8, k) * 0.1**k * 0.9 ** (8 - k) for k in range(3, 9))
    )


@pytest.mark.parametrize(
    ("code", "rows"),
    [
        ("quantity-not-traced", ["s,a,r,,,", "s,b,r,,,", *(f"{one},load,r,,,2" for one in "abc")]),
        ("quantity-not-traced", ["a,load,r,,5,5", "b,load,r,,,5"]),
        ("unused-capacity", ["g,t,hv,5,,", "t,load,lv,,,"]),
        ("shared-capacity", ["g,b,r,5,,", "b,load,r,,,3", "b,other,r,,,3"]),
        ("unmet-demand", ["g,b,r,5,,", "b,load,r,,,6"]),
        ("units-differ", ["g,load,r,,500 kVA,400 kW"]),
        ("units-differ", ["g,load,r,,500 kW,1.5"]),
        ("amounts-rounded", ["a,load,r,,1e9,1e9", "b,load,r,,0.0001,1e9"]),
    ],
)
def test_what_may_be_too_safe_gets_one_warning(code, rows):
    assert codes(analysed(*rows).findings) == [code]


def test_a_warning_concerns_only_what_is_under_the_top():
    rows = ["g,t,hv,5,,", "t,other,lv,,,", "well,load,water,,,"]
    assert not analysed(*rows).findings
    model = load(table(*rows, header=RATED))
    assert [codes(one.findings) for one in model.analyse_many(["load", "other"])] == [
        [],
        ["unused-capacity"],
    ]


def test_three_pumps_on_two_headers_are_questioned():
    rows = [f"p{n},{header},r,,," for n in range(3) for header in "ab"]
    assert codes(analysed(*rows, "a,load,r,,,2", "b,load,r,,,2").findings) == [
        "quantity-not-traced"
    ]


@pytest.mark.parametrize(("each", "demand"), [("1 MW", "2 MW"), ("1000 kW", "2000 kW")])
def test_the_prefix_of_a_unit_changes_nothing(each, demand):
    rows = [f"g{n},{board},r,{each},," for n in (1, 2) for board in "ab"]
    result = analysed(*rows, f"a,load,r,,,{demand}", f"b,load,r,,,{demand}")
    assert result.cut_sets == [("g1",), ("g2",), ("load",), ("a", "b")]


def test_a_channel_that_is_enough_alone_stays_so_when_amounts_are_rounded():
    result = analysed(
        *(f"{n},load,r,,{size},1" for n, size in zip("abc", (0.5, 0.499999999999, 1), strict=True))
    )
    assert result.cut_sets == [("c",), ("load",)]
