import json
import random

import pytest
from hypothesis import given
from pytest import approx

import reasoner
from tests.support import EXAMPLES, cli, cli_json, codes, examples, files, load, table, with_limits
from tests.support.designs import random_site
from tests.support.systems import seeds

WELL, OFFERS = EXAMPLES / "well.csv", EXAMPLES / "well-options.csv"
PLAIN = {"by": "object", "perfect_links": True, "perfect": "tank"}
WORDS = ["--tle", "tank", "--by", "object", "--perfect-links", "--perfect", "tank"]
HEADER = "option,cost,source,target,resource"


def improved(base, offers, *more, top="tank", **options):
    with files(offers) as (path,):
        return load(base, *more).improve(top, options=path, **PLAIN | options)


def smallest(analysis):
    return min(analysis.count_by_order, default=99)


@examples(1 / 4)
@given(seeds)
def test_the_choice_is_that_of_trying_every_design(seed):
    site, rng = random_site(seed), random.Random(seed)
    data = {"default_probability": rng.choice([0.001, 0.05, 0.4])}
    found = {design: site.analysis(design, **data) for design in site.designs()}
    orders = sorted({min(smallest(one), 4) for one in found.values()})
    chances = sorted({one.probability for one in found.values()})
    goals = [{"require_order": max(1, order)} for order in (orders[-1], orders[-1] + 1)]
    goals += [{"require_probability": min(1, chance * 1.001)} for chance in chances[:2]]
    goals += [{"require_probability": chances[0] * 0.999, "require_order": 1}]
    for goal in goals:
        good = [
            design
            for design, one in found.items()
            if smallest(one) >= goal.get("require_order", 0)
            and one.probability <= goal.get("require_probability", 1)
        ]
        result = site.improve(**goal, **data)
        assert result.cost == min(map(site.cost, good), default=None)
        assert (result.options in good and result.optimal) if good else not result.conforms
        for _, members, is_unavoidable in result.obstacles:
            stops = (any(set(one) <= set(members) for one in a.cut_sets) for a in found.values())
            assert not is_unavoidable or all(stops)


@examples(1 / 6)
@given(seeds)
def test_no_design_is_clearly_better_than_what_its_budget_buys(seed):
    site, data = random_site(seed), {"default_probability": 0.01}
    budgets = site.improve(budgets=True, **data).budgets
    for budget in budgets:
        assert budget.probability == approx(site.analysis(budget.options, **data).probability)
    for design in site.designs():
        bought = min(one.probability for one in budgets if one.cost <= site.cost(design))
        assert site.analysis(design, **data).probability >= 0.9 * bought * (1 - 1e-9)


def test_an_option_that_adds_a_need_can_do_harm():
    offers = table(
        *("spare,5,diesel,board,power", "spare,,controller,board,command"),
        "plain,9,diesel 2,board,power",
        header=HEADER,
    )
    result = improved(
        table("grid,board,power", "board,tank,power"),
        offers,
        perfect=["tank", "board"],
        require_order=2,
    )
    assert (result.options, result.cost, result.optimal) == (("plain",), 9, True)


def test_capacity_is_bought_without_trying_each_mix():
    """After the loss of any one generator, 1,000 kW must be left."""
    base = table(
        "g0,bus,power,600 kW,",
        "bus,tank,power,,1 MW",
        header="source,target,resource,source_capacity,demand",
    )
    sizes = {f"g{n}": (100 + 50 * n, 20 + 7 * n + n % 3) for n in range(1, 13)}
    rows = [f"{name},{cost},{name},bus,power,{kw} kW" for name, (kw, cost) in sizes.items()]
    result = improved(
        base,
        table(*rows, header=HEADER + ",source_capacity"),
        perfect=["tank", "bus"],
        require_order=2,
    )
    costs = []
    for mask in range(2 ** len(sizes)):
        chosen = [one for n, one in enumerate(sizes.values()) if mask >> n & 1]
        powers = [600, *(kw for kw, _ in chosen)]
        costs += [sum(cost for _, cost in chosen)] if sum(powers) - max(powers) >= 1000 else []
    assert (result.cost, result.optimal) == (min(costs), True)
    assert result.designs_tried < 20


def test_a_dearer_budget_is_not_held_to_the_bound_of_a_cheaper_one():
    result = reasoner.load(WELL).improve("tank", options=OFFERS, budgets=True, **PLAIN)
    steps = [(one.cost, one.order, one.smallest_sets) for one in result.budgets]
    assert steps[:4] == [(0, 1, 3), (25, 1, 2), (65, 1, 1), (120, 2, 7)]


