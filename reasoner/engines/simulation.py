"""The minimal cut sets of order 1 and 2 of many roots at once, by trying every pair of faults."""

from collections.abc import Iterator

from reasoner.engines.reduction import Reduced
from reasoner.faulttree.evaluation import Evaluator, along_supply
from reasoner.runtime.limits import SearchLimits
from reasoner.runtime.progress import announce

Sets = list[tuple[int, ...]]
_BITS_AT_ONCE = 1_000_000_000
"""Scenarios times gates."""


def cut_sets_by_simulation(
    reduced: Reduced, order: int, limits: SearchLimits
) -> dict[int, Sets] | None:
    """Return the sets of groups of each root that works with no fault, or None past the limits."""
    circuit = reduced.circuit
    events, size = circuit.events, len(circuit.inputs)
    if events * size > _BITS_AT_ONCE or events**order // order * size > limits.simulated_gates:
        return None
    evaluator = Evaluator(circuit, along_supply(circuit))
    alone = evaluator.failures({event: 1 << event for event in range(events)}, events + 1)
    singles = {root: alone[root] for root in reduced.roots if not alone[root] >> events}
    found: dict[int, Sets] = {
        root: [(e,) for e in _set_bits(mask)] for root, mask in singles.items()
    }
    start, left = 0, limits.simulated_sets - sum(map(len, found.values()))
    while order > 1 and start < events and left >= 0:
        announce(f"trying pairs of faults ({start:,} of {events:,})")
        width = events - start
        rows = min(width, _BITS_AT_ONCE // (size * width))
        # Bit r * width + c is the scenario of the events start + r and start + c.
        row, column = (1 << width) - 1, sum(1 << r * width for r in range(rows))
        faults = {
            start + c: column << c | (row << c * width if c < rows else 0) for c in range(width)
        }
        failures = evaluator.failures(faults, rows * width)
        for root, mask in singles.items():
            explained = 0
            for event in _set_bits(mask >> start):
                explained |= faults[start + event]
            pairs = (divmod(bit, width) for bit in _set_bits(failures[root] ^ explained))
            fresh = [(start + r, start + c) for r, c in pairs if r < c]
            found[root] += fresh
            if (left := left - len(fresh)) < 0:
                break
        start += rows
    return found if left >= 0 else None


def _set_bits(mask: int) -> Iterator[int]:
    """Yield the place of each 1. Searching text is linear, where shifting would be quadratic."""
    digits = format(mask, "b")
    at = digits.rfind("1")
    while at >= 0:
        yield len(digits) - 1 - at
        at = digits.rfind("1", 0, at)
