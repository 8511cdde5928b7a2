"""Each property of the vocabulary holds its subject and its value to a class."""

import pytest

from tests.support import cables, codes, findings

INTERFACE = "an InputInterface or OutputInterface"
MISFITS = [
    (":x cig:has :u . :u a cig:Capability", "a Component or Channel"),
    (":psu cig:has :x", "a Capability or Fault"),
    (":x cig:consumes :electricity", "a Capability"),
    (":f cig:consumes :x", "a ResourceType"),
    (":x cig:produces :electricity", "a Capability"),
    (":f cig:produces :x", "a ResourceType"),
    (":x cig:accommodates :electricity", "a Channel"),
    (":c0 cig:accommodates :x", "a ResourceType"),
    (":x cig:component :psu", INTERFACE),
    (":x cig:channel :c0", INTERFACE),
    (":x cig:component_capabilities :g", INTERFACE),
    (":x cig:channel_capabilities :h0", INTERFACE),
    (":x a cig:Interface", INTERFACE),
    (":c0_inlet cig:component :x", "a Component"),
    (":c0_inlet cig:channel :x", "a Channel"),
    (":c0_inlet cig:component_capabilities :x", "a Capability"),
    (":c0_inlet cig:channel_capabilities :x", "a Capability"),
    (":x cig:provides :c0", "a Component"),
    (":psu cig:provides :x", "a Channel"),
    (":x cig:providedBy :c0", "a Component"),
    (":head cig:providedBy :x", "a Channel"),
    (":x cig:prevents :g", "a Fault"),
    (":u a cig:Fault ; gufo:inheresIn :psu ; cig:prevents :x", "a Capability"),
    (":x cigr:affects :g", "a CommonCause"),
    (":u a cigr:CommonCause ; cigr:affects :x", "a Capability, Component or Channel"),
    (":x cigr:demand [ cigr:resource :electricity ; cigr:quantity 2 ]", "a Capability"),
    (":x cigr:delivers [ cigr:resource :electricity ; cigr:quantity 2 ]", "a Capability"),
    (":f cigr:demand [ cigr:resource :x ; cigr:quantity 2 ]", "a ResourceType"),
    (":x cigr:expected true", "a Capability"),
    (":x cigr:capacity 2", "a Capability"),
    (":x cigr:probability 0.1", "a Capability, Fault, CommonCause, Component or Channel"),
    (":x cigr:via :psu", "a Channel or a channel's input"),
    (":c0 cigr:via :x", "a Component or Capability"),
    (':x cigr:loops "grounded"', "a Channel or an owl:Ontology"),
]


@pytest.mark.parametrize(("statement", "wanted"), MISFITS, ids=[one for one, _ in MISFITS])
def test_an_individual_in_the_wrong_place_is_told_what_it_has_to_be(statement, wanted):
    found = [one for one in findings(cables(extra=statement + " .")) if one.code == "wrong-type"]
    assert [one.subjects for one in found] == [("x",)]
    assert f"x is not {wanted}, but" in found[0].message


def test_a_basic_event_of_the_users_own_may_have_failure_data():
    text = cables(extra=":x a cigr:BasicEvent ; cigr:probability 0.1 .")
    assert "wrong-type" not in codes(findings(text))
