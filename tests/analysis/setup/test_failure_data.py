from math import exp

import pytest
from pytest import approx

import reasoner
from tests.support import CABLES, cables, codes, findings, load, table

PAIR = table("a,b,r,w", header="source,target,resource,channel")


def data(*rows):
    return table(*rows, header="name,probability,failure_rate")


def test_data_that_names_only_objects_chooses_that_level():
    result = load(PAIR, data("a,0.5,", "b,0,", "w,,0.1")).analyse("b", mission_time=10)
    assert result.cut_sets == [("a",), ("b",), ("w",)]
    assert result.probability == approx(1 - 0.5 * exp(-1))
    assert (
        load(PAIR, data("a,0.5,", "w.r.in,0.5,")).analyse("b", default_probability=0).probability
        == 0.75
    )


def test_events_with_no_data_are_named_and_never_taken_as_zero():
    model = load(PAIR, data("a,0.5,", "w,,0.1"))
    result = model.analyse("b")
    assert result.probability is None
    assert [(f.code, f.subjects) for f in result.findings] == [("missing-data", ("b", "w"))]
    assert (
        model.analyse("b", default_probability=0.1).probability is None
    )  # The rate still lacks a time.
    for option in ({"importance": True}, {"sort": "probability"}, {"require_probability": 1}):
        with pytest.raises(reasoner.UsageError, match="no failure data for b"):
            model.analyse("b", **option)


def test_data_that_no_event_uses_is_named():
    model = load(cables(), data("gg,0.1,", "c0,0.1,", "psu,0.25,", "deposit ink,0,"))
    result = model.analyse("f", default_probability=0)
    assert [(f.code, f.subjects) for f in result.findings] == [
        ("unknown-data", ("gg",)),
        ("unused-data", ("c0",)),
    ]
    assert result.probability == 0.25


def test_a_data_file_takes_precedence_and_says_so(write):
    model = load(cables(extra=":g cigr:probability 0.5 ."), data=write(data("g,0.25,")))
    result = model.analyse("f", default_probability=0)
    assert result.probability == 0.25 and codes(result.findings) == ["data-replaced"]


@pytest.mark.parametrize(
    "rows",
    [["g,2,"], ["g,high,"], ["g,,-1"], ["g,0.1,0.1"], ["g,0.1,", "provide electricity,0.2,"]],
)
def test_bad_data_is_an_error(rows, write):
    assert codes(reasoner.check(CABLES, data=write(data(*rows))).findings) == ["bad-value"]


def test_a_table_that_contradicts_the_graph_is_an_error():
    assert codes(findings(cables(extra=":g cigr:probability 0.5 ."), data("g,0.25,"))) == [
        "bad-value"
    ]


def test_a_tiny_rate_keeps_its_precision():
    result = load(PAIR, data("a,,1e-20")).analyse("a", mission_time=3)
    assert result.probability == approx(3e-20, rel=1e-14, abs=0)
