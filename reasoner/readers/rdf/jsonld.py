"""JSON-LD. A remote context is never fetched.

A strict processor drops, without a word, each key that the context does not define and each triple
with an ill-formed or relative IRI. The lenient parser keeps them.
"""

import json
import re
from collections.abc import Sequence
from typing import Any

from reasoner.common.errors import InputError
from reasoner.common.findings import Finding, Severity
from reasoner.common.phrases import listed
from reasoner.readers.content import Content
from reasoner.readers.files.json import parse_json
from reasoner.readers.rdf.parsing import RdfFormat, parse_leniently
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.triples import RdfDocument

_KEYWORD = re.compile(
    "@(base|container|context|direction|graph|id|import|included|index|json|language|list|nest"
    "|none|prefix|propagate|protected|reverse|set|type|value|version|vocab)"
)
_RESERVED = re.compile("@[A-Za-z]+")


def recognises(content: Content) -> bool:
    return content.is_json


def read(contents: Sequence[Content]) -> StatedModel:
    model = StatedModel()
    model.graphs = [_document(content) for content in contents]
    return model


def _document(content: Content) -> RdfDocument:
    inspector = _Inspector(content)
    tree = parse_json(content.text, content.name, inspector.inspect)
    if not re.search(r'"@(id|context|graph|type)"', content.text):
        raise InputError(
            f"{content.name} is JSON, but not JSON-LD: it has no @context or @id. "
            "Give the model's file."
        )
    inspector.report()
    return parse_leniently(content, json.dumps(tree), RdfFormat.JSON_LD)


class _Inspector:
    """Finds what even the lenient parser would drop."""

    def __init__(self, content: Content) -> None:
        self.content = content
        self.words: set[str] = set()
        self.switched_off: set[str] = set()

    def inspect(self, node: dict[str, Any]) -> None:
        self.words.update(node)
        if isinstance(node.get("@id"), str):
            self.words.add(node["@id"])
        context = node.get("@context")
        for part in context if isinstance(context, list) else [context]:
            remote = part.get("@import") if isinstance(part, dict) else part
            if isinstance(remote, str):
                raise InputError(
                    f"{self.content.name}: the context {remote} is not fetched. "
                    "Copy it into the file."
                )
            if isinstance(part, dict):
                self.switched_off.update(
                    key for key in part if part[key] in (None, {"@id": None}) and key[:1] != "@"
                )

    def report(self) -> None:
        reserved = filter(_RESERVED.fullmatch, self.words)
        if unknown := listed(sorted(word for word in reserved if not _KEYWORD.fullmatch(word))):
            text = f"JSON-LD has no keyword {unknown}, so what it says is not read. Correct it."
            self.add("warning", text)
        if keys := listed(sorted(self.switched_off)):
            self.add("note", f"what the context maps to null is not read: {keys}.")

    def add(self, severity: Severity, text: str) -> None:
        name = self.content.name
        finding = Finding("unmapped-key", severity, f"{name}: {text}", places=(name,))
        self.content.findings.append(finding)
