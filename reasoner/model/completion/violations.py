"""Turn the atoms that rules/constraints/ derives into findings that name things and places."""

from collections import defaultdict
from collections.abc import Iterator

from clingo import Symbol, SymbolType

from reasoner.common.findings import Finding, Severity
from reasoner.common.namespaces import CIG, CIGR, split
from reasoner.common.phrases import did_you_mean, listed, nearest
from reasoner.graph.graph import CLASSES, LINKS, Graph, value_terms
from reasoner.graph.identifiers import qualified

_SEVERITIES: dict[str, Severity] = {"violation": "error", "warning": "warning"}
FINDING_PREDICATES = [(name, 4) for name in _SEVERITIES]
_MOST_SUGGESTIONS = 50


def read_findings(atoms: list[Symbol], graph: Graph) -> list[Finding]:
    groups: dict[tuple[Severity, str, str, Symbol], list[Symbol]] = defaultdict(list)
    for atom in atoms:
        code, wording, subjects, detail = atom.arguments
        groups[_SEVERITIES[atom.name], code.string, wording.string, subjects].append(detail)
    writer = _Writer(graph, [node for *_, subjects in groups for node in _nodes(subjects)])
    return [writer.finding(*key, details) for key, details in groups.items()]


def _nodes(term: Symbol) -> Iterator[int]:
    if term.type == SymbolType.Number:
        yield term.number
    elif term.type == SymbolType.Function and term.name not in ("mention", "number", "axiom"):
        for argument in term.arguments:
            yield from _nodes(argument)


class _Writer:
    def __init__(self, graph: Graph, nodes: list[int]) -> None:
        self.graph = graph
        self.places = graph.places(nodes)
        self.suggestions_left = _MOST_SUGGESTIONS

    def finding(
        self, severity: Severity, code: str, wording: str, about: Symbol, details: list[Symbol]
    ) -> Finding:
        graph, nodes = self.graph, list(_nodes(about))
        words = [self.words(term, " for ") or "the model" for term in about.arguments]
        text = wording.format(
            *words, details=listed(sorted({self.words(detail, " ") for detail in details}), 4)
        )
        mentioned = [
            graph.values[d.arguments[0].number].place
            for d in sorted(details)
            if d.match("mention", 1)
        ]
        mentioned += [
            graph.axioms[term.arguments[0].number].place
            for term in about.arguments
            if term.match("axiom", 1)
        ]
        row = graph.row_places.get((nodes[0], nodes[-1])) if nodes else None
        places = (
            mentioned
            + ([row] if row else [])
            + [place for node in nodes for place in self.places[node]]
        )
        places = list(dict.fromkeys(places or (origin.name for origin in graph.origins)))
        terms = [
            individual
            for term in (about, *sorted(details))
            for individual in self.individuals(term)
        ]
        if code in ("wrong-type", "disjoint-classes"):
            terms = terms[:1]
        subjects = tuple(dict.fromkeys(self.words(term, "") for term in terms))
        iris = tuple(
            dict.fromkeys(graph.iris[n] for term in terms for n in _nodes(term) if n in graph.iris)
        )
        message = f"{places[0]}: {text}{self.hint(code, nodes)}"
        return Finding(code, severity, message, subjects, tuple(places), iris)

    def individuals(self, term: Symbol) -> Iterator[Symbol]:
        if term.type == SymbolType.Function and not term.name:
            for argument in term.arguments:
                yield from self.individuals(argument)
        elif list(_nodes(term)):
            yield term

    def words(self, term: Symbol, separator: str) -> str:
        graph = self.graph
        if term.type == SymbolType.String:
            return term.string
        if term.type == SymbolType.Number:
            return self.name(term.number)
        if term.name == "mention":
            value = graph.values[term.arguments[0].number]
            return f"'{value.text[:60]}' ({value.place})"
        if term.name == "axiom":
            return graph.axioms[term.arguments[0].number].text
        if term.name == "number":
            return str(term.arguments[0])
        parts = [self.words(argument, separator) for argument in term.arguments]
        if term.name in ("inlet", "outlet"):
            return ".".join([*parts, term.name.removesuffix("let")])
        return separator.join(parts)

    def name(self, node: int) -> str:
        graph = self.graph
        id = graph.ids.get(node) or qualified(graph, graph.iris.get(node, "an unnamed class"))
        return qualified(graph, graph.iris[node]) if node in graph.terms else id

    def hint(self, code: str, nodes: list[int]) -> str:
        """What helps to find an unnamed node, or the name that a slip may stand for."""
        graph = self.graph
        if nodes and nodes[0] < 0:
            said = [
                f"{name} {self.name(value)}"
                if subject == nodes[0]
                else f"{self.name(subject)} {name} it"
                for name, pairs in graph.links.items()
                for subject, value in pairs
                if nodes[0] in (subject, value)
            ]
            return f" (That blank node has: {listed(said, 4)}.)" if said else ""
        if code == "unknown-term":
            terms = {
                name: space
                for name, space in (CLASSES | LINKS | value_terms()).items()
                if space in (CIG, CIGR)
            }
            close = nearest(split(graph.iris[nodes[0]])[1], terms, 1)
            return did_you_mean([qualified(graph, terms[name] + name) for name in close])
        if code == "wrong-type" and nodes[0] not in graph.types and self.suggestions_left:
            self.suggestions_left -= 1
            name = (
                split(graph.iris[nodes[0]])[1]
                if nodes[0] in graph.iris
                else graph.ids[nodes[0]].strip('"')
            )
            return did_you_mean(
                nearest(
                    name, (id for node, id in graph.ids.items() if node in graph.types), 1, 0.75
                )
            )
        return ""
