"""Ground a stratified program one stratum at a time, without the rules that cannot fire.

clingo indexes every predicate in a rule's body, even if another of them is empty, and keeps a
symbol for each `not p(X)` that it looks up. Most of our rules are about features and mistakes that
a given model does not have, so on a large graph that would be half of the work.

A stratified program has exactly one answer set, so a rule that nothing shown rests on can be left
out. That is not so for constraints, choices or recursion through negation. A program with those,
or with anything else that this module does not know, goes to clingo whole.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import clingo
from clingo import ast
from clingo.ast import AST, ASTType, Sign

from reasoner.common.digraph import components

_SHOWN = "#show"
"""Stands for the head of a `#show` statement with a body."""
_PLAIN_LITERAL = re.compile(r'(not )?([a-z]\w*)(?:\([\w ,()"]*\))?')
"""An atom or its negation, as clingo prints it. With no operator in it, it is no comparison. Nor
has it undefined arithmetic or an empty interval, which stop a rule even from under a `not`."""


class _Unsupported(Exception):
    """The program has something other than normal rules and `#show` statements."""


class _Literal(NamedTuple):
    text: str
    names: list[str]
    """All the predicates that it mentions."""
    positive: str | None = None
    """A predicate without whose atoms the literal is false."""
    negative: str | None = None
    """A predicate without whose atoms the literal is true."""


@dataclass
class _Rule:
    defines: str
    arity: int
    head: str
    body: list[_Literal]

    def __post_init__(self) -> None:
        self.requires = {one.positive for one in self.body if one.positive}

    def text(self, filled: Collection[str]) -> str:
        body = [one.text for one in self.body if not one.negative or one.negative in filled]
        neck = " : " if self.defines == _SHOWN else " :- "
        return f"{self.head}{neck}{'; '.join(body)}." if body else f"{self.head}."


class _Program(NamedTuple):
    rules: list[_Rule]
    shown: list[tuple[str, int]]
    """The name and the arity of each predicate that is shown whole."""


def ground_by_strata(
    control: clingo.Control, program: str, stated: Collection[str], wanted: Collection[str] = ()
) -> None:
    """Ground the program, so that it shows what it would show if it were grounded whole.

    The control has the facts already, whose predicates are `stated`. Afterwards it also has all
    the atoms of the `wanted` predicates. Predicates are told apart by name alone.
    """
    if (stratified := _stratified(program)) is None:
        control.add(program)
        control.ground([("base", [])])
        return
    rules, shown = stratified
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
    """Return the rules whose positive literals are about filled predicates, or derived ones."""
    possible = set(filled)
    while True:
        firing = [rule for rule in rules if rule.requires <= possible]
        if possible.issuperset(rule.defines for rule in firing):
            return firing
        possible.update(rule.defines for rule in firing)


def _strata(rules: list[_Rule], goals: Iterable[str]) -> Iterator[list[_Rule]]:
    """Yield the rules that the goals rest on, in groups that come after all that they read."""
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
def _stratified(program: str) -> _Program | None:
    """Return the parsed program, or None unless it is normal, stratified and says what it shows."""
    try:
        parsed = _parsed(program)
    except _Unsupported:
        return None
    for stratum in _strata(parsed.rules, (rule.defines for rule in parsed.rules)):
        defined = {rule.defines for rule in stratum}
        literals = (literal for rule in stratum for literal in rule.body)
        if any(not one.positive and defined.intersection(one.names) for one in literals):
            return None
    return parsed


def _parsed(program: str) -> _Program:
    statements: list[AST] = []
    ast.parse_string(program, statements.append)
    rules, signatures = [], []
    for statement in statements:
        kind = statement.ast_type
        if kind == ASTType.Comment or kind == ASTType.Defined:
            continue
        if kind == ASTType.Rule:
            rules.append(_rule(statement))
        elif kind == ASTType.ShowTerm:
            body = list(map(_literal, statement.body))
            rules.append(_Rule(_SHOWN, 0, f"#show {statement.term}", body))
        elif kind == ASTType.ShowSignature and statement.positive:
            signatures.append((statement.name, statement.arity))
        elif str(statement) != "#program base.":
            raise _Unsupported
    if not signatures:  # clingo then shows every atom.
        raise _Unsupported
    return _Program(rules, [(name, arity) for name, arity in signatures if name])


def _rule(rule: AST) -> _Rule:
    head = rule.head
    if head.ast_type != ASTType.Literal or head.sign != Sign.NoSign:
        raise _Unsupported
    atom = _function(head.atom)
    text = str(atom)
    # Most bodies are told from their text, since each step into clingo's syntax tree is slow.
    pieces = str(rule).removeprefix(f"{text} :- ").removesuffix(".").split("; ")
    body = list(filter(None, map(_plain_literal, pieces)))
    if len(body) < len(pieces) or pieces == [text]:
        body = list(map(_literal, rule.body))
    return _Rule(atom.name, len(atom.arguments), text, body)


def _function(atom: AST) -> AST:
    """Return the term of an atom that has neither a pool of arguments nor classical negation."""
    if atom.ast_type != ASTType.SymbolicAtom or (term := atom.symbol).ast_type != ASTType.Function:
        raise _Unsupported
    function: AST = term
    return function


def _plain_literal(text: str) -> _Literal | None:
    """Return the literal that a text spells, if it is only an atom or its negation."""
    if text.count('"') % 2 or not (plain := _PLAIN_LITERAL.fullmatch(text)):
        return None
    is_negated, name = plain.groups()
    return _Literal(text, [name], None if is_negated else name, name if is_negated else None)


def _literal(literal: AST) -> _Literal:
    if plain := _plain_literal(text := str(literal)):
        return plain
    names = list(_predicates(literal))
    is_positive = (
        literal.ast_type == ASTType.Literal
        and literal.sign == Sign.NoSign
        and literal.atom.ast_type == ASTType.SymbolicAtom
    )
    return _Literal(text, names, names[0] if is_positive else None)


def _predicates(node: AST) -> Iterator[str]:
    """Yield the name of each predicate in a part of a rule's body."""
    match node.ast_type:
        case ASTType.Comparison | ASTType.BooleanConstant:
            return
        case ASTType.Literal:
            parts = [node.atom]
        case ASTType.ConditionalLiteral:
            parts = [node.literal, *node.condition]
        case ASTType.Aggregate | ASTType.BodyAggregate:
            parts = node.elements
        case ASTType.BodyAggregateElement:
            parts = node.condition
        case _:
            yield _function(node).name
            return
    for part in parts:
        yield from _predicates(part)
