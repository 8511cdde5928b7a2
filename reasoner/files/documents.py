"""What kind of file an input is, judged by its content and never by its name."""

import re
from dataclasses import dataclass

from reasoner.errors import InputError
from reasoner.files import rdf, tables, xml
from reasoner.files.rdf import RdfDocument
from reasoner.files.source import Source
from reasoner.files.tables import Tables
from reasoner.files.text import decode
from reasoner.findings import Finding
from reasoner.namespaces import OWL, RDF


@dataclass(frozen=True)
class MefDocument:
    """A fault tree in the Open-PSA Model Exchange Format."""

    name: str
    root: xml.Element


Document = RdfDocument | Tables | MefDocument

_AFTER_COMMENTS = re.compile(r"\A(?:\s|#.*)*+((?s:.{0,4096}))")
_XML = re.compile(
    r"\s*<(?:\?|!|[A-Za-z_][\w.-]*(?::[A-Za-z_][\w.-]*)?(?:\s|$)|[A-Za-z_][\w.-]*/?>\s*(?!<\w+>\s*<\w+>\s*[.;,]))"
)
_TURTLE = re.compile(r"@prefix|@base|@version|(?:prefix|graph)\s+[\w.-]*[:<]|base\s*<|version\s*[\"']|<|_:|\[|\{", re.I)
_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*(?:\{|\]\s*$)|[\[{]\s*$)')
_RESAVE = "In Protégé, use File > Save as, and choose Turtle or RDF/XML."


def read_document(source: Source, findings: list[Finding], encoding: str | None = None) -> Document:
    name = source.name
    if source.data.startswith(b"PK\x03\x04"):
        from reasoner.files.workbook import read_workbook

        return read_workbook(source, findings)
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old or encrypted Office file. Save it as .xlsx or CSV, with no password.")
    text = decode(source, findings, encoding)
    head = _AFTER_COMMENTS.findall(text[: 2**22])[0]
    if not head:
        raise InputError(f"{name} is empty. Check that it was saved whole.")
    if re.match(r"\s*(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body)\b", head, re.I | re.DOTALL):
        raise InputError(f"{name} is a web page, not a model. Download the raw file instead.")
    if re.match(r"(Prefix|Ontology)\s*\(", head):
        raise InputError(f"{name} is in OWL functional syntax, which is not read. {_RESAVE}")
    if re.match(r"(Prefix|Ontology|Class|Individual|ObjectProperty):\s", head):
        raise InputError(f"{name} is in Manchester syntax, which is not read. {_RESAVE}")
    if _XML.match(text):
        return _read_xml(source, text, findings)
    if _JSON.match(text):
        return rdf.read_json_ld(source, text, findings)
    if found := tables.read_delimited(text, name, findings):
        if not found.connections and not found.failures:
            raise InputError(f"{name} has a header but no rows. Check that it was saved whole.")
        return found
    if _TURTLE.match(head) or re.match(r"[\w-]*:\S+\s", head):
        return rdf.read_turtle(source, text, findings)
    raise tables.header_hint(text, name) or InputError(
        f"{name} is neither RDF nor a table. A table starts with a header: {tables.WANTED}."
    )


def _read_xml(source: Source, text: str, findings: list[Finding]) -> Document:
    name = source.name
    text = xml.plain_xml(text, name)
    namespace, tag = xml.root_of(text, name)
    if tag == "opsa-mef":
        return MefDocument(name, xml.element_tree(text, name))
    if (namespace, tag) == (OWL, "Ontology") and not re.search(r"\brdf:(about|resource)\s*=", text):
        from reasoner.files.owlxml import read_owl_xml

        return read_owl_xml(source, xml.element_tree(text, name))
    if (namespace, tag) != (RDF, "RDF") and (not namespace or RDF not in text):
        raise InputError(
            f"{name} is XML, but <{tag}> starts neither RDF/XML, OWL/XML nor Open-PSA MEF. Export it as one of those."
        )
    xml.require_well_formed(text, name)
    return rdf.read_rdf_xml(source, text, findings)
