"""The usual diagrams of the catalog's objects, on a grid or on a circle."""

from collections.abc import Collection, Iterable, Sequence
from itertools import accumulate, combinations, pairwise
from math import cos, pi, sin, sqrt

from holobij.tools.drawing.panels import Diagram
from holobij.tools.drawing.shapes import (
    BLACK,
    DOT,
    FONT,
    LETTER,
    Circle,
    Curve,
    Line,
    Number,
    Point,
    Polygon,
    Shape,
)
from holobij.tools.drawing.terminal import Canvas

_STEP, _CELL = 14, 20
_LEAST_RADIUS, _SHADE = 42, "dde6f3"
_PIECES = 16  # straight segments in a curve
_MOST_CORNERS = 12  # a larger polygon gets curved diagonals


def dyck_path(word: Sequence[int]) -> Diagram:
    return motzkin_path([1 if step else -1 for step in word])


def motzkin_path(rises: Sequence[int]) -> Diagram:
    """A wrong image may go below the ground, or end above it."""
    heights = list(accumulate(rises, initial=0))
    top, bottom = max(heights), min(heights)
    corners: list[Point] = [(_STEP * x, _STEP * (top - y)) for x, y in enumerate(heights)]
    shapes = _grid(len(rises), top - bottom, _STEP)
    shapes += [Curve(corners), *(Circle(at, DOT / 2, BLACK) for at in corners)]
    canvas = Canvas()
    for column, (before, after) in enumerate(pairwise(heights)):
        canvas.write(-min(before, after), column, "_/\\"[after - before])
    return Diagram(shapes, _STEP * len(rises), _STEP * (top - bottom), canvas.lines())


def dot_plot(entries: Sequence[int]) -> Diagram:
    """The graph of a permutation: the dot of place i is at height p(i), which is written below."""
    top = max(len(entries), *entries)
    cell, width = _cell_for(top), len(str(top))
    shapes = _grid(len(entries), top, cell)
    for place, entry in enumerate(entries):
        shapes.append(Circle((cell * (place + 0.5), cell * (top - entry + 0.5)), DOT + 1, BLACK))
        shapes.append(Number((cell * (place + 0.5), cell * top + 0.9 * FONT), entry))
    rows = [["●" if entry == row else "·" for entry in entries] for row in range(top, 0, -1)]
    lines = [" ".join(str(sign).rjust(width) for sign in row) for row in [*rows, entries]]
    return Diagram(shapes, cell * len(entries), cell * top + 1.2 * FONT, lines)


def young_diagram(parts: Sequence[int]) -> Diagram:
    return tableau([[None] * part for part in parts])


def tableau(rows: Sequence[Sequence[int | None]]) -> Diagram:
    """In English notation, with the first row on top."""
    largest = max(entry or 0 for row in rows for entry in row)
    cell, width = _cell_for(largest) if largest else _STEP, len(str(largest)) + 3
    shapes, canvas = list[Shape](), Canvas()
    for y, (above, length) in enumerate(pairwise([0, *map(len, rows), 0])):
        shapes.append(Line((0, cell * y), (cell * max(above, length), cell * y)))
        canvas.across(2 * y, 0, width * max(above, length))
        for x in range(length + 1 if length else 0):
            shapes.append(Line((cell * x, cell * y), (cell * x, cell * (y + 1))))
            canvas.down(width * x, 2 * y, 2 * y + 2)
    for y, row in enumerate(rows):
        for x, entry in enumerate(row):
            if entry is not None:
                shapes.append(Number((cell * (x + 0.5), cell * (y + 0.5)), entry))
                canvas.write(2 * y + 1, width * x + 2, str(entry).rjust(width - 3))
    return Diagram(shapes, cell * max(map(len, rows)), cell * len(rows), canvas.lines())


def _cell_for(largest: int) -> float:
    return max(_CELL, LETTER * (len(str(largest)) + 1))


def _grid(columns: int, rows: int, cell: float) -> list[Shape]:
    """Squared paper, in faint lines."""
    width, height = cell * columns, cell * rows
    vertical = [Curve([(cell * x, 0), (cell * x, height)], True) for x in range(columns + 1)]
    horizontal = [Curve([(0, cell * y), (width, cell * y)], True) for y in range(rows + 1)]
    return [*vertical, *horizontal]


class _Ring:
    """Numbered points, clockwise, with the top between the last and the first.

    As text, the circle is cut open into a line.
    """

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
