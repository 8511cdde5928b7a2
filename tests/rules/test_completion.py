import pytest

import reasoner
from tests.support import CABLE_SETS, PREFIXES, cables, codes, findings, load, table

LAMP = (
    PREFIXES
    + """
:power a cig:ResourceType . :data a cig:ResourceType .
:lead a cig:Channel ; cig:accommodates :power .
:battery a cig:Component ; cig:provides :lead .
:lamp a cig:Component ; cig:providedBy :lead .
"""
)


def points(text, top):
    return set(load(text).analyse(top).single_points)


def test_edges_alone_are_enough():
    assert points(LAMP, "lamp") == {"battery", "lamp", "lead.power.in", "lead.power.out"}


@pytest.mark.parametrize(
    "declared",
    [
        ":lamp cig:has :shine . :shine a cig:Capability .",
        ":lamp cig:has :shine, :look . :shine a cig:Capability ; cig:consumes :power . "
        ":look a cig:Capability .",
    ],
)
def test_an_edge_attaches_the_only_capability_or_those_that_name_its_resource(declared):
    assert points(LAMP + declared, "shine") == {
        "battery",
        "shine",
        "lead.power.in",
        "lead.power.out",
    }


def test_declared_transport_capabilities_serve_edges_and_the_missing_one_is_implied():
    declared = ":lead cig:has :plug . :plug a cig:Capability ; cig:consumes :power ."
    assert points(LAMP + declared, "lamp") == {"battery", "lamp", "plug", "lead.power.out"}


def test_an_edge_yields_to_an_interface_but_only_in_its_own_direction():
    text = (
        LAMP
        + """
    :lead cig:accommodates :data ; cig:has :socket .
    :socket a cig:Capability ; cig:produces :power .
    :lamp cig:has :shine ; cig:provides :lead .
    :shine a cig:Capability ; cig:consumes :power ; cig:produces :data .
    [] a cig:InputInterface ; cig:component :lamp ; cig:channel :lead ;
       cig:component_capabilities :shine ; cig:channel_capabilities :socket ."""
    )
    model = load(text)
    assert model.analyse("shine").single_points == ("battery", "lead.power.in", "shine", "socket")
    assert 'supplies("shine","lead.data.in","data")' in model.query("#show supplies/3.").answers[0]


def test_a_bus_keeps_its_resources_apart():
    rows = table("a,x,r,bus", "b,y,s,bus", header="source,target,resource,channel")
    assert points(rows, "x") == {"a", "x", "bus.r.in", "bus.r.out"}


def test_a_table_and_a_graph_share_their_names():
    graph = LAMP + (
        ':lamp rdfs:label "Desk lamp" ; cig:has :shine . '
        ":shine a cig:Capability ; cig:consumes :power ."
    )
    model = load(graph, table("switch,Desk lamp,data"))
    assert {"switch", "battery"} < set(model.analyse("shine").single_points)
    assert model.capabilities == ("battery", "shine", "switch")


def test_different_things_never_share_an_id():
    rows = table("a,top,r,x", "a.x,top,s,", header="source,target,resource,source_capability")
    assert codes(findings(rows)) == ["id-collision"]
    assert load(rows).analyse("top", perfect_channels=True).single_points == ("a.x", "a.x~2", "top")


def test_a_component_may_be_named_like_a_resource():
    assert points(table("water,tap,water"), "tap") == {
        "tap",
        "water",
        "water->tap.water.in",
        "water->tap.water.out",
    }


@pytest.mark.parametrize(
    "edges",
    [
        "",
        ":battery cig:provides :hub .",
        ":battery cig:provides :hub . :fan a cig:Component ; cig:providedBy :hub .",
    ],
)
def test_the_ends_of_a_channel_that_is_also_a_component_survive_conversion(edges):
    model = load(LAMP + ":hub a cig:Component, cig:Channel ; cig:accommodates :power ." + edges)
    again = load(reasoner.render(model, "turtle"))
    assert again.capabilities == model.capabilities
    assert again.fmea(unsupplied="external").effects == model.fmea(unsupplied="external").effects


def test_a_component_with_no_links_has_a_capability_too():
    assert points(LAMP + ":spare a cig:Component .", "spare") == {"spare"}


def test_an_edge_attaches_only_the_capability_that_produces_its_resource():
    declared = """:battery cig:has :give, :report . :report a cig:Capability .
    :give a cig:Capability ; cig:produces :power ."""
    assert points(LAMP + declared, "lamp") == {"give", "lamp", "lead.power.in", "lead.power.out"}


def test_an_edge_says_what_a_component_produces_and_consumes():
    program = """#show. #show gives(C, R) : produces(C, R), component(C).
    #show takes(C, R) : consumes(C, R), component(C)."""
    (atoms,) = load(LAMP).query(program).answers
    assert set(atoms) == {'gives("battery","power")', 'takes("lamp","power")'}


def test_a_transport_capability_that_names_no_resource_carries_its_channels_only_one():
    text = cables((":k0 a cig:Capability ; cig:produces :electricity", ":k0 a cig:Capability"))
    assert load(text).analyse("f").cut_sets == CABLE_SETS


def test_two_capabilities_that_both_consume_and_produce_are_the_two_ends():
    both = "a cig:Capability ; cig:consumes :power ; cig:produces :power ."
    declared = f":lead cig:has :plug, :socket . :plug {both} :socket {both}"
    assert points(LAMP + declared, "lamp") == {"battery", "lamp", "plug", "socket"}
