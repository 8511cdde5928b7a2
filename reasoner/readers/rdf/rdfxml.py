"""RDF/XML. What is valid but beyond Oxigraph's parser is first written more plainly."""

import re
from collections.abc import Sequence
from html import escape, unescape

from reasoner.common.namespaces import RDF
from reasoner.readers.content import Content
from reasoner.readers.files.xml import require_well_formed
from reasoner.readers.rdf.parsing import RdfFormat, parse
from reasoner.readers.rdf.terms import model_of, resolved
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.triples import RdfDocument

_ASIDE = re.compile(r"<(?:!--.*?-->|\?.*?\?>|!\[CDATA\[(.*?)]]>)", re.DOTALL)
_EMPTY_LITERAL = re.compile(r"""\s[\w.-]+:parseType\s*=\s*["']Literal["'](?=\s*(?:/>|></))""")
_RELATIVE_BASE = re.compile(r"""xml:base\s*=\s*["'](?![A-Za-z][\w+.-]*:)""")
_BASE = re.compile(r"""(?<=\s)xml:base\s*=\s*(["'])(.*?)\1""", re.DOTALL)
_TAG = re.compile(r"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")


def recognises(content: Content) -> bool:
    """Return whether the root is `rdf:RDF`, or a lone node whose name makes a plausible IRI."""
    root = content.root
    if not root or not root.namespace:
        return False
    return root.namespace.endswith(("#", "/")) or RDF in content.xml


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one graph for each RDF/XML file."""
    return model_of(map(_document, contents))


def _document(content: Content) -> RdfDocument:
    # The parser would take a truncated file for a whole one.
    require_well_formed(content.xml, content.name)
    text = _ASIDE.sub(lambda aside: escape(aside[1] or "", quote=False), content.xml)
    if "parseType" in text:
        text = _EMPTY_LITERAL.sub("", text)
    if _RELATIVE_BASE.search(text):
        text = _with_absolute_bases(text, content.source.base)
    return parse(content, text, RdfFormat.RDF_XML, lambda: text)


def _with_absolute_bases(text: str, document_base: str) -> str:
    bases = [document_base]

    def rewritten(match: re.Match[str]) -> str:
        tag, base = match[0], bases[-1]
        if tag.startswith("</"):
            bases.pop()
            return tag
        if stated := _BASE.search(tag):
            base = resolved(unescape(stated[2]), base)
            tag = f'{tag[: stated.start()]}xml:base="{escape(base)}"{tag[stated.end() :]}'
        if not tag.endswith("/>"):
            bases.append(base)
        return tag

    return _TAG.sub(rewritten, text)
