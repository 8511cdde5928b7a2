"""The fault tree as an indented outline, folded where it is large."""

from collections.abc import Iterator

from reasoner.faulttree.fault_tree import FaultTree, Gate

_LINES = 60
_DEPTH = 12
_WIDTH = 8


def operator(gate: Gate) -> str:
    if not gate.inputs:
        return "ALWAYS" if gate.type == "and" else "NEVER"
    return f"{gate.min}/{len(gate.inputs)}" if gate.type == "atleast" else gate.type.upper()


def outline(tree: FaultTree, full: bool) -> Iterator[tuple[str, str, str]]:
    """The branch, the mark and the text of each line. A shared gate is opened once, nearest to
    the top."""
    opener = _choose_open_gates(tree, full)
    stack: list[tuple[str, tuple[str, int], str, str]] = [(tree.top, ("", 0), "", "")]
    while stack:
        id, place, branch, indent = stack.pop()
        if id in tree.events:
            event = tree.events[id]
            yield (
                branch,
                "◇" if event.undeveloped else "○",
                id if event.label == id else f"{id}: {event.label}",
            )
        elif id not in tree.gates:
            yield branch, "…", f"and {place[1]:,} more inputs"
        elif opener.get(id) != place and tree.gates[id].inputs:
            yield (
                branch,
                operator(tree.gates[id]),
                tree.label(id) + (" (shown elsewhere)" if id in opener else " (folded)"),
            )
        else:
            yield branch, operator(tree.gates[id]), tree.label(id)
            below = tree.below(id, full)
            shown = below if full or len(below) <= _WIDTH + 1 else below[:_WIDTH]
            lines = [(child, (id, index)) for index, child in enumerate(shown)]
            if len(shown) < len(below):
                lines.append(("", ("", len(below) - len(shown))))
            indent = indent if len(indent) < 300 else "⋯ "
            for index, (child, at) in enumerate(reversed(lines)):
                stack.append(
                    (
                        child,
                        at,
                        indent + ("├─ " if index else "└─ "),
                        indent + ("│  " if index else "   "),
                    )
                )


def _choose_open_gates(tree: FaultTree, full: bool) -> dict[str, tuple[str, int]]:
    """The place, as a parent and an index, at which each gate is opened."""
    opener: dict[str, tuple[str, int]] = {}
    queue, lines = [(tree.top, ("", 0), 0)], 1
    for id, place, depth in queue:
        if id in tree.gates and id not in opener:
            below = tree.below(id, full)
            if full or (lines + min(len(below), _WIDTH + 1) <= _LINES and depth < _DEPTH):
                opener[id] = place
                lines += min(len(below), _WIDTH + 1)
                shown = below if full or len(below) <= _WIDTH + 1 else below[:_WIDTH]
                queue += [(child, (id, index), depth + 1) for index, child in enumerate(shown)]
    return opener
