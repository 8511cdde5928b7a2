"""Results as RDF that links to the model's own IRIs."""

import hashlib
from collections.abc import Iterator
from functools import singledispatch
from typing import Any

import rdflib
from rdflib import BNode, Literal, URIRef

from reasoner.analyses.completed_graph import LABEL, TYPE, Writer, cig, cigr, decimal, gufo, new_graph
from reasoner.analyses.results import Analysis, CheckReport, Simulation
from reasoner.facts.names import Kind
from reasoner.model import Model
from reasoner.namespaces import MINTED, RDFS, mint, split
from reasoner.reports.exports.syntaxes import serialise
from reasoner.reports.style import Stream, Style
from reasoner.tree.fault_tree import Event, Gate
from reasoner.watch import finishing

sh = rdflib.Namespace("http://www.w3.org/ns/shacl#")
COMMENT = URIRef(RDFS + "comment")
_GATES = {"and": cigr.AndGate, "or": cigr.OrGate, "atleast": cigr.VotingGate}


def write(result: Any, style: Style) -> Iterator[str]:
    if isinstance(result, Model):
        graph = result.graph()
    else:
        graph = new_graph()
        graph.bind("sh", sh)
        for one in result if isinstance(result, tuple) else [result]:
            for triple in _triples(one, style):
                graph.add(triple)
    with finishing():
        yield serialise(graph, "turtle" if style.format == "shacl" else style.format)


def _space(kind: str, *identity: object) -> str:
    """A namespace that results from other inputs or options do not share, so that they can be merged."""
    return f"{MINTED}{kind}/{hashlib.sha256(repr(identity).encode()).hexdigest()[:12]}#"


@singledispatch
def _triples(result: object, style: Style) -> Iterator[Any]:
    raise TypeError(f"{result!r} is not a result")


@_triples.register
def _(result: Analysis, style: Style) -> Iterator[Any]:
    context = result._context
    hashes = [origin.sha256 for origin in context.study.subject.origins] if context else []
    space = _space("tree", hashes, result.tle, result.assumptions)

    def node(id: str) -> URIRef:
        return URIRef(space + "node-" + split(mint("node", id))[1])

    whole, stream = URIRef(space + "tree"), Stream(result.cut_sets, style)
    yield from ((whole, TYPE, cigr.FaultTree), (whole, LABEL, Literal(result.label or result.tle)))
    yield from ((whole, COMMENT, Literal(text)) for text in result.assumptions)
    if context:
        tree = context.tree
        yield whole, cigr.top, node(tree.top)
        for id, gate in tree.gates.items():
            yield from ((node(id), TYPE, _GATES[gate.type]), (node(id), cigr.minimum, Literal(gate.min)))
            yield from ((node(id), cigr.input, node(below)) for below in gate.inputs)
        for id in tree.events:
            yield node(id), TYPE, cigr.BasicEvent
            if (chance := context.study.chance(id)) is not None:
                yield node(id), cigr.probability, decimal(chance)
        parts: dict[str, Gate | Event] = {**tree.gates, **tree.events}
        for id, part in parts.items():
            yield from ((node(id), LABEL, Literal(part.label)), (node(id), cigr.id, Literal(id)))
            if part.iri:
                yield node(id), cigr.concerns, URIRef(part.iri)
    for sets, chances in stream:
        for index, members in enumerate(sets):
            cut = URIRef(f"{space}cut-set-{stream.written + index + 1}")
            yield from (
                (whole, cigr.cutSet, cut),
                (cut, TYPE, cigr.MinimalCutSet),
                (cut, cigr.order, Literal(len(members))),
            )
            yield from ((cut, cigr.member, node(id)) for id in members)
            if chances:
                yield cut, cigr.probability, decimal(chances[index])
    yield whole, cigr.complete, Literal(result.complete and not stream.is_cut)
    if result.count is not None:
        yield whole, cigr["count"], Literal(result.count)
    if result.probability is not None:
        yield whole, cigr.probability, decimal(result.probability)


