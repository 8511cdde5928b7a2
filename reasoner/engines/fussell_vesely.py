"""For Fussell-Vesely: the probability that some minimal cut set with a given event has occurred.

The sets with a variable, less that variable, are a family of their own. Its BDD is built from the
ZDD, one variable at a time. Modules are independent, so their probabilities multiply.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from oxidd.bdd import BDDFunction, BDDManager

from reasoner.common.digraph import reachable
from reasoner.engines.bdd_evaluation import BddEvaluator
from reasoner.engines.compiled import Compiled
from reasoner.engines.dddmp import Table, cache_size, capacity, dump, read_table
from reasoner.engines.diagram import FIRST_GROUP, Diagram
from reasoner.engines.isolation import isolated
from reasoner.laws.arithmetic import Real
from reasoner.runtime.limits import SearchLimits
from reasoner.runtime.progress import announce
from reasoner.runtime.shortage import OutOfMemory


class FussellVesely(NamedTuple):
    """The BDDs that give the numerator of each event's Fussell-Vesely importance."""

    diagram: Diagram
    """The top event's BDD, with the further nodes that `steps` name."""
    steps: list[tuple[int, int, int | None]]
    """A variable, the node for the rest of its sets, and the module that it is in. Outer first."""

    def probabilities(self, chances: Sequence[Real]) -> list[Real]:
        """Return for each event the probability that a minimal cut set with it has occurred."""
        values = BddEvaluator(self.diagram).every_node(chances)
        rest: dict[int, Real] = {}
        for variable, node, module in self.steps:
            rest[variable] = values[node] * (1.0 if module is None else rest[module])
        result: list[Real] = [0.0] * len(chances)
        for number, group in enumerate(self.diagram.groups):
            for event in group:
                result[event] = chances[event] * rest.get(number, 0.0)
        return result


def fussell_vesely_diagram(compiled: Compiled, limits: SearchLimits) -> FussellVesely | None:
    """Return the diagram for the measure, or None past the limits of effort or memory."""
    if (table := compiled.minimal_table(limits)) is None:
        return None
    announce("finding the cut sets of each event")
    owners = _owners(table, compiled)
    work = partial(_functions, table, list(owners), len(compiled.variables), limits)
    try:
        text = isolated(work, is_small=len(table.nodes) <= limits.shallow_variables)
    except OutOfMemory:
        return None
    if text is None:
        return None
    diagram, nodes = compiled.with_functions(read_table(text))
    pairs = zip(owners.items(), nodes, strict=True)
    return FussellVesely(diagram, [(compiled.variables[v], node, own) for (v, own), node in pairs])


def _owners(table: Table, compiled: Compiled) -> dict[int, int | None]:
    """Return the module of each variable in use, or None in the top event's own function."""
    nodes, roots = table
    inside = dict(zip(compiled.modules, roots, strict=False))
    owners: dict[int, int | None] = {}
    queue: list[tuple[int, int | None]] = [(roots[len(inside)], None)]
    seen = set(range(FIRST_GROUP))
    for node, module in queue:
        if node not in seen:
            seen.add(node)
            variable, high, low = nodes[node - FIRST_GROUP]
            queue += ((high, module), (low, module))
            if variable not in owners and (inner := compiled.variables[variable]) in inside:
                queue.append((inside[inner], inner))
            owners[variable] = module
    return owners


def _functions(
    table: Table, wanted: list[int], variables: int, limits: SearchLimits
) -> bytes | None:
    """Return for each wanted variable the BDD of the rest of its sets, or None past the limits."""
    nodes = [(0, 0, 0)] * FIRST_GROUP + table.nodes
    parents, holders = defaultdict(list), defaultdict(list)
    for node in range(FIRST_GROUP, len(nodes)):
        variable, high, low = nodes[node]
        holders[variable].append(node)
        parents[high].append(node)
        parents[low].append(node)
    budget = limits.involvement_nodes
    manager = BDDManager(capacity(2 * budget + 2**17), cache_size(min(budget, 50 * len(nodes))), 1)
    manager.add_vars(variables)
    false, single = manager.false(), [manager.var(one) for one in range(variables)]
    occurred = [false, manager.true()]
    for variable, high, low in nodes[FIRST_GROUP:]:
        occurred.append(single[variable].ite(occurred[high] | occurred[low], occurred[low]))
    functions, steps = [], 0
    for one in wanted:
        rest: dict[int, BDDFunction] = {n: occurred[nodes[n][1]] for n in holders[one]}
        start = [parent for node in holders[one] for parent in parents[node]]
        above = sorted(reachable(parents, start))  # Children first, so the module's root is last.
        steps += len(above)
        if steps > limits.involvement_steps or manager.approx_num_inner_nodes() > budget:
            return None
        for node in above:
            variable, high, low = nodes[node]
            without = rest[node] = rest.get(low, false)
            if high in rest:
                rest[node] = single[variable].ite(rest[high] | without, without)
        functions.append(rest[max(rest)])
    return dump(manager, functions)
