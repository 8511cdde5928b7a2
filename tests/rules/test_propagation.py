"""The rules, the tree and both engines against brute force."""

import json

from hypothesis import given

import reasoner
from tests.support import CABLE_SETS, CABLES, PREFIXES, PRINTER, as_sets, cables, load, table
from tests.support.oracle import tree_fails
from tests.support.programs import solved_sets
from tests.support.systems import cases

RING = table(
    "grid,a,power,feed",
    *(f"{x},{y},power,{line}" for line in ("ab", "bc", "ca") for x, y in (line, line[::-1])),
    header="source,target,resource,channel",
)


@given(cases)
def test_cut_sets_are_those_of_brute_force(case):
    model, expected = case.model(), case.oracle.cut_sets(case.top)
    for engine in ("asp", "diagram"):
        result = model.analyse(case.top, engine=engine, **case.options)
        assert as_sets(result.cut_sets) == expected
        assert (result.engine, result.complete, result.count) == (engine, True, len(expected))
        assert set(result.single_points) == {
            event for members in expected if len(members) == 1 for event in members
        }


@given(cases)
def test_the_tree_fails_exactly_when_the_top_is_in_error(case):
    result, oracle = case.model().analyse(case.top, **case.options), case.oracle
    tree = json.loads(reasoner.render(result, "json", tree=True))["tree"]
    assert not tree["gates"].keys() & tree["events"].keys()
    assert all(node["label"] for node in (*tree["gates"].values(), *tree["events"].values()))
    for faults in oracle.subsets():
        assert tree_fails(tree, faults) == (case.top in oracle.errors(faults))


@given(cases)
def test_plain_clingo_runs_the_exported_program_to_the_same_cut_sets(case):
    program = reasoner.render(case.model().analyse(case.top, **case.options), "lp")
    expected = case.oracle.cut_sets(case.top)
    assert solved_sets(program) == expected
    assert (
        solved_sets(program, "-c", "replay=0", "--heuristic=Domain", "--enum-mode=domRec")
        == expected
    )


def test_the_papers_examples():
    assert reasoner.load(CABLES).analyse("f").cut_sets == CABLE_SETS
    singles = (
        "deposit_ink",
        "provide_electricity",
        "provide_ink",
        "tube_in",
        "tube_out",
        "wire_in",
        "wire_out",
    )
    assert reasoner.load(PRINTER).analyse("deposit ink").cut_sets == [(event,) for event in singles]


def test_a_ring_main_needs_its_feed_unless_loops_are_sustained():
    model = load(RING)
    assert model.analyse("b", by="object", loops="sustained").cut_sets == [("b",), ("ab", "bc")]
    grounded = model.analyse("b", by="object")
    assert grounded.cut_sets == model.analyse("b", by="object", loops="grounded").cut_sets
    assert grounded.cut_sets == [
        ("a",),
        ("b",),
        ("feed",),
        ("grid",),
        ("ab", "bc"),
        ("ab", "c"),
        ("ab", "ca"),
    ]
    assert not grounded.findings
    assert not model.analyse("grid").findings


def test_the_header_chooses_the_meaning_of_loops_and_the_option_overrides_it():
    model = load(RING, PREFIXES + '<urn:m> a owl:Ontology ; cigr:loops "grounded" .')
    assert model.analyse("b", by="object").count == 7
    assert model.analyse("b", by="object", loops="sustained").count == 2
    assert not model.analyse("b").findings


def test_a_vote_is_not_reversed():
    model = load(
        table(*(f"fan{n},hall,air,3" for n in range(4)), header="source,target,resource,demand")
    )
    result = model.analyse("hall", perfect_channels=True)
    assert result.count_by_order == {1: 1, 2: 6}
    gate = result.tree.gates["loss:hall:air"]
    assert (gate.type, gate.min, len(gate.inputs)) == ("atleast", 2, 4)


def test_large_amounts_do_not_wrap():
    rows = [
        f"{name},town,water,1000000000,{units}"
        for name, units in (("a", 999999999), ("b", 1), ("c", 500000000))
    ]
    model = load(table(*rows, header="source,target,resource,demand,capacity"))
    for engine in ("asp", "diagram"):
        assert model.analyse("town", perfect_channels=True, engine=engine).cut_sets == [
            ("a",),
            ("town",),
            ("b", "c"),
        ]


def test_certain_and_impossible_are_different_answers():
    burner = load(table("tank,burner,fuel", ",burner,air"))
    certain = burner.analyse("burner")
    assert certain.cut_sets == [()] and certain.probability == 1
    assert "nothing supplies it with air" in reasoner.render(certain)
    never = burner.analyse("tank", perfect="tank")
    assert never.cut_sets == [] and never.probability == 0
    assert "cannot occur" in reasoner.render(never)
    external = burner.analyse("burner", unsupplied="external", perfect_channels=True)
    assert external.cut_sets == [("burner",), ("burner.air.external",), ("tank",)]
    assert external.tree.events["burner.air.external"].undeveloped


def test_an_erroneous_capability_has_failed_from_the_start():
    model = load(cables(extra=":h0 a cig:ErroneousCapability ."))
    for by, expected in (("capability", ["f", "g", "h1", "k1"]), ("object", ["c1", "head", "psu"])):
        assert model.analyse("f", by=by).cut_sets == [(event,) for event in expected]


def test_perfect_kinds_leave_common_causes_and_the_other_half_of_a_dual_object():
    rows = table("a,b,r,hub", "hub,b,s,lead", header="source,target,resource,channel")
    model = load(rows, PREFIXES + ":fire a cigr:CommonCause ; cigr:affects :lead .")
    assert model.analyse("b", perfect_channels=True).single_points == ("a", "b", "fire", "hub")
    assert model.analyse("b", perfect_components=True).single_points == (
        "fire",
        "hub.r.in",
        "hub.r.out",
        "lead.s.in",
        "lead.s.out",
    )
    assert model.analyse("b", by="object", perfect_components=True).single_points == (
        "fire",
        "hub",
        "lead",
    )
    assert model.analyse(
        "b", by="object", perfect_components=True, perfect_channels=True
    ).single_points == ("fire",)


def test_a_mode_that_stops_nothing_is_an_event_without_effects():
    parts = table("monitor,open circuit,", "monitor,lamp out,none", header="name,mode,stops")
    effects = load(table("monitor,relay,enable"), parts).fmea().effects
    assert effects["monitor.open circuit"]
    assert not effects["monitor.lamp out"]
