"""Upper bounds on the weight of m independent arities with each sum, for the m of a halving."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from holobij._base.fourier import Precision, twiddles
from holobij._base.runtime import run
from holobij.kernels import halving
from holobij.kernels.bounds import TINY
from holobij.kernels.fft import LEAST_ROOM

Row = NDArray[np.float64]

_WIDENING = 4  # from one ring to the next


def right_parts(letters: int) -> list[int]:
    """Each binary digit doubles the letters of a state, and a 1 then adds one more."""
    rights = [0]
    for digit in bin(letters)[3:]:
        rights += [len(rights) - 1, 0] if digit == "1" else [len(rights) - 1]
    return rights


def sum_table(
    first: Row, letters: int, precision: Precision, update: Callable[[int, int], None]
) -> halving.SumTable:
    """`first` has a bound on the weight of each letter, up to the sum of the whole word."""
    rights, products = right_parts(letters), _Products(len(first), precision.direct)
    rows = np.zeros((len(rights), len(first)))
    rows[0] = np.where(first > 0, np.maximum(first, TINY), 0.0)
    for state in range(1, len(rights)):
        left, row = rows[state - 1], rows[state]
        products.add(left, left if rights[state] == state - 1 else rows[0], row)
        run(halving.add_margins, row, 2 * precision.direct, precision.slot_bits, work=len(row))
        update(state, len(rights))
    return halving.SumTable(
        rows.ravel(), first, len(first) - 1, np.array(rights), precision.slot_bits
    )


class _Part(NamedTuple):
    start: int
    entries: Row


class _Products:
    """A transform errs by a share of its largest inputs, which would drown a thin tail.

    So the rows are multiplied in rings around their peaks, and each ring's error stays near it.
    """

    def __init__(self, length: int, direct: int) -> None:
        self._direct = direct
        longest = _transform_length(length) if direct < length else 2
        self._room, self._roots = np.zeros((4, longest + LEAST_ROOM + 8)), twiddles(longest)

    def add(self, first: Row, second: Row, target: Row) -> None:
        peaks, radius = (int(first.argmax()), int(second.argmax())), self._direct
        inner, its_inner = _around(first, peaks[0], radius), _around(second, peaks[1], radius)
        arguments = inner.entries, its_inner.entries, target[inner.start + its_inner.start :]
        run(halving.add_term_by_term, *arguments, work=len(inner.entries) ** 2 // 4)
        while min(len(inner.entries), len(its_inner.entries)) < len(target):
            radius *= _WIDENING
            outer, its_outer = _around(first, peaks[0], radius), _around(second, peaks[1], radius)
            ring = _scaled_within(outer, inner, 0)
            if second is first:  # a square needs only one product: r^2 + 2ri = r(r + 2i)
                self._add(ring, _scaled_within(outer, inner, 2), target)
            else:
                self._add(ring, its_outer, target)
                self._add(inner, _scaled_within(its_outer, its_inner, 0), target)
            inner, its_inner = outer, its_outer

    def _add(self, first: _Part, second: _Part, target: Row) -> None:
        target = target[first.start + second.start :]
        factors = first.entries[: len(target)], second.entries[: len(target)]
        if all(factor.any() for factor in factors):
            length = _transform_length(max(map(len, factors)))
            arguments = *factors, target, self._room, length, *self._roots
            run(halving.add_by_transform, *arguments, work=2 * length * length.bit_length())


def _transform_length(entries: int) -> int:
    return max(2, 1 << (entries - 1).bit_length())


def _around(row: Row, peak: int, radius: int) -> _Part:
    start = max(0, peak - radius)
    return _Part(start, row[start : peak + radius])


def _scaled_within(outer: _Part, inner: _Part, factor: int) -> _Part:
    entries = outer.entries.copy()
    entries[inner.start - outer.start :][: len(inner.entries)] *= factor
    return _Part(outer.start, entries)
