"""A draw.io diagram: plain, compressed, or inside an SVG or a PNG picture."""

from collections.abc import Sequence

from reasoner.readers.content import PNG_SIGNATURE, Content
from reasoner.readers.stated.model import StatedModel

_SVG = ("http://www.w3.org/2000/svg", "svg")


def recognises(content: Content) -> bool:
    """Return whether the content is draw.io's XML, or a picture that may hold it."""
    if content.data.startswith(PNG_SIGNATURE):
        return True
    root = content.root
    if root is None:
        return False
    return (root.namespace, root.tag) == _SVG or root.tag in ("mxfile", "mxGraphModel")


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one topology for the chosen page of each file."""
    from reasoner.readers.diagrams.drawio_diagram import diagram_of
    from reasoner.readers.diagrams.drawio_pages import chosen_pages

    model = StatedModel()
    for content, page in zip(contents, chosen_pages(contents), strict=True):
        diagram_of(content, page).add_to(model, took_scope=True)
    return model
