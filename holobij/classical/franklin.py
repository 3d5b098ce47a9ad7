"""Franklin's involution on partitions into distinct parts, behind Euler's pentagonal numbers."""

from holobij.algebra.bijection import Bijection
from holobij.classical.partitions import distinct_partitions
from holobij.classical.tuples import Numbers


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
