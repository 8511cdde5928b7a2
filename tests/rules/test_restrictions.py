"""A restriction on any property is met by what the model states or implies, and by nothing else."""

import pytest

from tests.support import cables, codes, findings

MORE = """
:ink a cig:ResourceType . :tube a cig:Channel ; cig:accommodates :ink .
:tank a cig:Component ; cig:has :hold ; cig:provides :tube . :hold a cig:Capability .
:pen a cig:Component ; cig:has :write ; cig:providedBy :tube . :write a cig:Capability .
:wear a cig:Fault ; gufo:inheresIn :psu ; cig:prevents :g .
:fire a cigr:CommonCause ; cigr:affects :c0 .
:f cigr:demand :need . :need cigr:resource :electricity ; cigr:quantity "2oo2" .
:stray a cig:Capability ; cig:consumes :ink ; cig:produces :ink .
"""
RELATED = [
    ("stray", "cig:consumes", "ink"),
    ("write", "cig:consumes", "ink"),
    ("pen", "cig:consumes", "ink"),
    ("stray", "cig:produces", "ink"),
    ("hold", "cig:produces", "ink"),
    ("tank", "cig:produces", "ink"),
    ("h0", "cig:produces", "electricity"),
    ("psu", "cig:provides", "c0"),
    ("head", "cig:providedBy", "c0"),
    ("psu", "cig:has", "g"),
    ("c0", "cig:accommodates", "electricity"),
    ("wear", "cig:prevents", "g"),
    ("c0_inlet", "cig:component", "psu"),
    ("c0_inlet", "cig:channel", "c0"),
    ("c0_inlet", "cig:component_capabilities", "g"),
    ("c0_inlet", "cig:channel_capabilities", "h0"),
    ("fire", "cigr:affects", "c0"),
    ("f", "cigr:demand", "need"),
    ("need", "cigr:resource", "electricity"),
    ("c0", "[ owl:inverseOf cigr:affects ]", "fire"),
]


def is_met(subject, property, restriction, extra=""):
    axiom = f":{subject} a [ owl:onProperty {property} ; {restriction} ] ."
    return "axiom-not-followed" not in codes(findings(cables(extra=MORE + axiom + extra)))


@pytest.mark.parametrize(("subject", "property", "value"), RELATED)
def test_a_value_of_the_right_class_meets_a_restriction(subject, property, value):
    assert is_met(subject, property, "owl:someValuesFrom x:Wanted", f":{value} a x:Wanted .")
    assert not is_met(subject, property, "owl:someValuesFrom x:Wanted")


def test_any_value_counts_for_a_cardinality_with_no_class():
    assert is_met("f", "cig:consumes", "owl:minCardinality 1")
    assert not is_met("g", "cig:consumes", "owl:minCardinality 1")


@pytest.mark.parametrize(("least", "met"), [(2, True), (3, False)])
def test_a_demand_for_enough_units_meets_a_cardinality(least, met):
    restriction = f"owl:minQualifiedCardinality {least} ; owl:onClass :ink"
    demand = ":write cigr:demand [ cigr:resource :ink ; cigr:quantity 2 ] ."
    assert is_met("write", "cig:consumes", restriction, demand) == met
