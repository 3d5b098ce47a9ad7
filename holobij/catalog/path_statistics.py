"""The statistics of Dyck words and Motzkin paths. Both write an up step as 1."""

from collections import Counter
from itertools import accumulate, pairwise
from typing import TypeAlias

from holobij.classes.statistics import by_their_names

Path: TypeAlias = tuple[int, ...]


def area_sequence(word: Path) -> list[int]:
    """The height at which each up step of a Dyck word starts."""
    ups = (place for place, step in enumerate(word) if step)
    return [2 * earlier - place for earlier, place in enumerate(ups)]


def area(word: Path) -> int:
    """The whole cells between the path and the diagonal."""
    return sum(area_sequence(word))


def bounce(word: Path) -> int:
    """The sum of the places where a ball that starts from the path's end meets the diagonal."""
    columns = [row - cells for row, cells in enumerate(area_sequence(word))]
    total, place = 0, len(columns)
    while place:
        place = columns[place - 1]
        total += place
    return total


def dinv(word: Path) -> int:
    """The pairs i < j in the area sequence for which a[i] - a[j] is 0 or 1."""
    earlier, total = Counter[int](), 0
    for cells in area_sequence(word):
        total += earlier[cells] + earlier[cells + 1]
        earlier[cells] += 1
    return total


def major_index(word: Path) -> int:
    """The sum of the places of the valleys."""
    return sum(place for place, (a, b) in enumerate(pairwise(word), 1) if a < b)


def height(word: Path) -> int:
    return max(_heights(word))


def peaks(word: Path) -> int:
    return list(pairwise(word)).count((1, 0))


def valleys(word: Path) -> int:
    return list(pairwise(word)).count((0, 1))


def double_rises(word: Path) -> int:
    return list(pairwise(word)).count((1, 1))


def returns(word: Path) -> int:
    """The steps that come down to the ground."""
    return _heights(word).count(0) - 1


def hills(word: Path) -> int:
    """The peaks of height 1."""
    return list(pairwise(_heights(word)[::2])).count((0, 0))


def first_rise(word: Path) -> int:
    """The steps before the first down step."""
    return (*word, 0).index(0)


def last_fall(word: Path) -> int:
    """The steps after the last up step."""
    return (*reversed(word), 1).index(1)


def _heights(word: Path) -> list[int]:
    return list(accumulate((1 if step else -1 for step in word), initial=0))


def motzkin_area(path: Path) -> int:
    """The area between the path and the ground."""
    return sum(accumulate(path))


def motzkin_height(path: Path) -> int:
    return max(accumulate(path, initial=0))


def motzkin_peaks(path: Path) -> int:
    return list(pairwise(path)).count((1, -1))


def motzkin_returns(path: Path) -> int:
    """The steps that come down to the ground."""
    return list(zip(path, accumulate(path), strict=True)).count((-1, 0))


def level_steps(path: Path) -> int:
    return path.count(0)


def first_fall(path: Path) -> int:
    """The steps before the first down step."""
    return (*path, -1).index(-1)


DYCK_STATISTICS = by_their_names(
    area,
    bounce,
    dinv,
    major_index,
    height,
    peaks,
    valleys,
    double_rises,
    returns,
    hills,
    first_rise,
    last_fall,
)
MOTZKIN_STATISTICS = {
    "area": motzkin_area,
    "height": motzkin_height,
    "peaks": motzkin_peaks,
    "returns": motzkin_returns,
    **by_their_names(level_steps, first_fall),
}
