"""Rectangles on a page, and which of them lie at a point."""

import math
from collections import defaultdict
from typing import NamedTuple

Point = tuple[float, float]
_MOST_IN_A_SQUARE = 200


class Rectangle(NamedTuple):
    """An upright rectangle, given by its top left corner and its size."""

    x: float
    y: float
    width: float
    height: float

    def holds(self, point: Point) -> bool:
        """Return whether a point is inside it or on its border."""
        return 0 <= point[0] - self.x <= self.width and 0 <= point[1] - self.y <= self.height

    def encloses(self, other: "Rectangle") -> bool:
        """Return whether a different rectangle lies wholly within it."""
        corners = ((other.x, other.y), (other.x + other.width, other.y + other.height))
        return self != other and all(map(self.holds, corners))

    def grown(self, margin: float) -> "Rectangle":
        """Return it with a margin added on every side."""
        return self._resized(self.width + 2 * margin, self.height + 2 * margin)

    def turned(self, degrees: float) -> "Rectangle":
        """Return the upright rectangle around this one, once that is turned about its centre."""
        angle = math.radians(degrees)
        sin, cos = abs(math.sin(angle)), abs(math.cos(angle))
        width, height = self.width, self.height
        return self._resized(width * cos + height * sin, width * sin + height * cos)

    def _resized(self, width: float, height: float) -> "Rectangle":
        x, y = self.x + (self.width - width) / 2, self.y + (self.height - height) / 2
        return Rectangle(x, y, width, height)


class SpatialIndex:
    """Finds rectangles quickly, by filing each in a grid with squares of about its size."""

    def __init__(self, rectangles: dict[str, Rectangle]) -> None:
        self.rectangles = rectangles
        self.squares: dict[tuple[int, float, float], list[str]] = defaultdict(list)
        for key, (x, y, width, height) in rectangles.items():
            side = 1 << int(max(width, height)).bit_length()
            for column in {x // side, (x + width) // side}:
                for row in {y // side, (y + height) // side}:
                    self.squares[side, column, row].append(key)
        self.sides = sorted({side for side, _, _ in self.squares})

    def at(self, point: Point) -> list[str]:
        """Return the keys of the rectangles at a point, or none where too many are piled up."""
        near: list[str] = []
        for side in self.sides:
            square = self.squares.get((side, point[0] // side, point[1] // side), [])
            if len(square) > _MOST_IN_A_SQUARE:
                return []
            near += square
        return [key for key in near if self.rectangles[key].holds(point)]
