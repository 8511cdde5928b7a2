"""A fault tree as it is drawn: with stacks of events, weighted votes and probabilities."""

from dataclasses import dataclass, field

from reasoner.faulttree.fault_tree import FaultTree


@dataclass(eq=False)
class Entry:
    """One line of a stack. It occurs when any of its events does."""

    events: tuple[str, ...]
    """Empty for what is left undrawn."""
    label: str
    undeveloped: bool = False
    probability: float | None = None
    is_single_point: bool = False


@dataclass(eq=False)
class DrawnGate:
    """It fails when its failed inputs weigh `needed`."""

    id: str
    label: str
    needed: int = 1
    inputs: list["DrawnGate | Entry"] = field(default_factory=list)
    weights: list[int] | None = None
    node: int | None = None
    """The gate of the logic that it is equal to, if its own inputs may not show all of that."""
    probability: float | None = None

    @property
    def operator(self) -> str:
        if not self.inputs:
            return "NEVER" if self.needed else "ALWAYS"
        if self.weights:
            return f"≥{self.needed}"
        if len(self.inputs) == 1 and self.id.startswith("loss:"):
            return "AND"
        if self.needed == 1:
            return "OR"
        return "AND" if self.needed == len(self.inputs) else f"{self.needed}/{len(self.inputs)}"


def gates_under(top: DrawnGate) -> list[DrawnGate]:
    """Nearest first."""
    found, seen = [top], {top}
    for gate in found:
        for one in gate.inputs:
            if isinstance(one, DrawnGate) and one not in seen:
                seen.add(one)
                found.append(one)
    return found


def as_it_is(tree: FaultTree, full: bool, errors: dict[str, int] | None = None) -> DrawnGate:
    """With no merging. Unless `full`, gates with one input are skipped."""
    drawn: dict[str, DrawnGate | Entry] = {
        id: Entry((id,), event.label, event.undeveloped) for id, event in tree.events.items()
    }
    gates = {
        id: DrawnGate(id, gate.label, gate.min, node=(errors or {}).get(gate.capability or ""))
        for id, gate in tree.gates.items()
    }
    drawn |= gates
    for id, gate in gates.items():
        gate.inputs = [drawn[below] for below in tree.below(id, full)]
    return gates[tree.top]
