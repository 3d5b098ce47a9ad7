"""The public classes of permutations: all of them, and those that avoid patterns."""

import re
from collections.abc import Iterable
from operator import methodcaller

from holobij._base.arguments import is_index, ordered
from holobij._base.text import brief
from holobij.catalog.permutation_families import (
    AllPermutations,
    Avoiders,
    CatalanAvoiders,
    permutation_fault,
)
from holobij.catalog.tuples import Numbers
from holobij.classes.combinatorial_class import FamilyClass
from holobij.pickling import made_by


class Permutations(FamilyClass[Numbers]):
    """A class of permutations of 1 to n, in one-line notation and in lexicographic order."""

    patterns: tuple[Numbers, ...]

    def __init__(self, patterns: tuple[Numbers, ...] = ()) -> None:
        self.patterns = patterns
        kind = CatalanAvoiders if [*map(len, patterns)] == [3] else Avoiders
        super().__init__(kind(patterns) if patterns else AllPermutations())

    def avoiding(self, *patterns: Iterable[int] | str | int) -> "Permutations":
        """Make the class of those permutations that contain none of some patterns.

        With one pattern of length 3, it counts and samples with no listing. Every other job goes
        through one, which makes each size from the one before.

        Parameters
        ----------
        *patterns : tuple, str or int
            Each is a permutation, written as (3, 2, 1), "321" or 321.

        Returns
        -------
        CombinatorialClass
            It has the statistics of permutations, and `avoiding` too.

        Examples
        --------
        >>> from holobij.catalog import permutations
        >>> separable = permutations.avoiding(2413, 3142)
        >>> separable, separable.count(6)
        (Av(2413, 3142), 394)
        """
        if not patterns:
            raise TypeError("avoiding needs a pattern, as in avoiding(321)")
        every = tuple(sorted({*self.patterns, *map(_pattern, patterns)}))
        return made_by(Permutations(every), methodcaller("avoiding", *every), permutations)


def _pattern(given: Iterable[int] | str | int) -> Numbers:
    if isinstance(given, str) or is_index(given):
        is_digits = re.fullmatch("[1-9]{1,9}", text := str(given))
        pattern = tuple(map(int, text)) if is_digits else ()
    else:
        pattern = tuple(ordered(given, "a pattern"))  # type: ignore[arg-type]
    if not pattern or permutation_fault(pattern):
        raise ValueError(
            "a pattern has each of 1 to k once, as (3, 2, 1) or 321 has, and each pattern is an "
            f"argument of its own; {brief(given)} is no pattern"
        )
    return tuple(map(int, pattern))


permutations = Permutations()
