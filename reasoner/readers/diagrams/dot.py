"""A graph in DOT, the language of Graphviz."""

import re
from collections.abc import Sequence

from reasoner.readers.content import Content
from reasoner.readers.stated.model import StatedModel

_GAP = r"(?:\s|\#.*|//.*|/\*(?s:.*?)\*/)*+"
_NAME = r'(?:"(?:[^"\\]|\\.)*+"|[\w.-]++)'
_OPENING = (
    rf"(?i){_GAP}(?:strict\b{_GAP})?(?:digraph\b{_GAP}<|(?:di)?graph\b{_GAP}(?:{_NAME}{_GAP})?\{{)"
)


def recognises(content: Content) -> bool:
    """Return whether the text opens a `graph` or a `digraph`."""
    return bool(re.match(_OPENING, content.text.removeprefix("\ufeff"))) and not content.is_turtle


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one topology for the first graph of each file."""
    from reasoner.readers.diagrams.dot_diagram import diagram_of

    model = StatedModel()
    for content in contents:
        diagram_of(content).add_to(model)
    return model
