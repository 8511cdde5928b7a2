"""Which reader reads an input, judged by its content and never by its name."""

from collections.abc import Sequence
from importlib import import_module
from typing import Protocol, cast

from reasoner.common.errors import InputError
from reasoner.readers.content import Content
from reasoner.readers.stated.model import StatedModel

READERS = [
    "reasoner.readers.tables.workbook",
    "reasoner.readers.diagrams.drawio",
    "reasoner.readers.unsupported",
    "reasoner.readers.trees.mef",
    "reasoner.readers.trees.galileo",
    "reasoner.readers.rdf.owlxml",
    "reasoner.readers.rdf.rdfxml",
    "reasoner.readers.architectures.capella",
    "reasoner.readers.diagrams.graphml",
    "reasoner.readers.networks.pandapower",
    "reasoner.readers.rdf.jsonld",
    "reasoner.readers.networks.epanet",
    "reasoner.readers.networks.matpower",
    "reasoner.readers.diagrams.dot",
    "reasoner.readers.architectures.sysml",
    "reasoner.readers.tables.delimited",
    "reasoner.readers.rdf.turtle",
]
"""They are imported and asked in this order, until one recognises the content."""


class Reader(Protocol):
    """What the module of a format defines."""

    def recognises(self, content: Content) -> bool:
        """Return whether the content is in this format."""

    def read(self, contents: Sequence[Content]) -> StatedModel:
        """Return what all the inputs of this format state, since one may refer to another."""


def reader_of(content: Content) -> Reader:
    """Return the first reader that recognises the content, or raise InputError. Content that is no
    text, or is broken XML, may still be a later reader's."""
    problems = []
    for name in READERS:
        reader = cast(Reader, import_module(name))
        try:
            if reader.recognises(content):
                return reader
        except InputError as error:
            problems.append(error)
    raise problems[0] if problems else _unrecognised(content)


def _unrecognised(content: Content) -> InputError:
    from reasoner.readers.tables.delimited import refusal
    from reasoner.readers.tables.header import WANTED

    if content.root:
        return InputError(
            f"{content.name} is XML, but <{content.root.tag}> starts neither RDF/XML, OWL/XML, "
            "Open-PSA MEF, Capella, draw.io nor GraphML. Export it as one of those."
        )
    return InputError(
        refusal(content)
        or f"{content.name} is neither RDF nor a table. A table starts with a header: {WANTED}. "
        "--column OURS=THEIRS maps any other header."
    )
