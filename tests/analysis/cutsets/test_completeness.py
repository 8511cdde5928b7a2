"""Under any limit of effort, a result claims no more than it has, by brute force."""

import random
from collections import Counter
from math import prod

import pytest
from hypothesis import given
from pytest import approx

import reasoner
from tests.support import (
    CABLES,
    as_sets,
    cli,
    cli_json,
    exactly,
    examples,
    load,
    table,
    with_limits,
)
from tests.support.oracle import probability
from tests.support.systems import cases, seeds

DOUBTS = [
    "bus-joins-all",
    "quantity-not-traced",
    "ambiguous-demand",
    "self-feeding-loop",
    "unused-capacity",
]
CONDITION = ":- #count { E : fault(E) } = 2."


def votes(*thresholds):
    """Independent banks of six, where bank i is lost with `thresholds[i]` of its members."""
    rows = [
        f"b{bank}m{member},top,r{bank},{7 - lost}"
        for bank, lost in enumerate(thresholds)
        for member in range(6)
    ]
    return table(*rows, header="source,target,resource,demand")


BARE = {"by": "capability", "perfect_channels": True, "perfect": "top"}


def assert_honest(result, wanted, every):
    """`wanted` are the sets within the order and the filters, and `every` are all."""
    listed = as_sets(result.cut_sets)
    assert listed <= wanted
    assert not result.complete or listed == wanted
    if result.complete_to_order is not None:
        assert {members for members in wanted if len(members) <= result.complete_to_order} <= listed
    assert result.count in (None, len(wanted))
    assert result.count_by_order in (None, Counter(map(len, wanted)))
    if result.single_points is not None and frozenset() not in every:
        assert set(result.single_points) == {id for one in every if len(one) == 1 for id in one}


@examples(10 / 3)
@given(cases, seeds)
def test_a_starved_search_claims_only_what_it_has(case, seed):
    rng, every = random.Random(seed), case.oracle.cut_sets(case.top)
    model = with_limits(
        case.model(with_data=True),
        search_sets=exactly(rng.choice([1, 2, 3, 50])),
        spare_sets=exactly(rng.choice([0, 1, 5])),
        judged_sets=exactly(rng.choice([1, 2, 40])),
        salvage_nodes=rng.choice([0, 1000]),
    )
    order, most = rng.randint(1, 4), rng.choice([0.01, 0.3, 0.8])
    max_order, where = rng.choice([None, None, 1, 2]), rng.choice([None, None, CONDITION])
    limit, sort = rng.choice([0, 1, 2, 1000]), rng.choice(["order", "probability"])
    result = model.analyse(
        case.top,
        engine=rng.choice(["asp", "asp", "diagram"]),
        node_budget=rng.choice([1, 1, None]),
        limit=limit,
        sort=sort,
        max_order=max_order,
        where=where,
        require_order=order,
        require_probability=most,
        accept=DOUBTS,
        **case.options,
    )
    wanted = {
        one for one in every if len(one) <= (max_order or 99) and not (where and len(one) == 2)
    }
    assert_honest(result, wanted, every)
    by_order, by_probability = result.requirements
    assert by_order.met in (None, all(len(members) >= order for members in every))
    assert by_probability.met in (None, probability(every, case.chances) <= most)
    if not result.stopped:
        key = len if sort == "order" else lambda one: -prod(case.chances[id] for id in one)
        assert list(map(key, result.cut_sets)) == approx(sorted(map(key, wanted))[:limit], 1e-9, 0)
        assert by_order.met is not None


def test_an_order_that_the_search_could_not_settle_is_not_met(write):
    words = ["--tle", "top", "--perfect-channels", "--perfect", "top", "--require-order", 3]
    done = cli(write(votes(2)), *words, "--engine", "diagram", "--node-budget", 1)
    assert done.returncode == 3 and "NOT SHOWN TO BE MET" in done.stdout


