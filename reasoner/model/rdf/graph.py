"""The user's graph with all that was implied written out, in the form that the paper's authors'
shapes ask for."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import Any

import rdflib
from rdflib import BNode, Literal, URIRef

from reasoner.common.columns import COLUMN_OF_TERM
from reasoner.common.names import Kind
from reasoner.common.namespaces import (
    CIG,
    CIGR,
    GUFO,
    MINTED,
    OWL,
    PREFIXES,
    RDF,
    RDFS,
    XSD,
    mint,
    split,
)
from reasoner.graph.graph import CLASSES, LINKS
from reasoner.graph.ill_formed import well_formed
from reasoner.graph.triples import stated_batch, term
from reasoner.model.parts.failure_data import FailureData
from reasoner.model.rdf.parts import (
    amount_triples,
    channel_triples,
    data_triples,
    part_triples,
)
from reasoner.model.system import System
from reasoner.runtime.progress import announce

Node = URIRef | BNode
TYPE, LABEL = URIRef(RDF + "type"), URIRef(RDFS + "label")
cig, cigr, gufo = (rdflib.Namespace(space) for space in (CIG, CIGR, GUFO))
_CLASS_OF = {
    "capability": cig.Capability,
    "fault": cig.Fault,
    "cause": cigr.CommonCause,
    "resource": cig.ResourceType,
}


def new_graph() -> rdflib.Graph:
    """A graph that keeps the order in which triples came, so that output is the same on every
    run."""
    graph = rdflib.Graph(store="SimpleMemory", bind_namespaces="none")
    for prefix, space in PREFIXES.items():
        graph.bind(prefix, space)
    return graph


def completed_graph(model: System, data: list[FailureData]) -> rdflib.Graph:
    """Return a system and its failure data as a graph."""
    announce("writing out the completed graph")
    graph = new_graph()
    for prefix, space in sorted(model.graph.prefixes):
        graph.bind(prefix, space, override=False)
    for kind in ("object", "capability", "resource", "interface"):
        graph.bind(kind, f"{MINTED}{kind}#", override=False)
    writer = Writer(model)
    parts = [writer.stated(), writer.elements(), writer.structure()]
    parts += [
        write(model, writer.node) for write in (amount_triples, channel_triples, part_triples)
    ]
    for triple in chain(*parts, data_triples(model, data, writer.node)):
        graph.add(triple)
    return graph


def _node(text: str) -> Node:
    return BNode(text[2:]) if text.startswith("_:") else URIRef(text)


class Writer:
    def __init__(self, model: System) -> None:
        self.model, self.names, self.graph = model, model.names, model.graph

    def node(self, kind: Kind, id: str) -> Node:
        number = self.names.nodes[kind][id]
        return self.stated_node(number) if number < 0 else URIRef(self.names.iri(kind, id))

    def stated_node(self, number: int) -> Node:
        return _node(term(self.graph, number))

    def stated(self) -> Iterator[Any]:
        """The user's own triples, with merged individuals as one, and without what `structure`
        says anew."""
        graph = self.graph
        same = {term(graph, old): term(graph, new) for old, new in graph.same.items()}
        transports = {
            term(graph, node)
            for id in self.model.architecture.line_of
            if (node := self.names.nodes["capability"][id])
        }
        unloaded = {
            well_formed(iri)
            for f in graph.findings
            if f.code == "import-not-loaded"
            for iri in f.subjects
        }
        relabelled = {term(graph, n) for n in self.names.relabelled if n < 0 or n in graph.iris}
        restated = {CIGR + name for name in (*COLUMN_OF_TERM, "id", "mode", "stops")}
        batch = stated_batch(graph)
        for s, p, o in batch.links:
            s, o = (s, o) if p == OWL + "sameAs" else (same.get(s, s), same.get(o, o))
            is_impure = s in transports and p in (CIG + "consumes", CIG + "produces")
            if not is_impure and p not in restated and (p != OWL + "imports" or o in unloaded):
                yield _node(s), URIRef(p), _node(o)
        # What a key merged keeps its other names.
        equated = {end for s, p, o in batch.links if p == OWL + "sameAs" for end in (s, o)}
        for old, new in same.items():
            if old != new and old not in equated and not old.startswith("_:"):
                yield _node(old), URIRef(OWL + "sameAs"), _node(new)
        for s, p, text, tag in batch.literals:
            if p not in restated and not (p == str(LABEL) and s in relabelled):
                language, datatype = (
                    (tag[1:].partition("--")[0], None) if tag[0] == "@" else (None, tag)
                )
                value = Literal(
                    text,
                    language,
                    None if datatype == XSD + "string" else datatype,
                    normalize=False,
                )
                yield _node(same.get(s, s)), URIRef(p), value

    def elements(self) -> Iterator[Any]:
        """Types, in our vocabulary, and whatever keeps an id or a label that the IRI alone would
        not."""
        graph, model = self.graph, self.model
        for number, classes in graph.types.items():
            for name, space in CLASSES.items() if number < 0 or number in graph.iris else ():
                if graph.term(name) in classes:
                    yield self.stated_node(number), TYPE, URIRef(space + name)
        yield from (
            (self.node("object", id), TYPE, cig.Component) for id in model.architecture.components
        )
        yield from (
            (self.node("object", id), TYPE, cig.Channel) for id in model.architecture.channels
        )
        for kind, nodes in self.names.nodes.items():
            for id, number in nodes.items():
                if kind == "cause" and id in model.faults.ccf_groups:
                    continue
                node, label = self.node(kind, id), self.names.label(kind, id)
                if kind in _CLASS_OF:
                    yield node, TYPE, _CLASS_OF[kind]
                has_own_id = (
                    number not in graph.iris or node.startswith(MINTED) or split(node)[1] != id
                )
                if has_own_id and kind not in ("external", "mode"):
                    yield node, cigr.id, Literal(id)
                if label and number in self.names.relabelled:
                    yield node, LABEL, Literal(label, "en")
                elif label and number > 0 and number not in graph.iris:
                    yield node, LABEL, Literal(label)

    def structure(self) -> Iterator[Any]:
        model, node = self.model, self.node
        borne: list[tuple[Node, str]] = [
            (node("capability", id), bearer) for id, bearer in model.architecture.bearers.items()
        ]
        for mode, bearer in borne + [
            (node("fault", id), bearer) for id, bearer in model.faults.declared.items()
        ]:
            yield node("object", bearer), cig.has, mode
            yield mode, gufo.inheresIn, node("object", bearer)
        consumes = model.architecture.consumes + [
            (line.input, line.resource) for line in model.architecture.lines
        ]
        produces = model.architecture.produces + [
            (line.output, line.resource) for line in model.architecture.lines
        ]
        for predicate, pairs in ((cig.consumes, consumes), (cig.produces, produces)):
            yield from (
                (node("capability", id), predicate, node("resource", resource))
                for id, resource in pairs
            )
        yield from (
            (node("object", line.channel), cig.accommodates, node("resource", line.resource))
            for line in model.architecture.lines
        )
        for name in (
            "component",
            "channel",
            "component_capabilities",
            "channel_capabilities",
            "prevents",
            "affects",
            "demand",
            "delivers",
            "resource",
            "manifestedIn",
            "wasCreatedIn",
        ):
            for subject, value in self.graph.links[name]:
                yield self.stated_node(subject), URIRef(LINKS[name] + name), self.stated_node(value)
        yield from self.interfaces()

    def interfaces(self) -> Iterator[Any]:
        """The edge of every joint between a component and a channel, and its interface where
        none is stated."""
        model, links, numbers = self.model, self.graph.links, self.names.nodes["capability"]
        far_end = dict(links["channel_capabilities"])
        stated = {
            (capability, far_end[interface])
            for interface, capability in links["component_capabilities"]
        }
        joints: dict[tuple[str, str], list[str]] = defaultdict(list)
        for supplier, consumer, _ in model.architecture.supplies:
            capability, transport = (
                (consumer, supplier)
                if supplier in model.architecture.line_of
                else (supplier, consumer)
            )
            if capability not in model.architecture.line_of:
                joints[model.architecture.bearers[capability], transport].append(capability)
        for (bearer, transport), capabilities in joints.items():
            line = model.architecture.line_of[transport]
            component, channel, sends = (
                self.node("object", bearer),
                self.node("object", line.channel),
                transport == line.input,
            )
            yield component, cig.provides if sends else cig.providedBy, channel
            if fresh := [
                id for id in capabilities if (numbers[id], numbers[transport]) not in stated
            ]:
                interface = URIRef(
                    mint("interface", bearer) + "/" + split(mint("interface", transport))[1]
                )
                yield interface, TYPE, cig.OutputInterface if sends else cig.InputInterface
                yield interface, cig.component, component
                yield interface, cig.channel, channel
                yield interface, cig.channel_capabilities, self.node("capability", transport)
                yield from (
                    (interface, cig.component_capabilities, self.node("capability", id))
                    for id in fresh
                )
