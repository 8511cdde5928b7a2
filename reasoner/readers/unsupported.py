"""Files that are given by mistake, or in a format that is not read. Each is refused with a mend."""

import re
from collections.abc import Sequence

from reasoner.common.errors import InputError
from reasoner.readers.content import Content
from reasoner.readers.stated.model import StatedModel

_RESAVE = "which is not read. In Protégé, use File > Save as, and choose Turtle or RDF/XML."
_REFUSALS = {
    r"\Z": "is empty. Check that it was saved whole.",
    r"(?is)\s*(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body)\b": (
        "is a web page, not a model. Download the raw file instead."
    ),
    r"(Prefix|Ontology)\s*\(": f"is in OWL functional syntax, {_RESAVE}",
    r"(Prefix|Ontology|Class|Individual|ObjectProperty):\s": f"is in Manchester syntax, {_RESAVE}",
}


def recognises(content: Content) -> bool:
    """Return whether the content is empty, a web page, or in a format that we refuse."""
    return _refusal(content) is not None


def read(contents: Sequence[Content]) -> StatedModel:
    """Raise an InputError that says how to mend the first of the files."""
    raise InputError(f"{contents[0].name} {_refusal(contents[0])}")


def _refusal(content: Content) -> str | None:
    if content.data.startswith(b"\xd0\xcf\x11\xe0"):
        return "is an old or encrypted Office file. Save it as .xlsx or CSV, with no password."
    if content.is_turtle:
        return None
    matching = (text for start, text in _REFUSALS.items() if re.match(start, content.head))
    return next(matching, None)
