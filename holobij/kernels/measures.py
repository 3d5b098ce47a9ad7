"""Statistics of trees whose words stand end to end, each in one pass.

A stack has room for the largest tree, plus two.
"""

from holobij.kernels.primitives import Array, widen


def depths(word: Array, result: Array, unvisited: Array) -> None:
    depth = 0
    for node in range(len(word)):
        result[node] = depth
        depth = _next_depth(depth, word[node], unvisited)


def levels(
    word: Array,
    offsets: Array,
    heights: Array,
    widths: Array,
    path_lengths: Array,
    unvisited: Array,
    profile: Array,
) -> None:
    """Three statistics of each tree's depths, in memory that grows only with its height."""
    for tree in range(len(offsets) - 1):
        depth, height, width, total = 0, -1, 0, 0
        for node in range(offsets[tree], offsets[tree + 1]):
            if depth > height:
                height, profile[depth] = depth, 0
            profile[depth] += 1
            width, total = max(width, widen(profile[depth])), total + depth
            depth = _next_depth(depth, word[node], unvisited)
        heights[tree], widths[tree], path_lengths[tree] = height, width, total


def parents(node_depths: Array, result: Array, path: Array) -> None:
    """Each tree numbers its nodes from 0, and the parent of a root is -1."""
    root = 0
    for node in range(len(node_depths)):
        depth = node_depths[node]
        if depth == 0:
            root = node
        result[node] = widen(path[depth - 1]) if depth else -1
        path[depth] = node - root


def subtree_sizes(word: Array, result: Array) -> None:
    for node in range(len(word) - 1, -1, -1):
        end = node + 1
        for _ in range(word[node]):
            end += result[end]
        result[node] = end - node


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


def _next_depth(depth: int, arity: int, unvisited: Array) -> int:
    """`unvisited[d]` counts the children still to come of the open node at depth d."""
    unvisited[depth] = arity
    while depth >= 0 and unvisited[depth] == 0:
        depth -= 1
    if depth >= 0:
        unvisited[depth] -= 1
    return depth + 1
