"""The family of all permutations of 1 to n, in lexicographic order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

from holobij.classical.codes import Coded
from holobij.classical.permutation_statistics import PERMUTATION_STATISTICS
from holobij.classical.remaining import smaller_later, with_smaller_later
from holobij.classical.tuples import Numbers, are_numbers, count_from_one


@dataclass(frozen=True)
class AllPermutations(Coded[Numbers]):
    """The digits of a permutation are its Lehmer code, which the listing does not use."""

    name = "Permutations"
    statistics = PERMUTATION_STATISTICS

    def objects(self, size: int) -> Iterator[Numbers]:
        return permutations(range(1, self.rankable(size) + 1))

    def size(self, value: Numbers) -> int:
        return len(value)

    def fault(self, value: object) -> str | None:
        return permutation_fault(value)

    def radices(self, size: int) -> Sequence[int]:
        return range(size, 0, -1)

    def encode(self, value: Numbers) -> Sequence[int]:
        return smaller_later(value)

    def decode(self, digits: Sequence[int], size: int) -> Numbers:
        return with_smaller_later(digits)


def permutation_fault(value: object) -> str | None:
    if not are_numbers(value):
        return "it is not a tuple of integers"
    return None if count_from_one(value) else f"it needs each of 1 to {len(value)} once"
