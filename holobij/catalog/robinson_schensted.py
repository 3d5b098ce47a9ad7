"""Standard tableaux, their pairs, and the Robinson-Schensted correspondence.

The pairs are listed and ranked without RSK, so that a check of RSK means something. A pair (P, Q)
is a walk in Young's lattice, up by the entries of P and then down by those of Q. Pairs are in the
lexicographic order of the rows that their walks change.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from math import factorial
from typing import TypeAlias

from holobij.bijections.bijection import Bijection
from holobij.catalog import young_tableaux
from holobij.catalog.permutation_classes import permutations
from holobij.catalog.remaining import Remaining
from holobij.catalog.tuples import Blocks, Numbers, TupleFamily
from holobij.catalog.young_tableaux import (
    TABLEAU_STATISTICS,
    Step,
    Steps,
    row_word,
    shape_of,
    steps_down,
    steps_up,
    tableau_fault,
    with_row_word,
)
from holobij.classes.combinatorial_class import FamilyClass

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
    size_limit = 5000
    statistics = {  # noqa: RUF012
        "rows": _OnOne(young_tableaux.rows, 0),
        "columns": _OnOne(young_tableaux.columns, 0),
        "p_descents": _OnOne(young_tableaux.descents, 0),
        "q_descents": _OnOne(young_tableaux.descents, 1),
        "p_major_index": _OnOne(young_tableaux.major_index, 0),
        "q_major_index": _OnOne(young_tableaux.major_index, 1),
    }

    def objects(self, size: int) -> Iterator[Pair]:
        by_shape: dict[Numbers, list[Blocks]] = {}  # there are about √n! tableaux in all
        for word, shape, tableaux in _walks((), 1, steps_up(size), self.within_limit(size)):
            if shape not in by_shape:
                walks = _walks(shape, tableaux, steps_down(size), size)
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

    def _count(self, size: int) -> int:
        return factorial(size)

    def _rank(self, value: Pair, size: int) -> int:
        shape: Numbers = ()
        rank, tableaux, up, down = 0, 1, steps_up(size), steps_down(size)
        for entry, row in enumerate(row_word(value[0]), 1):
            shape, tableaux, skipped = _rank_step(row, up(shape, tableaux))
            rank = rank * entry + skipped
        for row in reversed(row_word(value[1])):
            shape, tableaux, skipped = _rank_step(row, down(shape, tableaux))
            rank += skipped
        return rank

    def _unrank(self, size: int, rank: int) -> Pair:
        shape: Numbers = ()
        first, second, tableaux, weight = [], [], 1, factorial(size)
        up, down = steps_up(size), steps_down(size)
        for entry in range(1, size + 1):
            weight //= entry
            (row, shape, tableaux), rank = _unrank_step(rank, up(shape, tableaux), weight)
            first.append(row)
        for _ in range(size):
            (row, shape, tableaux), rank = _unrank_step(rank, down(shape, tableaux), 1)
            second.append(row)
        return with_row_word(first), with_row_word(reversed(second))


def _rank_step(own: int, steps: Iterable[Step]) -> tuple[Numbers, int, int]:
    """The shape and the count of the step in row `own`, and the sum of the earlier counts."""
    skipped = 0
    for row, shape, tableaux in steps:
        if row == own:
            return shape, tableaux, skipped
        skipped += tableaux
    raise ValueError(f"no cell can change in row {own}")


def _unrank_step(rank: int, steps: Iterable[Step], weight: int) -> tuple[Step, int]:
    """The step that the pair of this rank takes, and its rank among the pairs that take it."""
    share, rest = divmod(rank, weight)
    for step in steps:
        if share < step[2]:
            break
        share -= step[2]
    return step, share * weight + rest


def _walks(
    start: Numbers, tableaux: int, steps: Steps, length: int
) -> Iterator[tuple[Numbers, Numbers, int]]:
    """Each walk of `length` steps in order: its rows, its last shape, and that shape's count."""
    pending: list[tuple[Numbers, Numbers, int]] = [((), start, tableaux)]
    while pending:
        rows, shape, tableaux = walk = pending.pop()
        if len(rows) == length:
            yield walk
        else:
            pending += [((*rows, row), end, own) for row, end, own in steps(shape, tableaux)][::-1]


tableau_pairs = FamilyClass(_TableauPairs())


def insert(permutation: Numbers) -> Pair:
    """Each entry takes the place of the next larger one in a row, and bumps that one down."""
    rows: list[list[int]] = []
    grown = []
    for entry in permutation:
        depth = 0
        while depth < len(rows) and (row := rows[depth])[-1] > entry:
            place = bisect_left(row, entry)
            row[place], entry, depth = entry, row[place], depth + 1
        if depth == len(rows):
            rows.append([])
        rows[depth].append(entry)
        grown.append(depth)
    return tuple(map(tuple, rows)), with_row_word(grown)


def uninsert(pair: Pair) -> Numbers:
    """Empty the cells in the reverse of the order in which they came, and bump upwards."""
    rows, entries = [list(row) for row in pair[0]], []
    for depth in reversed(row_word(pair[1])):
        entry = rows[depth].pop()
        for row in reversed(rows[:depth]):
            place = bisect_left(row, entry) - 1
            row[place], entry = entry, row[place]
        entries.append(entry)
    return tuple(reversed(entries))


rsk = Bijection(
    permutations,
    tableau_pairs,
    insert,
    uninsert,
    name="rsk",
    statistics=[
        ("longest_increasing", "columns"),
        ("longest_decreasing", "rows"),
        ("descents", "q_descents"),
        ("inverse_descents", "p_descents"),
    ],
)


@dataclass(frozen=True)
class _StandardTableaux(TupleFamily[Blocks]):
    """They come in the lexicographic order of their involutions.

    An order by shapes would need a sum over all partitions of n, where this needs n numbers.
    """

    name = "Tableaux"
    size_limit = 10_000
    statistics = TABLEAU_STATISTICS

    def size(self, value: Blocks) -> int:
        return sum(shape_of(value))

    def fault(self, value: object) -> str | None:
        return tableau_fault(value)

    def _count(self, size: int) -> int:
        return self._involution_numbers(size)[size]

    def _rank(self, value: Blocks, size: int) -> int:
        numbers, left, rank = self._involution_numbers(size), Remaining(size), 0
        for point, partner in enumerate(uninsert((value, value)), 1):
            if partner >= point:
                left.take(point)
                size -= 1
            if partner > point:
                rank += numbers[size] + left.take(partner) * numbers[size - 1]
                size -= 1
        return rank

    def _unrank(self, size: int, rank: int) -> Blocks:
        numbers, left, involution = self._involution_numbers(size), Remaining(size), [0] * size
        while size:
            point = partner = left.take_at(0)
            size -= 1
            if rank >= numbers[size]:
                choice, rank = divmod(rank - numbers[size], numbers[size - 1])
                partner, size = left.take_at(choice), size - 1
            involution[point - 1], involution[partner - 1] = partner, point
        return insert(tuple(involution))[0]

    def _involution_numbers(self, size: int) -> list[int]:
        numbers = self.memo.get(_StandardTableaux._involution_numbers, [1, 1])
        if size >= len(numbers):
            numbers = numbers.copy()  # another thread may be reading it
            for n in range(len(numbers), size + 1):
                numbers.append(numbers[-1] + (n - 1) * numbers[-2])
            self.memo[_StandardTableaux._involution_numbers] = numbers
        return numbers


standard_tableaux = FamilyClass(_StandardTableaux())
