"""The measure and the default mission follow from the events under each top event."""

from math import exp

import pytest
from pytest import approx

import reasoner
from tests.support import codes, load, table

TESTED = "name,failure_rate,test_interval"


def mean_of_one(rate, interval):
    return 1 - (1 - exp(-rate * interval)) / (rate * interval)


def two_plants():
    links = table("pump,boiler,water", "detector,horn,signal")
    rows = ["pump,1e-4,", "boiler,0,", "detector,1e-5,100", "horn,0,"]
    return load(links, table(*rows, header=TESTED))


def test_a_test_elsewhere_does_not_turn_the_end_into_a_mean():
    result = two_plants().analyse("boiler", perfect_links=True, mission_time=1000)
    assert (result.measure, result.probability) == ("end", approx(1 - exp(-0.1)))


def test_wear_elsewhere_does_not_take_the_mission_away():
    result = two_plants().analyse("horn", perfect_links=True)
    assert (result.mission_time, result.probability) == (100, approx(mean_of_one(1e-5, 100)))


def test_each_of_several_top_events_has_its_own_measure():
    results = two_plants().analyse_many(["boiler", "horn"], perfect_links=True, mission_time=1000)
    assert [one.probability for one in results] == approx([1 - exp(-0.1), mean_of_one(1e-5, 100)])


def test_a_perfect_part_is_not_under_the_top_event():
    rows = ["a,1e-4,", "b,1e-6,100"]
    model = load(table("a,b,r"), table(*rows, header=TESTED))
    result = model.analyse("b", perfect_links=True, perfect="b", mission_time=1000)
    assert result.probability == approx(1 - exp(-0.1))


def test_a_test_elsewhere_makes_no_store_last_in_any_command():
    links = table("grid,ups,power", "ups,rack,power", "detector,horn,signal")
    rows = ["grid,0.1,,,", "ups,0.001,30 h,,", "rack,0,,,", "horn,0,,,", "detector,,,1e-6,24 h"]
    model = load(links, table(*rows, header="name,probability,lasts,failure_rate,test_interval"))
    options = {"perfect_links": True}
    assert model.analyse("rack", **options).probability == approx(1 - 0.9 * 0.999)
    assert model.analyse_many(["horn", "rack"], **options)[1].probability == approx(0.1009)
    assert "rack" in model.fmea(**options).effects["grid"]
    assert ("grid",) in list(model.diagnose("rack", **options).diagnoses)
    assert reasoner.diff(model, model, "rack", **options).top_events[0].new_probability == approx(
        0.1009
    )
    assert "grid" in {one.part for one in model.improve("rack", **options).duplicates}


def two_tests(first, second, **options):
    rows = [f"a,1e-9,{first}", f"b,1e-7,{second}"]
    model = load(table("a,b,r"), table(*rows, header=TESTED))
    return model.analyse("b", perfect_links=True, **options)


@pytest.mark.parametrize(
    ("first", "second", "hours"),
    [(26280, 17520, 52560), (730, 8760, 8760), (168, 8760, 61320), (0.3, 0.2, 0.6)],
)
def test_the_mission_ends_when_all_tests_repeat(first, second, hours):
    result = two_tests(first, second)
    assert result.mission_time == approx(hours) and not result.findings
    assert result.probability == approx((1e-9 * first + 1e-7 * second) / 2, rel=1e-3)


def test_tests_that_hardly_ever_repeat_get_fifty_years_and_a_note():
    result = two_tests(8761, 8759)
    assert (result.mission_time, codes(result.findings)) == (438000, ["mission-capped"])


def test_a_mission_that_ends_between_the_tests_of_any_part_is_warned_of():
    (finding,) = two_tests(26280, 17520, mission_time=26280).findings
    assert finding.code == "mission-too-short" and "--mission-time 52560" in finding.message
