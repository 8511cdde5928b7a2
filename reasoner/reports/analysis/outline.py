"""The fault tree as an indented outline, folded where it is large."""

from collections.abc import Iterator, Sequence

from reasoner.faulttree.fault_tree import FaultTree, Gate

_LINES = 60
_DEPTH = 12
_WIDTH = 8


def _operator(gate: Gate) -> str:
    if not gate.inputs:
        return "ALWAYS" if gate.type == "and" else "NEVER"
    return f"{gate.min}/{len(gate.inputs)}" if gate.type == "atleast" else gate.type.upper()


def outline(tree: FaultTree, full: bool) -> Iterator[tuple[str, str, str]]:
    """Yield the branch, the mark and the text of each line. A shared gate is opened only once."""
    opened_at = _choose_open_gates(tree, full)
    stack = [(tree.top, ("", 0), "", "")]
    while stack:
        id, place, branch, indent = stack.pop()
        if event := tree.events.get(id):
            text = id if event.label == id else f"{id}: {event.label}"
            yield branch, "◇" if event.undeveloped else "○", text
        elif id not in tree.gates:
            yield branch, "…", f"and {place[1]:,} more inputs"
        elif opened_at.get(id) != place and tree.gates[id].inputs:
            remark = "shown elsewhere" if id in opened_at else "folded"
            yield branch, _operator(tree.gates[id]), f"{tree.label(id)} ({remark})"
        else:
            yield branch, _operator(tree.gates[id]), tree.label(id)
            below = tree.below(id, full)
            lines = [(child, (id, index)) for index, child in enumerate(_shown(below, full))]
            if len(lines) < len(below):
                lines.append(("", ("", len(below) - len(lines))))
            indent = indent if len(indent) < 300 else "⋯ "
            for index, (child, at) in enumerate(reversed(lines)):
                fork, rail = ("├─ ", "│  ") if index else ("└─ ", "   ")
                stack.append((child, at, indent + fork, indent + rail))


def _shown(inputs: Sequence[str], full: bool) -> Sequence[str]:
    return inputs if full or len(inputs) <= _WIDTH + 1 else inputs[:_WIDTH]


def _choose_open_gates(tree: FaultTree, full: bool) -> dict[str, tuple[str, int]]:
    """Return where each gate is opened, as a parent and an index: the place nearest to the top."""
    opened_at: dict[str, tuple[str, int]] = {}
    queue, lines = [(tree.top, ("", 0), 0)], 1
    for id, place, depth in queue:
        if id in tree.gates and id not in opened_at:
            below = tree.below(id, full)
            if full or (lines + min(len(below), _WIDTH + 1) <= _LINES and depth < _DEPTH):
                opened_at[id] = place
                lines += min(len(below), _WIDTH + 1)
                shown = _shown(below, full)
                queue += [(child, (id, index), depth + 1) for index, child in enumerate(shown)]
    return opened_at
