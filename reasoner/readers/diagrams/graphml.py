"""A GraphML file, with the labels and arrowheads that yEd adds."""

from collections.abc import Sequence

from reasoner.readers.content import Content
from reasoner.readers.stated.model import StatedModel


def recognises(content: Content) -> bool:
    """Return whether the document element is `graphml`."""
    return content.root is not None and content.root.tag == "graphml"


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one topology for each file."""
    from reasoner.readers.diagrams.graphml_diagram import diagram_of

    model = StatedModel()
    for content in contents:
        diagram_of(content).add_to(model)
    return model
