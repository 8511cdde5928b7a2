"""The fault tree that users see: a DAG of labelled AND, OR and voting gates."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from reasoner.common.display import Pictured
from reasoner.common.findings import Finding

GateType = Literal["and", "or", "atleast"]


@dataclass(frozen=True)
class Gate:
    """An AND, OR or voting gate. An AND of nothing is true, and an OR of nothing is false."""

    type: GateType
    min: int
    """How many inputs must fail."""
    inputs: tuple[str, ...]
    label: str
    capability: str | None = None
    """The capability whose error this gate is, if it is one."""
    iri: str | None = None


@dataclass(frozen=True)
class Event:
    """A basic event, which is a leaf of the tree."""

    label: str
    iri: str | None = None
    undeveloped: bool = False


@dataclass(frozen=True)
class FaultTree(Pictured):
    """A fault tree, by the ids of its gates and events, which never collide."""

    top: str
    gates: Mapping[str, Gate]
    events: Mapping[str, Event]
    findings: tuple[Finding, ...] = field(default=(), repr=False, compare=False)
    """Those of its analysis, for a picture of the tree alone."""

    def label(self, id: str) -> str:
        """Return the label of a gate or an event."""
        return (self.gates.get(id) or self.events[id]).label

    @cached_property
    def _skipping(self) -> dict[str, str]:
        return {}

    def below(self, gate: str, full: bool = False) -> list[str]:
        """Return a gate's inputs. Unless `full`, a gate with one input gives way to that input."""
        inputs = self.gates[gate].inputs
        return list(inputs if full else map(self._skip, inputs))

    def _skip(self, id: str) -> str:
        passed: dict[str, None] = {}
        known = self._skipping
        while (
            id not in known
            and id not in passed
            and id in self.gates
            and len(self.gates[id].inputs) == 1
        ):
            passed[id] = None
            id = self.gates[id].inputs[0]
        end = known.get(id, id)
        known.update(dict.fromkeys(passed, end))
        return end