@pytest.mark.parametrize(("order", "met"), [(2, True), (3, None)])
def test_what_is_salvaged_is_complete_to_order_one_only(order, met):
    options = {"engine": "diagram", "node_budget": 1, "require_order": order}
    result = load(votes(2)).analyse("top", **options, **BARE)
    assert (result.cut_sets, result.complete, result.complete_to_order) == ([], False, 1)
    assert result.requirements[0].met is met


def test_a_circuit_too_large_to_salvage_is_complete_to_no_order():
    model = with_limits(reasoner.load(CABLES), salvage_nodes=0)
    result = model.analyse("f", engine="diagram", node_budget=1, require_order=1)
    assert (result.complete_to_order, result.single_points, result.count) == (None, None, None)
    assert result.requirements[0].met is None


def test_the_likeliest_set_is_found_though_it_is_of_a_higher_order():
    """The sets of order 3 are likelier than those of order 2, if only just."""
    chances = {"b0": 0.03, "b1": 0.1}
    rows = [f"{bank}m{member},{p}" for bank, p in chances.items() for member in range(6)]
    model = load(votes(2, 3), table(*rows, header="name,probability"))
    model = with_limits(model, spare_sets=exactly(0))
    result = model.analyse("top", engine="asp", sort="probability", limit=1, **BARE)
    assert [chance for _, chance in result.cut_sets.with_probabilities()] == [approx(1e-3)]


def test_a_list_that_is_not_yet_full_does_not_have_the_likeliest():
    rows = [f"b0m{member},0.9" for member in range(6)] + [f"b1m{n},1e-9" for n in range(6)]
    model = load(votes(1, 5, 6), table(*rows, header="name,probability"))
    options = {"engine": "asp", "sort": "probability", "limit": 9, "default_probability": 1e-9}
    chosen = with_limits(model, spare_sets=exactly(0)).analyse("top", **options, **BARE)
    assert list(map(len, chosen.cut_sets)) == [1] * 6 + [5] * 3


def test_a_probability_between_its_bounds_is_not_met():
    options = {"node_budget": 1, "max_order": 1, "default_probability": 0.1, **BARE}
    model = with_limits(load(votes(1, 2)), pruning_nodes=0)
    verdicts = [
        model.analyse("top", require_probability=most, **options).requirements[0].met
        for most in (0.4, 0.5)
    ]
    assert verdicts == [False, None]


def test_path_sets_that_were_cut_short_say_so():
    model = with_limits(load(votes(3)), search_sets=exactly(3), spare_sets=exactly(0))
    for limit in (2, 100):
        paths = model.analyse("top", engine="asp", path_sets=True, limit=limit, **BARE).path_sets
        assert (paths.count, paths.complete) == (None, False)
    assert not model.analyse(
        "top", engine="diagram", path_sets=True, limit=2, **BARE
    ).path_sets.complete


def test_a_list_whose_writing_was_stopped_is_complete_to_the_lower_of_two_orders():
    assert reasoner.Scope().cut_short("interrupted", 3)[4:7] == (False, 3, "interrupted")
    for known, expected in ((None, None), (2, 2), (5, 3)):
        scope = reasoner.Scope(complete=False, complete_to_order=known)
        assert scope.cut_short("interrupted", 3).complete_to_order == expected


def test_a_full_list_does_not_end_the_search_before_the_required_order_is_settled():
    model = with_limits(load(votes(1, 2)), spare_sets=exactly(0))
    result = model.analyse("top", engine="asp", limit=1, require_order=3, **BARE)
    assert len(result.requirements[0].offending) == 6 + 15


def test_a_top_event_that_was_never_reached_meets_no_requirement():
    words = ["--require-order", 1, "--require-probability", 1, "--timeout", 1e-6]
    result = cli_json(CABLES, "--tle", "f", *words, status=3)
    assert [requirement["met"] for requirement in result["requirements"]] == [None, None]
