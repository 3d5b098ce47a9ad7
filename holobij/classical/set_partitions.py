"""Partitions of the set 1 to n: increasing blocks, in the order of their first elements."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, combinations
from math import comb

from holobij.algebra.classes import FamilyClass
from holobij.classical.arcs import ARC_STATISTICS, BLOCK_STATISTICS, elements, set_partition_fault
from holobij.classical.tuples import Blocks, Numbers, TupleFamily
from holobij.support.subsets import Subsets


@dataclass(frozen=True)
class _SetPartitions(TupleFamily[Blocks]):
    """They come by the size of the first block, then by its elements, and then by the rest.

    Ranks in this order need only the Bell numbers, and no square table.
    """

    name = "SetPartitions"
    largest_ranked = 5000
    statistics = BLOCK_STATISTICS | ARC_STATISTICS

    def objects(self, size: int) -> Iterator[Blocks]:
        pending: list[Iterator[tuple[Blocks, Numbers]]]
        pending = [iter([((), tuple(range(1, self.rankable(size) + 1)))])]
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

    def total(self, size: int) -> int:
        return self._bell_numbers(size)[size]

    def place_of(self, value: Blocks, size: int) -> int:
        bell, place, left = self._bell_numbers(size), 0, list(range(1, size + 1))
        for block in value:
            others, joined = left[1:], block[1:]
            among = len(others)
            place += sum(comb(among, k) * bell[among - k] for k in range(len(joined)))
            place += Subsets(others, len(joined)).index(joined) * bell[among - len(joined)]
            left = _without(others, joined)
        return place

    def at_place(self, size: int, place: int) -> Blocks:
        bell, blocks, left = self._bell_numbers(size), [], list(range(1, size + 1))
        while left:
            others, k = left[1:], 0
            while place >= (skipped := comb(len(others), k) * bell[len(others) - k]):
                place, k = place - skipped, k + 1
            choice, place = divmod(place, bell[len(others) - k])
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
