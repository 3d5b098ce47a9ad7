"""The word of a tree that `graft_leaf` alone has grown, faster than `flatten` writes it.

In such a tree the leaves are the odd nodes, so the walk visits only the forks. The i-th of them
stands at place 2i - h of the word, where h ancestors still wait for a right child.
"""

from holobij.kernels.grafts import RIGHT, TOP, parent_of, side_of
from holobij.kernels.primitives import Array, apart, either, prefetch, rarely, unsigned, widen

BLOCK = 2048  # even: how many links are turned at a time
_LEAF = 1


@apart
def flatten_binary(links: Array, scratch: Array, word: Array) -> None:
    """The links are used up. `scratch` has room for the nodes, 4 entries and up to BLOCK more."""
    _turn_downwards(links, len(word), scratch)
    for place in range(len(word)):
        word[place] = 0

    children, stack = links, scratch
    top = 2  # the stack has pairs of a fork and its h, and the pair at the bottom is never used
    node, waiting = widen(children[TOP + RIGHT]), 0
    for visited in range(len(word) >> 1):
        word[unsigned(2 * visited - waiting)] = 2
        left, right = widen(children[unsigned(node)]), widen(children[unsigned(node + 1)])
        # Nodes that are close in the tree were mostly made at close times.
        for distance in (-256, -64, 64, 256):
            prefetch(children, node + distance)
        left_is_leaf, right_is_leaf = left & 1 == 1, right & 1 == 1
        stack[unsigned(top)], stack[unsigned(top + 1)] = right, waiting
        after = either(right_is_leaf, stack[unsigned(top - 2)], right)
        waiting_after = either(right_is_leaf, stack[unsigned(top - 1)], waiting)
        node = either(left_is_leaf, after, left)
        waiting = either(left_is_leaf, waiting_after, waiting + 1)
        top += 2 - 2 * ((left & 1) + (right & 1))


@apart
def _turn_downwards(links: Array, size: int, scratch: Array) -> None:
    """Make entry fork + side the child on that side, or _LEAF.

    This is done in place, a block at a time. The few children of forks in later blocks wait in
    `scratch` until the end.
    """
    late = first_late = min(BLOCK, size + 1) >> 1
    for start in range(0, size, BLOCK):
        block = links[start : min(start + BLOCK, size + 1)]
        for index in range(len(block) >> 1):
            scratch[index] = block[unsigned(2 * index)]
        for index in range(len(block)):
            block[index] = _LEAF
        for index in range(start == TOP, len(block) >> 1):
            entry, fork = parent_of(scratch, index) + side_of(scratch, index), start + 2 * index
            prefetch(links, fork + BLOCK)
            if rarely(entry >= start + BLOCK):
                scratch[late], scratch[late + 1], late = entry, fork, late + 2
            else:
                links[unsigned(entry)] = fork
    for index in range(first_late, late, 2):
        links[scratch[index]] = scratch[index + 1]
