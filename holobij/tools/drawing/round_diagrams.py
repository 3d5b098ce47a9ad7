"""Diagrams on a circle: chords and triangulations. As text, the circle is cut open into a line."""

from collections.abc import Collection, Iterable, Sequence
from itertools import combinations, pairwise
from math import cos, pi, sin, sqrt

from holobij.tools.drawing.canvas import Canvas
from holobij.tools.drawing.panels import Diagram
from holobij.tools.drawing.shapes import (
    BLACK,
    DOT,
    LETTER,
    Circle,
    Curve,
    Line,
    Number,
    Point,
    Polygon,
    Shape,
)

_LEAST_RADIUS, _SHADE = 42, "dde6f3"
_PIECES = 16  # of a curve
_MOST_CORNERS = 12  # of a polygon whose diagonals are straight


class _Ring:
    """Numbered points, clockwise. The top lies between the last and the first."""

    def __init__(self, numbers: range) -> None:
        self.numbers = numbers
        self._margin = LETTER * (len(str(numbers[-1])) / 2 + 1.2)
        self.radius = max(_LEAST_RADIUS, 1.6 * self._margin * len(numbers) / (2 * pi))
        self.middle = self.radius + 1.5 * self._margin

    def at(self, number: float, beyond: float = 0) -> Point:
        angle = 2 * pi * (number - self.numbers[0] + 0.5) / len(self.numbers)
        reach = self.radius + beyond
        return self.middle + reach * sin(angle), self.middle - reach * cos(angle)

    def chord(self, start: int, end: int) -> list[Point]:
        """A straight chord between neighbours would hide in the circle, so it is bent inwards.

        This is the map from Klein's disc to Poincaré's, under which no new crossing appears.
        """
        first, last = (
            complex(*self.at(k)) - complex(self.middle, self.middle) for k in (start, end)
        )
        points = []
        for step in range(_PIECES + 1):
            straight = first + (last - first) * (1 - cos(pi * step / _PIECES)) / 2
            bent = straight / (1 + sqrt(max(0, 1 - abs(straight / self.radius) ** 2)))
            points.append((self.middle + bent.real, self.middle + bent.imag))
        return points

    def diagram(self, inside: Iterable[Shape], blocks: Iterable[Sequence[int]]) -> Diagram:
        dots = [Circle(self.at(number), DOT, BLACK) for number in self.numbers]
        names = [Number(self.at(number, self._margin), number) for number in self.numbers]
        lines = _as_arcs(blocks, self.numbers)
        return Diagram([*inside, *dots, *names], 2 * self.middle, 2 * self.middle, lines)


def chord_diagram(blocks: Sequence[Sequence[int]]) -> Diagram:
    """A pair is a chord, and a larger block is a shaded polygon."""
    ring, blocks = _Ring(range(1, max(map(max, blocks)) + 1)), list(map(sorted, blocks))
    turn = [ring.at(len(ring.numbers) * step / (4 * _PIECES)) for step in range(4 * _PIECES + 1)]
    shades, outlines = list[Shape](), [Curve(turn, is_faint=True)]
    for block in blocks:
        corners = [*block, block[0]] if len(block) > 2 else block
        if outline := [point for side in pairwise(corners) for point in ring.chord(*side)]:
            shades += [Polygon(outline, _SHADE)] if len(block) > 2 else []
            outlines.append(Curve(outline))
    return ring.diagram([*shades, *outlines], blocks)


def triangulation(triangles: Collection[Sequence[int]]) -> Diagram:
    ring = _Ring(range(max(map(max, triangles)) + 1))
    sides = sorted({side for each in triangles for side in combinations(sorted(each), 2)})
    is_crowded, base = len(ring.numbers) > _MOST_CORNERS, ring.numbers[-1]
    shapes = [
        Curve(ring.chord(i, j)) if is_crowded and 1 < j - i < base else Line(ring.at(i), ring.at(j))
        for i, j in sides
    ]
    return ring.diagram(shapes, [(i, j) for i, j in sides if j - i > 1])


def _as_arcs(blocks: Iterable[Sequence[int]], numbers: range) -> list[str]:
    """Each block is a comb over its points, higher than every shorter one that it meets."""
    canvas, width = Canvas(), len(str(numbers[-1]))
    columns = {number: (width + 2) * place + width - 1 for place, number in enumerate(numbers)}
    levels = dict.fromkeys(numbers, 0)
    for block in sorted(blocks, key=lambda block: block[-1] - block[0]):
        if len(block) > 1:
            covered = range(block[0], block[-1] + 1)
            levels |= dict.fromkeys(covered, level := 1 + max(map(levels.__getitem__, covered)))
            canvas.across(-level, columns[block[0]], columns[block[-1]])
            for number in block:
                canvas.down(columns[number], -level, 0)
    for number, column in columns.items():
        canvas.write(0, column + 1 - len(str(number)), str(number))
    return canvas.lines()
