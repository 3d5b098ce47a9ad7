"""Conjugation of partitions, Franklin's involution and Glaisher's bijection."""

from collections import Counter

from holobij.bijections.bijection import Bijection
from holobij.catalog.integer_partitions import distinct_partitions, odd_partitions, partitions
from holobij.catalog.tuples import Numbers


def _conjugate(parts: Numbers) -> Numbers:
    columns: list[int] = []
    for height in range(len(parts), 0, -1):
        columns += [height] * (parts[height - 1] - len(columns))
    return tuple(columns)


conjugation = Bijection(
    partitions,
    partitions,
    _conjugate,
    name="conjugation",
    involution=True,
    statistics=[
        ("length", "largest_part"),
        ("odd_parts", "alternating_sum"),
        "distinct_parts",
        "durfee",
    ],
)


def _move(parts: Numbers) -> Numbers:
    """Trade the last row with the slope: the cells that end the first rows, in one diagonal."""
    slope = sum(part + row == parts[0] for row, part in enumerate(parts))
    if not parts or (slope == len(parts) and parts[-1] - slope in (0, 1)):
        return parts  # the two share a cell, and neither can move
    if (last := parts[-1]) <= slope:
        return tuple([part + (row < last) for row, part in enumerate(parts[:-1])])
    return (*(part - (row < slope) for row, part in enumerate(parts)), slope)


def _sign(parts: Numbers) -> int:
    return -1 if len(parts) % 2 else 1


franklin = Bijection(
    distinct_partitions, distinct_partitions, _move, name="franklin", involution=True, sign=_sign
)


def _merge(parts: Numbers) -> Numbers:
    """Merge equal parts two by two, which follows the binary digits of their number."""
    merged = [
        part << digit
        for part, copies in Counter(parts).items()
        for digit in range(copies.bit_length())
        if copies >> digit & 1
    ]
    return tuple(sorted(merged, reverse=True))


def _split(parts: Numbers) -> Numbers:
    """Halve each part until it is odd."""
    pieces = []
    for part in parts:
        copies = part & -part  # the largest power of 2 that divides it
        pieces += [part // copies] * copies
    return tuple(sorted(pieces, reverse=True))


glaisher = Bijection(
    odd_partitions,
    distinct_partitions,
    _merge,
    _split,
    name="glaisher",
    statistics=[("odd_multiplicities", "odd_parts")],
)
