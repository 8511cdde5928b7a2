"""The effects of each single fault."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from reasoner.analysis.commands.registry import Command
from reasoner.analysis.setup.acceptance import reviewed
from reasoner.analysis.setup.configured import ConfiguredModel
from reasoner.analysis.setup.loaded import LoadedModel
from reasoner.common.display import Tabular
from reasoner.common.errors import LimitError
from reasoner.common.findings import Finding, already_failed
from reasoner.common.options.groups import Expecting
from reasoner.common.scope import Scope
from reasoner.faulttree.evaluation import Evaluator, bits, failed


@dataclass(frozen=True)
class FailureMode:
    """What one basic event does alone."""

    event: str
    label: str
    local: tuple[str, ...]
    """The expected capabilities that it stops directly."""
    lost: tuple[str, ...]
    """All the capabilities that it stops, less any that are in error anyway."""
    top_events: tuple[str, ...]
    probability: float | None = None
    severity: str | None = None

    @property
    def single_point(self) -> bool:
        """Return whether this event alone causes a top event."""
        return bool(self.top_events)


@dataclass(frozen=True)
class Fmea(Tabular):
    """A failure mode and effects analysis: what each basic event does alone."""

    modes: tuple[FailureMode, ...]
    top_events: tuple[str, ...]
    already_in_error: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    _model: ConfiguredModel | None = field(default=None, repr=False, compare=False)

    @cached_property
    def has_severities(self) -> bool:
        """Return whether the model gives any failure mode a severity."""
        return any(mode.severity for mode in self.modes)

    @property
    def effects(self) -> Mapping[str, tuple[str, ...]]:
        """Return the capabilities that each event stops."""
        return {mode.event: mode.lost for mode in self.modes}

    @property
    def scope(self) -> Scope:
        """Return the assumptions, headed by a warning if a top event holds with no fault."""
        lost = [top for top in self.top_events if top in self.already_in_error]
        warnings = [finding.message for finding in already_failed(lost)]
        return Scope(assumptions=(*warnings, *self.assumptions))


def fmea(loaded: LoadedModel, options: Expecting) -> Fmea:
    """Work out the effects of each single fault, on the expected or else on all capabilities."""
    model = ConfiguredModel(loaded, options)
    system = loaded.require_system("fmea")
    named = model.expected(options.expect)
    tops = set(named or system.architecture.likely_tops)
    if named:
        model, logic = model.with_logic(named)
    else:
        model = model.about(tops)
        logic = model.logic(system.architecture.bearers)
    circuit = logic.circuit
    anyway = failed(circuit)
    at_stake = [(capability, gate) for capability, gate in logic.gates.items() if not anyway[gate]]
    lost: list[list[str]] = [[] for _ in logic.events]
    total, most = 0, loaded.limits.fmea_effects
    for start, failures in Evaluator(circuit).single_faults():
        total += sum(failures[gate].bit_count() for _, gate in at_stake)
        if total > most:
            raise LimitError(
                f"The table would list more than {most:,} effects. "
                "Narrow it with --tle or --by object."
            )
        for capability, gate in at_stake:
            for index in bits(failures[gate]):
                lost[start + index].append(capability)

    owner = {gate: capability for capability, gate in logic.gates.items()}
    modes = []
    for event, id in enumerate(logic.events):
        # An event stands under a capability's error, or a supply from outside under a loss.
        users = [gate for gate, _ in circuit.users[event]]
        gates = [gate if gate in owner else circuit.users[gate][0][0] for gate in users]
        local = tuple(sorted(owner[gate] for gate in gates))
        effects = local, tuple(lost[event]), tuple(sorted(tops.intersection(lost[event])))
        probability, severity = model.probability(id), system.attribute("severity", id)
        modes.append(FailureMode(id, model.labels.event(id), *effects, probability, severity))
    already = tuple(capability for capability, gate in logic.gates.items() if anyway[gate])
    lost_tops = sorted(tops.intersection(already))
    findings = reviewed([*model.findings(logic.gates), *already_failed(lost_tops)], options.accept)
    return Fmea(tuple(modes), tuple(sorted(tops)), already, model.assumptions, findings, model)


COMMAND = Command(
    "List what each basic event does alone.",
    ["fmea examples/engine.csv --by object -o fmea.xlsx"],
    Expecting,
    fmea,
)
