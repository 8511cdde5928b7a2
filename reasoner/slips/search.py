"""All the checks for slips, run over one model."""

from reasoner.facts.architecture import Architecture
from reasoner.findings import Finding
from reasoner.slips.directions import Directions
from reasoner.slips.misspellings import Misspellings
from reasoner.slips.streams import shared_parts
from reasoner.slips.wiring import Wiring


def find_slips(architecture: Architecture) -> list[Finding]:
    """Return the warnings about the slips in a model that has no errors."""
    wiring = Wiring(architecture)
    return [*Misspellings(wiring).findings(), *Directions(wiring).findings(), *shared_parts(wiring)]
