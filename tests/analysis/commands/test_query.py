import random

import pytest
from hypothesis import given

import reasoner
from tests.support import AWKWARD, CABLE_SETS, CABLES, as_sets, awkward_table, codes, lattice, load
from tests.support.systems import cases, seeds

CUTS = '{ fault(E) : event(E) }. :- not error("f"). #show fault/1.'


@pytest.fixture(scope="module")
def model():
    return reasoner.load(CABLES)


def faults(answers):
    return as_sets([[atom.split('"')[1] for atom in atoms] for atoms in answers.answers])


@given(cases)
def test_minimal_answers_are_the_minimal_cut_sets(case):
    answers = case.model().query(
        CUTS.replace('"f"', f'"{case.top}"'), mode="minimal", **case.options
    )
    assert faults(answers) == case.oracle.cut_sets(case.top) and answers.complete


@given(cases, seeds)
def test_where_keeps_the_minimal_sets_that_satisfy_it(case, seed):
    rng, oracle = random.Random(seed), case.oracle
    other, wanted, limit = (
        rng.choice(case.system.capabilities),
        rng.random() < 0.5,
        rng.choice([None, 1]),
    )
    expected = {
        members
        for members in oracle.cut_sets(case.top)
        if (other in oracle.errors(members)) == wanted
    }
    result = case.model().analyse(
        case.top, where=f':- {"not" * wanted} error("{other}").', limit=limit, **case.options
    )
    listed = as_sets(result.cut_sets)
    assert listed <= expected and len(listed) == len(list(expected)[:limit])
    assert (result.count, result.complete) == (len(expected), listed == expected)


def test_modes(model):
    assert len(model.query(CUTS).answers) == 64 - 7
    assert faults(model.query(CUTS, mode="minimal")) == as_sets(CABLE_SETS)
    one = '1 { fault("h0"); fault("k0") } 1. #show error/1.'
    assert model.query(one, mode="brave").answers == (('error("h0")', 'error("k0")'),)
    assert model.query(one, mode="cautious").answers == (('error("k0")',),)
    assert model.query(':- event("f").', mode="brave").answers == ()


def test_minimize_is_honoured_in_every_mode(model):
    cheapest = CUTS + "#minimize { 1, E : fault(E) }."
    assert faults(model.query(cheapest)) == as_sets(CABLE_SETS[:2]) and model.query(
        cheapest
    ).cost == (1,)
    assert model.query(cheapest, mode="brave").answers == (('fault("f")', 'fault("g")'),)
    assert faults(
        model.query(CUTS + '#minimize { 1, E : fault(E), E < "h" }.', mode="minimal")
    ) == as_sets(CABLE_SETS[2:])


def test_a_limit_is_reported(model):
    assert [model.query(CUTS, limit=limit).complete for limit in (0, 56, 57, None)] == [
        False,
        False,
        True,
        True,
    ]


def test_a_users_own_predicates_do_not_touch_the_theory(model):
    program = (
        'works("f"). broken("g"). top("x"). needs(1, 2). fault("h0"). '
        '#show error/1. #show depends("f", X) : depends("f", X), X < "h".'
    )
    assert model.query(program, loops="grounded").answers == (
        ('error("h0")', 'error("k0")', 'depends("f","g")'),
    )


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ('fault("g").\n:- not error("f")\nfoo.', "line 3: syntax error"),
        ('\nfault("g")', "line 2: syntax error"),
        ("\np(X) :- not event(X).", "line 2: unsafe variables"),
        (':- not eror("f").', "nothing defines eror/1. Did you mean error/1"),
        ("#show faults/1.", "Did you mean fault/1"),
        (':- error("f", "g").', "nothing defines error/2"),
        (':- not error("ff").', 'Did you mean "f"'),
        (':- error("f"; "deposit ink").', 'Did you mean "f"'),
        (":- not error(f).", "in quotes"),
        ('fault("psu").', "no basic event under these options"),
        ("fault(X) :- component(X).", "no basic event under these options"),
        ('error("f").', "comes from the model"),
        ('#include "other.lp".', "#include is refused"),
        ('%* %* *% *% #include "other.lp".', "#include is refused"),
        ("#script (python) print(1) #end.", "#script is refused"),
        ("p(@f(1)).", "@ is refused"),
        ("p(é).", "only in a string"),
        ('p("\\é").', "not closed"),
        ("p(4294967297).", "32-bit"),
        ("#program later. p.", "base part"),
    ],
)
def test_slips_are_reported_rather_than_answered(model, program, message):
    with pytest.raises(reasoner.InputError, match=message):
        model.query(program)


def test_comments_and_strings_may_hold_anything(model):
    assert model.query('% é #include\np("#script é"). %* é *%').answers == (('p("#script é")',),)


def test_a_misspelt_id_outside_our_predicates_gets_a_warning(model):
    assert codes(model.query('p(E) :- event(E), E = "h9".').findings) == ["unknown-id"]


def test_awkward_ids_stay_text():
    (atoms,) = load(awkward_table()).query("#show component/1.").answers
    escaped = (name.replace("\\", "\\\\").replace('"', '\\"') for name in [*AWKWARD, "top"])
    assert set(atoms) == {f'component("{name}")' for name in escaped}


def test_a_timeout_returns_the_answers_so_far():
    answers = load(lattice(3, 5)).query("{ fault(E) : event(E) }. #show.", limit=None, timeout=2)
    assert answers.stopped and not answers.complete


def test_sparql_sees_implied_things_and_dependencies(model):
    answers = model.sparql("SELECT ?on WHERE { :k0 cigr:dependsOn ?on }")
    assert answers.answers == (
        ("https://example.org/cables#g",),
        ("https://example.org/cables#h0",),
    )
    assert model.sparql("ASK { :g cigr:supplies+ :f ; gufo:inheresIn :psu }").answers == (
        ("true",),
    )
    assert not model.sparql("SELECT * WHERE { ?s ?p ?o }", limit=3).complete
    assert codes(model.sparql("ASK { :gg ?p ?o }").findings) == ["unknown-id"]


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * WHERE { SERVICE <urn:elsewhere> { ?s ?p ?o } }",
        "ASK { FILTER EXISTS { SERVICE <urn:elsewhere> { ?s ?p ?o } } }",
        "SELECT * FROM <urn:elsewhere> WHERE { ?s ?p ?o }",
        "DELETE WHERE { ?s ?p ?o }",
        "SELECT * WHERE { ?s cigr:suplies+ ?o }",
        "SELECT WHERE",
    ],
)
def test_sparql_that_would_leave_the_model_or_is_misspelt_is_refused(model, query):
    with pytest.raises(reasoner.InputError):
        model.sparql(query)
