"""When each gate fails, given when the faults occur."""

import heapq
from collections import ChainMap
from collections.abc import Container, Iterator, Mapping
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from reasoner.common.digraph import components, is_loop
from reasoner.faulttree.evaluation import settle
from reasoner.faulttree.logic import Logic


class Onset(NamedTuple):
    time: Fraction
    node: int
    causes: list[int]
    """The nodes whose earlier failure brought it about."""
    by_loop: bool = False
    """Whether it failed with a loop that had nothing but itself left to draw on."""
    delay: Fraction = Fraction(0)
    """How long before that a channel or a store began to run empty."""


class Timeline:
    def __init__(self, logic: Logic, hour: Fraction = Fraction(0)) -> None:
        """`hour` is in depletion delays. With 0, stores hold nothing off."""
        self.logic, self.circuit = logic, logic.circuit
        inputs = self.circuit.inputs
        groups = components(inputs, range(len(inputs))) if self.circuit.grounded else []
        self.loops = [group for group in groups if is_loop(group, inputs)]
        self.loop_of = {node: index for index, loop in enumerate(self.loops) for node in loop}
        self.certain = [node for node, needed in enumerate(self.circuit.needed) if needed <= 0]
        self.errors = set(logic.gates.values())
        self.stores = {
            gate: Fraction(str(hours)) * hour
            for gate, hours in logic.draining.items()
            if hours * hour
        }
        self.channels = {gate: Fraction(1) for gate in logic.delayed if gate not in self.stores}

    def run(self, faults: Mapping[int, Fraction]) -> Iterator[Onset]:
        """Every failure, in order of time, and each after its causes."""
        circuit, ticket = self.circuit, count()
        heap = [(Fraction(0), next(ticket), Onset(Fraction(0), gate, [])) for gate in self.certain]
        heap += [
            (time, next(ticket), Onset(time, event, [])) for event, time in sorted(faults.items())
        ]
        heapq.heapify(heap)
        failed: set[int] = set()
        delays = ChainMap(dict(self.stores), self.channels)  # A store leaves this once it is empty.
        lost: dict[int, int] = {}
        shaken, now = set(range(len(self.loops))), Fraction(0)
        while heap or shaken:
            if shaken and (not heap or heap[0][0] > now):
                shaken.remove(loop := min(shaken))
                for onset in self._collapse(self.loops[loop], failed, delays, now):
                    heapq.heappush(heap, (onset.time, next(ticket), onset))
                continue
            now, _, onset = heapq.heappop(heap)
            if onset.node in failed:
                continue
            if onset.by_loop and onset.delay:
                delays.pop(onset.node, None)
                loop = self.loop_of[onset.node]
                if onset.node not in self._unfed(self.loops[loop], failed, delays):
                    continue  # An empty store still passes on what a neighbour has left.
            failed.add(onset.node)
            yield onset
            for gate, weight in circuit.users[onset.node]:
                before = lost.get(gate, 0)
                lost[gate] = before + weight
                if gate in self.loop_of:
                    shaken.add(self.loop_of[gate])
                if before < circuit.needed[gate] <= before + weight:
                    delay = delays.get(gate, Fraction(0))
                    causes = [node for node in circuit.inputs[gate] if node in failed]
                    next_onset = Onset(now + delay, gate, causes, delay=delay)
                    heapq.heappush(heap, (next_onset.time, next(ticket), next_onset))

    def chain(self, events: list[int], top: int) -> list[Onset]:
        """The failures by which some events, all at time 0, lead to one gate."""
        history = []
        for onset in self.run(dict.fromkeys(events, Fraction(0))):
            history.append(onset)
            if onset.node == top:
                break
        needed = {top}
        for onset in reversed(history):
            if onset.node in needed:
                needed.update(onset.causes)
        return [onset for onset in history if onset.node in needed]

    def _collapse(
        self, loop: list[int], failed: set[int], delays: Container[int], now: Fraction
    ) -> list[Onset]:
        """The losses in a loop that only each other still hold off.

        A store in the loop holds them off for real, but begins to run empty.
        """
        adrift = starved = self._unfed(loop, failed, delays)
        if not self.stores.keys().isdisjoint(set(loop) - failed):
            starved = self._unfed(loop, failed, self.channels)
        inputs = self.circuit.inputs
        causes = sorted({node for gate in starved for node in inputs[gate] if node in failed})
        onsets = [Onset(now, gate, causes, True) for gate in adrift if gate not in self.errors]
        draining = (
            (gate, self.stores[gate]) for gate in starved if gate in self.stores and gate in delays
        )
        return onsets + [Onset(now + delay, gate, causes, True, delay) for gate, delay in draining]

    def _unfed(self, loop: list[int], failed: set[int], held: Container[int]) -> list[int]:
        """The gates of a loop that fail, while those that are `held` stay as they are."""
        free = [gate for gate in loop if gate not in failed and gate not in held]
        value = {node: int(node in failed) for gate in loop for node in self.circuit.inputs[gate]}
        if free:
            settle(self.circuit, free, value, 1)
        return sorted(gate for gate in free if value[gate])
