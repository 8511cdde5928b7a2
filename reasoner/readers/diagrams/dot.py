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
    return bool(re.match(_OPENING, content.text.removeprefix("\ufeff"))) and not content.is_turtle


def read(contents: Sequence[Content]) -> StatedModel:
    from reasoner.readers.diagrams.dot_sketch import sketch_of

    model = StatedModel()
    for content in contents:
        sketch_of(content).add_to(model)
    return model