def test_several_top_events_are_mended_together():
    base = table("grid,tank,power", "grid,alarm,power")
    offers = table(
        "a,4,d1,tank,power",
        "b,4,d2,alarm,power",
        "both,7,d3,tank,power",
        "both,7,d3,alarm,power",
        header=HEADER,
    )
    options = {"perfect": ["tank", "alarm"], "require_order": 2}
    assert improved(base, offers, **options).options == ("a",)
    assert improved(base, offers, top=["tank", "alarm"], **options).options == ("both",)


def test_options_that_rate_one_link_differently_exclude_each_other():
    base = table("grid,tank,power,5,5", header="source,target,resource,capacity,demand")
    offers = table(
        "small,1,gen,tank,power,3", "large,4,gen,tank,power,5", header=HEADER + ",capacity"
    )
    result = improved(base, offers, require_order=2)
    assert (result.options, codes(result.findings)) == (("large",), ["options-conflict"])


def test_data_and_names_may_be_about_what_only_an_option_adds():
    data = table("grid,0.1", "diesel,0.2", header="name,probability")
    offers = table("spare,5,diesel,tank,power", "other,1,solar,tank,power", header=HEADER)
    result = improved(
        table("grid,tank,power"), offers, data, failed="solar", require_probability=0.03
    )
    assert (result.options, result.findings) == (("spare",), ())
    assert result.analyses[0].probability == approx(0.02)


@pytest.mark.parametrize(
    ("costs", "total", "unit"),
    [
        (("€1,200", "€300.50"), 1500.5, "€"),
        (("1.200,50", "300"), 1500.5, ""),
        (("40k", "2k"), 42, "k"),
        (("0.125", "1e3"), 1000.125, ""),
    ],
)
def test_costs_are_read_as_people_write_them(costs, total, unit):
    offers = f"Option;Cost;From;To;Medium\na;{costs[0]};d1;tank;power\nb;{costs[1]};d2;tank;power\n"
    result = improved(table("grid,tank,power"), offers, require_order=3)
    assert (result.cost, result.unit) == (total, unit)


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        (["a,5,d,tank,power", "a,6,e,tank,power"], "row 3: the cost of 'a' differs"),
        (["a,,d,tank,power"], "row 2: 'a' has no cost"),
        (["a,-5,d,tank,power"], "row 2: the cost is '-5'"),
        (["a,5,d,tank,power", ",,e,tank,power"], "row 3: the row belongs to no option"),
        (["a,5k,d,tank,power", "b,600,e,tank,power"], "different units"),
    ],
)
def test_a_bad_table_of_options_names_the_place(rows, problem):
    with pytest.raises(reasoner.InputError, match=problem):
        improved(table("grid,tank,power"), table(*rows, header=HEADER), require_order=2)


def test_an_option_with_a_slip_in_its_target_is_pointed_out():
    result = improved(
        table("grid,tank,power"), table("a,5,d,tnak,power", header=HEADER), require_order=2
    )
    assert (result.options, codes(result.findings)) == (None, ["similar-names", "unused-option"])


def test_a_search_that_is_cut_short_gives_its_best_and_claims_no_more():
    model = with_limits(reasoner.load(WELL), designs=2)
    result = model.improve("tank", options=OFFERS, require_order=2, **PLAIN)
    assert (len(result.options), result.optimal, result.scope.complete) == (5, False, False)
    assert result.analyses[0].requirements[0].met


def test_the_mended_model_passes_the_gate(tmp_path):
    for name in ("mended.csv", "mended.ttl", "mended.xlsx"):
        path = tmp_path / name
        done = cli("improve", WELL, "--options", OFFERS, *WORDS, "--require-order", 2, "-o", path)
        assert done.returncode == 0 and "for 120" in done.stderr
        assert cli(path, *WORDS, "--require-order", 2).returncode == 0


def test_where_no_set_will_do_nothing_is_written(tmp_path):
    words = ["improve", WELL, "--options", OFFERS, *WORDS, "--require-order", 3]
    answer = cli_json(*words, status=1)
    assert (answer["options"], answer["optimal"]) == (None, False)
    assert {"tle": "tank", "cut_set": ["pump A", "pump B"], "is_unavoidable": True} in answer[
        "obstacles"
    ]
    done = cli(*words, "-o", tmp_path / "mended.csv")
    assert (
        done.returncode == 1 and "{pump A, pump B}" in done.stderr and not list(tmp_path.iterdir())
    )