@_triples.register
def _(result: CheckReport, style: Style) -> Iterator[Any]:
    """In SHACL a report conforms only if it has no result at all, so here a warning or a note counts too."""
    report = BNode("report")
    yield from ((report, TYPE, sh.ValidationReport), (report, sh.conforms, Literal(not result.findings)))
    for index, finding in enumerate(result.findings):
        entry = BNode(f"result{index:06}")
        focus = (
            URIRef(finding.iris[0]) if finding.iris else Literal((*finding.subjects, *finding.places, "the model")[0])
        )
        yield from ((report, sh.result, entry), (entry, TYPE, sh.ValidationResult), (entry, sh.focusNode, focus))
        yield (
            entry,
            sh.resultSeverity,
            {"error": sh.Violation, "warning": sh.Warning, "note": sh.Info}[finding.severity],
        )
        yield entry, sh.resultMessage, Literal(finding.message)
        yield entry, sh.sourceConstraintComponent, URIRef(mint("constraint", finding.code))
        yield entry, sh.sourceShape, URIRef(mint("shape", finding.code))


@_triples.register
def _(result: Simulation, style: Style) -> Iterator[Any]:
    """As in the paper, only fault creations and depletions cause anything: each brings about a situation,
    which triggers errors and further depletions."""
    assert result._study is not None
    labels, steps = result._study.labels, result.timeline
    model, node = labels.model, Writer(labels.model).node
    space = _space("simulation", [origin.sha256 for origin in result._study.subject.origins], steps)
    triggers: list[list[URIRef]] = []  # For each step, the situations in which it comes about or that it leads to.
    for index, step in enumerate(steps):
        event, after = URIRef(f"{space}{step.kind}-{index}"), URIRef(f"{space}situation-{index}")
        before = list(dict.fromkeys(situation for cause in step.causes for situation in triggers[cause]))
        if not step.causes and step.kind == "error":
            before = [URIRef(space + "initial-situation")]
            yield from ((before[0], TYPE, gufo.Situation), (before[0], cigr.begins, decimal(0)))
        yield from ((event, LABEL, Literal(step.text)), (event, cigr.begins, decimal(step.time)))
        if step.kind == "fault_activation":
            yield event, TYPE, cigr.FaultActivation
            yield URIRef(f"{space}fault_creation-{step.causes[0]}"), gufo.isEventProperPartOf, event
        elif step.kind == "fault_creation":
            kind: Kind = labels.event_kind(step.subject)
            fault = node(kind, step.subject) if kind == "fault" else URIRef(f"{space}fault-{index}")
            yield from ((event, TYPE, cig.FaultCreation), (fault, TYPE, cig.Fault), (fault, gufo.wasCreatedIn, event))
            yield event, cigr.concerns, node(kind, step.subject)
            if kind in ("capability", "object"):
                stopped = [step.subject] if kind == "capability" else model.borne[step.subject]
                yield fault, gufo.inheresIn, node("object", model.bearers[stopped[0]])
                yield from ((fault, cig.prevents, node("capability", id)) for id in stopped)
        else:
            yield event, TYPE, cig.Error if step.kind == "error" else cigr.Depletion
            yield event, cigr.concerns, node("capability", step.subject)
            yield node("object", model.bearers[step.subject]), gufo.participatedIn, event
            yield from ((situation, gufo.contributedToTrigger, event) for situation in before)
            for cause in step.causes:
                if steps[cause].kind == "fault_activation":
                    yield event, gufo.isEventProperPartOf, URIRef(f"{space}fault_activation-{cause}")
        yield event, TYPE, gufo.Event
        if step.kind in ("fault_creation", "depletion"):
            end = decimal(step.time + (step.kind == "depletion"))
            yield from ((event, cigr.ends, end), (event, gufo.broughtAbout, after))
            yield from ((after, TYPE, gufo.Situation), (after, cigr.begins, end))
            before = [after]
        triggers.append(before)
