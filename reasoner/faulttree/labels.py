"""Labels that an engineer can read, after the pattern that the paper proposes."""

import re
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from reasoner.common.names import Kind
from reasoner.common.options.groups import Level
from reasoner.common.phrases import listed
from reasoner.model.amounts import Need
from reasoner.model.supply.bottlenecks import Bottleneck
from reasoner.model.system import System
from reasoner.readers.stated.tree import Description


class Subject(NamedTuple):
    """What a derived gate is about: the term that names it in rules/propagation.lp."""

    kind: str
    """The condition, such as `lost`, or another key of GATE_KINDS."""
    capability: str
    resource: str = ""
    is_vote: bool = False
    """Whether it counts its inputs, or is certain."""
    bottleneck: Bottleneck | None = None
    id: str = ""
    """That of the bottleneck."""


class Labels:
    """The labels of a system's events and gates."""

    def __init__(self, model: System, level: Level = "capability") -> None:
        self.model, self.names, self.level = model, model.names, level

    def name(self, kind: Kind, id: str) -> str:
        return self.names.label(kind, id) or id

    def bearer(self, capability: str) -> str:
        return self.name("object", self.model.architecture.bearers[capability])

    def action(self, capability: str) -> str | None:
        """What a capability does, as in "deposit ink", or None where it is simply its component
        at work."""
        if line := self.model.architecture.line_of.get(capability):
            return (
                f"{'consume' if capability == line.input else 'provide'} "
                f"{self.name('resource', line.resource)}"
            )
        if label := self.names.label("capability", capability):
            return label[0].lower() + label[1:] if re.match(r"[A-Z][a-z]+\b", label) else label
        if capability != self.model.architecture.bearers[capability]:
            return capability.replace("_", " ")
        return None

    def error(self, capability: str) -> str:
        action = self.action(capability)
        if not action and capability in self._products:
            action = f"provide {listed(self._products[capability], 3)}"
        return _sentence(f"{self.bearer(capability)} fails" + (f" to {action}" if action else ""))

    def resource(self, id: str) -> str:
        """A carrier's passage is no resource of the model, and is called by its id."""
        return self.name("resource", id) if id in self.names.nodes["resource"] else id

    def shortfall(self, need: Need) -> str | None:
        """Such as "fewer than 3 units of air". None where any supply is enough."""
        stated = self.model.amounts.stated_demands.get(need)
        if not stated or (stated.amount.number == 1 and not stated.base):
            return None
        amount = self.model.amounts.less_than(self.model.amounts.demands[need], need)
        return f"{amount} of {self.resource(need[1])}"

    def loss(self, capability: str, resource: str, is_vote: bool) -> str:
        line, what = self.model.architecture.line_of.get(capability), self.resource(resource)
        who = (
            self.bearer(capability) if line else self.action(capability) or self.bearer(capability)
        )
        if carrier := self._carriers.get(resource):
            return _sentence(f"{who} loses its carrier {self.bearer(carrier)}")
        if is_vote and (shortfall := self.shortfall((capability, resource))):
            return _sentence(f"{who} gets {shortfall}")
        if line:
            return _sentence(
                f"{who} {'loses its supply' if capability == line.input else 'runs out'} of {what}"
            )
        return _sentence(f"{who} loses access to {what}")

    def bottleneck(self, gate: Bottleneck) -> str:
        need, what = (gate.consumer, gate.resource), self.resource(gate.resource)
        places = listed(list(dict.fromkeys(map(self.bearer, gate.through))), 4)
        if gate.amount is None:
            return f"No {what} comes through {places}"
        shortfall = f"{self.model.amounts.less_than(gate.amount, need)} of {what}"
        where = f"come through {places}" if places else f"reach {self.bearer(gate.consumer)}"
        return _sentence(f"{shortfall} can {where}")

    def event_kind(self, id: str) -> Kind:
        """Return the kind of element that a basic event is."""
        return self.model.event_kind(id, self.level)

    def event(self, id: str) -> str:
        kind = self.event_kind(id)
        if id in self.model.faults.ccf_groups:
            members = listed([member.id for member in self.model.faults.ccf_groups[id]], 4)
            return f"Common cause of {members}"
        if kind == "cause":
            return _sentence(self.name(kind, id))
        if kind == "fault":
            return _sentence(
                f"{self.name(kind, id)} in {self.name('object', self.model.faults.declared[id])}"
            )
        if kind == "mode":
            mode = self.model.faults.modes[id]
            how = self.names.label(kind, id) or mode.name
            return _sentence(f"{self.name('object', mode.bearer)}: {how}")
        if kind == "external":
            capability, resource = self._outside[id]
            return (
                f"No {self.name('resource', resource)} reaches {self.bearer(capability)} from "
                "outside"
            )
        if kind == "object":
            return f"Fault in {self.name(kind, id)}"
        action = self.action(id)
        return f"Fault in {self.bearer(id)}" + (f": cannot {action}" if action else "")

    @cached_property
    def _products(self) -> dict[str, list[str]]:
        products = defaultdict(list)
        for capability, resource in self.model.architecture.produces:
            products[capability].append(self.name("resource", resource))
        return dict(products)

    @cached_property
    def _carriers(self) -> dict[str, str]:
        return {passage: carrier for carrier, _, passage in self.model.architecture.carriers}

    @cached_property
    def _outside(self) -> dict[str, tuple[str, str]]:
        return {
            event: (capability, resource)
            for event, capability, resource in self.model.architecture.outside
        }


def _lost(labels: Labels, subject: Subject) -> Description:
    id = subject.capability
    iri = labels.names.iri("capability", id)
    return Description(f"error:{id}", labels.error(id), iri, capability=id)


def _lacks(labels: Labels, subject: Subject) -> Description:
    need = subject.capability, subject.resource
    return Description("loss:{}:{}".format(*need), labels.loss(*need, subject.is_vote))


def _short(labels: Labels, subject: Subject) -> Description:
    assert subject.bottleneck
    return Description(subject.id, labels.bottleneck(subject.bottleneck))


def _relay(labels: Labels, subject: Subject) -> Description:
    _, id, resource, *_ = subject
    label = _sentence(f"{labels.bearer(id)} passes on no {labels.resource(resource)}")
    return Description(f"relay:{id}:{resource}", label)


GATE_KINDS = {"lost": _lost, "lacks": _lacks, "short": _short, "relay": _relay}
"""How each kind of gate in the rules gets its id and label. A circuit has them in this order."""


def _sentence(text: str) -> str:
    """Start with a capital, unless the first word is a tag such as `pump1` or `iPad`."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]+( |$)", text) else text
