"""The answer sets of a user's program, together with the theory."""

from contextlib import suppress
from functools import partial

import clingo
from clingo.ast import ASTType

from reasoner.analysis.queries.grounding import ground_with
from reasoner.analysis.queries.programs import check_ids, parse_program
from reasoner.asp.solver import solve
from reasoner.asp.syntax import quote
from reasoner.common.errors import LimitError
from reasoner.common.findings import Finding, Severity
from reasoner.common.phrases import listed
from reasoner.model.supply.structure import Structure
from reasoner.runtime.progress import announce
from reasoner.runtime.stopping import interruptible

_MINIMAL = "#heuristic fault(E) : event(E). [1000000, false]"
_ARGUMENTS = {
    "all": [],
    "minimal": ["--heuristic=Domain", "--enum-mode=domRec"],
    "brave": ["--enum-mode=brave"],
    "cautious": ["--enum-mode=cautious"],
}


class ProgramQuery:
    """A user's ASP program, and the answers that have been found for it."""

    def __init__(
        self, structure: Structure, expected: list[str], text: str, name: str, mode: str
    ) -> None:
        self.structure, self.mode = structure, mode
        self.system = system = structure.system
        self.program = program = parse_program(text, name, may_state=("fault", "expected"))
        if mode == "minimal" and (statement := program.has(ASTType.Heuristic)):
            problem = "#heuristic would change what --minimal means. Remove it."
            raise program.error(statement.location.begin.line, problem)
        self.findings = check_ids(program, system.names)
        self.tops = expected
        if not expected and ("expected", 1) not in program.defined:
            self.tops = list(system.architecture.bearers)
        self.is_list = mode in ("all", "minimal")
        """Whether each answer set is listed. Else the one answer is what holds in some or all."""
        self.answers: list[tuple[str, ...]] = []
        self.cost: list[int] = []
        self.exhausted = False

    def run(self, limit: int | None) -> None:
        """Find one answer more than `limit`, if there is one."""
        arguments = [*_ARGUMENTS[self.mode], "--opt-mode=ignore"]
        if self.program.has(ASTType.Minimize):
            self._find_optimum()
        if self.cost:
            arguments[-1] = "--opt-mode=" + ",".join(["enum", *map(str, self.cost)])
        if self.mode == "all" and self.program.has(ASTType.ProjectAtom, ASTType.ProjectSignature):
            arguments.append("--project")
        control = self._ground(*arguments)
        self._warn_of_unexpected(control)

        def on_model(answer: clingo.Model) -> bool:
            if not self.is_list:
                self.answers.clear()
            self.answers.append(tuple(map(str, sorted(answer.symbols(shown=True)))))
            return not self.is_list or limit is None or len(self.answers) <= limit

        announce("searching for answers")
        with suppress(LimitError):  # The answers so far still hold.
            self.exhausted = interruptible(partial(solve, control, on_model)).exhausted
        if self.mode == "cautious" and not self.exhausted:
            self.answers.clear()  # Until the search ends, these are only candidates.

    def _warn_of_unexpected(self, control: clingo.Control) -> None:
        """Warn that what nobody expects is never in error, which could pass for being safe."""
        atoms = control.symbolic_atoms.by_signature("expected", 1)
        expected = {str(atom.symbol.arguments[0]) for atom in atoms}
        beside = [id for id in self.system.architecture.bearers if quote(id) not in expected]
        if not beside or ("error", 1) not in self.program.used:
            return
        named = sorted(id for id in beside if quote(id) in self.program.text)
        severity: Severity = "warning" if named else "note"
        text = (
            f"{self.program.name}: what is not expected is never in error: "
            f"{listed(named or sorted(beside))}. To ask about that too, name it with --expect."
        )
        self.findings.append(Finding("not-expected", severity, text, tuple(named)))

    def _find_optimum(self) -> None:
        """Find the least cost, so that every mode can then range over the optimal answers."""

        def on_model(answer: clingo.Model) -> bool:
            self.cost = list(answer.cost)
            return bool(self.cost)

        control = self._ground("--opt-strategy=usc")
        announce("searching for the optimum")
        solve(control, on_model)

    def _ground(self, *arguments: str) -> clingo.Control:
        program = self.program
        extra = _MINIMAL if self.mode == "minimal" else ""
        if not program.has(ASTType.ShowSignature, ASTType.ShowTerm):
            shown = {("fault", 1), ("error", 1), *program.defined}
            extra += " ".join(f"#show {name}/{arity}." for name, arity in shown)
        control, remarks = ground_with(
            self.structure, self.tops, program, program.statements, extra, ["0", *arguments]
        )
        self.findings += remarks
        return control
