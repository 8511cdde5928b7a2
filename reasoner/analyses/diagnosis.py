"""Which faults explain what was seen, and what to look at next."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

from reasoner.analyses.cut_sets import Task, Work
from reasoner.analyses.listing import Listing
from reasoner.analyses.results import Diagnosis, Inspection
from reasoner.analyses.study import Study
from reasoner.engines.scenarios import Evaluator, bits
from reasoner.errors import LimitError, UsageError
from reasoner.findings import ranked
from reasoner.tree.logic import Logic
from reasoner.watch import stop_reason

_WEIGHED = 10_000


def diagnose(study: Study, errors: Iterable[str], ok: Iterable[str]) -> Diagnosis:
    """A diagnosis is a minimal cut set of "all the errors" that fails nothing that was seen working."""
    model = study.subject.require_architecture("diagnose")
    failing, working = (sorted({model.capability(name) for name in names}) for names in (errors, ok))
    if not failing:
        raise UsageError("Name what was seen in error, with --error NAME.")
    if both := set(failing) & set(working):
        raise UsageError(f"{min(both)} is given as both in error and working. Drop one.")
    logic = study.logic(model.bearers)
    top = len(logic.circuit.inputs)
    circuit = logic.circuit.extended(
        (len(failing), [logic.gates[id] for id in failing]), (1, [logic.gates[id] for id in working])
    )
    roots = [top, top + 1] if working else [top]
    work = Work(Task("", circuit, roots, logic.events, list(map(study.chance, logic.events)), study.options))
    found = work.listed(likeliest_first=study.has_data and not work.missing)
    findings = [*study.findings(), *([study.lack_of_data(work.missing)] if work.missing and study.has_data else [])]
    scope = [f"Only diagnoses of {study.options.max_order} faults or fewer are sought."] * (
        study.options.max_order is not None
    )
    try:
        inspection, stopped = _best_inspection(study, logic, found.cut_sets), found.stopped
    except LimitError as error:
        inspection, stopped = None, found.stopped or stop_reason() or str(error)
    assumptions = (*scope, *study.assumptions())
    return Diagnosis(found.cut_sets, found.complete, found.count, inspection, stopped, assumptions, ranked(findings))


def _best_inspection(study: Study, logic: Logic, diagnoses: Listing) -> Inspection | None:
    """The capability that is in error under nearest to half of the diagnoses. A component's wins a tie."""
    candidates = list(islice(diagnoses.with_probabilities(), _WEIGHED))
    weights = [chance or 0.0 for _, chance in candidates]
    weights = weights if any(weights) else [1.0] * len(candidates)
    faults: dict[int, int] = defaultdict(int)
    for index, (members, _) in enumerate(candidates):
        for id in members:
            faults[logic.event_numbers[id]] |= 1 << index
    failures = Evaluator(logic.circuit).failures(faults, len(candidates))
    splits = {failures[gate] for gate in logic.gates.values()} - {0, (1 << len(candidates)) - 1}
    total = sum(weights)
    share = {mask: sum(weights[index] for index in bits(mask)) / total for mask in splits}
    ranking = [
        (round(abs(share[failures[gate]] - 0.5), 12), capability in study.labels.model.line_of, capability)
        for capability, gate in logic.gates.items()
        if failures[gate] in splits
    ]
    if not ranking:
        return None
    best = min(ranking)[2]
    return Inspection(best, study.labels.error(best), share[failures[logic.gates[best]]])
