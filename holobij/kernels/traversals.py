"""A tree's word in other orders. Each `stack` has room for the tree's height, plus two."""

from holobij.kernels.primitives import Array, widen


def postorder(word: Array, result: Array, stack: Array, unvisited: Array) -> None:
    """Write the arities with each node after its children."""
    depth = written = 0
    for arity in word:
        stack[depth], unvisited[depth] = arity, arity
        while depth >= 0 and unvisited[depth] == 0:
            result[written] = stack[depth]
            written += 1
            depth -= 1
        if depth >= 0:
            unvisited[depth] = widen(unvisited[depth]) - 1
        depth += 1


def word_of_depths(depths: Array, word: Array, stack: Array) -> None:
    """Write the arities of the trees whose nodes have these depths in preorder."""
    for node in range(len(depths)):
        word[node] = 0
        stack[depths[node]] = node
        if depths[node]:
            word[stack[depths[node] - 1]] += 1


def word_of_parents(parents: Array, root: int, word: Array, first: Array, sibling: Array) -> int:
    """Write the arities of the nodes that the root reaches, and return their number.

    `first` and `sibling`, 0 beforehand, get each node's first child and next sibling, plus one.
    """
    for node in range(len(parents) - 1, -1, -1):
        if node != root:
            sibling[node], first[parents[node]] = first[parents[node]], node + 1
    node, size = root, 0
    while True:
        child = widen(first[node])
        while child:
            word[size] += 1
            child = widen(sibling[child - 1])
        size += 1
        if first[node]:
            node = widen(first[node]) - 1
            continue
        while node != root and sibling[node] == 0:
            node = parents[node]
        if node == root:
            return size
        node = widen(sibling[node]) - 1


def triangles(word: Array, lows: Array, highs: Array, stack: Array) -> None:
    """For the fork between leaves v - 1 and v, write its first leaf and the one after its last.

    Those are the other two corners of the triangle whose middle corner is v.
    """
    top = leaves = 0
    for arity in word:
        if arity:
            stack[top] = leaves  # in its left subtree, a fork is known by its first leaf
            top += 1
            continue
        leaves += 1
        while top and stack[top - 1] < 0:
            top -= 1
            highs[-1 - stack[top]] = leaves
        if top:
            lows[leaves - 1] = stack[top - 1]
            stack[top - 1] = -leaves  # and in its right subtree, by minus its middle corner
