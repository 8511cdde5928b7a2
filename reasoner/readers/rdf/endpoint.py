"""A model in a triple store: which graphs to read, and their triples as one document."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterable

import pyoxigraph as ox

from reasoner.common.errors import InputError, UsageError
from reasoner.common.findings import Finding
from reasoner.common.namespaces import OWL, XSD
from reasoner.readers.files.source import Origin, Source
from reasoner.readers.rdf.paging import Triple, fetch_all
from reasoner.readers.rdf.results import Term
from reasoner.readers.rdf.server import RejectedQuery, Server
from reasoner.readers.rdf.terms import LeftOut, language_tag, quoted_triples, resolved
from reasoner.readers.stated.account import Omission
from reasoner.readers.stated.triples import Batch, RdfDocument

_DEFAULT_GRAPH = "{ ?s ?p ?o }"
_ALL_GRAPHS = "{ ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }"
_VIRTUOSO_SCHEMA = "http://www.openlinksw.com/schemas/virtrdf#"
_VIRTUOSO_GRAPHS = (
    _VIRTUOSO_SCHEMA,
    OWL,
    "http://www.w3.org/ns/ldp#",
    "http://localhost:8890/sparql",
    "http://localuriqaserver/sparql",
    "urn:core:services:sparql",
    "urn:activitystreams-owl:map",
)
"""What Virtuoso keeps about itself. These are names of graphs, and are never fetched."""


def read_endpoint(
    url: str, graphs: tuple[str, ...], timeout: float, findings: list[Finding]
) -> RdfDocument:
    """Read the named graphs, or with none named, the default graph and every named one."""
    server = Server(url, timeout)
    own: set[Triple] = set()
    if graphs:
        triples = _read_named(server, graphs)
    else:
        triples, own = _read_all(server, findings)
    if not triples:
        raise InputError(f"{url} holds no triples. Load the model into it, or check the URL.")
    lines = sorted((_line(triple), triple) for triple in _relabelled(triples))
    digest = hashlib.sha256("".join(line for line, _ in lines).encode()).hexdigest()
    asserted = [triple for _, triple in lines if all(term.kind != "triple" for term in triple)]
    batches = [_batch(asserted, url)]
    if len(asserted) < len(lines):
        batches.append(quoted_triples(len(lines) - len(asserted), url, findings))
    if own:
        batches.append(LeftOut(Omission("the server's own graphs", len(own))))
    return RdfDocument(Source(Origin(url, digest), b""), batches, {})


def _read_named(server: Server, graphs: tuple[str, ...]) -> set[Triple]:
    try:
        for graph in graphs:
            ox.NamedNode(graph)
    except ValueError as error:
        raise UsageError(f"--graph takes a full IRI ({error}).") from None
    try:
        empty = [graph for graph in graphs if not _holds_triples(server, graph)]
    except RejectedQuery as rejection:
        if _is_in_triples_mode(rejection):
            raise InputError(
                f"{server.url} is in triples mode, and has no named graphs. Leave out --graph."
            ) from None
        raise
    if empty:
        raise InputError(f"{server.url}: the graph <{empty[0]}> holds no triples. Check --graph.")
    return fetch_all(server, _in_any_of(graphs))


def _read_all(server: Server, findings: list[Finding]) -> tuple[set[Triple], set[Triple]]:
    """The user's triples, and the server's own."""
    try:
        is_virtuoso = _holds_triples(server, _VIRTUOSO_SCHEMA)
    except RejectedQuery as rejection:
        return _read_default(server, rejection, findings), set()
    own = fetch_all(server, _in_any_of(_VIRTUOSO_GRAPHS)) if is_virtuoso else set()
    return fetch_all(server, _ALL_GRAPHS) - own, own


def _read_default(server: Server, rejection: RejectedQuery, findings: list[Finding]) -> set[Triple]:
    if _is_in_triples_mode(rejection):
        # Only in this mode can Blazegraph infer, and types count as they were stated.
        server.parameters["includeInferred"] = "false"
    else:
        message = (
            f"{server.url}: it rejects a query with GRAPH, so only its default graph was read. "
            "If a part of the model is in a named graph, export that to a file."
        )
        findings.append(Finding("graphs-not-read", "warning", message, places=(server.url,)))
    return fetch_all(server, _DEFAULT_GRAPH)


def _is_in_triples_mode(rejection: RejectedQuery) -> bool:
    return "triplesmode" in rejection.explanation.lower().replace(" ", "")


def _holds_triples(server: Server, graph: str) -> bool:
    return server.count(f"SELECT ?s WHERE {{ GRAPH <{graph}> {{ ?s ?p ?o }} }} LIMIT 1") > 0


def _in_any_of(graphs: Iterable[str]) -> str:
    return " UNION ".join(f"{{ GRAPH <{graph}> {{ ?s ?p ?o }} }}" for graph in graphs)


def _relabelled(triples: Collection[Triple]) -> list[Triple]:
    """Label blank nodes by what is said of them, since a server's labels may change from one
    answer to the next."""
    said: dict[Term, list[str]] = defaultdict(list)
    for triple in triples:
        for position, term in enumerate(triple):
            if term.kind == "bnode":
                others = (_written(other) for other in triple if other.kind != "bnode")
                said[term].append(f"{position} {' '.join(others)}")
    order = sorted(said, key=lambda term: (sorted(said[term]), term))
    labels = {term: Term("bnode", f"_:b{number}") for number, term in enumerate(order)}
    return [(labels.get(s, s), p, labels.get(o, o)) for s, p, o in triples]


def _line(triple: Triple) -> str:
    return " ".join(map(_written, triple)) + " .\n"


def _written(term: Term) -> str:
    """As in N-Triples."""
    if term.kind != "literal":
        return f"<{term.text}>" if term.kind == "uri" else term.text
    quoted = str(ox.Literal(term.text))
    if term.language:
        return f"{quoted}@{term.language}"
    return quoted if term.datatype in ("", XSD + "string") else f"{quoted}^^<{term.datatype}>"


def _batch(triples: Iterable[Triple], base: str) -> Batch:
    def node(term: Term) -> str:
        return term.text if term.kind == "bnode" else resolved(term.text, base)

    batch = Batch()
    for subject, predicate, value in triples:
        if value.kind == "literal":
            tag = language_tag(value.language) or resolved(value.datatype or XSD + "string", base)
            batch.literals.append((node(subject), node(predicate), value.text, tag))
        else:
            batch.links.append((node(subject), node(predicate), node(value)))
    return batch
