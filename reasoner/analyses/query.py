"""Run a user's ASP program over the theory."""

from collections.abc import Iterable
from typing import Literal

import clingo
from clingo.ast import ASTType

from reasoner.analyses.results import Answers
from reasoner.analyses.study import Study
from reasoner.errors import LimitError, UsageError
from reasoner.findings import ranked
from reasoner.theory.programs import check_ids, parse_program
from reasoner.theory.session import ground_with
from reasoner.theory.solver import solve
from reasoner.watch import checkpoint, stop_reason

Mode = Literal["all", "minimal", "brave", "cautious"]
_MINIMAL = "#heuristic fault(E) : event(E). [1000000, false]"
_ARGUMENTS = {
    "all": [],
    "minimal": ["--heuristic=Domain", "--enum-mode=domRec"],
    "brave": ["--enum-mode=brave"],
    "cautious": ["--enum-mode=cautious"],
}


def query(study: Study, text: str, name: str, mode: Mode, expect: Iterable[str]) -> Answers:
    model, limit = study.subject.require_architecture("query"), study.options.limit
    if mode not in _ARGUMENTS:
        raise UsageError(f"The mode must be {' or '.join(_ARGUMENTS)}, not {mode}.")
    program = parse_program(text, name, may_state=("fault", "expected"))
    if mode == "minimal" and (statement := program.has(ASTType.Heuristic)):
        raise program.error(statement.location.begin.line, "#heuristic would change what --minimal means. Remove it.")
    findings = check_ids(program, model.names)
    tops = study.expected(expect) or ([] if ("expected", 1) in program.defined else list(model.bearers))
    extra = _MINIMAL if mode == "minimal" else ""
    if not program.has(ASTType.ShowSignature, ASTType.ShowTerm):
        extra += " ".join(f"#show {name}/{arity}." for name, arity in {("fault", 1), ("error", 1), *program.defined})

    def ground(*arguments: str) -> clingo.Control:
        control, remarks = ground_with(
            model, study.setting, tops, program, program.statements, extra, ["0", *arguments]
        )
        findings.extend(remarks)
        return control

    cost = _optimum(ground("--opt-strategy=usc")) if program.has(ASTType.Minimize) else []
    projection = ["--project"] * bool(program.has(ASTType.ProjectAtom, ASTType.ProjectSignature) and mode == "all")
    control = ground(
        *_ARGUMENTS[mode],
        *projection,
        "--opt-mode=" + ",".join(["enum", *map(str, cost)]) if cost else "--opt-mode=ignore",
    )
    answers: list[tuple[str, ...]] = []
    is_list = mode in ("all", "minimal")

    def on_model(answer: clingo.Model) -> bool:
        if not is_list:
            answers.clear()
        answers.append(tuple(map(str, sorted(answer.symbols(shown=True)))))
        return not is_list or limit is None or len(answers) <= limit

    checkpoint("searching for answers")
    result = solve(control, on_model)
    exhausted = result.exhausted and not result.interrupted
    if mode == "cautious" and not exhausted:
        answers.clear()  # Until the search ends, these are only candidates.
    listed = answers[:limit] if is_list else answers
    return Answers(
        tuple(sorted(listed, key=lambda atoms: (len(atoms), atoms))),
        complete=exhausted and len(listed) == len(answers),
        mode=mode,
        cost=tuple(cost),
        stopped=None if exhausted else stop_reason(),
        findings=ranked([*study.findings(), *findings]),
    )


def _optimum(control: clingo.Control) -> list[int]:
    """The least cost comes first, so that every mode can then range over the optimal answers alone."""
    cost: list[int] = []

    def on_model(answer: clingo.Model) -> bool:
        cost[:] = answer.cost
        return bool(cost)

    checkpoint("searching for the optimum")
    if solve(control, on_model).interrupted:
        raise LimitError(f"Stopped while searching for the optimum: {stop_reason()}.")
    return cost
