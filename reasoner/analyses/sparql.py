"""SPARQL over the completed graph, with the dependencies that the rules derive."""

import re
from collections.abc import Iterator
from typing import Any

import rdflib
from rdflib.plugins.sparql import prepareQuery
from rdflib.plugins.sparql.parserutils import CompValue

from reasoner.analyses.completed_graph import Writer, cigr, completed_graph
from reasoner.analyses.results import Answers
from reasoner.analyses.study import Study
from reasoner.errors import InputError, LimitError, ReasonerError
from reasoner.facts.architecture import Architecture
from reasoner.facts.completed import write
from reasoner.findings import Finding, ranked
from reasoner.namespaces import CIG, CIGR, PREFIXES
from reasoner.phrases import did_you_mean, nearest
from reasoner.resources import rules
from reasoner.theory.solver import ground, only_answer
from reasoner.watch import checkpoint, stop_reason


def sparql(study: Study, text: str, name: str) -> Answers:
    model, limit = study.subject.require_architecture("query"), study.options.limit
    try:
        prepared = prepareQuery(text, initNs=dict(model.names.graph.prefixes) | PREFIXES)
    except Exception as error:  # rdflib raises plain exceptions as well as its parser's.
        line = f", line {error.lineno}" if hasattr(error, "lineno") else ""
        raise InputError(f"{name}{line}: this is not a SPARQL query ({error}). Mend it; updates are not run.") from None
    parts = list(_parts(prepared.algebra))
    kinds = {part.name for part in parts if isinstance(part, CompValue)}
    if kinds & {"ServiceGraphPattern", "DatasetClause", "Graph"}:
        raise InputError(
            f"{name}: SERVICE, FROM and GRAPH are refused. The query runs on the model alone, as one graph."
        )
    graph = completed_graph(study.subject)
    iris = {part for part in parts if isinstance(part, rdflib.URIRef)}
    for triple in _dependencies(model, cigr.dependsOn in iris):
        graph.add(triple)
    findings = [*study.findings(), *_unknown_terms(graph, iris, model, name)]
    rows: list[tuple[str, ...]] = []
    variables, stopped = [str(variable) for variable in prepared.algebra.get("PV") or ()], None
    is_select = prepared.algebra.name == "SelectQuery"
    if is_select and re.search(r"(?i)\bselect\s+(distinct\s+|reduced\s+)?\*", text):
        variables.sort()  # rdflib takes them from a set.
    try:
        checkpoint("running the query")
        for row in graph.query(prepared):
            checkpoint()
            if isinstance(row, bool):
                rows.append((str(row).lower(),))
            else:
                cells = [row[variable] for variable in variables] if is_select else row  # type: ignore[call-overload]
                rows.append(
                    tuple(
                        "" if cell is None else cell.n3() if isinstance(cell, rdflib.BNode) else str(cell)
                        for cell in cells
                    )
                )
    except LimitError:
        stopped = stop_reason()
    except ReasonerError:
        raise
    except Exception as error:
        raise InputError(f"{name}: the query cannot be evaluated ({error}). Mend it.") from None
    if "OrderBy" not in kinds:
        rows.sort()
    complete = not stopped and (limit is None or len(rows) <= limit)
    names = tuple(variables) if is_select else ()
    return Answers(tuple(rows[:limit]), complete, "sparql", variables=names, stopped=stopped, findings=ranked(findings))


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


def _dependencies(model: Architecture, transitive: bool) -> Iterator[Any]:
    """`cigr:dependsOn` is quadratic in size, so it is derived only for a query that names it."""
    writer = Writer(model)
    nodes = {id: writer.node("capability", id) for id in model.bearers}
    yield from ((nodes[supplier], cigr.supplies, nodes[capability]) for supplier, capability, _ in model.supplies)
    if transitive:
        ids = list(nodes)
        number = {id: index for index, id in enumerate(ids)}
        program = [
            rules("depends"),
            "#show depends/2.",
            *write([("supplies", 3, ((s, c, 0) for s, c, _ in model.supplies))], number.__getitem__),
        ]
        for capability, on in sorted(only_answer(ground(program))["depends"]):
            yield nodes[ids[capability]], cigr.dependsOn, nodes[ids[on]]


def _unknown_terms(graph: rdflib.Graph, iris: set[rdflib.URIRef], model: Architecture, name: str) -> Iterator[Finding]:
    """A misspelt IRI would pass for "no answers"."""
    known = {str(term) for triple in graph for term in triple} | model.names.graph.store.vocabulary.keys()
    for iri in sorted(map(str, iris)):
        if iri not in known and not iri.startswith("http://www.w3.org/"):
            close = nearest(iri, known, 1, 0.9)
            if iri.startswith((CIG, CIGR)):
                raise InputError(f"{name}: {iri} is not a term of the vocabulary.{did_you_mean(close)}")
            yield Finding("unknown-id", "warning", f"{name}: the model does not mention {iri}.{did_you_mean(close)}")