def test_a_duplicate_is_the_model_with_its_rows_written_twice():
    rows = ["grid,board,power,", "board,pump,power,", "plc,pump,command,tray", "pump,tank,water,"]
    header = "source,target,resource,via"
    options = {"by": "object", "default_probability": 0.01}
    result = load(table(*rows, header=header)).improve("tank", **options)
    by_part = {one.part: one for one in result.duplicates}
    for part in ("grid", "board", "pump", "tray"):
        second = [row.replace(part, "second") for row in rows if part in row]
        expected = load(table(*rows, *second, header=header)).analyse("tank", **options)
        assert by_part[part].probability == approx(expected.probability)
        assert by_part[part].single_points == len(expected.single_points)
    assert result.duplicates[0].part == "pump" and result.not_duplicated == ("tank",)
    assert by_part["board"].shared == ("grid",) and by_part["grid"].shared == ()


def test_a_duplicate_gains_nothing_against_a_common_cause_of_its_own():
    data = table(
        "pump,0.1,all,1", "fan,0.1,all,1", "tank,0,,", header="name,probability,ccf_group,beta"
    )
    model = load(table("pump,tank,water", "fan,tank,air"), data)
    result = model.improve("tank", perfect_links=True)
    assert {one.part: (one.gain, one.shared) for one in result.duplicates} == {
        "pump": (0, ("all",)),
        "fan": (0, ("all",)),
    }
    assert "Gains nothing" in reasoner.render(result)


@examples(1 / 6)
@given(seeds)
def test_any_single_point_can_be_duplicated(seed):
    site = random_site(seed)
    model, options = site.model(site.designs()[-1]), site.options | {"default_probability": 0.01}
    result, points = (
        model.improve(site.top, **options),
        model.analyse(site.top, **options).single_points,
    )
    for one in result.duplicates:
        assert set(one.removed) <= set(points) and one.single_points >= len(points) - len(
            one.removed
        )
    assert json.loads(reasoner.render(result, "json"))["options"] is None


def test_data_beside_the_options_cannot_improve_the_model_for_nothing():
    base, data = table("grid,tank,power"), table("gr*,0.1", header="name,probability")
    offers = table("a,5,diesel,tank,power", header=HEADER) + "\nname,probability\ndiesel,0.2\n"
    assert improved(base, offers, data, require_probability=0.03).cost == 5
    with pytest.raises(reasoner.InputError, match="changes grid"):
        improved(base, offers + "grid,0.001\n", data, require_probability=0.03)


@pytest.mark.parametrize(
    ("rows", "cost", "found"),
    [
        (["a,5,diesel,Tank,Power"], 5, ["similar-names"] * 2),
        (["a,5,gird,tank,power"], 5, ["similar-names"]),
        (["a,5,diesel,tank,electricity"], None, ["added-need"]),
        (["a,5,diesel,tank,power", "a,,store,diesel set,fuel"], 5, ["unused-option"]),
        (["a,5,grid 2,tank,power", "b,6,grid B,tank,power"], 5, []),
    ],
)
def test_slips_in_an_option_are_pointed_out(rows, cost, found):
    result = improved(table("grid,tank,power"), table(*rows, header=HEADER), require_order=2)
    assert (result.cost, codes(result.findings)) == (cost, found)


def test_of_free_options_the_fewest_are_built():
    offers = table("a,0,d1,tank,power", "b,0,d2,tank,power", "c,0,d3,tank,power", header=HEADER)
    result = improved(table("grid,tank,power"), offers, require_order=3)
    assert (len(result.options), result.cost, result.optimal) == (2, 0, True)


def test_results_come_back_from_a_worker_for_another_tools_model():
    model = reasoner.load(EXAMPLES / "lighting.drawio", timeout=60)
    options = {"by": "object", "perfect_channels": True, "timeout": 60}
    with files(table("spare,5,Battery C,Lamp,reserve", header=HEADER)) as (path,):
        result = model.improve("Lamp", options=path, require_order=1, **options)
    assert (result.options, result.optimal) == ((), True)
    assert "Lamp" in reasoner.render(result, "csv") and "as it is" in result._repr_html_()
    assert reasoner.diff(model, model, "Lamp", **options).worse is False
