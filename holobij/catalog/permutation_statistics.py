"""The statistics of a permutation in one-line notation. Places count from 1."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate, pairwise

from holobij.catalog.remaining import smaller_later
from holobij.catalog.tuples import Numbers
from holobij.classes.statistics import by_their_names


def inverse_of(p: Numbers) -> Numbers:
    places = [0] * len(p)
    for place, entry in enumerate(p, 1):
        places[entry - 1] = place
    return tuple(places)


def cycles_of(p: Numbers, starts: Iterable[int] | None = None) -> list[Numbers]:
    """Each cycle begins with the first of the `starts` in it, which are 1 to n by default."""
    found, following = [], [0, *p]
    for entry in range(1, len(p) + 1) if starts is None else starts:
        cycle = []
        while image := following[entry]:
            cycle.append(entry)
            following[entry], entry = 0, image
        if cycle:
            found.append(tuple(cycle))
    return found


def inversions(p: Numbers) -> int:
    return sum(smaller_later(p))


def major_index(word: Numbers) -> int:
    """The sum of the places of the descents."""
    return sum(place for place, (a, b) in enumerate(pairwise(word), 1) if a > b)


def descents(word: Numbers) -> int:
    return sum(a > b for a, b in pairwise(word))


def ascents(word: Numbers) -> int:
    return sum(a < b for a, b in pairwise(word))


def inverse_descents(p: Numbers) -> int:
    return descents(inverse_of(p))


def inverse_major_index(p: Numbers) -> int:
    return major_index(inverse_of(p))


def excedances(p: Numbers) -> int:
    """The entries that are larger than their places."""
    return sum(entry > place for place, entry in enumerate(p, 1))


def deficiencies(p: Numbers) -> int:
    """The entries that are smaller than their places."""
    return sum(entry < place for place, entry in enumerate(p, 1))


def fixed_points(word: Numbers) -> int:
    return sum(entry == place for place, entry in enumerate(word, 1))


def cycles(p: Numbers) -> int:
    return len(cycles_of(p))


def sign(p: Numbers) -> int:
    return -1 if (len(p) - cycles(p)) % 2 else 1


def peaks(p: Numbers) -> int:
    """The entries between two smaller ones."""
    return sum(a < b > c for a, b, c in zip(p, p[1:], p[2:], strict=False))


def left_to_right_maxima(p: Numbers) -> int:
    return len(set(accumulate(p, max)))


def right_to_left_minima(p: Numbers) -> int:
    return len(set(accumulate(reversed(p), min)))


def longest_increasing(p: Numbers) -> int:
    """The length of a longest increasing subsequence."""
    ends: list[int] = []  # the least last entry, for each length
    for entry in p:
        place = bisect_left(ends, entry)
        ends[place : place + 1] = [entry]
    return len(ends)


def longest_decreasing(p: Numbers) -> int:
    return longest_increasing(p[::-1])


PERMUTATION_STATISTICS = by_their_names(
    inversions,
    major_index,
    descents,
    ascents,
    inverse_descents,
    inverse_major_index,
    excedances,
    deficiencies,
    fixed_points,
    cycles,
    sign,
    peaks,
    left_to_right_maxima,
    right_to_left_minima,
    longest_increasing,
    longest_decreasing,
)
