"""The beta factor splits a Weibull law's hazard between each member and its group."""

from math import exp

import pytest
from pytest import approx

from tests.support import load, table


@pytest.mark.parametrize("shape", [0.5, 2, 3])
def test_a_group_takes_beta_of_the_largest_weibull_hazard(shape):
    """The cumulative hazard is (t / scale) ** shape, so the smaller scale has the larger one."""
    parts = table(
        f"a,{shape},1000,pumps,0.1",
        f"b,{shape},2000,pumps,0.1",
        header="name,weibull_shape,weibull_scale,ccf_group,beta",
    )
    model = load(table("a,top,r", "b,top,r"), parts)
    result = model.analyse("top", perfect="top", perfect_links=True, mission_time=500)
    a, b = (500 / 1000) ** shape, (500 / 2000) ** shape
    both, common = (1 - exp(-0.9 * a)) * (1 - exp(-0.9 * b)), 1 - exp(-0.1 * a)
    assert result.cut_sets == [("pumps",), ("a", "b")]
    assert result.probability == approx(common + (1 - common) * both, rel=1e-9)
