"""Parts tables and their like in graphs: patterns, types, modes, stores and carriers."""

import pytest
from pytest import approx

import reasoner
from tests.support import PREFIXES, codes, findings, load, table

FANS = table(*(f"fan{n},hall,air" for n in (1, 2, 3)))
VALVE = table(
    "well,,valve,pass,oil",
    "valve,pass,separator,,oil",
    "solver,,valve,close,trip",
    "valve,close,protection,,isolation",
    header="source,source_capability,target,target_capability,resource",
)
UPS = table("grid,ups,power", "ups,rack,power")


def chances(model, **options):
    modes = model.fmea(perfect_links=True, **options).modes
    return {mode.event: mode.probability for mode in modes}


def converted(model):
    return load(model.graph().serialize(format="turtle"))


def test_a_name_wins_over_a_pattern_and_a_pattern_over_a_type():
    rows = ["fan,,0.1", "f*,fan,", "fan2*,,0.2", "*3,,0.5", "fan3,,0.3", "hall,,0"]
    model = load(FANS, table(*rows, header="name,type,probability"))
    assert chances(model) == {"fan1": 0.1, "fan2": 0.2, "fan3": 0.3, "hall": 0}
    assert chances(converted(model)) == chances(model) and not model.findings


def test_a_parts_own_law_replaces_its_types_and_types_have_types():
    rows = ["machine,,,0.1", "fan,machine,,", "fan1,Fan,,", "fan2,fan,0.5,", "fan3,blue,0.2,"]
    model = load(FANS, table(*rows, header="name,type,probability,failure_rate"))
    expected = {"fan1": approx(0.632120558), "fan2": 0.5, "fan3": 0.2, "hall": None}
    assert chances(model, mission_time=10) == expected and not model.findings


def test_patterns_with_equal_right_must_agree():
    assert codes(findings(FANS, table("f*,0.1", "*1,0.2", header="name,probability"))) == [
        "bad-value"
    ]


def test_a_pattern_passes_over_unnamed_links_unless_it_has_an_arrow():
    model = load(FANS)
    assert model.analyse("hall", by="object", perfect="*").count_by_order == {3: 1}
    assert model.analyse("hall", by="object", perfect=["*->*", "hall"]).cut_sets == [
        ("fan1", "fan2", "fan3")
    ]
    assert model.analyse("hall", failed="fan*").cut_sets == [()]
    with pytest.raises(reasoner.UnknownNameError, match="matches 'pump"):
        model.analyse("hall", perfect="pump*")


def test_only_unnamed_links_become_perfect():
    model = load(table("a,b,r,", "b,c,r,b->c", header="source,target,resource,channel"))
    for one in (model, converted(model)):
        points = one.analyse("c", by="object", perfect_links=True).single_points
        assert points == ("a", "b", "b->c", "c")


def test_a_class_gives_its_data_and_modes_to_its_instances():
    graph = """x:Machine rdfs:subClassOf cig:Component ; cigr:probability 0.1 .
    x:Fan rdfs:subClassOf x:Machine ; cigr:probability 0.2 ; cigr:severity "minor" .
    x:Blower rdfs:subClassOf cig:Component ;
        cigr:mode [ rdfs:label "jams" ; cigr:probability 0.4 ] .
    :hall a x:Machine . :fan1 a x:Fan . :fan2 a x:Fan ; cigr:probability 0.3 . :fan3 a x:Blower ."""
    model = load(FANS, PREFIXES + graph)
    expected = {"hall": 0.1, "fan1": 0.2, "fan2": 0.3, "fan3.jams": 0.4}
    assert chances(model) == chances(converted(model)) == expected and not model.findings
    assert {m.event for m in model.fmea().modes if m.severity == "minor"} == {"fan1", "fan2"}


@pytest.mark.parametrize("by", ["capability", "object"])
def test_a_mode_stops_what_it_names_and_replaces_the_parts_own_events(by):
    rows = ["valve,stuck,close,0.1,major,", "valve,burst,,0.2,,Body bursts", "valve,,,,minor,XV-1"]
    model = load(VALVE, table(*rows, header="name,mode,stops,probability,severity,label"))
    for one in (model, converted(model)):
        options = {"by": by, "perfect_links": True}
        result = one.analyse("separator", **options)
        assert result.single_points == ("separator", "valve.burst", "well")
        assert result.tree.events["valve.burst"].label == "XV-1: Body bursts"
        severities = {m.event: m.severity for m in one.fmea(**options).modes if m.severity}
        assert severities == {"valve.stuck": "major", "valve.burst": "minor"}
        assert one.analyse("protection", perfect="valve", **options).count == 2
        assert one.analyse("protection", failed="valve.stuck", **options).cut_sets == [()]


def test_a_part_keeps_its_event_if_it_has_data_of_its_own():
    header = "name,mode,stops,probability"
    lone = load(VALVE, table("valve,stuck,close,0.1", header=header))
    assert "unstopped-capability" in codes(lone.analyse("separator").findings)
    assert "unstopped-capability" not in codes(lone.analyse("protection").findings)
    both = load(VALVE, table("valve,stuck,close,0.1", "valve,,,0.2", header=header))
    assert "valve" in both.analyse("separator").single_points


