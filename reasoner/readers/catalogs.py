"""OASIS XML catalogs, in which Protégé keeps the files of imports. Only local files count."""

import os
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlsplit

from reasoner.readers.files import xml
from reasoner.readers.files.source import read_source
from reasoner.readers.files.text import decode


def catalog_entries(path: Path, iri: str) -> Iterator[tuple[str, Path]]:
    """Each name with its file, from this catalog and those that it leads to. Rules for rewriting
    are applied to `iri`."""
    catalogs = [path]
    seen: set[str] = set()
    for catalog in catalogs:
        if not os.path.isfile(catalog) or os.path.realpath(catalog) in seen:
            continue
        seen.add(os.path.realpath(catalog))
        for element, folder in _elements(catalog):
            name, reference = _entry(element, iri)
            target = local_path(reference, folder) if reference else None
            if target and element.tag == "nextCatalog":
                catalogs.append(target)
            elif target:
                yield name, target


def _entry(element: xml.Element, iri: str) -> tuple[str, str]:
    """The name that an element is for, and where it points. Both are empty if it is no entry."""
    attributes = element.attributes
    if element.tag == "uri":
        return attributes.get("name", ""), attributes.get("uri", "")
    if element.tag == "nextCatalog":
        return "", attributes.get("catalog", "")
    start = attributes.get("uriStartString")
    if element.tag == "rewriteURI" and start and iri.startswith(start):
        return iri, attributes.get("rewritePrefix", "") + iri.removeprefix(start)
    return "", ""


def _elements(catalog: Path) -> Iterator[tuple[xml.Element, Path | None]]:
    """In the order of the file, each with the folder that `xml:base` gives it, if that is local."""
    name = str(catalog)
    root = xml.element_tree(xml.plain_xml(decode(read_source(catalog), []), name), name)
    pending: list[tuple[xml.Element, Path | None]] = [(root, catalog.parent)]
    while pending:
        element, folder = pending.pop()
        if base := element.attributes.get("base", "").replace("\\", "/"):
            folder = local_path(base, folder)
            # The standard drops a last part with no slash after it, but people mean the folder.
            if folder and not base.endswith("/") and not os.path.isdir(folder):
                folder = folder.parent
        yield element, folder
        pending += [(child, folder) for child in reversed(element.children)]


def local_path(reference: str, folder: Path | None) -> Path | None:
    from urllib.request import url2pathname

    try:
        parts = urlsplit(reference.replace("\\", "/"))
    except ValueError:
        return None
    # A host, or a path that starts with two slashes, would be a network share.
    is_remote = parts.netloc not in ("", "localhost") or parts.path.startswith("//")
    if parts.scheme not in ("", "file") or is_remote:
        return None
    path = Path(url2pathname(parts.path))
    if folder:
        return folder / path
    return path if parts.scheme else None
