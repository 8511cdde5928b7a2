"""Rings, circuits and marks, against the nested fixed point of docs/semantics.md."""

import json
import random

import pytest
from hypothesis import given

import reasoner
from tests.support import codes, load, table
from tests.support.oracle import Oracle, tree_fails
from tests.support.systems import as_table, seeds, tangled_system

MARKED = "source,target,resource,channel,loop"


def two_way(*pairs, resource="power"):
    return [f"{x},{y},{resource},{a}{b}," for a, b in pairs for x, y in ((a, b), (b, a))]


def points(rows, top, **options):
    result = load(table(*rows, header=MARKED)).analyse(
        top, by="object", perfect_links=True, **options
    )
    return result.single_points, codes(result.findings)


@given(seeds)
def test_every_command_agrees_with_the_fixed_point_on_tangled_networks(seed):
    rng = random.Random(seed)
    system, loops = tangled_system(rng), rng.choice(["mixed"] * 4 + ["sustained", "grounded"])
    oracle, model = Oracle(system, "object", loops), load(as_table(system))
    options = {"by": "object", "loops": loops}
    anyway = oracle.errors([])
    effects = model.fmea(**options).effects
    assert {e: set(lost) for e, lost in effects.items()} == {
        event: oracle.errors([event]) - anyway for event in oracle.events
    }
    faults = rng.sample(oracle.events, 2)
    errors = oracle.errors(faults)
    assert model.simulate(faults, **options).errors.keys() == errors
    program = "".join(f'fault("{event}").' for event in faults) + "#show error/1."
    (answer,) = model.query(program, **options).answers
    assert {atom[7:-2] for atom in answer} == errors

    top = rng.choice(system.own)
    results = [
        model.analyse(top, engine=engine, max_order=2, **options) for engine in ("asp", "diagram")
    ]
    assert results[0].cut_sets == results[1].cut_sets
    assert set(results[0].single_points) == {e for e, lost in effects.items() if top in lost}
    assert any(set(members) <= set(faults) for members in results[0].cut_sets) == (top in errors)
    tree = json.loads(reasoner.render(results[0], "json", tree=True))["tree"]
    assert tree_fails(tree, faults) == (top in errors)


def test_two_rings_that_keep_each_other_going():
    """a makes the data that b's ring carries, and b the power of a's."""
    rows = [*two_way("ax"), *two_way("by", resource="data"), "b,x,power,,", "a,y,data,,"]
    assert points(rows, "a")[0] == ("a", "ax", "b", "by", "x", "y")


def test_an_engine_keeps_going_while_its_ring_needs_it():
    rows = ["tank,engine,fuel,,", "engine,a,power,,", *two_way("ab", "bc", "ca")]
    expected = ("a", "b", "engine", "tank")
    assert points([*rows, "b,engine,control,lead,"], "b") == (
        ("a", "b", "engine", "lead", "tank"),
        ["dependency-loop"],
    )
    assert points([*rows, "b,engine,control,,Sustained"], "b") == (expected, [])
    assert points([*rows, "b,engine,control,,sustained"], "b", loops="grounded")[0] == expected


def test_an_inverter_that_feeds_its_own_rectifier():
    rows = ["grid,bus,ac,,", "bus,rectifier,ac,,", "rectifier,inverter,dc,,"]
    assert points([*rows, "inverter,bus,ac,,"], "bus") == (("bus",), ["self-feeding-loop"])
    chosen = points([*rows, "inverter,bus,ac,,"], "bus", loops="sustained")
    assert chosen[1] == ["self-feeding-loop"]
    for loops in ("mixed", "sustained", "grounded"):
        assert points([*rows, "inverter,bus,ac,,grounded"], "bus", loops=loops) == (
            ("bus", "grid"),
            [],
        )


def test_a_closed_circuit_runs_and_a_make_up_line_is_questioned():
    rows = ["mains,pump,power,,", "pump,coil,water,,", "coil,pump,water,,"]
    assert points(rows, "coil") == (("coil", "mains", "pump"), ["dependency-loop"])
    assert points([*rows, "tap,pump,water,,"], "pump")[1] == ["dependency-loop"]


def test_with_all_producers_needed_the_default_is_the_papers():
    rows = ["grid,a,power,,", "a,b,power,,", "b,c,power,,", "c,a,power,,"]
    assert points(rows, "a", channel_supply="all")[0] == ("a",)
    assert points(rows, "a")[0] == ("a", "grid")


@pytest.mark.parametrize(("cell", "severity"), [("FIC-101", "note"), ("groundd", "warning")])
def test_other_words_in_a_loop_column_are_remarks(cell, severity):
    (finding,) = load(table(f"a,b,r,,{cell}", header=MARKED)).findings
    assert (finding.code, finding.severity) == ("column-ignored", severity)


def test_a_two_way_link_that_would_mislead_is_named():
    marked = ["grid,a,power,,", "a,b,power,ab,sustained", "b,a,power,ab,"]
    assert points(marked, "b")[1] == ["two-way-link"]
    source = ["tank,gen,fuel,,", "grid,bus,power,,", *two_way(("gen", "bus"))]
    assert "two-way-link" in points(source, "bus")[1]


def test_cycles_that_share_a_lead_are_each_given_a_channel_of_their_own():
    """The diesel can cool itself, but not start itself."""
    rows = ["grid,bus,ac,,", "diesel,bus,ac,shared lead,", "battery,diesel,dc,,"]
    rows += ["bus,pump,ac,,", "pump,diesel,cooling,,", "bus,charger,ac,,", "charger,diesel,dc,,"]
    (finding,) = load(table(*rows, header=MARKED)).analyse("bus").findings
    assert "shared lead" not in finding.message
    assert "bus->pump (by pump)" in finding.message
    assert "bus->charger (by charger)" in finding.message
