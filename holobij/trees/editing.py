"""Taking a tree apart and putting one together, as a graft does."""

from collections.abc import Iterable
from typing import Any, Self

import numpy as np

from holobij.kernels.runtime import run
from holobij.kernels.words import end_of_tree
from holobij.support.pointed import Pointed
from holobij.support.text import brief
from holobij.trees.holding import HoldsWord
from holobij.words.word import Word, checked_node


class Editing(HoldsWord):
    """The methods of `Tree` that make other trees. Each takes linear time.

    Where one part is a `Pointed` tree, so is the result, with the point on the same node.
    """

    __slots__ = ()

    @classmethod
    def from_children(cls, children: Iterable[Any] = ()) -> Any:
        """The tree whose root has these subtrees.

        >>> from holobij import Pointed, Tree
        >>> Tree.from_children([Tree("10"), Pointed(Tree("0"), 0)])
        Pointed(Tree("2100"), 3)
        """
        if not isinstance(children, Iterable):
            raise TypeError(f"children must be a list of trees, not {brief(children)}")
        parts = list(map(cls._part, children))
        return cls._joined([(np.array([len(parts)], np.int32), None), *parts])

    def subtree(self, node: int, *, point: int | None = None) -> Any:
        """The tree below a node, that node included. A `point` inside it is kept."""
        start, stop = self._span(node)
        if point is not None and not start <= self._checked(point) < stop:
            raise ValueError(f"the point {point} is not in the subtree of node {node}")
        return self._joined([(self._word[start:stop], None if point is None else point - start)])

    def replace(self, node: int, subtree: Any, *, point: int | None = None) -> Any:
        """The tree with another subtree at a node. A `point` outside the old one is kept."""
        start, stop = self._span(node)
        if point is not None and start <= self._checked(point) < stop:
            raise ValueError(f"the point {point} is in the subtree that is being replaced")
        before = point if point is not None and point < start else None
        after = point - stop if point is not None and point >= stop else None
        parts = [(self._word[:start], before), self._part(subtree), (self._word[stop:], after)]
        return self._joined(parts)

    def children(self, node: int = 0) -> list[int]:
        """The nodes just below a node, from left to right."""
        nodes = [self._checked(node) + 1][: self._word[node]]
        for _ in range(int(self._word[node]) - 1):
            nodes.append(self._span(nodes[-1])[1])
        return nodes

    def subtrees(self, node: int = 0) -> list[Self]:
        """The subtrees of a node's children, from left to right."""
        return [self.subtree(child) for child in self.children(node)]

    def _span(self, node: int) -> tuple[int, int]:
        node = self._checked(node)
        return node, run(end_of_tree, self._word, node, work=(len(self._word) - node) // 8)

    def _checked(self, node: int) -> int:
        return checked_node(node, len(self._word))

    @classmethod
    def _part(cls, part: Any) -> tuple[Word, int | None]:
        tree = part.value if isinstance(part, Pointed) else part
        if not isinstance(tree, cls):
            raise TypeError(f"a subtree must be a Tree, or a Pointed one, not {brief(part)}")
        return tree._word, tree._checked(part.point) if isinstance(part, Pointed) else None

    @classmethod
    def _joined(cls, parts: list[tuple[Word, int | None]]) -> Any:
        points, offset = [], 0
        for word, point in parts:
            if point is not None:
                points.append(offset + int(point))
            offset += len(word)
        if len(points) > 1:
            raise ValueError("a tree can keep track of one point, and was given several")
        tree = cls._trusted(np.concatenate([word for word, _ in parts]))
        return Pointed(tree, points[0]) if points else tree
