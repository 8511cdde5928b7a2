"""SPARQL results in JSON or XML, as servers really write them.

Oxigraph's reader refuses a whole answer for one ill-formed IRI, or for Virtuoso's blank nodes.
"""

import json
from typing import Any, NamedTuple

from reasoner.common.errors import InputError
from reasoner.readers.files.source import Origin, Source
from reasoner.readers.files.text import decode
from reasoner.readers.files.xml import Element, element_tree, plain_xml

LASTING_LABEL = "nodeID://"
"""How Virtuoso starts the label of a blank node, which is the same in all its answers."""


class Term(NamedTuple):
    kind: str
    """One of uri, bnode, literal and triple."""
    text: str
    datatype: str = ""
    language: str = ""


Solution = dict[str, Term]


def read_solutions(body: bytes) -> list[Solution] | None:
    """None for whatever is not whole results."""
    try:
        return _from_xml(body) if body.lstrip().startswith(b"<") else _from_json(body)
    except (InputError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None


def _term(kind: str, text: str, datatype: str, language: str) -> Term:
    (text + datatype + language).encode()  # This raises for what is no text.
    if kind == "typed-literal":
        kind = "literal"
    elif kind == "uri" and text.startswith((LASTING_LABEL, "_:")):
        kind = "bnode"
    elif kind not in ("uri", "bnode", "literal", "triple"):
        raise ValueError(kind)
    return Term(kind, text, datatype, language)


def _from_json(body: bytes) -> list[Solution]:
    def term(node: dict[str, Any]) -> Term:
        kind, value = node["type"], node["value"]
        text = json.dumps(value) if kind == "triple" else value
        return _term(kind, text, node.get("datatype", ""), node.get("xml:lang", ""))

    bindings = json.loads(body, strict=False)["results"]["bindings"]
    return [{name: term(node) for name, node in row.items()} for row in bindings]


def _from_xml(body: bytes) -> list[Solution]:
    def term(node: Element) -> Term:
        text = repr([term(child) for child in node.children]) if node.children else node.text
        kind = "triple" if node.children else node.tag
        datatype, language = (node.attributes.get(key, "") for key in ("datatype", "lang"))
        return _term(kind, text, datatype, language)

    text = decode(Source(Origin("", ""), body), [])
    root = element_tree(plain_xml(text, ""), "")
    (results,) = (child for child in root.children if child.tag == "results")
    return [
        {binding.attributes["name"]: term(binding.children[0]) for binding in result.children}
        for result in results.children
    ]
