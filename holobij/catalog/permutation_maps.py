"""Foata's two transformations of permutations, and Lehmer's code."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from holobij.bijections.bijection import Bijection
from holobij.catalog.permutation_classes import permutations
from holobij.catalog.permutation_statistics import cycles_of, descents
from holobij.catalog.remaining import smaller_later, with_smaller_later
from holobij.catalog.tuples import Codes, Numbers
from holobij.classes.combinatorial_class import FamilyClass
from holobij.classes.statistics import by_their_names


def _erase_brackets(permutation: Numbers) -> Numbers:
    """Write the cycles one after another, each from its largest entry, with those increasing."""
    cycles = cycles_of(permutation, starts=range(len(permutation), 0, -1))
    return tuple([entry for cycle in reversed(cycles) for entry in cycle])


def _restore_brackets(word: Numbers) -> Numbers:
    """A cycle ends where the next left-to-right maximum comes."""
    images = [0] * len(word)
    steps = pairwise((*word, len(word) + 1))
    for (entry, following), leader in zip(steps, accumulate(word, max), strict=True):
        images[entry - 1] = min(following, leader)
    return tuple(images)


def _rotate_blocks(word: list[int], pivot: int) -> list[int]:
    """Cut after each entry on the same side of the pivot as the last, and move it to the front of
    its block.
    """
    rotated, block = [], list[int]()
    for entry in word:
        if (entry > pivot) == (word[-1] > pivot):
            rotated += [entry, *block]
            block = []
        else:
            block.append(entry)
    return rotated


def _to_inversions(permutation: Numbers) -> Numbers:
    word: list[int] = []
    for entry in permutation:
        word = [*_rotate_blocks(word, entry), entry]
    return tuple(word)


def _to_major_index(permutation: Numbers) -> Numbers:
    """Read backwards, the same rotation undoes itself."""
    word, entries = list(permutation), []
    while word:
        entries.append(word.pop())
        word = _rotate_blocks(word[::-1], entries[-1])[::-1]
    return tuple(reversed(entries))


foata_fundamental = Bijection(
    permutations,
    permutations,
    _erase_brackets,
    _restore_brackets,
    name="foata-fundamental",
    statistics=[("cycles", "left_to_right_maxima"), ("deficiencies", "descents")],
)

foata = Bijection(
    permutations,
    permutations,
    _to_inversions,
    _to_major_index,
    name="foata",
    statistics=[("major_index", "inversions"), "inverse_descents", "inverse_major_index"],
)


def zeros(code: Numbers) -> int:
    return code.count(0)


@dataclass(frozen=True)
class _LehmerCodes(Codes):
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
