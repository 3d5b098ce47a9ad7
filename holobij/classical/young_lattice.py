"""Steps of one cell between shapes, with the number of standard tableaux of each shape.

That number changes by Kerov's ratio, a product over the contents (column less row) of the cells
that can be added and of those that can be removed. The hook formula would visit every cell.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from math import prod
from typing import TypeAlias

from holobij.classical.tuples import Numbers

Step: TypeAlias = tuple[int, Numbers, int]  # the row that changes, the new shape, and its number
Steps: TypeAlias = Callable[[Numbers, int], Iterable[Step]]  # from a shape and its number
_LARGEST_REMEMBERED = 20


def steps_up(size: int) -> Steps:
    """The steps from a shape of up to this size, from the top row down."""
    return _listed_up if size <= _LARGEST_REMEMBERED else _up


def steps_down(size: int) -> Steps:
    """The steps from a shape of up to this size, from the top row down."""
    return _listed_down if size <= _LARGEST_REMEMBERED else _down


@cache
def _listed_up(shape: Numbers, tableaux: int) -> list[Step]:
    return list(_up(shape, tableaux))


@cache
def _listed_down(shape: Numbers, tableaux: int) -> list[Step]:
    return list(_down(shape, tableaux))


def _up(shape: Numbers, tableaux: int) -> Iterator[Step]:
    (outer, inner), lengths = _corners(shape), (*shape, 0)
    for row, content in outer.items():
        above = (sum(shape) + 1) * _distances(content, inner.values())
        larger = (*shape[:row], lengths[row] + 1, *shape[row + 1 :])
        yield row, larger, tableaux * above // _distances(content, outer.values())


def _down(shape: Numbers, tableaux: int) -> Iterator[Step]:
    outer, inner = _corners(shape)
    for row, content in inner.items():
        below = sum(shape) * _distances(content, inner.values())
        rest = (shape[row] - 1, *shape[row + 1 :]) if shape[row] > 1 else ()
        yield row, shape[:row] + rest, tableaux * _distances(content, outer.values()) // below


def _corners(shape: Numbers) -> tuple[dict[int, int], dict[int, int]]:
    """The contents of the cells that can be added, and of those that can be removed, by row."""
    lengths = (*shape, 0)
    ends = [row for row, length in enumerate(shape) if length > lengths[row + 1]]
    outer = {row: lengths[row] - row for row in [0, *(end + 1 for end in ends)]}
    return outer, {row: shape[row] - 1 - row for row in ends}


def _distances(content: int, others: Iterable[int]) -> int:
    return abs(prod([content - other for other in others if other != content]))
