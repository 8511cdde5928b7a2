"""The warnings that depend on the modelling options, and on what lies under the top event."""

from collections.abc import Collection, Iterator
from functools import cached_property

from reasoner.common.findings import Finding
from reasoner.faulttree.facts import Structure
from reasoner.model.warnings.loops import loop_warnings
from reasoner.model.warnings.modes import mode_warnings
from reasoner.model.warnings.quantities import QuantityWarnings


class StructureWarnings:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.architecture = structure, structure.architecture
        self.conditions = structure.conditions
        self.quantities = QuantityWarnings(structure.demands)

    @property
    def are_possible(self) -> bool:
        model = self.architecture
        return bool(model.loops or model.demands or model.capacities or model.modes or model.stores)

    def within(self, capabilities: Collection[str]) -> Iterator[Finding]:
        """The capabilities hold all that they depend on."""
        yield from (finding for member, finding in self._of_loops if member in capabilities)
        yield from self.quantities.within(capabilities)
        yield from mode_warnings(self.structure, capabilities)

    @cached_property
    def _of_loops(self) -> list[tuple[str, Finding]]:
        conditions = self.conditions
        return list(loop_warnings(self.structure.graph, conditions.loops, conditions.loops_chosen))
