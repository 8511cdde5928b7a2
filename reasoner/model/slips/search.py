"""Run all the checks for slips over one system."""

from reasoner.common.findings import Finding
from reasoner.model.slips.directions import Directions
from reasoner.model.slips.misspellings import Misspellings
from reasoner.model.slips.strays import stray_rows
from reasoner.model.slips.streams import shared_parts
from reasoner.model.slips.wiring import Wiring
from reasoner.model.system import System


def find_slips(system: System) -> list[Finding]:
    """Return the warnings about the slips in a model that has no errors."""
    wiring = Wiring(system)
    misspelt = list(Misspellings(wiring).findings())
    strays = stray_rows(wiring, {name for finding in misspelt for name in finding.subjects})
    return [*misspelt, *strays, *Directions(wiring).findings(), *shared_parts(wiring)]
