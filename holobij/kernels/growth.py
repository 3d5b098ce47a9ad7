"""The paper's samplers: each repoints and grafts until its tree is large enough."""

from holobij.kernels.flatten import flatten, flatten_binary
from holobij.kernels.grafts import (
    F1,
    F2,
    G1,
    GREEN,
    H1,
    H2,
    H3,
    RED,
    TOP,
    graft,
    graft_leaf,
    plant,
    repoint,
)
from holobij.kernels.primitives import Array, apart, rarely
from holobij.kernels.stream import Stream, Tables, draw

GRAFT, RESTART, REMY = range(3)
G_ODDS = (3, 3, 1, 1, 1)  # G1 to G5, in ninths
FAILED = 0  # the size that a failed try reports


def try_binary(bits: Stream, links: Array, target: int) -> tuple[int, int, int]:
    """Algorithm 1. Return the size, node and color of a color-pointed tree."""
    node, color = plant(links), bits.bits(1)
    for size in range(1, target, 2):
        node = repoint(links, node, color)
        if node == TOP:
            return FAILED, node, color
        node, color = graft_leaf(links, size, node, bits.bits(2))
    return target, node, color


def grow_binary_by_restarts(bits: Stream, links: Array, target: int) -> None:
    """Algorithm 2."""
    mark = bits.begin()
    while try_binary(bits, links, target)[0] == FAILED:
        bits.reject(mark)


@apart
def grow_binary(bits: Stream, links: Array, target: int) -> tuple[int, int, int]:
    """Algorithm 3."""
    node, color = plant(links), RED
    for size in range(1, target, 2):
        node = repoint(links, node, color)
        if rarely(node == TOP):
            node = 1 + bits.below(size)
        node, color = graft_leaf(links, size, node, bits.bits(2))
    return target, node, color


def grow_binary_as_remy(bits: Stream, links: Array, target: int) -> None:
    """Rémy's algorithm: F at a uniform node. The color is never read, so it costs no bit."""
    plant(links)
    for size in range(1, target, 2):
        node = 1 + bits.below(size)
        graft_leaf(links, size, node, bits.bits(1) << 1)


def binary_trees(
    bits: Stream, method: int, size: int, words: Array, links: Array, scratch: Array
) -> None:
    """Fill `words` with binary trees of one size."""
    for start in range(0, len(words), size):
        if method == GRAFT:
            grow_binary(bits, links, size)
        elif method == RESTART:
            grow_binary_by_restarts(bits, links, size)
        else:
            grow_binary_as_remy(bits, links, size)
        flatten_binary(links, scratch, words[start : start + size])


def try_motzkin(bits: Stream, links: Array, target: int, odds: Tables) -> tuple[int, int, int]:
    """Algorithm 4. Its tree has the target size, or one node more. `odds` holds G_ODDS."""
    size, node, color = 1, plant(links), bits.bits(1)
    while size < target:
        drawn = draw(bits, odds, 0)
        case = G1 if drawn == 0 else H3 if drawn == 1 else F2 + drawn - 2
        if case != G1:
            node = repoint(links, node, color)
            if node == TOP:
                return FAILED, node, color
        size, node, color = graft(links, size, node, color, case)
    return size, node, color


def try_weighted(bits: Stream, links: Array, target: int, odds: Tables) -> tuple[int, int, int]:
    """A try on H. With x = 1 / (u + 2), it returns a color-pointed tree with probability u^k x^n.

    A draw from `odds` is 0 with probability u x, and so it is 1 with probability 2 x.
    """
    size, node, color = 1, plant(links), bits.bits(1)
    while size < target:
        if color != GREEN and draw(bits, odds, 0) == 0:
            case = H1 if color == RED else H2
        else:
            node = repoint(links, node, color)
            if node == TOP:
                return FAILED, node, color
            case = H3 if draw(bits, odds, 0) == 0 else F1 + bits.bits(2)
        size, node, color = graft(links, size, node, color, case)
    if size > target or (color != GREEN and draw(bits, odds, 0) == 0):
        return FAILED, node, color
    return size, node, color


def motzkin_trees_by_restarts(
    bits: Stream, on_g: bool, odds: Tables, size: int, words: Array, links: Array, scratch: Array
) -> None:
    """Algorithm 5 for each tree in `words`, or the same with the try on H."""
    for start in range(0, len(words), size):
        mark = bits.begin()
        while True:
            if on_g:
                reached = try_motzkin(bits, links, size, odds)[0]
            else:
                reached = try_weighted(bits, links, size, odds)[0]
            if reached == size:
                break
            bits.reject(mark)
        flatten(links, size, scratch, words[start : start + size], TOP)
