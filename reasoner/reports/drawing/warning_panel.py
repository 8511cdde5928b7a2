"""The warnings of a run, in a panel that goes wherever its picture goes."""

from collections.abc import Iterable, Iterator
from math import inf

from reasoner.common.findings import Finding, in_turns, ranked
from reasoner.common.phrases import counted
from reasoner.reports.drawing.colours import ALARM, INK
from reasoner.reports.drawing.graphviz import dot_string
from reasoner.reports.drawing.scene import Group, Page, Shape, Text, rounded, wrap

_TYPE, _LINE, _GAP = 9, 11.5, 3
_MARGIN, _PADDING, _HEADING, _INDENT = 8, 8, 18, 10
_WIDEST, _DOT_WIDTH = 800, 640
_MOST_LINES = 120
_HEAD_CHARS, _TAIL_CHARS = 1100, 400
"""A longer message loses its middle, since the mend is at its end."""
_FILL = "#fff8e6"


class WarningPanel:
    """A panel of the warnings and errors among some findings. It is false if there are none."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.warnings = [one for one in ranked(findings) if one.severity != "note"]
        self.heading = counted(len(self.warnings), "warning")

    def __bool__(self) -> bool:
        return bool(self.warnings)

    def _entries(self, width: float) -> list[tuple[str, list[str]]]:
        """Return the text and lines of each warning that fits, and then a count of the others."""
        shown, room = {}, _MOST_LINES
        for index in in_turns(self.warnings):
            text = _shortened(f"[{self.warnings[index].code}] {self.warnings[index].message}")
            lines = wrap(text, width, _TYPE)
            if (room := room - len(lines)) < 0:
                break
            shown[index] = text, lines
        entries = [shown[index] for index in sorted(shown)]
        if left_out := len(self.warnings) - len(shown):
            text = f"Not shown: {counted(left_out, 'more warning')}. --format json has them all."
            entries.append((text, wrap(text, width, _TYPE)))
        return entries

    def pages(self, width: float, height: float = inf) -> list[Page]:
        """Return the panel, on as many pages of that size as it takes."""
        width, top = min(width, _WIDEST), _MARGIN + _PADDING + _HEADING
        left = _MARGIN + _PADDING
        pages, groups, y = [], list[Group](), float(top)
        for text, lines in self._entries(width - 2 * left - _INDENT):
            if groups and y + _LINE * len(lines) + _PADDING + _MARGIN > height:
                pages.append(self._framed(groups, width, y))
                groups, y = [], top
            items: list[Shape | Text] = [Shape(rounded(left, y + 4, 4, 4, 2), ALARM, ALARM)]
            items += [
                Text(left + _INDENT, y + _TYPE + _LINE * row, line, _TYPE, INK, centred=False)
                for row, line in enumerate(lines)
            ]
            groups.append(Group(items, text))
            y += _LINE * len(lines) + _GAP
        return [*pages, self._framed(groups, width, y)]

    def _framed(self, groups: list[Group], width: float, bottom: float) -> Page:
        left, height = _MARGIN + _PADDING, bottom + _PADDING - _GAP
        frame: list[Shape | Text] = [
            Shape(rounded(_MARGIN, _MARGIN, width - 2 * _MARGIN, height - _MARGIN), _FILL, ALARM),
            Text(left, left + 10, self.heading, 11, ALARM, bold=True, centred=False),
        ]
        return Page(width, height + _MARGIN, self.heading, [Group(frame), *groups])

    def above(self, page: Page) -> Page:
        """Return the page with the whole panel above its drawing."""
        if not self:
            return page
        (panel,) = self.pages(page.width)
        groups = [group.moved(0, panel.height) for group in page.groups]
        return Page(page.width, panel.height + page.height, page.title, [*panel.groups, *groups])

    def dot(self) -> Iterator[str]:
        """Yield the panel as one node. Each line is a string, as Graphviz limits their length."""
        if self:
            lines = [self.heading]
            for _, (first, *others) in self._entries(_DOT_WIDTH):
                lines += [f"• {first}", *(f"   {line}" for line in others)]
            label = ' + "\\l" +\n    '.join([*map(dot_string, lines), '""'])
            look = f'shape=note, style=filled, color="{ALARM}", fillcolor="{_FILL}"'
            yield f"  {{ rank=source; warnings [{look}, label=\n    {label}] }}\n"


def _shortened(text: str) -> str:
    if len(text) <= _HEAD_CHARS + _TAIL_CHARS:
        return text
    return f"{text[:_HEAD_CHARS]} … {text[-_TAIL_CHARS:]}"
