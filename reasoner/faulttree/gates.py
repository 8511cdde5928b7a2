"""Have clingo derive the gates of rules/propagation.lp, and put them together as a circuit."""

import json
from dataclasses import replace
from itertools import chain, count
from operator import itemgetter
from typing import Any

from reasoner.asp.syntax import in_terms
from reasoner.common.resources import rules
from reasoner.faulttree.circuit import GROUNDED_HEAD, SUSTAINED_HEAD, Circuit
from reasoner.faulttree.facts import Facts
from reasoner.faulttree.labels import GATE_KINDS, Labels, Subject
from reasoner.faulttree.logic import DerivedNaming, Logic
from reasoner.runtime.progress import announce

FAILURE_RULES = [
    *("needs", "expectation", "events", "redundancy"),
    *("propagation", "quantities", "cuts"),
]
"""The files that derive the gates."""


def whole_theory() -> str:
    """Return the rules with which clingo itself derives the gates and evaluates them."""
    return rules("dependency", *FAILURE_RULES, "errors", "evaluation", "fixpoint")


def derive_logic(facts: Facts, order: int | None = None) -> Logic:
    """Return the failure logic under some top events. A mesh is traced up to `order` faults."""
    from reasoner.asp.deduction import deduce  # A finished tree needs no clingo.

    announce("deriving the failure logic")
    ids = sorted(set(facts.other_ids).union(*facts.system.names.nodes.values()))
    number = {id: index for index, id in enumerate(ids)}
    program = rules(*FAILURE_RULES, "gates", *["dynamics"] * facts.timed)
    supplies = ("supplies", 3, facts.system.architecture.dependencies)
    relations = in_terms(chain(facts.relations(), [supplies]), number.__getitem__)
    logic = _Assembly(facts, ids, deduce(program, relations, terms=GATE_KINDS).shown).logic()
    return _with_meshes(logic, facts, order) if facts.bottlenecks.beyond_limit else logic


class _Assembly:
    """Numbers the nodes in clingo's atoms: the events first, and then the gates, kind by kind.

    In the atoms, an event is its position in `ids`, and a gate is a term such as `lacks 12,7`.
    """

    def __init__(self, facts: Facts, ids: list[str], atoms: dict[str, list[Any]]) -> None:
        self.facts, self.ids, self.atoms = facts, ids, atoms
        named = {node for name in ("root", "dormant", "switch") for (node,) in atoms[name]}
        for name in ("any_of", "all_of", "weighs"):
            named.update(map(itemgetter(0), atoms[name]), map(itemgetter(1), atoms[name]))
        self.events = sorted(node for node in named if isinstance(node, int))
        terms: dict[str, list[str]] = {kind: [] for kind in GATE_KINDS}
        for term in named.difference(self.events):
            terms[term.partition(" ")[0]].append(term)
        order: list[int | str] = [*self.events]
        self.about = self.events.copy()
        """For each node, the position of the event or the capability that it is about."""
        self.subjects: list[Subject] = []
        for kind, some in terms.items():
            # One call reads the numbers of all the terms, which is much quicker than one each.
            arguments = json.loads(f"[[{'],['.join(some).replace(kind, '')}]]") if some else []
            ranked = sorted(range(len(some)), key=arguments.__getitem__)
            order += map(some.__getitem__, ranked)
            for numbers in map(arguments.__getitem__, ranked):
                self.about.append(numbers[0])
                resource = ids[numbers[1]] if len(numbers) > 1 else ""
                self.subjects.append(Subject(kind, ids[numbers[0]], resource))
        self.node = dict(zip(order, count(), strict=False))

    def _nodes(self, predicate: str) -> list[int]:
        return sorted(self.node[row[0]] for row in self.atoms[predicate])

    def _circuit(self) -> Circuit:
        """Return the gates. An OR has its inputs by kind, and any other by what they are about."""
        node, about, atoms = self.node, self.about, self.atoms
        below: list[list[int]] = [[] for _ in about]
        for gate, input in chain(atoms["any_of"], atoms["all_of"]):
            below[node[gate]].append(node[input])
        units = {(node[gate], node[input]): units for gate, input, units in atoms["weighs"]}
        for gate, input in units:
            below[gate].append(input)
        inputs, needed, weights = list(map(tuple, map(sorted, below))), [1] * len(about), {}
        for gate in {*self._nodes("all_of"), *self._nodes("weighs")}:
            if len(some := inputs[gate]) > 1:
                inputs[gate], needed[gate] = tuple(sorted(some, key=about.__getitem__)), len(some)
        for gate in {gate for (gate, _), weight in units.items() if weight > 1}:
            weights[gate] = tuple(units[gate, input] for input in inputs[gate])
        for gate, *least in chain(atoms["at_least"], atoms["certain"]):
            needed[node[gate]] = max([0, *least])
        heads = dict.fromkeys(self._nodes("sustained_head"), SUSTAINED_HEAD)
        heads |= dict.fromkeys(self._nodes("grounded_head"), GROUNDED_HEAD)
        is_grounded, switches = self.facts.is_grounded, frozenset(self._nodes("switch"))
        return Circuit(len(self.events), needed, inputs, weights, is_grounded, heads, switches)

    def logic(self) -> Logic:
        """Return the circuit with its names."""
        facts, subjects, first = self.facts, self.subjects, len(self.events)
        hours = facts.structure.stores.hours
        draining = {gate: hours[self.ids[self.about[gate]]] for gate in self._nodes("drains")}
        for gate in (*self._nodes("at_least"), *self._nodes("certain")):
            kind, id, resource, *_ = subjects[gate - first]
            subjects[gate - first] = Subject(kind, id, resource, is_vote=True)
            if kind == "short":  # Its one argument is the bottleneck.
                one = facts.bottlenecks.gates[id]
                subjects[gate - first] = Subject(kind, one.consumer, one.resource, True, one, id)
                if id in facts.ride_through:
                    draining[gate] = facts.ride_through[id]
        numbered = enumerate(subjects, first)
        lost = {one.capability: gate for gate, one in numbered if one.kind == "lost"}
        events = [self.ids[event] for event in self.events]
        naming = DerivedNaming(Labels(facts.system, facts.conditions.by), events, subjects)
        delayed = frozenset(self._nodes("delayed"))
        return Logic(self._circuit(), events, lost, naming, delayed, draining)


def _with_meshes(logic: Logic, facts: Facts, order: int | None) -> Logic:
    """Return the logic with the bottlenecks that matter in each mesh that has too many to list."""
    from reasoner.faulttree.meshes import MeshTracer

    assert isinstance(logic.naming, DerivedNaming)
    subjects, first = logic.naming.subjects, logic.circuit.events
    beyond = facts.bottlenecks.beyond_limit
    meshes = {g: beyond[one.id] for g, one in enumerate(subjects, first) if one.id in beyond}
    tracer = MeshTracer(logic.circuit, logic.gates, meshes, facts.limits)
    exact_to = tracer.exact_order(order)
    for gate, cut in tracer.added:
        subject = subjects[gate - first]
        assert subject.bottleneck
        bottleneck = subject.bottleneck._replace(through=tuple(cut))
        subjects.append(subject._replace(bottleneck=bottleneck, id=f"{subject.id}/{len(subjects)}"))
    open_meshes = dict.fromkeys(meshes if exact_to < first else (), exact_to)
    return replace(logic, circuit=tracer.circuit, open_meshes=open_meshes)
