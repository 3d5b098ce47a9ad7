"""The paper's operations, and their inverses. The checker and the samplers both call these.

A tree of `size` nodes is an array of links, `parent << 2 | side`, for the nodes 1 to size. Node 0
stands above the root, which is its right child, and counts as a left child itself.

A color-pointed tree adds a node and a color. A color is the side that repointing climbs to, and a
green point is kept on the only child of its unary node, so one rule serves all three colors.
"""

from holobij.kernels.primitives import Array, either, rarely, unsigned, widen

LEFT, RIGHT, ONLY, REMOVED = 0, 1, 2, 3
BLUE, RED, GREEN = LEFT, RIGHT, ONLY
TOP, FIRST_NODE = 0, 1

# A link has 30 bits for the parent, and a failed try may overshoot its size by one.
MAX_NODES = (1 << 30) - 2

# The operations. G2 is H3; G3 to G5 are F2 to F4; H4 to H7 are F2, F3, F4 and F1.
OPERATION_COUNT = 10
F1, F2, F3, F4, H1, H2, H3, G1, START_RED, START_BLUE = range(OPERATION_COUNT)


def parent_of(links: Array, node: int) -> int:
    return widen(links[unsigned(node)]) >> 2


def side_of(links: Array, node: int) -> int:
    return widen(links[unsigned(node)]) & 3


def attach(links: Array, node: int, parent: int, side: int) -> None:
    links[unsigned(node)] = parent << 2 | side


def plant(links: Array) -> int:
    """Make the tree of one leaf, and return the leaf."""
    attach(links, TOP, TOP, LEFT)
    attach(links, FIRST_NODE, TOP, RIGHT)
    return FIRST_NODE


def repoint(links: Array, node: int, color: int) -> int:
    """Climb to the first node on the color's side. TOP stands for the paper's ⊥."""
    # Half of all climbs end at each step, so the first two go without a branch.
    parent = parent_of(links, node)
    above = either(side_of(links, parent) == color, parent, parent_of(links, parent))
    node = either(side_of(links, node) == color, node, above)
    while rarely(side_of(links, node) != color):
        node = parent_of(links, node)
    return node


def graft_leaf(links: Array, size: int, node: int, case: int) -> tuple[int, int]:
    """F1 to F4: put a binary node above `node`, with a new leaf that takes the point."""
    fork, leaf = size + 1, size + 2
    leaf_side, color = RIGHT - (case >> 1), RED - (case & 1)
    above = links[unsigned(node)]
    attach(links, node, fork, RIGHT - leaf_side)
    links[unsigned(fork)] = above
    attach(links, leaf, fork, leaf_side)
    return leaf, color


def graft_unary(links: Array, size: int, node: int) -> None:
    """H1 to H3: put a unary node above `node`."""
    links[size + 1] = links[node]
    attach(links, node, size + 1, ONLY)


def graft(links: Array, size: int, node: int, color: int, case: int) -> tuple[int, int, int]:
    """Apply any operation, and return the new size, node and color. Only G1 reads the color."""
    if case <= F4:
        leaf, color = graft_leaf(links, size, node, case)
        return size + 2, leaf, color
    if case >= START_RED:
        return 1, plant(links), RED if case == START_RED else BLUE
    if case == G1 and color == GREEN:
        unary = parent_of(links, node)
        attach(links, node, unary, LEFT)
        attach(links, size + 1, unary, RIGHT)
        return size + 1, size + 1, RED
    graft_unary(links, size, node)
    if case != G1:
        color = RED if case == H1 else BLUE if case == H2 else GREEN
    return size + 1, node, color


# The inverses go down as well as up. They take a tree numbered in preorder, where the first child
# of a node is the next node, and `last_child`, which is 0 at a leaf.


def unrepoint(links: Array, last_child: Array, node: int) -> tuple[int, int]:
    """Descend from a node, or from TOP, to the color point that repoints to it."""
    color = side_of(links, node)
    if color != GREEN:
        while last_child[node]:
            node = node + 1 if color == RED else widen(last_child[node])
    return node, color


def ungraft(
    links: Array, last_child: Array, node: int, color: int, with_g1: bool
) -> tuple[int, int, int]:
    """Undo the graft that made a color point, and return its case, node and color.

    G1 does the work of F1, H1 and H2, so `with_g1` says which of them to undo.
    """
    parent, side = parent_of(links, node), side_of(links, node)
    if parent == TOP:
        return START_RED if color == RED else START_BLUE, node, color
    if side == ONLY:
        _splice_out(links, parent, node)
        if color == GREEN:
            return H3, node, color
        return G1 if with_g1 else H1 if color == RED else H2, node, color
    sibling = parent + 1 if side == RIGHT else widen(last_child[parent])
    case = (RIGHT - side) << 1 | (RED - color)
    attach(links, node, TOP, REMOVED)
    if case == F1 and with_g1:
        attach(links, sibling, parent, ONLY)
        return G1, sibling, GREEN
    _splice_out(links, parent, sibling)
    return case, sibling, color


def _splice_out(links: Array, node: int, child: int) -> None:
    links[child] = links[node]
    attach(links, node, TOP, REMOVED)
