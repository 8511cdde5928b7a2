"""Find a variable order under which a circuit's diagram fits, or give up in good time."""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from itertools import chain, islice

from reasoner.common.digraph import components
from reasoner.engines.bdd import Attempt, BddBuilder
from reasoner.engines.compiled import Compiled
from reasoner.engines.isolation import isolated
from reasoner.engines.ordering import find_modules, front_width, orders_after, variable_orders
from reasoner.engines.reduction import Reduced
from reasoner.runtime.limits import SearchLimits
from reasoner.runtime.memory import release_memory
from reasoner.runtime.progress import announce
from reasoner.runtime.shortage import OutOfMemory, shortages_as_limits
from reasoner.runtime.stopping import Deadline
from reasoner.runtime.worker import WorkerStopped

_GROWTH = 6
"""Each share of the budget is this many times the one before."""
_LEAST_SHARE, _LEAST_SHARE_PER_GATE = 100_000, 100


def compile_circuit(reduced: Reduced, budget: int, limits: SearchLimits) -> Compiled | None:
    """Return the circuit as BDDs, or None if they fit in neither the budget nor the memory."""
    with suppress(OutOfMemory), shortages_as_limits():
        return try_orders(reduced, budget, limits)
    return None


def try_orders(
    reduced: Reduced,
    budget: int,
    limits: SearchLimits,
    patient: bool = False,
    seconds: float | None = None,
) -> Compiled | None:
    """Return the circuit as BDDs, or None if they fit under no order of the variables.

    Each order gets a small share of the budget, and the better half go on to each larger share.
    The budget counts the nodes that are ever made, so the same order wins on every run. Unless
    `patient`, work that makes no node is bounded too, and a wide mesh gets only the first share.
    `seconds` is the part of a time-out that this may take.
    """
    circuit, deadline = reduced.circuit, Deadline(seconds)
    sccs = components(circuit.inputs, reduced.roots)
    modules = find_modules(circuit, reduced.roots, sccs)
    if len(reduced.roots) == 1:
        modules.discard(reduced.roots[0])
    looped = {node for scc in sccs if len(scc) > 1 for node in scc}
    shares = _shares(budget, len(circuit.inputs) - len(looped))
    orders: Iterable[list[int]] = variable_orders(circuit, reduced.roots, sccs)
    if reduced.lead is not None:
        orders = chain(islice(orders_after(circuit, reduced.lead, reduced.roots), 2), orders)
    for share in shares:
        failed: list[tuple[int, list[int]]] = []
        for order in orders:
            largest = None if patient else min(share // 6, limits.largest_loop_function)
            builder = BddBuilder(reduced, sccs, modules, order, largest)
            is_first = share == shares[0] and not failed
            try:
                attempt = _build_if_small(builder, share, limits) if is_first else None
                attempt = attempt or _build_in_worker(builder, share, deadline.left)
            except WorkerStopped:
                return None
            if attempt.dump:
                return Compiled(builder, attempt.dump, share)
            failed.append((attempt.progress, order))
            if attempt.has_huge_function and largest == limits.largest_loop_function:
                return None
        failed.sort(key=lambda pair: -pair[0])
        orders = [order for _, order in failed[: (len(failed) + 1) // 2]]
        if not patient and front_width(circuit, failed[0][1], looped) > limits.hopeless_width:
            return None
    return None


def _shares(budget: int, gates: int) -> list[int]:
    shares = [budget]
    while shares[0] // _GROWTH >= max(_LEAST_SHARE, _LEAST_SHARE_PER_GATE * gates):
        shares.insert(0, shares[0] // _GROWTH)
    return shares


def _build_if_small(builder: BddBuilder, share: int, limits: SearchLimits) -> Attempt | None:
    """Build a small diagram in this process. Return None if it is not small."""
    if len(builder.circuit.inputs) > limits.shallow_variables:
        return None
    build = partial(builder.build, min(share, limits.quick_diagram_nodes))
    attempt = isolated(build, is_small=True)
    return attempt if attempt.dump or share <= limits.quick_diagram_nodes else None


def _build_in_worker(builder: BddBuilder, share: int, seconds: float | None) -> Attempt:
    announce(f"building a decision diagram of up to {share:,} nodes")
    release_memory(share // 20)
    return isolated(partial(builder.build, share), seconds=seconds)
