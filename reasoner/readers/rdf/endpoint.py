"""A model in a triple store: which graphs to read, and their triples as one document."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterable

import pyoxigraph as ox

from reasoner.common.errors import InputError, UsageError
from reasoner.common.findings import Finding, finding_at
from reasoner.common.namespaces import OWL, XSD
from reasoner.readers.files.source import Origin, Source
from reasoner.readers.rdf.server import LASTING_LABEL, RejectedQuery, Solution, SparqlClient, Term
from reasoner.readers.rdf.terms import DroppedTriples, language_tag, quoted_triples, resolved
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
Triple = tuple[Term, Term, Term]

_COLUMNS = '?s ?p ?o (IF(isNumeric(?o), STR(?o), "") AS ?digits)'
"""Virtuoso writes a double with six digits, but its string with all of them."""
_MEND = "Raise its limit on results, or export the graph to a file."


def read_endpoint(
    url: str, graphs: tuple[str, ...], timeout: float, findings: list[Finding]
) -> RdfDocument:
    """Read the named graphs, or with none named, the default graph and every named one."""
    server = SparqlClient(url, timeout)
    triples, own = (_read_named(server, graphs), set()) if graphs else _read_all(server, findings)
    if not triples:
        raise InputError(f"{url} holds no triples. Load the model into it, or check the URL.")
    lines = sorted((_line(triple), triple) for triple in _relabelled(triples))
    digest = hashlib.sha256("".join(line for line, _ in lines).encode()).hexdigest()
    asserted = [triple for _, triple in lines if all(term.kind != "triple" for term in triple)]
    batches = [_batch(asserted, url)]
    if len(asserted) < len(lines):
        batches.append(quoted_triples(len(lines) - len(asserted), url, findings))
    if own:
        batches.append(DroppedTriples(Omission("the server's own graphs", len(own))))
    return RdfDocument(Source(Origin(url, digest), b""), batches, {})


def _read_named(server: SparqlClient, graphs: tuple[str, ...]) -> set[Triple]:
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
    return _fetch_all(server, _in_any_of(graphs))


def _read_all(server: SparqlClient, findings: list[Finding]) -> tuple[set[Triple], set[Triple]]:
    """Return the user's triples, and the server's own."""
    try:
        is_virtuoso = _holds_triples(server, _VIRTUOSO_SCHEMA)
    except RejectedQuery as rejection:
        if _is_in_triples_mode(rejection):
            # Only in this mode can Blazegraph infer, and types count as they were stated.
            server.parameters["includeInferred"] = "false"
        else:
            text = (
                "it rejects a query with GRAPH, so only its default graph was read. "
                "If a part of the model is in a named graph, export that to a file."
            )
            findings.append(finding_at(server.url, "graphs-not-read", "warning", text))
        return _fetch_all(server, _DEFAULT_GRAPH), set()
    own = _fetch_all(server, _in_any_of(_VIRTUOSO_GRAPHS)) if is_virtuoso else set()
    return _fetch_all(server, _ALL_GRAPHS) - own, own


def _is_in_triples_mode(rejection: RejectedQuery) -> bool:
    return "triplesmode" in rejection.explanation.lower().replace(" ", "")


def _holds_triples(server: SparqlClient, graph: str) -> bool:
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
    """Return a term as N-Triples writes it."""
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


def _fetch_all(server: SparqlClient, pattern: str) -> set[Triple]:
    """Return all the triples that match, from a server that may cap its results without a word.

    They are counted before and after they are fetched, and anything but the full number of distinct
    triples is an error. So any way of paging that reaches that number will do.
    """
    distinct = f"SELECT DISTINCT ?s ?p ?o WHERE {{ {pattern} }}"
    unsorted = f"SELECT DISTINCT {_COLUMNS} WHERE {{ {pattern} }}"
    total = server.count(distinct)
    triples = set(_select(server, unsorted))
    page_size = len(triples)
    # Unsorted pages are cheapest, but may overlap. Virtuoso sorts past 10,000 rows only in a
    # subquery, whose order other servers need not keep.
    for query in (
        unsorted,
        f"SELECT {_COLUMNS} WHERE {{ {{ {distinct} ORDER BY ?s ?p ?o }} }}",
        f"{unsorted} ORDER BY ?s ?p ?o",
    ):
        if page_size and len(triples) < total:
            triples = _in_pages(server, query, total, page_size)
    if len(triples) != total or server.count(distinct) != total:
        raise InputError(
            f"{server.url} counts {total:,} triples but returned {len(triples):,}, "
            f"or changed while it was read. {_MEND}"
        )
    return triples


def _in_pages(server: SparqlClient, query: str, total: int, size: int) -> set[Triple]:
    """Return a query's triples page by page, up to a page that is refused or repeats one."""
    triples: set[Triple] = set()
    while len(triples) < total:
        try:
            page = _select(server, f"{query} LIMIT {size} OFFSET {len(triples)}")
        except RejectedQuery:
            break
        labels = (term.text for triple in page for term in triple if term.kind == "bnode")
        if not all(label.startswith(LASTING_LABEL) for label in labels):
            raise InputError(
                f"{server.url} returns {size:,} rows at a time, and the model has blank nodes, "
                f"whose labels hold within one answer only. {_MEND}"
            )
        if not page or not triples.isdisjoint(page):
            break
        triples.update(page)
    return triples


def _select(server: SparqlClient, query: str) -> list[Triple]:
    return [(row["s"], row["p"], _value(row)) for row in server.select(query, "s", "p", "o")]


def _value(row: Solution) -> Term:
    value, digits = row["o"], row.get("digits")
    if digits and digits.text and value.datatype in (XSD + "double", XSD + "float"):
        return value._replace(text=digits.text)
    return value
