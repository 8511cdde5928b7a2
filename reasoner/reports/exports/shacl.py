"""The findings of a check, as a W3C validation report."""

from collections.abc import Iterator
from typing import Any

from rdflib import BNode, Literal, URIRef

from reasoner.analysis.commands.check import CheckReport
from reasoner.common.namespaces import mint
from reasoner.model.rdf.graph import TYPE
from reasoner.reports.rdf import document, scope_triples, sh
from reasoner.reports.rendering import Rendering, printable

_SEVERITIES = {"error": sh.Violation, "warning": sh.Warning, "note": sh.Info}


def write(result: CheckReport, rendering: Rendering) -> Iterator[str]:
    """Yield the validation report as RDF. The format `shacl` is Turtle."""
    return document(_triples(result), "turtle" if rendering.format == "shacl" else rendering.format)


def _triples(result: CheckReport) -> Iterator[Any]:
    """Yield the report. In SHACL it conforms only with no result, so warnings and notes count."""
    report = BNode("report")
    yield report, TYPE, sh.ValidationReport
    yield report, sh.conforms, Literal(not result.findings)
    yield from scope_triples(report, result.scope)
    for index, finding in enumerate(result.findings):
        entry = BNode(f"result{index:06}")
        name = printable((*finding.subjects, *finding.places, "the model")[0])
        yield report, sh.result, entry
        yield entry, TYPE, sh.ValidationResult
        yield entry, sh.focusNode, URIRef(finding.iris[0]) if finding.iris else Literal(name)
        yield entry, sh.resultSeverity, _SEVERITIES[finding.severity]
        yield entry, sh.resultMessage, Literal(printable(finding.message))
        yield entry, sh.sourceConstraintComponent, URIRef(mint("constraint", finding.code))
        yield entry, sh.sourceShape, URIRef(mint("shape", finding.code))
