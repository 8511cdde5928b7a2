import shutil

import owlready2
import pytest
import rdflib
from rdflib import OWL, RDF, RDFS

import reasoner
from reasoner.graph.graph import CLASSES, LINKS, value_terms
from tests.support import CABLES, ROOT, cables, codes, findings, public_data

ONTOLOGY = ROOT / "ontology" / "cig.owl"
GUFO = "http://purl.org/nemo/gufo#"
needs_java = pytest.mark.skipif(not shutil.which("java"), reason="Java is not installed")


def test_a_standard_tool_opens_it_and_finds_every_term():
    with ONTOLOGY.open("rb") as stream:
        ontology = owlready2.World().get_ontology("urn:test#").load(fileobj=stream)
    defined = {entity.iri for entity in (*ontology.classes(), *ontology.properties())}
    assert defined >= {space + name for name, space in (CLASSES | LINKS | value_terms()).items()}


def test_each_of_our_gufo_axioms_follows_from_gufo():
    ours, full = rdflib.Graph().parse(ONTOLOGY), rdflib.Graph().parse(public_data("gufo/gufo.ttl"))
    groups = [
        set(full.items(head))
        for p in (OWL.members, OWL.disjointUnionOf)
        for head in full.objects(None, p)
    ]
    groups += [set(pair) for pair in full.subject_objects(OWL.disjointWith)]
    axioms = [triple for triple in ours if triple[0].startswith(GUFO)]
    assert len(axioms) > 50
    for subject, predicate, value in axioms:
        if predicate == RDFS.subClassOf:
            assert value in full.transitive_objects(subject, predicate)
        elif predicate == OWL.disjointWith:
            assert any({subject, value} <= group for group in groups)
        else:
            assert (subject, predicate, value) in full
    assert all(
        (term, RDF.type, None) in full
        for triple in ours
        for term in triple
        if term.startswith(GUFO)
    )


@needs_java
def test_it_is_consistent_with_the_full_gufo():
    assert codes(reasoner.check(CABLES, public_data("gufo/gufo.ttl"), owl=True).findings) == [
        "owl-consistent"
    ]


@needs_java
@pytest.mark.parametrize(
    ("axioms", "code"),
    [
        (
            ":head a [ a owl:Restriction ; owl:onProperty cig:has ; owl:maxCardinality 0 ] .",
            "owl-inconsistent",
        ),
        ("x:Both a owl:Class ; rdfs:subClassOf cig:Component, cig:Fault .", "owl-unsatisfiable"),
        (':f cigr:probability 0.1 ; rdfs:comment "two\\nlines" .', "owl-consistent"),
    ],
)
def test_hermit_judges_the_users_axioms(axioms, code):
    assert codes(findings(cables(extra=axioms), owl=True)) == [code]


def test_without_java_that_is_said(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    (finding,) = reasoner.check(CABLES, owl=True).findings
    assert "Java is not installed" in finding.message
