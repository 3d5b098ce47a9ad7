"""Triangulations of a convex polygon, as sets of triangles."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from holobij._base.runtime import run
from holobij.catalog.via_trees import ViaTrees
from holobij.classes.combinatorial_class import CombinatorialClass, FamilyClass
from holobij.classes.statistics import by_their_names
from holobij.kernels import traversals
from holobij.trees.families.unary_binary import BINARY
from holobij.trees.tree import Tree, trusted_tree, word_of
from holobij.trees.words import in_unary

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


def ears(triangles: Triangulation) -> int:
    """The triangles with two sides on the polygon, not counting its base."""
    return sum(k - i == 2 for i, _, k in triangles)


def inner_triangles(triangles: Triangulation) -> int:
    """The triangles with no side on the polygon."""
    return sum(j - i > 1 and k - j > 1 and k - i <= len(triangles) for i, j, k in triangles)


def triangles_at_zero(triangles: Triangulation) -> int:
    return sum(0 in triangle for triangle in triangles)


def largest_fan(triangles: Triangulation) -> int:
    """The most triangles that share a vertex."""
    return max(Counter(vertex for each in triangles for vertex in each).values(), default=0)


@dataclass(frozen=True)
class _TriangulationFamily(ViaTrees[Triangulation]):
    """Size n: n triangles (i, j, k), i < j < k, that tile the polygon with vertices 0 to n + 1."""

    bytes_a_node = 120
    statistics = by_their_names(ears, inner_triangles, triangles_at_zero, largest_fan)

    def objects(self, size: int) -> Iterator[Triangulation]:
        yield from sorted(_tilings(size), key=to_tree)

    def size(self, value: Triangulation) -> int:
        return len(value)

    def is_member(self, value: Any) -> bool:
        return _is_triangulation(value)

    def to_tree(self, value: Triangulation) -> Tree:
        return to_tree(value)

    def from_tree(self, tree: Tree) -> Triangulation:
        return from_tree(tree)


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


triangulations: CombinatorialClass[Triangulation] = FamilyClass(
    _TriangulationFamily("Triangulations", "T = 1 + z*T^2", BINARY, 2)
)
