"""Stores on two-way links, in parallel and in series, and beside supplies that are repaired."""

import pytest

import reasoner
from tests.support import codes, load, table

PLAIN = {"by": "object", "perfect_links": True}


def stores(*rows, header="name,lasts"):
    return table(*rows, header=header)


@pytest.mark.parametrize("channel", ["lead", ""])
def test_a_store_on_a_two_way_link_does_not_feed_itself(channel):
    rows = [f"battery,bus,dc,{channel}", f"bus,battery,dc,{channel}", "bus,load,dc,"]
    model = load(table(*rows, header="source,target,resource,channel"), stores("battery,4"))
    assert model.analyse("load", **PLAIN, mission_time=10).cut_sets == [()]
    assert "battery" in model.analyse("load", **PLAIN, mission_time=4).single_points
    assert model.simulate(["battery"], **PLAIN, delta="1s").errors["load"] == 1
    assert model.simulate(**PLAIN, delta="1s").errors["load"] == 4 * 3600 + 1


def test_a_buffer_tank_leaves_a_one_way_circuit_running():
    rows = ["chiller,tank,water", "tank,coil,water", "coil,chiller,water"]
    result = load(table(*rows), stores("tank,1")).analyse("coil", **PLAIN, mission_time=10)
    assert result.single_points == ("chiller", "coil", "tank")


def hours_until_lost(links, parts, faults):
    header = "source,target,resource,demand"
    model = load(table(*links, header=header), stores(*parts, header="name,lasts,capacity"))
    return round(model.simulate(faults, **PLAIN, delta="1s").errors["rack"] / 3600, 2)


@pytest.mark.parametrize(("demand", "hours"), [(100, 10), (200, 4), (300, 1)])
def test_parallel_stores_give_until_too_few_are_left(demand, hours):
    links = [f"{a},{b},e," for n in "abc" for a, b in (("grid", n), (n, "bus"))]
    parts = ["a,1,100 kW", "b,4,100 kW", "c,10,100 kW"]
    assert hours_until_lost([*links, f"bus,rack,e,{demand} kW"], parts, ["grid"]) == hours


def test_the_longer_store_may_fail_after_the_shorter_is_empty():
    links = [f"{a},{b},e," for n in "ab" for a, b in (("grid", n), (n, "bus"))]
    parts, faults = ["a,1,100 kW", "b,10,100 kW"], {"grid": 0, "b": "5h"}
    assert hours_until_lost([*links, "bus,rack,e,50 kW"], parts, faults) == 5


@pytest.mark.parametrize("faults", [["g1"], ["g1", "g2"]])
def test_stores_in_series_add_up(faults):
    links = ["g1,a,e,", "g2,a,e,", "a,b,e,", "b,rack,e,100 kW"]
    assert hours_until_lost(links, ["g*,,60 kW", "a,2,", "b,3,"], faults) == 5


@pytest.mark.parametrize(("near", "far"), [(2, 10), (10, 2)])
def test_an_empty_store_passes_on_what_its_neighbour_has_left(near, far):
    links = ["grid,a,e,", "a,b,e,", "b,a,e,", "b,rack,e,"]
    assert hours_until_lost(links, [f"a,{far},", f"b,{near},"], ["grid"]) == 10


def buffered(pump, **options):
    header = "name,failure_rate,mttr,test_interval,lasts"
    parts = stores(f"pump,3e-4,{pump},", "tank,0,,,8", "town,0,,,", header=header)
    model = load(table("pump,tank,water", "tank,town,water"), parts)
    return model.analyse("town", **PLAIN, mission_time=8, **options)


@pytest.mark.parametrize("pump", ["2,", ",24"])
def test_a_store_that_a_repair_can_outlast_gives_no_quiet_zero(pump):
    result = buffered(pump, require_probability=1e-5)
    assert (result.probability, codes(result.findings)) == (0, ["time-matters"])
    assert result.requirements[0].met is None
    assert buffered(pump, require_probability=1e-2).requirements[0].met


def test_with_no_repair_or_a_very_short_one_the_mission_is_all():
    assert not buffered(",").findings and not buffered("0.1,").findings
    assert not buffered("2,", no_repair=True).findings


@pytest.mark.parametrize(("hours", "found"), [(0.25, ["time-matters"]), (200, []), (300, [])])
def test_diff_tells_of_a_shorter_store_that_it_cannot_weigh(hours, found):
    links = table("grid,battery,dc", "battery,load,dc")
    old, new = (load(links, stores(f"battery,{one}")) for one in (200, hours))
    findings = reasoner.diff(old, new, "load", **PLAIN).findings
    assert [one.code for one in findings if one.severity == "warning"] == found
