"""The curve and the uncertainty of a top event, as line charts."""

from collections.abc import Callable, Sequence
from math import ceil, floor, log10

from reasoner.analysis.cutsets.results import Analysis, Uncertainty
from reasoner.reports.drawing.colours import ALARM, MUTED
from reasoner.reports.drawing.scene import Group, Page, Point, Shape, Text, straight

_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 560, 250, 66, 536, 26, 208
_LINE, _GRID = "#1f5fa8", "#dde2e7"
Ticks = Sequence[tuple[float, str]]


def curve_plot(result: Analysis) -> Page:
    """Return the chart of the probability over the mission, with its mean if that was asked for."""
    points = result.curve or ()
    mark = result.probability if result.measure == "average" else None
    xs, ys = _ticks(points[-1][0], is_limit=True), _ticks(max(mark or 0, *(p for _, p in points)))
    page, scale = _chart("Probability", "Hours", xs, ys, points[-1][0], points)
    items = page.groups[0].items
    if mark is not None:
        (_, y) = scale((0, mark))
        items.append(Shape(straight((_LEFT, y), (_RIGHT, y)), stroke=ALARM, dashed=True))
        items.append(Text(_LEFT + 20, y - 4, "mean", 9, ALARM))
    return page


def uncertainty_plot(spread: Uncertainty) -> Page:
    """Return the chart of the samples, from percentile 1 to 99 and on a logarithmic axis."""
    points = [(log10(max(p, 1e-300)), n) for n, p in enumerate(spread.percentiles)][1:-1]
    low, high = floor(points[0][0]), ceil(points[-1][0] + 1e-9)
    xs = [(float(n), f"1e{n}") for n in range(low, high + 1, 1 + (high - low) // 8)]
    ys = [(float(n), f"{n}%") for n in range(0, 101, 25)]
    page, scale = _chart("Share of the samples that are lower", "Probability", xs, ys, high, points)
    items = page.groups[0].items
    for level in (5, 50, 95):
        x, y = scale(points[level - 1])
        text = f"{level}%: {spread.percentiles[level]:.2e}"
        items.append(Shape(straight((x, y), (x, _BOTTOM)), stroke=MUTED, dashed=True))
        items.append(Text(x + 6, y + (14 if level > 5 else 7), text, 9, centred=False))
    return page


def _ticks(highest: float, is_limit: bool = False) -> Ticks:
    highest = highest or 1
    unit = 10.0 ** floor(log10(highest / 4))
    step = next(unit * n for n in (1, 2, 5, 10) if highest / (unit * n) <= 6)
    count = floor(highest / step) if is_limit else ceil(highest / step)
    return [(step * n, f"{step * n:,.6g}") for n in range(count + 1)]


def _chart(
    up: str, across: str, xs: Ticks, ys: Ticks, end: float, points: Sequence[Point]
) -> tuple[Page, Callable[[Point], Point]]:
    """Return a chart of the points, and the function that places a point on it."""

    def scale(point: Point) -> Point:
        x = _LEFT + (_RIGHT - _LEFT) * (point[0] - xs[0][0]) / ((end - xs[0][0]) or 1)
        return x, _BOTTOM - (_BOTTOM - _TOP) * point[1] / ys[-1][0]

    items: list[Shape | Text] = [
        Text(8, 14, up, 10, MUTED, centred=False),
        Text((_LEFT + _RIGHT) / 2, _HEIGHT - 8, across, 10, MUTED),
    ]
    for value, text in ys:
        _, y = scale((0, value))
        items.append(Shape(straight((_LEFT, y), (_RIGHT, y)), stroke=_GRID))
        items.append(Text(_LEFT - 28, y + 3, text, 9, MUTED))
    for value, text in xs:
        x, _ = scale((value, 0))
        items.append(Shape(straight((x, _TOP), (x, _BOTTOM + 4)), stroke=_GRID))
        items.append(Text(x, _BOTTOM + 16, text, 9, MUTED))
    items.append(Shape(straight(*map(scale, points)), stroke=_LINE, width=1.6))
    return Page(_WIDTH, _HEIGHT, f"{up}, by {across.lower()}", [Group(items)]), scale
