"""The coefficients of the powers of a polynomial phi, which count words by the sum of arities."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from functools import lru_cache
from math import gcd
from operator import mul
from typing import Any, TypeAlias

Alphabet: TypeAlias = tuple[tuple[int, int], ...]  # each arity from 0 up, and its number of letters
Integer: TypeAlias = Any  # an int, or FLINT's fmpz

_FLINT_POWER = 10_000  # from here on, FLINT saves more time than it takes to load


class Powers(ABC):
    """The counts that are needed along one word, which is read from the left."""

    @abstractmethod
    def words(self, length: int, total: int) -> Integer:
        """[x^total] phi^length."""

    def forests(self, nodes: int, trees: int) -> Integer:
        """The number of forests, by the cycle lemma."""
        if not 0 < trees <= nodes:
            return int(trees == nodes)
        return trees * self.words(nodes, nodes - trees) // nodes

    @abstractmethod
    def advance(self, arity: int) -> None:
        """Go past a letter."""


class PowerTable(Powers):
    """Each coefficient as one short convolution of phi^(L mod stride) with the rest.

    Only one row in `stride` is ever computed, where the full table would be quadratic.
    """

    def __init__(self, letters: Alphabet, stride: int, kept: int) -> None:
        self.stride = stride
        self._low = lru_cache(stride)(
            lambda power: self._row(letters, power, power * letters[-1][0])
        )
        self._high = lru_cache(kept)(lambda power: self._row(letters, power, power + stride))
        if kept > 2:  # a table for many words, which ask for the same counts
            vars(self).update(
                words=lru_cache(1 << 14)(self.words), forests=lru_cache(1 << 14)(self.forests)
            )

    def words(self, length: int, total: int) -> int:
        extra = length % self.stride
        low, high = self._low(extra), self._high(length - extra)
        return sum(map(mul, low, reversed(high[max(0, total + 1 - len(low)) : total + 1])))

    def advance(self, arity: int) -> None:
        """A table is the same at every place."""

    def _row(self, letters: Alphabet, power: int, last: int) -> list[int]:
        return list(_coefficients(letters, power, min(last, self.stride**2 * 4)))


def reduced(letters: Alphabet, size: int) -> tuple[Alphabet, int]:
    """The letters that fit in a tree of this size, in units of their arities' gcd; and that gcd."""
    fitting = [(arity, variants) for arity, variants in letters if arity < size and variants]
    unit = gcd(*(arity for arity, _ in fitting)) or size
    return tuple((arity // unit, variants) for arity, variants in fitting), unit


@lru_cache(2)  # a rank starts from the same numbers as the count
def last_coefficients(letters: Alphabet, power: int, last: int) -> tuple[Integer, ...]:
    """[x^last] phi^power, and as many coefficients below it as phi's degree, down to [x^0]."""
    number: Any = int
    if power >= _FLINT_POWER:
        from flint import fmpz

        number = fmpz
    kept = deque(_coefficients(letters, power, last, number), maxlen=letters[-1][0] + 1)
    return tuple(reversed(kept))


def _coefficients(letters: Alphabet, power: int, last: int, number: Any = int) -> Iterator[Integer]:
    """Yield [x^0] to [x^last] of P = phi^power, by the recurrence of phi P' = power phi' P."""
    (_, leaves), *inner = letters
    recent = deque([number(leaves) ** power], maxlen=max(1, min(letters[-1][0], last)))
    yield recent[0]
    for s in range(1, last + 1):
        total = sum(n * (a * (power + 1) - s) * recent[-a] for a, n in inner if a <= s)
        recent.append(total // (s * leaves))
        yield recent[-1]
