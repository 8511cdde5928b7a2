"""The beta factor splits a Weibull law's hazard between each member and its group."""

from math import exp

import pytest
from pytest import approx

from tests.support import codes, load, table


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


def test_a_well_kept_member_that_lends_the_group_its_test_holds_the_gate():
    rows = ("a,2e-6,1 year,g,10%", "b,2e-6,1 year,g,10%", "c,2.1e-6,6 months,g,10%")
    data = table(*rows, header="name,failure_rate,test_interval,ccf_group,beta")
    result = load(table("a,top,r", "b,top,r", "c,other,r"), data).analyse(
        "top", perfect="top", perfect_links=True, require_probability=7e-4
    )
    assert result.probability < 7e-4 and result.requirements[0].met is None
    assert [one.code for one in result.findings] == ["unlike-members"]


@pytest.mark.parametrize("row", ["pt*,,,,g,0.1", "pt*,,sensor,,,\nsensor,,,,g,0.1"])
def test_a_group_on_parts_that_fail_only_by_modes_is_not_dropped_in_silence(row):
    links, options = table("pt1,top,r", "pt2,top,r"), {"perfect": "top", "perfect_links": True}
    header = "name,mode,type,probability,ccf_group,beta"
    model = load(links, table(row, "pt*,stuck,,0.01,,", header=header))
    result = model.analyse("top", require_order=2, **options)
    (finding,) = (one for one in result.findings if one.code == "unused-data")
    assert finding.subjects == ("pt1", "pt2") and result.requirements[0].met is None
    mended = load(links, table("pt*,stuck,,0.01,g,0.1", header=header)).analyse("top", **options)
    assert "unused-data" not in codes(mended.findings)
    assert mended.probability == pytest.approx(0.001 + 0.999 * 0.009**2)
