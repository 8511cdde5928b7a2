"""A finished fault tree, as another tool's file states it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from reasoner.laws.models import FailureModel


class Description(NamedTuple):
    """The id and the label of a gate or a basic event."""

    id: str
    label: str
    iri: str | None = None
    undeveloped: bool = False
    capability: str | None = None
    """For a gate that is the error of a capability."""


class StatedEvent(NamedTuple):
    """A basic event, with its failure law if the file gives one."""

    description: Description
    place: str
    model: FailureModel | None


class StatedGate(NamedTuple):
    """A gate that fails when `needed` of its inputs do. With no inputs it is a constant."""

    description: Description
    needed: int
    inputs: tuple[str, ...]
    is_named: bool = True
    """Whether the file defines it as a gate, so that it can be a top event."""


class StatedTree(NamedTuple):
    """The gates and basic events that the files of one fault tree define."""

    files: str
    events: list[StatedEvent]
    gates: list[StatedGate]
    refusals: dict[str, str]
    """For each gate or event that is not computed, the message for a top event that needs it."""
    substitutions: dict[str, str]
    """The gate of each hypothesis, with the place of its substitution."""
    top: str | None = None


def with_causes(tree: StatedTree, causes: Mapping[str, Sequence[str]]) -> StatedTree:
    """Return the tree with each use of an event replaced by an OR of it and its common causes."""
    shared: dict[str, list[str]] = {}
    for cause, members in causes.items():
        for member in members:
            shared.setdefault(member, []).append(cause)
    if not shared:
        return tree
    taken = {gate.description.id for gate in tree.gates}
    ids = {member: f"ccf:{member}" + "~" * (f"ccf:{member}" in taken) for member in shared}
    gates = [
        gate._replace(inputs=tuple(ids.get(id, id) for id in gate.inputs)) for gate in tree.gates
    ]
    gates += [
        StatedGate(Description(ids[member], f"{member}, by any cause"), 1, (member, *some), False)
        for member, some in shared.items()
    ]
    return tree._replace(gates=gates)