def test_the_modes_of_a_type_can_be_overridden_one_value_at_a_time():
    rows = ["gate,,stuck,close,0.1", "gate,,leak,pass,0.2", "valve,gate,,,", "valve,,stuck,,0.5"]
    model = load(VALVE, table(*rows, header="name,type,mode,stops,probability"))
    effects = model.fmea(perfect_links=True).modes
    assert {m.event: (m.local, m.probability) for m in effects if "valve." in m.event} == {
        "valve.stuck": (("valve.close",), 0.5),
        "valve.leak": (("valve.pass",), 0.2),
    }


@pytest.mark.parametrize(
    "row", ["valve,stuck,shut,,", "valve,,close,,", "valve,close,,,", "well,,,-1,", "well,,,,long"]
)
def test_nonsense_in_a_parts_table_is_refused_at_its_row(row):
    (finding,) = findings(VALVE, table(row, header="name,mode,stops,capacity,lasts"))
    assert finding.code == "bad-value" and "row 2" in finding.message


def test_a_capacity_in_a_parts_table_is_traced():
    links = table(
        "g1,b,power,", "g2,b,power,", "b,c,power,900", header="source,target,resource,demand"
    )
    model = load(links, table("g*,500", header="name,capacity"))
    for one in (model, converted(model)):
        assert one.analyse("c", perfect_links=True).single_points == ("b", "c", "g1", "g2")


def test_a_store_needs_its_supply_unless_it_lasts_the_mission():
    model = load(UPS, table("ups,18 min", header="name,lasts"))
    for hours, points, words in (
        (0.3, ("rack", "ups"), "last the whole mission"),
        (0.31, ("grid", "rack", "ups"), "needs its supply"),
        (None, ("grid", "rack", "ups"), "no --mission-time"),
    ):
        result = converted(model).analyse("rack", perfect_links=True, mission_time=hours)
        assert result.single_points == points and not result.findings
        assert words in " ".join(result.assumptions)


def test_a_store_holds_off_the_loss_of_its_supply():
    model = load(UPS, table("ups,10 min", header="name,lasts"))
    result = model.simulate("grid", delta="1min", mission_time=0.1)
    assert (result.errors["ups"], result.errors["rack"]) == (11, 12) and not result.findings
    assert codes(model.simulate("grid").findings) == ["delta-assumed"]


def test_a_battery_that_floats_on_its_bus_holds_that_bus_up():
    rows = table("charger,bus,dc", "bus,battery,dc", "battery,bus,dc", "bus,relay,dc")
    model = load(rows, table("battery,8", header="name,lasts"))
    errors = model.simulate("charger", delta="1h").errors
    assert (errors["battery"], errors["bus"], errors["relay"]) == (9, 9, 10)


def test_carriers_join_nothing_and_have_needs_of_their_own():
    rows = ["a1,b1,data,net", "a2,b2,data,net; tray", "psu,net,power,"]
    model = load(table(*rows, header="source,target,resource,via"))
    for one in (model, converted(model)):
        result = one.analyse("b2", by="object")
        links = ("a2->b2@net+tray", "psu->net")
        assert set(result.single_points) == {"a2", "b2", "net", "psu", "tray", *links}
        assert one.likely_top_events == ("b1", "b2") and not result.findings
    assert model.query(':- not depends("b1", "psu").').answers


def test_a_bus_that_joins_more_than_its_rows_list_is_questioned():
    header, lanes = "source,target,resource,channel", ["a1,b1,r,net", "a2,b2,r,net"]
    (finding,) = findings(table(*lanes, header=header))
    assert finding.code == "bus-joins-all" and "a1 is taken to supply b2" in finding.message
    assert not findings(table(*lanes, "a1,b2,r,net", "a2,b1,r,net", header=header))
    assert not findings(table("a,b,r,w", "a,c,r,w", header=header))


def test_case_counts_in_a_pattern_unless_nothing_fits():
    model = load(table("plc,P1,r", "P1,tank,s"))
    assert model.analyse("tank", perfect="P*", perfect_links=True).single_points == ("plc", "tank")
    assert model.analyse("tank", perfect="PL*", perfect_links=True).single_points == ("P1", "tank")


def test_carriers_may_be_listed_with_commas():
    rows = ['g1,load,power,"tray1, duct"', 'g2,load,power,"tray2, duct"']
    model = load(table(*rows, header="source,target,resource,via"))
    assert model.analyse("load", perfect_links=True).single_points == ("duct", "load")


def test_one_capacity_for_several_capabilities_is_questioned():
    links = table("g,x,a,r", "g,y,b,r", header="source,source_capability,target,resource")
    assert codes(load(links, table("g,5", header="name,capacity")).findings) == ["shared-capacity"]


@pytest.mark.parametrize("word", ["none", "None", "nil", "nothing"])
def test_a_mode_that_stops_nothing_is_in_no_cut_set_and_has_no_effect(word):
    rows = ["monitor,open circuit,,0.1", f"monitor,lamp out,{word},0.5", "relay,,none,0"]
    parts = table(*rows[: 3 if word == "none" else 2], header="name,mode,stops,probability")
    model = load(table("monitor,relay,enable"), parts)
    for one in (model, *(load(reasoner.render(model, form)) for form in ("csv", "turtle"))):
        result = one.analyse("relay", perfect_links=True, default_probability=0)
        assert result.cut_sets == [("monitor.open circuit",), ("relay",)]
        assert result.probability == pytest.approx(0.1)
        assert not [finding for finding in result.findings if finding.severity == "warning"]
        assert not one.fmea().effects["monitor.lamp out"]
