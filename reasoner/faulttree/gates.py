"""Have clingo derive the gates under some top events, as rules/tree.lp defines them."""

from itertools import chain
from typing import Any, NamedTuple

from reasoner.common.resources import rules
from reasoner.faulttree.facts import Facts
from reasoner.faulttree.relations import in_terms, option_rows
from reasoner.runtime.progress import announce

FAILURE_RULES = ("needs", "stores", "expectation", "events", "redundancy", "quantities")


class Derivation(NamedTuple):
    ids: list[str]
    """In sorted order. The atoms hold positions in this list."""
    atoms: dict[str, list[tuple[Any, ...]]]


def derive_gates(facts: Facts) -> Derivation:
    from reasoner.asp.deduction import deduce  # A finished tree needs no clingo.

    announce("deriving the failure logic")
    model = facts.architecture
    ids = sorted(set(facts.other_ids).union(*model.names.nodes.values()))
    number = {id: index for index, id in enumerate(ids)}
    relations = chain(facts.relations(), [("supplies", 3, model.dependencies)])
    program = rules(*FAILURE_RULES, "tree") + (rules("dynamics") if facts.timed else "")
    options = [("option", 2, option_rows(facts.conditions))]
    stated = chain(options, in_terms(relations, number.__getitem__))
    return Derivation(ids, deduce(program, stated).shown)
