"""The sets that an engine found: filtered, counted and listed, with how complete the list is."""

from functools import cached_property
from itertools import accumulate, islice, takewhile
from operator import mul
from typing import TYPE_CHECKING

from reasoner.analysis.cutsets.listing import Listing, list_family
from reasoner.analysis.cutsets.results import Analysis
from reasoner.analysis.cutsets.task import Task
from reasoner.engines.family import Family
from reasoner.engines.goal import Found
from reasoner.runtime.progress import announce

if TYPE_CHECKING:
    from reasoner.laws.grid import SetMeasure

_NEARLY = 1 - 1e-12
"""So that rounding drops no set that is exactly at the cut-off."""


class FoundSets:
    def __init__(self, task: Task, names: list[str], found: Found) -> None:
        self.task, self.options, self.names, self.found = task, task.options, names, found
        self.chances: list[float] = []
        """Empty if any is missing. An event that cannot matter counts as 0."""
        self.over_time: SetMeasure | None = None
        """For a mean or a peak. `chances` then has each event's own peak, which bounds that."""

    def _listed(
        self, family: Family, counts: dict[int, int], limit: int | None, likeliest_first: bool
    ) -> tuple[Listing, int | None]:
        return list_family(
            family, counts, self.names, self.chances, limit, likeliest_first, self.over_time
        )

    @cached_property
    def listed_order(self) -> int | None:
        """No set of a higher order is wanted, or could reach the cut-off."""
        max_order, cutoff = self.options.max_order, self.options.cutoff
        if not cutoff:
            return max_order
        likeliest = accumulate(sorted(self.chances, reverse=True), mul)
        order = sum(chance >= cutoff * _NEARLY for chance in likeliest)
        return order if max_order is None else min(order, max_order)

    def _filtered(self, family: Family) -> Family:
        if self.task.excluding:
            family = family.excluding(self.task.excluding)
        for events in self.task.containing:
            family = family.containing(events)
        return family

    def _above_cutoff(self, family: Family) -> tuple[Family, str | None]:
        """With the reason, if only the likeliest of them are kept."""
        if not (cutoff := self.options.cutoff):
            return family, None
        most, numbers = (
            self.task.effort.sets_above_cutoff,
            {id: n for n, id in enumerate(self.names)},
        )
        ranked, _ = self._listed(family, family.counts(self.listed_order), None, True)
        pairs = takewhile(
            lambda pair: (pair[1] or 0) >= cutoff * _NEARLY, ranked.with_probabilities()
        )
        sets = [tuple(sorted(map(numbers.__getitem__, ids))) for ids, _ in islice(pairs, most + 1)]
        reason = f"more than {most:,} sets reach the cut-off, and only the likeliest were kept"
        singly = [(event,) for event in range(len(self.names))]
        return Family.of(list(singly), sets[:most]), reason if len(sets) > most else None

    def describe(self, likeliest_first: bool) -> Analysis:
        announce("counting the sets")
        found, max_order = self.found, self.listed_order
        family, crowded = self._above_cutoff(self._filtered(found.family))
        counts = family.counts(max_order)
        listing, lowest_unlisted = self._listed(family, counts, self.task.limit, likeliest_first)
        is_counted = found.complete_to is None or (
            max_order is not None and found.has_all_up_to(max_order)
        )
        is_counted = is_counted and not crowded
        complete = is_counted and lowest_unlisted is None
        reaches = [found.complete_to, None if lowest_unlisted is None else lowest_unlisted - 1]
        reach = min((order for order in reaches if order is not None), default=-1)
        reach = -1 if crowded else reach
        single_points = None
        if found.has_all_up_to(1):
            single_points = tuple(sorted(id for one in self.sets_up_to(1, None) for id in one))
        return Analysis(
            tle=self.task.tle,
            cut_sets=listing,
            count=sum(counts.values()) if is_counted else None,
            count_by_order=counts if is_counted else None,
            complete=complete,
            complete_to_order=None if complete or reach < 0 else reach,
            single_points=single_points,
            engine=found.engine,
            stopped=found.stopped or crowded,
        )

    def sets_up_to(
        self, order: int | None, limit: int | None, likeliest_first: bool = False
    ) -> Listing:
        """Of all that were found, before any filter."""
        family = self.found.family
        if likeliest_first:
            return self._listed(family, family.counts(order), limit, True)[0]
        return list_family(family, family.counts(order), self.names, (), limit)[0]
