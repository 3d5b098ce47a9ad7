"""Between the links that grafts work on and the preorder arity word that a tree is.

`flatten_binary` is faster, for a tree that `graft_leaf` alone has grown. There the leaves are the
odd nodes, so the walk visits only the forks. The i-th of them stands at place 2i - h of the word,
where h ancestors still wait for a right child.
"""

from holobij.kernels.grafts import LEFT, ONLY, REMOVED, RIGHT, TOP, attach, parent_of, side_of
from holobij.kernels.primitives import Array, apart, either, prefetch, rarely, unsigned, widen


def unflatten(word: Array, links: Array, last_child: Array) -> None:
    """Link the nodes of a unary-binary tree, numbered from 1 in preorder."""
    attach(links, TOP, TOP, LEFT)
    parent, side = TOP, RIGHT
    waiting = TOP  # the nodes that lack their right child form a stack, through `last_child`
    for index in range(len(word)):
        node = index + 1
        attach(links, node, parent, side)
        if side != LEFT:
            last_child[parent] = node
        if word[index] == 0:
            last_child[node] = 0
            parent, side = waiting, RIGHT
            waiting = widen(last_child[waiting])
        elif word[index] == 1:
            parent, side = node, ONLY
        else:
            last_child[node] = waiting
            parent, side, waiting = node, LEFT, node


def flatten(links: Array, nodes: int, first_child: Array, word: Array, point: int) -> int:
    """Write the word of a tree on the nodes 1 to `nodes`, and return the preorder index of `point`.

    The word's length is the number of nodes not REMOVED. The links are used up.
    """
    for node in range(nodes + 1):
        first_child[node] = 0
    for node in range(1, nodes + 1):
        side = side_of(links, node)
        is_first = (side != RIGHT) & (side != REMOVED)
        first_child[either(is_first, parent_of(links, node), TOP)] = node
    # Each left child's link turns to its sibling. TOP serves as the sibling of the root.
    first_child[TOP] = TOP
    for node in range(1, nodes + 1):
        if side_of(links, node) == RIGHT:
            attach(links, widen(first_child[parent_of(links, node)]), node, LEFT)

    node, point_index = parent_of(links, TOP), -1
    waiting = TOP  # the right children still to visit form a stack, through their links
    for index in range(len(word)):
        if node == point:
            point_index = index
        child = widen(first_child[node])
        if child == 0:
            word[index] = 0
            node, waiting = waiting, parent_of(links, waiting)
        elif side_of(links, child) == ONLY:
            word[index] = 1
            node = child
        else:
            word[index] = 2
            sibling = parent_of(links, child)
            attach(links, sibling, waiting, RIGHT)
            node, waiting = child, sibling
    return point_index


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
