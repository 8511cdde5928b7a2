"""Turn the atoms that rules/constraints/ derives into findings that name things and places."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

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
    """Return one finding for the atoms that differ only in their detail."""
    groups: dict[tuple[Severity, str, str, Symbol], list[Symbol]] = defaultdict(list)
    for atom in atoms:
        code, wording, subjects, detail = atom.arguments
        groups[_SEVERITIES[atom.name], code.string, wording.string, subjects].append(detail)
    writer = _FindingWriter(graph, [node for *_, subjects in groups for node in _nodes(subjects)])
    return [writer.finding(*key, details) for key, details in groups.items()]


def _nodes(term: Symbol) -> Iterator[int]:
    if term.type == SymbolType.Number:
        yield term.number
    elif term.type == SymbolType.Function and term.name not in ("mention", "number", "axiom"):
        for argument in term.arguments:
            yield from _nodes(argument)


def _indexes(terms: Sequence[Symbol], function: str) -> list[int]:
    return [term.arguments[0].number for term in terms if term.match(function, 1)]


class _FindingWriter:
    def __init__(self, graph: Graph, nodes: list[int]) -> None:
        self.graph = graph
        self.places = graph.places(nodes)
        self.suggestions_left = _MOST_SUGGESTIONS

    def finding(
        self, severity: Severity, code: str, wording: str, about: Symbol, details: list[Symbol]
    ) -> Finding:
        graph, nodes, details = self.graph, list(_nodes(about)), sorted(details)
        words = [self.words(term, " for ") or "the model" for term in about.arguments]
        shown = listed(sorted({self.words(detail, " ") for detail in details}), 4)
        text = wording.format(*words, details=shown)
        places = [graph.values[index].place for index in _indexes(details, "mention")]
        places += [graph.axioms[index].place for index in _indexes(about.arguments, "axiom")]
        if nodes and (row := graph.row_places.get((nodes[0], nodes[-1]))):
            places.append(row)
        places += [place for node in nodes for place in self.places[node]]
        places = list(dict.fromkeys(places or (origin.name for origin in graph.origins)))
        terms = [one for term in (about, *details) for one in self.individuals(term)]
        if code in ("wrong-type", "disjoint-classes"):
            terms = terms[:1]
        subjects = tuple(dict.fromkeys(self.words(term, "") for term in terms))
        iris = (graph.iris[node] for term in terms for node in _nodes(term) if node in graph.iris)
        message = f"{places[0]}: {text}{self.hint(code, nodes[0]) if nodes else ''}"
        return Finding(code, severity, message, subjects, tuple(places), tuple(dict.fromkeys(iris)))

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

    def hint(self, code: str, node: int) -> str:
        """Return what helps to find an unnamed node, or the name that a slip may stand for."""
        graph = self.graph
        if node < 0:
            said = [
                f"{name} {self.name(value)}" if one == node else f"{self.name(one)} {name} it"
                for name, pairs in graph.links.items()
                for one, value in pairs
                if node in (one, value)
            ]
            return f" (That blank node has: {listed(said, 4)}.)" if said else ""
        if code == "unknown-term":
            spaces = CLASSES | LINKS | value_terms()
            ours = [name for name, space in spaces.items() if space in (CIG, CIGR)]
            close = nearest(split(graph.iris[node])[1], ours, 1)
            return did_you_mean([qualified(graph, spaces[name] + name) for name in close])
        if code == "wrong-type" and node not in graph.types and self.suggestions_left:
            self.suggestions_left -= 1
            name = split(graph.iris[node])[1] if node in graph.iris else graph.ids[node].strip('"')
            typed = (id for one, id in graph.ids.items() if one in graph.types)
            return did_you_mean(nearest(name, typed, 1, 0.75))
        return ""
