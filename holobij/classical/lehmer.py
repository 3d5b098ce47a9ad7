"""Lehmer's code: for each entry of a permutation, the number of smaller ones to its right."""

from collections.abc import Sequence
from dataclasses import dataclass

from holobij.algebra.bijection import Bijection
from holobij.algebra.classes import FamilyClass
from holobij.classical.codes import Words
from holobij.classical.permutation_statistics import descents
from holobij.classical.permutations import permutations
from holobij.classical.remaining import smaller_later, with_smaller_later
from holobij.classical.tuples import Numbers
from holobij.structure.statistics import by_their_names


def zeros(code: Numbers) -> int:
    return code.count(0)


@dataclass(frozen=True)
class _LehmerCodes(Words):
    name = "LehmerCodes"
    statistics = by_their_names(sum, zeros, descents)

    def radices(self, size: int) -> Sequence[int]:
        return range(size, 0, -1)


lehmer = Bijection(
    permutations,
    FamilyClass(_LehmerCodes()),
    smaller_later,
    with_smaller_later,
    name="lehmer",
    statistics=[("inversions", "sum"), ("right_to_left_minima", "zeros"), "descents"],
)
