"""`--where`: keep the minimal cut sets whose consequences satisfy the user's constraints."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import clingo
from clingo.ast import ASTType

from reasoner.analyses.listing import kept
from reasoner.analyses.results import Analysis
from reasoner.analyses.study import Study
from reasoner.engines.strategy import SPENT
from reasoner.errors import LimitError
from reasoner.theory.programs import check_ids, parse_program
from reasoner.theory.session import ground_with
from reasoner.theory.solver import configure, solve
from reasoner.watch import checkpoint, seconds_left, stop_reason

_FAULTS = "#external fault(E) : event(E). #show fault/1."
_HINT_MODELS, _HINT_CONFLICTS = 200, 20_000


class Sieve:
    """Every capability is expected, so that constraints can speak of errors beside the top event's."""

    def __init__(self, study: Study, text: str) -> None:
        model = study.subject.require_architecture("--where")
        self.options = study.options
        program = parse_program(text, "--where")
        if statement := program.has(ASTType.Minimize):
            raise program.error(statement.location.begin.line, "--where judges one set at a time. Optimise with query.")
        statements = [s for s in program.statements if s.ast_type not in (ASTType.ShowSignature, ASTType.ShowTerm)]
        self.findings = check_ids(program, model.names)
        self.control, remarks = ground_with(model, study.setting, model.bearers, program, statements, _FAULTS)
        self.findings += remarks
        atoms = self.control.symbolic_atoms.by_signature("fault", 1)
        self.literals = {atom.symbol.arguments[0].string: atom.literal for atom in atoms}
        self.effort = max(5_000, min(300_000, 50_000_000 // len(model.bearers)))

    def hints(self, top: str, events: Sequence[str]) -> tuple[list[str], list[str]]:
        """The events that every acceptable cut set has, and those that none has. They narrow the search."""
        self._assign(events, None)
        error = clingo.Function("error", [clingo.String(top)])
        always, sometimes = (self._consequences(mode, error) for mode in ("cautious", "brave"))
        self._assign(events, False)
        return sorted(always or ()), [] if sometimes is None else sorted(set(events) - sometimes)

    def _consequences(self, mode: str, assumed: clingo.Symbol) -> set[str] | None:
        """None where they take too long to settle."""
        configure(self.control, enum_mode=mode, models=_HINT_MODELS, solve_limit=_HINT_CONFLICTS)
        last: list[clingo.Symbol] = []

        def on_model(model: clingo.Model) -> None:
            last[:] = model.symbols(shown=True)

        result = solve(self.control, on_model, [(assumed, True)])
        configure(self.control, enum_mode="auto", models=1, solve_limit="umax")
        return {atom.arguments[0].string for atom in last} if result.exhausted and not result.interrupted else None

    def _assign(self, events: Sequence[str], truth: bool | None) -> None:
        for event in events:
            self.control.assign_external(self.literals[event], truth)

    def _accepts(self, events: Sequence[str]) -> bool:
        self._assign(events, True)
        try:
            result = solve(self.control, lambda _: False)
        finally:
            self._assign(events, False)
        checkpoint("judging cut sets by --where")
        return bool(result.satisfiable)

    def sift(self, result: Analysis) -> Analysis:
        """Judge the sets in their order. Once the list is full, go on a while to get the count too."""
        limit, stopped = self.options.limit, result.stopped
        budget = self.effort if limit is not None and seconds_left() is None else None
        pairs: list[tuple[Sequence[str], float | None]] = []
        counts: Counter[int] = Counter()
        unlisted, is_counted = [], False
        try:
            for number, (members, chance) in enumerate(result.cut_sets.with_probabilities()):
                unlisted.append(len(members))
                if number == budget:
                    stopped = stopped or SPENT
                    break
                if self._accepts(members):
                    counts[len(members)] += 1
                    if limit is not None and len(pairs) >= limit:
                        unlisted[:] = [min(unlisted)]
                        continue
                    pairs.append((members, chance))
                    if len(pairs) == limit:
                        budget = number + 1 + self.effort // 20
                unlisted.pop()
            else:
                is_counted = result.complete
        except LimitError:
            stopped = stop_reason()
        if stopped == SPENT and limit and len(pairs) == limit and (self.options.sort == "order" or not result.stopped):
            stopped = None
        complete = is_counted and not unlisted
        reach = [order - 1 for order in unlisted]
        if not result.complete:
            reach.append(-1 if result.complete_to_order is None else result.complete_to_order)
        if self.options.sort == "probability" and not is_counted:
            reach.append(-1)
        settled = min(reach, default=-1)
        return replace(
            result,
            cut_sets=kept(pairs),
            count=counts.total() if is_counted else None,
            count_by_order=dict(sorted(counts.items())) if is_counted else None,
            complete=complete,
            complete_to_order=None if complete or settled < 0 else settled,
            stopped=stopped,
            findings=(*result.findings, *self.findings),
        )
