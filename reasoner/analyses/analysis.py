"""Analyse top events: derive their logic once, hand out one task for each, and dress the results."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from reasoner.analyses.cut_sets import MissingData, Task, Work, run, unfinished
from reasoner.analyses.results import Analysis, Context, context_of
from reasoner.analyses.study import Study
from reasoner.digraph import reachable
from reasoner.engines.probability import Importance
from reasoner.errors import LimitError, UsageError
from reasoner.findings import ranked
from reasoner.phrases import listed
from reasoner.tree.logic import Logic
from reasoner.watch import finishing, stop_reason

if TYPE_CHECKING:
    from reasoner.analyses.spreading import Spread
    from reasoner.analyses.where import Sieve


def default_tops(study: Study) -> list[str]:
    """The top events where the user names none."""
    if finished := study.subject.finished:
        if len(finished.tops) > 1:
            raise UsageError(f"The tree has several top gates: {listed(finished.tops, 20)}. Choose with --tle.")
        return finished.tops
    model = study.subject.require_architecture("this")
    if not model.expected:
        width = max(map(len, model.likely_tops[:20]), default=0)
        lines = [f"  {id:<{width}}  {study.labels.error(id)}" for id in model.likely_tops[:20]]
        lines += [f"  and {len(model.likely_tops) - 20:,} more"] * (len(model.likely_tops) > 20)
        raise UsageError("\n".join(["Name a top event with --tle, or take --all. The likely ones are:", *lines]))
    return model.expected


def analyse(study: Study, tops: Sequence[str], spread: "Spread | None" = None) -> tuple[Analysis, ...]:
    options = study.options
    if options.explain:
        study.subject.require_architecture("--explain")
    sieve = None
    if options.where is not None:
        from reasoner.analyses.where import Sieve

        sieve = Sieve(study, options.where)
    logic = study.logic(tops, timed=options.explain)
    tasks = _tasks(study, logic, tops, sieve)
    try:
        outcomes = spread(tasks) if spread else list(_in_turn(tasks))
    except MissingData as error:
        raise UsageError(study.lack_of_data(error.args[0]).message) from None
    results = []
    for index, top in enumerate(tops):
        outcome = outcomes[index] if index < len(outcomes) else None
        result, missing = outcome or (unfinished(top, stop_reason() or "a worker failed", options), [])
        if sieve:
            result = sieve.sift(result)
        with finishing():
            result = _dressed(result, Context(study, logic, logic.gates[top]), missing, len(tops) > 1)
        if options.explain:
            from reasoner.analyses.simulation import explained

            result = explained(result)
        results.append(result)
    return tuple(results)


def importance_of(result: Analysis) -> Mapping[str, Importance] | None:
    """The importance measures of an analysis that did not ask for them, if it has an exact probability."""
    if result.probability is None or result.stopped:
        return None
    context = context_of(result)
    (task,) = _tasks(context.study, context.logic, [result.tle], None)
    work = Work(task)
    return work.importance(compiled.function()) if (compiled := work.solver.compiled) else None


def _in_turn(tasks: Iterator[Task]) -> Iterator[tuple[Analysis, list[str]]]:
    try:
        for task in tasks:
            yield run(task)
    except LimitError:
        if not stop_reason():
            raise


def _tasks(study: Study, logic: Logic, tops: Sequence[str], sieve: "Sieve | None") -> Iterator[Task]:
    options = study.options
    containing = [study.events_named(name) for name in options.containing]
    excluding = [event for name in options.excluding for event in study.events_named(name)]
    for top in tops:
        circuit, nodes = logic.circuit.cone(logic.gates[top])
        names = [logic.events[node] for node in nodes[: circuit.events]]
        number = {name: index for index, name in enumerate(names)}
        always, never = sieve.hints(top, names) if sieve else ([], [])
        yield Task(
            top,
            circuit,
            [nodes.index(logic.gates[top])],
            names,
            list(map(study.chance, names)),
            options,
            tuple(frozenset(number[e] for e in some if e in number) for some in containing + [[e] for e in always]),
            frozenset(number[event] for event in excluding + never if event in number),
            sifted_later=sieve is not None,
        )


def _dressed(result: Analysis, context: Context, missing: list[str], is_one_of_many: bool) -> Analysis:
    study, logic, options = context.study, context.logic, context.study.options
    under = list(logic.gates)
    if is_one_of_many and study.model and study.model.loops and not study.setting.loops_chosen:
        nodes = set(reachable(logic.circuit.inputs, [context.top]))
        under = [capability for capability, gate in logic.gates.items() if gate in nodes]
    findings = [*study.findings(under), *result.findings]
    if missing and study.has_data:
        findings.append(study.lack_of_data(missing))
    narrowing = [f"have order {options.max_order} or less"] * (options.max_order is not None)
    narrowing += [f"contain {name}" for name in options.containing] + [f"exclude {name}" for name in options.excluding]
    narrowing += [f"satisfy {' '.join(options.where.split())}"] if options.where else []
    scope = [f"Listed and counted are only the cut sets that {' and '.join(narrowing)}".rstrip(".") + "."] * bool(
        narrowing
    )
    return replace(
        result,
        label=logic.naming.describe(context.top).label,
        assumptions=(*scope, *study.assumptions()),
        findings=ranked(findings),
        _context=context,
    )
