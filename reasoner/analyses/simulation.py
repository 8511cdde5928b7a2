"""The paper's dynamics: fault creation, fault activation, errors and the depletion of channels."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction

from reasoner.analyses.onset import Clockwork, Onset
from reasoner.analyses.results import Analysis, Simulation, Step, context_of
from reasoner.analyses.study import Study
from reasoner.errors import LimitError, UsageError
from reasoner.facts.names import EVENT_KINDS
from reasoner.phrases import listed
from reasoner.tree.logic import DerivedNaming, Logic
from reasoner.watch import stop_reason

_MILLISECONDS = {"ms": 1, "s": 1000, "min": 60_000, "h": 3_600_000, "d": 86_400_000}
_DURATION = re.compile(r"\s*([0-9]+\.?[0-9]*(?:[eE][+-]?[0-9]{1,2})?|\.[0-9]+)\s*(ms|s|min|h|d|)\s*")
_MOST_EXPLAINED = 10_000


def simulate(
    study: Study, faults: Iterable[str] | Mapping[str, float | str], expect: Iterable[str], delta: float | str | None
) -> Simulation:
    model = study.subject.require_architecture("simulate")
    delay = None if delta is None else _duration(delta, "--delta")
    if delay and not delay[0]:
        raise UsageError("--delta must be more than zero.")
    logic = study.logic(study.expected(expect) or model.bearers, timed=True)
    times: dict[int, Fraction] = {}
    for name, when in faults.items() if isinstance(faults, Mapping) else (_split(study, fault) for fault in faults):
        events = [logic.event_numbers[id] for id in study.events_named(name) if id in logic.event_numbers]
        if not events:
            raise UsageError(f"{name} is no basic event under these options: see --perfect, --failed and --unsupplied.")
        for event in events:
            time = _in_delays(when, delay)
            times[event] = min(time, times.get(event, time))
    steps = _Narrator(study, logic).timeline(Clockwork(logic).run(times))
    return Simulation(
        errors={step.subject: step.time for step in steps if step.kind == "error"},
        dormant=tuple(logic.events[event] for event in sorted(times) if not logic.circuit.users[event]),
        timeline=tuple(steps),
        delta=delay and (_plain(delay[0]), delay[1]),
        assumptions=tuple(study.assumptions()),
        findings=study.findings(logic.gates),
        _study=study,
    )


def explained(result: Analysis) -> Analysis:
    """Add to an analysis, for each listed cut set, the steps that lead to the top event."""
    context = context_of(result)
    if result.cut_sets.size > _MOST_EXPLAINED:
        raise UsageError(f"--explain takes at most {_MOST_EXPLAINED:,} cut sets. Lower --limit or --max-order.")
    logic, chains = context.logic, []
    clockwork, narrator = Clockwork(logic), _Narrator(context.study, logic)
    try:
        for members in result.cut_sets:
            chains.append(
                tuple(narrator.timeline(clockwork.chain([logic.event_numbers[id] for id in members], context.top)))
            )
    except LimitError:
        result = replace(result, stopped=result.stopped or stop_reason())
    return replace(result, explanations=tuple(chains))


def origins_of_error(result: Analysis) -> list[Step]:
    """For a top event that holds with no fault, the errors that it all starts from."""
    context = context_of(result)
    steps = _Narrator(context.study, context.logic).timeline(Clockwork(context.logic).chain([], context.top))
    return [step for step in steps if not step.causes]


def _split(study: Study, fault: str) -> tuple[str, str]:
    """NAME@TIME. A name may hold an @ itself."""
    name, at, time = fault.rpartition("@")
    return (name, time) if at and not study.labels.names.matches(fault, EVENT_KINDS) else (fault, "0")


def _duration(given: float | str, what: str) -> tuple[Fraction, str]:
    if not (match := _DURATION.fullmatch(str(given))):
        raise UsageError(
            f"{what} must be a number that is not negative, with or without ms, s, min, h or d: not {given}."
        )
    return Fraction(match[1]), match[2]


def _in_delays(given: float | str, delay: tuple[Fraction, str] | None) -> Fraction:
    amount, unit = _duration(given, "The time of a fault")
    if not unit:
        return amount
    if not delay or not delay[1]:
        raise UsageError(f"The time {given} has a unit, so --delta needs one too, as in --delta 5s.")
    return amount * _MILLISECONDS[unit] / (delay[0] * _MILLISECONDS[delay[1]])


def _plain(number: Fraction) -> float:
    return int(number) if number.denominator == 1 else float(number)


class _Narrator:
    """Says in words what each failure of a gate means."""

    def __init__(self, study: Study, logic: Logic) -> None:
        assert isinstance(logic.naming, DerivedNaming)
        self.logic, self.labels, self.model = logic, study.labels, study.labels.model
        self.subjects = logic.naming.subjects

    def subject(self, gate: int) -> tuple[str, str | None]:
        return self.subjects[gate - self.logic.circuit.events]

    def timeline(self, onsets: Iterable[Onset]) -> list[Step]:
        steps: list[Step] = []
        told: dict[int, tuple[int, ...]] = {}  # The steps that stand for each failed node.
        reasons: dict[int, str] = {}

        def tell(step: Step) -> tuple[int, ...]:
            steps.append(step)
            return (len(steps) - 1,)

        for onset in onsets:
            time, node = _plain(onset.time), onset.node
            causes = tuple(sorted({index for cause in onset.causes for index in told[cause]}))
            if node < self.logic.circuit.events:
                id, is_felt = self.logic.events[node], bool(self.logic.circuit.users[node])
                text = self.labels.event(id) + ("" if is_felt else " (dormant: nothing that it stops is expected)")
                told[node] = tell(Step(time, "fault_creation", id, text))
                if is_felt:
                    told[node] = tell(Step(time, "fault_activation", id, f"{id} stops what is expected", told[node]))
                reasons[node] = f"of the fault {id}"
                continue
            capability, resource = self.subject(node)
            if resource is None:
                reason = reasons[onset.causes[0]] if onset.causes else "it has failed from the start"
                text = f"{self.labels.error(capability)}, because {reason}"
                told[node] = tell(Step(time, "error", capability, text, causes))
                continue
            told[node], reasons[node] = causes, self.reason(onset, capability, resource)
            if node in self.logic.delayed and self.logic.gates[capability] not in told:
                text = f"{self.labels.bearer(capability)} drains of {self.labels.name('resource', resource)}"
                told[node] = tell(Step(_plain(onset.time - 1), "depletion", capability, text, causes))
        # A depletion is learnt of when it ends, but is told from when it begins.
        order = sorted(range(len(steps)), key=lambda index: steps[index].time)
        place = {old: new for new, old in enumerate(order)}
        return [replace(steps[old], causes=tuple(place[cause] for cause in steps[old].causes)) for old in order]

    def reason(self, onset: Onset, capability: str, resource: str) -> str:
        what = self.labels.name("resource", resource)
        demand = self.model.demands.get((capability, resource), 1)
        if onset.by_loop:
            return f"its {what} comes only round a loop that nothing feeds"
        if not onset.causes:
            return (
                f"its suppliers cannot deliver {demand} units of {what}"
                if demand > 1
                else f"nothing supplies it with {what}"
            )
        if onset.causes[0] < self.logic.circuit.events:
            return f"no {what} comes from outside"
        if onset.node in self.logic.delayed:
            return "it has run empty"
        suppliers = listed([self.labels.bearer(self.subject(cause)[0]) for cause in onset.causes], 6)
        if demand > 1:
            return f"it gets fewer than {demand} units of {what} without {suppliers}"
        return f"it has lost {what} from {suppliers}"
