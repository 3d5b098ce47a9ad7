"""Between the links that grafts work on and the preorder arity word that a tree is."""

from holobij.kernels.grafts import LEFT, ONLY, REMOVED, RIGHT, TOP, attach, parent_of, side_of
from holobij.kernels.primitives import Array, either, widen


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
