"""Weights on all the arities up to some largest: rounded for tables, and exact on demand.

Nothing here calls a library of logarithms or powers, so every machine gets the same bits.
"""

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, repeat
from math import frexp, inf, isqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from holobij._base.arguments import weight
from holobij._base.progress import progress_bar

_BITS = 128  # that are kept of a power, before it is rounded to a double
_CALLS_AN_UPDATE = 1 << 10
_STABLE_BITS = 256  # a stable weight is above 2^-100 times that of arity 3


class WideFloats(NamedTuple):
    """The numbers mantissa * 2^exponent, which neither overflow nor underflow.

    A mantissa is 0, or within a few factors 2 of 1.
    """

    mantissas: NDArray[np.float64]
    exponents: NDArray[np.int64]

    def tilted(self, t: Fraction) -> "WideFloats":
        """Multiply entry k by t^k, with four roundings. The tilt t is dyadic."""
        length = len(self.mantissas)
        stride = isqrt(length) + 1
        low = _powers((t.numerator, 1 - t.denominator.bit_length()), stride + 1)
        a, b = _rounded(_powers(low.pop(), stride)), _rounded(low)
        mantissas = np.multiply.outer(a.mantissas, b.mantissas).ravel()[:length]
        exponents = np.add.outer(a.exponents, b.exponents).ravel()[:length]
        return WideFloats(self.mantissas * mantissas, self.exponents + exponents)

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


class ArityWeights(ABC):
    """Equal weights compare equal, so that their tables can be kept."""

    largest: int

    @abstractmethod
    def rounded(self) -> WideFloats:
        """The weight of each arity from 0, with an error of at most three roundings."""

    @abstractmethod
    def exact(self, arity: int) -> Fraction: ...

    def underflowing(self) -> list[int]:
        """The arities whose weights were given as floats too small to keep all their digits."""
        return []


@dataclass(frozen=True)
class ListedWeights(ArityWeights):
    pairs: tuple[tuple[int, Fraction], ...]
    largest: int

    def rounded(self) -> WideFloats:
        kept = {arity: own for arity, own in self.pairs if arity <= self.largest}
        found = WideFloats(np.zeros(self.largest + 1), np.zeros(self.largest + 1, np.int64))
        found.mantissas[[*kept]], found.exponents[[*kept]] = _gathered(map(wide_of, kept.values()))
        return found

    def exact(self, arity: int) -> Fraction:
        return dict(self.pairs).get(arity, Fraction(0))


@dataclass(frozen=True)
class GivenWeights(ArityWeights):
    """What a user's function gave. It is asked anew for each call, since it may have changed."""

    values: tuple[float | Fraction, ...]  # a float stands for its decimal
    floats: bytes  # which are floats, since each equals a fraction other than its decimal
    largest: int

    @classmethod
    def of(cls, function: Callable[[int], Any], largest: int) -> "GivenWeights":
        values = [_weight_of(function, 0)]
        if not values[0]:
            raise ValueError("every tree has a leaf, so arity 0 needs a weight above 0")
        with progress_bar("Asking for the weights", wanted=largest > _CALLS_AN_UPDATE) as update:
            for start in range(1, largest + 1, _CALLS_AN_UPDATE):
                stop = min(start + _CALLS_AN_UPDATE, largest + 1)
                values += [_weight_of(function, arity) for arity in range(start, stop)]
                update(stop, largest + 1)
        return cls(tuple(values), bytes([type(own) is float for own in values]), largest)

    def rounded(self) -> WideFloats:
        return _gathered(map(_wide, self.values))

    def underflowing(self) -> list[int]:
        return [arity for arity, own in enumerate(self.values) if _underflows(own)]

    def pairs(self) -> tuple[tuple[int, Fraction], ...]:
        return tuple((arity, self.exact(arity)) for arity, own in enumerate(self.values) if own)

    def exact(self, arity: int) -> Fraction:
        return weight(self.values[arity], "a weight")


@dataclass(frozen=True)
class StableWeights(ArityWeights):
    """The coefficients of alpha s + (1 - s)^alpha, which are |C(alpha, k)| but at k = 1."""

    alpha: Fraction
    largest: int

    def rounded(self) -> WideFloats:
        first = _gathered(wide_of(self.exact(arity)) for arity in range(4))
        later = _gathered(map(frexp, self._against_arity_3()))
        parts = later.mantissas * first.mantissas[3], later.exponents + first.exponents[3]
        return WideFloats(
            *(np.append(*both)[: self.largest + 1] for both in zip(first, parts, strict=True))
        )

    def exact(self, arity: int) -> Fraction:
        above, below = self.alpha.as_integer_ratio()
        found = Fraction(arity != 1)
        for k in range(arity):
            found *= Fraction(abs(k * below - above), (k + 1) * below)
        return found

    def _against_arity_3(self) -> Iterator[float]:
        above, below = self.alpha.as_integer_ratio()
        value = 1 << _STABLE_BITS
        for k in range(3, self.largest):
            value = value * (k * below - above) // ((k + 1) * below)
            yield float(value) * 2.0**-_STABLE_BITS


def _weight_of(function: Callable[[int], Any], arity: int) -> float | Fraction:
    try:
        value = function(arity)
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        raise ValueError(
            f"the function in weights= failed on arity {arity}, with {cause}"
        ) from error
    if isinstance(value, float) and 0 <= value < inf:  # to read its decimal is slow
        return float(value)
    return weight(value, f"the weight of arity {arity}")


def _underflows(value: float | Fraction) -> bool:
    return type(value) is float and 0 < value < sys.float_info.min


def _wide(value: float | Fraction) -> tuple[float, int]:
    """A float is its decimal, rounded once, unless it underflows."""
    if type(value) is float and not _underflows(value):
        return frexp(value)
    return wide_of(Fraction(str(value)) if type(value) is float else value)


def _gathered(numbers: Iterable[tuple[float, int]]) -> WideFloats:
    pairs = np.fromiter(numbers, [("mantissa", np.float64), ("exponent", np.int64)])
    return WideFloats(pairs["mantissa"].copy(), pairs["exponent"].copy())


def _rounded(numbers: Iterable[tuple[int, int]]) -> WideFloats:
    return _gathered((n / (1 << n.bit_length()), e + n.bit_length()) for n, e in numbers)
