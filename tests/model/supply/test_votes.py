"""A demand means one thing: KooN is a vote, a number with a unit is an amount, and a plain number
keeps its reading when the design changes."""

from itertools import combinations

import pytest
from pytest import approx

import reasoner
from tests.support import as_sets, load, table

HEADER = "source,target,resource,demand,source_capacity,channel,capacity"
PLAIN = {"by": "object", "perfect_channels": True, "perfect": "load"}
PAIRS = set(map(frozenset, combinations(["s0", "s1", "s2"], 2)))
HUB = [f"s{n},hub,r" for n in range(3)]


def model(*rows):
    return load(table(*(row + "," * (6 - row.count(",")) for row in rows), header=HEADER))


def analysed(*rows, **options):
    result = model(*rows).analyse("load", **PLAIN | options)
    return as_sets(result.cut_sets), [f.code for f in result.findings if f.severity == "warning"]


def singles(*names):
    return {frozenset([name]) for name in names}


@pytest.mark.parametrize("vote", ["2oo3", "2OO3", "2 oo 3", "2oo3D", "2 out of 3", "2 of 3"])
def test_a_vote_counts_its_voters_whatever_feeds_them(vote):
    rows = [f"river,s{n},r" for n in range(3)] + [f"s{n},load,r,{vote}" for n in range(3)]
    assert analysed(*rows) == (PAIRS | singles("river"), [])


def test_a_vote_counts_its_voters_whatever_they_give():
    assert analysed(*(f"s{n},load,r,2oo3,5" for n in range(3))) == (PAIRS, [])
    assert analysed(*(f"s{n},load,r,2oo3,,c{n},9" for n in range(3))) == (PAIRS, [])


def test_the_voters_may_be_on_a_bus_on_two_links_each_or_behind_a_hub():
    assert analysed(*(f"s{n},load,r,2oo3,,can" for n in range(3))) == (PAIRS, [])
    links = [f"s{n},load,r,2oo3,,link {n}{side}" for n in range(3) for side in "ab"]
    assert analysed(*links) == (PAIRS, [])
    assert analysed(*HUB, "hub,load,r,2oo3") == (PAIRS | singles("hub"), [])


@pytest.mark.parametrize(
    ("vote", "rows", "order"), [("1oo2", 3, 3), ("2oo3", 2, 1), ("2oo3", 4, 3)]
)
def test_a_miscounted_vote_keeps_its_k_and_is_warned_of(vote, rows, order):
    sets, warnings = analysed(*(f"s{n},load,r,{vote}" for n in range(rows)))
    assert ({len(one) for one in sets}, warnings) == ({order}, ["vote-count"])


def test_a_row_too_many_meets_no_requirement_that_rests_on_it():
    rows = [f"s{n},load,r,1oo2" for n in range(3)]
    verdicts = [model(*rows).analyse("load", **PLAIN, require_order=n) for n in (2, 3)]
    assert [one.requirements[0].met for one in verdicts] == [True, None]


def test_a_plain_number_that_could_be_either_gets_both_spellings():
    (finding,) = model(*(f"s{n},load,r,3,5" for n in range(3))).analyse("load").findings
    assert finding.code == "ambiguous-demand"
    assert "3oo3" in finding.message and "3 units" in finding.message
    assert analysed(*(f"s{n},load,r,3oo3,5" for n in range(3))) == (singles("s0", "s1", "s2"), [])
    triple = {frozenset(["s0", "s1", "s2"])}
    assert analysed(*(f"s{n},load,r,3 units,5" for n in range(3))) == (triple, [])


def test_capacities_of_one_leave_nothing_open():
    assert analysed(*(f"s{n},load,r,2,1" for n in range(3))) == (PAIRS, [])


def test_an_amount_is_no_vote_though_one_channel_is_rated():
    rows = ["s0,load,r,5 kW,,c0,5 kW", "s1,load,r,5 kW,5 kW"]
    assert analysed(*rows) == ({frozenset(["s0", "s1"])}, [])


