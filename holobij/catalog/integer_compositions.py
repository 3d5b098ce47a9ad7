"""Compositions of an integer, as tuples of positive parts, in lexicographic order."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from holobij.catalog.integer_partitions import distinct_parts, largest_part, length, odd_parts
from holobij.catalog.permutation_statistics import ascents, descents
from holobij.catalog.tuples import MixedRadixFamily, Numbers, are_positive
from holobij.classes.combinatorial_class import FamilyClass
from holobij.classes.statistics import by_their_names


def first_part(parts: Numbers) -> int:
    return parts[0] if parts else 0


def last_part(parts: Numbers) -> int:
    return parts[-1] if parts else 0


def ones(parts: Numbers) -> int:
    return parts.count(1)


def major_index(parts: Numbers) -> int:
    """The sum of the places where one part ends and another starts."""
    return sum(accumulate(parts[:-1]))


@dataclass(frozen=True)
class _Compositions(MixedRadixFamily[Numbers]):
    """Between two units there is a digit: 0 to cut, and 1 to join."""

    name = "Compositions"
    equation = "(1 - 2z) C = 1 - z"
    statistics = by_their_names(
        length,
        largest_part,
        first_part,
        last_part,
        distinct_parts,
        odd_parts,
        ones,
        descents,
        ascents,
        major_index,
    )

    def size(self, value: Numbers) -> int:
        return sum(map(int, value))

    def fault(self, value: object) -> str | None:
        return None if are_positive(value) else "it is not a tuple of positive integers"

    def radices(self, size: int) -> Sequence[int]:
        return [2] * (size - 1)

    def encode(self, value: Numbers) -> Sequence[int]:
        return [digit for part in value for digit in [1] * (part - 1) + [0]][:-1]

    def decode(self, digits: Sequence[int], size: int) -> Numbers:
        cuts = [place for place, digit in enumerate(digits, 1) if not digit]
        return tuple([b - a for a, b in pairwise([0, *cuts, size])]) if size else ()


compositions = FamilyClass(_Compositions())
