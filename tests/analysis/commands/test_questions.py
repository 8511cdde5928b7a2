"""simulate, diagnose and fmea."""

import random
from math import prod

import pytest
from hypothesis import given
from pytest import approx

import reasoner
from tests.support import CABLES, PRINTER, as_sets, cables, load, table
from tests.support.oracle import Oracle
from tests.support.systems import cases, seeds


@given(cases, seeds)
def test_simulation_is_that_of_stepping_through_time(case, seed):
    options = {name: value for name, value in case.options.items() if name != "mission_time"}
    rng, oracle = random.Random(seed), Oracle(case.system, **options)
    faults = {
        event: rng.randint(0, 4)
        for event in rng.sample(oracle.events, min(len(oracle.events), rng.randint(0, 3)))
    }
    expected = oracle.upstream(case.top) if seed % 2 else set(case.system.capabilities)
    result = case.model().simulate(faults, expect=[case.top] * (seed % 2), **options)
    if oracle.knows_times:
        times = oracle.times(faults)
        assert result.errors == {id: time for id, time in times.items() if id in expected}
    assert result.errors.keys() == oracle.errors(faults) & expected
    assert set(result.dormant) == {
        event for event in faults if oracle.stops[event].isdisjoint(expected)
    }
    assert all(cause < index for index, step in enumerate(result.timeline) for cause in step.causes)


@given(cases, seeds)
def test_diagnoses_are_those_of_brute_force(case, seed):
    rng, oracle = random.Random(seed), case.oracle
    others = rng.sample(
        [c for c in case.system.capabilities if c != case.top], len(case.system.capabilities) - 1
    )
    errors, ok = {case.top, *others[: rng.randint(0, 1)]}, set(others[1 : rng.randint(1, 3)])
    expected = oracle.minimal(
        lambda faults: errors <= oracle.errors(faults) and ok.isdisjoint(oracle.errors(faults))
    )
    for engine in ("asp", "diagram"):
        result = case.model(with_data=True).diagnose(errors, ok, engine=engine, **case.options)
        assert as_sets(result.diagnoses) == expected and result.complete
        chances = [prod(case.chances[event] for event in members) for members in result.diagnoses]
        assert chances == approx(sorted(chances, reverse=True), abs=0)
    plain = case.model().diagnose(errors, ok, **case.options)
    outcomes = [oracle.errors(faults) for faults in expected]
    shares = {
        c: sum(c in lost for lost in outcomes) / len(outcomes)
        for c in case.system.capabilities
        if outcomes
    }
    distances = {c: abs(share - 0.5) for c, share in shares.items() if 0 < share < 1}
    assert (
        distances[plain.inspect.capability] == approx(min(distances.values()))
        if distances
        else plain.inspect is None
    )


@given(cases)
def test_fmea_is_that_of_brute_force(case):
    oracle, result = case.oracle, case.model().fmea(**case.options)
    anyway = oracle.errors([])
    assert {event: set(lost) for event, lost in result.effects.items()} == {
        e: oracle.errors([e]) - anyway for e in oracle.events
    }
    assert {mode.event: set(mode.local) for mode in result.modes} == {
        event: oracle.stops[event] for event in oracle.events
    }
    assert set(result.already_in_error) == anyway


@given(cases)
def test_each_explanation_runs_from_its_cut_set_to_the_top(case):
    result = case.model().analyse(case.top, explain=True, **case.options)
    for members, steps in zip(result.cut_sets, result.explanations, strict=True):
        assert {step.subject for step in steps if step.kind == "fault_creation"} == set(members)
        assert steps[-1].subject == case.top
        if case.oracle.knows_times:
            assert steps[-1].time == case.oracle.times(dict.fromkeys(members, 0))[case.top]


def test_a_timeline_says_why():
    result = reasoner.load(CABLES).simulate(["h0@1.5", "k1@10s"], expect="f", delta="2s")
    assert result.errors == {"h0": 1.5, "k0": 2.5, "k1": 5, "f": 5}
    assert [step.kind for step in result.timeline[:5]] == [
        "fault_creation",
        "fault_activation",
        "error",
        "depletion",
        "error",
    ]
    assert result.timeline[-1].text.endswith(
        "because it has lost electricity from Cable harness 1, Cable harness 2"
    )
    assert "10 s  error" in reasoner.render(result)


@pytest.mark.parametrize(
    ("fault", "options"),
    [("g@-1", {}), ("g@soon", {}), ("g@5s", {}), ("g", {"delta": 0}), ("g", {"perfect": "g"})],
)
def test_a_fault_that_makes_no_sense_is_refused(fault, options):
    with pytest.raises(reasoner.UsageError):
        reasoner.load(CABLES).simulate(fault, **options)


def test_the_models_expectations_apply_where_none_is_named():
    model = load(cables(extra=':k0 cigr:expected "1"^^xsd:boolean .'))
    assert model.simulate(["g", "f"]).errors == {"g": 0, "h0": 0, "k0": 1}
    assert model.fmea().effects["f"] == ()
    assert model.analyse().tle == "k0"


def test_fmea_names_single_points_and_top_events():
    modes = {mode.event: mode for mode in reasoner.load(CABLES).fmea().modes}
    assert [event for event, mode in modes.items() if mode.single_point] == ["f", "g"]
    assert modes["g"].top_events == ("f",)


def test_a_diagnosis_that_is_cut_short_says_so():
    result = reasoner.load(PRINTER).diagnose("deposit_ink", "wire_out", limit=2)
    assert (len(result.diagnoses), result.complete, result.count) == (2, False, 4)
    assert load(table("a,b,r")).diagnose("a", "b").diagnoses == []
