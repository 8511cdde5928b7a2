"""A demand, a capacity, an expectation or a carrier means the same wherever it may be written."""

import pytest

from tests.support import PREFIXES, cables, codes, load, table

PLANT = (
    PREFIXES
    + """
:power a cig:ResourceType .
:a a cig:Component ; cig:has :make_a ; cig:provides :line_a .
:b a cig:Component ; cig:has :make_b ; cig:provides :line_b .
:make_a a cig:Capability . :make_b a cig:Capability .
:line_a a cig:Channel ; cig:accommodates :power ; cig:has :in_a, :out_a .
:in_a a cig:Capability ; cig:consumes :power . :out_a a cig:Capability ; cig:produces :power .
:line_b a cig:Channel ; cig:accommodates :power .
:top a cig:Component ; cig:has :run ; cig:providedBy :line_a, :line_b . :run a cig:Capability .
"""
)
DEMAND = ' cigr:demand [ cigr:resource :power ; cigr:quantity "10 kW" ] . '
ENOUGH_FROM_B = ':make_b cigr:delivers [ cigr:resource :power ; cigr:quantity "10 kW" ] . '


def cut_sets(*texts, top="run"):
    return load(*texts).analyse(top, by="object", perfect_channels=True).cut_sets


@pytest.mark.parametrize("subject", [":run", ":top"])
def test_a_demand_stands_on_a_capability_or_on_its_component(subject):
    halves = ':line_a cigr:capacity "5 kW" . :line_b cigr:capacity "5 kW" .'
    assert cut_sets(PLANT + subject + DEMAND + halves) == [("a",), ("b",), ("top",)]


@pytest.mark.parametrize(
    "statement",
    [
        ':make_a cigr:capacity "{}" .',
        ':a cigr:capacity "{}" .',
        ':make_a cigr:delivers [ cigr:resource :power ; cigr:quantity "{}" ] .',
        ':line_a cigr:capacity "{}" .',
        ':in_a cigr:capacity "{}" .',
        ':out_a cigr:capacity "{}" .',
    ],
)
def test_a_capacity_anywhere_on_the_way_decides_whether_a_source_is_enough(statement):
    text = PLANT + ":run" + DEMAND + ENOUGH_FROM_B
    text += ':line_b cigr:capacity "10 kW" . ' * ("line_a" in statement or "out_a" in statement)
    assert cut_sets(text + statement.format("10 kW")) == [("top",), ("a", "b")]
    assert cut_sets(text + statement.format("9 kW")) == [("b",), ("top",)]


@pytest.mark.parametrize(
    ("rating", "sets"), [(10, [("top",), ("a", "b")]), (9, [("b",), ("top",)])]
)
def test_amounts_in_a_table_go_to_the_capabilities_that_its_rows_name(rating, sets):
    rows = table(
        f"a,make,top,run,power,{rating} kW,10 kW",
        "b,make,top,run,power,10 kW,",
        header="source,source_capability,target,target_capability,resource,source_capacity,demand",
    )
    assert cut_sets(rows, top="top.run") == sets


def test_a_capacity_that_names_no_resource_is_not_unused_for_a_by_product():
    """The source also gives heat, for which nothing states a demand."""
    text = PLANT + ":run" + DEMAND + ENOUGH_FROM_B + ':make_a cigr:capacity "10 kW" .'
    text += """:heat a cig:ResourceType . :duct a cig:Channel ; cig:accommodates :heat .
    :a cig:provides :duct . :top cig:providedBy :duct ."""
    assert "unused-capacity" not in codes(load(text).analyse("run").findings)
    for_heat = text.replace(
        'cigr:capacity "10 kW"', 'cigr:delivers [ cigr:resource :heat ; cigr:quantity "1 kW" ]'
    )
    assert "unused-capacity" in codes(load(for_heat).analyse("run").findings)


@pytest.mark.parametrize("subject", [":line_a", ":in_a"])
@pytest.mark.parametrize("carrier", [":tray", ":hold"])
def test_a_channel_or_its_input_needs_a_component_or_a_capability_as_carrier(subject, carrier):
    tray = ":tray a cig:Component ; cig:has :hold . :hold a cig:Capability . "
    found = cut_sets(f"{PLANT} {tray} {subject} cigr:via {carrier} .")
    assert found == [("top",), ("a", "b"), ("b", "tray")]


@pytest.mark.parametrize("subject", [":g", ":psu"])
def test_what_the_model_expects_is_the_top_event(subject):
    assert load(cables(extra=f"{subject} cigr:expected true .")).analyse().cut_sets == [("g",)]
