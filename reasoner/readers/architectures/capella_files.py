"""The elements of a Capella project, across its fragments and libraries. Nothing is downloaded."""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from reasoner.common.errors import InputError
from reasoner.readers.architectures.remarks import Remarks
from reasoner.readers.content import Content
from reasoner.readers.files.limits import enforce
from reasoner.readers.files.source import Origin, read_source
from reasoner.readers.files.xml import Element, element_tree

LAYERS = {
    "OperationalAnalysis": "Operational Analysis",
    "SystemAnalysis": "System Analysis",
    "LogicalArchitecture": "Logical Architecture",
    "PhysicalArchitecture": "Physical Architecture",
    "EPBSArchitecture": "EPBS Architecture",
}
"""From the most abstract to the most concrete."""
_SUFFIXES = (".capella", ".capellafragment", ".melodymodeller", ".melodyfragment")
_WORKSPACE = "platform:/resource/"


class Item:
    """An element, in the tree that all fragments make together."""

    __slots__ = ("children", "content", "element", "is_own", "kind", "layer", "parent")

    def __init__(
        self, element: Element, content: Content, parent: "Item | None", is_own: bool
    ) -> None:
        self.element, self.content, self.parent = element, content, parent
        self.is_own = is_own
        """False for what belongs to a library."""
        self.kind = _kind(element)
        self.children: list[Item] = []
        self.layer: Item | None = self if self.kind in LAYERS else parent and parent.layer
        if parent:
            parent.children.append(self)

    @property
    def name(self) -> str:
        """Return the element's name, or "unnamed" and its kind."""
        return " ".join(self.element.attributes.get("name", "").split()) or f"unnamed {self.kind}"

    @property
    def place(self) -> str:
        """Return its file and line, for messages."""
        return f"{self.content.name}, line {self.element.line}"


class MissingFragment(NamedTuple):
    """A fragment that could not be included."""

    file: str
    place: str
    layer: str | None
    """The kind of layer that it is, or is in."""


class Project:
    """All the elements of a project, its fragments and its libraries, by kind and by id."""

    def __init__(self, main: Content, others: Sequence[Content]) -> None:
        self.main, self.remarks = main, Remarks()
        self.origins: list[Origin] = []
        self.missing: list[MissingFragment] = []
        self.of_kind: dict[str, list[Item]] = defaultdict(list)
        self._by_id: dict[str, Item] = {}
        self._given = {_real(one.source.path): one for one in (main, *others) if one.source.path}
        self._files: dict[tuple[Content, str], Content | None] = {}
        self._included: set[Content] = set()
        self._size = 0
        self._include(main, is_own=True)
        for content in others:
            self._include(content, is_own=False)
        for reference in self.of_kind["LibraryReference"]:
            for link in _links(reference, "library"):
                self._follow(reference, link)

    def linked(self, item: Item, feature: str) -> Item | None:
        """Return what a feature refers to, or report that it cannot be found and return None."""
        links = _links(item, feature)
        found = self._follow(item, links[0]) if links else None
        if found is None:
            text = "these refer to nothing that can be found, and are left out: {}. Mend the links."
            name = f"the {feature} of {item.name}"
            self.remarks.left_out(text, name, item.place, may_lose=True)
        return found

    def _follow(self, item: Item, link: str) -> Item | None:
        file, _, id = link.rpartition("#")
        if id not in self._by_id and file:
            if content := self._open(item.content, file, item.place):
                self._include(content, is_own=False)
            else:
                text = (
                    "these libraries are missing, or outside the workspace: {}. "
                    "Give each as another MODEL."
                )
                self.remarks.left_out(text, unquote(file), item.place, may_lose=True)
        return self._by_id.get(id)

    def _include(self, first: Content, is_own: bool) -> None:
        stack: list[tuple[Element, Content, Item | None]] = []

        def push(content: Content, parent: Item | None) -> None:
            if content not in self._included:
                self._included.add(content)
                stack.append((element_tree(content.xml, content.name), content, parent))

        push(first, None)
        while stack:
            element, content, parent = stack.pop()
            href = element.attributes.get("href")
            if href is None:
                item = Item(element, content, parent, is_own)
                self._by_id.setdefault(element.attributes.get("id", ""), item)
                self.of_kind[item.kind].append(item)
                stack += [(child, content, item) for child in reversed(element.children)]
            elif parent and element.tag.startswith("owned"):
                file, place = href.partition("#")[0], f"{content.name}, line {element.line}"
                if fragment := self._open(content, file, place):
                    push(fragment, parent)
                else:
                    kind = parent.layer.kind if parent.layer else _kind(element)
                    layer = kind if kind in LAYERS else None
                    self.missing.append(MissingFragment(unquote(file), place, layer))
        self._by_id.pop("", None)

    def _open(self, within: Content, file: str, place: str) -> Content | None:
        if (within, file) not in self._files:
            path = self._path(within, unquote(file))
            self._files[within, file] = self._read(path, place) if path else None
        return self._files[within, file]

    def _path(self, within: Content, file: str) -> Path | None:
        """Return the path of a linked file, or None. Only a Capella file in the workspace, the
        folder that holds the project's, is opened."""
        if not self.main.source.path or not within.source.path or "\0" in file:
            return None
        folder = self.main.source.path.parent
        workspace = folder / os.pardir
        if file.startswith(_WORKSPACE):
            project, _, rest = file.removeprefix(_WORKSPACE).partition("/")
            paths = [workspace / project / rest, folder / rest]
        elif re.match(r"[A-Za-z][\w+.-]+:", file):
            return None
        else:
            paths = [within.source.path.parent / file]
        for path in paths:
            real = _real(path)
            is_near = real.is_relative_to(_real(workspace)) and real.suffix in _SUFFIXES
            if real in self._given or (is_near and os.path.isfile(real)):
                return path
        return None

    def _read(self, path: Path, place: str) -> Content:
        real = _real(path)
        if real not in self._given:
            plain = Path(os.path.normpath(path))
            try:
                source = read_source(plain if _real(plain) == real else real)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            self._size += len(source.data)
            enforce("UNPACKED_BYTES", self._size, place, "the size of all fragments and libraries")
            self._given[real] = Content(source, self.main.options, self.main.findings)
            self.origins.append(source.origin)
        return self._given[real]


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _kind(element: Element) -> str:
    return element.attributes.get("type", element.tag).rpartition(":")[2]


def _links(item: Item, feature: str) -> list[str]:
    """Return a feature's links: `#id`, `type path#id`, a bare id, or the `href` of a child."""
    element = item.element
    if words := element.attributes.get(feature, "").split():
        return [word for word in words if "#" in word] or words
    return [one.attributes.get("href", "") for one in element.all(feature)]
