"""Partitions of an integer, as weakly decreasing tuples, from (n,) down to (1, ..., 1)."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, count, pairwise, takewhile

from holobij._base.memory import require_memory
from holobij.catalog.tuples import Numbers, TupleFamily, are_positive
from holobij.classes.combinatorial_class import FamilyClass
from holobij.classes.marks import Marks
from holobij.classes.statistics import by_their_names

MAX_COUNTED = 100_000


def length(parts: Numbers) -> int:
    return len(parts)


def largest_part(parts: Numbers) -> int:
    return max(parts, default=0)


def smallest_part(parts: Numbers) -> int:
    return min(parts, default=0)


def distinct_parts(parts: Numbers) -> int:
    """The different sizes among the parts."""
    return len(set(parts))


def odd_parts(parts: Numbers) -> int:
    return sum(part % 2 for part in parts)


def odd_multiplicities(parts: Numbers) -> int:
    """The sizes that an odd number of parts have."""
    return sum(copies % 2 for copies in Counter(parts).values())


def alternating_sum(parts: Numbers) -> int:
    return sum(parts[::2]) - sum(parts[1::2])


def durfee(parts: Numbers) -> int:
    """The side of the largest square in the diagram."""
    return sum(part >= row for row, part in enumerate(parts, 1))


def rank(parts: Numbers) -> int:
    """Dyson's: the largest part less the number of parts."""
    return largest_part(parts) - len(parts)


def crank(parts: Numbers) -> int:
    """That of Andrews and Garvan."""
    ones = parts.count(1)
    return sum(part > ones for part in parts) - ones if ones else largest_part(parts)


def weighted_size(parts: Numbers) -> int:
    """The sum over the cells of the number of rows above them."""
    return sum(row * part for row, part in enumerate(parts))


@dataclass(frozen=True)
class _Partitions(TupleFamily[Numbers]):
    name: str
    are_odd: bool = False
    are_distinct: bool = False

    size_limit = 5000
    statistics = by_their_names(
        length,
        largest_part,
        smallest_part,
        distinct_parts,
        odd_parts,
        odd_multiplicities,
        alternating_sum,
        durfee,
        rank,
        crank,
        weighted_size,
    )

    def objects(self, size: int) -> Iterator[Numbers]:
        """Take the largest parts that fit, then go back to the last that can be smaller."""
        parts, left, largest = list[int](), size, size
        while True:
            part = min(largest, left)
            part -= self.are_odd and part % 2 == 0
            if not left:
                yield tuple(parts)
            if part > 0 and not (self.are_distinct and part * (part + 1) < 2 * left):
                parts.append(part)
                left, largest = left - part, part - self.are_distinct
            elif parts:
                left, largest = left + parts[-1], parts.pop() - 1
            else:
                return

    def size(self, value: Numbers) -> int:
        return sum(map(int, value))

    def fault(self, value: object) -> str | None:
        if not are_positive(value):
            return "it is not a tuple of positive integers"
        if any(a < b for a, b in pairwise(value)):
            return "its parts must come largest first"
        if self.are_distinct and distinct_parts(value) < len(value):
            return "it repeats a part"
        return "it has an even part" if self.are_odd and not all(k % 2 for k in value) else None

    def count(self, size: int, marks: Marks) -> int:
        """By Euler's pentagonal number theorem, which reaches further than the table for ranks.

        With E(z) the product of all 1 - z^k, the series is 1/E(z), and E(z²)/E(z) for odd parts or
        distinct ones.
        """
        if size > MAX_COUNTED:
            raise ValueError(f"partitions are counted up to size {MAX_COUNTED:,}")
        counts = self.memo.get(_Partitions.count, [1])
        if size >= len(counts):
            terms = dict(takewhile(lambda term: term[0] <= size, _pentagonal_terms()))
            is_restricted, counts = self.are_odd or self.are_distinct, counts.copy()
            for n in range(len(counts), size + 1):
                start = terms.get(n // 2, 0) if is_restricted and n % 2 == 0 else 0
                counts.append(start - sum(s * counts[n - k] for k, s in terms.items() if k <= n))
            self.memo[_Partitions.count] = counts
        return counts[size]

    def _count(self, size: int) -> int:
        return self._table(size)[size][size]

    def _rank(self, value: Numbers, size: int) -> int:
        table, later, left = self._table(size), 0, size
        for part in map(int, value):
            later, left = later + table[left][part - 1], left - part
        return table[size][size] - 1 - later

    def _unrank(self, size: int, rank: int) -> Numbers:
        table, parts = self._table(size), []
        later = table[size][size] - 1 - rank
        while size:
            parts.append(part := bisect_left(table[size], later + 1))
            later, size = later - table[size][part - 1], size - part
        return tuple(parts)

    def _table(self, size: int) -> list[list[int]]:
        """Entry [n][k] counts the partitions of n with no part above k, for k up to n."""
        table = self.memo.get(_Partitions._table, [[1]])
        if size >= len(table):
            require_memory(32 * (size**2 - len(table) ** 2), f"ranking partitions of {size:,}")
            table = table.copy()  # another thread may be reading it
            for n in range(len(table), size + 1):
                rests = (
                    0
                    if self.are_odd and k % 2 == 0
                    else table[n - k][min(k - self.are_distinct, n - k)]
                    for k in range(1, n + 1)
                )
                table.append(list(accumulate(rests, initial=0)))
            self.memo[_Partitions._table] = table
        return table


def _pentagonal_terms() -> Iterator[tuple[int, int]]:
    """The exponents in E(z) after 0, with their signs."""
    for k in count(1):
        yield from ((k * (3 * k + side) // 2, (-1) ** k) for side in (-1, 1))


partitions = FamilyClass(_Partitions("Partitions"))
odd_partitions = FamilyClass(_Partitions("OddPartitions", are_odd=True))
distinct_partitions = FamilyClass(_Partitions("DistinctPartitions", are_distinct=True))
