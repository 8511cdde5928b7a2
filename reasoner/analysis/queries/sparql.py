"""SPARQL over the completed graph, with the dependencies that the rules derive."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import rdflib
from rdflib.plugins.sparql import prepareQuery
from rdflib.plugins.sparql.parserutils import CompValue

from reasoner.analysis.setup.loaded import LoadedModel
from reasoner.asp.deduction import deduce
from reasoner.common.errors import InputError, LimitError
from reasoner.common.findings import Finding
from reasoner.common.namespaces import CIG, CIGR, PREFIXES
from reasoner.common.phrases import did_you_mean, nearest
from reasoner.common.resources import rules
from reasoner.model.rdf.graph import RdfWriter, cigr, completed_graph
from reasoner.model.system import System
from reasoner.runtime.progress import announce
from reasoner.runtime.stopping import interruptible


class Table(NamedTuple):
    """The result of a SPARQL query, with its warnings, and the reason if it was cut short."""

    variables: list[str]
    """Only a SELECT query has any."""
    rows: list[tuple[str, ...]]
    findings: list[Finding]
    stopped: str | None


def run_sparql(loaded: LoadedModel, text: str, name: str) -> Table:
    """Run a query on the completed graph. `name` is what messages call the query."""
    system = loaded.require_system("query")
    try:
        prepared = prepareQuery(text, initNs=dict(system.graph.prefixes) | PREFIXES)
    except Exception as error:  # rdflib raises plain exceptions as well as its parser's.
        line = f", line {error.lineno}" if hasattr(error, "lineno") else ""
        raise InputError(
            f"{name}{line}: this is not a SPARQL query ({error}). Mend it; updates are not run."
        ) from None
    parts = list(_parts(prepared.algebra))
    kinds = {part.name for part in parts if isinstance(part, CompValue)}
    if kinds & {"ServiceGraphPattern", "DatasetClause", "Graph"}:
        raise InputError(
            f"{name}: SERVICE, FROM and GRAPH are refused. "
            "The query runs on the model alone, as one graph."
        )
    graph = completed_graph(system, loaded.data)
    iris = {part for part in parts if isinstance(part, rdflib.URIRef)}
    for triple in _dependencies(system, cigr.dependsOn in iris):
        graph.add(triple)
    variables = []
    if prepared.algebra.name == "SelectQuery":
        variables = [str(variable) for variable in prepared.algebra.get("PV") or ()]
        if re.search(r"(?i)\bselect\s+(distinct\s+|reduced\s+)?\*", text):
            variables.sort()  # rdflib takes them from a set.
    findings = list(_unknown_terms(graph, iris, system, name))
    rows: list[tuple[str, ...]] = []
    stopped = None
    announce("running the query")
    try:
        interruptible(lambda: rows.extend(_cells(row, variables) for row in graph.query(prepared)))
    except LimitError as error:
        if not rows:
            raise
        stopped = str(error)
    except Exception as error:
        raise InputError(f"{name}: the query cannot be evaluated ({error}). Mend it.") from None
    if "OrderBy" not in kinds:
        rows.sort()
    return Table(variables, rows, findings, stopped)


def _cells(row: Any, variables: list[str]) -> tuple[str, ...]:
    if isinstance(row, bool):
        return (str(row).lower(),)
    terms = [row[variable] for variable in variables] if variables else row
    return tuple(map(_text, terms))


def _text(term: Any) -> str:
    if term is None:
        return ""
    return term.n3() if isinstance(term, rdflib.BNode) else str(term)


def _parts(root: Any) -> Iterator[Any]:
    queue = [root]
    for part in queue:
        yield part
        if isinstance(part, dict):
            queue += part.values()
        elif isinstance(part, list | tuple):
            queue += part
        elif isinstance(part, rdflib.paths.Path):
            queue += vars(part).values()


def _dependencies(system: System, transitive: bool) -> Iterator[Any]:
    """Yield the `cigr:supplies` triples, and the quadratic `cigr:dependsOn` only if asked."""
    writer, dependencies = RdfWriter(system), system.architecture.dependencies
    nodes = {id: writer.node("capability", id) for id in system.architecture.bearers}
    for supplier, capability, _ in dependencies:
        yield nodes[supplier], cigr.supplies, nodes[capability]
    if transitive:
        ids = list(nodes)
        number = {id: index for index, id in enumerate(ids)}
        supplies = ((number[one], number[other], 0) for one, other, _ in dependencies)
        deduced = deduce(rules("depends") + "#show depends/2.", [("supplies", 3, supplies)])
        for capability, on in sorted(deduced.shown["depends"]):
            yield nodes[ids[capability]], cigr.dependsOn, nodes[ids[on]]


def _unknown_terms(
    graph: rdflib.Graph, iris: set[rdflib.URIRef], system: System, name: str
) -> Iterator[Finding]:
    """Warn of each IRI that the graph lacks, as a misspelt one would pass for "no answers"."""
    known = {str(term) for triple in graph for term in triple}.union(system.graph.store.vocabulary)
    for iri in sorted(map(str, iris)):
        if iri not in known and not iri.startswith("http://www.w3.org/"):
            hint = did_you_mean(nearest(iri, known, 1, 0.9))
            if iri.startswith((CIG, CIGR)):
                raise InputError(f"{name}: {iri} is not a term of the vocabulary.{hint}")
            text = f"{name}: the model does not mention {iri}.{hint}"
            yield Finding("unknown-id", "warning", text)
