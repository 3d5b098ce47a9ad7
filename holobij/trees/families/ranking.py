"""Counting and ranking the words of trees, in lexicographic order.

Let phi(x) have the number of letters of arity a as its coefficient of x^a. Then the words of L
letters whose arities sum to s number [x^s] phi^L, and by the cycle lemma k/L of them are forests
of k = L - s trees.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import isqrt

from holobij.trees.families.powers import (
    Alphabet,
    Powers,
    PowerTable,
    last_coefficients,
    reduced,
)

Letter = tuple[int, int]

MAX_COUNTED_SIZE = 10**6
_SHARED_TABLE_SIZE = 2048  # tables up to this many letters are kept between calls
_WINDOW_COST = 5  # of one product in a window, as measured against one in a table


def require_size_within_limit(size: int, largest: int = MAX_COUNTED_SIZE) -> int:
    """Refuse a size whose count, of about as many digits, would take hours."""
    if size > largest:
        raise ValueError(f"objects are counted and ranked up to size {largest:,}")
    return size


class WordCounter:
    """Counts and ranks for an alphabet with `letters[a]` letters of arity a.

    A letter is a pair: its arity, and its number among the letters of that arity.
    """

    def __init__(self, letters: Mapping[int, int]) -> None:
        self.letters = tuple(sorted(letters.items()))

    def count(self, size: int) -> int:
        """The number of trees."""
        return size and _tree_count(self.letters, require_size_within_limit(size))

    def rank(self, word: Sequence[Letter]) -> int:
        nodes, trees, rank = len(word), 1, 0
        powers = _powers(self.letters, nodes)
        for arity, variant in word:
            nodes, trees = nodes - 1, trees - 1
            for smaller, variants in self.letters:
                if skipped := variants if smaller < arity else variant:
                    places = powers.forests(nodes, trees + smaller)
                    rank += places if skipped == 1 else skipped * places
                if smaller == arity:
                    break
            trees += arity
            powers.advance(arity)
        return int(rank)

    def unrank(self, size: int, rank: int) -> tuple[list[Letter], int]:
        """The tree that takes a place, and which of its places that is."""
        word, trees, powers = [], 1, _powers(self.letters, size)
        for nodes in reversed(range(size)):
            trees, variant = trees - 1, 0
            for arity, variants in self.letters:
                places = powers.forests(nodes, trees + arity)
                if rank < (taken := places if variants == 1 else variants * places):
                    break
                rank -= taken
            if variants > 1:
                quotient, rank = divmod(rank, places)
                variant = int(quotient)
            word.append((arity, variant))
            trees += arity
            powers.advance(arity)
        return word, int(rank)


class WeightedWordCounter(WordCounter):
    """Each tree takes `copies` places, and for each of its letters so many more as `gains` says."""

    def __init__(
        self, letters: Mapping[int, int], copies: int, gains: Mapping[Letter, int]
    ) -> None:
        super().__init__(letters)
        self._copies = copies
        self._gains = {a: [gains.get((a, k), 0) for k in range(n)] for a, n in self.letters}

    def rank(self, word: Sequence[Letter]) -> int:
        """The first place that a tree takes."""
        return self._walk(len(word), word, None)[1]

    def unrank(self, size: int, rank: int) -> tuple[list[Letter], int]:
        word, first = self._walk(size, None, rank)
        return word, rank - first

    def _walk(
        self, size: int, given: Sequence[Letter] | None, rank: int | None
    ) -> tuple[list[Letter], int]:
        """Follow a given word, or else the one at a place. Return it and its first place."""
        word, first, trees, copies = list[Letter](), 0, 1, self._copies
        totals = [(arity, sum(own)) for arity, own in self._gains.items() if any(own)]
        letters = [(a, k, gain) for a, own in self._gains.items() for k, gain in enumerate(own)]
        powers = _powers(self.letters, size)
        for nodes in reversed(range(size)):
            wanted = given and given[len(word)]
            for arity, variant, gain in letters:
                if (arity, variant) == wanted:
                    break
                if variant == 0:
                    due, gained = trees - 1 + arity, 0
                    forests = powers.forests(nodes, due)
                    for own, total in totals:  # the cycle lemma, with a point at such a letter
                        if 0 < due <= nodes - own:
                            gained += total * due * powers.words(nodes - 1, nodes - due - own)
                stop = first + (copies + gain) * forests + gained
                if rank is not None and rank < stop:
                    break
                first = stop
            word.append((arity, variant))
            trees, copies = trees - 1 + arity, copies + gain
            powers.advance(arity)
        return word, int(first)


def _powers(letters: Alphabet, size: int) -> Powers:
    """The quickest source of counts for a word of this size."""
    if size <= _SHARED_TABLE_SIZE:
        return _shared_table(letters)
    fitting, unit = reduced(letters, require_size_within_limit(size))
    # For the degree d, a letter costs d^2 products in a window, and d sqrt(size) in a table.
    if fitting[-1][0] > isqrt(size) // _WINDOW_COST:
        return PowerTable(letters, isqrt(size), kept=2)
    from holobij.trees.families.power_window import Window

    return Window(fitting, unit, size)


@lru_cache(8)
def _shared_table(letters: Alphabet) -> PowerTable:
    return PowerTable(letters, 32, kept=_SHARED_TABLE_SIZE // 32)


@lru_cache(1 << 13)
def _tree_count(letters: Alphabet, size: int) -> int:
    fitting, unit = reduced(letters, size)
    if (size - 1) % unit:
        return 0
    return int(last_coefficients(fitting, size, (size - 1) // unit)[0] // size)
