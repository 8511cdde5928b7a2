"""Find a variable order under which a circuit's diagram fits, and give up in good time where none does."""

from collections.abc import Iterable
from functools import partial

from reasoner.digraph import components
from reasoner.engines.decision import Compiled
from reasoner.engines.ordering import find_modules, front_width, variable_orders
from reasoner.engines.reduction import Reduced
from reasoner.watch import within

_GROWTH = 6
_HOPELESS_WIDTH = 36
_SLOWEST_NODES_PER_SECOND = 300_000


def compile_circuit(reduced: Reduced, budget: int, patient: bool) -> Compiled | None:
    """Try each order on a small share of the budget, and the better half of them on each larger share.

    The budget counts the nodes that are ever made, so the same order wins on every run. But a single
    operation can take very long while it makes no node. Unless `patient`, an attempt that runs far
    slower than its share explains is therefore left behind, and a wide mesh gets only the first share.
    """
    circuit = reduced.circuit
    groups = components(circuit.inputs, reduced.roots)
    modules = find_modules(circuit, reduced.roots, groups)
    if len(reduced.roots) == 1:
        modules.discard(reduced.roots[0])
    looped = {node for group in groups if len(group) > 1 for node in group}
    shares = [budget]
    while shares[0] // _GROWTH >= max(100_000, 100 * (len(circuit.inputs) - len(looped))):
        shares.insert(0, shares[0] // _GROWTH)
    orders: Iterable[list[int]] = variable_orders(circuit, reduced.roots, groups)
    for share in shares:
        failed = []
        for order in orders:
            attempt = Compiled(reduced, groups, modules, order)
            build = partial(attempt.build, share)
            built = build() if patient else within(2 + share / _SLOWEST_NODES_PER_SECOND, build)
            if built:
                return attempt
            if built is None:  # It may still hold a core. Only the larger cache of the next share might help.
                if share != shares[0]:
                    return None
                failed = [(0, order)]
                break
            failed.append((attempt.progress, order))
        failed.sort(key=lambda pair: -pair[0])
        orders = [order for _, order in failed[: (len(failed) + 1) // 2]]
        if not patient and front_width(circuit, failed[0][1], looped) > _HOPELESS_WIDTH:
            return None
    return None
