"""All permutations of 1 to n, and those that avoid patterns, in lexicographic order."""

import itertools
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import log
from operator import methodcaller
from typing import cast

from holobij._base.arguments import is_index, ordered
from holobij._base.bit_source import BitSource
from holobij._base.memory import require_memory
from holobij._base.stored import made_by
from holobij._base.text import brief
from holobij.catalog.path_statistics import area_sequence
from holobij.catalog.paths import dyck_words
from holobij.catalog.permutation_statistics import PERMUTATION_STATISTICS
from holobij.catalog.remaining import smaller_later, with_smaller_later
from holobij.catalog.tuples import (
    MixedRadixFamily,
    Numbers,
    are_numbers,
    are_one_to_n,
    increases,
    require_room_to_draw,
)
from holobij.classes.combinatorial_class import FamilyClass
from holobij.classes.family import Family
from holobij.classes.marks import Marks
from holobij.classes.objects import NotInClassError


@dataclass(frozen=True)
class AllPermutations(MixedRadixFamily[Numbers]):
    """The digits of a permutation are its Lehmer code, which the listing does not use."""

    name = "Permutations"
    statistics = PERMUTATION_STATISTICS

    def objects(self, size: int) -> Iterator[Numbers]:
        return itertools.permutations(range(1, self.within_limit(size) + 1))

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
    return None if are_one_to_n(value) else f"it needs each of 1 to {len(value)} once"


MAX_LISTED = 10**8  # entries, over all the avoiders of one size
MAX_LISTED_SIZE = 1000  # even one avoider of each size takes time n³
_ENOUGH_TO_EXTRAPOLATE = 20_000  # entries


@dataclass(frozen=True)
class Avoiders(Family[Numbers]):
    patterns: tuple[Numbers, ...]

    statistics = PERMUTATION_STATISTICS
    slow = ("count", "rank", "unrank", "sample")

    def __post_init__(self) -> None:
        vars(self).update(name=f"Av({', '.join(map(_written, self.patterns))})")

    def objects(self, size: int) -> Iterator[Numbers]:
        """Each size is made from the one before, and never by filtering all permutations."""
        # By Erdős and Szekeres, the class ends only if it avoids a rising and a falling pattern.
        ends = all(any(increases(p[::way]) for p in self.patterns) for way in (1, -1))
        if size > MAX_LISTED_SIZE and not ends:
            raise ValueError(f"{self} does this by listing, up to size {MAX_LISTED_SIZE:,}")
        level: set[Numbers] = {()}
        for own in range(1, size + 1):
            earlier, level = len(level), set(self._next_level(level, own))
            if not level:
                break
            self._require_room(len(level), len(level) / earlier, own, size)
        return iter(sorted(level))

    def size(self, value: Numbers) -> int:
        return len(value)

    def require(self, value: object) -> None:
        if not (fault := permutation_fault(value)):
            found = (each for each in self.patterns if _contains(cast(Numbers, value), each))
            if (pattern := next(found, None)) is None:
                return
            fault = f"it contains {_written(pattern)}"
        raise NotInClassError(f"{brief(value)} is not in {self}: {fault}")

    def _next_level(self, level: set[Numbers], size: int) -> Iterator[Numbers]:
        """The avoiders of this size, by inserting the largest entry into those of the last.

        An occurrence of a pattern of length k would use the new entry, and so miss one of any k
        others. It is thus enough that deleting each of the first k leaves an avoider.
        """
        longest = max(map(len, self.patterns))
        for p in level:
            without = [tuple([x - (x > gone) for x in p if x != gone]) for gone in p[:longest]]
            for gap in range(size):
                for place, rest in enumerate(without):
                    cut = gap - (place < gap)
                    if (*rest[:cut], size - 1, *rest[cut:]) not in level:
                        break
                else:
                    if (found := (*p[:gap], size, *p[gap:])) not in self.patterns:
                        yield found

    def _require_room(self, listed: int, growth: float, reached: int, size: int) -> None:
        if listed * reached < _ENOUGH_TO_EXTRAPOLATE or reached == size:
            return
        if log(listed * size) + (size - reached) * log(growth) > log(MAX_LISTED):
            raise ValueError(
                f"{self} does this by listing its objects, and at size {size:,} they look set to "
                f"have over {MAX_LISTED:,} entries in all"
            )
        require_memory(int(listed * growth) * (200 + 8 * size), f"listing {self}")


@dataclass(frozen=True)
class CatalanAvoiders(Avoiders):
    """With one pattern of length 3, the left-to-right maxima fix an avoider, up to a symmetry."""

    equation = "C = 1 + z*C^2"
    slow = ("rank", "unrank")  # type: ignore[assignment]

    def count(self, size: int, marks: Marks) -> int:
        return dyck_words.count(size)

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Numbers:
        require_room_to_draw(self, size)
        heights = area_sequence(dyck_words.sample(size, rng=bits))[::-1]
        maxima = [place + height for place, height in enumerate(heights, 1)]
        pattern = self.patterns[0]
        return _reflected(_with_maxima(maxima, pattern), pattern)


def _contains(p: Numbers, pattern: Numbers) -> bool:
    if len(pattern) == 3:
        reflected = _reflected(p, pattern)
        return _with_maxima(list(accumulate(reflected, max)), pattern) != reflected
    return _search(p, pattern)


def _reflected(p: Numbers, pattern: Numbers) -> Numbers:
    """The symmetry that takes a pattern of length 3 to 321 or 312. It is its own inverse."""
    if pattern[0] == 2:
        p, pattern = p[::-1], pattern[::-1]
    return tuple([len(p) + 1 - entry for entry in p]) if pattern[0] == 1 else p


def _with_maxima(maxima: Sequence[int], pattern: Numbers) -> Numbers:
    """Between the maxima, take the least entry left to avoid 321, or the largest for 312."""
    entries, skipped, record = [], deque[int](), 0
    take = skipped.popleft if pattern[1] == 2 else skipped.pop
    for maximum in maxima:
        skipped.extend(range(record + 1, maximum))
        entries.append(maximum if maximum > record else take())
        record = maximum
    return tuple(entries)


def _search(p: Numbers, pattern: Numbers) -> bool:
    """Search for an occurrence by backtracking, from the left."""
    # For each entry of the pattern, which earlier ones are nearest below and above it.
    nearest, at = [], pattern.__getitem__
    for k, entry in enumerate(pattern):
        below = max((j for j in range(k) if at(j) < entry), key=at, default=-1)
        above = min((j for j in range(k) if at(j) > entry), key=at, default=-1)
        nearest.append((below, above))
    chosen: list[int] = []
    start = 0
    while len(chosen) < len(pattern):
        below, above = nearest[len(chosen)]
        low = p[chosen[below]] if below >= 0 else 0
        high = p[chosen[above]] if above >= 0 else len(p) + 1
        places = range(start, len(p) - len(pattern) + len(chosen) + 1)
        if (place := next((k for k in places if low < p[k] < high), None)) is not None:
            chosen.append(place)
        elif chosen:
            place = chosen.pop()
        else:
            return False
        start = place + 1
    return True


def _written(pattern: Numbers) -> str:
    return ("" if len(pattern) < 10 else " ").join(map(str, pattern))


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
