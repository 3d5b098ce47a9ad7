"""Counting and ranking the words of trees, in lexicographic order.

Let phi(x) have the number of letters of arity a as its coefficient of x^a. Then the words of L
letters whose arities sum to s number [x^s] phi^L, and by the cycle lemma k/L of them are forests
of k = L - s trees.
"""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from math import gcd, isqrt
from operator import mul

Letter = tuple[int, int]

MAX_COUNTED_SIZE = 10**6
_SHARED_TABLE_SIZE = 2048  # tables up to this many letters are kept between calls


def countable(size: int) -> int:
    """Refuse a size whose count, of about as many digits, would take hours."""
    if size > MAX_COUNTED_SIZE:
        raise ValueError(f"objects are counted and ranked up to size {MAX_COUNTED_SIZE:,}")
    return size


class WordCounter:
    """Counts and ranks for an alphabet with `letters[a]` letters of arity a.

    A letter is a pair: its arity, and its number among the letters of that arity.
    """

    def __init__(self, letters: Mapping[int, int], copies: int = 1, per_unary: int = 0) -> None:
        """In ranks, each tree takes `copies` places, and `per_unary` more for each unary node."""
        self.letters = tuple(sorted(letters.items()))
        self._copies, self._per_unary = copies, per_unary

    def count(self, size: int) -> int:
        """The number of trees."""
        return size and _tree_count(self.letters, countable(size))

    def rank(self, word: Sequence[Letter]) -> int:
        """The first place that a tree takes."""
        powers, rank, trees, copies = self._powers(len(word)), 0, 1, self._copies
        for place, (arity, variant) in enumerate(word):
            for smaller, variants in self.letters:
                if skipped := variants if smaller < arity else variant:
                    rank += skipped * self._places(
                        powers, len(word) - place, trees, copies, smaller
                    )
                if smaller == arity:
                    break
            trees, copies = trees + arity - 1, copies + self._per_unary * (arity == 1)
        return rank

    def unrank(self, size: int, rank: int) -> tuple[list[Letter], int]:
        """The tree that takes a place, and which of its places that is."""
        powers, word, trees, copies = self._powers(size), [], 1, self._copies
        for nodes in range(size, 0, -1):
            for arity, variants in self.letters:
                places = self._places(powers, nodes, trees, copies, arity)
                if rank < variants * places:
                    break
                rank -= variants * places
            variant, rank = divmod(rank, places)
            word.append((arity, variant))
            trees, copies = trees + arity - 1, copies + self._per_unary * (arity == 1)
        return word, rank

    def _places(self, powers: "_Powers", nodes: int, trees: int, copies: int, arity: int) -> int:
        """The places taken by the forests that start with one given letter of this arity."""
        nodes, trees = nodes - 1, trees - 1 + arity
        copies += self._per_unary * (arity == 1)
        if not 0 < trees <= nodes:
            return copies * (trees == nodes)
        places = copies * trees * powers.words(nodes, nodes - trees) // nodes
        if self._per_unary and trees < nodes:  # the cycle lemma again, for a pointed unary node
            places += self._per_unary * trees * powers.words(nodes - 1, nodes - trees - 1)
        return places

    def _powers(self, size: int) -> "_Powers":
        if size <= _SHARED_TABLE_SIZE:
            return _shared_powers(self.letters)
        return _Powers(self.letters, isqrt(countable(size)), kept=2)


class _Powers:
    """Coefficients of phi^L, each as one short convolution of phi^(L mod stride) with the rest.

    Only one row in `stride` is ever computed, where the full table would be quadratic.
    """

    def __init__(self, letters: tuple[tuple[int, int], ...], stride: int, kept: int) -> None:
        self.stride = stride
        self._low = lru_cache(stride)(
            lambda power: self._row(letters, power, power * letters[-1][0])
        )
        self._high = lru_cache(kept)(lambda power: self._row(letters, power, power + stride))
        self.words = lru_cache(1 << 14 if kept > 2 else 0)(self._words)

    def _words(self, length: int, total: int) -> int:
        extra = length % self.stride
        low, high = self._low(extra), self._high(length - extra)
        return sum(map(mul, low, reversed(high[max(0, total + 1 - len(low)) : total + 1])))

    def _row(self, letters: tuple[tuple[int, int], ...], power: int, last: int) -> list[int]:
        return list(_coefficients(letters, power, min(last, self.stride**2 * 4)))


@lru_cache(8)
def _shared_powers(letters: tuple[tuple[int, int], ...]) -> _Powers:
    return _Powers(letters, 32, kept=_SHARED_TABLE_SIZE // 32)


@lru_cache(1 << 13)
def _tree_count(letters: tuple[tuple[int, int], ...], size: int) -> int:
    step = gcd(*(arity for arity, _ in letters)) or size
    if (size - 1) % step:
        return 0
    reduced = tuple((arity // step, variants) for arity, variants in letters)
    return deque(_coefficients(reduced, size, (size - 1) // step), maxlen=1)[0] // size


def _coefficients(letters: tuple[tuple[int, int], ...], power: int, last: int) -> Iterator[int]:
    """Yield [x^0] to [x^last] of P = phi^power, by the recurrence of phi P' = power phi' P."""
    (_, leaves), *inner = letters
    recent = deque([leaves**power], maxlen=max(1, min(letters[-1][0], last)))
    yield recent[0]
    for s in range(1, last + 1):
        total = sum(n * (a * (power + 1) - s) * recent[-a] for a, n in inner if a <= s)
        recent.append(total // (s * leaves))
        yield recent[-1]
