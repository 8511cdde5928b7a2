"""OWL/XML, by the W3C's mapping of OWL 2 to RDF graphs.

Neither Oxigraph nor rdflib reads this syntax, and owlready2's reader loses `SameIndividual` axioms
and the identity of anonymous individuals without a word. Here an element that is not understood is
refused.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from reasoner.common.errors import InputError
from reasoner.common.namespaces import OWL, RDF, RDFS, XSD, split
from reasoner.readers.content import Content
from reasoner.readers.files.source import Source
from reasoner.readers.files.xml import Element, element_tree
from reasoner.readers.rdf.terms import is_absolute, language_tag, model_of, resolved
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.triples import Batch, RdfDocument

Term = str | tuple[str, str]

_RDF_ATTRIBUTE = re.compile(r"<\w[^<>]*\s[\w.-]+:(?:about|resource|ID|nodeID)\s*=")
_ENTITIES = {
    "Class": OWL + "Class",
    "NamedIndividual": OWL + "NamedIndividual",
    "ObjectProperty": OWL + "ObjectProperty",
    "DataProperty": OWL + "DatatypeProperty",
    "AnnotationProperty": OWL + "AnnotationProperty",
    "Datatype": RDFS + "Datatype",
}
# The names below are those of the elements, less any "Object", "Data" or "Annotation".
_PAIRS = {
    "SubClassOf": RDFS + "subClassOf",
    "SubPropertyOf": RDFS + "subPropertyOf",
    "PropertyDomain": RDFS + "domain",
    "PropertyRange": RDFS + "range",
    "InverseProperties": OWL + "inverseOf",
    "EquivalentClasses": OWL + "equivalentClass",
    "EquivalentProperties": OWL + "equivalentProperty",
    "SameIndividual": OWL + "sameAs",
    "DatatypeDefinition": OWL + "equivalentClass",
}
_GROUPS = {
    "DisjointClasses": "AllDisjointClasses",
    "DisjointProperties": "AllDisjointProperties",
    "DifferentIndividuals": "AllDifferent",
}
_TRAITS = {
    "Functional",
    "InverseFunctional",
    "Reflexive",
    "Irreflexive",
    "Symmetric",
    "Asymmetric",
    "Transitive",
}


def recognises(content: Content) -> bool:
    """Return whether the root is an `owl:Ontology`, and not that of an RDF/XML file."""
    root = content.root
    is_ontology = root is not None and (root.namespace, root.tag) == (OWL, "Ontology")
    return is_ontology and not _RDF_ATTRIBUTE.search(content.xml)


def read(contents: Sequence[Content]) -> StatedModel:
    """Return one graph for each OWL/XML file."""
    return model_of(map(_document, contents))


def _document(content: Content) -> RdfDocument:
    source, root = content.source, element_tree(content.xml, content.name)
    mapper = _Mapper(source, root)
    for element in root.children:
        try:
            mapper.axiom(element)
        except (KeyError, IndexError, ValueError):
            raise InputError(
                f"{source.name}, line {element.line}: this {element.tag} is not understood as "
                "OWL/XML. Mend it, or save the ontology as Turtle or RDF/XML."
            ) from None
    return RdfDocument(source, [mapper.batch], mapper.prefixes)


def _family(tag: str) -> str:
    return re.sub("Object|Data(?!type)|Annotation(?=Property)", "", tag)


def _owl(name: str) -> str:
    return OWL + name[0].lower() + name[1:]


class _Mapper:
    def __init__(self, source: Source, root: Element) -> None:
        self.batch = Batch()
        self.prefixes = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD}
        self.blanks = 0
        iri = root.attributes.get("ontologyIRI")
        stated_base = root.attributes.get("base") or iri
        self.has_base = bool(stated_base)
        self.base = resolved(stated_base or "", source.base)
        self.ontology = resolved(iri, self.base) if iri else self.node()
        self.add(self.ontology, RDF + "type", OWL + "Ontology")
        if version := root.attributes.get("versionIRI"):
            self.add(self.ontology, OWL + "versionIRI", resolved(version, self.base))

    def add(self, subject: Term, predicate: Term, value: Term) -> None:
        if not isinstance(subject, str) or not isinstance(predicate, str):
            raise ValueError("a literal in the place of a name")
        if isinstance(value, str):
            self.batch.links.append((subject, predicate, value))
        else:
            self.batch.literals.append((subject, predicate, *value))

    def node(self, *statements: tuple[str, Term]) -> str:
        self.blanks += 1
        node = f"_:g{self.blanks}"
        for predicate, value in statements:
            self.add(node, predicate, value)
        return node

    def sequence(self, members: list[Term]) -> str:
        rest = RDF + "nil"
        for member in reversed(members):
            rest = self.node((RDF + "first", member), (RDF + "rest", rest))
        return rest

    def full(self, reference: str) -> str:
        """Return the absolute IRI of a reference.

        The OWL API, and so Protégé, shortens an IRI by cutting off the base, which may leave
        `/name`. By the standard that starts at the host, which holds if the file bears it out.
        """
        reference = reference.strip()
        if is_absolute(reference):
            return reference
        if self.base.endswith("#") and not reference.startswith("#"):
            return self.base + reference
        standard, appended = resolved(reference, self.base), self.base + reference
        if not self.has_base or not re.match("/(?!/)|:", reference):
            return standard
        if self.base.endswith("/") or standard.startswith((self.base + "/", self.base + "#")):
            return standard
        declared = self.prefixes.values()
        is_borne_out = split(standard)[0] in declared and split(appended)[0] not in declared
        return standard if is_borne_out else appended

    def unabbreviated(self, name: str) -> str:
        prefix, colon, local = name.strip().partition(":")
        return self.prefixes[prefix] + local if colon else self.prefixes[""] + prefix

    def axiom(self, element: Element) -> None:
        tag = _family(element.tag)
        if tag == "Prefix":
            self.prefixes[element.attributes["name"]] = self.full(element.attributes["IRI"])
            return
        if tag == "Import":
            self.add(self.ontology, OWL + "imports", self.full(element.text))
            return
        parts = [child for child in element.children if child.tag != "Annotation"]
        terms = [self.term(part) for part in parts]
        if tag == "Annotation":
            self.add(self.ontology, terms[0], terms[1])
        elif tag == "Declaration":
            self.add(terms[0], RDF + "type", _ENTITIES[parts[0].tag])
        elif tag == "ClassAssertion":
            kind, individual = terms
            self.add(individual, RDF + "type", kind)
        elif tag in ("PropertyAssertion", "AnnotationAssertion"):
            predicate, subject, value = terms
            if parts[0].tag == "ObjectInverseOf":
                predicate, subject, value = self.term(parts[0].children[0]), value, subject
            self.add(subject, predicate, value)
        elif tag == "NegativePropertyAssertion":
            target = "targetIndividual" if isinstance(terms[2], str) else "targetValue"
            keys = [OWL + key for key in ("assertionProperty", "sourceIndividual", target)]
            self.node((RDF + "type", OWL + tag), *zip(keys, terms, strict=True))
        elif parts[0].tag == "ObjectPropertyChain":
            self.add(terms[1], OWL + "propertyChainAxiom", terms[0])
        elif tag in _GROUPS:
            self.node((RDF + "type", OWL + _GROUPS[tag]), (OWL + "members", self.sequence(terms)))
        elif tag in ("DisjointUnion", "HasKey"):
            predicate = "hasKey" if tag == "HasKey" else "disjointUnionOf"
            self.add(terms[0], OWL + predicate, self.sequence(terms[1:]))
        elif tag.removesuffix("Property") in _TRAITS:
            self.add(terms[0], RDF + "type", OWL + tag)
        else:
            predicate = _PAIRS[tag]
            for one, other in pairwise(terms):
                self.add(one, predicate, other)

    def term(self, element: Element) -> Term:
        tag, attributes = element.tag, element.attributes
        if tag in _ENTITIES:
            short = attributes.get("abbreviatedIRI")
            return self.unabbreviated(short) if short else self.full(attributes["IRI"])
        if tag == "IRI":
            return self.full(element.text)
        if tag == "AbbreviatedIRI":
            return self.unabbreviated(element.text)
        if tag == "AnonymousIndividual":
            return "_:n" + attributes["nodeID"]
        if tag == "Literal":
            stated = attributes.get("datatypeIRI", XSD + "string")
            datatype = stated.replace(RDF + "PlainLiteral", XSD + "string")
            return element.text, language_tag(attributes.get("lang")) or datatype
        return self.expression(element, [self.term(child) for child in element.children])

    def expression(self, element: Element, terms: list[Term]) -> str:
        tag, is_data = _family(element.tag), element.tag.startswith("Data")
        kind = (RDF + "type", RDFS + "Datatype" if is_data else OWL + "Class")
        if tag == "PropertyChain":
            return self.sequence(terms)
        if tag == "InverseOf":
            return self.node((OWL + "inverseOf", terms[0]))
        if tag in ("IntersectionOf", "UnionOf", "OneOf"):
            return self.node(kind, (_owl(tag), self.sequence(terms)))
        if tag == "ComplementOf":
            return self.node(kind, (_owl("datatypeComplementOf" if is_data else tag), terms[0]))
        if tag == "FacetRestriction":
            return self.node((element.attributes["facet"], terms[0]))
        if tag == "DatatypeRestriction":
            facets = (OWL + "withRestrictions", self.sequence(terms[1:]))
            return self.node(kind, (OWL + "onDatatype", terms[0]), facets)
        node = self.node((RDF + "type", OWL + "Restriction"), (OWL + "onProperty", terms[0]))
        if tag in ("SomeValuesFrom", "AllValuesFrom", "HasValue"):
            self.add(node, _owl(tag), terms[1])
        elif tag == "HasSelf":
            self.add(node, _owl(tag), ("true", XSD + "boolean"))
        else:
            bound = {"MinCardinality": "min", "MaxCardinality": "max", "ExactCardinality": ""}[tag]
            count = (element.attributes["cardinality"], XSD + "nonNegativeInteger")
            suffix = "QualifiedCardinality" if len(terms) > 1 else "Cardinality"
            self.add(node, _owl(bound + suffix), count)
            for filler in terms[1:]:
                self.add(node, OWL + ("onDataRange" if is_data else "onClass"), filler)
        return node
