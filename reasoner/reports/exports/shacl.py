"""The findings of a check, as a W3C validation report."""

from collections.abc import Iterator
from typing import Any

from rdflib import BNode, Literal, URIRef

from reasoner.analysis.commands.check import CheckReport
from reasoner.common.namespaces import mint
from reasoner.model.rdf.graph import TYPE
from reasoner.reports.rdf import document, scope_triples, sh
from reasoner.reports.rendering import Rendering, printable


def write(result: CheckReport, rendering: Rendering) -> Iterator[str]:
    return document(_triples(result), "turtle" if rendering.format == "shacl" else rendering.format)


def _triples(result: CheckReport) -> Iterator[Any]:
    """In SHACL a report conforms only if it has no result at all, so here a warning or a note
    counts too."""
    report = BNode("report")
    yield from (
        (report, TYPE, sh.ValidationReport),
        (report, sh.conforms, Literal(not result.findings)),
    )
    yield from scope_triples(report, result.scope)
    for index, finding in enumerate(result.findings):
        entry = BNode(f"result{index:06}")
        focus = (
            URIRef(finding.iris[0])
            if finding.iris
            else Literal(printable((*finding.subjects, *finding.places, "the model")[0]))
        )
        yield from (
            (report, sh.result, entry),
            (entry, TYPE, sh.ValidationResult),
            (entry, sh.focusNode, focus),
        )
        yield (
            entry,
            sh.resultSeverity,
            {"error": sh.Violation, "warning": sh.Warning, "note": sh.Info}[finding.severity],
        )
        yield entry, sh.resultMessage, Literal(printable(finding.message))
        yield entry, sh.sourceConstraintComponent, URIRef(mint("constraint", finding.code))
        yield entry, sh.sourceShape, URIRef(mint("shape", finding.code))
