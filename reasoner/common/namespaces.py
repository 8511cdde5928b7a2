"""The IRIs that we read and write."""

import re

CIG = "http://purl.org/capability-interaction-graph#"
CIGR = "https://w3id.org/cig-reason#"
GUFO = "http://purl.org/nemo/gufo#"
OWL = "http://www.w3.org/2002/07/owl#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
XSD = "http://www.w3.org/2001/XMLSchema#"
PREFIXES = {
    "cig": CIG,
    "cigr": CIGR,
    "gufo": GUFO,
    "owl": OWL,
    "rdf": RDF,
    "rdfs": RDFS,
    "xsd": XSD,
}

MINTED = "https://w3id.org/cig-reason/"
"""The start of the IRIs that we make for names in tables, implied things and results."""


def split(iri: str) -> tuple[str, str]:
    """Return an IRI's namespace and local name."""
    cut = iri.rfind("#") + 1 or iri.rfind("/") + 1 or iri.rfind(":") + 1
    return iri[:cut], iri[cut:]


def mint(kind: str, name: str) -> str:
    """Return the IRI that we give to something of a kind that has only a name."""
    if not re.fullmatch(r"[A-Za-z0-9_.-]+", name):
        from urllib.parse import quote

        name = quote(name, safe="")
    return f"{MINTED}{kind}#{name}"
