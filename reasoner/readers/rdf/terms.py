"""The terms of a triple, as every reader of RDF hands them on."""

import re
from collections.abc import Iterable
from urllib.parse import urljoin

from reasoner.common.findings import Finding, finding_at
from reasoner.readers.stated.account import Omission
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.triples import Batch, RdfDocument

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_LANGUAGE = re.compile(r"[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*")


class DroppedTriples(Batch):
    """An empty batch that stands for triples which were dropped, so the account lists them."""

    def __init__(self, omission: Omission) -> None:
        super().__init__()
        self.omission = omission


def model_of(documents: Iterable[RdfDocument]) -> StatedModel:
    """Return a stated model that holds only these graphs."""
    model = StatedModel()
    model.graphs += documents
    return model


def quoted_triples(number: int, name: str, findings: list[Finding]) -> DroppedTriples:
    """Add a note that quoted triples are passed over, and return the batch that counts them."""
    text = "quoted triples (RDF 1.2) assert nothing, and are passed over."
    findings.append(finding_at(name, "quoted-triple", "note", text))
    return DroppedTriples(Omission("quoted triples", number))


def is_absolute(reference: str) -> bool:
    """Return whether an IRI reference starts with a scheme."""
    return _SCHEME.match(reference) is not None


def resolved(reference: str, base: str) -> str:
    """Return the absolute IRI that a reference means. It may be ill-formed, as that was."""
    if is_absolute(reference):
        return reference
    document = base.partition("#")[0]
    path, mark, fragment = reference.partition("#")
    try:
        joined = urljoin(document, path)
    except ValueError:
        joined = path
    # Nothing can be joined to a base such as urn:plant.
    return (joined if is_absolute(joined) else document + path) + mark + fragment


def language_tag(language: str | None) -> str | None:
    """Return `@language`, or None for what is no language. A locale such as `en_US` is one."""
    language = (language or "").replace("_", "-")
    return f"@{language}" if _LANGUAGE.fullmatch(language) else None
