"""rules/search.lp by its inputs and outputs: the smallest sets of groups that fail some gates."""

import clingo
import pytest

from reasoner.common.resources import rules

INPUTS = "group(a; b; c). input(top, (a; b; c), 1). must_fail(top). "
SMALLEST = {
    "an or": ("gate(top, 1).", ["a", "b", "c"]),
    "two of three must fail": ("gate(top, 2).", ["ab", "ac", "bc"]),
    "one working input is enough": ("holds(top, 1).", ["abc"]),
    "two of three must work": ("holds(top, 2).", ["ab", "ac", "bc"]),
    "another gate must not fail": (
        "gate(top, 2). gate(other, 1). input(other, a, 1). must_work(other).",
        ["bc"],
    ),
}


@pytest.mark.parametrize(("gates", "expected"), SMALLEST.values(), ids=SMALLEST)
def test_the_optimal_answers_are_the_smallest_cut_sets(gates, expected):
    control = clingo.Control(["0", "--opt-mode=optN", "--warn=none"])
    control.add(rules("search") + INPUTS + gates)
    control.ground([("base", [])])
    with control.solve(yield_=True) as answers:
        optimal = (one.symbols(shown=True) for one in answers if one.optimality_proven)
        found = ["".join(sorted(str(atom.arguments[0]) for atom in atoms)) for atoms in optimal]
    assert sorted(found) == expected
