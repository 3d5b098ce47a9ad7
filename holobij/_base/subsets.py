"""The subsets of one size, in lexicographic order, without listing them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import Any


def subset_rank(places: Sequence[int], among: int) -> int:
    """The rank of increasing places below `among`."""
    later = (comb(among - 1 - place, len(places) - k) for k, place in enumerate(places))
    return comb(among, len(places)) - 1 - sum(later)


def subset_at(rank: int, size: int, among: int) -> list[int]:
    """The increasing places that have this rank."""
    places, later = [], comb(among, size) - 1 - rank
    for left in range(size, 0, -1):
        low, high = left - 1, among  # the most places that may follow this one lie in between
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if comb(middle, left) <= later else (low, middle)
        later -= comb(low, left)
        places.append(among - 1 - low)
    return places


@dataclass(frozen=True)
class Subsets:
    """Tuples of `size` different items, each in the order of the items."""

    items: Any  # anything that `length_of` takes, with indices and `index`
    size: int

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return combinations(self.items, self.size)

    def __getitem__(self, rank: int) -> tuple[Any, ...]:
        return tuple(self.items[k] for k in subset_at(rank, self.size, length_of(self.items)))

    def index(self, subset: tuple[Any, ...]) -> int:
        return subset_rank([self.items.index(item) for item in subset], length_of(self.items))


def length_of(items: Sequence[Any] | Subsets) -> int:
    """As `len`, which stops at 2^63."""
    if isinstance(items, Subsets):
        return comb(length_of(items.items), items.size)
    if isinstance(items, range):
        return max(0, -((items.start - items.stop) // items.step))
    return len(items)
