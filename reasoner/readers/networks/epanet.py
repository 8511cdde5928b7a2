"""An EPANET input file."""

import re
from collections.abc import Sequence

from reasoner.readers.content import Content
from reasoner.readers.stated.model import StatedModel

_SECTION = re.compile(r"(?im)^[ \t]*\[(?:JUNCTIONS|RESERVOIRS|PIPES)\]")


def recognises(content: Content) -> bool:
    return not content.root and bool(
        re.match(r"\s*[;\[]", content.head) and _SECTION.search(content.text)
    )


def read(contents: Sequence[Content]) -> StatedModel:
    from reasoner.readers.networks.water import WaterNetwork

    model = StatedModel()
    for content in contents:
        network = WaterNetwork(content)
        model.topologies.append(network.topology())
        model.accounts.append(network.account())
    return model
