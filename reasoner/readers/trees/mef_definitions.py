"""What the files of an Open-PSA model define, and which definition a name refers to."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reasoner.common.errors import InputError
from reasoner.common.phrases import did_you_mean, nearest
from reasoner.readers.content import Content
from reasoner.readers.files.xml import Element
from reasoner.readers.stated.tree import Description
from reasoner.readers.trees.xinclude import Includer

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
    """It is sound Open-PSA, so it matters only to a top event that depends on it."""


class Definition(NamedTuple):
    id: str
    file: str
    scope: tuple[str, ...]
    element: Element

    def place(self, element: Element) -> str:
        return f"{self.file}, line {element.line}"

    def error(self, element: Element, text: str) -> InputError:
        return InputError(f"{self.place(element)}: {text}")

    def refusal(self, element: Element) -> NotComputed:
        return NotComputed(
            f"{self.place(element)}: <{element.tag}> ({element.tag.upper()}) is not computed. "
            "Rewrite the model with and, or, atleast, house events and built-in expressions."
        )

    def body(self) -> Element | None:
        parts = [child for child in self.element.children if child.tag not in _REMARKS]
        if len(parts) > 1:
            raise self.error(parts[1], f"{self.id} has more than one formula or value. Keep one.")
        return parts[0] if parts else None

    def part(self, tag: str) -> "Definition":
        """The same definition, seen from one child of its element."""
        for child in self.element.children:
            if child.tag == tag:
                return self._replace(element=child)
        raise self.error(self.element, f"{self.id} has no <{tag}>. Give it one.")

    def only_child(self) -> Element:
        if (body := self.body()) is None:
            raise self.error(self.element, f"this <{self.element.tag}> is empty. Fill it in.")
        return body

    def description(self) -> Description:
        label = next(
            (" ".join(c.text.split()) for c in self.element.children if c.tag == "label"), ""
        )
        notes = {
            attribute.attributes.get("name"): attribute.attributes.get("value")
            for child in self.element.children
            for attribute in child.children
            if child.tag == "attributes"
        }
        return Description(
            self.id, label or self.id, notes.get("iri"), notes.get("flavor") == "undeveloped"
        )


class Definitions:
    def __init__(self, contents: Sequence[Content]) -> None:
        self.files = ", ".join(content.name for content in contents)
        self.table: dict[tuple[str, str], Definition] = {}
        self.others: list[Definition] = []
        """What is no part of a fault tree."""
        self._includer = Includer(contents)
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
            raise found.error(element, f"this {element.tag} has no name. Give it one.")
        if element.tag == "define-substitution":
            found = found._replace(id=f"substitution:{found.id}")
        for spelling in (found.id, path):
            if (
                other := self.table.setdefault((_SPACES[element.tag], spelling), found)
            ) is not found:
                first = other.place(other.element)
                raise found.error(
                    element, f"{name} is already defined ({first}). Remove or rename one."
                )
        return found

    def of_kind(self, tag: str) -> list[Definition]:
        return sorted((one for one in self.all if one.element.tag == tag), key=lambda one: one.id)

    def resolve(self, within: Definition, reference: Element) -> Definition:
        name = reference.attributes.get("name", "")
        space = "parameter" if reference.tag == "parameter" else "event"
        local = self.table.get((space, ".".join((*within.scope, name))))
        if not (found := local or self.table.get((space, name))):
            close = nearest(name, (known for kind, known in self.table if kind == space), 1, 0.8)
            mend = did_you_mean(close) or " Define it, or give the file that does."
            raise within.error(reference, f"the {reference.tag} {name} is not defined.{mend}")
        kind, tag = reference.attributes.get("type", reference.tag), found.element.tag
        if kind not in ("event", tag) and f"define-{kind}" != tag.replace(
            "member", "define-basic-event"
        ):
            raise within.error(reference, f"{name} is not a {kind}. Refer to it as it is defined.")
        return found
