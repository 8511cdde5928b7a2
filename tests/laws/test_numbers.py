"""Repair, tests, common causes and uncertainty, against closed forms and brute force."""

import random
import sys
from itertools import product
from math import exp, log, prod
from subprocess import run

import numpy as np
import pytest
from hypothesis import given
from pytest import approx

import reasoner
from tests.support import (
    ENVIRONMENT,
    EXAMPLES,
    PREFIXES,
    codes,
    exactly,
    examples,
    files,
    findings,
    lattice,
    load,
    table,
    with_limits,
)
from tests.support.scram import needs_scram, scram_answer, scram_report
from tests.support.systems import cases, seeds

PAIR = table("a,top,flow", "b,top,flow")
BRIDGE = table("a,c,r", "b,d,r", "a,e,r", "e,d,r", "c,top,r", "d,top,r")
BRIDGE_SETS = [{"a", "b"}, {"a", "d"}, {"c", "d"}, {"b", "c", "e"}]
OPTIONS = {"perfect": "top", "perfect_links": True}
COLUMNS = "name,probability,failure_rate,mttr,test_interval,exposure,weibull_shape,weibull_scale"


def pair(header, *rows, **options):
    return load(PAIR, table(*rows, header=f"name,{header}")).analyse("top", **OPTIONS, **options)


def random_laws(rng):
    """Rows, and for each part its probability and its hazard rate as functions of time."""
    rows, laws = [], {}
    for name in "abcde":
        rate, time, shape = (
            10 ** rng.uniform(-5, -2.5),
            rng.choice([8, 250, 400]),
            rng.choice([1, 1.5, 3]),
        )
        both = rate + 1 / time
        cells, law = rng.choice(
            [
                (f",{rate},,,,,", lambda t, r=rate: (1 - np.exp(-r * t), r)),
                (
                    f",{rate},{time},,,,",
                    lambda t, r=rate, s=both: (r / s * (1 - np.exp(-s * t)), r),
                ),
                (
                    f",{rate},2,{time},,,",
                    lambda t, r=rate, i=time: (1 - np.exp(-r * (t % i + 2)), r),
                ),
                (f",{rate},,,{time},,", lambda t, r=rate, e=time: (1 - exp(-r * e) + 0 * t, r)),
                (
                    f",,,,,{shape},900",
                    lambda t, k=shape: (
                        1 - np.exp(-((t / 900) ** k)),
                        k / 900 * (t / 900) ** (k - 1),
                    ),
                ),
            ]
        )
        rows.append(f"{name},{cells}")
        laws[name] = law
    return load(BRIDGE, table(*rows, header=COLUMNS)), laws


def union(sets, chances):
    states = (
        {e for e, bit in zip(chances, bits, strict=True) if bit}
        for bits in product((0, 1), repeat=5)
    )
    failing = (state for state in states if any(members <= state for members in sets))
    return sum(prod(q if e in state else 1 - q for e, q in chances.items()) for state in failing)


@examples(1 / 4)
@given(seeds)
def test_every_mean_is_that_of_a_fine_sum_over_time(seed):
    model, laws = random_laws(random.Random(seed))
    times = (np.arange(40_000) + 0.5) / 40
    chances = {name: law(times)[0] for name, law in laws.items()}
    top = union(BRIDGE_SETS, chances)
    options = {"mission_time": 1000, "importance": True, "sort": "probability", **OPTIONS}
    result = model.analyse("top", measure="average", **options)
    assert result.probability == approx(top.mean(), rel=1e-5)
    means = sorted((prod(chances[e] for e in one).mean() for one in BRIDGE_SETS), reverse=True)
    assert [chance for _, chance in result.cut_sets.with_probabilities()] == approx(means, rel=1e-5)
    frequency = 0
    for name, measures in result.importance.items():
        failed, perfect = (union(BRIDGE_SETS, chances | {name: q}) for q in (1, 0))
        involved = union([one for one in BRIDGE_SETS if name in one], chances)
        assert (measures.birnbaum, measures.raw, measures.rrw, measures.fussell_vesely) == approx(
            [
                (failed - perfect).mean(),
                failed.mean() / top.mean(),
                top.mean() / perfect.mean(),
                involved.mean() / top.mean(),
            ],
            rel=1e-4,
        )
        frequency += (failed - perfect) * laws[name](times)[1] * (1 - chances[name])
    assert result.frequency == approx(frequency.mean(), rel=1e-4)
    peak = model.analyse("top", measure="peak", **options).probability
    assert top.max() <= peak * (1 + 1e-9) and peak == approx(top.max(), rel=1e-2)


