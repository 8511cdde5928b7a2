"""Slips that leave a model sound get one warning, and models that only look like them get none."""

import random
import string

import pytest
from hypothesis import given

import reasoner
from reasoner.common.spelling import slips_among
from tests.support import EXAMPLES, codes, load, public_data, table
from tests.support.systems import seeds

PUMPS = ["grid,board,power", "board,pump A,power", "pump A,boiler,water", "pump B,boiler,water"]


def warnings(*rows, header="source,target,resource", parts=()):
    found = load(table(*rows, header=header), *parts).findings
    return [(one.code, *one.subjects) for one in found if one.severity == "warning"]


@pytest.mark.parametrize(
    "pair",
    [
        *[("pmup B", "pump B"), ("pmp B", "pump B"), ("pummp B", "pump B"), ("pumo B", "pump B")],
        *[("bolier", "boiler"), ("boile", "boiler"), ("voiler", "boiler"), ("bsu 1", "bus 1")],
        *[
            ("MMC-1", "MCC-1"),
            ("engine l", "engine 1"),
            ("BAORD", "BOARD"),
            ("MainBaord", "MainBoard"),
            ("P-1O1", "P-101"),
        ],
        *[("Kühlre", "Kühler"), ("насос", "нассос"), ("main_pmup", "main_pump")],
    ],
)
def test_these_are_one_slip_apart(pair):
    assert [set(one) for one in slips_among(pair)] == [set(pair)]


@pytest.mark.parametrize(
    "pair",
    [
        *[("P-101A", "P-101B"), ("P-101", "P-110"), ("P-101", "P-101A"), ("pump A", "pump B")],
        *[
            ("PT-101", "FT-101"),
            ("PSH-1", "PSHH-1"),
            ("PAHH-1", "PSHH-1"),
            ("LV board", "HV board"),
        ],
        *[("sump", "pump"), ("heater", "header"), ("motor", "rotor"), ("ac bus", "dc bus")],
        *[("genA", "genB"), ("busa", "busb"), ("feedera", "feederb"), ("unit VII", "unit VIII")],
        *[("A train", "B train"), ("line ab", "line ba"), ("冷却水泵一号", "冷冻水泵一号")],
        *[("pmup A", "pump B"), ("pump", "pumpA")],
    ],
)
def test_these_are_different_parts(pair):
    assert not list(slips_among(pair))


@given(seeds)
def test_any_one_slip_within_a_long_word_is_found_among_many_names(seed):
    rng = random.Random(seed)
    words = ["".join(rng.sample(string.ascii_lowercase, 9)) for _ in range(50)]
    word, at = words[0], rng.randrange(7)
    other = rng.choice([letter for letter in string.ascii_lowercase if letter not in word])
    slip = word[:at] + rng.choice([word[at + 1] + word[at], other + word[at + 1], word[at + 1]])
    names = [f"{one} {n}" for one in words for n in (1, 2)]
    assert list(slips_among([*names, f"{slip}{word[at + 2 :]} 2"])) == [
        (f"{word} 2", f"{slip}{word[at + 2 :]} 2")
    ]


@pytest.mark.parametrize(
    ("rows", "slip", "meant"),
    [
        (["board,pmup B,power"], "pmup B", "pump B"),
        (["baord,pump B,power"], "baord", "board"),
        (["gird,pump B,power"], "gird", "grid"),
        (["board,pump B,power", "plc,bolier,command"], "bolier", "boiler"),
        (["board,pump B,pwoer"], "pwoer", "power"),
    ],
)
def test_a_misspelt_name_is_named_with_the_one_that_was_meant(rows, slip, meant):
    assert warnings(*PUMPS, *rows) == [("similar-names", slip, meant)]


