"""An analysis in one screen, for a terminal: the answer first, and then how to see more."""

import textwrap
from collections.abc import Iterator
from itertools import islice, product
from math import prod

from reasoner.analysis.cutsets.results import Analysis, settled_probability, top_event_of
from reasoner.common.phrases import counted, listed
from reasoner.reports.analysis.wording import (
    coverage,
    further_figures,
    meaning,
    probability_text,
    share,
    verdict,
)
from reasoner.reports.rendering import Rendering, printable
from reasoner.reports.review.alike import products
from reasoner.reports.review.words import LogicWords, spoken
from reasoner.reports.terminal import heading, paint

_LINES_OF_POINTS, _GROUPS, _SETS_LOOKED_AT, _NAMES = 6, 5, 5000, 4


def _apart(names: list[str], most: int) -> str:
    """A name may have commas of its own."""
    if not any("," in name for name in names[:most]):
        return listed(names, most)
    return "; ".join(names[:most]) + (f"; and {len(names) - most:,} more" if names[most:] else "")


class Summary:
    def __init__(self, result: Analysis, rendering: Rendering) -> None:
        self.result, self.rendering, self.top = result, rendering, top_event_of(result)
        self.words, self.width = (
            LogicWords(self.top.logic),
            max(40, min(rendering.width or 80, 110)),
        )

    def wrapped(self, text: str, indent: str = "  ") -> list[str]:
        more = " " * (len(indent) + 2)
        return textwrap.wrap(
            printable(text),
            self.width,
            initial_indent=indent,
            subsequent_indent=more,
            break_on_hyphens=False,
        )

    def answer(self) -> Iterator[str]:
        result = self.result
        yield heading(f"{self.words.gate(self.top.gate)} ({result.tle})", self.rendering)
        is_bad = result.single_points != () or any(not one.met for one in result.requirements)
        for line in self.wrapped(verdict(result), ""):
            yield paint(line, "error" if is_bad else "good", self.rendering.colour)
        if probability := probability_text(result):
            yield from self.wrapped(
                f"{(meaning(result) or 'probability').capitalize()}: {probability}", ""
            )
            for name, text in further_figures(result):
                yield from self.wrapped(f"{name}: {text}", "")
        yield from self._single_points()

    def _single_points(self) -> Iterator[str]:
        if points := self.result.single_points:
            names = [self._name(*entry) for entry in self.words.entries(points[:_SETS_LOOKED_AT])]
            shown = min(len(names), 100)
            while shown > 1 and len(self.wrapped(_apart(names, shown))) > _LINES_OF_POINTS:
                shown -= 1
            yield from ("", heading("Single points of failure", self.rendering))
            more = " and yet more" if len(points) > _SETS_LOOKED_AT else ""
            yield from self.wrapped(_apart(names, shown) + more)

    def _name(self, events: tuple[str, ...], label: str) -> str:
        """Where all is a failure, the word says nothing."""
        name = label.removesuffix(" fails")
        return spoken(events[0]) if name.casefold() == spoken(events[0]).casefold() else name

    def sets(self) -> Iterator[str]:
        result = self.result
        chances = dict(islice(result.cut_sets.with_probabilities(), _SETS_LOOKED_AT))
        groups = [one for one in products(chances) if one]
        has_data = result.cut_sets.has_probabilities

        def chance(group: list[list[str]]) -> float:
            return sum(chances[tuple(sorted(members))] or 0 for members in product(*group))

        groups = (
            sorted(groups, key=chance, reverse=True)
            if has_data
            else [g for g in groups if len(g) > 1]
        )
        title = "Likeliest cut sets" if has_data else "Smallest cut sets beyond those"
        if len(chances) != result.count:
            title += f", among the first {len(chances):,}"
        yield from ("", heading(title if groups else "Minimal cut sets", self.rendering))
        for group in groups[:_GROUPS]:
            part = share(chance(group), settled_probability(result)) if has_data else None
            percent = "" if part is None else "<1%" if part < 0.01 else f"{part:.0%}"
            lead = f"  {chance(group):.1e} {percent:>4}  " if has_data else "  - "
            size = prod(map(len, group))
            text = " with ".join(map(self._choice, group)) + (
                f" ({size:,} sets)" if size > 1 < len(group) else ""
            )
            yield from self.wrapped(text, lead)
        yield from self.wrapped(coverage(result).replace(", all listed", " in all"))

    def _choice(self, events: list[str]) -> str:
        """The likeliest come first."""
        chance = self.top.model.probability
        ordered = sorted(events, key=lambda id: -(chance(id) or 0))
        names = [self._name(*entry) for entry in self.words.entries(ordered)]
        return (
            names[0]
            if len(names) == 1
            else f"any of these {len(names):,} [{_apart(names, _NAMES - 1)}]"
        )

    def closing(self) -> Iterator[str]:
        yield from ("", heading("Assumptions", self.rendering))
        for text in self.result.scope.sentences():
            yield from self.wrapped(text)
        if codes := [one.code for one in self.result.findings if one.severity == "warning"]:
            text = f"{counted(len(codes), 'warning')} above: {listed(sorted(set(codes)))}."
            yield from ("", paint(text, "warning", self.rendering.colour))
        yield ""
        yield from self.wrapped(
            "More: -o report.html has it all, -o tree.pdf draws the tree, and --limit N lists the "
            "sets. Through a pipe, as with | less, you get the tree and the list as text.",
            "",
        )
