"""All permutations of 1 to n, and those that avoid patterns, in lexicographic order."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, permutations
from math import log
from typing import cast

from holobij._base.bit_source import BitSource
from holobij._base.memory import require_memory
from holobij._base.text import brief
from holobij.catalog.path_statistics import area_sequence
from holobij.catalog.paths import dyck_words
from holobij.catalog.permutation_statistics import PERMUTATION_STATISTICS
from holobij.catalog.remaining import smaller_later, with_smaller_later
from holobij.catalog.tuples import (
    Coded,
    Numbers,
    are_numbers,
    count_from_one,
    increases,
    require_room_to_draw,
)
from holobij.classes.family import Family
from holobij.classes.marks import Marks
from holobij.classes.objects import NotInClassError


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


MAX_LISTED = 10**8  # entries, over all the avoiders of one size
MAX_LISTED_SIZE = 1000  # even one avoider of each size takes time n³
_ENOUGH_TO_FORESEE = 20_000


@dataclass(frozen=True)
class Avoiders(Family[Numbers]):
    patterns: tuple[Numbers, ...]

    statistics = PERMUTATION_STATISTICS
    slow = ("count", "rank", "unrank", "sample")

    def __post_init__(self) -> None:
        vars(self).update(name=f"Av({', '.join(map(_written, self.patterns))})")

    def objects(self, size: int) -> Iterator[Numbers]:
        """Each size is made from the one before, and never by sifting all permutations."""
        # By Erdős and Szekeres, the class ends only if it avoids a rising and a falling pattern.
        ends = all(any(increases(p[::way]) for p in self.patterns) for way in (1, -1))
        if size > MAX_LISTED_SIZE and not ends:
            raise ValueError(f"{self} does this by listing, up to size {MAX_LISTED_SIZE:,}")
        level: set[Numbers] = {()}
        for own in range(1, size + 1):
            earlier, level = len(level), set(self._larger(level, own))
            if not level:
                break
            self._require_room(len(level), len(level) / earlier, own, size)
        return iter(sorted(level))

    def size(self, value: Numbers) -> int:
        return len(value)

    def require(self, value: object) -> None:
        if not (fault := permutation_fault(value)):
            if (pattern := self._pattern_in(cast(Numbers, value))) is None:
                return
            fault = f"it contains {_written(pattern)}"
        raise NotInClassError(f"{brief(value)} is not in {self}: {fault}")

    def _pattern_in(self, p: Numbers) -> Numbers | None:
        return next((pattern for pattern in self.patterns if _contains(p, pattern)), None)

    def _larger(self, level: set[Numbers], size: int) -> Iterator[Numbers]:
        """Insert the largest entry. An occurrence of k entries would use it, and so spare one of
        any k others: it is enough that each of those can go and leave an avoider.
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
        if listed * reached < _ENOUGH_TO_FORESEE or reached == size:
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
        return _turned(_with_maxima(maxima, pattern), pattern)


def _contains(p: Numbers, pattern: Numbers) -> bool:
    if len(pattern) == 3:
        turned = _turned(p, pattern)
        return _with_maxima(list(accumulate(turned, max)), pattern) != turned
    return _search(p, pattern)


def _turned(p: Numbers, pattern: Numbers) -> Numbers:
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
    """Choose the places of an occurrence from the left, and go back at a dead end."""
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
