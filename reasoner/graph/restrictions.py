"""Restrictions and other axioms that imply triples of ours.

One that names the individual is followed. One that only says that there is some individual becomes
facts for rules/constraints/restrictions.lp, which sees whether the completed model has one.
"""

from itertools import count

from reasoner.common.namespaces import CIG, GUFO, OWL
from reasoner.common.phrases import listed
from reasoner.graph.class_expressions import ClassExpressions, Restriction
from reasoner.graph.graph import LINKS, SINGLE_VALUED, Axiom, Graph
from reasoner.graph.identifiers import short_name
from reasoner.graph.schema import Schema
from reasoner.graph.shapes import SHACL

_SWRL = "http://www.w3.org/2003/11/swrl#"
_OPTIONAL = {"consumes", "produces", "provides", "providedBy", "demand"}
"""No constraint asks for these links, so nothing else would miss one."""


def read_restrictions(graph: Graph, schema: Schema) -> None:
    """Follow the restrictions that name their values, and leave the others for the rules to
    check."""
    if schema.pairs(OWL + "onProperty"):
        _Reader(graph, schema).read()
    _report_rules(graph, schema)


def _links(graph: Graph, schema: Schema, predicate: int) -> list[tuple[str, bool]]:
    """Return the links of the architecture that a property implies."""
    meanings = graph.meanings(schema.superproperties(predicate))
    return [(name, flipped) for name, flipped in meanings if LINKS.get(name, GUFO) != GUFO]


def _warn(graph: Graph, problems: list[tuple[int, str]]) -> None:
    found = graph.places(node for node, _ in problems)
    for node, text in problems:
        graph.report(found[node] or graph.store.user_files(), "axiom-not-followed", "warning", text)


