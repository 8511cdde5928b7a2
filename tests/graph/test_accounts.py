"""Every triple is either used or reported."""

import pickle

import pyoxigraph as ox
import pytest

import reasoner
from reasoner.api.model import loaded_of
from reasoner.graph.accounts import graph_accounts
from tests.support import CABLES, PREFIXES, PRINTER, load, public_data, table
from tests.support.graphs import TWO_WELLS

USED = 15
CLASSES = "classes that are not aligned with ours"
PROPERTIES = "properties that are not aligned with ours"
AXIOMS = "axioms that are not applied"


def accounts(model):
    return graph_accounts(pickle.loads(pickle.dumps(loaded_of(model).graph)))


@pytest.mark.parametrize(
    ("extra", "used", "passed_over"),
    [
        ("", 0, []),
        (":east a x:Well .", 0, []),
        (':east rdfs:label "East" ; cigr:probability 0.1 .', 2, []),
        (
            ':east rdfs:comment "Deep" . x:Well rdfs:label "Well" .',
            0,
            [("annotations", 2, ("rdfs:comment", "rdfs:label"))],
        ),
        (":east x:depth 40 ; x:near :west, :tap .", 0, [(PROPERTIES, 3, ("x:depth", "x:near"))]),
        (
            ":east a x:Asset . x:Asset a owl:Class ; rdfs:subClassOf x:Thing .",
            0,
            [
                (AXIOMS, 1, ("rdfs:subClassOf",)),
                (CLASSES, 1, ("x:Asset",)),
                ("declarations", 1, ("owl:Class",)),
            ],
        ),
        (":pipe1 x:of :tap . x:of rdfs:subPropertyOf [ owl:inverseOf cig:providedBy ] .", 3, []),
        (
            ":pour a [ owl:onProperty cig:consumes ; owl:someValuesFrom [ owl:oneOf (:water) ] ] .",
            6,
            [],
        ),
        ("x:Well owl:hasKey (x:n) . :east x:n 1 . :west x:n 1 .", 5, []),
        ("x:n a owl:InverseFunctionalProperty . :east x:n 1 . :west x:n 1 .", 3, []),
        ("x:e owl:sameAs :east ; cigr:probability 0.1 .", 2, []),
        (
            ":east x:probability 0.1 . x:rain x:probability 0.3 .",
            1,
            [(PROPERTIES, 1, ("x:probability",))],
        ),
        (
            "x:mass a gufo:Quality ; gufo:inheresIn :east .",
            1,  # Its class is checked against those that exclude it.
            [("aspects that are no capability or fault", 1, ("gufo:inheresIn",))],
        ),
        (
            "<urn:m> owl:imports <urn:absent>, gufo: .",
            1,
            [("imports that were not loaded", 1, ("owl:imports",))],
        ),
        (
            "@prefix sh: <http://www.w3.org/ns/shacl#> . x:S a sh:NodeShape ; sh:in (1 x:a) .",
            0,
            [("SHACL shapes", 6, ("sh:NodeShape", "sh:in"))],
        ),
        (":east x:said <<( :a :b :c )>> .", 0, [("quoted triples", 1, ())]),
    ],
    ids=range(16),
)
def test_each_triple_has_its_reason(extra, used, passed_over):
    (account,) = accounts(load(TWO_WELLS + extra))
    assert (account.used, list(account.passed_over)) == (USED + used, passed_over)


def test_each_graph_has_its_own_account_and_a_table_none():
    labels = PREFIXES + ':east rdfs:label "East" .'
    found = accounts(load(TWO_WELLS, table("grid,east,power"), labels))
    assert [(one.source[-5:], one.used) for one in found] == [("part0", USED), ("part2", 1)]
    assert accounts(load(table("a,b,power"))) == []


@pytest.mark.parametrize("name", [CABLES, PRINTER, "gufo/gufo.ttl", "brick/soda_brick.ttl"])
def test_the_numbers_add_up(name, write):
    path = public_data(name) if isinstance(name, str) else name
    syntax = ox.RdfFormat.RDF_XML if path == PRINTER else ox.RdfFormat.TURTLE
    account, _ = accounts(reasoner.load(path, write(TWO_WELLS.replace("cables#", "wells#"))))
    total = account.used + sum(omission.number for omission in account.passed_over)
    assert total == len(set(ox.parse(path=path, format=syntax)))
