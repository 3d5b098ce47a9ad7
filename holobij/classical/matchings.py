"""Perfect matchings of 1 to n: set partitions into pairs, in lexicographic order."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

from holobij.algebra.classes import FamilyClass
from holobij.classical.arcs import ARC_STATISTICS, elements, set_partition_fault
from holobij.classical.codes import Coded
from holobij.classical.remaining import Remaining
from holobij.classical.tuples import Blocks


@dataclass(frozen=True)
class _Matchings(Coded[Blocks]):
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
