"""OWL's class expressions, read as they are stated: their parts, their words and their members."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from reasoner.common.namespaces import OWL
from reasoner.common.phrases import listed
from reasoner.graph.graph import Graph
from reasoner.graph.identifiers import short_name
from reasoner.graph.schema import Schema

_DEEPEST = 8
"""A filler that nests deeper has no known member, which leads to a warning."""
_MOST = 1_000_000_000
"""A larger bound would overflow in clingo."""


class Restriction(NamedTuple):
    """A condition on the values that an instance has for one property."""

    predicate: int
    value: int = 0
    """One individual that is among them."""
    filler: int = 0
    """The class of those that are counted, or 0 for all."""
    least: int = 0
    most: int | None = None


class ClassExpressions:
    """The restrictions, unions, intersections and enumerations of a graph."""

    def __init__(self, graph: Graph, schema: Schema) -> None:
        self.graph, self.schema = graph, schema
        self.enumerations, self.unions, self.intersections = (
            dict(schema.lists(name)) for name in ("oneOf", "unionOf", "intersectionOf")
        )
        self.restrictions = self._restrictions()
        self._members: dict[int, set[int]] = {}
        self._values: dict[int, dict[int, set[int]]] = {}

    def _restrictions(self) -> dict[int, Restriction]:
        schema = self.schema
        values, some, qualifiers = (
            dict(schema.pairs(OWL + name)) for name in ("hasValue", "someValuesFrom", "onClass")
        )
        exact = self._bounds("cardinality", "qualifiedCardinality")
        least = exact | self._bounds("minCardinality", "minQualifiedCardinality")
        most = exact | self._bounds("maxCardinality", "maxQualifiedCardinality")
        return {
            node: Restriction(
                predicate,
                values.get(node, 0),
                some.get(node) or qualifiers.get(node, 0),
                max(least.get(node, 0), int(node in some or node in values)),
                most.get(node),
            )
            for node, predicate in schema.pairs(OWL + "onProperty")
        }

    def _bounds(self, *names: str) -> dict[int, int]:
        """Return each restriction's cardinality. What is no number counts as 1, to be still
        seen."""
        bounds = {}
        for literal in (one for name in names for one in self.schema.texts(OWL + name)):
            try:
                bounds[literal.subject] = min(int(float(literal.text)), _MOST)
            except (ValueError, OverflowError):
                bounds[literal.subject] = 1
        return bounds

    @cached_property
    def instances(self) -> dict[int, list[int]]:
        """Return the individuals that are stated to be in each class."""
        alike: dict[frozenset[int], list[int]] = defaultdict(list)
        for node, classes in self.graph.types.items():
            alike[classes].append(node)
        instances: dict[int, list[int]] = defaultdict(list)
        for classes, nodes in alike.items():
            for kind in classes:
                instances[kind] += nodes
        return dict(instances)

    def members(self, kind: int, depth: int = 0) -> set[int]:
        """Return what the stated triples show to be in a class. A class may be a resource type too,
        so it counts as a member of itself, and such a one as a member of its superclasses."""
        if kind not in self._members and depth <= _DEEPEST:
            found = {kind, *self.instances.get(kind, ())}
            resources = self.instances.get(self.graph.term("ResourceType"), ())
            found.update(one for one in resources if kind in self.schema.superclasses(one))
            found.update(*(self.members(part, depth + 1) for part in self.unions.get(kind, ())))
            if parts := self.intersections.get(kind):
                found.update(set.intersection(*(self.members(part, depth + 1) for part in parts)))
            if (restriction := self.restrictions.get(kind)) and restriction.least:
                fitting = self.fitting(restriction, depth + 1)
                for node, values in self.values(restriction.predicate).items():
                    if len(values if fitting is None else values & fitting) >= restriction.least:
                        found.add(node)
            self._members[kind] = found
        return self._members.get(kind, set())

    def fitting(self, restriction: Restriction, depth: int = 0) -> set[int] | None:
        """Return the values that count for a restriction, or None if all do."""
        if restriction.value:
            return {restriction.value}
        if restriction.filler in (0, self.schema.nodes[OWL + "Thing"]):
            return None
        return self.members(restriction.filler, depth)

    def values(self, predicate: int) -> dict[int, set[int]]:
        """Return the values of a property, by subject."""
        if predicate not in self._values:
            values = self._values[predicate] = {}
            for subject, value in self.schema.extension(predicate):
                values.setdefault(subject, set()).add(value)
        return self._values[predicate]

    def counted_values(self, individual: int, restriction: Restriction) -> set[int]:
        """Return an individual's values that count for a restriction."""
        values = self.values(restriction.predicate).get(individual, set())
        fitting = self.fitting(restriction)
        return values if fitting is None else values & fitting

    def forget(self) -> None:
        """Clear the cached members and values, after triples were added."""
        self._members.clear()
        self._values.clear()

    def words(self, node: int, depth: int = 0) -> str:
        """Return a class expression as Protégé shows it."""
        if node > 0 or depth > 2:
            return short_name(self.graph, node) if node > 0 else "..."
        if node in self.enumerations:
            return "{" + listed([self.words(one, 2) for one in self.enumerations[node]]) + "}"
        if restriction := self.restrictions.get(node):
            text = self.restriction_words(restriction, depth)
        elif parts := self.unions.get(node) or self.intersections.get(node):
            joint = " or " if node in self.unions else " and "
            text = joint.join(self.words(part, depth + 1) for part in parts)
        else:
            inverses = dict(self.schema.pairs(OWL + "inverseOf"))
            text = f"inverse {self.words(inverses[node], depth + 1)}" if node in inverses else "..."
        return f"({text})" if depth else text

    def restriction_words(self, restriction: Restriction, depth: int = 0) -> str:
        """Return a restriction as Protégé shows it."""
        predicate, value, filler, least, most = restriction
        if value:
            bound = "value"
        elif most is not None:
            bound = f"exactly {most}" if least == most else f"max {most}"
        else:
            bound = "some" if least == 1 and filler else f"min {least}"
        text = f"{self.words(predicate, depth + 1)} {bound}"
        return f"{text} {self.words(value or filler, depth + 1)}" if value or filler else text
