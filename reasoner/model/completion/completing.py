"""Complete the graph and check it, in one run of clingo."""

from collections.abc import Callable, Iterable
from typing import Any

from reasoner.asp.deduction import Atoms, deduce
from reasoner.common.findings import Finding
from reasoner.common.names import Kind, Resolver
from reasoner.common.resources import rules
from reasoner.common.units import amount
from reasoner.graph.graph import Graph
from reasoner.model.amounts import Amounts, Need, StatedAmount
from reasoner.model.architecture import Architecture, Line
from reasoner.model.completion.facts import stated_facts
from reasoner.model.completion.violations import FINDING_PREDICATES, read_findings
from reasoner.model.faults import Faults
from reasoner.model.system import System
from reasoner.runtime.progress import announce

_COMPLETION = ("classes", "transport", "completion", "amounts", "dependency", "needs", "completed")
_IMPLIED = ("sole", "inlet", "outlet")
"""The terms of the capabilities that the rules add."""
_CONSTRAINTS = (
    "types",
    "bearers",
    "channels",
    "interfaces",
    "roles",
    "values",
    "supply",
    "restrictions",
)


def complete(graph: Graph) -> tuple[System | None, list[Finding]]:
    """The completed model, and the findings. With errors the model may be unsound, or None."""
    announce("checking and completing the graph")
    program = rules(*_COMPLETION, *(f"constraints/{name}" for name in _CONSTRAINTS))
    atoms, complaints = deduce(program, stated_facts(graph), FINDING_PREDICATES, _IMPLIED)
    findings = read_findings(complaints, graph)
    try:
        return _Reader(graph, findings).system(atoms), findings
    except KeyError:
        # An individual is used as what it is not, which the findings say.
        if any(finding.severity == "error" for finding in findings):
            return None, findings
        raise


class _Reader:
    """Gives ids to the terms of the answer."""

    def __init__(self, graph: Graph, findings: list[Finding]) -> None:
        self.graph, self.findings = graph, findings
        self.names = Resolver(graph.spellings)

    def register(
        self, kind: Kind, wishes: Iterable[tuple[Any, str]], *rivals: Kind
    ) -> dict[Any, str]:
        """Give each term the id that it wishes for, unless its kind or a rival has that one
        already."""
        nodes = self.names.nodes[kind]
        taken = set().union(*(self.names.nodes[rival] for rival in rivals))
        ids = {}
        for term, wish in wishes:
            id, copies = wish, 1
            while id in nodes or id in taken:
                copies += 1
                id = f"{wish}~{copies}"
            if copies > 1 and all(finding.severity != "error" for finding in self.findings):
                file = self.graph.origins[0].name
                message = (
                    f"{file}: two different things would have the id {wish}, so one is {id}. "
                    "Rename one."
                )
                self.findings.append(
                    Finding("id-collision", "warning", message, (wish, id), (file,))
                )
            nodes[id] = term if isinstance(term, int) else 0
            ids[term] = id
        return ids

    def stated(self, *classes: str) -> list[tuple[int, str]]:
        graph, wanted = self.graph, {self.graph.term(name) for name in classes}
        kinds = {kind for kind in set(graph.types.values()) if not wanted.isdisjoint(kind)}
        return [(node, graph.ids[node]) for node, kind in graph.types.items() if kind in kinds]

    def amounts(
        self, rows: list[tuple[str, str, int]], general: set[int]
    ) -> dict[Need, StatedAmount]:
        """Each row has the index of a value. Of equal ones, the first stands for all."""
        found: dict[Need, StatedAmount] = {}
        for capability, resource, index in rows:
            value = self.graph.values[index]
            if (capability, resource) not in found and (read := amount(value.text)):
                found[capability, resource] = StatedAmount(read, value.place, index in general)
        return found

    def system(self, atoms: Atoms) -> System:
        graph = self.graph
        resource = self.register("resource", self.stated("ResourceType"))
        cause = self.register("cause", self.stated("CommonCause"))
        obj = self.register("object", self.stated("Component", "Channel"), "cause")
        fault = self.register("fault", self.stated("Fault"), "cause")
        implied = [(term, obj[bearer]) for term, bearer in atoms["bearer"] if isinstance(term, str)]
        for channel, load, *ends in atoms["line"]:
            for term, suffix in zip(ends, ("in", "out"), strict=True):
                if isinstance(term, str):
                    implied.append((term, f"{obj[channel]}.{resource[load]}.{suffix}"))
        cap = self.register("capability", self.stated("Capability") + implied, "cause", "fault")

        def rows(source: Iterable[Any], *columns: Callable[[Any], Any]) -> list[Any]:
            cells = zip(*source, strict=True)
            ids = (map(read, column) for read, column in zip(columns, cells, strict=False))
            return sorted(set(zip(*ids, strict=True)))

        c, o, r = cap.__getitem__, obj.__getitem__, resource.__getitem__
        lines = [Line(*row) for row in rows(atoms["line"], o, r, c, c)]
        bearers = rows(atoms["bearer"], c, o) + [
            (end, line.channel) for line in lines for end in line[2:]
        ]
        unsupplied = rows(atoms["unsupplied"], c, r)
        wishes = [(need, f"{need[0]}.{need[1]}.external") for need in unsupplied]
        external = self.register("external", wishes, "capability", "object", "fault", "cause")
        affected = graph.links["affects"]
        settings = {value.property: value.text for value in graph.values if not value.subject}
        general = {index for (index,) in atoms["general"]}
        faults = {fault[node]: obj[bearer] for bearer, node in graph.links["has"] if node in fault}
        owners = self.names.owners = dict(bearers) | faults
        owners.update((event, owners[who]) for (who, _), event in external.items())
        self.names.links = frozenset(
            obj[node] for node, _ in self.stated("Link") if not graph.is_a(node, "Component")
        )
        architecture = Architecture(
            components=sorted(obj[node] for (node,) in atoms["component"]),
            channels=sorted({line.channel for line in lines}),
            bearers=dict(sorted(bearers)),
            lines=lines,
            consumes=rows(atoms["consumes"], c, r),
            produces=rows(atoms["produces"], c, r),
            supplies=rows(atoms["supplies"], c, c, r),
            carriers=[(one, input, f"via {one}") for input, one in rows(atoms["carried_by"], c, c)],
            outside=[(external[who, what], who, what) for who, what in unsupplied],
            marks={
                obj[subject[0]]: text
                for subject, name, text, _ in graph.values
                if subject and name == "loops" and text in ("sustained", "grounded")
            },
            perfect_channels=frozenset(obj[node] for node, _ in self.stated("PerfectChannel")),
            in_doubt=frozenset(cap[term] for (term,) in atoms["excused"] if term in cap),
        )
        amounts = Amounts(
            self.amounts(rows(atoms["demand"], c, r, int), set()),
            self.amounts(rows(atoms["capacity"], c, r, int), general),
        )
        declared = Faults(
            dict(sorted(faults.items())),
            rows(graph.links["prevents"], fault.__getitem__, c),
            rows([pair for pair in affected if pair[1] in cap], cause.__getitem__, c),
            rows([pair for pair in affected if pair[1] in obj], cause.__getitem__, o),
            sorted(cap[node] for (node,) in atoms["erroneous"]),
        )
        expected = sorted(cap[term] for (term,) in atoms["top"])
        loops = settings.get("loops")
        return System(graph, self.names, architecture, amounts, declared, expected, loops)
