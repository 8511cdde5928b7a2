"""A draw.io diagram: plain, compressed, or inside an SVG or a PNG picture."""

from collections.abc import Sequence

from reasoner.readers.content import PNG_SIGNATURE, Content
from reasoner.readers.stated.model import StatedModel

_SVG = ("http://www.w3.org/2000/svg", "svg")


def recognises(content: Content) -> bool:
    if content.data.startswith(PNG_SIGNATURE):
        return True
    root = content.root
    return root is not None and (root == _SVG or root.tag in ("mxfile", "mxGraphModel"))


def read(contents: Sequence[Content]) -> StatedModel:
    from reasoner.readers.diagrams.drawio_pages import chosen_pages
    from reasoner.readers.diagrams.drawio_sketch import sketch_of

    model = StatedModel()
    for content, page in zip(contents, chosen_pages(contents), strict=True):
        sketch_of(content, page).add_to(model, took_scope=True)
    return model
