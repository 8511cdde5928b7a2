"""JSON-LD. A remote context is never fetched.

A strict processor drops, without a word, each key that the context does not define and each triple
with an ill-formed or relative IRI. The lenient parser keeps them.
"""

import json
import re
from collections.abc import Sequence
from typing import Any

from reasoner.common.errors import InputError
from reasoner.common.findings import finding_at
from reasoner.common.phrases import listed
from reasoner.readers.content import Content
from reasoner.readers.files.json import parse_json
from reasoner.readers.rdf.parsing import RdfFormat, parse_leniently
from reasoner.readers.rdf.terms import model_of
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.triples import RdfDocument

_KEYWORD = re.compile(
    "@(base|container|context|direction|graph|id|import|included|index|json|language|list|nest"
    "|none|prefix|propagate|protected|reverse|set|type|value|version|vocab)"
)
_RESERVED = re.compile("@[A-Za-z]+")


def recognises(content: Content) -> bool:
    """Return whether the content is JSON. What is not JSON-LD is refused when it is read."""
    return content.is_json


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one graph for each JSON-LD file."""
    return model_of(map(_document, contents))


def _document(content: Content) -> RdfDocument:
    """Parse the file, and report what even the lenient parser would drop."""
    name, words, switched_off = content.name, set[str](), set[str]()

    def inspect(node: dict[str, Any]) -> None:
        words.update(node)
        if isinstance(node.get("@id"), str):
            words.add(node["@id"])
        context = node.get("@context")
        for part in context if isinstance(context, list) else [context]:
            remote = part.get("@import") if isinstance(part, dict) else part
            if isinstance(remote, str):
                raise InputError(
                    f"{name}: the context {remote} is not fetched. Copy it into the file."
                )
            if isinstance(part, dict):
                switched_off.update(key for key in part if part[key] in (None, {"@id": None}))

    tree = parse_json(content.text, name, inspect)
    if not re.search(r'"@(id|context|graph|type)"', content.text):
        raise InputError(
            f"{name} is JSON, but not JSON-LD: it has no @context or @id. Give the model's file."
        )
    reserved = filter(_RESERVED.fullmatch, words)
    if unknown := listed(sorted(word for word in reserved if not _KEYWORD.fullmatch(word))):
        text = f"JSON-LD has no keyword {unknown}, so what it says is not read. Correct it."
        content.findings.append(finding_at(name, "unmapped-key", "warning", text))
    if keys := listed(sorted(key for key in switched_off if not key.startswith("@"))):
        text = f"what the context maps to null is not read: {keys}."
        content.findings.append(finding_at(name, "unmapped-key", "note", text))
    return parse_leniently(content, json.dumps(tree), RdfFormat.JSON_LD)
