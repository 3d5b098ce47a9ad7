"""The grafts and repointing, applied to each row of a matrix. One object is a matrix of one row.

A color-pointed tree is its word, then `index << 2 | color`. A pointed tree is its word, then the
index, which is the size where repointing finds no node. A case of a sum puts its number in front.
`size` is the size that the bijection keeps.
"""

from holobij.kernels.flatten import flatten, unflatten
from holobij.kernels.grafts import (
    F4,
    G1,
    GREEN,
    RED,
    START_RED,
    TOP,
    graft,
    repoint,
    ungraft,
    unrepoint,
)
from holobij.kernels.primitives import Array, widen


def graft_rows(
    rows: Array, images: Array, size: int, links: Array, scratch: Array, operations: Array
) -> None:
    """Apply to each row the operation that its case stands for."""
    for index in range(len(rows)):
        row, image = rows[index], images[index]
        case = widen(operations[row[0]])
        before, node, color = _size_before(size, case), TOP, RED
        if before:
            unflatten(row[1 : before + 1], links, scratch)
            node = widen(row[before + 1]) + 1
            if case == G1:
                node, color = read_color_point(row[before + 1])
        nodes, node, color = graft(links, before, node, color, case)
        image[size] = color_point(flatten(links, nodes, scratch, image[:size], node), color)


def ungraft_rows(
    rows: Array, images: Array, size: int, links: Array, scratch: Array, cases: Array
) -> None:
    """Undo `graft_rows`. `cases` gives the number of each operation, or -1 if it has none."""
    for index in range(len(rows)):
        row, image = rows[index], images[index]
        unflatten(row[:size], links, scratch)
        node, color = read_color_point(row[size])
        case, node, color = ungraft(links, scratch, node, color, cases[G1] >= 0)
        image[0] = cases[case]
        before = _size_before(size, case)
        if before:
            point = flatten(links, size, scratch, image[1 : before + 1], node)
            image[before + 1] = color_point(point, color) if case == G1 else point


def repoint_rows(rows: Array, images: Array, size: int, links: Array, scratch: Array) -> None:
    for index in range(len(rows)):
        _load_and_copy(rows[index], images[index], size, links, scratch)
        node, color = read_color_point(rows[index][size])
        node = repoint(links, node, color)
        images[index][size] = size if node == TOP else node - 1


def unrepoint_rows(rows: Array, images: Array, size: int, links: Array, scratch: Array) -> None:
    for index in range(len(rows)):
        _load_and_copy(rows[index], images[index], size, links, scratch)
        point = widen(rows[index][size])
        node, color = unrepoint(links, scratch, TOP if point == size else point + 1)
        images[index][size] = color_point(node - 1, color)


def color_point(index: int, color: int) -> int:
    """Encode the point kept at a preorder index. A green one moves up to its unary node."""
    return (index - (color == GREEN)) << 2 | color


def read_color_point(code: int) -> tuple[int, int]:
    """Return the node that keeps a color point in an unflattened tree, and its color."""
    color = widen(code) & 3
    return (widen(code) >> 2) + 1 + (color == GREEN), color


def _size_before(size: int, case: int) -> int:
    return size - 2 if case <= F4 else size - 1 if case < START_RED else 0


def _load_and_copy(row: Array, image: Array, size: int, links: Array, scratch: Array) -> None:
    unflatten(row[:size], links, scratch)
    for place in range(size):
        image[place] = row[place]
