"""A circuit with names: the failure logic under some top events."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Protocol

from reasoner.common.digraph import reachable
from reasoner.faulttree.circuit import Circuit
from reasoner.faulttree.facts import too_many_bottlenecks
from reasoner.faulttree.labels import GATE_KINDS, Labels, Subject
from reasoner.readers.stated.tree import Description


class Naming(Protocol):
    """A source of ids and labels for the nodes of a circuit."""

    def describe(self, node: int) -> Description:
        """Return the id, the label and the IRI of a node."""


@dataclass(frozen=True)
class Logic:
    """A circuit, with the names of its events and gates."""

    circuit: Circuit
    events: list[str]
    """The ids of the circuit's events, sorted."""
    gates: dict[str, int]
    """The gate of each expected capability's error, or each named gate of a finished tree."""
    naming: Naming
    delayed: frozenset[int] = frozenset()
    """The gates that fail one depletion delay after their input, if that was derived."""
    draining: dict[int, float] = field(default_factory=dict)
    """Likewise, the hours for which a store holds a gate off."""
    open_meshes: dict[int, int] = field(default_factory=dict)
    """The gates that lack some of their bottlenecks, each with the number of faults up to which
    it is exact. With more, it may fail too rarely."""

    def exact_to(self, gates: Iterable[int]) -> int | None:
        """Return up to how many faults some gates are exact, or None if they always are."""
        return min(map(self.open_meshes.__getitem__, self._open_under(gates)), default=None)

    def require_exact(self, gates: Iterable[int], what: str, faults: int | None = None) -> None:
        """Refuse `what` if some gates are not exact for so many faults, or for any number."""
        for gate in self._open_under(gates):
            if faults is None or faults > self.open_meshes[gate]:
                assert isinstance(self.naming, DerivedNaming)
                consumer = self.naming.subjects[gate - self.circuit.events].capability
                raise too_many_bottlenecks(consumer, what)

    def _open_under(self, gates: Iterable[int]) -> list[int]:
        under = reachable(self.circuit.inputs, gates) if self.open_meshes else []
        return [gate for gate in under if gate in self.open_meshes]

    @cached_property
    def event_numbers(self) -> dict[str, int]:
        """Return the node of each basic event."""
        return {id: number for number, id in enumerate(self.events)}

    @cached_property
    def nodes(self) -> dict[tuple[str, str, str], int]:
        """Return the node of each derived gate or switch, by its kind, capability and resource."""
        subjects = self.naming.subjects if isinstance(self.naming, DerivedNaming) else []
        return {one[:3]: node for node, one in enumerate(subjects, self.circuit.events)}

    def assuming(self, failed: Collection[str], perfect: Collection[str]) -> "Logic":
        """Return a finished tree's logic, with some events true and some impossible."""
        if not failed and not perfect:
            return self
        circuit = self.circuit
        truth = {self.event_numbers[id]: id in failed for id in (*perfect, *failed)}
        constant = {event: number for number, event in enumerate(truth, len(circuit.inputs))}
        inputs = [tuple(constant.get(node, node) for node in below) for below in circuit.inputs]
        fixed = replace(circuit, inputs=inputs).extended(
            *((int(not true), ()) for true in truth.values())
        )
        descriptions = [self.naming.describe(node) for node in (*range(len(inputs)), *truth)]
        return replace(self, circuit=fixed, naming=ListedNaming(descriptions))


class ListedNaming(NamedTuple):
    """The names of a finished tree's nodes, as its file gave them."""

    descriptions: list[Description]

    def describe(self, node: int) -> Description:
        """Return the stated id and label of a node."""
        return self.descriptions[node]


class DerivedNaming(NamedTuple):
    """The names of derived nodes, which are worded when they are asked for."""

    labels: Labels
    events: list[str]
    subjects: list[Subject]
    """One for each gate."""

    def describe(self, node: int) -> Description:
        """Return the id and the label of an event or a gate."""
        labels = self.labels
        if node < len(self.events):
            id = self.events[node]
            its_kind = labels.event_kind(id)
            iri = labels.names.iri(its_kind, id)
            return Description(id, labels.event(id), iri, its_kind == "external")
        subject = self.subjects[node - len(self.events)]
        return GATE_KINDS[subject.kind](labels, subject)
