"""The rules that decide, each by its inputs and outputs. The answers are docs/semantics.md's."""

import clingo
import pytest

from reasoner.common.resources import rules


def shown(file, facts):
    control = clingo.Control(["--warn=none"])
    control.add(rules(file) + facts)
    control.ground([("base", [])])
    with control.solve(yield_=True) as answers:
        (atoms,) = ({str(atom) for atom in one.symbols(shown=True)} for one in answers)
    return atoms


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        (
            "object_mode(m,p).",
            "prevents(m,x) prevents(m,y) replaced(x) replaced(y) replaced_object(p)",
        ),
        ("object_mode(m,p). has_data(p).", "prevents(m,x) prevents(m,y)"),
        ("object_mode(m,p). has_data(x).", "prevents(m,x) prevents(m,y) replaced(y)"),
        ("object_mode(m,p). has_list(m). has_fault(p).", "replaced(x) replaced(y)"),
        ("object_mode(m,p). has_list(m). lists(m,y). has_data(p).", "prevents(m,y)"),
        ("capability_mode(m,x).", "prevents(m,x) replaced(x)"),
        (
            "capability_mode(m,x). has_data(x). member_mode(g,m). member_stops(g,z).",
            "prevents(m,x) affects(g,x) affects(g,z)",
        ),
    ],
)
def test_what_a_mode_stops_and_replaces(facts, expected):
    assert shown("modes", "bearer((x;y),p)." + facts) == set(expected.split())


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ("", "store(s,r) store(s,t) run_out(s)"),
        ("outlasts(s).", "store(s,r) store(s,t) self_sufficient(s,r) self_sufficient(s,t)"),
        ("consumes(s,r).", "store(s,r) refilled(s,r)"),
        ("consumes(s,r). outlasts(s).", "store(s,r) refilled(s,r) self_sufficient(s,r)"),
        ("consumes(s,r). outlasts(s). option(stores,drain).", "store(s,r) refilled(s,r)"),
    ],
)
def test_whether_a_store_counts(facts, expected):
    assert shown("stores", "lasts(s). produces(s,(r;t))." + facts) == set(expected.split())


def test_only_a_cycle_with_no_feed_is_a_closed_circuit():
    facts = "cycle(main;float;coolant). enters(grid,main). two_way_store(battery,float)."
    assert shown("rings", facts) == {"closed_circuit(coolant)"}


@pytest.mark.parametrize(
    ("meaning", "facts", "expected"),
    [
        ("mixed", "", "keeps_going(l) flow_keeps_going(l)"),
        ("mixed", "ring_in(r,l).", "needs_feed(r) flow_keeps_going(l)"),
        ("sustained", "ring_in(r,l).", "keeps_going(l) flow_keeps_going(l)"),
        ("sustained", "mark(l,grounded).", "stops_as_one(l) flow_keeps_going(l)"),
        ("grounded", "", "needs_origin(l)"),
        ("grounded", "mark(l,sustained).", "needs_origin(l) flow_keeps_going(l)"),
    ],
)
def test_what_a_loop_needs(meaning, facts, expected):
    assert shown("loops", f"loop(l). option(loops,{meaning}). {facts}") == set(expected.split())


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ("spelt_koon rated_above", "winnable vote"),
        ("spelt_koon adds_up voters_above", "traced"),
        ("was_vote", "winnable vote"),
        ("adds_up", "winnable vote"),
        ("adds_up rated_above", "winnable vote traced"),
        ("", "traced"),
        ("has_unit adds_up", "traced"),
        ("has_unit adds_up all_rated", "winnable vote"),
        ("below_closed_circuit", "vote"),
    ],
)
def test_whether_a_demand_is_a_vote_or_a_flow(facts, expected):
    stated = "".join(f"{name}(d)." for name in ("demand", *facts.split()))
    assert shown("demands", stated) == {f"{name}(d)" for name in expected.split()}


def test_a_switch_is_handed_over():
    assert shown("gates", "switch(opened(c)).") == {"switch(opened(c))"}
