"""An EPANET input file."""

import re
from collections.abc import Sequence

from reasoner.readers.content import Content
from reasoner.readers.stated.model import StatedModel

_SECTION = re.compile(r"(?im)^[ \t]*\[(?:JUNCTIONS|RESERVOIRS|PIPES)\]")


def recognises(content: Content) -> bool:
    """Return whether the text has a section of junctions, reservoirs or pipes."""
    is_sectioned = not content.root and re.match(r"\s*[;\[]", content.head)
    return bool(is_sectioned and _SECTION.search(content.text))


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one water network for each file."""
    from reasoner.readers.networks.water import WaterNetwork

    model = StatedModel()
    for content in contents:
        network = WaterNetwork(content)
        model.topologies.append(network.topology())
        model.accounts.append(network.account())
    return model
