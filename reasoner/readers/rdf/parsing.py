"""Oxigraph's parsers, which turn the text of most RDF syntaxes into batches of triples.

An ill-formed IRI is handed on as it was written. Only the graph shows whether it matters.
"""

import re
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

import pyoxigraph as ox

from reasoner.common.errors import InputError
from reasoner.common.findings import Finding, finding_at
from reasoner.common.namespaces import RDF, XSD
from reasoner.common.phrases import listed
from reasoner.readers.content import Content
from reasoner.readers.rdf.terms import is_absolute, language_tag, quoted_triples, resolved
from reasoner.readers.stated.triples import Batch, RdfDocument
from reasoner.runtime.progress import announce
from reasoner.runtime.worker import streamed

RdfFormat = ox.RdfFormat
UNMAPPED = "urn:cig-reason:not-in-context#"
"""The namespace that a JSON-LD key gets if its context gives it none."""
LARGE = 2_000_000
"""A text with more characters is parsed in a worker, while this process stores its triples."""
_BATCH = 10_000


def parse(
    content: Content, text: str, syntax: RdfFormat, second_try: Callable[[], str]
) -> RdfDocument:
    """Return a document that parses the text as its batches are taken. If the text is not valid,
    `second_try` gives one for the lenient parser, or raises."""
    prefixes: dict[str, str] = {}

    def batches() -> Iterator[Batch]:
        work = partial(_parsed, content.name, content.source.base, text, syntax.media_type)
        handed_on = 0
        try:
            for batch in _taken(streamed(work) if len(text) > LARGE else work(), content, prefixes):
                handed_on += 1
                yield batch
        except SyntaxError:
            again = _leniently(content, second_try(), syntax, prefixes)
            yield from islice(again, handed_on, None)

    return RdfDocument(content.source, batches(), prefixes)


def parse_leniently(content: Content, text: str, syntax: RdfFormat) -> RdfDocument:
    """Return a leniently parsed document with no prefixes, as JSON-LD's terms may be any text."""
    return RdfDocument(content.source, _leniently(content, text, syntax, {}), {})


def require_valid(content: Content, text: str, syntax: RdfFormat) -> None:
    """Raise InputError, with the line, if the strict parser refuses the text."""
    try:
        deque(ox.parse(text, syntax, base_iri=content.source.base), maxlen=0)
    except SyntaxError as error:
        raise _syntax_error(content, syntax, error) from None


def _leniently(
    content: Content, text: str, syntax: RdfFormat, prefixes: dict[str, str]
) -> Iterator[Batch]:
    parsed = _parsed(content.name, content.source.base, text, syntax.media_type, lenient=True)
    try:
        yield from _taken(parsed, content, prefixes)
    except SyntaxError as error:
        raise _syntax_error(content, syntax, error) from None


class _Summary(NamedTuple):
    """The prefixes and findings that are known once a whole text has been parsed."""

    prefixes: dict[str, str]
    findings: list[Finding]


def _parsed(
    name: str, base: str, text: str, media_type: str, lenient: bool = False
) -> Iterator[Batch | _Summary]:
    """Yield the batches of a text, and then its summary. Blank nodes are numbered as they come,
    so that a second parse yields the same batches."""
    parser = ox.parse(text, RdfFormat.from_media_type(media_type), base_iri=base, lenient=lenient)
    blanks: dict[object, str] = {}
    total, quoted, unmapped = 0, 0, set()

    def node(term: object) -> str:
        if isinstance(term, ox.NamedNode):
            return resolved(term.value, base)
        return blanks.setdefault(term, f"_:b{len(blanks)}")

    def tag(literal: ox.Literal) -> str:
        datatype = literal.datatype.value
        if datatype in (RDF + "langString", RDF + "dirLangString"):
            return language_tag(literal.language) or XSD + "string"
        return resolved(datatype, base) if lenient else datatype

    while quads := list(islice(parser, _BATCH)):
        total += len(quads)
        announce(f"reading {name} ({total:,} triples)")
        batch = Batch()
        named, link = ox.NamedNode, batch.links.append
        for quad in quads:
            subject, predicate, value = quad.subject, quad.predicate.value, quad.object
            about = subject.value if type(subject) is named and not lenient else node(subject)
            if lenient and not is_absolute(predicate):
                unmapped.add(predicate)
                predicate = UNMAPPED + predicate
            if type(value) is named and not lenient:
                link((about, predicate, value.value))
            elif isinstance(value, ox.Literal):
                batch.literals.append((about, predicate, value.value, tag(value)))
            elif isinstance(value, ox.Triple):
                quoted += 1
            else:
                link((about, predicate, node(value)))
        yield batch
    if not total:
        raise InputError(f"{name} holds no triples. Check that it was saved whole.")
    findings: list[Finding] = []
    if quoted:
        yield quoted_triples(quoted, name, findings)
    if unmapped:
        message = f"the context does not define {listed(sorted(unmapped))}. Map each key to an IRI."
        findings.append(finding_at(name, "unmapped-key", "warning", message))
    yield _Summary(dict(parser.prefixes), findings)


def _taken(
    parsed: Iterator[Batch | _Summary], content: Content, prefixes: dict[str, str]
) -> Iterator[Batch]:
    for item in parsed:
        if isinstance(item, Batch):
            yield item
        else:
            prefixes.update(item.prefixes)
            content.findings.extend(item.findings)


def _line_of_culprit(text: str, message: str) -> int | None:
    """Return the line of what the message quotes, if that stands in one place only."""
    quoted = re.search(r"'([^']+)'|^(\S+) is not a valid", message)
    culprit = (quoted[1] or quoted[2]) if quoted else ""
    if not culprit or text.count(culprit) != 1:
        return None
    return text.count("\n", 0, text.index(culprit)) + 1


def _syntax_error(content: Content, syntax: RdfFormat, error: SyntaxError) -> InputError:
    is_rewritten = syntax in (RdfFormat.JSON_LD, RdfFormat.RDF_XML)
    line = _line_of_culprit(content.text, error.msg) if is_rewritten else error.lineno
    place = f"{content.name}, line {line}" if line else content.name
    reason = re.sub(r"^Parser error [^:]*: ", "", error.msg)[:300].rstrip(".")
    title = "Turtle" if syntax == RdfFormat.TRIG else syntax.name
    return InputError(
        f"{place}: this is not valid {title} ({reason}). Mend it there, or save the file again."
    )
