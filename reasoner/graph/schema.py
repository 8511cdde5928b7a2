"""What the axioms say about classes, properties and identity."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, combinations, compress

from reasoner.common.namespaces import OWL, RDF, RDFS
from reasoner.graph.pairs import Pair, Pairs
from reasoner.graph.store import Literal, Store


class Schema:
    """All triples, by property, with merged individuals, and the hierarchies that they declare."""

    def __init__(self, store: Store, iris: dict[int, str], twins: Iterable[Pair]) -> None:
        """`twins` are nodes that have one IRI."""
        self.iris = iris
        self.nodes = {
            iri: node for node, iri in iris.items() if iri.startswith("http://www.w3.org/")
        }
        self.nodes.update(store.vocabulary)
        self.vocabulary = set(store.vocabulary.values())
        self.links = store.links()
        self.literals = store.literals(iris)
        self.same: dict[int, int] = {}
        self.merge([*twins, *self.pairs(OWL + "sameAs")])
        self.read_hierarchies()

    def pairs(self, predicate: str) -> list[Pair]:
        return list(self.links.get(self.nodes.get(predicate, 0), ()))

    def texts(self, predicate: str) -> list[Literal]:
        return self.literals.get(self.nodes.get(predicate, 0), [])

    def extension(self, predicate: int, backwards: bool = False) -> Iterator[Pair]:
        """The pairs of a property, with those that other properties imply."""
        for below, flipped in self.subproperties(predicate):
            pairs = self.links.get(below, ())
            yield from pairs if flipped == backwards else ((o, s) for s, o in pairs)

    def instances(self, kind: str) -> list[int]:
        wanted, typed = self.nodes.get(kind), self.links[self.nodes[RDF + "type"]]
        if wanted is None:
            return []
        return list(compress(typed.subjects, map(wanted.__eq__, typed.values)))

    def headers(self) -> set[int]:
        """The ontologies, also those that are not declared as such."""
        stated = self.pairs(OWL + "imports") + self.pairs(OWL + "versionIRI")
        return {*self.instances(OWL + "Ontology"), *(subject for subject, _ in stated)}

    def merge(self, equal: Iterable[Pair]) -> None:
        """Let one node stand for each group of equal ones: one of our terms, else the least IRI."""
        neighbours: dict[int, list[int]] = defaultdict(list)
        for one, other in equal:
            neighbours[one].append(other)
            neighbours[other].append(one)
        leader: dict[int, int] = {}
        for node in sorted(
            neighbours, key=lambda n: (n not in self.vocabulary, n < 0, self.iris.get(n, ""), -n)
        ):
            group = [node]
            for member in group:
                if member not in leader:
                    leader[member] = node
                    group += neighbours[member]
        if not leader:
            return
        to = leader.get
        links: dict[int, Pairs] = defaultdict(Pairs)
        literals: dict[int, list[Literal]] = defaultdict(list)
        for predicate, pairs in self.links.items():
            links[to(predicate, predicate)].extend([(to(s, s), to(o, o)) for s, o in pairs])
        for predicate, values in self.literals.items():
            literals[to(predicate, predicate)] += [
                v._replace(subject=to(v.subject, v.subject)) for v in values
            ]
        self.links, self.literals = links, literals
        self.same = {
            old: to(new, new) for old, new in (self.same | leader).items() if old != to(new, new)
        }

    def read_hierarchies(self) -> None:
        self._first, self._rest = dict(self.pairs(RDF + "first")), dict(self.pairs(RDF + "rest"))
        self._closures: dict[int, frozenset[int]] = {}
        self._above: dict[int, list[int]] = defaultdict(list)
        for child, parent in self._subclass_pairs():
            self._above[child].append(parent)
        self._implied: dict[int, list[tuple[int, bool]]] = defaultdict(list)
        self._implying: dict[int, list[tuple[int, bool]]] = defaultdict(list)
        for child, parent in self.pairs(RDFS + "subPropertyOf"):
            self._implied[child].append((parent, False))
        for predicate, flipped in ((OWL + "equivalentProperty", False), (OWL + "inverseOf", True)):
            for one, other in self.pairs(predicate):
                self._implied[one].append((other, flipped))
                self._implied[other].append((one, flipped))
        if OWL + "SymmetricProperty" in self.nodes:
            for node in self.instances(OWL + "SymmetricProperty"):
                self._implied[node].append((node, True))

    def alias(self, theirs: int, ours: int) -> None:
        """Read a class or property as one of ours."""
        self._above[theirs].append(ours)
        self._implied[theirs].append((ours, False))
        self._closures.clear()
        self._implying.clear()

    def superclasses(self, kind: int) -> frozenset[int]:
        if kind not in self._closures:
            found, queue = {kind}, [kind]
            for node in queue:
                fresh = [parent for parent in self._above.get(node, ()) if parent not in found]
                found.update(fresh)
                queue += fresh
            self._closures[kind] = frozenset(found)
        return self._closures[kind]

    def superproperties(self, predicate: int) -> list[tuple[int, bool]]:
        """The properties that this one implies, itself included, and whether each runs the other
        way."""
        found = [(predicate, False)]
        for node, flipped in found:
            steps = ((parent, flipped != flips) for parent, flips in self._implied.get(node, ()))
            found += [step for step in dict.fromkeys(steps) if step not in found]
        return found

    def subproperties(self, predicate: int) -> list[tuple[int, bool]]:
        """The properties that imply this one, itself included, and whether each runs the other
        way."""
        if not self._implying:
            for below in self._implied:
                for above, flipped in self.superproperties(below):
                    self._implying[above].append((below, flipped))
        return list(dict.fromkeys([(predicate, False), *self._implying.get(predicate, ())]))

    def types(self) -> dict[int, frozenset[int]]:
        """Each individual's stated classes, with their superclasses."""
        result: dict[int, frozenset[int]] = {}
        unions: dict[tuple[frozenset[int], int], frozenset[int]] = {}
        none: frozenset[int] = frozenset()
        enumerated = [
            (member, kind)
            for kind, head in self.pairs(OWL + "oneOf")
            for member in self.members(head)
        ]
        for subject, kind in chain(self.extension(self.nodes[RDF + "type"]), enumerated):
            key = (result.get(subject, none), kind)
            if key not in unions:
                unions[key] = key[0] | self.superclasses(kind)
            result[subject] = unions[key]
        return result

    def disjoint(self, among: set[int]) -> list[Pair]:
        groups: list[Iterable[int]] = [
            *self.pairs(OWL + "disjointWith"),
            *self.pairs(OWL + "complementOf"),
        ]
        groups += [self.members(head) for _, head in self.pairs(OWL + "disjointUnionOf")]
        if listings := self.pairs(OWL + "members"):
            of_classes = set(self.instances(OWL + "AllDisjointClasses"))
            groups += [self.members(head) for node, head in listings if node in of_classes]
        return sorted(
            {
                pair
                for group in groups
                for pair in combinations(sorted(among.intersection(group)), 2)
            }
        )

    def members(self, head: int) -> list[int]:
        cells: dict[int, int] = {}
        while head in self._first and head not in cells:
            member = self._first[head]
            cells[head] = self.same.get(member, member)
            head = self._rest.get(head, 0)
        return list(cells.values())

    def _subclass_pairs(self) -> Iterator[Pair]:
        yield from self.pairs(RDFS + "subClassOf")
        for one, other in self.pairs(OWL + "equivalentClass"):
            yield from ((one, other), (other, one))
        for kind, head in self.pairs(OWL + "intersectionOf"):
            yield from ((kind, member) for member in self.members(head))
        for kind, head in self.pairs(OWL + "unionOf") + self.pairs(OWL + "disjointUnionOf"):
            yield from ((member, kind) for member in self.members(head))
