"""Diagrams on squared paper: paths, permutations, partitions and tableaux."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from holobij.tools.drawing.canvas import Canvas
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
    Shape,
)

_STEP, _CELL = 14, 20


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
    upright: list[list[Point]] = [
        [(cell * x, 0), (cell * x, cell * rows)] for x in range(columns + 1)
    ]
    level: list[list[Point]] = [
        [(0, cell * y), (cell * columns, cell * y)] for y in range(rows + 1)
    ]
    return [Curve(ends, is_faint=True) for ends in upright + level]