@given(cases)
def test_fussell_vesely_is_that_of_brute_force(case):
    from tests.support.oracle import probability

    sets = case.oracle.cut_sets(case.top)
    result = case.model(with_data=True).analyse(case.top, importance=True, **case.options)
    for event, measures in result.importance.items() if result.probability else ():
        involved = probability({one for one in sets if event in one}, case.chances)
        assert measures.fussell_vesely == approx(involved / probability(sets, case.chances))


def test_fussell_vesely_that_is_out_of_reach_is_left_out_and_said():
    model = with_limits(load(BRIDGE), involvement_steps=0)
    result = model.analyse("top", importance=True, default_probability=0.1, **OPTIONS)
    assert result.importance["a"].fussell_vesely is None
    assert codes(result.findings) == ["fussell-vesely-missing"]


def test_two_repaired_parts_in_the_steady_state():
    result = pair("mtbf,mttr", "a,1000,10", "b,500,20")
    unavailability = 10 / 1010 * 20 / 520
    assert (result.quantity, result.probability) == (
        "steady-state unavailability",
        approx(unavailability),
    )
    assert result.mean_down_time == approx(1 / (1 / 10 + 1 / 20))
    assert result.down_time_per_year == approx(8760 * unavailability) and not result.findings
    once = pair("mtbf,mttr", "a,1000,10", "b,500,20", no_repair=True, mission_time=100)
    assert (once.quantity, once.probability) == (
        "unreliability",
        approx((1 - exp(-0.1)) * (1 - exp(-0.2))),
    )


def test_one_out_of_two_has_the_figure_of_iec_61508():
    result = pair("failure_rate,test_interval,mttr,ccf_group,beta", "*,50 FIT,1 year,8,both,10%")
    assert result.cut_sets == [("both",), ("a", "b")]
    assert (result.probability, result.sil) == (approx(2.2e-5, rel=0.01), 4)
    assert "Architectural constraints are not judged" in reasoner.render(result)


def test_the_value_at_a_test_is_the_one_just_before_it():
    result = pair(
        "failure_rate,test_interval",
        "a,1e-3,0.1",
        "b,1e9,",
        mission_time=0.3,
        curve=6,
        measure="end",
    )
    assert [p for _, p in result.curve] == approx([0, *[5e-5, 1e-4] * 3], rel=1e-3)
    assert result.probability == approx(1e-4, rel=1e-3)


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        (["a,1e-6,8760,,", "b,1e-6,8760,,"], {}, ["no-common-cause"]),
        (["a,1e-6,8760,g,0", "b,1e-6,8760,g,"], {}, []),
        (["a,1e-6,8760,,", "b,2e-6,8760,,"], {"mission_time": 100}, ["mission-too-short"]),
        (["a,1e-6,8760,,", "b,2e-6,8760,,"], {"mission_time": 13140}, ["mission-too-short"]),
        (["a,2e-6,100,g,0.1", "b,1e-6,8760,g,0.1"], {}, ["unlike-members"]),
        (["a,1e-6,8760,,", "b,2e-6,,,"], {}, ["missing-data"]),
        (["a,1e-6,8760,g,0.1", "b,2e-6,8760,h,0.1"], {}, ["unused-cause"] * 2),
    ],
)
def test_what_would_mislead_gets_a_warning(rows, options, expected):
    result = pair("failure_rate,test_interval,ccf_group,beta", *rows, **options)
    assert codes(result.findings) == expected


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("probability,mttr", ["a,0.1,8"]),
        ("failure_rate,test_interval,exposure", ["a,1e-6,10,10"]),
        ("mttr", ["a,8"]),
        ("weibull_shape", ["a,2"]),
        ("probability,beta", ["a,0.1,0.1"]),
        ("probability,ccf_group", ["a,0.1,g", "b,0.1,g"]),
        ("probability,ccf_group,beta", ["a,0.1,g,0.1", "b,0.1,g,0.2"]),
        ("probability,ccf_group,beta", ["a,0.1,top,0.1", "b,0.1,top,0.1"]),
        ("probability,failure_rate,ccf_group,beta", ["a,0.1,,g,0.1", "b,,0.1,g,0.1"]),
        ("probability,error_factor", ["a,0.1,0.5"]),
    ],
)
def test_a_combination_that_makes_no_sense_is_refused_at_its_row(header, rows):
    (finding,) = findings(PAIR, table(*rows, header=f"name,{header}"))
    assert finding.code == "bad-value" and "row 2" in finding.message


