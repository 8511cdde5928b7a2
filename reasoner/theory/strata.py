"""Ground a program that makes no choices one stratum at a time, without the rules that cannot fire.

clingo indexes every predicate in a rule's body, even if another of them is empty, and keeps a
symbol for each `not p(X)` that it looks up. Most of our rules are about features and mistakes that
a given model does not have, so on a large graph that would be half of the work.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from typing import NamedTuple

import clingo
from clingo import ast

from reasoner.digraph import components

_SHOWN = "#show"
"""Stands for the head of a `#show` statement with a body."""
_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')
_NAME = re.compile(r"\b[a-z]\w*")
_PLAIN_LITERAL = re.compile(r"(not )?([a-z]\w*)\([^:]*\)")


class _Literal(NamedTuple):
    text: str
    names: list[str]
    """All the predicates that it may mention."""
    positive: str | None = None
    negative: str | None = None
    """The predicate, if the literal is one atom, or one negated atom."""


class _Rule(NamedTuple):
    defines: str
    arity: int
    head: str
    body: list[_Literal]

    def can_fire(self, filled: Collection[str]) -> bool:
        return all(one.positive in filled for one in self.body if one.positive)

    def text(self, filled: Collection[str]) -> str:
        body = [one.text for one in self.body if not one.negative or one.negative in filled]
        neck = " : " if self.defines == _SHOWN else " :- "
        return f"{self.head}{neck}{'; '.join(body)}." if body else f"{self.head}."


def ground_by_strata(
    control: clingo.Control, program: str, stated: Collection[str], wanted: Collection[str] = ()
) -> None:
    """The control has the facts already, whose predicates are `stated`. Afterwards it has all the
    shown atoms, and those of the `wanted` predicates. Predicates are told apart by name alone."""
    rules, shown = _parsed(program)
    control.add("".join(["#show.", *(f"#show {name}/{arity}." for name, arity in shown)]))
    control.ground([("base", [])])
    filled = set(stated)
    goals = [_SHOWN, *wanted, *(name for name, _ in shown)]
    for number, stratum in enumerate(_strata(_firing(rules, filled), goals)):
        if not (firing := _firing(stratum, filled)):
            continue
        defined = {rule.defines for rule in firing}
        part, possible = f"stratum{number}", filled | defined
        control.add(part, [], "\n".join(rule.text(possible) for rule in firing))
        control.ground([(part, [])])
        filled.update(_with_atoms(control, firing))


def _with_atoms(control: clingo.Control, rules: list[_Rule]) -> Iterator[str]:
    atoms = control.symbolic_atoms
    for name, arity in {(rule.defines, rule.arity) for rule in rules}:
        if any(atoms.by_signature(name, arity)):
            yield name


def _firing(rules: list[_Rule], filled: set[str]) -> list[_Rule]:
    """The rules whose positive literals are about filled predicates, or those of such rules."""
    possible = set(filled)
    while True:
        firing = [rule for rule in rules if rule.can_fire(possible)]
        if possible.issuperset(rule.defines for rule in firing):
            return firing
        possible.update(rule.defines for rule in firing)


def _strata(rules: list[_Rule], goals: Iterable[str]) -> Iterator[list[_Rule]]:
    """The rules that the goals rest on, in groups that each come after all that they read."""
    defining: dict[str, list[_Rule]] = {}
    for rule in rules:
        defining.setdefault(rule.defines, []).append(rule)
    number, grouped = {name: index for index, name in enumerate(defining)}, list(defining.values())

    def numbers(names: Iterable[str]) -> list[int]:
        return [number[name] for name in names if name in number]

    reads = [
        numbers(name for rule in some for literal in rule.body for name in literal.names)
        for some in grouped
    ]
    for group in components(reads, numbers(goals)):
        yield [rule for index in group for rule in grouped[index]]


@cache
def _parsed(program: str) -> tuple[list[_Rule], list[tuple[str, int]]]:
    """The rules, and the name and the arity of each predicate that is shown whole."""
    statements: list[ast.AST] = []
    ast.parse_string(program, statements.append)
    rules, shown = [], []
    for statement in statements:
        kind = statement.ast_type
        if kind == ast.ASTType.Rule:
            atom, body = statement.head.atom.symbol, list(map(_literal, statement.body))
            rules.append(_Rule(atom.name, len(atom.arguments), str(atom), body))
        elif kind == ast.ASTType.ShowTerm:
            body = list(map(_literal, statement.body))
            rules.append(_Rule(_SHOWN, 0, f"#show {statement.term}", body))
        elif kind == ast.ASTType.ShowSignature and statement.name:
            shown.append((statement.name, statement.arity))
    return rules, shown


def _literal(literal: ast.AST) -> _Literal:
    text = str(literal)
    bare = _STRING.sub("", text)
    if not (plain := _PLAIN_LITERAL.fullmatch(bare)):
        return _Literal(text, _NAME.findall(bare))
    is_negated, name = plain.groups()
    return _Literal(text, [name], None if is_negated else name, name if is_negated else None)
