"""What the axioms say about classes, properties and identity."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, combinations, compress

from reasoner.common.digraph import connected_groups, reachable
from reasoner.common.namespaces import OWL, RDF, RDFS
from reasoner.graph.store import Literal, Pair, Pairs, Store


class Schema:
    """All triples, by property, with merged individuals, and the hierarchies that they declare."""

    def __init__(self, store: Store, iris: dict[int, str], same_iri: Iterable[Pair]) -> None:
        """Read the triples of a store, and merge each pair of nodes in `same_iri`."""
        self.iris = iris
        w3c = {iri: node for node, iri in iris.items() if iri.startswith("http://www.w3.org/")}
        self.nodes = w3c | store.vocabulary
        self.vocabulary = set(store.vocabulary.values())
        self.links = store.links()
        self.literals = store.literals(iris)
        self.same: dict[int, int] = {}
        self.merge([*same_iri, *self.pairs(OWL + "sameAs")])
        self._read_hierarchies()

    def pairs(self, predicate: str) -> list[Pair]:
        """Return the subject and the value of each stated link with a property."""
        return list(self.links.get(self.nodes.get(predicate, 0), ()))

    def texts(self, predicate: str) -> list[Literal]:
        """Return the stated literals of a property."""
        return self.literals.get(self.nodes.get(predicate, 0), [])

    def extension(self, predicate: int, backwards: bool = False) -> Iterator[Pair]:
        """Yield the pairs of a property, with those that other properties imply."""
        for below, flipped in self.subproperties(predicate):
            pairs = self.links.get(below, ())
            yield from pairs if flipped == backwards else ((o, s) for s, o in pairs)

    def instances(self, kind: str) -> list[int]:
        """Return the nodes that are stated to be of exactly this class."""
        wanted, typed = self.nodes.get(kind), self.links[self.nodes[RDF + "type"]]
        if wanted is None:
            return []
        return list(compress(typed.subjects, map(wanted.__eq__, typed.values)))

    def headers(self) -> set[int]:
        """Return the ontologies, also those that are not declared as such."""
        stated = self.pairs(OWL + "imports") + self.pairs(OWL + "versionIRI")
        return {*self.instances(OWL + "Ontology"), *(subject for subject, _ in stated)}

    def merge(self, equal: Iterable[Pair]) -> None:
        """Let one node stand for each group of equal ones: one of our terms, else the least IRI."""
        edges = list(equal)
        nodes = sorted(
            set(chain.from_iterable(edges)),
            key=lambda n: (n not in self.vocabulary, n < 0, self.iris.get(n, ""), -n),
        )
        leader = {node: group[0] for group in connected_groups(nodes, edges) for node in group}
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
        same = (self.same | leader).items()
        self.same = {old: to(new, new) for old, new in same if old != to(new, new)}

    def _read_hierarchies(self) -> None:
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
        for node in self.instances(OWL + "SymmetricProperty"):
            self._implied[node].append((node, True))

    def alias(self, theirs: int, ours: int) -> None:
        """Read a class or property as one of ours."""
        self._above[theirs].append(ours)
        self._implied[theirs].append((ours, False))
        self._closures.clear()
        self._implying.clear()

    def superclasses(self, kind: int) -> frozenset[int]:
        """Return a class with all the classes above it."""
        if kind not in self._closures:
            found = set(reachable(self._above, [kind]))
            self._closures[kind] = frozenset(found)
        return self._closures[kind]

    def superproperties(self, predicate: int) -> list[tuple[int, bool]]:
        """Return a property and those that it implies, and whether each runs the other way."""
        return reachable(self._directly_implied, [(predicate, False)])

    def _directly_implied(self, step: tuple[int, bool]) -> list[tuple[int, bool]]:
        node, flipped = step
        return [(parent, flipped != flips) for parent, flips in self._implied.get(node, ())]

    def implied(self, predicate: int) -> set[int]:
        """Return a property and those that it implies, whichever way they run."""
        return {above for above, _ in self.superproperties(predicate)}

    def implying(self, *predicates: int) -> set[int]:
        """Return some properties and those that imply them, whichever way they run."""
        return {below for one in predicates for below, _ in self.subproperties(one)}

    def subproperties(self, predicate: int) -> list[tuple[int, bool]]:
        """Return a property and those that imply it, and whether each runs the other way."""
        if not self._implying:
            for below in self._implied:
                for above, flipped in self.superproperties(below):
                    self._implying[above].append((below, flipped))
        return list(dict.fromkeys([(predicate, False), *self._implying.get(predicate, ())]))

    def types(self) -> dict[int, frozenset[int]]:
        """Return each individual's stated classes, with their superclasses."""
        result: dict[int, frozenset[int]] = {}
        unions: dict[tuple[frozenset[int], int], frozenset[int]] = {}
        none: frozenset[int] = frozenset()
        enumerated = [(one, kind) for kind, members in self.lists("oneOf") for one in members]
        for subject, kind in chain(self.extension(self.nodes[RDF + "type"]), enumerated):
            key = (result.get(subject, none), kind)
            if key not in unions:
                unions[key] = key[0] | self.superclasses(kind)
            result[subject] = unions[key]
        return result

    def disjoint(self, among: set[int]) -> list[Pair]:
        """Return the pairs among some classes that are declared disjoint, in order."""
        groups: list[Iterable[int]] = [*self.pairs(OWL + "disjointWith")]
        groups += self.pairs(OWL + "complementOf")
        groups += [members for _, members in self.lists("disjointUnionOf")]
        if listings := self.lists("members"):
            of_classes = set(self.instances(OWL + "AllDisjointClasses"))
            groups += [members for node, members in listings if node in of_classes]
        present = (sorted(among.intersection(group)) for group in groups)
        return sorted({pair for group in present for pair in combinations(group, 2)})

    def lists(self, name: str) -> list[tuple[int, list[int]]]:
        """Return each subject of an OWL property whose values are lists, with the members."""
        return [(node, self.members(head)) for node, head in self.pairs(OWL + name)]

    def members(self, head: int) -> list[int]:
        """Return the members of an RDF list. One that runs in a circle is read once."""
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
        for kind, members in self.lists("intersectionOf"):
            yield from ((kind, member) for member in members)
        for kind, members in self.lists("unionOf") + self.lists("disjointUnionOf"):
            yield from ((member, kind) for member in members)
