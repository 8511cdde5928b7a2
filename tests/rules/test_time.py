"""What waits for a channel or a store to run empty, and which faults nobody feels."""

from reasoner.asp.deduction import deduce
from reasoner.common.resources import rules
from tests.support import load, table

PLAIN = {"by": "object"}


def test_each_channel_takes_one_delay_to_run_empty():
    errors = load(table("a,b,r", "b,c,r")).simulate("a", **PLAIN).errors
    assert (errors["a"], errors["b"], errors["c"]) == (0, 1, 2)


def test_a_store_stops_as_much_later_as_it_lasts():
    model = load(table("grid,ups,power", "ups,rack,power"), table("ups,5 h", header="name,lasts"))
    errors = model.simulate("grid", delta="1h", **PLAIN).errors
    assert (errors["ups"], errors["rack"]) == (1 + 5, 1 + 5 + 1)


def test_only_a_fault_that_nothing_expected_feels_is_dormant():
    model = load(table("a,b,r", ",b,air", "c,d,r"))
    result = model.simulate(["a", "c", "b.air.external"], expect="b", unsupplied="external")
    assert result.dormant == ("c",) and result.errors["b"] == 0


def test_the_gates_call_dormant_only_the_events_that_are_under_none_of_them():
    """Capability 1 is expected and 2 is not. Each has a fault, and a supply from outside."""
    facts = [
        ("expected", 1, [(1,)]),
        ("event", 1, [(11,), (12,), (21,), (22,)]),
        ("stops", 2, [(11, 1), (21, 2)]),
        ("external", 3, [(12, 1, 0), (22, 2, 0)]),
    ]
    shown = deduce(rules("propagation", "gates"), facts, terms=("lost", "lacks")).shown
    assert sorted(shown["dormant"]) == [(21,), (22,)]