def test_a_default_that_does_not_fit_a_parts_own_law_gives_way():
    rows = ["pump,,,1e-3,10", "a,pump,0.5,,", "b,pump,,,20"]
    assert pair("type,probability,failure_rate,mttr", *rows).probability == approx(0.5 * 20 / 1020)


def test_modes_take_their_parts_test_interval():
    rows = ["a,,,100", "a,stuck,1e-6,", "b,,1e9,100"]
    assert pair("mode,failure_rate,test_interval", *rows).probability == approx(5e-5, rel=1e-3)


def test_a_constant_probability_is_a_condition_in_the_frequency():
    result = pair("probability,failure_rate,mttr", "a,0.1,,", "b,,1e-3,10")
    assert (
        result.frequency == approx(0.1 * 1e-3 / 1.01)
        and "only a condition" in result.assumptions[-1]
    )
    model = load(
        PAIR, table("*,,1e-3,10", "top,0.1,,", header="name,probability,failure_rate,mttr")
    )
    assert model.analyse("top", perfect_links=True).frequency is None


def test_parts_of_one_type_vary_together_in_a_table_a_graph_and_after_conversion():
    sigma = log(3) / 1.645
    typed = table(
        "pump,,1e-3,3", "a,pump,,", "b,pump,,", header="name,type,probability,error_factor"
    )
    graph = "x:Pump cigr:probability 0.001 ; cigr:errorFactor 3 . :a a x:Pump . :b a x:Pump ."
    apart = table("a,1e-3,3", "b,1e-3,3", header="name,probability,error_factor")
    for data, mean in ((typed, exp(sigma**2)), (PREFIXES + graph, exp(sigma**2)), (apart, 1)):
        model = load(PAIR, data)
        for one in (model, load(reasoner.render(model, "turtle"))):
            spread = one.analyse("top", samples=50_000, **OPTIONS).uncertainty
            assert (spread.mean, spread.p50) == approx(
                (mean * 1e-6, exp(-(sigma**2)) * 1e-6), rel=0.04
            )
    first, again, other = (model.analyse("top", samples=99, seed=n, **OPTIONS) for n in (1, 1, 2))
    assert first.uncertainty == again.uncertainty != other.uncertainty


def test_each_sample_of_a_mean_is_a_mean():
    result = pair(
        "failure_rate,test_interval,error_factor", "a,1e-6,1000,2", "b,2e-6,1000,2", samples=20_000
    )
    assert result.uncertainty.mean == approx(2e-6 / 3, rel=0.02)


def test_bounds_hold_for_a_mean():
    model = load(lattice(2, 3), table("*,1e-4,1000", header="name,failure_rate,test_interval"))
    exact = model.analyse("top", **OPTIONS).probability
    starved = with_limits(model, search_sets=exactly(50))
    low, high = starved.analyse("top", node_budget=1, **OPTIONS).probability_bounds
    assert low <= exact * (1 + 1e-9) <= high * (1 + 2e-9) and high < 1.05 * low