def test_so_is_a_carrier_a_channel_and_a_capability():
    rows = ["a,x,power,cable tray", "b,x,power,cable tary"]
    assert warnings(*rows, header="source,target,resource,via") == [
        ("similar-names", "cable tary", "cable tray")
    ]
    rows = ["a,x,power,trunk", "a,y,power,trunk", "a,z,power,trnuk"]
    assert warnings(*rows, header="source,target,resource,channel") == [
        ("similar-names", "trnuk", "trunk")
    ]
    header = "source,source_capability,target,target_capability,resource"
    rows = ["plc,,valve,colse,trip", "valve,close,plant,,isolation"]
    assert [one[0] for one in warnings(*rows, header=header)] == ["similar-names"]


def test_a_slip_is_found_in_a_graph_too():
    graph = reasoner.render(load(table(*PUMPS, "board,pmup B,power")), "turtle")
    assert codes(load(graph).findings) == ["similar-names"]


@pytest.mark.parametrize(
    ("rows", "ends"),
    [
        ([*PUMPS, "pump B,board,power"], ("pump B", "board")),
        (
            ["t1,d1,fuel", "d2,t2,fuel", "d1,bus,power", "d2,bus,power"],
            ("d2", "t2"),
        ),
        (
            ["well,P-1A,w", "P-1B,well,w", "P-1A,V-1A,w", "P-1B,V-1B,w", "V-1A,x,w", "V-1B,x,w"],
            ("P-1B", "well"),
        ),
        (
            ["tank,north pump,w", "tank,south pump,w", "north pump,town,w", "town,south pump,w"],
            ("town", "south pump"),
        ),
        (
            [
                *("pdu 1,rack 1,power", "pdu 2,rack 1,power", "pdu 1,rack 2,power"),
                *("rack 2,pdu 2,power", "rack 1,site,data", "rack 2,site,data"),
            ],
            ("rack 2", "pdu 2"),
        ),
    ],
)
def test_a_row_that_runs_against_its_twin_is_named(rows, ends):
    assert warnings(*rows) == [("reversed-row", *ends)]


@pytest.mark.parametrize(
    "rows",
    [
        ["pump 1,tank,w", "tank,pump 2,w", "pump 2,town,w", "grid,pump 1,e", "grid,pump 2,e"],
        ["belt 1,crusher,ore", "crusher,belt 2,ore", "mcc,belt 1,e", "mcc,belt 2,e"],
        ["bus A,tie,e", "tie,bus B,e", "bus A,load 1,e", "bus B,load 2,e", "grid,bus A,e"],
        ["switch 1,router 1,d", "router 1,switch 2,d", "switch 2,router 2,d"],
        ["grid,battery 1,e", "battery 1,grid,e", "grid,battery 2,e", "battery 2,grid,e"],
        ["pump,sump,water", "grid,pump,power", "grid,heater,power", "pump,header,water"],
        ["gen 1,board,e", "gen 2,board,e", "board,fan 1,e", "board,fan 2,e"],
        ["left gen,bus,e", "right gen,bus,e", "bus,left fan,e", "bus,right fan,e"],
        ["P-1A,E-1,w", "P-1B,E-1,w", "E-1,F-1A,w", "E-1,F-1B,w"],
        ["boiler,hx,hot water", "well,hx,cold water", "hx,a,hot water", "hx,b,cold water"],
    ],
)
def test_these_are_clean(rows):
    assert warnings(*rows) == []


@pytest.mark.parametrize(
    ("part", "one", "other"),
    [
        ("selector", "green {}", "blue {}"),
        ("cooler", "left {}", "right {}"),
        ("dual valve", "{} 1", "{} 2"),
    ],
)
def test_two_streams_through_one_part_are_questioned(part, one, other):
    rows = [f"{name.format('pump')},{part},oil" for name in (one, other)]
    rows += [f"{part},{name.format('ram')},oil" for name in (one, other)]
    assert warnings(*rows) == [("shared-part", part)]


