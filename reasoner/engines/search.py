"""The ASP engine: clingo finds the minimal cut sets one order at a time, by rules/search.lp."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

import clingo

from reasoner.asp.solver import configure, ground, solve
from reasoner.asp.syntax import facts
from reasoner.common.digraph import components, is_loop
from reasoner.common.resources import rules
from reasoner.engines.reduction import Reduced
from reasoner.faulttree.circuit import GROUNDED_HEAD
from reasoner.runtime.progress import announce


class Search:
    """Finds the sets order by order. A second root, if there is one, must not fail."""

    def __init__(self, reduced: Reduced, max_order: int | None, conflicts: int | None) -> None:
        self.sets: dict[tuple[int, ...], None] = {}
        """Sets of groups, in the order found."""
        self.complete_to = -1
        """Every set of this order or less has been found."""
        self.exhausted = False
        """Every set within `max_order` has been found."""
        self.conflicts_left = conflicts
        self._max_order = min(reduced.circuit.events, max_order if max_order is not None else 2**31)
        # Core-guided optimisation proves an order exhausted far sooner than branch and bound.
        arguments = ["0", f"--opt-mode=optN,{self._max_order}", "--opt-strategy=usc"]
        program = rules("search", "evaluation", "fixpoint")
        self._control = ground([program, *_circuit_facts(reduced)], arguments)
        self._faults: dict[clingo.Symbol, tuple[int, int]] = {}

    def _fault(self, symbol: clingo.Symbol, model: clingo.Model) -> tuple[int, int]:
        """Return the group and literal of a fault atom, cached since asking clingo is slow."""
        if (known := self._faults.get(symbol)) is None:
            atom = model.context.symbolic_atoms[symbol]
            assert atom is not None
            known = self._faults[symbol] = symbol.arguments[0].number, atom.literal
        return known

    def next_order(self, go_on: Callable[[tuple[int, ...]], bool]) -> bool:
        """Find the next order's sets while `go_on` agrees, and return whether all were found."""
        control, forbidden = self._control, []

        def on_model(model: clingo.Model) -> bool:
            if model.cost and not model.optimality_proven:
                return True
            faults = sorted(self._fault(symbol, model) for symbol in model.symbols(shown=True))
            found = tuple(group for group, _ in faults)
            if found in self.sets:
                return True
            self.sets[found], self.complete_to = None, len(found) - 1
            forbidden.append([literal for _, literal in faults])
            return go_on(found)

        order = max(1, self.complete_to + 1)
        announce(f"searching for sets of order {order} or more ({len(self.sets):,} so far)")
        if self.conflicts_left is not None:
            configure(control, solve_limit=max(1, self.conflicts_left))
        if not solve(control, on_model).exhausted:
            return False
        self.complete_to = len(forbidden[0]) if forbidden else self._max_order
        self.exhausted = self.complete_to >= self._max_order
        if self.exhausted:
            return True
        if self.conflicts_left is not None:
            self.conflicts_left -= int(control.statistics["solving"]["solvers"]["conflicts"])
        with control.backend() as backend:
            for literals in forbidden:
                backend.add_rule([], literals)
        return True


def _circuit_facts(reduced: Reduced) -> Iterator[str]:
    """Yield a circuit in the terms of rules/propagation.lp."""
    circuit = reduced.circuit
    rows: dict[str, list[tuple[int, ...]]] = defaultdict(list)
    rows["group"] += zip(range(circuit.events))
    for gate in range(circuit.events, len(circuit.inputs)):
        needed, inputs = circuit.needed[gate], circuit.inputs[gate]
        if needed == 1:
            rows["any_of"] += ((gate, node) for node in inputs)
        elif 0 < needed == len(inputs) and gate not in circuit.weights:
            rows["all_of"] += ((gate, node) for node in inputs)
        else:
            rows["at_least"].append((gate, needed))
            weights: Counter[int] = Counter()
            for node, weight in zip(inputs, circuit.weights_of(gate), strict=True):
                weights[node] += weight
            rows["weighs"] += ((gate, *use) for use in weights.items())
    sccs = components(circuit.inputs, reduced.roots) if circuit.grounded else []
    for loop in (scc for scc in sccs if is_loop(scc, circuit.inputs)):
        rows["on_loop"] += ((gate, loop[0]) for gate in loop)
    for gate, depth in circuit.heads.items():
        rows["grounded_head" if depth == GROUNDED_HEAD else "sustained_head"].append((gate,))
    rows["must_hold"] += zip(reduced.roots[:1])
    rows["must_not_hold"] += zip(reduced.roots[1:])
    return (facts(name, len(some[0]), some) for name, some in rows.items() if some)