@pytest.mark.parametrize("feeds", [["river"], ["river", "well"]])
def test_two_of_three_on_one_feed_are_plain(feeds):
    rows = [f"{feed},screen,r" for feed in feeds] + [f"screen,s{n},r" for n in range(3)]
    sets, warnings = analysed(*rows, *(f"s{n},load,r,2" for n in range(3)))
    assert (sets, warnings) == (PAIRS | singles("screen") | {frozenset(feeds)}, [])


def test_sensors_behind_a_hub_with_two_cables_are_questioned():
    cables = [f"hub,load,r,2,,cable {n}" for n in (1, 2)]
    assert analysed(*HUB, *cables)[1] == ["quantity-not-traced"]
    result = model(*HUB, *cables).analyse(
        "load", **PLAIN | {"perfect": ["load", "hub"]}, require_order=3
    )
    assert result.requirements[0].met is None


def test_diff_keeps_an_amount_an_amount():
    old = model(*HUB, "hub,load,r,2,,cable 1")
    new = model(*HUB, "hub,load,r,2,,cable 1", "hub,load,r,2,,cable 2")
    (change,) = reasoner.diff(old, new, "load", **PLAIN).top_events
    assert (list(change.added), list(change.removed)) == ([], [])


def test_diff_keeps_a_vote_a_vote():
    """With one header left, the amount 2 could still be met."""
    old = model("pump,h1,r,,5", "pump,h2,r,,5", "h1,load,r,2", "h2,load,r,2")
    assert reasoner.diff(old, model("pump,h1,r,,5", "h1,load,r,2"), "load", **PLAIN).worse


@pytest.mark.parametrize(
    "rows",
    [["pump,hub,r,,5", "hub,load,r,2"], [*HUB, "hub,load,r,2"], [*HUB[:2], "hub,load,r,2oo2"]],
)
def test_a_second_hub_takes_the_first_out_of_the_single_points(rows):
    result = model(*rows).improve("load", **PLAIN, default_probability=0.01)
    (hub,) = (one for one in result.duplicates if one.part == "hub")
    rest = (1 - result.analyses[0].probability) / 0.99
    assert hub.removed == ("hub",) and hub.probability == approx(1 - rest * (1 - 0.01**2))


def test_the_mended_model_keeps_the_reading(write):
    rows = ["second,10,pump,h2,r", "second,,h2,load,r"]
    offers = write(table(*rows, header="option,cost,source,target,resource"))
    options = PLAIN | {"perfect": ["load", "pump"]}
    result = model("pump,h1,r,,5", "h1,load,r,2").improve(
        "load", options=offers, require_order=2, **options
    )
    assert result.options == ("second",)
    for format in ("csv", "turtle"):
        mended = load(reasoner.render(result, format))
        assert mended.analyse("load", **options).cut_sets == [("h1", "h2")]


def collector_ring(turbines, vote):
    rows = [f"s{n},j{n},r" for n in range(turbines)]
    for n in range(1, turbines):
        rows += [f"j{n - 1},j{n},r,,,c{n}", f"j{n},j{n - 1},r,,,c{n}"]
    return [*rows, "j0,hub,r", f"j{turbines - 1},hub,r", f"hub,load,r,{vote}"]


@pytest.mark.parametrize(("needed", "turbines"), [(3, 4), (4, 4), (2, 3), (4, 6), (5, 6)])
def test_the_voters_on_a_ring_are_its_sources_and_never_its_junctions(needed, turbines):
    rows = collector_ring(turbines, f"{needed}oo{turbines}")
    failing = combinations([f"s{n}" for n in range(turbines)], turbines - needed + 1)
    assert analysed(*rows, perfect=["load", "hub", "j*"]) == (set(map(frozenset, failing)), [])


def test_too_small_an_n_is_warned_of_where_some_layer_happens_to_fit_it():
    assert analysed(*collector_ring(6, "3oo4"))[1] == ["vote-count"]
    string = [f"pump {n},j{n},r" for n in range(4)] + [f"j{n + 1},j{n},r" for n in range(3)]
    assert analysed(*string, "j0,load,r,2oo3")[1] == ["vote-count"]
    assert analysed(*string, "j0,load,r,2oo4")[1] == []