def test_the_example_survives_conversion():
    model = reasoner.load(EXAMPLES / "trip.csv")
    one, other = (
        m.analyse("isolation", perfect_links=True)
        for m in (model, load(reasoner.render(model, "turtle")))
    )
    assert (one.cut_sets, one.probability) == (other.cut_sets, approx(other.probability))
    assert not one.findings and not other.findings


@needs_scram
@examples(1 / 4)
@given(seeds)
def test_scram_gets_our_probability_from_our_file(seed):
    model, _ = random_laws(random.Random(seed))
    result = model.analyse("top", mission_time=1003, measure="end", **OPTIONS)
    text = reasoner.render(result, "mef")
    with files(text) as (path,):
        assert scram_answer(path) == (4, approx(result.probability, rel=1e-5))
    assert load(text).analyse().probability == approx(result.probability)


@needs_scram
def test_scram_gets_our_steady_state_mean_and_uncertainty():
    steady = pair("failure_rate,mttr,error_factor", "*,1e-3,10,2", samples=50_000)
    with files(reasoner.render(steady, "mef")) as (path,):
        assert scram_answer(path)[1] == approx(steady.probability, rel=1e-5)
        report = scram_report(path, "--uncertainty", "true", "--num-trials", 50_000)
    assert float(report.find(".//measure/mean").get("value")) == approx(
        steady.uncertainty.mean, rel=0.03
    )
    mean = reasoner.load(EXAMPLES / "trip.csv").analyse("isolation", perfect_links=True)
    text = reasoner.render(mean, "mef")
    with files(text) as (path,):
        report = scram_report(path, "--sil", "true", "--time-step", 1)
    assert float(report.find(".//safety-integrity-levels").get("PFD-avg")) == approx(
        mean.probability, rel=1e-3
    )
    again = load(text).analyse(measure="average", mission_time=8760)
    assert (again.probability, again.frequency) == approx(
        (mean.probability, mean.frequency), rel=1e-4
    )
    with pytest.raises(reasoner.UsageError, match="Export to Open-PSA"):
        reasoner.render(mean, "galileo")


def test_a_plain_analysis_does_not_import_numpy():
    code = (
        "import reasoner, sys; model = reasoner.load(*sys.argv[1:]);"
        "assert model.analyse(mission_time=2, importance=True).frequency is None;"
        "assert 'numpy' not in sys.modules"
    )
    paths = [EXAMPLES / f"engine{end}" for end in (".csv", "-extras.ttl", "-data.csv")]
    assert run([sys.executable, "-c", code, *paths], env=ENVIRONMENT, check=False).returncode == 0


def test_a_parts_own_interval_wins_over_that_of_its_types_modes():
    rows = ["valve,,stuck,1e-6,10", "a,valve,,,100", "b,,,1e9,100"]
    result = pair("type,mode,failure_rate,test_interval", *rows)
    assert result.probability == approx(5e-5, rel=1e-3)


def test_a_default_mission_that_is_short_beside_a_repair_is_questioned():
    result = pair("failure_rate,TI,mttr", "a,1e-4,168,", "b,1e-4,,720")
    assert codes(result.findings) == ["mission-too-short"]


def test_the_mean_frequency_of_early_failure_is_its_probability_over_the_time():
    result = pair(
        "weibull_shape,weibull_scale,probability",
        "a,0.2,50,",
        "b,,,0.5",
        measure="average",
        mission_time=100,
    )
    assert result.frequency == approx(0.5 * (1 - exp(-(2**0.2))) / 100, rel=1e-5)


def test_an_undetected_rate_needs_its_test():
    assert codes(findings(PAIR, table("a,1e-6,8", header="name,λDU,MTTR"))) == ["untested-rate"]
