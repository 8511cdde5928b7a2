"""Turtle, N-Triples, TriG and N-Quads."""

import re
from collections.abc import Sequence
from functools import partial

from reasoner.readers.content import Content
from reasoner.readers.files.limits import enforce
from reasoner.readers.rdf.parsing import RdfFormat, parse, require_valid
from reasoner.readers.rdf.terms import model_of
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.triples import RdfDocument

_START = re.compile(
    r"""@prefix | @base | @version | (?:prefix|graph) \s+ [\w.-]* [:<] | base \s* <
      | version \s* ["'] | < | _: | \[ | \{ | \( \s* [-+<"'()\[_\d] | [\w-]* : \S+ \s""",
    re.IGNORECASE | re.VERBOSE,
)
_TERM = r"(?:<[^>\n]*>|_:\S+)"
_VALUE = r"""(?:<[^>\n]*>|_:\S+[ \t]|"(?:[^"\\\n]|\\.)*"(?:@[\w-]+|\^\^<[^>\n]*>)?)"""
_QUAD = re.compile(rf"^[ \t]*{_TERM}[ \t]*<[^>\n]*>[ \t]*{_VALUE}[ \t]*{_TERM}[ \t]*\.", re.M)
_TOKEN = re.compile(
    r""""{3} (?:[^\\]|\\.)*? "{3} | '{3} (?:[^\\]|\\.)*? '{3}
      | " (?:[^"\\\n]|\\.)* " | ' (?:[^'\\\n]|\\.)* '
      | \#[^\n]* | \\. | << | (?P<iri> <[^<>\n]*> )""",
    re.VERBOSE | re.DOTALL,
)
"""An IRI, or whatever may hold text that looks like one."""
_BARE_BACKSLASH = re.compile(r"\\(?!u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})")


def recognises(content: Content) -> bool:
    """Return whether the text starts like Turtle. The parser says best what else is wrong."""
    return content.is_turtle or (not content.root and bool(_START.match(content.head)))


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one graph for each Turtle, N-Triples, TriG or N-Quads file."""
    return model_of(map(_document, contents))


def _document(content: Content) -> RdfDocument:
    """Parse the text as N-Quads, or else as TriG, which takes in Turtle and N-Triples."""
    text = content.text
    if "<<" in text:
        _limit_quoting(text, content.name)
    has_prefixes = re.search(r"(?im)^\s*@?prefix", text[: 2**16])
    has_quads = not has_prefixes and re.match(r"(?:\s|#.*)*+(?:<|_:)", text) and _QUAD.search(text)
    syntax = RdfFormat.N_QUADS if has_quads else RdfFormat.TRIG
    return parse(content, text, syntax, partial(_for_lenient_parser, content, syntax))


def _for_lenient_parser(content: Content, syntax: RdfFormat) -> str:
    """Return the text with the backslashes in its IRIs escaped. It must be valid apart from its
    IRIs, since the lenient parser would let an unclosed quote or bracket swallow statements."""

    def blanked(token: re.Match[str]) -> str:
        return "<urn:iri#>" if token["iri"] else token[0]

    def escaped(token: re.Match[str]) -> str:
        return _BARE_BACKSLASH.sub(r"\\u005C", token[0]) if token["iri"] else token[0]

    require_valid(content, _TOKEN.sub(blanked, content.text), syntax)
    return _TOKEN.sub(escaped, content.text)


def _limit_quoting(text: str, name: str) -> None:
    depth = 0
    for token in re.findall(r'"(?:[^"\\\n]|\\.)*"|<<|>>|<[^<>\s]*>|#.*', text):
        if token in ("<<", ">>"):
            depth = max(0, depth + (1 if token == "<<" else -1))
            enforce("NESTING", depth, name, "the nesting of quoted triples")
