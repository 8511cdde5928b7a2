"""Have clingo derive the gates under some top events, as rules/tree.lp defines them."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Any

from reasoner.facts.architecture import Architecture
from reasoner.facts.completed import Setting, failure_relations, option_facts, write
from reasoner.memory import release_memory
from reasoner.resources import rules
from reasoner.watch import checkpoint

FAILURE_RULES = ("needs", "expectation", "events", "redundancy")


@dataclass(frozen=True)
class Derivation:
    ids: list[str]
    """In sorted order. The atoms hold positions in this list."""
    atoms: dict[str, list[list[Any]]]


def derive_gates(model: Architecture, setting: Setting, tops: Iterable[str], timed: bool = False) -> Derivation:
    from reasoner.theory.solver import ground, only_answer  # A finished tree needs no clingo.

    checkpoint("deriving the failure logic")
    ids = sorted(set().union(*model.names.nodes.values()))
    number = {id: index for index, id in enumerate(ids)}
    relations = chain(failure_relations(model, setting, tops), [("supplies", 3, model.supplies)])
    program = rules(*FAILURE_RULES, "tree")
    if timed:
        program += rules("dynamics")
        loops = ((capability, index) for index, loop in enumerate(model.loops) for capability in loop)
        relations = chain(relations, [("loop", 2, loops)])
    control = ground(chain([program, option_facts(setting)], write(relations, number.__getitem__)))
    atoms = only_answer(control)
    del control
    release_memory(sum(map(len, atoms.values())))
    return Derivation(ids, atoms)
