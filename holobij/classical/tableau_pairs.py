"""Pairs (P, Q) of standard tableaux of one shape.

Nothing here uses RSK, so that a check of RSK means something. The pairs come by the row of 1 in P,
then of 2 and so on, and then by the row of n in Q, then of n - 1 and so on.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from math import factorial
from typing import TypeAlias

from holobij.algebra.classes import FamilyClass
from holobij.classical import tableaux
from holobij.classical.tableaux import row_word, shape_of, tableau_fault, with_row_word
from holobij.classical.tuples import Blocks, Numbers, TupleFamily
from holobij.classical.young_lattice import Step, Steps, steps_down, steps_up

Pair: TypeAlias = tuple[Blocks, Blocks]


@dataclass(frozen=True)
class _OnOne:
    """A statistic of one tableau of the two."""

    statistic: Callable[[Blocks], int]
    which: int

    def __call__(self, pair: Pair) -> int:
        return self.statistic(pair[self.which])


@dataclass(frozen=True)
class _TableauPairs(TupleFamily[Pair]):
    """If the entries 1 to k of P have a shape with f tableaux, f·n!/k! pairs start in that way."""

    name = "TableauPairs"
    largest_ranked = 5000
    statistics = {  # noqa: RUF012
        "rows": _OnOne(tableaux.rows, 0),
        "columns": _OnOne(tableaux.columns, 0),
        "p_descents": _OnOne(tableaux.descents, 0),
        "q_descents": _OnOne(tableaux.descents, 1),
        "p_major_index": _OnOne(tableaux.major_index, 0),
        "q_major_index": _OnOne(tableaux.major_index, 1),
    }

    def objects(self, size: int) -> Iterator[Pair]:
        by_shape: dict[Numbers, list[Blocks]] = {}  # there are about √n! tableaux in all
        for word, shape, number in _walks((), 1, steps_up(size), self.rankable(size)):
            if shape not in by_shape:
                walks = _walks(shape, number, steps_down(size), size)
                by_shape[shape] = [with_row_word(reversed(rows)) for rows, _, _ in walks]
            first = with_row_word(word)
            for second in by_shape[shape]:
                yield first, second

    def size(self, value: Pair) -> int:
        return sum(shape_of(value[0]))

    def fault(self, value: object) -> str | None:
        if not (isinstance(value, tuple) and len(value) == 2):
            return "it is not a pair of tableaux"
        if fault := tableau_fault(value[0]) or tableau_fault(value[1]):
            return fault
        return None if shape_of(value[0]) == shape_of(value[1]) else "the two shapes differ"

    def total(self, size: int) -> int:
        return factorial(size)

    def place_of(self, value: Pair, size: int) -> int:
        shape: Numbers = ()
        place, number, up, down = 0, 1, steps_up(size), steps_down(size)
        for entry, row in enumerate(row_word(value[0]), 1):
            shape, number, skipped = _step_in(row, up(shape, number))
            place = place * entry + skipped
        for row in reversed(row_word(value[1])):
            shape, number, skipped = _step_in(row, down(shape, number))
            place += skipped
        return place

    def at_place(self, size: int, place: int) -> Pair:
        shape: Numbers = ()
        first, second, number, weight = [], [], 1, factorial(size)
        up, down = steps_up(size), steps_down(size)
        for entry in range(1, size + 1):
            weight //= entry
            (row, shape, number), place = _step_to(place, up(shape, number), weight)
            first.append(row)
        for _ in range(size):
            (row, shape, number), place = _step_to(place, down(shape, number), 1)
            second.append(row)
        return with_row_word(first), with_row_word(reversed(second))


def _step_in(own: int, steps: Iterable[Step]) -> tuple[Numbers, int, int]:
    """The shape after the step in one row, its number, and the sum of those of earlier steps."""
    skipped = 0
    for row, shape, number in steps:
        if row == own:
            return shape, number, skipped
        skipped += number
    raise ValueError(f"no cell can change in row {own}")


def _step_to(place: int, steps: Iterable[Step], weight: int) -> tuple[Step, int]:
    """The step whose pairs hold a place, and the place among those."""
    share, rest = divmod(place, weight)
    for step in steps:
        if share < step[2]:
            break
        share -= step[2]
    return step, share * weight + rest


def _walks(
    start: Numbers, number: int, steps: Steps, length: int
) -> Iterator[tuple[Numbers, Numbers, int]]:
    """The rows of each walk of so many steps, in lexicographic order, with where it ends."""
    pending: list[tuple[Numbers, Numbers, int]] = [((), start, number)]
    while pending:
        rows, shape, number = walk = pending.pop()
        if len(rows) == length:
            yield walk
        else:
            pending += [((*rows, row), end, own) for row, end, own in steps(shape, number)][::-1]


tableau_pairs = FamilyClass(_TableauPairs())
