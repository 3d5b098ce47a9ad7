"""Partitions of the set 1 to n: all of them, the noncrossing ones, and perfect matchings.

A partition has increasing blocks, in the order of their first elements.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations
from math import comb
from typing import cast

import numpy as np

from holobij._base.bit_source import BitSource
from holobij._base.subsets import Subsets
from holobij.catalog.arcs import (
    ARC_STATISTICS,
    BLOCK_STATISTICS,
    crossings,
    elements,
    set_partition_fault,
)
from holobij.catalog.remaining import Remaining
from holobij.catalog.tuples import (
    Blocks,
    MixedRadixFamily,
    Numbers,
    TupleFamily,
    require_room_to_draw,
)
from holobij.classes.combinatorial_class import FamilyClass
from holobij.trees.families.all_trees import plane_trees
from holobij.trees.families.ranking import MAX_COUNTED_SIZE
from holobij.trees.tree import Tree, trusted_tree, word_of


@dataclass(frozen=True)
class _SetPartitions(TupleFamily[Blocks]):
    """Ordered by the size of the first block, then by its elements, and then by the rest.

    Ranks in this order need only the Bell numbers, and no square table.
    """

    name = "SetPartitions"
    size_limit = 5000
    statistics = BLOCK_STATISTICS | ARC_STATISTICS

    def objects(self, size: int) -> Iterator[Blocks]:
        pending: list[Iterator[tuple[Blocks, Numbers]]]
        pending = [iter([((), tuple(range(1, self.within_limit(size) + 1)))])]
        while pending:
            for blocks, left in pending[-1]:
                if left:
                    pending.append(_with_one_more_block(blocks, left))
                    break
                yield blocks
            else:
                pending.pop()

    def size(self, value: Blocks) -> int:
        return elements(value)

    def fault(self, value: object) -> str | None:
        return set_partition_fault(value)

    def _count(self, size: int) -> int:
        return self._bell_numbers(size)[size]

    def _rank(self, value: Blocks, size: int) -> int:
        bell, rank, left = self._bell_numbers(size), 0, list(range(1, size + 1))
        for block in value:
            others, joined = left[1:], block[1:]
            among = len(others)
            rank += sum(comb(among, k) * bell[among - k] for k in range(len(joined)))
            rank += Subsets(others, len(joined)).index(joined) * bell[among - len(joined)]
            left = _without(others, joined)
        return rank

    def _unrank(self, size: int, rank: int) -> Blocks:
        bell, blocks, left = self._bell_numbers(size), [], list(range(1, size + 1))
        while left:
            others, k = left[1:], 0
            while rank >= (skipped := comb(len(others), k) * bell[len(others) - k]):
                rank, k = rank - skipped, k + 1
            choice, rank = divmod(rank, bell[len(others) - k])
            blocks.append((left[0], *(joined := Subsets(others, k)[choice])))
            left = _without(others, joined)
        return tuple(blocks)

    def _bell_numbers(self, size: int) -> list[int]:
        """By Aitken's triangle, of which only the last row is kept."""
        bell, row = self.memo.get(_SetPartitions._bell_numbers, ([1], [1]))
        while len(bell) <= size:
            row = list(accumulate(row, initial=row[-1]))
            bell = [*bell, row[0]]
            self.memo[_SetPartitions._bell_numbers] = bell, row
        return bell


def _with_one_more_block(blocks: Blocks, left: Numbers) -> Iterator[tuple[Blocks, Numbers]]:
    for k in range(len(left)):
        for joined in combinations(left[1:], k):
            yield (*blocks, (left[0], *joined)), tuple(_without(left[1:], joined))


def _without(numbers: Numbers | list[int], gone: Numbers) -> list[int]:
    taken = set(gone)
    return [number for number in numbers if number not in taken]


set_partitions = FamilyClass(_SetPartitions())


@dataclass(frozen=True)
class _Noncrossing(TupleFamily[Blocks]):
    """Ranked as plane trees.

    Node k has a child for each element of the block that starts at k, and the last node is a leaf.
    """

    name = "Noncrossing"
    equation = "N = 1 + z*N^2"
    size_limit = MAX_COUNTED_SIZE // 2 - 1
    statistics = BLOCK_STATISTICS | {k: f for k, f in ARC_STATISTICS.items() if f is not crossings}

    def objects(self, size: int) -> Iterator[Blocks]:
        return (_from_tree(tree) for tree in plane_trees.objects(size + 1))

    def size(self, value: Blocks) -> int:
        return elements(value)

    def fault(self, value: object) -> str | None:
        if fault := set_partition_fault(value):
            return fault
        return "two of its blocks cross" if crossings(cast(Blocks, value)) else None

    def _count(self, size: int) -> int:
        return plane_trees.count(size + 1)

    def _rank(self, value: Blocks, size: int) -> int:
        word = np.zeros(size + 1, np.int64)
        word[[block[0] - 1 for block in value]] = list(map(len, value))
        return plane_trees.rank(trusted_tree(word))

    def _unrank(self, size: int, rank: int) -> Blocks:
        return _from_tree(plane_trees.unrank(size + 1, rank))

    def _sample(self, size: int, bits: BitSource) -> Blocks:
        require_room_to_draw(self, size)
        return _from_tree(plane_trees.sample(size + 1, rng=bits))


def _from_tree(tree: Tree) -> Blocks:
    """An element that starts no block joins the last one that still has room."""
    blocks: list[list[int]] = []
    room: list[list[int]] = []  # a block stands here once for each element that it lacks
    for element, arity in enumerate(word_of(tree)[:-1].tolist(), 1):
        if arity:
            blocks.append([])
            room += [blocks[-1]] * arity
        room.pop().append(element)
    return tuple(map(tuple, blocks))


noncrossing_partitions = FamilyClass(_Noncrossing())


@dataclass(frozen=True)
class _Matchings(MixedRadixFamily[Blocks]):
    """The size is the number of points. A digit picks the partner of the least point left."""

    name = "Matchings"
    size_step = 2
    statistics = ARC_STATISTICS

    def size(self, value: Blocks) -> int:
        return elements(value)

    def fault(self, value: object) -> str | None:
        if fault := set_partition_fault(value):
            return fault
        are_pairs = all(len(block) == 2 for block in cast(Blocks, value))
        return None if are_pairs else "each block must be a pair"

    def has_objects(self, size: int) -> bool:
        return size % 2 == 0

    def radices(self, size: int) -> Sequence[int]:
        return range(size - 1, 0, -2)

    def encode(self, value: Blocks) -> Sequence[int]:
        left = Remaining(elements(value))
        return [left.take(point) for pair in value for point in pair][1::2]

    def decode(self, digits: Sequence[int], size: int) -> Blocks:
        left = Remaining(size)
        return tuple([(left.take_at(0), left.take_at(digit)) for digit in digits])


perfect_matchings = FamilyClass(_Matchings())
