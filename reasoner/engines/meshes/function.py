"""The probability of a top event that has meshes, as a function of its events' probabilities."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from reasoner.engines import probability as exact
from reasoner.engines.bdd_evaluation import BddEvaluator, OfEvent
from reasoner.engines.meshes.elimination import Elimination
from reasoner.engines.meshes.stages import DiagramStage, Stages
from reasoner.engines.meshes.tape import Tape
from reasoner.laws.arithmetic import Real

_NUMBERS_AT_ONCE = 8_000_000
Values = dict[int, Real]
"""For the key of each event or stage, an array with one number for each case."""


class MeshFunction:
    """A lower bound on the top's probability. Being monotone, the stages carry bounds through."""

    def __init__(self, stages: Stages, root: int) -> None:
        self.stages, self.root = stages, root
        self.tapes: dict[int, Tape] = {}
        diagrams = [one for one in stages.values() if isinstance(one, DiagramStage)]
        self.events = [~key for one in diagrams for key in one.inputs if key < 0]
        self.width = len(self.events) + len(stages)
        self._nodes = sum(len(one.diagram.nodes) for one in diagrams)

    def eliminate(self, chances: Sequence[float], threshold: float, budget: int) -> int | None:
        """Eliminate each mesh, dropping what is unlikely under these chances. Return the number of
        pairs taken, or None if the budget was too small."""
        values, left = {~event: np.array([chances[event]]) for event in self.events}, budget
        for node, stage in self.stages.items():
            if not isinstance(stage, DiagramStage):
                fails = {leaf: float(values[leaf][0]) for leaf in stage.guarded}
                elimination = Elimination(stage, fails, threshold, left)
                if not elimination.run():
                    return None
                left, self.tapes[node] = elimination.left, Tape(elimination.steps)
            if node != self.root:
                values[node] = self._value(node, values, 1, Tape.upper)
        return budget - left

    def _value(self, node: int, values: Values, cases: int, bound: Callable[..., Real]) -> Real:
        stage = self.stages[node]
        if isinstance(stage, DiagramStage):
            return BddEvaluator(stage.diagram).probability(
                lambda event: values[stage.inputs[event]]
            )
        return bound(self.tapes[node], values, cases)

    def _forward(self, values: Values, cases: int, bound: Callable[..., Real]) -> Values:
        for node in self.stages:
            values[node] = self._value(node, values, cases, bound)
        return values

    def _backward(self, values: Values, cases: int) -> Values:
        """Return the derivative by each event's probability, and the value at the root's key."""
        self._forward(values, cases, Tape.lower)
        slopes: Values = defaultdict(float, {self.root: np.ones(cases)})
        for node, stage in reversed(self.stages.items()):
            if isinstance(stage, DiagramStage):
                _, own = exact.birnbaum(stage.diagram, [values[key] for key in stage.inputs], 1.0)
                below = dict(zip(stage.inputs, own, strict=True))
            else:
                below = self.tapes[node].slopes(values, cases)
            for key, slope in below.items():
                slopes[key] = slopes[key] + slopes[node] * slope
        return {~event: slopes[~event] for event in self.events} | {self.root: values[self.root]}

    def _in_batches(self, chance: OfEvent, work: Callable[[Values, int], Values]) -> Values:
        """Run `work` on numbers or arrays, a batch at a time. Results have their common shape."""
        given = {~event: chance(event) for event in self.events}
        shape = np.broadcast_shapes(*set(map(np.shape, given.values())))
        flat = {key: (value + np.zeros(shape)).ravel() for key, value in given.items()}
        size = self.width + 3 * self._nodes + 2 * sum(tape.size for tape in self.tapes.values())
        cases, stride = int(np.prod(shape)), max(1, _NUMBERS_AT_ONCE // size)
        parts = []
        for start in range(0, cases, stride):
            batch = {key: one[start : start + stride] for key, one in flat.items()}
            parts.append(work(batch, min(stride, cases - start)))
        return {key: np.concatenate([p[key] for p in parts]).reshape(shape)[()] for key in parts[0]}

    def _bound(self, chance: OfEvent, bound: Callable[..., Real]) -> Real:
        def work(values: Values, cases: int) -> Values:
            return {self.root: self._forward(values, cases, bound)[self.root]}

        return self._in_batches(chance, work)[self.root]

    def probability(self, chance: OfEvent) -> Real:
        """Return the lower bound on the top event's probability."""
        return self._bound(chance, Tape.lower)

    def upper(self, chance: OfEvent) -> Real:
        """Return the upper bound, which adds all that was dropped."""
        return self._bound(chance, Tape.upper)

    def birnbaum(self, chances: Sequence[Real]) -> tuple[Real, list[Real]]:
        """Return the lower bound, and its derivative by the probability of each event."""
        found = self._in_batches(chances.__getitem__, self._backward)
        return found[self.root], [found.get(~event, 0.0) for event in range(len(chances))]

    def frequency(self, chance: OfEvent, intensity: OfEvent) -> Real:
        """Return the sum over the events of Birnbaum's measure times the intensity."""
        slopes = self._in_batches(chance, self._backward)
        return sum(slopes[~event] * intensity(event) for event in self.events)
