"""The warnings that depend on the modelling options, and on what lies under the top event."""

from collections.abc import Collection, Iterator
from functools import cached_property

from reasoner.common.findings import Finding
from reasoner.model.supply.structure import Structure
from reasoner.model.warnings.loops import loop_warnings
from reasoner.model.warnings.modes import mode_warnings
from reasoner.model.warnings.quantities import QuantityWarnings


class StructureWarnings:
    """Finds the warnings about the loops, the amounts and the modes of one structure."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.quantities = structure, QuantityWarnings(structure)

    @property
    def are_possible(self) -> bool:
        """Return whether the system has anything that such a warning could be about."""
        system = self.structure.system
        has_amounts = system.amounts.demands or system.amounts.capacities
        return bool(
            system.architecture.loops or has_amounts or system.faults.modes or system.stores.hours
        )

    def within(self, capabilities: Collection[str]) -> Iterator[Finding]:
        """Yield the warnings about some capabilities, which include all that they depend on."""
        yield from (finding for member, finding in self._of_loops if member in capabilities)
        yield from self.quantities.within(capabilities)
        yield from mode_warnings(self.structure, capabilities)

    @cached_property
    def _of_loops(self) -> list[tuple[str, Finding]]:
        return list(loop_warnings(self.structure))
