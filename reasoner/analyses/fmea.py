"""The effects of each single fault."""

from collections.abc import Iterable

from reasoner.analyses.results import FailureMode, Fmea
from reasoner.analyses.study import Study
from reasoner.engines.scenarios import Evaluator, bits
from reasoner.errors import LimitError
from reasoner.watch import checkpoint

_MOST_EFFECTS = 30_000_000


def fmea(study: Study, expect: Iterable[str]) -> Fmea:
    model = study.subject.require_architecture("fmea")
    named = study.expected(expect)
    tops = set(named or model.likely_tops)
    logic = study.logic(named or model.bearers)
    circuit = logic.circuit
    anyway = circuit.failed(())
    at_stake = [(capability, gate) for capability, gate in logic.gates.items() if not anyway[gate]]
    lost: list[list[str]] = [[] for _ in logic.events]
    total = 0
    for start, failures in Evaluator(circuit).single_faults():
        total += sum(failures[gate].bit_count() for _, gate in at_stake)
        if total > _MOST_EFFECTS:
            raise LimitError(
                f"The table would list more than {_MOST_EFFECTS:,} effects. Narrow it with --tle or --by object."
            )
        for capability, gate in at_stake:
            checkpoint()
            for index in bits(failures[gate]):
                lost[start + index].append(capability)

    owner = {gate: capability for capability, gate in logic.gates.items()}
    modes = []
    for event, id in enumerate(logic.events):
        # An event stands under a capability's error or, for a supply from outside, under one of its losses.
        gates = [gate if gate in owner else circuit.users[gate][0][0] for gate, _ in circuit.users[event]]
        local = tuple(sorted(owner[gate] for gate in gates))
        reached = tuple(sorted(tops.intersection(lost[event])))
        modes.append(FailureMode(id, study.labels.event(id), local, tuple(lost[event]), reached, study.chance(id)))
    already = tuple(capability for capability, gate in logic.gates.items() if anyway[gate])
    return Fmea(tuple(modes), tuple(sorted(tops)), already, tuple(study.assumptions()), study.findings(logic.gates))
