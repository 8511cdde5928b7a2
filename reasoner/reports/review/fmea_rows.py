"""The effects of single faults, in the columns of an FMEA worksheet."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from reasoner.analysis.commands.fmea import FailureMode, Fmea
from reasoner.analysis.cutsets.enumeration import Enumeration
from reasoner.analysis.cutsets.task import task_of
from reasoner.analysis.cutsets.top_event import top_events
from reasoner.analysis.probability.compiled_top import CompiledTopEvent
from reasoner.analysis.setup.configured import ConfiguredModel
from reasoner.common.names import Element
from reasoner.common.options.groups import Analysing
from reasoner.common.phrases import listed
from reasoner.reports.review.words import Words, sentence

MOST_TOPS = 20
"""Criticality takes an analysis of each top event."""


class Row(NamedTuple):
    item: str
    function: str
    failure_mode: str
    local_effect: str
    end_effect: str
    compensating_provisions: str
    severity: str | None
    rate: float | None
    probability: float | None
    criticality: float | None


class Worksheet:
    def __init__(self, result: Fmea, model: ConfiguredModel) -> None:
        self.result, self.model, self.words = result, model, Words(model.labels)
        self.system = self.words.model
        self.needs_of: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for supplier, capability, resource in self.system.architecture.supplies:
            self.needs_of[supplier].append((capability, resource))

    def rows(self) -> Iterator[Row]:
        criticality, words = self._criticality(), self.words
        for mode in self.result.modes:
            kind, law = self.model.labels.event_kind(mode.event), self.model.event(mode.event).model
            stopped = mode.local or self.system.effects.of(Element(kind, mode.event))
            owner = mode.event if kind == "object" else words.names.owners.get(mode.event)
            item = "Common cause" if kind == "cause" or not owner else words.item(owner)
            functions = [] if kind == "cause" else filter(None, map(words.function, stopped))
            yield Row(
                sentence(item),
                sentence(listed(list(dict.fromkeys(functions)), 4)),
                words.event(mode.event),
                _joined([words.lost(id) for id in mode.local]) or "None: nothing expects it",
                _joined([words.lost(id) for id in mode.top_events]) or "None by itself",
                "None" if mode.single_point else _joined(list(self._provisions(mode))),
                mode.severity,
                law.parameters().get("failure_rate") if law else None,
                mode.probability,
                criticality.get(mode.event),
            )

    def _provisions(self, mode: FailureMode) -> Iterator[str]:
        """Where the loss stops spreading, and what still supplies that place."""
        words, lost = self.words, {*mode.lost, *self.result.already_in_error}
        needs = (need for id in mode.lost for need in self.needs_of[id] if need[0] not in lost)
        for consumer, resource in dict.fromkeys(needs):
            who, what = words.bearer(consumer), words.resource(resource)
            feeds = self._feeds(consumer, resource, lost)
            line = self.system.architecture.line_of.get(consumer)
            if line and {id for id, _ in self.needs_of[line.output]} <= {*feeds, *lost}:
                continue  # A two-way link that only leads back to its feed.
            names = (self._name_of_supply(id, lost | {consumer}, resource) for id in feeds)
            if named := listed(list(dict.fromkeys(names)), 3):
                yield sentence(f"{who} still gets {what} from {named}")
            elif hours := self.system.stores.hours.get(line.output if line else consumer):
                yield sentence(f"{who} lasts {hours:g} h without {what}")

    def _feeds(self, consumer: str, resource: str, lost: set[str]) -> list[str]:
        """Its suppliers that still work, and do not owe the resource to the consumer itself."""
        suppliers = self.words.suppliers

        def has_origin(supplier: str) -> bool:
            found, seen = [supplier], {supplier, consumer}
            for id in found:
                if not (before := suppliers.get((id, resource))):
                    return True
                found += [one for one in before if one not in seen and one not in lost]
                seen.update(before)
            return False

        return [id for id in suppliers[consumer, resource] if id not in lost and has_origin(id)]

    def _name_of_supply(self, supplier: str, lost: set[str], resource: str) -> str:
        line, words = self.system.architecture.line_of.get(supplier), self.words
        if not line:
            return words.bearer(supplier)
        sources = listed([words.bearer(id) for id in self._feeds(line.input, resource, lost)], 2)
        if not sources or line.channel in words.names.links:
            return sources or words.item(line.channel)
        return f"{sources} by {words.item(line.channel)}"

    def _criticality(self) -> dict[str, float]:
        """The largest for any top event that has an exact probability."""
        from reasoner.analysis.probability.importance import importance

        model, tops = self.model, self.result.top_events
        found: dict[str, float] = {}
        if not model.has_data or len(tops) > MOST_TOPS:
            return found
        for one in top_events(model, tops, Analysing()):
            task = task_of(one)
            enumeration = Enumeration(task)
            is_known = not enumeration.missing and task.exact_to is None
            if compiled := enumeration.compiled() if is_known else None:
                top = CompiledTopEvent(compiled.function, task.events, task.mission)
                for event, measures in importance(top, None).items():
                    found[event] = max(found.get(event, 0.0), measures.criticality or 0.0)
        return found


def _joined(texts: list[str], most: int = 4) -> str:
    distinct = list(dict.fromkeys(texts))
    more = f"; and {len(distinct) - most:,} more" if len(distinct) > most else ""
    return "; ".join(distinct[:most]) + more
