"""The effects of each single fault."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from reasoner.analysis.commands.command import Command
from reasoner.analysis.setup.acceptance import reviewed
from reasoner.analysis.setup.configured import ConfiguredModel
from reasoner.analysis.setup.loaded import LoadedModel
from reasoner.common.display import Tabular
from reasoner.common.errors import LimitError
from reasoner.common.findings import Finding, already_failed
from reasoner.common.options.groups import (
    Expecting,
)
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
    """All those that it stops, less any that are in error anyway."""
    top_events: tuple[str, ...]
    probability: float | None = None
    severity: str | None = None

    @property
    def single_point(self) -> bool:
        return bool(self.top_events)


@dataclass(frozen=True)
class Fmea(Tabular):
    modes: tuple[FailureMode, ...]
    top_events: tuple[str, ...]
    already_in_error: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    _model: ConfiguredModel | None = field(default=None, repr=False, compare=False)

    @cached_property
    def has_severities(self) -> bool:
        return any(mode.severity for mode in self.modes)

    @property
    def effects(self) -> Mapping[str, tuple[str, ...]]:
        return {mode.event: mode.lost for mode in self.modes}

    @property
    def scope(self) -> Scope:
        lost = [top for top in self.top_events if top in self.already_in_error]
        warnings = [finding.message for finding in already_failed(lost)]
        return Scope(assumptions=(*warnings, *self.assumptions))


def fmea(loaded: LoadedModel, options: Expecting) -> Fmea:
    model = ConfiguredModel(loaded, options)
    system = loaded.require_system("fmea")
    named = model.expected(options.expect)
    tops = set(named or system.architecture.likely_tops)
    model = model.about(tops)
    logic = model.logic(named or system.architecture.bearers)
    circuit = logic.circuit
    anyway = failed(circuit)
    at_stake = [(capability, gate) for capability, gate in logic.gates.items() if not anyway[gate]]
    lost: list[list[str]] = [[] for _ in logic.events]
    total, most = 0, loaded.effort.fmea_effects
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
        # An event stands under a capability's error or, for a supply from outside, under one of its
        # losses.
        gates = [
            gate if gate in owner else circuit.users[gate][0][0] for gate, _ in circuit.users[event]
        ]
        local = tuple(sorted(owner[gate] for gate in gates))
        reached = tuple(sorted(tops.intersection(lost[event])))
        modes.append(
            FailureMode(
                id,
                model.labels.event(id),
                local,
                tuple(lost[event]),
                reached,
                model.probability(id),
                system.attribute("severity", id),
            )
        )
    already = tuple(capability for capability, gate in logic.gates.items() if anyway[gate])
    lost_tops = sorted(tops.intersection(already))
    return Fmea(
        tuple(modes),
        tuple(sorted(tops)),
        already,
        model.assumptions,
        reviewed([*model.findings(logic.gates), *already_failed(lost_tops)], options.accept),
        model,
    )


COMMAND = Command(
    "List what each basic event does alone.",
    ["fmea examples/engine.csv --by object -o fmea.xlsx"],
    Expecting,
    fmea,
)
