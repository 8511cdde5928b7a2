"""A model that has been read and checked: an architecture, or a finished fault tree."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from reasoner.common.errors import ModelError, UsageError
from reasoner.common.findings import Finding, ranked
from reasoner.common.names import Element
from reasoner.common.options.groups import Reading
from reasoner.faulttree.finished import FinishedTree, finished_tree
from reasoner.model.parts.failure_data import FailureData
from reasoner.model.parts.reading import checked_rows, data_for_tree, equip
from reasoner.model.slips.search import find_slips
from reasoner.model.supply.baseline import BaselineDemands
from reasoner.model.system import System
from reasoner.readers.files.source import Origin, PathLike
from reasoner.readers.inputs import Inputs
from reasoner.readers.stated.account import Account
from reasoner.readers.stated.model import Part, StatedModel
from reasoner.readers.stated.tree import Description, StatedEvent, with_causes
from reasoner.readers.tables.model_findings import skipped_part_warnings, with_remark_advice
from reasoner.runtime.limits import SearchLimits

if TYPE_CHECKING:
    from reasoner.graph.assembly import GraphSource
    from reasoner.graph.connections import Joined
    from reasoner.graph.graph import Graph


class TreeSource(NamedTuple):
    """What a finished tree was made from, so that it can be made again with other data."""

    stated: StatedModel
    data: list[Part]


class LoadedModel(NamedTuple):
    """A system or a finished tree, with its failure data, its findings and its sources."""

    origins: tuple[Origin, ...]
    findings: tuple[Finding, ...]
    """All findings but those that depend on the question, such as the loops under a top event."""
    data: list[FailureData]
    graph: "Graph | None" = None
    system: System | None = None
    """With errors, it may be unsound or missing."""
    finished: FinishedTree | None = None
    accounts: tuple[Account, ...] = ()
    """What became of each input that is no RDF graph."""
    title: tuple[tuple[str, str], ...] = ()
    """The entries of a study's title block."""
    limits: SearchLimits = SearchLimits()
    assumptions: tuple[str, ...] = ()
    """How other tools' models were read."""
    basis: "GraphSource | TreeSource | None" = None
    first_design: BaselineDemands | None = None

    def all_accounts(self) -> tuple[Account, ...]:
        """Return what became of each input, the RDF graphs included."""
        if self.graph is None:
            return self.accounts
        from reasoner.graph.accounts import graph_accounts

        return (*self.accounts, *graph_accounts(self.graph))

    @property
    def parts(self) -> list[object]:
        """Return the large objects that results refer to, which a worker need not send back."""
        names = self.system.names if self.system else None
        store = self.graph.store if self.graph else None
        parts = (self, self.graph, self.system, names, self.basis, store)
        return [part for part in parts if part is not None]

    @property
    def capabilities(self) -> list[str]:
        """Return the components' capabilities, or a finished tree's top gates."""
        if self.finished:
            return self.finished.tops
        return self.require_system().architecture.component_capabilities

    def require_system(self, question: str = "this") -> System:
        """Return the system, or raise UsageError because `question` is asked of a finished tree."""
        if self.system is None:
            raise UsageError(
                f"{self.origins[0].name} is a finished fault tree, "
                f"and {question} needs an architecture."
            )
        return self.system

    def read_like(self, first: BaselineDemands | None) -> "LoadedModel":
        """Return this design with its demands read as in the one that it is a change to."""
        if first is None or self.system is None:
            return self
        return self._replace(system=first.applied_to(self.system), first_design=first)

    def require_no_errors(self) -> "LoadedModel":
        """Return this model, or raise ModelError if it breaks a constraint."""
        if any(finding.severity == "error" for finding in self.findings):
            raise ModelError(self.findings)
        return self


def load_model(paths: Iterable[PathLike], options: Reading) -> LoadedModel:
    """Read and check a model. A broken constraint raises nothing, but is among the findings."""
    inputs = Inputs(paths, options)
    loaded = _load_tree(inputs) if inputs.stated.trees else _load_architecture(inputs)
    stated, findings = inputs.stated, loaded.findings
    if model := loaded.finished or loaded.system:
        parts = (*stated.parts, *inputs.data)
        findings += tuple(skipped_part_warnings(stated.set_aside, parts, model.names))
    return loaded._replace(
        findings=with_remark_advice(ranked(findings), stated.later_columns),
        accounts=tuple(stated.accounts),
        assumptions=tuple(stated.assumptions),
    )


def restated(
    loaded: LoadedModel, stated: StatedModel, apart: list[Part], findings: Iterable[Finding] = ()
) -> tuple[LoadedModel, list["Joined"]]:
    """Return a model with other rows in place of its own, and the nodes that each row joins."""
    rows: list[Joined] = []
    if loaded.basis is None or isinstance(loaded.basis, TreeSource):
        other = _finished(stated, apart, list(findings))
    else:
        graph, rows = loaded.basis.graph_with(stated)
        graph.findings += findings
        other = completed(graph, stated.parts, apart)
    fields = ("findings", "data", "graph", "system", "finished")
    whole = loaded._replace(**{name: getattr(other, name) for name in fields})
    return whole.read_like(loaded.first_design), rows


def _load_tree(inputs: Inputs) -> LoadedModel:
    inputs.state_topologies()
    loaded = _finished(inputs.stated, inputs.data, inputs.findings)
    basis = TreeSource(inputs.stated, inputs.data)
    return loaded._replace(origins=tuple(inputs.origins), basis=basis)


def _finished(model: StatedModel, apart: list[Part], findings: list[Finding]) -> LoadedModel:
    (stated,) = model.trees
    finished = finished_tree(stated)
    data = [
        FailureData(description.id, [Element("event", description.id)], law, place)
        for description, place, law in stated.events
        if law
    ]
    rows = checked_rows((), [*model.parts, *apart], findings)
    data, groups = data_for_tree(finished.names, data, rows, findings)
    if groups:
        events = [StatedEvent(Description(id, f"Common cause {id}"), "", None) for id in groups]
        causes = {id: [member.id for member in members] for id, members in groups.items()}
        stated = stated._replace(events=stated.events + events)
        finished = finished_tree(with_causes(stated, causes))
    findings += finished.findings()
    return LoadedModel((), ranked(findings), data, finished=finished)


def _load_architecture(inputs: Inputs) -> LoadedModel:
    from reasoner.graph.assembly import assemble

    graph, basis = assemble(inputs)
    return completed(graph, inputs.stated.parts, inputs.data)._replace(basis=basis)


def completed(graph: "Graph", parts: Iterable[Part], apart: Iterable[Part]) -> LoadedModel:
    """Return the checked model of a graph. `apart` is the data that was given apart from it."""
    from reasoner.model.completion.completing import complete

    system, violations = complete(graph)
    findings = graph.findings + violations
    rows = checked_rows(parts, apart, findings)
    data: list[FailureData] = []
    if system:
        system, data = equip(system, rows, findings)
        if all(finding.severity != "error" for finding in findings):
            findings += find_slips(system)
    return LoadedModel(tuple(graph.origins), ranked(findings), data, graph, system)
