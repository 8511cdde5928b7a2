"""A finished fault tree in the Open-PSA Model Exchange Format.

What is not computed is reported, and a top event that depends on it is refused by name.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from reasoner.common import numbers
from reasoner.common.errors import InputError
from reasoner.common.findings import Finding, finding_at
from reasoner.readers.content import Content
from reasoner.readers.files.xml import Element
from reasoner.readers.stated.account import Account, Omission
from reasoner.readers.stated.model import StatedModel
from reasoner.readers.stated.tree import (
    Description,
    StatedEvent,
    StatedGate,
    StatedTree,
    with_causes,
)
from reasoner.readers.trees.legal_names import ID_KEY, with_own_ids
from reasoner.readers.trees.mef_definitions import ROOTS, Definition, Definitions, NotComputed

_REFERENCES = ("gate", "basic-event", "house-event", "event")


def recognises(content: Content) -> bool:
    """Return whether the document element is that of an Open-PSA model."""
    return bool(content.root and content.root.tag in ROOTS)


def read(contents: Sequence[Content]) -> StatedModel:
    """Return the one fault tree that all the files define together."""
    model, definitions = StatedModel(), Definitions(contents)
    reader = _Reader(definitions)
    model.trees.append(reader.tree())
    contents[0].findings += reader.findings
    model.origins += definitions.included
    used = Counter(found.file for found in definitions.all)
    for file in dict.fromkeys([*(one.name for one in contents), *used]):
        others = [one for one in definitions.others if one.file == file]
        tags = Counter(one.element.tag for one in others)
        omissions = tuple(Omission(f"<{tag}> is not computed", n) for tag, n in tags.items())
        model.accounts.append(Account(file, "fault tree", "definitions", used[file], omissions))
        contents[0].findings += _passed_over(others)
    return model


def _passed_over(others: list[Definition]) -> Iterator[Finding]:
    for tag, found in {one.element.tag: one for one in reversed(others)}.items():
        text = f"<{tag}> is not computed"
        if tag == "define-alignment":
            text += ", so each house event keeps its own value, and no phase is allowed for."
            yield finding_at(found.place(), "not-computed", "warning", text)
        else:
            text += ". Each gate is analysed by itself."
            yield finding_at(found.place(), "not-computed", "note", text)


class _Reader:
    def __init__(self, definitions: Definitions) -> None:
        self.definitions, self.of_kind = definitions, definitions.of_kind
        self.refusals: dict[str, str] = {}
        self.findings: list[Finding] = []

    def tree(self) -> StatedTree:
        from reasoner.readers.trees.mef_common_causes import common_causes
        from reasoner.readers.trees.mef_expressions import ExpressionReader, as_model

        files, gates = self.definitions.files, self.of_kind("define-gate")
        if not gates:
            raise InputError(
                f"{files}: there is no gate. Give the file that defines the fault tree too."
            )
        houses = self.of_kind("define-house-event")
        formulas = [list(self.gates(one, one.body())) for one in gates + houses]
        substitutions = {}
        for found in self.of_kind("define-substitution"):
            formulas.append(list(self.gates(found, found.part("hypothesis").only_child())))
            substitutions[found.id] = found.place()
        outermost = [formula[0] for formula in formulas]
        nested = [gate for formula in formulas for gate in formula[1:]]

        expressions, events = ExpressionReader(self.definitions), []
        for found in self.of_kind("define-basic-event"):
            body, model = found.body(), None
            try:
                if body:
                    model = as_model(expressions.expression(found, body), found.place(body))
            except NotComputed as refusal:
                self.refusals[found.id] = str(refusal)
            events.append(StatedEvent(found.description(), found.place(), model))
            expressions.used_for(events[-1:])
        causes: dict[str, list[str]] = {}
        for group in self.of_kind("define-CCF-group"):
            first = len(events)
            for event, members in common_causes(group, expressions):
                events.append(event)
                if len(members) > 1:
                    causes[event.description.id] = members
            expressions.used_for(events[first:])
        self.findings += expressions.findings()
        stated = StatedTree(files, events, outermost + nested, self.refusals, substitutions)
        notes = {one.id: one.notes() for one in self.of_kind("define-basic-event")}
        kept = {id: own[ID_KEY] or "" for id, own in notes.items() if ID_KEY in own}
        return with_own_ids(with_causes(stated, causes), kept)

    def gates(self, gate: Definition, body: Element | None) -> Iterator[StatedGate]:
        """Yield the gate or house event itself, and then a gate for each formula nested in it."""
        description, is_gate = gate.description(), gate.element.tag == "define-gate"
        if body is None and is_gate:
            raise gate.error(f"the gate {gate.id} has no formula. Give it one.")
        if body is None:
            yield StatedGate(description, 1, (), False)
            return
        queue = [(body, description)]
        for element, own in queue:
            is_named = is_gate and element is body
            if (value := self.constant(gate, element)) is not None:
                yield StatedGate(own, 1 - value, (), is_named)
                continue
            inputs = []
            for part in [element] if element.tag in _REFERENCES else element.children:
                if part.tag in _REFERENCES:
                    inputs.append(self.definitions.resolve(gate, part).id)
                else:
                    label = f"{description.label}, part {len(queue)}"
                    inputs.append(f"{gate.id}/{len(queue)}")
                    queue.append((part, Description(inputs[-1], label)))
            if element.tag in ("and", "or", "atleast", *_REFERENCES):
                needed = self.needed(gate, element, inputs)
            else:
                self.refusals[own.id], needed = str(gate.refusal(element)), 0
            yield StatedGate(own, needed, tuple(dict.fromkeys(inputs)), is_named)

    def constant(self, gate: Definition, element: Element) -> int | None:
        """Return the value of a constant, or None. A negated house event counts as one, so it
        leaves the tree coherent."""
        if element.tag in ("constant", "bool"):
            value = numbers.truth(element.attributes.get("value", ""))
            if value is None:
                raise gate.error("a constant must have the value true or false.", element)
            return value
        if element.tag == "not" and [one.tag in _REFERENCES for one in element.children] == [True]:
            house = self.definitions.resolve(gate, element.children[0])
            body = house.body() if house.element.tag == "define-house-event" else element
            if body is None or body.tag in ("constant", "bool"):
                return int(not (body and self.constant(house, body)))
        return None

    def needed(self, gate: Definition, element: Element, inputs: list[str]) -> int:
        distinct = len(set(inputs))
        if not inputs:
            raise gate.error(
                f"this <{element.tag}> of {gate.id} has no inputs. Give it some.", element
            )
        if element.tag != "atleast":
            return distinct if element.tag == "and" else 1
        least = element.attributes.get("min", "").strip()
        if not (least.isascii() and least.isdigit() and int(least[:10]) <= len(inputs) == distinct):
            raise gate.error(
                "atleast needs distinct inputs, and a min no larger than their number.", element
            )
        return int(least)
