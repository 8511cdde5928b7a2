"""Put together the gates that clingo showed. rules/tree.lp says what each atom means."""

from collections import defaultdict
from dataclasses import replace

from reasoner.faulttree.circuit import GROUNDED_HEAD, SUSTAINED_HEAD, Circuit
from reasoner.faulttree.facts import Facts
from reasoner.faulttree.gates import Derivation
from reasoner.faulttree.labels import Labels
from reasoner.faulttree.logic import DerivedNaming, Logic, Subject


def assemble_logic(facts: Facts, derivation: Derivation, order: int | None = None) -> Logic:
    assembly = _Assembly(facts, derivation)
    assembly.join_errors()
    assembly.join_losses()
    assembly.join_bottlenecks()
    logic = assembly.logic()
    return _with_meshes(logic, assembly, order) if facts.bottlenecks.beyond_limit else logic


class _Assembly:
    """Capabilities, resources and bottlenecks are numbers here, as in the atoms."""

    def __init__(self, facts: Facts, derivation: Derivation) -> None:
        self.facts, (self.ids, atoms) = facts, derivation
        self.atoms, ids = atoms, self.ids
        self.supplies: dict[tuple[int, int], list[tuple[int, ...]]] = defaultdict(list)
        for row in (*atoms["all_of"], *atoms["ballot"]):
            self.supplies[row[0], row[1]].append(row)
        self.votes = {(who, what): units for who, what, units in atoms["vote"]}
        self.undeveloped = {(who, what): event for who, what, event in atoms["undeveloped"]}
        events = {row[-1] for name in ("cause", "undeveloped", "dormant") for row in atoms[name]}
        capabilities = {row[2] for rows in self.supplies.values() for row in rows}
        capabilities.update(capability for (capability,) in atoms["root"])

        self.leaf = {event: number for number, event in enumerate(sorted(events))}
        self.subjects: list[Subject] = []
        self.inputs: list[list[int]] = [[] for _ in events]
        self.needed = [1] * len(events)
        self.weights: dict[int, tuple[int, ...]] = {}
        self.error = {one: self._gate(Subject("error", ids[one])) for one in sorted(capabilities)}
        self.loss = {
            need: self._gate(Subject(kind, ids[need[0]], ids[need[1]]))
            for need in sorted({*self.supplies, *self.votes, *self.undeveloped})
            for kind in ("vote" if need in self.votes else "loss",)
        }
        self.short = {}
        for number, _ in sorted(atoms["short"]):
            gate = facts.bottlenecks.gates[ids[number]]
            subject = Subject("short", gate.consumer, gate.resource, gate, ids[number])
            self.short[number] = self._gate(subject)

    def _gate(self, subject: Subject) -> int:
        self.subjects.append(subject)
        self.inputs.append([])
        self.needed.append(1)
        return len(self.inputs) - 1

    def join_errors(self) -> None:
        for capability, event in sorted(self.atoms["cause"]):
            self.inputs[self.error[capability]].append(self.leaf[event])
        for (capability,) in self.atoms["certain"]:
            self.needed[self.error[capability]] = 0
        for (capability, _), gate in self.loss.items():
            self.inputs[self.error[capability]].append(gate)
        for capability, bottleneck in sorted(self.atoms["shortage"]):
            self.inputs[self.error[capability]].append(self.short[bottleneck])

    def join_losses(self) -> None:
        relays, error = self._relays(), self.error
        for need, gate in self.loss.items():
            rows = sorted(self.supplies.get(need, ()))
            if need in self.undeveloped:
                self.inputs[gate] = [self.leaf[self.undeveloped[need]]]
            else:
                self.inputs[gate] = [relays.get((row[2], need[1])) or error[row[2]] for row in rows]
            self.needed[gate] = max(0, self.votes.get(need, len(self.inputs[gate])))
            if need in self.votes and any(row[3] != 1 for row in rows):
                self.weights[gate] = tuple(row[3] for row in rows)

    def _relays(self) -> dict[tuple[int, int], int]:
        """A ring sees a head as failed when it is in error, or has none of the ring's resource."""
        wanted = {need for loop in self.facts.loops for need in loop.passes_on}
        relays = {}
        for (who, what), loss in self.loss.items() if wanted else ():
            if (self.ids[who], self.ids[what]) in wanted:
                relays[who, what] = self._gate(Subject("relay", self.ids[who], self.ids[what]))
                self.inputs[-1] = [self.error[who], loss]
        return relays

    def join_bottlenecks(self) -> None:
        weights = defaultdict(list)
        for bottleneck, part, units in sorted(self.atoms["part"]):
            self.inputs[self.short[bottleneck]].append(self.short.get(part) or self.error[part])
            weights[self.short[bottleneck]].append(units)
        self.weights.update((gate, tuple(some)) for gate, some in weights.items() if max(some) > 1)
        for bottleneck, units in self.atoms["short"]:
            self.needed[self.short[bottleneck]] = max(0, units)

    def logic(self) -> Logic:
        facts, ids = self.facts, self.ids
        gates = {ids[capability]: gate for capability, gate in self.error.items()}
        shortages = {ids[bottleneck]: gate for bottleneck, gate in self.short.items()}
        heads = {
            gate: GROUNDED_HEAD if meaning == "grounded" else SUSTAINED_HEAD
            for loop in facts.loops
            for id, meaning in loop.heads.items()
            if (gate := gates.get(id, shortages.get(id))) is not None
        }
        inputs = list(map(tuple, self.inputs))
        circuit = Circuit(
            len(self.leaf), self.needed, inputs, self.weights, facts.is_grounded, heads
        )
        events = [ids[event] for event in self.leaf]
        naming = DerivedNaming(
            Labels(facts.architecture, facts.conditions.by), events, self.subjects
        )
        delayed = frozenset(self.loss[who, what] for who, what in self.atoms["delayed"])
        stores = facts.architecture.stores
        draining = {self.loss[who, what]: stores[ids[who]] for who, what in self.atoms["drains"]}
        draining |= {shortages[id]: h for id, h in facts.ride_through.items() if id in shortages}
        return Logic(circuit, events, gates, naming, delayed, draining)


def _with_meshes(logic: Logic, assembly: _Assembly, order: int | None) -> Logic:
    from reasoner.faulttree.meshes import MeshTracer

    beyond, ids = assembly.facts.bottlenecks.beyond_limit, assembly.ids
    meshes = {gate: beyond[ids[one]] for one, gate in assembly.short.items() if ids[one] in beyond}
    tracer = MeshTracer(logic.circuit, logic.gates, meshes, assembly.facts.structure.effort)
    exact_to = tracer.exact_order(order)
    for gate, cut in tracer.added:
        subject = assembly.subjects[gate - logic.circuit.events]
        assert subject.bottleneck
        bottleneck = subject.bottleneck._replace(through=tuple(cut))
        id = f"{subject.id}/{len(assembly.subjects)}"
        assembly.subjects.append(subject._replace(bottleneck=bottleneck, id=id))
    open_meshes = dict.fromkeys(meshes if exact_to < logic.circuit.events else (), exact_to)
    return replace(logic, circuit=tracer.circuit, open_meshes=open_meshes)
