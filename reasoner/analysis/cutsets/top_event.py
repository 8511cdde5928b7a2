"""A top event with its failure logic: what the reports draw and export."""

from collections.abc import Collection
from functools import cached_property

from reasoner.analysis.setup.configured import ConfiguredModel
from reasoner.common.options.groups import Analysing
from reasoner.common.scope import Scope
from reasoner.faulttree.fault_tree import FaultTree
from reasoner.faulttree.logic import Logic
from reasoner.faulttree.unrolling import Unroller

_READABLE_COPIES = 400


class TopEvent:
    def __init__(self, id: str, model: ConfiguredModel, logic: Logic, options: Analysing) -> None:
        self.id, self.model, self.logic, self.options = id, model, logic, options
        self.gate = logic.gates[id]

    def label(self, event: str) -> str:
        return self.logic.naming.describe(self.logic.event_numbers[event]).label

    @property
    def scope(self) -> Scope:
        """That of the tree, which is whole whatever the order and the filters of the list."""
        return Scope(assumptions=self.model.assumptions)

    @property
    def has_tree(self) -> bool:
        return self.logic.exact_to([self.gate]) is None

    @cached_property
    def unroller(self) -> Unroller:
        self.logic.require_exact([self.gate], "a fault tree")
        return Unroller(self.logic, self.gate)

    @cached_property
    def tree(self) -> FaultTree:
        return self.unroller.tree()

    @property
    def shows_loops(self) -> bool:
        """Whether people see loops as loops, because unrolling them would bury the reader."""
        return self.unroller.copies > _READABLE_COPIES

    @cached_property
    def looped_tree(self) -> FaultTree:
        return self.unroller.looped_tree() if self.unroller.loops else self.tree

    @property
    def readable_tree(self) -> FaultTree:
        return self.looped_tree if self.shows_loops else self.tree


def top_events(model: ConfiguredModel, ids: Collection[str], options: Analysing) -> list[TopEvent]:
    """Return the top events, each with its own mission. They share one logic, unless a mission
    makes other stores last."""
    order = None if model.has_data or options.max_order is None else options.deepest_order
    logic = model.logic(ids, options.explain, order)
    models, logics = model.for_each(ids, logic), {model.conditions: logic}
    for own in dict.fromkeys(models.values()):
        if own.conditions not in logics:
            alike = [id for id in ids if models[id].conditions == own.conditions]
            logics[own.conditions] = own.logic(alike, options.explain, order)
    return [TopEvent(id, models[id], logics[models[id].conditions], options) for id in ids]
