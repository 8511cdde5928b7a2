"""RDF in every syntax that Oxigraph's parsers read, as batches of triples."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import pyoxigraph as ox

from reasoner.errors import InputError
from reasoner.files.limits import enforce, exceeded
from reasoner.files.source import Source
from reasoner.findings import Finding
from reasoner.phrases import listed
from reasoner.watch import checkpoint

_BATCH = 20_000
_UNMAPPED = "urn:cig-reason:not-in-context#"
_TERM = r"(?:<[^>\n]*>|_:\S+)"
_QUAD = re.compile(
    rf"""^[ \t]*{_TERM}[ \t]*<[^>\n]*>[ \t]*(?:<[^>\n]*>|_:\S+[ \t]|"(?:[^"\\\n]|\\.)*"(?:@[\w-]+|\^\^<[^>\n]*>)?)"""
    rf"[ \t]*{_TERM}[ \t]*\.",
    re.MULTILINE,
)


@dataclass
class Batch:
    """Terms are IRIs, or `_:label` for blank nodes. A literal ends in its datatype or `@language`."""

    links: list[tuple[str, str, str]] = field(default_factory=list)
    literals: list[tuple[str, str, str, str]] = field(default_factory=list)


@dataclass
class RdfDocument:
    """`prefixes` is full only once `batches` has been read to its end."""

    source: Source
    batches: Iterable[Batch]
    prefixes: dict[str, str] = field(default_factory=dict)


def read_turtle(source: Source, text: str, findings: list[Finding]) -> RdfDocument:
    """Turtle, N-Triples, TriG or N-Quads. TriG's grammar takes in the first two."""
    if "<<" in text:
        _limit_quoting(text, source.name)
    line_based = re.match(r"(?:\s|#.*)*+(?:<|_:)", text) and not re.search(r"(?im)^\s*@?prefix", text[: 2**16])
    syntax = ox.RdfFormat.N_QUADS if line_based and _QUAD.search(text) else ox.RdfFormat.TRIG
    return _document(source, text, syntax, findings)


def read_rdf_xml(source: Source, text: str, findings: list[Finding]) -> RdfDocument:
    """`text` is well-formed and plain: the parser takes a truncated file for a whole one."""
    return _document(source, text, ox.RdfFormat.RDF_XML, findings)


def read_json_ld(source: Source, text: str, findings: list[Finding]) -> RdfDocument:
    name = source.name

    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result = dict(pairs)
        if len(result) < len(pairs):
            keys = [key for key, _ in pairs]
            twice = next(key for key in keys if keys.count(key) > 1)
            raise InputError(f"{name}: an object has the key {twice} twice. Put its values in one array.")
        context = result.get("@context")
        for part in context if isinstance(context, list) else [context]:
            remote = part.get("@import") if isinstance(part, dict) else part
            if isinstance(remote, str):
                raise InputError(f"{name}: the context {remote} is not fetched. Copy it into the file.")
        return result

    try:
        tree = json.loads(text, object_pairs_hook=mapping)
    except RecursionError:
        raise exceeded("NESTING", name, "the nesting of JSON values") from None
    except ValueError as error:
        raise InputError(f"{name}: the JSON is broken or cut short ({error}). Mend it there.") from None
    level, depth = [tree], 0
    while level := [x for x in level if isinstance(x, dict | list)]:
        depth += 1
        enforce("NESTING", depth, name, "the nesting of JSON values")
        level = [child for x in level for child in (x.values() if isinstance(x, dict) else x)]
    if not re.search(r'"@(id|context|graph|type)"', text):
        raise InputError(f"{name} is JSON, but not JSON-LD: it has no @context or @id. Give the model's file.")
    # JSON-LD drops a key that its context does not define. A last-resort vocabulary brings those to light.
    wrapped = {"@context": {"@vocab": _UNMAPPED}, "@graph": tree}
    return _document(source, json.dumps(wrapped), ox.RdfFormat.JSON_LD, findings)


def _document(source: Source, text: str, syntax: ox.RdfFormat, findings: list[Finding]) -> RdfDocument:
    prefixes: dict[str, str] = {}
    parser = ox.parse(text, syntax, base_iri=source.base)

    def batches() -> Iterator[Batch]:
        total = 0
        unmapped: set[str] = set()
        try:
            while quads := list(islice(parser, _BATCH)):
                total += len(quads)
                checkpoint(f"reading {source.name} ({total:,} triples)")
                if syntax == ox.RdfFormat.JSON_LD:
                    unmapped.update(q.predicate.value for q in quads if q.predicate.value.startswith(_UNMAPPED))
                yield _batch(quads, source.name, findings)
        except SyntaxError as error:
            raise _syntax_error(source.name, syntax, error) from None
        if not total:
            raise InputError(f"{source.name} holds no triples. Check that it was saved whole.")
        prefixes.update(parser.prefixes)
        if unmapped:
            keys = listed(sorted(key.removeprefix(_UNMAPPED) for key in unmapped))
            message = f"{source.name}: the context does not define {keys}. Map each key to an IRI."
            findings.append(Finding("unmapped-key", "warning", message, places=(source.name,)))

    return RdfDocument(source, batches(), prefixes)


def _batch(quads: list[ox.Quad], name: str, findings: list[Finding]) -> Batch:
    batch = Batch()
    named, link = ox.NamedNode, batch.links.append
    for quad in quads:
        subject, value = quad.subject, quad.object
        about = subject.value if type(subject) is named else str(subject)
        if type(value) is named:
            link((about, quad.predicate.value, value.value))
        elif isinstance(value, ox.BlankNode):
            link((about, quad.predicate.value, str(value)))
        elif isinstance(value, ox.Literal):
            tag = f"@{value.language}" if value.language else value.datatype.value
            batch.literals.append((about, quad.predicate.value, value.value, tag))
        else:
            message = f"{name}: quoted triples (RDF 1.2) assert nothing, and are passed over."
            findings.append(Finding("quoted-triple", "note", message, places=(name,)))
    return batch


def _syntax_error(name: str, syntax: ox.RdfFormat, error: SyntaxError) -> InputError:
    place = f"{name}, line {error.lineno}" if error.lineno and syntax != ox.RdfFormat.JSON_LD else name
    reason = re.sub(r"^Parser error [^:]*: ", "", error.msg)[:300].rstrip(".")
    title = "Turtle" if syntax == ox.RdfFormat.TRIG else syntax.name
    return InputError(f"{place}: this is not valid {title} ({reason}). Mend it there, or save the file again.")


def _limit_quoting(text: str, name: str) -> None:
    depth = 0
    for token in re.findall(r'"(?:[^"\\\n]|\\.)*"|<<|>>|<[^<>\s]*>|#.*', text):
        if token in ("<<", ">>"):
            depth = max(0, depth + (1 if token == "<<" else -1))
            enforce("NESTING", depth, name, "the nesting of quoted triples")
