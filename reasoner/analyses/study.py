"""A model under the modelling options: what every question starts from."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from reasoner.analyses.failure_data import Entry, bind, chance
from reasoner.analyses.options import Options, flag
from reasoner.analyses.subject import Subject
from reasoner.errors import UnknownNameError, UsageError
from reasoner.facts.architecture import Architecture
from reasoner.facts.completed import Level, Setting
from reasoner.facts.names import Kind, Name
from reasoner.findings import Finding, ranked
from reasoner.phrases import did_you_mean, listed, nearest
from reasoner.theory.gates import derive_gates
from reasoner.tree.labels import Labels
from reasoner.tree.logic import Logic, assemble_logic

_ARCHITECTURAL = ("by", "loops", "channel_supply", "unsupplied", "perfect_channels", "perfect_components")
_MEANINGS = {
    "sustained": "A running loop keeps itself going (--loops sustained).",
    "grounded": "In a loop, only what traces back to an origin works (--loops grounded).",
}


class Study:
    def __init__(self, subject: Subject, options: Options) -> None:
        self.subject, self.options, self.model = subject, options, subject.architecture
        self._findings = list(subject.findings)
        self.level: Level = options.by or self._level_of_data()
        self.setting = (
            self._setting(self.model) if self.model else Setting("capability", "sustained", True, "any", "fail")
        )
        for name in _ARCHITECTURAL:
            if subject.finished and getattr(options, name) != getattr(Options, name):
                subject.require_architecture(flag(name))
        self.data = bind(subject.entries, self._event_with_data, self.level, self._findings)

    @cached_property
    def labels(self) -> Labels:
        return Labels(self.subject.require_architecture("this"), self.level)

    def _level_of_data(self) -> Level:
        kinds = [{kind for kind, _ in entry.meanings} - {"cause", "external"} for entry in self.subject.entries]
        return "object" if any(kinds) and all("object" in some for some in kinds if some) else "capability"

    def _find(self, model: Architecture, name: str) -> Name:
        other: Kind = "capability" if self.level == "object" else "object"
        return model.names.find(name, (self.level, other, "fault", "cause", "external"))

    def _setting(self, model: Architecture) -> Setting:
        options = self.options
        loops = options.loops or model.loop_meaning
        failed = [self._find(model, name) for name in options.failed]
        perfect = [self._find(model, name) for name in options.perfect]

        def of(found: list[Name], *kinds: str) -> tuple[str, ...]:
            return tuple(sorted({id for kind, id in found if kind in kinds}))

        return Setting(
            by=self.level,
            loops="grounded" if loops == "grounded" else "sustained",
            loops_chosen=loops is not None,
            channel_supply=options.channel_supply,
            unsupplied=options.unsupplied,
            perfect_kinds=("channels",) * options.perfect_channels + ("components",) * options.perfect_components,
            perfect=tuple(sorted({self._event(model, kind, id) for kind, id in perfect if kind != "object"})),
            perfect_objects=of(perfect, "object"),
            erroneous=tuple(sorted({*model.erroneous, *of(failed, "capability")})),
            failed=of(failed, "fault", "cause", "external"),
            failed_objects=of(failed, "object"),
        )

    def _event(self, model: Architecture, kind: Kind, id: str) -> str:
        """The event that is named after something other than an object."""
        if self.level == "capability" or kind not in ("capability", "fault"):
            return id
        bearer = model.bearers[id] if kind == "capability" else model.faults[id]
        if kind == "fault" or len(model.borne[bearer]) > 1:
            raise UsageError(f"By object, {id} is no event of its own. Name {bearer}, or use --by capability.")
        return bearer

    def _event_with_data(self, entry: Entry) -> str | None:
        if not (model := self.model):
            return entry.name
        kinds: dict[Kind, str] = dict(entry.meanings)
        direct: tuple[Kind, ...] = ("cause", "external", self.level, "fault")
        for kind in direct:
            if kind in kinds and (kind, self.level) != ("fault", "object"):
                return kinds[kind]
        # An object and its only capability stand for each other.
        bearer = kinds.get("object") or model.bearers.get(kinds.get("capability", ""), "")
        if len(borne := model.borne.get(bearer, [])) == 1:
            return bearer if self.level == "object" else borne[0]
        return None

    def events_named(self, name: str) -> list[str]:
        """The events that a name stands for. By capability, an object stands for all of its own."""
        if self.subject.finished:
            return [_among(name, self.subject.finished.logic.events, "basic event")]
        model = self.subject.require_architecture("this")
        kind, id = self._find(model, name)
        if kind != "object" or self.level == "object":
            return [self._event(model, kind, id)]
        return model.borne.get(id, []) + [fault for fault, bearer in model.faults.items() if bearer == id]

    def top_named(self, name: str) -> str:
        if self.subject.finished:
            return _among(name, self.subject.finished.logic.gates, "gate")
        return self.subject.require_architecture("this").capability(name)

    def expected(self, names: Iterable[str]) -> list[str]:
        """The capabilities that are named, else those that the model expects, else none."""
        model = self.subject.require_architecture("this")
        return list(dict.fromkeys(map(model.capability, names))) or model.expected

    def logic(self, tops: Iterable[str], timed: bool = False) -> Logic:
        if finished := self.subject.finished:
            failed, perfect = (
                [self.events_named(n)[0] for n in names] for names in (self.options.failed, self.options.perfect)
            )
            return finished.logic.assuming(failed, perfect) if failed or perfect else finished.logic
        model = self.subject.require_architecture("this")
        return assemble_logic(model, self.setting, derive_gates(model, self.setting, tops, timed))

    @property
    def has_data(self) -> bool:
        return bool(self.subject.entries) or self.options.default_probability is not None

    def chance(self, event: str) -> float | None:
        """A rate with no mission time gives None, and never the default."""
        datum = self.data.get(event)
        return self.options.default_probability if datum is None else chance(datum, self.options.mission_time)

    def lack_of_data(self, events: list[str]) -> Finding:
        """Name the events that have no probability."""
        rates = [event for event in events if event in self.data]
        bare = [event for event in events if event not in self.data]
        parts = [
            f"There is no failure data for {listed(bare)}: give it with --data, or set --default-probability."
        ] * bool(bare)
        parts += [f"There is a failure rate but no time for {listed(rates)}: set --mission-time."] * bool(rates)
        return Finding("missing-data", "warning", " ".join(parts), tuple(events))

    def findings(self, capabilities: Iterable[str] | None = None) -> tuple[Finding, ...]:
        """The model's findings, with a warning for each loop among these capabilities (None: all)."""
        findings = self._findings
        if self.options.unsupplied == "external":
            findings = [_as_external(f) if f.code == "unsupplied-resource" else f for f in findings]
        if self.model and not self.setting.loops_chosen and self.model.loops:
            from reasoner.theory.violations import loop_findings

            within = set(self.model.bearers if capabilities is None else capabilities)
            findings = findings + loop_findings(self.model, [loop for loop in self.model.loops if loop[0] in within])
        return ranked(findings)

    def assumptions(self) -> Iterator[str]:
        options, setting = self.options, self.setting
        if model := self.model:
            what = "capability, declared fault" if self.level == "capability" else "component, channel"
            reason = ", as the failure data names only objects" if self.level == "object" and not options.by else ""
            yield f"Each {what} and common cause is one basic event (--by {self.level}{reason})."
            if options.channel_supply == "any":
                yield "One working supplier of a resource is enough, unless a demand says otherwise."
            else:
                yield "A channel needs every one of its producers (--channel-supply all)."
            if model.loops:
                yield _MEANINGS[setting.loops]
            if model.outside:
                fate = "comes from outside" if options.unsupplied == "external" else "is lost from the start"
                yield f"A resource that nothing supplies {fate} (--unsupplied {options.unsupplied})."
        failed = (*setting.erroneous, *setting.failed, *setting.failed_objects) if model else options.failed
        perfect = (*setting.perfect, *setting.perfect_objects) if model else options.perfect
        if failed:
            yield f"Failed from the start: {listed(failed, 50)}."
        if perfect := (*(f"all {kind}" for kind in setting.perfect_kinds), *perfect):
            yield f"Taken as perfect: {listed(perfect, 50)}."
        if options.mission_time is not None:
            yield f"Failure rates are constant, over a mission of {options.mission_time:g} hours."
        if options.default_probability is not None:
            yield f"An event with no data has the probability {options.default_probability:g}."
        yield "Basic events are independent, and nothing is repaired."


def _as_external(finding: Finding) -> Finding:
    text = finding.message.rpartition(" Connect a source")[0] + " It is taken as coming from outside."
    return replace(finding, message=text)


def _among(name: str, ids: Iterable[str], noun: str) -> str:
    if name not in ids:
        close = nearest(name, ids)
        raise UnknownNameError(f"The tree has no {noun} called '{name}'.{did_you_mean(close)}", close)
    return name
