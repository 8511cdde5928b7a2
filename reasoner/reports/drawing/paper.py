"""Put a page on a sheet of paper, with a frame and a title block."""

from collections.abc import Sequence

from reasoner.reports.drawing.colours import ALARM, INK, MUTED
from reasoner.reports.drawing.scene import Group, Page, Shape, Text, rounded, straight, wrap
from reasoner.version import VERSION

SIZES = {"a4": (841.89, 595.28), "letter": (792.0, 612.0)}
"""The width and the height of each paper, in points and landscape."""
_EDGE, _BLOCK = 22, 30
_WARNINGS = "Warnings"


def area(size: str, is_upright: bool = False) -> tuple[float, float]:
    """Return the width and the height of the room for a drawing."""
    width, height = SIZES[size][::-1] if is_upright else SIZES[size]
    return width - 2 * _EDGE, height - 2 * _EDGE - _BLOCK - 6


def scale_on(page: Page, size: str) -> tuple[float, bool]:
    """Return the scale at which a page fits the paper, and whether the sheet is then upright."""
    wide, tall = (
        min(1.0, width / page.width, height / page.height)
        for width, height in (area(size), area(size, is_upright=True))
    )
    return (tall, True) if tall > wide * 1.05 else (wide, False)


def smallest_type(page: Page, size: str) -> float:
    """Return the size on paper of the page's smallest text."""
    texts = (item for group in page.groups for item in group.items if isinstance(item, Text))
    return scale_on(page, size)[0] * min(text.size for text in texts)


def on_paper(
    page: Page, size: str, title: Sequence[tuple[str, str]], number: str, warnings: str = ""
) -> Page:
    """Return the sheet. `warnings` says how many there are, and where."""
    scale, is_upright = scale_on(page, size)
    width, height = SIZES[size][::-1] if is_upright else SIZES[size]
    left, top = (width - scale * page.width) / 2, _EDGE + 3
    cells = [
        *((name.capitalize(), text) for name, text in title),
        *([(_WARNINGS, warnings)] if warnings else []),
        ("Made with", f"cig-reason {VERSION}"),
        ("Page", number),
    ]
    groups = [group.moved(left, top, scale) for group in page.groups]
    return Page(width, height, page.title, [*groups, _frame(width, height, cells)])


def _frame(width: float, height: float, cells: list[tuple[str, str]]) -> Group:
    inner, top = width - 2 * _EDGE, height - _EDGE - _BLOCK
    items: list[Shape | Text] = [
        Shape(rounded(_EDGE, _EDGE, inner, height - 2 * _EDGE), width=0.6),
        Shape(straight((_EDGE, top), (width - _EDGE, top)), width=0.6),
    ]
    shares = [min(60, max(len(name), len(text))) + 6 for name, text in cells]
    x = float(_EDGE)
    for (name, text), share in zip(cells, shares, strict=True):
        room = inner * share / sum(shares)
        lines = wrap(text, room - 8, 7.5)
        lines = lines if len(lines) <= 2 else [lines[0], lines[1][:-2] + " …"]
        items.append(Shape(straight((x, top), (x, top + _BLOCK)), width=0.6))
        items.append(Text(x + 4, top + 9, name, 7, MUTED, centred=False))
        colour = ALARM if name == _WARNINGS else INK
        items += [
            Text(x + 4, top + 18.5 + 8.5 * row, line, 7.5, colour, colour == ALARM, centred=False)
            for row, line in enumerate(lines)
        ]
        x += room
    return Group(items)
