"""What the files of an Open-PSA model define, and which definition a name refers to."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reasoner.common.errors import InputError
from reasoner.common.phrases import did_you_mean, nearest
from reasoner.readers.content import Content
from reasoner.readers.files.xml import Element
from reasoner.readers.stated.tree import Description
from reasoner.readers.trees.xinclude import XIncludeResolver

ROOTS = ("opsa-mef", "open-psa")
_CONTAINERS = (*ROOTS, "define-fault-tree", "define-component", "model-data")
_SPACES = {
    **dict.fromkeys(("define-gate", "define-basic-event", "define-house-event", "member"), "event"),
    "define-parameter": "parameter",
    "define-CCF-group": "group",
    "define-substitution": "substitution",
}
"""Names are unique within each of these."""
_NOT_COMPUTED = (
    "define-event-tree",
    "define-initiating-event",
    "define-initiating-event-group",
    "define-consequence",
    "define-consequence-group",
    "define-rule",
    "define-alignment",
    "define-extern-library",
    "define-extern-function",
)
_REMARKS = ("label", "attributes")


class NotComputed(InputError):
    """An error for sound Open-PSA that we do not compute. It stops only top events that need it."""


class Definition(NamedTuple):
    """One `define-` element, with its id, its file and the containers around it."""

    id: str
    file: str
    scope: tuple[str, ...]
    element: Element

    def place(self, element: Element | None = None) -> str:
        """Return the file and line of an element, by default the definition's own."""
        return f"{self.file}, line {(element or self.element).line}"

    def error(self, text: str, element: Element | None = None) -> InputError:
        """Return an error about an element, by default the definition's own."""
        return InputError(f"{self.place(element)}: {text}")

    def refusal(self, element: Element) -> NotComputed:
        """Return the error for an element that is not computed."""
        return NotComputed(
            f"{self.place(element)}: <{element.tag}> ({element.tag.upper()}) is not computed. "
            "Rewrite the model with and, or, atleast, house events and built-in expressions."
        )

    def body(self) -> Element | None:
        """Return its one formula or value, or None if it has none."""
        parts = [child for child in self.element.children if child.tag not in _REMARKS]
        if len(parts) > 1:
            raise self.error(f"{self.id} has more than one formula or value. Keep one.", parts[1])
        return parts[0] if parts else None

    def part(self, tag: str) -> "Definition":
        """Return the same definition, seen from one child of its element."""
        if children := self.element.all(tag):
            return self._replace(element=children[0])
        raise self.error(f"{self.id} has no <{tag}>. Give it one.")

    def only_child(self) -> Element:
        """Return its one formula or value, or raise InputError if it has none."""
        if (body := self.body()) is None:
            raise self.error(f"this <{self.element.tag}> is empty. Fill it in.")
        return body

    def notes(self) -> dict[str | None, str | None]:
        """Return the values of its `<attributes>`, by name."""
        notes = (one.attributes for some in self.element.all("attributes") for one in some.children)
        return {note.get("name"): note.get("value") for note in notes}

    def description(self) -> Description:
        """Return its id and label, with what our own export noted in its attributes."""
        label = next((" ".join(one.text.split()) for one in self.element.all("label")), "")
        notes = self.notes()
        is_undeveloped = notes.get("flavor") == "undeveloped"
        return Description(self.id, label or self.id, notes.get("iri"), is_undeveloped)


class Definitions:
    """The symbol table of an Open-PSA model, over all its files."""

    def __init__(self, contents: Sequence[Content]) -> None:
        self.files = ", ".join(content.name for content in contents)
        self.table: dict[tuple[str, str], Definition] = {}
        self.others: list[Definition] = []
        """What is no part of a fault tree."""
        self._includer = XIncludeResolver(contents)
        self.all = [found for content in contents for found in self._collect(content)]
        self.included = self._includer.origins

    def _collect(self, document: Content) -> Iterator[Definition]:
        queue: list[tuple[Element, str, tuple[str, ...], bool]] = [
            (self._includer.tree(document), document.name, (), False)
        ]
        for element, file, scope, private in queue:
            name, file = element.attributes.get("name", ""), self._includer.files.get(element, file)
            role = element.attributes.get("role", "private" if private else "public")
            private, path = role == "private", ".".join((*scope, name))
            found = Definition(path if private else name, file, scope, element)
            if element.tag in _CONTAINERS:
                inner = (*scope, name) if element.tag.startswith("define") else scope
                queue += [(child, file, inner, private) for child in element.children]
            elif element.tag in _SPACES:
                yield self._define(found, path)
                if element.tag == "define-CCF-group":
                    for member in found.part("members").element.children:
                        member.tag = "member"
                        queue.append((member, file, scope, private))
            elif element.tag in _NOT_COMPUTED:
                self.others.append(found)
            elif element.tag not in _REMARKS:
                raise found.refusal(element)

    def _define(self, found: Definition, path: str) -> Definition:
        element = found.element
        if not (name := element.attributes.get("name")):
            raise found.error(f"this {element.tag} has no name. Give it one.")
        if element.tag == "define-substitution":
            found = found._replace(id=f"substitution:{found.id}")
        for spelling in (found.id, path):
            other = self.table.setdefault((_SPACES[element.tag], spelling), found)
            if other is not found:
                raise found.error(
                    f"{name} is already defined ({other.place()}). Remove or rename one."
                )
        return found

    def of_kind(self, tag: str) -> list[Definition]:
        """Return the definitions with this tag, sorted by id."""
        return sorted((one for one in self.all if one.element.tag == tag), key=lambda one: one.id)

    def resolve(self, within: Definition, reference: Element) -> Definition:
        """Return the definition that a reference names, looking in its own container first."""
        name = reference.attributes.get("name", "")
        space = "parameter" if reference.tag == "parameter" else "event"
        local = self.table.get((space, ".".join((*within.scope, name))))
        if not (found := local or self.table.get((space, name))):
            close = nearest(name, (known for kind, known in self.table if kind == space), 1, 0.8)
            mend = did_you_mean(close) or " Define it, or give the file that does."
            raise within.error(f"the {reference.tag} {name} is not defined.{mend}", reference)
        kind, tag = reference.attributes.get("type", reference.tag), found.element.tag
        defined_by = "define-basic-event" if tag == "member" else tag
        if kind not in ("event", tag) and f"define-{kind}" != defined_by:
            raise within.error(f"{name} is not a {kind}. Refer to it as it is defined.", reference)
        return found
