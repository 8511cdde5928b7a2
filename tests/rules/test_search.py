"""rules/search.lp by its inputs and outputs: the smallest sets of groups that fail some gates."""

import clingo
import pytest

from reasoner.common.resources import rules

INPUTS = "group(a; b; c). must_hold(top). "
TWO_OF_THREE = "at_least(top, 2). weighs(top, (a; b; c), 1). "
SMALLEST = {
    "an or": ("any_of(top, (a; b; c)).", ["a", "b", "c"]),
    "two of three must fail": (TWO_OF_THREE, ["ab", "ac", "bc"]),
    "one working input is enough": ("all_of(top, (a; b; c)). on_loop(top, 1).", ["abc"]),
    "two of three must work": (TWO_OF_THREE + "on_loop(top, 1).", ["ab", "ac", "bc"]),
    "another gate must not fail": (
        TWO_OF_THREE + "any_of(other, a). must_not_hold(other).",
        ["bc"],
    ),
}


@pytest.mark.parametrize(("gates", "expected"), SMALLEST.values(), ids=SMALLEST)
def test_the_optimal_answers_are_the_smallest_cut_sets(gates, expected):
    control = clingo.Control(["0", "--opt-mode=optN", "--warn=none"])
    control.add(rules("search", "evaluation", "fixpoint") + INPUTS + gates)
    control.ground([("base", [])])
    with control.solve(yield_=True) as answers:
        optimal = (one.symbols(shown=True) for one in answers if one.optimality_proven)
        found = ["".join(sorted(str(atom.arguments[0]) for atom in atoms)) for atoms in optimal]
    assert sorted(found) == expected
