"""XInclude, of files in or below the folder of the model. Nothing is downloaded."""

import re
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

from reasoner.common.digraph import reachable
from reasoner.common.errors import InputError
from reasoner.readers.content import Content
from reasoner.readers.files.limits import enforce
from reasoner.readers.files.source import Origin, read_source
from reasoner.readers.files.xml import Element, element_tree

_NAMESPACE = "http://www.w3.org/2001/XInclude"
_MOST_INCLUDES, _DEEPEST = 10_000, 40


class XIncludeResolver:
    """Replaces the includes of a model's files, within limits on their number and size."""

    def __init__(self, contents: Sequence[Content]) -> None:
        self.given = {one.source.path.resolve() for one in contents if one.source.path}
        self.files: dict[Element, str] = {}
        """The file of each element that took the place of an include."""
        self.origins: list[Origin] = []
        self.count = self.size = 0

    def tree(self, content: Content, above: tuple[Path, ...] = ()) -> Element:
        """Return a file's root, with its includes replaced. `above` led to it, the model first."""
        root = element_tree(content.xml, content.name)
        roots = [root] if _NAMESPACE in content.xml else []
        for parent in reachable(_plain_children, roots):
            children, parent.children = parent.children, []
            for child in children:
                is_include = child.namespace == _NAMESPACE
                parent.children += self._included(child, content, above) if is_include else [child]
        return root

    def _included(
        self, include: Element, within: Content, above: tuple[Path, ...]
    ) -> list[Element]:
        place, href = f"{within.name}, line {include.line}", include.attributes.get("href", "")
        if within.source.path is None:
            raise InputError(f"{place}: an include needs a folder. Give the model as a file.")
        if not href or include.attributes.get("parse", "xml") != "xml" or "\0" in unquote(href):
            raise InputError(f"{place}: only XML files are included. Give an href, and no parse.")
        above, path = (*above, within.source.path), within.source.path.parent / unquote(href)
        is_url = re.match(r"[A-Za-z][\w+.-]+:", href)
        if is_url or not path.resolve().is_relative_to(above[0].parent.resolve()):
            raise InputError(
                f"{place}: {href} is not in or below the model's folder, so it is not included. "
                "Move it there, or give it as another MODEL."
            )
        self.count += 1
        is_circular = path.resolve() in map(Path.resolve, above)
        if is_circular or len(above) > _DEEPEST or self.count > _MOST_INCLUDES:
            raise InputError(
                f"{place}: the includes go round in a circle, or are too many. Remove some."
            )
        if path.resolve() in self.given:
            return []
        try:
            content = Content(read_source(path), within.options, within.findings)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        self.size += len(content.data)
        enforce("UNPACKED_BYTES", self.size, place, "all that is included")
        if content.source.origin not in self.origins:
            self.origins.append(content.source.origin)
        chosen = _pointed(self.tree(content, above), include.attributes.get("xpointer"), place)
        for element in chosen:
            self.files.setdefault(element, content.name)
        return chosen


def _plain_children(element: Element) -> list[Element]:
    return [child for child in element.children if child.namespace != _NAMESPACE]


def _pointed(root: Element, pointer: str | None, place: str) -> list[Element]:
    if pointer is None:
        return [root]
    match = re.fullmatch(r"(?:xpointer|element)\(((?:/(?:[\w-]+|\*))+)\)", pointer.strip())
    children, found = [[root]], []
    for step in match[1].split("/")[1:] if match else ():
        found = [
            child
            for some in children
            for number, child in enumerate(some, 1)
            if step in ("*", child.tag, str(number))
        ]
        children = [element.children for element in found]
    if not found:
        raise InputError(
            f"{place}: the xpointer '{pointer}' finds nothing, or is no plain path. "
            "Write one such as xpointer(/opsa-mef/*), or leave it out."
        )
    return found
