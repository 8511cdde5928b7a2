"""Amounts with too many digits for clingo are rounded, and always to the safe side."""

import pytest

from tests.support import codes, load, table

HEADER = "source,target,resource,capacity,demand"


@pytest.mark.parametrize("engine", ["asp", "diagram"])
@pytest.mark.parametrize(
    ("first", "second"),
    [("0.5", "0.499999999999"), ("0.3", "0.699999999999"), ("0.123456789012", "0.876543210987")],
)
def test_rounding_never_meets_a_demand_that_is_just_missed(first, second, engine):
    """Together a and b give a millionth of a watt too little, so c is a single point."""
    rows = [f"a,top,r,{first} MW,1 MW", f"b,top,r,{second} MW,", "c,top,r,2 MW,"]
    model = load(table(*rows, header=HEADER))
    result = model.analyse("top", by="object", perfect_links=True, engine=engine)
    assert result.cut_sets == [("c",), ("top",)]
    assert "amounts-rounded" in codes(result.findings)


def test_a_demand_between_two_sums_takes_the_larger():
    """Two of the 1 kW channels are too few for 2.5 kW, and three are enough."""
    model = load(table(*(f"{one},top,r,1 kW,2.5 kW" for one in "abcd"), header=HEADER))
    result = model.analyse("top", by="object", perfect_links=True)
    assert result.count_by_order == {1: 1, 2: 6}
    assert "amounts-rounded" not in codes(result.findings)
