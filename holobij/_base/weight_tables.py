"""Laws with huge integer weights, in a form that a kernel can draw from.

Each outcome gets a cell of whole units, its weight rounded down. One last cell, the tie, stands
for what the rounding leaves. A kernel that lands there asks Python, which has the exact weights.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from holobij._base.bit_source import BitSource
from holobij.kernels.stream import Tables

PRECISION = 32  # bits


class WeightTable(NamedTuple):
    """`entries` holds the first outcome, then the bounds of the cells from 0 up."""

    entries: NDArray[np.int64]
    break_tie: Callable[[BitSource], int]


def table_of(weights: Sequence[int], precision: int = PRECISION, first: int = 0) -> WeightTable:
    """The outcomes are the integers from `first` on."""
    total = sum(weights)
    units = min(total, 1 << precision)
    cells = [weight * units // total for weight in weights]

    def break_tie(bits: BitSource) -> int:
        return first + bits.choice(weight * units % total for weight in weights)

    return from_cells(first, [*cells, units - sum(cells)], break_tie)


def from_cells(first: int, cells: list[int], break_tie: Callable[[BitSource], int]) -> WeightTable:
    return WeightTable(np.array([first, 0, *accumulate(cells)], np.int64), break_tie)


def edge_chance(share: Fraction, slot_bits: int, sure: int, width: int) -> Fraction:
    """The odds for a draw on the edge of a slot, which give the slot its exact share in all.

    Of 2^slot_bits places, the slot has `width`, and the first `sure` of those are accepted.
    """
    return (share * 2**slot_bits - sure) / (width - sure)


def packed(tables: Sequence[WeightTable]) -> Tables:
    """Put tables on one array. A kernel then names each by its index, also when it asks."""
    starts = np.cumsum([0, *(len(table.entries) for table in tables)])
    return Tables(np.concatenate([table.entries for table in tables]), starts)
