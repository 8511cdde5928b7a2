"""`--where`: keep the minimal cut sets whose consequences satisfy the user's constraints."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import clingo
from clingo.ast import ASTType

from reasoner.analysis.cutsets.listing import Listing, kept
from reasoner.analysis.cutsets.results import Analysis
from reasoner.analysis.cutsets.task import Task
from reasoner.analysis.queries.grounding import ground_with
from reasoner.analysis.queries.programs import check_ids, parse_program
from reasoner.analysis.setup.configured import ConfiguredModel
from reasoner.asp.solver import configure, solve
from reasoner.common.errors import LimitError
from reasoner.common.options.groups import Analysing
from reasoner.engines.goal import SPENT
from reasoner.runtime.progress import announce
from reasoner.runtime.stopping import interruptible, seconds_left

_FAULTS = "#external fault(E) : event(E). #show fault/1."
_HINT_MODELS, _HINT_CONFLICTS = 200, 20_000
"""Hints only speed the search up, so they get little effort."""
_SHOWS = (ASTType.ShowSignature, ASTType.ShowTerm)


class CutSetFilter:
    """The ground program of `--where`. Every capability is expected, so it can name any error."""

    def __init__(self, model: ConfiguredModel, options: Analysing) -> None:
        system = model.loaded.require_system("--where")
        program = parse_program(options.where or "", "--where")
        if statement := program.has(ASTType.Minimize):
            text = "--where judges one set at a time. Optimise with query."
            raise program.error(statement.location.begin.line, text)
        statements = [one for one in program.statements if one.ast_type not in _SHOWS]
        self.options = options
        self.findings = check_ids(program, system.names)
        tops = system.architecture.bearers
        self.control, remarks = ground_with(model.structure, tops, program, statements, _FAULTS)
        self.findings += remarks
        atoms = self.control.symbolic_atoms.by_signature("fault", 1)
        self.literals = {atom.symbol.arguments[0].string: atom.literal for atom in atoms}
        self.most_judged = model.loaded.limits.judged_sets.for_size(len(tops))

    def narrowed(self, task: Task) -> Task:
        """Tell the search which events every acceptable cut set has, and which none has."""
        events = [event.id for event in task.events]
        top_error = clingo.Function("error", [clingo.String(task.tle)])
        self._assign(events, None)
        always = self._consequences("cautious", top_error)
        sometimes = self._consequences("brave", top_error)
        self._assign(events, False)
        never = [] if sometimes is None else sorted(set(events) - sometimes)
        return task.narrowed([[event] for event in sorted(always or ())], never)

    def _consequences(self, mode: str, assumed: clingo.Symbol) -> set[str] | None:
        """Return the faults in some or all answers, by `mode`, or None if that takes too long."""
        configure(self.control, enum_mode=mode, models=_HINT_MODELS, solve_limit=_HINT_CONFLICTS)
        last: list[clingo.Symbol] = []

        def on_model(model: clingo.Model) -> None:
            last[:] = model.symbols(shown=True)

        result = solve(self.control, on_model, [(assumed, True)])
        configure(self.control, enum_mode="auto", models=1, solve_limit="umax")
        return {atom.arguments[0].string for atom in last} if result.exhausted else None

    def _assign(self, events: Sequence[str], truth: bool | None) -> None:
        for event in events:
            self.control.assign_external(self.literals[event], truth)

    def _accepts(self, events: Sequence[str]) -> bool:
        """Return whether these faults satisfy the program. That is too quick to need a thread."""
        self._assign(events, True)
        result = self.control.solve()
        self._assign(events, False)
        return bool(result.satisfiable)

    def apply(self, result: Analysis) -> Analysis:
        """Return an analysis with only the acceptable cut sets listed and counted."""
        announce("judging cut sets by --where")
        options, accepted = self.options, _AcceptedSets(self.options.limit)
        stopped = result.stopped
        try:
            interruptible(partial(self._judge, result.cut_sets, accepted))
        except LimitError as error:
            stopped = str(error)
        if not accepted.are_all_in:
            stopped = stopped or SPENT
        # With the list full, only the count is lost, unless a likelier set may have been missed.
        if stopped == SPENT and accepted.is_full and options.limit:
            stopped = result.stopped if options.sort == "probability" else None
        is_counted = accepted.are_all_in and result.complete
        complete = is_counted and accepted.lowest_unlisted is None
        return replace(
            result,
            cut_sets=kept(accepted.listed),
            count=accepted.counts.total() if is_counted else None,
            count_by_order=dict(sorted(accepted.counts.items())) if is_counted else None,
            complete=complete,
            complete_to_order=None if complete else self._reach(result, accepted),
            stopped=stopped,
            findings=(*result.findings, *self.findings),
        )

    def _judge(self, candidates: Listing, accepted: "_AcceptedSets") -> None:
        """Judge the sets in their order. Once the list is full, go on a while for the count."""
        is_bounded = self.options.limit is not None and seconds_left() is None
        budget = self.most_judged if is_bounded else None
        for judged, (members, chance) in enumerate(candidates.with_probabilities()):
            accepted.order_reached = len(members)
            if judged == budget:
                return
            if self._accepts(members):
                was_full = accepted.is_full
                accepted.accept(members, chance)
                if accepted.is_full and not was_full:
                    budget = judged + 1 + self.most_judged // 20
        accepted.are_all_in = True

    def _reach(self, result: Analysis, accepted: "_AcceptedSets") -> int | None:
        """Return the order up to which an incomplete list has every acceptable set."""
        if self.options.sort == "probability" and not (accepted.are_all_in and result.complete):
            return None
        reaches = []
        if not result.complete:
            reaches.append(-1 if result.complete_to_order is None else result.complete_to_order)
        if not accepted.are_all_in:
            reaches.append(accepted.order_reached - 1)
        if accepted.lowest_unlisted is not None:
            reaches.append(accepted.lowest_unlisted - 1)
        return min(reaches) if min(reaches) >= 0 else None


class _AcceptedSets:
    """The sets that have been accepted so far."""

    def __init__(self, limit: int | None) -> None:
        self.limit = limit
        self.listed: list[tuple[Sequence[str], float | None]] = []
        self.counts: Counter[int] = Counter()
        self.lowest_unlisted: int | None = None
        """The lowest order of an accepted set for which the list had no room."""
        self.order_reached = 0
        """The order of the set that was taken up last, which may not have been judged."""
        self.are_all_in = False

    @property
    def is_full(self) -> bool:
        return len(self.listed) == self.limit

    def accept(self, members: Sequence[str], chance: float | None) -> None:
        order = len(members)
        self.counts[order] += 1
        if not self.is_full:
            self.listed.append((members, chance))
        elif self.lowest_unlisted is None or order < self.lowest_unlisted:
            self.lowest_unlisted = order
