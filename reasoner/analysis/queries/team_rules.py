"""A team's own constraints. Each plain `:- ...` is rewritten to derive a finding."""

from collections import defaultdict
from dataclasses import replace

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from reasoner.analysis.queries.grounding import ground_with
from reasoner.analysis.queries.programs import PRIVATE, Program, check_ids, walk
from reasoner.asp.solver import solve
from reasoner.common.errors import InputError
from reasoner.common.findings import Finding, Severity, finding_at
from reasoner.common.phrases import listed
from reasoner.model.supply.structure import Structure

_BROKEN = PRIVATE + "rule_broken"
_FINDINGS = ("violation", "warning")
_STEERING = (ASTType.ShowSignature, ASTType.ShowTerm, ASTType.Minimize)


def apply_team_rules(structure: Structure, program: Program) -> list[Finding]:
    """Return the findings that hold in any answer set, so that the rules may choose faults."""
    system = structure.system
    statements = [
        _deriving(statement, index)
        for index, statement in enumerate(program.statements)
        if statement.ast_type not in _STEERING
    ]
    shows = f"#show {_BROKEN}/2. #show violation/3. #show warning/3."
    tops, arguments = system.architecture.bearers, ["0", "--enum-mode=brave"]
    control, findings = ground_with(structure, tops, program, statements, shows, arguments)
    atoms: list[clingo.Symbol] = []

    def on_model(answer: clingo.Model) -> None:
        atoms[:] = answer.symbols(shown=True)

    if not solve(control, on_model).satisfiable:
        raise InputError(
            f"{program.name}: the rules contradict themselves. "
            "State requirements as constraints (:- ...)."
        )
    cases: dict[tuple[str, Severity, str, str], list[clingo.Symbol]] = defaultdict(list)
    wordings: dict[clingo.Symbol, tuple[str, str]] = {}
    for atom in sorted(atoms):
        if atom.name == _BROKEN:
            index, bindings = atom.arguments
            if index not in wordings:
                wordings[index] = _wording(program, program.statements[index.number])
            cases["team-rule", "error", *wordings[index]].append(bindings)
        else:
            name, text, subject = atom.arguments
            severity: Severity = "error" if atom.name == "violation" else "warning"
            cases[_text(name), severity, program.name, _text(text)].append(subject)
    for (code, severity, place, wording), terms in cases.items():
        parts = [
            term.arguments if term.type == clingo.SymbolType.Function and not term.name else [term]
            for term in terms
        ]
        strings = (one for part in parts for one in part if one.type == clingo.SymbolType.String)
        subjects = dict.fromkeys(one.string for one in strings)
        if examples := listed([" with ".join(map(_text, part)) for part in parts if part]):
            wording += f" It concerns {examples}."
        findings.append(finding_at(place, code, severity, wording, subjects))
    plain = replace(program, statements=list(map(_WithoutWording(), program.statements)))
    return findings + _misshapen_findings(program) + check_ids(plain, system.names, strict=False)


class _WithoutWording(ast.Transformer):
    """Takes the code and the message out of each finding, since they are no ids."""

    def visit_Function(self, term: AST) -> AST:
        return term.update(arguments=term.arguments[2:]) if term.name in _FINDINGS else term


def _misshapen_findings(program: Program) -> list[Finding]:
    """Warn of each `violation` or `warning` that nothing reads, as it has the wrong arity."""
    found = []
    for (name, arity), line in program.defined.items():
        if line and name in _FINDINGS and arity != 3 and (name, arity) not in program.used:
            place = f"{program.name}, line {line}"
            text = f"{name}/{arity} is never reported. Write {name}(Code, Message, Subject)."
            found.append(finding_at(place, "program-remark", "warning", text))
    return found


def _text(term: clingo.Symbol) -> str:
    return term.string if term.type == clingo.SymbolType.String else str(term)


def _wording(program: Program, constraint: AST) -> tuple[str, str]:
    """Return a constraint's place, and the comment right above it or else the constraint."""
    line = constraint.location.begin.line
    lines = [text.strip() for text in program.text.split("\n")]
    start = line - 1
    while start and lines[start - 1].startswith("%"):
        start -= 1
    comment = " ".join(text.strip("%* ") for text in lines[start : line - 1])
    rules = (one for one in program.statements if one.ast_type == ASTType.Rule)
    is_alone = sum(one.location.begin.line == line for one in rules) == 1
    quoted = lines[line - 1] if is_alone else str(constraint).removeprefix("#false ")
    return f"{program.name}, line {line}", f"this rule is broken: {comment or quoted}"


def _deriving(statement: AST, index: int) -> AST:
    """Return a constraint as a rule that derives its index and bindings, and else the statement."""
    if statement.ast_type != ASTType.Rule or str(statement.head) != "#false":
        return statement
    at = statement.location
    atoms = [
        literal.atom
        for literal in statement.body
        if literal.ast_type == ASTType.Literal
        and not literal.sign
        and literal.atom.ast_type == ASTType.SymbolicAtom
    ]
    # A variable in one alternative of a pool need not be bound in the others.
    nodes = [node for atom in atoms if len(atom.unpool()) == 1 for node in walk(atom)]
    names = dict.fromkeys(
        node.name for node in nodes if node.ast_type == ASTType.Variable and node.name != "_"
    )
    bindings = ast.Function(at, "", [ast.Variable(at, name) for name in names], False)
    head = ast.Function(at, _BROKEN, [ast.SymbolicTerm(at, clingo.Number(index)), bindings], False)
    return ast.Rule(at, ast.Literal(at, ast.Sign.NoSign, ast.SymbolicAtom(head)), statement.body)
