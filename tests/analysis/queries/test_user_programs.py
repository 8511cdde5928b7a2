"""A user's program means in `query`, `--where` and `--rules` what it means to plain clingo."""

import random

import clingo
import pytest
from hypothesis import given

import reasoner
from tests.support import codes, examples, files, findings, load, table
from tests.support.programs import NAMES, answer_sets, random_program
from tests.support.systems import seeds

PAIR = table("a,c,r", "b,c,r")
PLAIN = {"by": "object", "perfect_links": True}
THEORY = """event("a"; "b"; "c").
error(E) :- fault(E). error("c") :- fault("a"), fault("b").
"""
"""The components of PAIR, with no help from our rules."""
GIVEN = 'd(1..3). e(1) :- error("a"). e(2) :- error("c").\n'
CHOICE = "{ fault(E) : event(E) }.\n"
FEWER = examples(1 / 2)


@pytest.fixture(scope="module")
def model():
    return load(PAIR)


def plain_clingo(program):
    control = clingo.Control(["0", "--warn=none"])
    control.add(THEORY + program)
    control.ground([("base", [])])
    return answer_sets(control)


def answers(model, program, **options):
    found = model.query(program, limit=None, **PLAIN | options).answers
    return sorted(sorted(set(atoms)) for atoms in found)


@FEWER
@given(seed=seeds)
def test_a_query_has_the_answer_sets_of_plain_clingo(model, seed):
    program = CHOICE + GIVEN + random_program(random.Random(seed)).text
    assert answers(model, program) == plain_clingo(program)


@FEWER
@given(seed=seeds)
def test_where_keeps_the_sets_under_which_plain_clingo_finds_an_answer(model, seed):
    rng = random.Random(seed)
    program = GIVEN + random_program(rng).text + f":- not {rng.choice(NAMES)}(1)."
    kept = [
        members
        for members in [("c",), ("a", "b")]
        if plain_clingo(program + "".join(f'fault("{event}").' for event in members))
    ]
    assert model.analyse("c", where=program, **PLAIN).cut_sets == kept


@FEWER
@given(seed=seeds)
def test_a_team_rule_is_broken_where_plain_clingo_can_make_its_body_true(seed):
    rng = random.Random(seed)
    statements = [one for one in random_program(rng).statements if not one.startswith(":-")]
    program = CHOICE + GIVEN + " ".join(statements)
    body = "fault(E), {}(1), not {}(2)".format(*rng.sample(NAMES, 2))
    possible = plain_clingo(f"{program} #show. #show E : {body}.")
    with files(f"{program}\n:- {body}.") as (path,):
        if not possible:
            with pytest.raises(reasoner.InputError, match="contradict"):
                findings(PAIR, rules=path, **PLAIN)
            return
        found = findings(PAIR, rules=path, **PLAIN)
    subjects = {f'"{id}"' for one in found if one.code == "team-rule" for id in one.subjects}
    assert subjects == set().union(*possible)


def test_a_classically_negated_atom_is_shown_like_any_other(model):
    assert answers(model, "-p(1). q :- -p(1).") == [["-p(1)", "q"]]


@pytest.mark.parametrize(
    "harmless",
    [
        '-error(C) :- capability(C), not error(C). :- -error("a").',
        "-fault(E) :- event(E), not fault(E).",
        '-expected("a") :- #false.',
        'not error("b") :- fault("a").',
        'not expected("a") :- #false.',
        "#defined expected/1.",
    ],
)
def test_to_deny_or_declare_a_predicate_of_the_model_is_not_to_define_it(model, harmless):
    program = harmless + ' fault("a"). #show. #show C : error(C), component(C).'
    assert answers(model, program) == [['"a"']]


def test_declaring_instance_keeps_the_models_classes(model):
    program = '#defined instance/2. #show. #show X : instance(X, "Component").'
    assert answers(model, program) == [['"a"', '"b"', '"c"']]


@pytest.mark.parametrize(
    "constants",
    ["#const links = 2. #const channels = 2.", "#const object = 1. #const capability = 1."],
)
def test_a_users_constants_do_not_touch_the_theory(constants):
    model = load(table("a,c,r,wire", header="source,target,resource,channel"))
    assert answers(model, constants + "#show event/1.") == [
        ['event("a")', 'event("c")', 'event("wire")']
    ]


@pytest.mark.parametrize(
    ("program", "message"),
    [
        (':- -error("a").', "nothing defines -error/1"),
        ("-p(1). :- p(1).", "nothing defines p/1"),
        ('-error("aa").', 'Did you mean "a"'),
        ('#program base(n). :- error("a").', "base part"),
        ('_cig_broken("a").', "kept for our own rules"),
    ],
)
def test_what_would_be_passed_over_in_silence_is_refused(model, program, message):
    with pytest.raises(reasoner.InputError, match=message):
        model.query(program)


@pytest.mark.parametrize(
    "rule",
    [
        'violation("down", "It is down.", C) :- component(C), error("cc").',
        '{ warning("down", "It is down.", C) } :- component(C), error("cc").',
        'no_violation(1) :- error("cc").',
    ],
)
def test_a_misspelt_id_in_a_rule_that_derives_a_finding_is_named(write, rule):
    (finding,) = findings(PAIR, rules=write(rule))
    assert finding.code == "unknown-id" and '"cc"' in finding.message


def test_the_words_of_a_finding_are_not_taken_for_ids(write):
    rules = write('warning("a1", "c.", C) :- component(C), C = "a".')
    assert codes(findings(PAIR, rules=rules)) == ["a1"]


def test_a_finding_with_too_few_arguments_is_not_lost_in_silence(write):
    (finding,) = findings(PAIR, rules=write('\nviolation("Too few.", C) :- component(C).'))
    assert finding.code == "program-remark" and "line 2: violation/2" in finding.message


def test_constraints_on_one_line_are_told_apart(write):
    rules = write(':- component(X), X = "a". :- component(X), X = "b".')
    found = findings(PAIR, rules=rules)
    assert [finding.subjects for finding in found] == [("a",), ("b",)]
    assert '"b"' not in found[0].message and '"a"' not in found[1].message
