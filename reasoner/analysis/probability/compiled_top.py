"""A top event whose function is one decision diagram."""

from collections.abc import Sequence

from reasoner.analysis.probability.top_function import TopFunction
from reasoner.engines import probability as exact
from reasoner.engines.bdd_evaluation import BddEvaluator
from reasoner.engines.diagram import Diagram
from reasoner.laws.arithmetic import Real, is_plain
from reasoner.laws.events import BasicEvent
from reasoner.laws.mission import Mission


class CompiledTopEvent(TopFunction):
    """A top event whose exact probability is read from a binary decision diagram."""

    def __init__(self, diagram: Diagram, events: Sequence[BasicEvent], mission: Mission) -> None:
        relevant = (number for group in diagram.groups for number in group)
        super().__init__(BddEvaluator(diagram), relevant, events, mission)
        self.diagram = diagram

    def probability_at(self, hours: Real | None) -> Real:
        if hours is None or is_plain(hours):
            return exact.probability(self.diagram, self.chances(hours))
        return super().probability_at(hours)
