"""One input, as readers see it. Each view of it is worked out once, when a reader first asks."""

import re
from functools import cached_property

from reasoner.common.findings import Finding
from reasoner.common.options.groups import Reading
from reasoner.readers.files.source import Source
from reasoner.readers.files.text import decode_with_controls, require_no_controls
from reasoner.readers.files.xml import Element, plain_xml, root_of

_AFTER_COMMENTS = re.compile(r"\A(?:\s|#.*)*+((?s:.{0,4096}))")
_XML = re.compile(
    r"""\s*<(?: [?!]
              | [A-Za-z_][\w.-]* (?::[A-Za-z_][\w.-]*)? (?:\s|$)
              | [A-Za-z_][\w.-]* /?>
            )""",
    re.VERBOSE,
)
_GAP = r"(?:\s|\#.*)*+"
_IRI = r'<(?!!)[^<>\n"]*(?<![\'?])>'
"""It may be ill-formed, but is no comment, declaration or tag with attributes."""
_NODE = rf"(?: {_IRI} | _:[\w.-]+ | \[\s*\] )"
_TURTLE = re.compile(
    rf"""@?(?i:prefix) {_GAP} [^\s:<,;|"]*: {_GAP} <
       | @?(?i:base) {_GAP} <
       | @?(?i:version) \s* ["']1\.
       | (?i:graph)? {_GAP} {_NODE}? {_GAP} \{{ {_GAP} [<_\[(}}]
       | (?: {_NODE} | \[ | \([^()]*\) ) {_GAP} (?: {_IRI} | a\b ) {_GAP}
         (?: (?:{_IRI} {_GAP}){{1,2}} [.;,\]] | ["'\[(\d+.-] | _: | << | true | false )
    """,
    re.VERBOSE,
)
_END_TAG = re.compile(r"</[\w.:-]+\s*>\s*(?:<!--.*?-->\s*)*\Z", re.DOTALL)

PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"


class Content:
    """The bytes of one input, with its text and XML, the options and the findings so far."""

    def __init__(
        self,
        source: Source,
        options: Reading,
        findings: list[Finding],
        has_offers: bool = False,
        names: frozenset[str] = frozenset(),
    ) -> None:
        self.source, self.name, self.data = source, source.name, source.data
        self.options = options
        self.has_offers = has_offers
        """Whether it is read as a table of options."""
        self.names = names
        """The placeholders and ditto marks that are names of parts."""
        self.findings = findings
        """Where a reader puts its warnings and notes."""

    @cached_property
    def text(self) -> str:
        """Return the decoded text, or raise InputError. So binary formats are tried first."""
        text = decode_with_controls(self.source, self.findings, self.options.encoding)
        if not _is_turtle(text):  # Its strings and comments may hold any character.
            require_no_controls(text, self.name)
        return text

    @cached_property
    def head(self) -> str:
        """Return the start of the text, after blank lines and `#` comments."""
        return _head(self.text)

    @cached_property
    def is_turtle(self) -> bool:
        """Return whether it opens with a directive or a statement of Turtle or its kin. It is then
        in no other format, though `<s>` looks like a tag, and a comment may look like a header."""
        return _is_turtle(self.text)

    @cached_property
    def xml(self) -> str:
        """Return the text with its entities expanded, and with no declaration or DOCTYPE."""
        return plain_xml(self.text, self.name)

    @cached_property
    def root(self) -> Element | None:
        """Return the bare document element, or None if this is no XML."""
        if self.is_turtle or not _XML.match(self.text):
            return None
        return root_of(self.xml, self.name)

    @property
    def is_json(self) -> bool:
        """Return whether the text starts like a JSON object, or an array of objects."""
        return bool(re.match(r'\s*(?:\{\s*"|\[\s*\{|[\[{]\s*[\]}]?\s*$)', self.text))


def _head(text: str) -> str:
    head: str = _AFTER_COMMENTS.findall(text[: 2**22])[0]
    return head


def _is_turtle(text: str) -> bool:
    head = _head(text)
    is_closed_xml = head.startswith("<") and _END_TAG.search(text[-4096:])
    return bool(_TURTLE.match(head)) and not is_closed_xml
