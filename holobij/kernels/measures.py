"""Statistics of trees whose words stand end to end, each in one pass.

A stack has room for the largest tree, and SPARE entries more. No pass but Strahler's branches on
whether a node is a leaf, which no processor predicts.
"""

from holobij.kernels.primitives import Array, either, rarely, unsigned, widen

SPARE = 8
_SURE_CHILDREN = 4  # so many entries are written for any node, since that is quicker than a loop


def depths(word: Array, result: Array, pending: Array) -> None:
    depth = top = pending[0] = 0
    for node in range(len(word)):
        result[node] = depth
        depth, top = _hand_down(depth + 1, word[node], pending, top)


def parents(word: Array, result: Array, pending: Array) -> None:
    """Each tree numbers its nodes from 0, and the parent of a root is -1."""
    parent = pending[0] = -1
    number = top = 0
    for node in range(len(word)):
        result[node] = parent
        parent, top = _hand_down(number, word[node], pending, top)
        number = either(parent < 0, 0, number + 1)


def heights(word: Array, offsets: Array, result: Array, pending: Array) -> None:
    depth = top = pending[0] = 0
    for tree in range(len(offsets) - 1):
        height = 0
        for arity in word[offsets[tree] : offsets[tree + 1]]:
            height = max(height, depth)
            depth, top = _hand_down(depth + 1, arity, pending, top)
        result[tree] = height


def levels(
    word: Array, offsets: Array, widths: Array, path_lengths: Array, pending: Array, profile: Array
) -> None:
    """Two statistics of each tree's depths, with no array of them all."""
    depth = top = pending[0] = 0
    for tree in range(len(offsets) - 1):
        height, width, total = -1, 0, 0
        for arity in word[offsets[tree] : offsets[tree + 1]]:
            if depth > height:
                height, profile[depth] = depth, 0
            profile[unsigned(depth)] += 1
            width, total = max(width, widen(profile[unsigned(depth)])), total + depth
            depth, top = _hand_down(depth + 1, arity, pending, top)
        widths[tree], path_lengths[tree] = width, total


def subtree_sizes(word: Array, result: Array, starts: Array) -> None:
    """Read backwards, the nodes so far are a stack of subtrees. A node joins its children's."""
    top, starts[0] = 0, len(word)
    for node in range(len(word) - 1, -1, -1):
        top += 1 - word[unsigned(node)]
        result[unsigned(node)] = starts[unsigned(top - 1)] - node
        starts[unsigned(top)] = node


def strahler_numbers(word: Array, offsets: Array, result: Array, stack: Array) -> None:
    for tree in range(len(offsets) - 1):
        top = 0
        for node in range(offsets[tree + 1] - 1, offsets[tree] - 1, -1):
            largest = second = 0
            for _ in range(word[node]):
                top -= 1
                second = max(second, min(largest, widen(stack[top])))
                largest = max(largest, widen(stack[top]))
            stack[top] = largest + (largest == second)
            top += 1
        result[tree] = stack[0]


def _hand_down(value: int, arity: int, pending: Array, top: int) -> tuple[int, int]:
    """Give a value to a node's children, and return that of the next node, with the new top.

    `pending[1:top + 1]` has the values of the later children that are still to come, and
    `pending[0]` that of a root.
    """
    waiting = widen(pending[unsigned(top)])
    for child in range(_SURE_CHILDREN):
        pending[unsigned(top + 1 + child)] = value
    if rarely(arity > _SURE_CHILDREN + 1):
        for child in range(_SURE_CHILDREN, arity - 1):
            pending[top + 1 + child] = value
    return either(arity > 0, value, waiting), max(top + arity - 1, 0)
