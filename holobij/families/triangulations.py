"""Triangulations of a convex polygon, as sets of triangles."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from holobij.families.unary_binary import binary_trees
from holobij.framework.classes import CombinatorialClass
from holobij.kernels import traversals
from holobij.kernels.runtime import run
from holobij.randomness.source import BitSource
from holobij.trees.tree import Tree, trusted_tree, word_of
from holobij.words.shapes import in_unary

Triangulation = frozenset[tuple[int, int, int]]


def from_tree(tree: Tree) -> Triangulation:
    """Leaf i is the side from vertex i to i + 1, and each fork is a triangle."""
    lows, highs, stack = np.empty((3, len(tree) // 2), np.int32)
    run(traversals.triangles, word_of(tree), lows, highs, stack, work=len(tree))
    return frozenset(zip(lows.tolist(), range(1, len(lows) + 1), highs.tolist(), strict=True))


def to_tree(triangulation: Triangulation) -> Tree:
    """Just before leaf i, the word has one fork for each triangle whose lowest corner is i."""
    lows = np.fromiter((low for low, _, _ in triangulation), np.int64, len(triangulation))
    return trusted_tree(in_unary(np.bincount(lows, minlength=len(lows) + 1)))


class _Triangulations(CombinatorialClass):
    """Size n: n triangles (i, j, k), i < j < k, that tile the polygon with vertices 0 to n + 1.

    They are listed in the order of their binary trees, from which counts, ranks and samples come.
    """

    def __init__(self) -> None:
        super().__init__(
            "Triangulations",
            _in_order,
            size=len,
            contains=_is_triangulation,
            count=_number,
            sample=_draw,
            equation="T = 1 + z*T^2",
        )

    def _rank(self, value: Triangulation, size: int) -> int:
        return binary_trees.rank(to_tree(value))

    def _unrank(self, size: int, rank: int) -> Triangulation:
        return from_tree(binary_trees.unrank(2 * size + 1, rank))


def _number(size: int) -> int:
    return binary_trees.count(2 * size + 1)


def _draw(size: int, bits: BitSource) -> Triangulation:
    return from_tree(binary_trees.sample(2 * size + 1, rng=bits))


def _in_order(size: int) -> list[Triangulation]:
    return sorted(_tilings(size), key=to_tree)


def _tilings(size: int) -> Iterator[Triangulation]:
    """Choose an apex for each chord that still has polygon behind it."""
    pending: list[tuple[tuple[Any, ...], tuple[Any, ...]]] = [((), ((0, size + 1),))]
    while pending:
        triangles, chords = pending.pop()
        if not (chords := tuple((i, k) for i, k in chords if k - i > 1)):
            yield frozenset(triangles)
            continue
        (i, k), *rest = chords
        pending += [((*triangles, (i, j, k)), ((i, j), (j, k), *rest)) for j in range(i + 1, k)]


def _is_triangulation(triangles: Any) -> bool:
    """Each triangle's base is the polygon's, or a side of just one other triangle."""
    if not isinstance(triangles, frozenset) or not all(i < j < k for i, j, k in triangles):
        return False
    bases = Counter((i, k) for i, _, k in triangles)
    bases.update((i, i + 1) for i in range(len(triangles) + 1))
    sides = Counter(side for i, j, k in triangles for side in ((i, j), (j, k)))
    sides[0, len(triangles) + 1] += 1
    return bases == sides


triangulations: CombinatorialClass = _Triangulations()
