"""What set partitions and matchings share. An arc joins two neighbours in a block."""

from itertools import accumulate, chain, pairwise

from holobij.catalog.remaining import Remaining
from holobij.catalog.tuples import Blocks, are_blocks, are_one_to_n, increases
from holobij.classes.statistics import by_their_names


def set_partition_fault(value: object) -> str | None:
    if not are_blocks(value):
        return "it is not a tuple of blocks, each a tuple of one or more integers"
    if not are_one_to_n(chain(*value)):
        return f"it needs each of 1 to {elements(value)} once"
    if not (all(map(increases, value)) and increases(value)):
        return "each block must increase, and so must their first elements"
    return None


def elements(partition: Blocks) -> int:
    return sum(map(len, partition))


def arcs_of(partition: Blocks) -> list[tuple[int, int]]:
    return sorted(arc for block in partition for arc in pairwise(block))


def blocks(partition: Blocks) -> int:
    return len(partition)


def arcs(partition: Blocks) -> int:
    return elements(partition) - len(partition)


def singletons(partition: Blocks) -> int:
    return sum(len(block) == 1 for block in partition)


def largest_block(partition: Blocks) -> int:
    return max(map(len, partition), default=0)


def first_block(partition: Blocks) -> int:
    """The size of the block of 1."""
    return len(partition[0]) if partition else 0


def short_arcs(partition: Blocks) -> int:
    """The arcs from some i to i + 1."""
    return sum(j - i == 1 for i, j in arcs_of(partition))


def nestings(partition: Blocks) -> int:
    """The pairs of arcs (i, l) and (j, k) with i < j < k < l."""
    ends = [end for _, end in arcs_of(partition)]
    numbers = {end: number for number, end in enumerate(sorted(ends), 1)}
    left = Remaining(len(ends))
    return sum(left.take(numbers[end]) for end in ends)


def crossings(partition: Blocks) -> int:
    """The pairs of arcs (i, k) and (j, l) with i < j < k < l."""
    starts = {start for start, _ in arcs_of(partition)}
    over = _arcs_over(partition)  # every other arc over a start nests or crosses the one there
    return sum(over[start] - 1 for start in starts) - nestings(partition)


def components(partition: Blocks) -> int:
    """The pieces that the line falls into, when it is cut wherever no arc passes."""
    return _arcs_over(partition)[1:].count(0)


def _arcs_over(partition: Blocks) -> list[int]:
    """How many arcs pass between k and k + 1, for each k from 0."""
    changes = [0] * (elements(partition) + 1)
    for block in partition:
        changes[block[0]] += 1
        changes[block[-1]] -= 1
    return list(accumulate(changes))


ARC_STATISTICS = by_their_names(crossings, nestings, short_arcs, components)
BLOCK_STATISTICS = by_their_names(blocks, arcs, singletons, largest_block, first_block)