class _Reader:
    def __init__(self, graph: Graph, schema: Schema) -> None:
        self.graph, self.schema = graph, schema
        self.classes = ClassExpressions(graph, schema)
        self.axioms: dict[tuple[Axiom, tuple[Restriction, ...]], int] = {}
        """The index of each, since individuals may all have their own copy of one restriction."""
        self.option_numbers = count()
        self.problems: list[tuple[int, str]] = []

    def read(self) -> None:
        classes = self.classes
        stated = {n: one for n, one in classes.restrictions.items() if n in classes.instances}
        # A value that is named outright may meet a restriction that is less exact.
        for is_exact in (True, False):
            for node, restriction in stated.items():
                if bool(restriction.value) == is_exact:
                    self.follow(node, restriction)
            classes.forget()
        self.follow_literals(stated)
        for node, restriction in stated.items():
            self.check_most(node, restriction)
            self.check_unaligned(node, restriction)
        unnamed = [n for n, one in stated.items() if not one.value and self.is_worth_checking(one)]
        unnamed += [
            union
            for union, parts in classes.unions.items()
            if union in classes.instances and parts and all(map(self.options, parts))
        ]
        for node, places in self.graph.places(unnamed).items():
            self.require(node, places[0])
        _warn(self.graph, self.problems)

    def follow(self, node: int, restriction: Restriction) -> None:
        instances, predicate = self.classes.instances[node], restriction.predicate
        if restriction.value:
            self.schema.links[predicate].extend([(one, restriction.value) for one in instances])
            self.use(node, restriction)
        elif restriction.least and (links := _links(self.graph, self.schema, predicate)):
            if ("consumes", False) in links or ("produces", False) in links:
                instances = [one for one in instances if self.graph.is_a(one, "Capability")]
            named = self.named_values(restriction)
            for one in instances if named else ():
                if len(self.classes.counted_values(one, restriction)) < restriction.least:
                    self.schema.links[predicate].extend([(one, value) for value in named])

    def follow_literals(self, stated: dict[int, Restriction]) -> None:
        for literal in list(self.schema.texts(OWL + "hasValue")):
            if restriction := stated.get(literal.subject):
                self.schema.literals[restriction.predicate] += [
                    literal._replace(subject=one) for one in self.classes.instances[literal.subject]
                ]
                self.use(literal.subject, restriction)

    def use(self, node: int, restriction: Restriction) -> None:
        if self.graph.meanings(self.schema.superproperties(restriction.predicate)):
            self.graph.usage.axioms.add(node)

    def named_values(self, restriction: Restriction) -> list[int]:
        """Return the values, where the filler leaves no choice."""
        filler = restriction.filler
        for kind in sorted(self.schema.superclasses(filler)):
            if 0 < len(members := self.classes.enumerations.get(kind, [])) <= restriction.least:
                return members
        if self.graph.is_a(filler, "ResourceType") and self.classes.members(filler) == {filler}:
            return [filler]
        return []

    def is_worth_checking(self, restriction: Restriction) -> bool:
        """Return whether a restriction asks for more than our constraints do, such as some
        bearer."""
        names = {name for name, _ in _links(self.graph, self.schema, restriction.predicate)}
        if not restriction.value and self.is_general(restriction.filler):
            names &= _OPTIONAL
        return bool(restriction.least and names)

    def is_general(self, filler: int) -> bool:
        parts = self.classes.unions.get(filler) or [filler]
        return self.graph.term("Fault") not in parts and all(
            not part or self.graph.iris.get(part, "").startswith((CIG, GUFO, OWL)) for part in parts
        )

    def options(self, kind: int) -> list[Restriction]:
        """Return what a class asks of our links."""
        restrictions = self.classes.restrictions
        above = sorted(self.schema.superclasses(kind).intersection(restrictions))
        return [restrictions[node] for node in above if self.is_worth_checking(restrictions[node])]

    def require(self, node: int, place: str) -> None:
        graph, classes = self.graph, self.classes
        instances = set(classes.instances[node])
        if node in classes.restrictions:
            options = [classes.restrictions[node]]
        else:
            parts = classes.unions[node]
            options = [option for part in parts for option in self.options(part)]
            instances.difference_update(*(classes.instances.get(part, ()) for part in parts))
        graph.usage.axioms.add(node)
        axiom = Axiom(" or ".join(map(classes.restriction_words, options)), place)
        key = (axiom, tuple(options))
        if key not in self.axioms:
            self.axioms[key] = len(graph.axioms)
            graph.axioms.append(axiom)
            for option in options:
                self.ask_for(option, self.axioms[key])
        for individual in sorted(instances):
            graph.rows["restricted"].append((individual, self.axioms[key]))

    def ask_for(self, option: Restriction, axiom: int) -> None:
        rows = self.graph.rows
        number = next(self.option_numbers)
        for name, flipped in _links(self.graph, self.schema, option.predicate):
            direction = "backwards" if flipped else "forwards"
            rows["asks_for"].append((axiom, number, f'"{name}"', direction, option.least))
        fitting = self.classes.fitting(option)
        if fitting is None or self.is_any_value(option):
            rows["anything_fits"].append((number,))
        else:
            for value in sorted(fitting):
                rows["fits"].append((number, value))

    def is_any_value(self, restriction: Restriction) -> bool:
        """Return whether the filler is only the property's range, which a table's rows are in
        too."""
        ranges = ("ResourceType", "Channel", "Component", "Capability")
        return restriction.filler in map(self.graph.term, ranges)

    def check_most(self, node: int, restriction: Restriction) -> None:
        """Warn of more values than a restriction allows, which would make some of them the same."""
        graph, most = self.graph, restriction.most
        links = _links(graph, self.schema, restriction.predicate)
        if not most or not SINGLE_VALUED.isdisjoint(links):
            return
        excess = []
        for one in self.classes.instances[node]:
            values = self.classes.counted_values(one, restriction)
            if len(values) > most and any(map(graph.is_ours, values)):
                names = sorted(short_name(graph, value) for value in values)
                excess.append(f"{short_name(graph, one)} ({listed(names)})")
        if excess:
            text = (
                f"the restriction '{self.classes.words(node)}' allows fewer than are stated for "
                f"{listed(sorted(excess), 4)}. They are taken as different. "
                "If they are one, state owl:sameAs."
            )
            self.problems.append((node, text))

    def check_unaligned(self, node: int, restriction: Restriction) -> None:
        """Warn of a restriction on a foreign property that has our local name. In plain triples,
        that property may have been read as ours."""
        graph = self.graph
        name = graph.local_name(restriction.predicate)
        is_aligned = _links(graph, self.schema, restriction.predicate)
        if is_aligned or LINKS.get(name, GUFO) == GUFO or not restriction.least:
            return
        target = restriction.value or restriction.filler
        is_resource = graph.term("ResourceType") in self.schema.superclasses(target)
        if is_resource or any(map(graph.is_ours, self.classes.fitting(restriction) or ())):
            text = (
                f"the restriction '{self.classes.words(node)}' is not followed, as "
                f"{graph.iris[restriction.predicate]} is not ours. If you mean ours, use our "
                "namespace."
            )
            self.problems.append((node, text))


def _report_rules(graph: Graph, schema: Schema) -> None:
    rules = [(node, "a property chain") for node, _ in schema.pairs(OWL + "propertyChainAxiom")]
    rules += [(node, "a SHACL rule") for _, node in schema.pairs(SHACL + "predicate")]
    heads = {atom for _, head in schema.pairs(_SWRL + "head") for atom in schema.members(head)}
    atoms = schema.pairs(_SWRL + "propertyPredicate")
    rules += [(node, "a SWRL rule") for atom, node in atoms if atom in heads]
    problems = [
        (node, f"{what} on {graph.iris.get(node)} is not followed. State its triples outright.")
        for node, what in rules
        if any(LINKS.get(name) != GUFO for name, _ in graph.meanings(schema.superproperties(node)))
    ]
    _warn(graph, problems)
