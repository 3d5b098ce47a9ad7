"""What the tables of upper bounds share: their precision, and the roots of unity of the FFT.

No library of sines is called. Root 1 is a square root of i, and roots 2v and 2v + 1 are square
roots of root v and of its negative. Each is the product, in doubles, of two roots that were rounded
from 128 bits.
"""

from math import isqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from holobij.kernels.fft import LEAST_ROOM
from holobij.kernels.stream import MAX_BITS


class Precision(NamedTuple):
    """Tests lower these, so that a small size takes the paths of a large one."""

    direct: int = 32  # how far products are taken term by term, before Fourier transforms take over
    slot_bits: int = MAX_BITS


_BITS = 128
_ONE = 1 << _BITS

_Root = tuple[int, int]


def twiddles(length: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The cosines and the sines for transforms up to this length, a power of 2."""
    cosines, sines = np.zeros((2, length + LEAST_ROOM))
    roots = [(0, _ONE)]  # roots[k] has the angle π / 2^(k + 1)
    for depth in range(length.bit_length() - 1):
        cosine, sine = roots[-1]
        half = isqrt((_ONE + cosine) << _BITS - 1)
        roots.append((half, (sine << _BITS - 1) // half))
        a, b = _products(roots[-1], roots[depth // 2 : depth])[:, :, None]
        c, d = _products((_ONE, 0), roots[: depth // 2])
        level = slice(1 << depth, 2 << depth)
        cosines[level], sines[level] = (a * c - b * d).ravel(), (a * d + b * c).ravel()
    return cosines, sines


def _products(start: _Root, factors: list[_Root]) -> NDArray[np.float64]:
    """Entry j is `start` times the factors that the bits of j choose. One row is for each part."""
    found = [start]
    for c, d in factors:
        found += [(a * c - b * d >> _BITS, a * d + b * c >> _BITS) for a, b in found]
    return np.array([(a / _ONE, b / _ONE) for a, b in found]).T
