"""Which of the triples of each file the model uses, and why the others are passed over.

Most properties and classes are used or not as a whole, so the store counts their triples. Only
axioms, labels and the few properties that are read in part are judged triple by triple.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

from reasoner.common.digraph import reachable
from reasoner.common.namespaces import CIG, CIGR, OWL, RDF, RDFS, SKOS
from reasoner.graph.graph import Graph
from reasoner.graph.identifiers import qualified
from reasoner.graph.shapes import SHACL
from reasoner.graph.store import Row
from reasoner.readers.stated.account import Account, Omission

_USED = ""
_ANNOTATIONS = "annotations"
_AXIOMS = "axioms that are not applied"
_DECLARATIONS = "declarations"
_OTHER_CLASSES = "classes that are not aligned with ours"
_OTHER_PROPERTIES = "properties that are not aligned with ours"
_SHAPES = "SHACL shapes"

_ANNOTATING = (
    *(RDFS + name for name in ("comment", "seeAlso", "isDefinedBy")),
    *(OWL + name for name in ("version", "priorVersion", "deprecated", "annotated")),
    *(OWL + name for name in ("backwardCompatibleWith", "incompatibleWith")),
    SKOS,
    "http://purl.org/dc/",
    "http://purl.org/vocab/vann/",
)
"""How the IRIs of annotation properties start."""
_LANGUAGES = (RDF, RDFS, OWL)
_TRAITS = {OWL + name + "Property" for name in ("Symmetric", "Functional", "InverseFunctional")}


def graph_accounts(graph: Graph) -> list[Account]:
    """Return an account for each RDF file or endpoint. A triple that it repeats counts once."""
    files = graph.store.user_files()
    if not files:
        return []
    numbers: dict[str, Counter[str]] = defaultdict(Counter)
    terms: dict[tuple[str, str], set[int]] = defaultdict(set)
    for file, reason, term, number in _TripleClassifier(graph).verdicts():
        numbers[file][reason] += number
        terms[file, reason].add(term)
    accounts = []
    for file in files:
        used = numbers[file].pop(_USED, 0)
        omissions = []
        for reason, number in sorted(numbers[file].items()):
            names = (qualified(graph, graph.iris[n]) for n in terms[file, reason] if n > 0)
            omissions.append(Omission(reason, number, tuple(sorted(names))))
        omissions += graph.store.left_out.get(file, [])
        accounts.append(Account(file, "graph", "triples", used, tuple(omissions)))
    return accounts


class _TripleClassifier:
    """Gives each triple a verdict: the reason for passing over it, or `_USED`."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.usage = graph, graph.usage
        self.classes = graph.usage.classes
        self.disjoint = {node for pair in graph.disjoint for node in pair}
        self.unloaded = {
            iri for one in graph.findings if one.code == "import-not-loaded" for iri in one.subjects
        }

    def merged(self, node: int) -> int:
        return self.graph.same.get(node, node)

    def iri(self, node: int) -> str:
        return self.graph.iris.get(node, "")

    def verdicts(self) -> Iterator[tuple[str, str, int, int]]:
        """Yield a file, a verdict, the property or class that it is about, and how many triples."""
        store, usage = self.graph.store, self.usage
        one_by_one: set[int] = set()
        traits: set[int] = set()
        for file, predicate, kind, number in store.counts():
            if not kind and self.iri(predicate) == RDF + "type":  # Text in the place of a class.
                yield file, _OTHER_CLASSES, 0, number
            elif kind and self.iri(kind) in _TRAITS:
                traits.add(kind)
            elif kind:
                yield file, self.of_class(self.merged(kind)), kind, number
            elif (verdict := self.of_property(self.merged(predicate))) is not None:
                yield file, verdict, predicate, number
            else:
                one_by_one.add(predicate)
        for row in store.rows([store.vocabulary[RDF + "type"]], traits) if traits else ():
            is_used = self.merged(row.subject) in usage.properties
            yield row.file, _USED if is_used else _AXIOMS, row.value, 1
        rows = store.rows(one_by_one)
        verdicts = [self.of_triple(row) for row in rows]
        self.use_parts(rows, verdicts)
        for row, verdict in zip(rows, verdicts, strict=True):
            yield row.file, verdict, 0 if verdict == _SHAPES else row.predicate, 1

    def of_class(self, kind: int) -> str:
        iri = self.iri(kind)
        if iri.startswith(SHACL):
            return _SHAPES
        if iri.startswith(_LANGUAGES):
            return _DECLARATIONS
        return _USED if kind in self.classes or kind in self.disjoint else _OTHER_CLASSES

    def of_property(self, predicate: int) -> str | None:
        """Return the verdict on all triples of a property, or None if it depends on the triple."""
        iri, usage = self.iri(predicate), self.usage
        if predicate in usage.in_part or predicate in usage.naming:
            return None
        if predicate in usage.properties:
            return _USED
        if iri.startswith(SHACL):
            return _SHAPES
        if iri.startswith(_ANNOTATING):
            return _ANNOTATIONS
        if iri.startswith(_LANGUAGES) and iri != RDF + "value":
            return None
        if iri.startswith((CIG, CIGR)):
            return "terms in our namespaces that are not read"
        return _OTHER_PROPERTIES

    def of_triple(self, row: Row) -> str:
        usage = self.usage
        subject, predicate, value = map(self.merged, (row.subject, row.predicate, row.value))
        if predicate in usage.naming:
            return _USED if subject in self.graph.ids else _ANNOTATIONS
        if predicate in usage.in_part:
            if predicate in usage.properties:
                is_other = not usage.other_aspects.isdisjoint({(subject, value), (value, subject)})
                return "aspects that are no capability or fault" if is_other else _USED
            is_taken = (subject, predicate, value) in usage.borrowed
            return _USED if is_taken else _OTHER_PROPERTIES
        if subject in usage.shapes and self.iri(predicate).startswith(RDF):
            return _SHAPES
        if self.iri(predicate) == OWL + "imports":
            iri = self.graph.written.get(row.value) or self.iri(row.value)
            return "imports that were not loaded" if iri in self.unloaded else _USED
        return _USED if self.is_applied(subject, self.iri(predicate), value) else _AXIOMS

    def is_applied(self, subject: int, predicate: str, value: int) -> bool:
        usage, ends = self.usage, {subject, value}
        name = predicate.rpartition("#")[2]
        if name in ("subClassOf", "equivalentClass"):
            return ends <= self.classes or (subject == value and subject in self.graph.ids)
        if name in ("subPropertyOf", "equivalentProperty", "inverseOf"):
            return ends <= usage.properties or ends <= usage.naming
        if name in ("disjointWith", "complementOf"):
            return (min(ends), max(ends)) in self.graph.disjoint
        if name == "sameAs":
            return any(subject in used for used in (self.graph.ids, self.classes, usage.properties))
        if name in ("intersectionOf", "unionOf", "disjointUnionOf", "oneOf"):
            return subject in self.classes
        if name in ("hasKey", "members"):
            return subject in usage.axioms
        return subject in usage.axioms and name not in ("domain", "range")

    def use_parts(self, rows: list[Row], verdicts: list[str]) -> None:
        """Mark as used the lists and unnamed classes within each axiom that is applied."""
        about: dict[int, list[int]] = defaultdict(list)
        for index, row in enumerate(rows):
            if row.subject < 0 and verdicts[index] == _AXIOMS:
                about[row.subject].append(index)
        used = (row.value for row, one in zip(rows, verdicts, strict=True) if one == _USED)
        roots = filter(about.__contains__, used)
        for node in reachable(lambda node: (rows[at].value for at in about[node]), roots):
            for index in about[node]:
                verdicts[index] = _USED
