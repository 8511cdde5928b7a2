"""Grounding by strata, and the ways that large models take, against plain clingo."""

import os

import clingo
import pytest
from hypothesis import given

import reasoner
from reasoner.asp import deduction
from reasoner.asp.deduction import deduce
from reasoner.model.completion import completing as completion
from reasoner.readers.rdf import parsing
from reasoner.runtime import worker
from tests.support import CABLE_SETS, cables, codes, examples, findings, load
from tests.support.systems import cases


def in_one_go(program, relations, symbolic):
    control = clingo.Control(["--warn=none"])
    facts = (f"{name}({','.join(map(str, row))})." for name, _, rows in relations for row in rows)
    control.add(program + "".join(facts))
    control.ground([("base", [])])
    shown = set()
    control.solve(on_model=lambda model: shown.update(map(str, model.symbols(shown=True))))
    atoms = control.symbolic_atoms
    return shown, {atom.symbol for one in symbolic for atom in atoms.by_signature(*one)}


def compared(program, relations, symbolic=(), terms=(), **more):
    def term(argument):
        return "{}({})".format(*argument.split()) if isinstance(argument, str) else str(argument)

    relations = [(name, arity, list(rows)) for name, arity, rows in relations]
    found = deduce(program, relations, symbolic, terms, **more)
    rows = ((name, row) for name, some in found.shown.items() for row in some)
    shown = {f"{name}({','.join(map(term, row))})" for name, row in rows}
    assert (shown or not terms) and (shown, set(found.symbols)) == in_one_go(
        program, relations, symbolic
    )
    return found


@pytest.mark.parametrize("many_facts", [0, 10**9])
@examples(1 / 3)
@given(case=cases)
def test_the_atoms_are_those_of_the_whole_program(many_facts, case):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(deduction, "MANY_FACTS", many_facts)
        patch.setattr(completion, "deduce", compared)
        patch.setattr(deduction, "deduce", compared)
        result = case.model().analyse(case.top, limit=None, **case.options)
    assert set(map(frozenset, result.cut_sets)) == case.oracle.cut_sets(case.top)


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(deduction, "MANY_FACTS", 0)
    monkeypatch.setattr(parsing, "LARGE", 0)
    monkeypatch.setattr(parsing, "_BATCH", 7)


def test_a_large_graph_and_a_file_after_it_give_the_same_sets(as_if_large):
    second = "<urn:x:a> <http://www.w3.org/2000/01/rdf-schema#label> 'a' ."
    assert load(cables(), second).analyse("f").cut_sets == CABLE_SETS


def test_a_large_graph_gets_the_same_findings(as_if_large):
    extra = ':psu cig:has :f . :f cigr:probability "é" . <a b> a cig:Component .'
    found = codes(findings(cables(extra=extra)))
    assert {"several-bearers", "bad-value", "ill-formed-iri"} <= set(found)


def test_a_syntax_error_in_a_large_graph_names_its_line(as_if_large):
    text = cables(extra="\n:a :b .")
    with pytest.raises(reasoner.InputError, match=f"line {text.count(chr(10)) + 1}:"):
        load(text)


def test_a_large_graph_needs_no_named_pipe(as_if_large, monkeypatch):
    monkeypatch.delattr(os, "mkfifo", raising=False)
    assert load(cables()).analyse("f").cut_sets == CABLE_SETS


def test_a_large_graph_needs_no_fork(as_if_large, monkeypatch):
    monkeypatch.setattr(worker, "_can_fork", lambda: False)
    assert load(cables()).analyse("f").cut_sets == CABLE_SETS
