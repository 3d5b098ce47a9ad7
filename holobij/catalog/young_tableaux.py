"""Standard tableaux: their statistics, and the steps of Young's lattice that count them.

A tableau is a tuple of rows, longest first. A step of one cell changes the number of tableaux by
Kerov's ratio, a product over the contents (column less row) of the cells that can be added and of
those that can be removed. The hook formula would visit every cell.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain, pairwise
from math import prod
from operator import lt
from typing import TypeAlias

from holobij.catalog.tuples import Blocks, Numbers, are_blocks, are_one_to_n, increases
from holobij.classes.statistics import by_their_names


def tableau_fault(value: object) -> str | None:
    if not are_blocks(value):
        return "a tableau is a tuple of rows, each a tuple of one or more integers"
    if not are_one_to_n(chain(*value)):
        return f"a tableau needs each of 1 to {sum(shape_of(value))} once"
    if not all(map(increases, value)):
        return "the rows of a tableau must increase"
    for above, row in pairwise(value):
        if len(row) > len(above):
            return "no row of a tableau may be longer than the one above it"
        if not all(map(lt, above, row)):
            return "the columns of a tableau must increase"
    return None


def shape_of(tableau: Blocks) -> Numbers:
    return tuple(map(len, tableau))


def row_word(tableau: Blocks) -> list[int]:
    """The row of each entry in turn, from 0."""
    word = [0] * sum(shape_of(tableau))
    for row, entries in enumerate(tableau):
        for entry in entries:
            word[entry - 1] = row
    return word


def with_row_word(word: Iterable[int]) -> Blocks:
    tableau: list[list[int]] = []
    for entry, row in enumerate(word, 1):
        if row == len(tableau):
            tableau.append([])
        tableau[row].append(entry)
    return tuple(map(tuple, tableau))


def rows(tableau: Blocks) -> int:
    return len(tableau)


def columns(tableau: Blocks) -> int:
    return len(tableau[0]) if tableau else 0


def odd_columns(tableau: Blocks) -> int:
    """The columns of odd length."""
    return sum(shape_of(tableau)[::2]) - sum(shape_of(tableau)[1::2])


def descents(tableau: Blocks) -> int:
    """The entries k such that k + 1 is in a lower row."""
    return sum(a < b for a, b in pairwise(row_word(tableau)))


def major_index(tableau: Blocks) -> int:
    """The sum of the descents."""
    return sum(entry for entry, (a, b) in enumerate(pairwise(row_word(tableau)), 1) if a < b)


TABLEAU_STATISTICS = by_their_names(rows, columns, odd_columns, descents, major_index)


# The row that changes, the new shape, and the number of tableaux of that shape.
Step: TypeAlias = tuple[int, Numbers, int]
Steps: TypeAlias = Callable[[Numbers, int], Iterable[Step]]  # from a shape and its count
_LARGEST_CACHED = 20


def steps_up(size: int) -> Steps:
    """The ways to add a cell, from the top row down, for shapes of up to this size."""
    return _cached_up if size <= _LARGEST_CACHED else _up


def steps_down(size: int) -> Steps:
    """The ways to remove a cell, from the top row down, for shapes of up to this size."""
    return _cached_down if size <= _LARGEST_CACHED else _down


@cache
def _cached_up(shape: Numbers, tableaux: int) -> list[Step]:
    return list(_up(shape, tableaux))


@cache
def _cached_down(shape: Numbers, tableaux: int) -> list[Step]:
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
