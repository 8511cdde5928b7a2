"""The terms of a triple, as every reader of RDF hands them on."""

import re
from urllib.parse import urljoin

from reasoner.common.findings import Finding
from reasoner.readers.stated.account import Omission
from reasoner.readers.stated.triples import Batch

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_LANGUAGE = re.compile(r"[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*")


class LeftOut(Batch):
    """Stands for triples that a reader does not hand on, so that the account can list them."""

    def __init__(self, omission: Omission) -> None:
        super().__init__()
        self.omission = omission


def quoted_triples(number: int, name: str, findings: list[Finding]) -> LeftOut:
    message = f"{name}: quoted triples (RDF 1.2) assert nothing, and are passed over."
    findings.append(Finding("quoted-triple", "note", message, places=(name,)))
    return LeftOut(Omission("quoted triples", number))


def is_absolute(reference: str) -> bool:
    return _SCHEME.match(reference) is not None


def resolved(reference: str, base: str) -> str:
    """The absolute IRI that a reference means. It may be ill-formed, as the reference was."""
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
    """`@language`, or None for what is no language. A locale such as `en_US` is one."""
    language = (language or "").replace("_", "-")
    return f"@{language}" if _LANGUAGE.fullmatch(language) else None
