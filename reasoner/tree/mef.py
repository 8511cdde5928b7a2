"""A finished fault tree in the Open-PSA Model Exchange Format, as failure logic.

Whatever would change the result and is not computed here is refused by name.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from reasoner.digraph import components, is_loop
from reasoner.errors import InputError
from reasoner.files import numbers
from reasoner.files.documents import MefDocument
from reasoner.files.xml import Element
from reasoner.phrases import did_you_mean, listed, nearest
from reasoner.tree.circuit import Circuit
from reasoner.tree.logic import Description, ListedNaming, Logic

_CONTAINERS = ("opsa-mef", "define-fault-tree", "define-component", "model-data")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter")
_REMARKS = ("label", "attributes")
_REFERENCES = ("gate", "basic-event", "house-event", "event")
_COMPUTED = "and, or, atleast, house events, constant and exponential data, and parameters"


class FailureDatum(NamedTuple):
    """A probability, or a rate per hour, which applies for `hours` or else for the mission time."""

    value: float
    is_rate: bool = False
    hours: float | None = None


@dataclass(frozen=True)
class FinishedTree:
    logic: Logic
    tops: list[str]
    data: dict[str, FailureDatum]


class _Definition(NamedTuple):
    id: str
    file: str
    scope: tuple[str, ...]
    element: Element

    def error(self, element: Element, text: str) -> InputError:
        return InputError(f"{self.file}, line {element.line}: {text}")

    def refusal(self, element: Element) -> InputError:
        text = f"<{element.tag}> ({element.tag.upper()}) is not computed. Rewrite the model with {_COMPUTED}."
        return self.error(element, text)

    def body(self) -> Element | None:
        parts = [child for child in self.element.children if child.tag not in _REMARKS]
        if len(parts) > 1:
            raise self.error(parts[1], f"{self.id} has more than one formula or value. Keep one.")
        return parts[0] if parts else None

    def description(self) -> Description:
        label = next((" ".join(c.text.split()) for c in self.element.children if c.tag == "label"), "")
        notes = {
            attribute.attributes.get("name"): attribute.attributes.get("value")
            for child in self.element.children
            for attribute in child.children
            if child.tag == "attributes"
        }
        return Description(self.id, label or self.id, notes.get("iri"), notes.get("flavor") == "undeveloped")


def read_mef(documents: list[MefDocument]) -> FinishedTree:
    return _Reader(documents).tree()


class _Reader:
    def __init__(self, documents: list[MefDocument]) -> None:
        self.files = ", ".join(document.name for document in documents)
        # Parameters have names of their own; gates and events share theirs.
        self.table: dict[tuple[bool, str], _Definition] = {}
        self.definitions = [found for document in documents for found in self.collect(document)]
        self.numbers: dict[str, int] = {}
        self.needed: list[int] = []
        self.inputs: list[tuple[int, ...]] = []
        self.descriptions: list[Description] = []

    def collect(self, document: MefDocument) -> Iterator[_Definition]:
        queue: list[tuple[Element, tuple[str, ...], bool]] = [(document.root, (), False)]
        for element, scope, private in queue:
            name = element.attributes.get("name", "")
            private = element.attributes.get("role", "private" if private else "public") == "private"
            path = ".".join((*scope, name))
            found = _Definition(path if private else name, document.name, scope, element)
            if element.tag in _CONTAINERS:
                inner = (*scope, name) if element.tag.startswith("define") else scope
                queue += [(child, inner, private) for child in element.children]
            elif element.tag in _DEFINITIONS:
                if not name:
                    raise found.error(element, f"this {element.tag} has no name. Give it one.")
                for key in {(element.tag == "define-parameter", spelling) for spelling in (found.id, path)}:
                    if (other := self.table.setdefault(key, found)) is not found:
                        first = f"{other.file}, line {other.element.line}"
                        raise found.error(element, f"{name} is already defined ({first}). Remove or rename one.")
                yield found
            elif element.tag not in _REMARKS:
                raise found.refusal(element)

    def of_kind(self, tag: str) -> list[_Definition]:
        return sorted((found for found in self.definitions if found.element.tag == tag), key=lambda d: d.id)

    def resolve(self, within: _Definition, reference: Element) -> _Definition:
        name, is_parameter = reference.attributes.get("name", ""), reference.tag == "parameter"
        local = self.table.get((is_parameter, ".".join((*within.scope, name))))
        if not (found := local or self.table.get((is_parameter, name))):
            close = nearest(name, (known for kind, known in self.table if kind == is_parameter), 1, 0.8)
            mend = did_you_mean(close) or " Define it, or give the file that does."
            raise within.error(reference, f"the {reference.tag} {name} is not defined.{mend}")
        kind = reference.attributes.get("type", reference.tag)
        if kind != "event" and found.element.tag != f"define-{kind}":
            raise within.error(reference, f"{name} is not a {kind}. Refer to it as it is defined.")
        return found

    def node(self, description: Description) -> int:
        self.descriptions.append(description)
        self.needed.append(1)
        self.inputs.append(())
        return len(self.inputs) - 1

    def tree(self) -> FinishedTree:
        events, gates, houses = map(self.of_kind, ("define-basic-event", "define-gate", "define-house-event"))
        if not gates:
            raise InputError(f"{self.files}: there is no gate. Give the file that defines the fault tree too.")
        for found in events + gates + houses:
            self.numbers[found.id] = self.node(found.description())
        for found in gates + houses:
            body = found.body()
            if body is None and found.element.tag == "define-gate":
                raise found.error(found.element, f"the gate {found.id} has no formula. Give it one.")
            if body:
                self.formula(found, body, self.numbers[found.id])
        for group in components(self.inputs, range(len(self.inputs))):
            if is_loop(group, self.inputs):
                names = listed([self.descriptions[node].id for node in group])
                raise InputError(f"{self.files}: the gates {names} form a cycle. A fault tree has none: cut it.")
        used = {node for inputs in self.inputs for node in inputs}
        numbers = {found.id: self.numbers[found.id] for found in gates}
        circuit = Circuit(len(events), self.needed, self.inputs)
        logic = Logic(circuit, [found.id for found in events], numbers, ListedNaming(self.descriptions))
        data = {found.id: self.datum(found, body) for found in events if (body := found.body())}
        return FinishedTree(logic, [id for id, node in numbers.items() if node not in used], data)

    def formula(self, gate: _Definition, body: Element, node: int) -> None:
        queue = [(body, node)]
        for element, number in queue:
            if element.tag in ("constant", "bool"):
                value = numbers.truth(element.attributes.get("value", ""))
                if value is None:
                    raise gate.error(element, "a constant must have the value true or false.")
                self.needed[number] = 1 - value
                continue
            if element.tag not in ("and", "or", "atleast", *_REFERENCES):
                raise gate.refusal(element)
            inputs = []
            for part in [element] if element.tag in _REFERENCES else element.children:
                if part.tag in _REFERENCES:
                    inputs.append(self.numbers[self.resolve(gate, part).id])
                else:
                    label = f"{self.descriptions[node].label}, part {len(queue)}"
                    inputs.append(self.node(Description(f"{gate.id}/{len(queue)}", label)))
                    queue.append((part, inputs[-1]))
            self.inputs[number] = distinct = tuple(dict.fromkeys(inputs))
            self.needed[number] = len(distinct) if element.tag == "and" else 1
            if not distinct:
                raise gate.error(element, f"this <{element.tag}> of {gate.id} has no inputs. Give it some.")
            if element.tag == "atleast":
                least = element.attributes.get("min", "").strip()
                if not (least.isascii() and least.isdigit() and int(least[:10]) <= len(inputs) == len(distinct)):
                    raise gate.error(element, "atleast needs distinct inputs, and a min no larger than their number.")
                self.needed[number] = int(least)

    def follow(self, within: _Definition, element: Element) -> tuple[_Definition, Element]:
        """The expression that a chain of parameters ends in."""
        seen = set()
        while element.tag == "parameter":
            within = self.resolve(within, element)
            unit = within.element.attributes.get("unit", "float")
            if unit not in ("float", "int", "hours", "hours-1"):
                raise within.error(within.element, f"the unit {unit} is not converted. Use hours and rates per hour.")
            body = within.body()
            if body is None or within.id in seen:
                raise within.error(within.element, f"the parameter {within.id} leads to no value. Give it one.")
            seen.add(within.id)
            element = body
        return within, element

    def constant(self, within: _Definition, element: Element, most: float = math.inf) -> float:
        within, element = self.follow(within, element)
        if element.tag not in ("float", "int"):
            raise within.refusal(element)
        text = element.attributes.get("value", "")
        value = numbers.number(text)
        if value is None or value > most:
            wanted = "from 0 to 1" if most == 1 else "that is not negative"
            raise within.error(element, f"the value '{text}' is out of range or malformed. Write a number {wanted}.")
        return value

    def datum(self, event: _Definition, body: Element) -> FailureDatum:
        within, element = self.follow(event, body)
        if element.tag != "exponential":
            return FailureDatum(self.constant(within, element, 1))
        if len(element.children) != 2:
            raise within.error(element, "exponential takes a rate and a time. Give it both.")
        rate, time = element.children
        is_mission = self.follow(within, time)[1].tag == "system-mission-time"
        return FailureDatum(self.constant(within, rate), True, None if is_mission else self.constant(within, time))
