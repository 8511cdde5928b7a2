"""The failure logic of a fault tree that another tool's file states."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from reasoner.common.digraph import components, is_loop, reachable
from reasoner.common.errors import InputError
from reasoner.common.findings import Finding
from reasoner.common.names import Resolver, Spellings
from reasoner.common.phrases import listed
from reasoner.faulttree.circuit import Circuit
from reasoner.faulttree.evaluation import failed
from reasoner.faulttree.logic import ListedNaming, Logic
from reasoner.readers.stated.tree import StatedTree


class FinishedTree(NamedTuple):
    """A fault tree that was read from a file, with what could not be computed of it."""

    logic: Logic
    tops: list[str]
    """The gates that no other uses."""
    names: Resolver
    refusals: dict[int, str]
    substitutions: dict[int, str]
    """These two are as in the stated tree, by node."""

    def require_computable(self, tops: Iterable[str]) -> None:
        """Refuse a top event that rests on what is not computed, or can trigger a substitution."""
        if not self.refusals and not self.substitutions:
            return
        circuit = self.logic.circuit
        for top in tops:
            under = reachable(circuit.inputs, [self.logic.gates[top]])
            for node in filter(self.refusals.__contains__, under):
                raise InputError(self.refusals[node])
            triggered = failed(circuit, [node for node in under if node < circuit.events])
            for gate, place in self.substitutions.items():
                if triggered[gate]:
                    raise InputError(
                        f"{place}: this substitution would change the result for {top}, and is "
                        "not computed. Remove it, or build it into the gates."
                    )

    def findings(self) -> Iterator[Finding]:
        """Yield a warning for the parts of the file that are not computed."""
        if self.refusals:
            first, *others = self.refusals.values()
            more = f" Nor are {len(others):,} more parts." if others else ""
            problem = first.partition(" Rewrite")[0]
            text = f"{problem}{more} A top event that depends on that is refused."
            yield Finding("not-computed", "warning", text, (), (first.partition(": <")[0],))
        for place in self.substitutions.values():
            text = "a substitution is not computed. A top event that it would change is refused."
            yield Finding("not-computed", "warning", f"{place}: {text}", (), (place,))


def finished_tree(stated: StatedTree) -> FinishedTree:
    """Return the logic and the names of a stated tree, and refuse one with a cycle."""
    events, gates = sorted(stated.events, key=lambda event: event.description.id), stated.gates
    descriptions = [event.description for event in events] + [gate.description for gate in gates]
    number = {description.id: node for node, description in enumerate(descriptions)}
    inputs: list[tuple[int, ...]] = [()] * len(events)
    inputs += [tuple(map(number.__getitem__, gate.inputs)) for gate in gates]
    for group in components(inputs, range(len(inputs))):
        if is_loop(group, inputs):
            cycle = listed([descriptions[node].id for node in group])
            raise InputError(
                f"{stated.files}: the gates {cycle} form a cycle. A fault tree has none: cut it."
            )
    circuit = Circuit(len(events), [1] * len(events) + [gate.needed for gate in gates], inputs)
    event_ids = [event.description.id for event in events]
    named = {gate.description.id: number[gate.description.id] for gate in gates if gate.is_named}
    used = {node for below in inputs for node in below}

    # The resolver keeps node 0 for what no file states.
    iris = {node: one.iri for node, one in enumerate(descriptions, 1) if one.iri}
    labels = {node: [one.label] for node, one in enumerate(descriptions, 1)}
    names = Resolver(Spellings(iris, labels, {}, []), "tree")
    names.nodes["event"] = {id: number[id] + 1 for id in event_ids}
    names.nodes["gate"] = {id: node + 1 for id, node in named.items()}
    return FinishedTree(
        Logic(circuit, event_ids, named, ListedNaming(descriptions)),
        [stated.top] if stated.top else [id for id, node in named.items() if node not in used],
        names,
        {number[id]: text for id, text in stated.refusals.items()},
        {number[id]: place for id, place in stated.substitutions.items()},
    )
