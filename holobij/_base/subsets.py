"""The subsets of one size, in lexicographic order, without listing them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import Any


@dataclass(frozen=True)
class Subsets:
    """Tuples of `size` different items, each in the order of the items."""

    items: Any  # anything that `length_of` takes, with indices and `index`
    size: int

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return combinations(self.items, self.size)

    def __getitem__(self, rank: int) -> tuple[Any, ...]:
        """Write the number of later subsets in the combinatorial number system."""
        among = length_of(self.items)
        subset, later = [], comb(among, self.size) - 1 - rank
        for left in range(self.size, 0, -1):
            low, high = left - 1, among  # bisect for the number of items after the next one chosen
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if comb(middle, left) <= later else (low, middle)
            later -= comb(low, left)
            subset.append(self.items[among - 1 - low])
        return tuple(subset)

    def index(self, subset: tuple[Any, ...]) -> int:
        among, places = length_of(self.items), map(self.items.index, subset)
        later = sum(comb(among - 1 - place, len(subset) - k) for k, place in enumerate(places))
        return comb(among, len(subset)) - 1 - later


def length_of(items: Sequence[Any] | Subsets) -> int:
    """Like `len`, but not limited to 2^63."""
    if isinstance(items, Subsets):
        return comb(length_of(items.items), items.size)
    if isinstance(items, range):
        return max(0, -((items.start - items.stop) // items.step))
    return len(items)
