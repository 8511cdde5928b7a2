"""A model that has been read and checked: an architecture, or a finished fault tree."""

from dataclasses import dataclass

from reasoner.analyses.failure_data import Entry, graph_entries, table_entries
from reasoner.errors import UsageError
from reasoner.facts.architecture import Architecture
from reasoner.facts.names import EVENT_KINDS, Name
from reasoner.files.inputs import Inputs
from reasoner.files.source import Origin
from reasoner.findings import Finding, ranked
from reasoner.graph.graph import Graph
from reasoner.phrases import nearest
from reasoner.tree.mef import FinishedTree, read_mef


@dataclass(frozen=True)
class Subject:
    origins: tuple[Origin, ...]
    findings: tuple[Finding, ...]
    """All but those that depend on the question, such as the loops under a top event."""
    entries: list[Entry]
    graph: Graph | None = None
    architecture: Architecture | None = None
    finished: FinishedTree | None = None

    def require_architecture(self, question: str) -> Architecture:
        if self.architecture is None:
            raise UsageError(f"{self.origins[0].name} is a finished fault tree, and {question} needs an architecture.")
        return self.architecture


def read_subject(inputs: Inputs) -> Subject:
    graph = model = finished = None
    findings, entries = inputs.findings, []
    if inputs.trees:
        finished = read_mef(inputs.trees)
        place = inputs.trees[0].name
        entries = [Entry(id, [("fault", id)], datum, place) for id, datum in finished.data.items()]
    else:
        from reasoner.graph.assembly import assemble
        from reasoner.theory.completion import complete

        graph = assemble(inputs)
        model, found = complete(graph)
        findings = graph.findings + found
        entries = graph_entries(model.names, findings) if model else []

    def meanings_of(name: str) -> list[Name]:
        if model:
            return model.names.matches(name, EVENT_KINDS)
        return [("fault", name)] if not finished or name in finished.logic.event_numbers else []

    def suggest(name: str) -> list[str]:
        return (
            model.names.suggestions(name, EVENT_KINDS)
            if model
            else nearest(name, finished.logic.events if finished else ())
        )

    entries += table_entries(inputs.tables.failures, bool(finished), meanings_of, suggest, findings)
    entries += table_entries(inputs.data, True, meanings_of, suggest, findings)
    return Subject(tuple(inputs.origins), ranked(findings), entries, graph, model, finished)
