"""Labels that an engineer can read, after the pattern that the paper proposes."""

import re
from collections import defaultdict
from functools import cached_property

from reasoner.common.names import Kind
from reasoner.common.options.groups import Level
from reasoner.common.phrases import listed
from reasoner.model.amounts import Need
from reasoner.model.architecture import Architecture
from reasoner.model.supply.bottlenecks import Bottleneck


class Labels:
    def __init__(self, model: Architecture, level: Level = "capability") -> None:
        self.model, self.names, self.level = model, model.names, level

    def name(self, kind: Kind, id: str) -> str:
        return self.names.label(kind, id) or id

    def bearer(self, capability: str) -> str:
        return self.name("object", self.model.bearers[capability])

    def action(self, capability: str) -> str | None:
        """What a capability does, as in "deposit ink", or None where it is simply its component
        at work."""
        if line := self.model.line_of.get(capability):
            return (
                f"{'consume' if capability == line.input else 'provide'} "
                f"{self.name('resource', line.resource)}"
            )
        if label := self.names.label("capability", capability):
            return label[0].lower() + label[1:] if re.match(r"[A-Z][a-z]+\b", label) else label
        if capability != self.model.bearers[capability]:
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
        stated = self.model.stated_demands.get(need)
        if not stated or (stated.amount.number == 1 and not stated.base):
            return None
        amount = self.model.amounts.less_than(self.model.demands[need], need)
        return f"{amount} of {self.resource(need[1])}"

    def loss(self, capability: str, resource: str, is_vote: bool) -> str:
        line, what = self.model.line_of.get(capability), self.resource(resource)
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

    def relay(self, capability: str, resource: str) -> str:
        return _sentence(f"{self.bearer(capability)} passes on no {self.resource(resource)}")

    def bottleneck(self, gate: Bottleneck) -> str:
        need, what = (gate.consumer, gate.resource), self.resource(gate.resource)
        places = listed(list(dict.fromkeys(map(self.bearer, gate.through))), 4)
        if gate.amount is None:
            return f"No {what} comes through {places}"
        shortfall = f"{self.model.amounts.less_than(gate.amount, need)} of {what}"
        where = f"come through {places}" if places else f"reach {self.bearer(gate.consumer)}"
        return _sentence(f"{shortfall} can {where}")

    def event_kind(self, id: str) -> Kind:
        kinds: tuple[Kind, ...] = ("cause", "external", self.level, "fault", "mode")
        return next(kind for kind in kinds if id in self.names.nodes[kind])

    def event(self, id: str) -> str:
        kind = self.event_kind(id)
        if id in self.model.ccf_groups:
            members = listed([member.id for member in self.model.ccf_groups[id]], 4)
            return f"Common cause of {members}"
        if kind == "cause":
            return _sentence(self.name(kind, id))
        if kind == "fault":
            return _sentence(
                f"{self.name(kind, id)} in {self.name('object', self.model.faults[id])}"
            )
        if kind == "mode":
            mode = self.model.modes[id]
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
        for capability, resource in self.model.produces:
            products[capability].append(self.name("resource", resource))
        return dict(products)

    @cached_property
    def _carriers(self) -> dict[str, str]:
        return {passage: carrier for carrier, _, passage in self.model.carriers}

    @cached_property
    def _outside(self) -> dict[str, tuple[str, str]]:
        return {event: (capability, resource) for event, capability, resource in self.model.outside}


def _sentence(text: str) -> str:
    """Start with a capital, unless the first word is a tag such as `pump1` or `iPad`."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]+( |$)", text) else text
