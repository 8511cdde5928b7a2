"""The standard symbols of a fault tree."""

from reasoner.reports.drawing.colours import ALARM, PAPER
from reasoner.reports.drawing.scene import Point, Shape, Text, rounded, straight

_GATE_FILL, _EVENT_FILL = "#e3edf7", "#fdf3d8"
_HOUSE = straight((0, 0), (18, 8), (18, 24), (-18, 24), (-18, 8), (0, 0))
_DOME: list[Point] = [
    *straight((-14, 24), (-14, 13)),
    *((-14, 5), (-8, 0), (0, 0), (8, 0), (14, 5)),
    *straight((14, 13), (14, 24), (-14, 24)),
]
_SHIELD: list[Point] = [
    *((-15, 25), (-15, 12), (-10, 4), (0, 0), (10, 4), (15, 12), (15, 25)),
    *((7, 19), (-7, 19), (-15, 25)),
]


def gate(operator: str, x: float, top: float) -> list[Shape | Text]:
    """Return a gate's symbol: a dome for AND, a shield for OR or a vote, a house for a constant."""
    outline = {"AND": _DOME, "ALWAYS": _HOUSE, "NEVER": _HOUSE}.get(operator, _SHIELD)
    wider = max(1, len(operator) / 4.5) if outline is _SHIELD else 1
    return [
        Shape([(x + wider * dx, top + dy) for dx, dy in outline], _GATE_FILL, width=0.8),
        Text(x, top + (16.5 if outline is _SHIELD else 19), operator, 7, bold=True),
    ]


def triangle(x: float, top: float, number: int) -> list[Shape | Text]:
    """Return the symbol of a transfer, with the number of its gate."""
    half = 13 if number < 100 else 17
    outline = straight((x, top), (x + half, top + 21), (x - half, top + 21), (x, top))
    return [Shape(outline, PAPER, width=0.8), Text(x, top + 18.5, str(number), 7, bold=True)]


def event(x: float, y: float, is_undeveloped: bool, is_single_point: bool) -> list[Shape | Text]:
    """Return an event's symbol: a circle, or a diamond if it is undeveloped."""
    outline = rounded(x - 6, y - 6, 12, 12, 6)
    if is_undeveloped:
        outline = straight((x, y - 7), (x + 7, y), (x, y + 7), (x - 7, y), (x, y - 7))
    if is_single_point:
        return [Shape(outline, ALARM, ALARM), Text(x, y + 3, "!", 8.5, PAPER, bold=True)]
    return [Shape(outline, _EVENT_FILL, width=0.8)]