def test_boards_that_are_tied_together_may_still_be_the_voters():
    rows = [f"mains,s{n},r" for n in range(3)] + ["s0,s1,r,,,tie", "s1,s0,r,,,tie"]
    assert analysed(*rows, *HUB, "hub,load,r,2oo3") == (PAIRS | singles("hub", "mains"), [])


@pytest.mark.parametrize("feeds", [[], [f"well {n},chiller {n},r" for n in range(3)]])
def test_a_part_with_no_limit_beside_rated_twins_holds_the_gate(feeds):
    def judged(third):
        rows = ["chiller 0,hub,r,,500 kW", "chiller 1,hub,r,,500 kW", third]
        return model(*feeds, *rows, "hub,load,r,900 kW,,,2 MW").analyse(
            "load", default_probability=0.02, require_probability=1e-3,
            **PLAIN | {"perfect": ["load", "hub", *(["well*"] if feeds else [])]},
        )  # fmt: skip

    assert judged("chiller 2,hub,r,,500 kW").probability == approx(3 * 0.02**2 - 2 * 0.02**3)
    result = judged("chiller 2,hub,r")
    assert result.probability < 1e-3 and result.requirements[0].met is None
    assert "chiller 2 is taken to have no limit" in result.findings[0].message
    assert judged("chiller 2,hub,r,,,,2 MW").requirements[0].met is None
    assert not judged("chiller 2,hub,r,,,,500 kW").findings
    assert not judged("district,hub,r").findings


def double_bus(sources, vote, buses="AB"):
    rows = [f"s{n},bus {side},r" for n in range(sources) for side in buses]
    return [*rows, *(f"bus {side},load,r,{vote}" for side in buses)]


def test_a_vote_through_two_buses_counts_the_sources_behind_them():
    assert analysed(*double_bus(3, "2oo3")) == (PAIRS | {frozenset(["bus A", "bus B"])}, [])


@pytest.mark.parametrize(
    "rows",
    [
        double_bus(2, "2oo2"),
        ["s0,a,r", "s1,b,r", "a,b,r,,,tie", "b,a,r,,,tie", "a,load,r,2oo2", "b,load,r,2oo2"],
    ],
)
def test_as_many_pooled_sources_as_buses_hold_the_gate(rows):
    options = PLAIN | {"perfect": ["load", *(row.split(",")[0] for row in rows[-2:])]}
    (verdict,) = model(*rows).analyse("load", **options, require_order=2).requirements
    assert verdict.met is None and "2 sets are smaller" in verdict.message


def test_two_valves_that_must_both_close_may_have_two_signals():
    rows = [f"s{n},valve {side},r" for n in range(2) for side in "AB"]
    assert analysed(*rows, "valve A,load,r,2oo2", "valve B,load,r,2oo2")[1] == []


def test_a_store_on_the_bus_is_no_voter():
    store = table("battery,1 h", header="name,lasts")
    rows = [*HUB, "hub,battery,r,,,dc", "battery,hub,r,,,dc", "hub,load,r,2oo3"]
    links = table(*(row + "," * (6 - row.count(",")) for row in rows), header=HEADER)
    result = load(links, store).analyse("load", **PLAIN, mission_time=24)
    assert as_sets(result.cut_sets) == PAIRS | singles("hub")


def test_a_second_bus_under_a_vote_is_no_worse_and_in_no_doubt():
    old, new = model(*double_bus(3, "2oo3", "A")), model(*double_bus(3, "2oo3", "ABC"))
    result = reasoner.diff(old, new, "load", **PLAIN, require_no_worse=True)
    assert result.requirements[0].met is True


def test_an_option_may_add_a_spare_to_a_vote(write):
    offers = write(table("spare,10,s2,load,r", header="option,cost,source,target,resource"))
    result = model("s0,load,r,2oo2", "s1,load,r,2oo2").improve(
        "load", options=offers, require_order=2, **PLAIN
    )
    assert result.options == ("spare",) and all(one.met for one in result.analyses[0].requirements)
