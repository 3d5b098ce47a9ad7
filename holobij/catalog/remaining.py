"""Taking the numbers 1 to n one by one, by value or by place, in logarithmic time each."""

from collections.abc import Sequence


class Remaining:
    """A Fenwick tree: entry k counts what is left of the `k & -k` numbers that end at k."""

    def __init__(self, size: int) -> None:
        self._width = 1 << size.bit_length()  # numbers past `size` come last, and are never taken
        self._counts = [k & -k for k in range(self._width)]

    def below(self, number: int) -> int:
        """How many smaller numbers are left."""
        smaller, end = 0, number - 1
        while end:
            smaller, end = smaller + self._counts[end], end & end - 1
        return smaller

    def take(self, number: int) -> int:
        """Remove a number, and return how many smaller ones are left."""
        counts, step, start, smaller = self._counts, self._width, 0, 0
        while step := step >> 1:
            if start + step < number:
                start += step
                smaller += counts[start]
            else:
                counts[start + step] -= 1
        return smaller

    def take_at(self, smaller: int) -> int:
        """Remove and return the number that has exactly `smaller` smaller ones left."""
        counts, step, start = self._counts, self._width, 0
        while step := step >> 1:
            if counts[start + step] <= smaller:
                start += step
                smaller -= counts[start]
            else:
                counts[start + step] -= 1
        return start + 1


def smaller_later(permutation: Sequence[int]) -> tuple[int, ...]:
    """Lehmer's code: for each entry, the number of smaller ones to its right."""
    return tuple(map(Remaining(len(permutation)).take, permutation))


def with_smaller_later(counts: Sequence[int]) -> tuple[int, ...]:
    """The permutation that has this Lehmer code."""
    return tuple(map(Remaining(len(counts)).take_at, counts))
