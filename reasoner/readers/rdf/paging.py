"""All the triples that match a pattern, from a server that may cap its results without saying so.

They are counted before and after they are fetched, and anything but the full number of distinct
triples is an error. So any way of paging that reaches that number will do.
"""

from reasoner.common.errors import InputError
from reasoner.common.namespaces import XSD
from reasoner.readers.rdf.results import LASTING_LABEL, Solution, Term
from reasoner.readers.rdf.server import RejectedQuery, Server

Triple = tuple[Term, Term, Term]

_COLUMNS = '?s ?p ?o (IF(isNumeric(?o), STR(?o), "") AS ?digits)'
"""Virtuoso writes a double with six digits, but its string with all of them."""
_MEND = "Raise its limit on results, or export the graph to a file."


def fetch_all(server: Server, pattern: str) -> set[Triple]:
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


def _in_pages(server: Server, query: str, total: int, size: int) -> set[Triple]:
    """It stops short at a page that is refused, or that repeats a triple."""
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


def _select(server: Server, query: str) -> list[Triple]:
    return [(row["s"], row["p"], _value(row)) for row in server.select(query, "s", "p", "o")]


def _value(row: Solution) -> Term:
    value, digits = row["o"], row.get("digits")
    if digits and digits.text and value.datatype in (XSD + "double", XSD + "float"):
        return value._replace(text=digits.text)
    return value
