"""Glaisher's bijection, from partitions into odd parts to those into distinct parts."""

from collections import Counter

from holobij.algebra.bijection import Bijection
from holobij.classical.partitions import distinct_partitions, odd_partitions
from holobij.classical.tuples import Numbers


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
