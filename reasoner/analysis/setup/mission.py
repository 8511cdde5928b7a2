"""The mission that the options and the failure data under a top event imply."""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

from reasoner.common.digraph import components
from reasoner.common.findings import Finding
from reasoner.common.options.groups import Modelling
from reasoner.faulttree.logic import Logic
from reasoner.laws.events import BasicEvent
from reasoner.laws.mission import Mission, default_mission, repeating_after
from reasoner.laws.models import Tested


class Renewal(NamedTuple):
    """The proof tests of some events, and whether any ages unchecked. They set the mission."""

    test_intervals: frozenset[float] = frozenset()
    wears_on: bool = False
    """Whether any event has a rate, and no test, repair or exposure."""

    @classmethod
    def of(cls, events: Collection[BasicEvent]) -> "Renewal":
        """Return the renewal that the failure laws of some events imply."""
        laws = (event.model for event in events)
        intervals = frozenset(law.interval for law in laws if isinstance(law, Tested))
        return cls(intervals, bool(never_renewed(events)))

    def mission(self, options: Modelling) -> Mission:
        """Return the mission. Tests set its length only if nothing wears on across intervals."""
        hours, intervals = options.mission_time, self.test_intervals
        if hours is None and intervals and not self.wears_on:
            hours = default_mission(intervals)
        return Mission(hours, options.measure or ("average" if intervals else "end"))


def renewals(
    logic: Logic, tops: Collection[str], event: Callable[[str], BasicEvent]
) -> dict[str, Renewal]:
    """Return the renewal of the events under each top event, in one pass over the logic."""
    inputs = logic.circuit.inputs
    found: dict[int, Renewal] = {}
    for group in components(inputs, [logic.gates[top] for top in tops]):
        if group[0] < logic.circuit.events:
            renewal = Renewal.of([event(logic.events[group[0]])])
        else:
            below = {found[node] for gate in group for node in inputs[gate] if node in found}
            intervals = frozenset[float]().union(*(one.test_intervals for one in below))
            renewal = Renewal(intervals, any(one.wears_on for one in below))
        found.update(dict.fromkeys(group, renewal))
    return {top: found[logic.gates[top]] for top in tops}


def never_renewed(events: Iterable[BasicEvent]) -> list[str]:
    """Return the ids of the events that have a rate, and no test, repair or exposure."""
    return [
        event.id
        for event in events
        if event.model and not isinstance(event.model, Tested) and event.probability(None) is None
    ]


def capped_mission(renewal: Renewal, options: Modelling) -> Iterator[Finding]:
    """Yield a note if the default mission ends before the tests repeat."""
    hours = renewal.mission(options).hours
    is_default = options.mission_time is None and hours is not None
    if is_default and repeating_after(renewal.test_intervals) > (hours or 0):
        text = (
            f"The tests do not all repeat within 50 years, so the mission is {hours:g} hours. "
            "For the plant's own life, give --mission-time."
        )
        yield Finding("mission-capped", "note", text)
