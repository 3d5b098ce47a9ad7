"""Doubles with exponents of their own, which neither overflow nor underflow.

Nothing here calls a library of logarithms or powers, so every machine gets the same bits.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate, repeat
from math import isqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_BITS = 128  # that are kept of a power, before it is rounded to a double


class Wide(NamedTuple):
    """The numbers mantissa * 2^exponent. A mantissa is 0, or within a few factors 2 of 1."""

    mantissas: NDArray[np.float64]
    exponents: NDArray[np.int64]

    def tilted(self, t: Fraction) -> "Wide":
        """Multiply entry k by t^k, with four roundings. The denominator of t is a power of 2."""
        length = len(self.mantissas)
        stride = isqrt(length) + 1
        low = _powers((t.numerator, 1 - t.denominator.bit_length()), stride + 1)
        a, b = _rounded(_powers(low.pop(), stride)), _rounded(low)
        mantissas = np.multiply.outer(a.mantissas, b.mantissas).ravel()[:length]
        exponents = np.add.outer(a.exponents, b.exponents).ravel()[:length]
        return Wide(self.mantissas * mantissas, self.exponents + exponents)

    def largest_exponent(self, start: int = 0, stop: int | None = None) -> float:
        """That of the entries above 0 in this range, or -inf."""
        own = self.exponents[start:stop][self.mantissas[start:stop] > 0]
        return int(own.max()) if len(own) else -np.inf

    def scaled(self) -> tuple[NDArray[np.float64], int]:
        """Return doubles, and the exponent that was taken out. One below 2^-900 may be raised."""
        common = int(self.largest_exponent())
        shifts = (self.exponents - common).clip(-900, 0).astype(np.int32)
        return np.ldexp(self.mantissas, shifts), common


def wide_of(number: Fraction | float) -> tuple[float, int]:
    """A mantissa, rounded once, and an exponent."""
    above, below = number.as_integer_ratio()
    exponent = above.bit_length() - below.bit_length()
    return (above << max(0, -exponent)) / (below << max(0, exponent)), exponent


def _powers(base: tuple[int, int], count: int) -> list[tuple[int, int]]:
    def times(first: tuple[int, int], second: tuple[int, int]) -> tuple[int, int]:
        product = first[0] * second[0]
        excess = max(0, product.bit_length() - _BITS)
        return product >> excess, first[1] + second[1] + excess

    return list(accumulate(repeat(base, count - 1), times, initial=(1, 0)))


def _rounded(numbers: Iterable[tuple[int, int]]) -> Wide:
    pairs = [(n / (1 << n.bit_length()), e + n.bit_length()) for n, e in numbers]
    return Wide(np.array([m for m, _ in pairs]), np.array([e for _, e in pairs], np.int64))
