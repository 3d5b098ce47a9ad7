"""Kreweras's complement of a noncrossing partition.

Put a new point k' after each k on the circle. The complement is the coarsest partition of the new
points that crosses no old block. As permutations, it is k ↦ before(k + 1), where `before` steps
back round each block.
"""

from holobij.bijections.bijection import Bijection
from holobij.catalog.permutation_statistics import cycles_of
from holobij.catalog.set_partition_classes import noncrossing_partitions
from holobij.catalog.tuples import Blocks


def _before(partition: Blocks) -> dict[int, int]:
    return {element: block[k - 1] for block in partition for k, element in enumerate(block)}


def _complement(partition: Blocks) -> Blocks:
    size = len(before := _before(partition))
    return tuple(cycles_of(tuple([before[k % size + 1] for k in range(1, size + 1)])))


def _uncomplement(partition: Blocks) -> Blocks:
    size = len(before := _before(partition))
    return tuple(cycles_of(tuple([before[k] % size + 1 for k in range(1, size + 1)])))


def _later_blocks(partition: Blocks) -> int:
    return len(partition[1:])


kreweras = Bijection(
    noncrossing_partitions,
    noncrossing_partitions,
    _complement,
    _uncomplement,
    name="kreweras",
    statistics={
        "arcs to blocks after the first": ("arcs", _later_blocks),
        "blocks after the first to arcs": (_later_blocks, "arcs"),
    },
)