def test_so_are_two_like_resources_that_one_part_makes_need_each_other():
    rows = [
        f"{a},{b},{side} oil" for side in ("green", "blue") for a, b in (("p", "v"), ("v", "x"))
    ]
    assert warnings(*rows) == [("shared-part", "v")]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["gen*,fails to start,0.02,,", "genbus,,1e-4,,"], [("wide-pattern", "genbus")]),
        (["gen*,,,1e-3,8", "genbus,,,1e-6,"], [("wide-pattern", "genbus")]),
        (["gen*,,0.02,,", "genbus,,1e-4,,"], []),
        (["gen*,fails to start,0.02,,", "gen2,,1e-4,,", "genbus,fails to start,0,,"], []),
        (["*,,,1e-3,8", "genbus,,,1e-6,"], []),
    ],
)
def test_a_pattern_that_adds_to_another_kind_of_part(rows, expected):
    parts = table(*rows, header="name,mode,probability,failure_rate,mttr")
    assert warnings("gen1,genbus,e", "gen2,genbus,e", parts=[parts]) == expected


def test_no_name_of_a_target_makes_unlike_inputs_redundant_in_silence():
    assert warnings("water,spare", "power,spare", header="source,target") == [
        ("assumed-redundant", "spare")
    ]


@pytest.mark.parametrize(
    "name", ["engine.csv", "site.xlsx", "trip.csv", "well.csv", "printer.owl", "cables.ttl"]
)
def test_the_examples_are_clean(name):
    assert not [one for one in reasoner.load(EXAMPLES / name).findings if one.severity != "note"]


@pytest.mark.parametrize("name", ["water/net3.csv", "water/ky4.csv"])
def test_public_networks_are_clean(name):
    assert not reasoner.load(public_data(name)).findings


@pytest.mark.parametrize(
    ("twin", "meant", "written", "is_slip"),
    [
        ("P-101A", "P-101B", "P-110B", True),
        ("green actuator", "yellow actuator", "yellow act", True),
        ("green actuator", "yellow actuator", "actuator yellow", True),
        ("green actuator", "yellow actuator", "yelow actuater", True),
        ("P-101A", "P-101B", "P-102B", False),
        ("P-101A", "P-101B", "P-101C", False),
        ("pump A", "pump B", "lamp B", False),
    ],
)
def test_a_dead_end_that_gets_what_a_twin_lacks(twin, meant, written, is_slip):
    rows = [f"mcc,{twin},power", f"mcc,{written},power", f"{twin},x,w", f"{meant},x,w"]
    assert warnings(*rows) == [("similar-names", written, meant)] * is_slip


def test_a_pattern_that_makes_a_store_of_what_only_belongs_to_one():
    parts = [table("UPS*,30 min", header="name,lasts")]
    assert warnings("UPS-1,UPS-PDU,e", "UPS-PDU,rack,e", parts=parts) == [
        ("wide-pattern", "UPS-PDU")
    ]
    assert warnings("UPS-1,rack,e", "UPS-2,rack,e", parts=parts) == []


def test_a_slip_is_found_in_a_diagram_too():
    edges = 'board -> "pump A"; board -> "pmup B"; "pump A" -> boiler; "pump B" -> boiler'
    result = load(f"digraph {{ {edges} }}", redundant="pump A,pump B").analyse(
        "boiler", by="object", perfect="boiler", perfect_channels=True, require_order=2
    )
    assert "similar-names" in codes(result.findings) and result.requirements[0].met is None


def test_a_part_that_needs_less_than_its_twin_is_noted():
    rows = ["tank,pump A,water", "pump A,core,water", "pump B,core,water"]
    (note,) = load(table(*rows)).findings
    assert (note.severity, note.code) == ("note", "unlike-twins")
    assert "pump B needs no water, though pump A does" in note.message
    assert not load(table(*rows, "tank,pump B,water")).findings
    assert not load(table("pump A,pump B,water", "pump B,pump C,water")).findings


def test_many_unlike_twins_do_not_crowd_out_a_dead_end():
    noise = [f"mains,beacon {n},phase{n}" for n in range(150)]
    noise += [f"beacon {n},hall,light" for n in range(150)]
    rows = ["tank,green actuator,oil", "tank,yellow act,oil"]
    rows += ["green actuator,flap,force", "yellow actuator,flap,force"]
    subjects = [one.subjects for one in load(table(*noise, *rows)).findings]
    assert ("yellow act", "yellow actuator") in subjects
