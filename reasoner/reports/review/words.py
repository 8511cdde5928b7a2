"""Plain words for events and gates. Those of the full tree, in tree/labels.py, follow the paper."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from reasoner.common.phrases import listed
from reasoner.faulttree.labels import Labels, Subject
from reasoner.faulttree.logic import DerivedNaming, Logic

_MACHINES = re.compile(r"(fan|pump|generator|engine|compressor|chiller|motor|turbine|blower)$")
_SHORT_WORDS = "no|air|oil|gas|ink|fan|bus|top|hot|low|raw|day|sea|arm|hub|tap|tie|dam|con"


def spoken(name: str) -> str:
    """`left_magneto` is words, but `FT_101` is a tag."""
    return name.replace("_", " ") if re.fullmatch(r"[a-z]{2,}(_[a-z]{2,}|_[0-9]+)+", name) else name


def sentence(text: str) -> str:
    """A short first word may be an acronym, and one with a digit is a tag."""
    return (
        text[0].upper() + text[1:]
        if re.match(rf"({_SHORT_WORDS}|[a-z]{{4,}})( |:|$)", text)
        else text
    )


class Words:
    def __init__(self, labels: Labels) -> None:
        self.labels, self.model, self.names = labels, labels.model, labels.names

    def item(self, id: str) -> str:
        """A component or a channel."""
        if id in self.names.links and not self.names.label("object", id):
            source, _, target = id.partition("@")[0].partition("->")
            if {source, target} <= self.names.nodes["object"].keys():
                return f"link from {self.item(source)} to {self.item(target)}"
        return self.names.label("object", id) or spoken(id)

    def bearer(self, capability: str) -> str:
        return self.item(self.model.architecture.bearers[capability])

    def resource(self, id: str) -> str:
        return spoken(self.labels.resource(id))

    def products(self, capability: str) -> str:
        return listed(
            [self.resource(id) for id in self.model.architecture.products.get(capability, ())], 3
        )

    def function(self, capability: str) -> str:
        if line := self.model.architecture.line_of.get(capability):
            return f"carry {self.resource(line.resource)}"
        products = self.products(capability)
        if capability in self.carriers and not products:
            return self.labels.action(capability) or "carry links"
        return self.labels.action(capability) or (f"supply {products}" if products else "")

    def event(self, id: str) -> str:
        kind, model = self.labels.event_kind(id), self.model
        if kind == "object":
            return sentence(f"{self.item(id)} fails")
        if kind == "mode":
            how = self.names.label(kind, id) or model.faults.modes[id].name
            joint = " " if re.match(r"(fails|leaks|bursts|trips|sticks)\b", how) else ": "
            return sentence(f"{self.item(model.faults.modes[id].bearer)}{joint}{how}")
        if kind != "capability":
            return self.labels.event(id)
        if line := model.architecture.line_of.get(id):
            return f"{self.channel_fails(id)} at its {'inlet' if id == line.input else 'outlet'}"
        action = self.labels.action(id)
        return sentence(f"{self.bearer(id)} fails" + (f" to {action}" if action else ""))

    def channel_fails(self, end: str) -> str:
        line = self.model.architecture.line_of[end]
        is_whole = len(self.model.architecture.borne[line.channel]) == 2
        how = "" if is_whole else f" to carry {self.resource(line.resource)}"
        return sentence(f"{self.item(line.channel)} fails{how}")

    def lost(self, capability: str) -> str:
        """That a capability is in error, for whatever reason."""
        if line := self.model.architecture.line_of.get(capability):
            is_link, what = line.channel in self.names.links, self.resource(line.resource)
            if is_link and len(sources := self.sources(capability)) == 1:
                return f"No {what} from {sources[0]}"
            return f"No {what} through {self.item(line.channel)}"
        if action := self.labels.action(capability):
            return sentence(f"{self.bearer(capability)} does not {action}")
        if products := self.products(capability):
            return f"No {products} from {self.bearer(capability)}"
        return sentence(f"{self.bearer(capability)} is out of service")

    def sources(self, end: str) -> list[str]:
        """What feeds the channel that a transport capability belongs to."""
        line = self.model.architecture.line_of[end]
        return [self.bearer(id) for id in self.suppliers[line.input, line.resource]]

    def gate(self, subject: Subject) -> str:
        kind, capability, resource, is_vote, bottleneck, _ = subject
        if bottleneck:
            named = [
                id
                for id in bottleneck.through
                if self.model.architecture.bearers[id] not in self.names.links
            ]
            return self.labels.bottleneck(
                bottleneck._replace(through=tuple(named) or bottleneck.through)
            )
        if kind == "lost":
            return self.lost(capability)
        if resource not in self.names.nodes["resource"]:
            return self.labels.loss(capability, resource, False)
        need, what, who = (capability, resource), self.resource(resource), self.bearer(capability)
        if is_vote and (shortfall := self.labels.shortfall(need)):
            return self._too_few(need) or sentence(f"{shortfall} to {who}")
        return f"No {what} {'from' if kind == 'relay' else 'to'} {who}"

    def _too_few(self, need: tuple[str, str]) -> str | None:
        """Such as "Fewer than 3 of 4 fans running", where the suppliers are of one kind."""
        outputs, demand = self.suppliers[need], self.model.amounts.demands[need]
        if demand.denominator > 1 or any(
            (id, need[1]) in self.model.amounts.capacities for id in outputs
        ):
            return None
        sources = {
            name
            for id in outputs
            if id in self.model.architecture.line_of
            for name in self.sources(id)
        }
        stems = {re.sub(r"[ _-]*(\d+[A-Za-z]?|\b[A-Za-z])$", "", name) for name in sources}
        count = f"Fewer than {demand} of {len(outputs)}"
        if len(stems) == 1 and len(sources) == len(outputs) and len(stem := stems.pop()) > 1:
            plural = stem + ("es" if stem.endswith(("s", "x", "ch", "sh")) else "s")
            return f"{count} {plural} {'running' if _MACHINES.search(stem.lower()) else 'working'}"
        return f"{count} supplies of {self.resource(need[1])} to {self.bearer(need[0])}"

    @cached_property
    def carriers(self) -> set[str]:
        return {carrier for carrier, _, _ in self.model.architecture.carriers}

    @cached_property
    def suppliers(self) -> dict[tuple[str, str], list[str]]:
        found = defaultdict(list)
        for supplier, capability, resource in self.model.architecture.supplies:
            found[capability, resource].append(supplier)
        return found


class LogicWords:
    """The same for any logic. A finished tree keeps its own labels."""

    def __init__(self, logic: Logic) -> None:
        self.logic, naming = logic, logic.naming
        self.words = Words(naming.labels) if isinstance(naming, DerivedNaming) else None
        self.subjects = naming.subjects if isinstance(naming, DerivedNaming) else []

    def subject(self, gate: int) -> Subject | None:
        return self.subjects[gate - self.logic.circuit.events] if self.subjects else None

    def gate(self, gate: int) -> str:
        subject = self.subject(gate)
        if self.words and subject:
            return self.words.gate(subject)
        return self.logic.naming.describe(gate).label

    def event(self, id: str) -> str:
        if self.words:
            return self.words.event(id)
        return self.logic.naming.describe(self.logic.event_numbers[id]).label

    def entries(self, events: Sequence[str]) -> list[tuple[tuple[str, ...], str]]:
        """Events of which any one will do, with a channel's input and output as one entry."""
        is_split = self.words and self.words.labels.level == "capability"
        lines, present = (
            self.words.model.architecture.line_of if self.words and is_split else {},
            set(events),
        )
        found: list[tuple[tuple[str, ...], str]] = []
        for id in events:
            line = lines.get(id)
            if not (self.words and line and {line.input, line.output} <= present):
                found.append(((id,), self.event(id)))
            elif id == line.input:
                found.append(((line.input, line.output), self.words.channel_fails(id)))
        return found
