"""The paper's classes: binary, Motzkin and weighted trees, and their color-pointed forms."""

from collections.abc import Callable
from math import comb
from typing import Any

import numpy as np

from holobij.families.plane_trees import CountOfArity, NodesOfArity, PlaneTrees
from holobij.families.ranking import WordCounter, countable
from holobij.framework.classes import CombinatorialClass, Marks, WeightedRanks
from holobij.framework.objects import NotInClassError
from holobij.framework.pointing import PointedClass, size_and_one
from holobij.framework.rows import Rows, Vector
from holobij.framework.views import MarkedClass
from holobij.kernels.grafts import BLUE, GREEN, RED
from holobij.randomness.source import BitSource
from holobij.sampling.motzkin import random_motzkin_tree
from holobij.support.arguments import is_index
from holobij.support.text import brief
from holobij.trees.colors import COLORS, ColorPointed, color_code, color_pointed
from holobij.trees.tree import Tree, word_of

leaf_nodes = NodesOfArity(0, "leaves")
unary_count = CountOfArity(1, "unary_count")

binary_trees = PlaneTrees([0, 2], "B")
motzkin_trees = PlaneTrees([0, 1, 2], "M")


class _WeightedTrees(MarkedClass):
    """Motzkin trees marked by their number of unary nodes, counted without enumeration."""

    def __init__(self) -> None:
        super().__init__(motzkin_trees, {"u": unary_count})
        self.name, self.equation = "A", "A = z*(1 + u*A + A^2)"

    def _count(self, size: int, marks: Marks) -> int:
        if not marks:
            return self.base._count(size, {})
        skeleton = countable(size) - marks["u"]  # the size once the unary nodes are gone
        if skeleton < 1 or skeleton % 2 == 0:
            return 0
        return comb(size - 1, marks["u"]) * comb(skeleton, skeleton // 2) // skeleton

    def _census(self, size: int) -> list[tuple[Marks, int]]:
        census: list[tuple[Marks, int]] = []
        count = 1
        for forks, unary in enumerate(range(countable(size) - 1, -1, -2)):
            census.append(({"u": unary}, count))
            count = count * unary * (unary - 1) // ((forks + 1) * (forks + 2))
        return census[::-1]

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> Tree:
        return random_motzkin_tree(size, unary=marks.get("u"), rng=bits)

    def _weighted_ranks(self, size: int, weight: Callable[[Marks], int]) -> WeightedRanks | None:
        """A weight that is affine in u has ranks of its own, with everything doubled."""
        weights = {marks["u"]: 2 * weight(marks) for marks, _ in self._census(size)}
        least = min(weights)
        slope = (weights.get(least + 2, 0) - weights[least]) // 2
        constant = weights[least] - slope * least
        if any(found != constant + slope * u for u, found in weights.items()):
            return None
        counter = WordCounter({0: 1, 1: 1, 2: 1}, constant, slope)

        def unrank(rank: int) -> tuple[Tree, int]:
            tree, place = PlaneTrees._unrank_in(counter, size, 2 * rank)
            return tree, place // 2

        return WeightedRanks(lambda tree: PlaneTrees._rank_in(counter, tree) // 2, unrank)


weighted_trees: CombinatorialClass = _WeightedTrees()


class _ColorPoints:
    """Lists a tree's points in the given colors, each as the code `node << 2 | color`."""

    def __init__(self, *colors: int) -> None:
        self.takes = np.zeros((3, 4), np.bool_)  # by arity and color
        for color in colors:
            self.takes[int(color == GREEN), color] = True

    def __call__(self, tree: Tree) -> list[int]:
        return np.flatnonzero(self.takes[word_of(tree)]).tolist()

    def on_rows(self, words: Rows, which: Vector, points: Vector) -> Vector:
        return self.takes[words[which, points >> 2], points & 3]


def _unary_nodes(n: Any, u: Any) -> Any:
    return u


class ColorPointedTrees(PointedClass):
    """A*: unary-binary trees with a colored point, of which a tree of n nodes has n + 1.

    With `only_green`, it is the paper's A^(u), and the trees must have the mark u.
    """

    def __init__(self, trees: CombinatorialClass, only_green: bool = False) -> None:
        self.colors = _ColorPoints(GREEN) if only_green else _ColorPoints(BLUE, RED, GREEN)
        count: Any = _unary_nodes if only_green else size_and_one
        super().__init__(trees, at=self.colors, count=count)
        self.name = f"{trees}^(green)" if only_green else f"{trees}*"

    def _join(self, value: Tree, point: int) -> ColorPointed:
        return color_pointed(value, point)

    def _split(self, pointed: Any) -> tuple[Tree, int]:
        if not isinstance(pointed, ColorPointed):
            raise NotInClassError(f"{brief(pointed)} is not a ColorPointed")
        if not (is_index(pointed.point) and pointed.color in COLORS):
            raise NotInClassError(f"{brief(pointed)} needs a node, and one of {', '.join(COLORS)}")
        return pointed.tree, color_code(pointed)

    def _has_point(self, value: Tree, point: int) -> bool:
        return (
            0 <= point < 4 * len(value) and self.colors.takes[word_of(value)[point >> 2], point & 3]
        )

    def _point_rule(self) -> str:
        return (
            "red or blue on a leaf, or " * int(self.colors.takes[0, RED]) + "green on a unary node"
        )

    def _point_bound(self, size: int) -> int:
        return 4 * size
