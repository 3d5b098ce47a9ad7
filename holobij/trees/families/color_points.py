"""The paper's color-pointed trees."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from holobij._base.arguments import is_index
from holobij._base.text import brief
from holobij.classes.combinatorial_class import CombinatorialClass, class_of, node_of
from holobij.classes.family import SpecifiedFamily
from holobij.classes.nodes import Pointing
from holobij.classes.objects import NotInClassError
from holobij.classes.points import Measure, PointKind, Points, misplaced_point, size_and_one
from holobij.classes.row_forms import Rows, Vector
from holobij.kernels.grafts import BLUE, GREEN, RED
from holobij.pickling import Recipe
from holobij.trees.colors import COLORS, ColorPointed, color_code, color_pointed
from holobij.trees.tree import Tree, word_of


def color_pointed_trees(
    trees: CombinatorialClass[Tree], only_green: bool = False
) -> CombinatorialClass[ColorPointed]:
    """A*: unary-binary trees with a colored point, of which a tree of n nodes has n + 1.

    With `only_green`, it is the paper's A^(u), and the trees must have the mark u.
    """
    points = _ColorPoints((BLUE, RED, GREEN), size_and_one, ())
    if only_green:
        points = _ColorPoints((GREEN,), _unary_nodes, ("u",))
    return class_of(
        Pointing(node_of(trees), points), Recipe(color_pointed_trees, trees, only_green)
    )


def _unary_nodes(n: Any, u: Any) -> Any:
    return u


@dataclass(frozen=True)
class _ColorPoints(Points):
    """A tree's points in the given colors, each as the code `node << 2 | color`."""

    colors: tuple[int, ...]
    count: Callable[..., Any]
    count_marks: tuple[str, ...] = ()

    def name_on(self, base: str) -> str:
        return f"{base}*" if RED in self.colors else f"{base}^(green)"

    def at(self, tree: Tree) -> list[int]:
        return np.flatnonzero(self._takes[word_of(tree)]).tolist()

    def on(self, value: Tree, size: int) -> list[int]:
        return self.at(value)

    def require(self, pointed: ColorPointed, measure: Measure | None) -> None:
        word, (node, color) = word_of(pointed.tree), divmod(color_code(pointed), 4)
        if not (0 <= node < len(word) and self._takes[word[node], color]):
            on_a_leaf = "red or blue on a leaf, or " if RED in self.colors else ""
            raise misplaced_point(pointed, f"{on_a_leaf}green on a unary node")

    def join(self, value: Tree, point: int, size: int) -> ColorPointed:
        return color_pointed(value, point)

    def value_of(self, pointed: Any) -> Tree:
        if not isinstance(pointed, ColorPointed):
            raise NotInClassError(f"{brief(pointed)} is not a ColorPointed")
        if not (is_index(pointed.point) and pointed.color in COLORS):
            raise NotInClassError(f"{brief(pointed)} needs a node, and one of {', '.join(COLORS)}")
        return pointed.tree

    def point_of(self, pointed: ColorPointed, size: int) -> int:
        return color_code(pointed)

    def kinds(self, base: SpecifiedFamily[Any]) -> list[PointKind]:
        arities = (np.flatnonzero(self._takes[:, color]).tolist() for color in range(len(COLORS)))
        return [PointKind(frozenset(own), name) for own, name in zip(arities, COLORS, strict=True)]

    def kind_and_node(self, point: Any, size: int) -> tuple[Any, Any]:
        return point & 3, point >> 2

    def point_at(self, kind: int, node: Any, size: int) -> Any:
        return node << 2 | kind

    def bound(self, size: int) -> int:
        return 4 * size

    def allows(self, rows: Rows, size: int, which: Vector, points: Vector) -> Vector:
        return self._takes[rows[which, points >> 2], points & 3]

    @cached_property
    def _takes(self) -> Vector:
        """Whether a node of each arity takes each color."""
        takes = np.zeros((3, 4), np.bool_)
        for color in self.colors:
            takes[int(color == GREEN), color] = True
        return takes
