"""What the text and the Markdown of `diff` say, in the same words."""

import shlex
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from reasoner.analysis.commands.diff import Difference
from reasoner.analysis.cutsets.listing import Listing
from reasoner.analysis.design.comparison import Comparison
from reasoner.common.phrases import counted, listed
from reasoner.reports.analysis.wording import outward
from reasoner.reports.terminal import braced

_MOST_REASONS = 4


class Section(NamedTuple):
    title: str
    items: Sequence[str]
    is_detail: bool = False
    """Whether a reader may want it folded away."""


def verdict(result: Difference) -> str:
    if result.worse is None:
        return f"It is not known whether the new design is worse for {result.tle}."
    if not result.worse:
        tops = result.top_events
        which = result.tle if len(tops) == 1 else f"any of {len(tops):,} top events"
        if any(one.met is None for one in result.requirements):
            return f"The new design is NOT SHOWN to be no worse for {which}."
        return f"The new design is no worse for {which}."
    worse = [one.tle for one in result.top_events if one.worse]
    return f"The new design is WORSE for {listed(worse, 4)}."


def overview(result: Difference) -> list[tuple[str, ...]]:
    """A table of the top events that differ, the worse ones first."""
    rows: list[tuple[str, ...]] = [
        ("top event", "verdict", "single points", "cut sets", "probability")
    ]
    for one in differing(result):
        points = f"+{len(one.single_points_gained):,} -{len(one.single_points_lost):,}"
        sets = f"+{one.added_count:,} -{one.removed_count:,}" + (" or more" if one.stopped else "")
        state = "unknown" if one.worse is None else "worse" if one.worse else "no worse"
        rows.append((one.tle, state, points, sets, probabilities(one)))
    has_numbers = any(row[-1] for row in rows[1:])
    return [row if has_numbers else row[:-1] for row in rows]


def differing(result: Difference) -> list[Comparison]:
    def differs(one: Comparison) -> bool:
        has_moved = _chance(one.old_probability, one.old_bounds) != _chance(
            one.new_probability, one.new_bounds
        )
        return bool(one.worse is not False or one.added_count or one.removed_count or has_moved)

    tops = [one for one in result.top_events if differs(one) or len(result.top_events) == 1]
    return sorted(tops, key=lambda one: (True, None, False).index(one.worse))


def probabilities(one: Comparison) -> str:
    before, after = one.old_probability, one.new_probability
    old, new = _chance(before, one.old_bounds), _chance(after, one.new_bounds)
    if not old and not new:
        return ""
    if old == new and not one.probability_rose:
        return f"{old}, as before"
    text = f"{old or 'unknown'}, now {new or 'unknown'}"
    return f"{text} ({(after / before - 1) * 100:+.3g}%)" if before and after is not None else text


def _chance(exact: float | None, bounds: tuple[float, float] | None) -> str:
    if bounds:
        return f"{outward(bounds[0], -1)} to {outward(bounds[1], 1)}"
    return "" if exact is None else f"{exact:.6g}"


def sections(result: Difference, most: int) -> Iterator[Section]:
    """`most` bounds the items of each. What is left out is counted."""
    renames = [
        f"{old} seems to be {new} now. They count as two parts, unless you give --renamed "
        f"{shlex.quote(f'{old}={new}')}"
        for old, new in result.seemingly_renamed
    ]
    if renames:
        yield Section("Perhaps only renamed", cut(renames, len(renames), most))
    tops = differing(result)
    for one in tops[:most]:
        yield from _of_top(one, f" for {one.tle}" if len(result.top_events) > 1 else "", most)
    if len(tops) > most:
        yield Section(
            "Further top events", [f"{len(tops) - most:,} more differ. The JSON has all."]
        )
    for title, ids in (("old", result.only_in_old), ("new", result.only_in_new)):
        if ids:
            yield Section(
                f"Only in the {title} design, and so not compared", cut(ids, len(ids), most)
            )
    changes = list(map(str, result.changes))
    yield Section(f"Changes: {len(changes):,}", cut(changes, len(changes), most))


def _of_top(one: Comparison, of: str, most: int) -> Iterator[Section]:
    if gained := one.single_points_gained:
        items = [
            f"{id} ({_reasons(list(map(str, changes)))})" if changes else id
            for id, changes in islice(gained.items(), most)
        ]
        yield Section(f"New single points{of}: {len(gained):,}", cut(items, len(gained), most))
    if lost := one.single_points_lost:
        yield Section(f"No longer single points{of}: {len(lost):,}", cut(lost, len(lost), most))
    shows_harmful = one.harmful_count > len(gained) or any(len(set) != 1 for set in one.harmful)
    if shows_harmful:
        title = f"Sets that stop the new design and not the old{of}: {one.harmful_count:,}"
        yield Section(title, _sets(one.harmful, one.harmful_count, most))
    for what, sets, count in (
        ("added", one.added, one.added_count),
        ("removed", one.removed, one.removed_count),
    ):
        if count and not (what == "added" and count == one.harmful_count and shows_harmful):
            yield Section(f"{counted(count, 'cut set')} {what}{of}", _sets(sets, count, most), True)
    if one.stopped:
        reach = f" The comparison is complete up to order {one.complete_to_order}."
        text = f"Stopped: {one.stopped}.{reach if one.complete_to_order else ''}"
        yield Section(f"INCOMPLETE{of}", [text])


def _reasons(changes: list[str]) -> str:
    more = len(changes) - _MOST_REASONS
    return "; ".join(changes[:_MOST_REASONS]) + (f"; and {more:,} more" if more > 0 else "")


def _sets(sets: Listing, count: int, most: int) -> list[str]:
    items = [braced(one) if one else "{}: in error with no fault" for one in islice(sets, most)]
    return cut(items, count, most)


def cut(items: Sequence[str], total: int, most: int) -> list[str]:
    shown = list(items[:most])
    if total > len(shown):
        shown.append(f"and {total - len(shown):,} more, which JSON has with --limit all")
    return shown
