"""Taking a tree apart and putting one together, as a graft does."""

from collections.abc import Iterable
from typing import Any, Self, overload

import numpy as np

from holobij._base.pointed import Pointed
from holobij._base.runtime import run
from holobij._base.text import brief
from holobij.kernels.words import end_of_tree
from holobij.trees.holding import HoldsWord
from holobij.trees.words import Word, checked_node


class Editing(HoldsWord):
    """The methods of `Tree` that make other trees. Each takes linear time.

    Where one part is a `Pointed` tree, so is the result, with the point on the same node.
    """

    __slots__ = ()

    @overload
    @classmethod
    def from_children(cls, children: Iterable[Self] = ()) -> Self: ...  # type: ignore[overload-overlap]
    @overload
    @classmethod
    def from_children(cls, children: Iterable[Self | Pointed[Self]]) -> Pointed[Self]: ...
    @classmethod
    def from_children(cls, children: Iterable[Any] = ()) -> Any:
        """Make the tree whose root has the given subtrees.

        Parameters
        ----------
        children : iterable
            The subtrees from left to right. One of them may be `Pointed`.

        Returns
        -------
        Tree or Pointed
            The tree, with the point on the same node if a subtree had one.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree.from_children([hb.Tree("10"), hb.Pointed(hb.Tree("0"), 0)])
        Pointed(Tree("2100"), 3)
        """
        if not isinstance(children, Iterable):
            raise TypeError(f"children must be a list of trees, not {brief(children)}")
        parts = list(map(cls._part, children))
        return cls._joined([(np.array([len(parts)], np.int32), None), *parts])

    @overload
    def subtree(self, node: int, *, point: None = None) -> Self: ...
    @overload
    def subtree(self, node: int, *, point: int) -> Pointed[Self]: ...
    def subtree(self, node: int, *, point: int | None = None) -> Any:
        """Return the tree below a node, that node included.

        Parameters
        ----------
        node : int
            The preorder index of the node.
        point : int, optional
            A node inside that subtree, to keep track of.

        Returns
        -------
        Tree or Pointed
            The subtree, with the new index of the point if one was given.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("22000").subtree(1), hb.Tree("22000").subtree(1, point=3)
        (Tree("200"), Pointed(Tree("200"), 2))
        """
        start, stop = self._span(node)
        if point is not None and not start <= self._checked(point) < stop:
            raise ValueError(f"the point {point} is not in the subtree of node {node}")
        return self._joined([(self._word[start:stop], None if point is None else point - start)])

    @overload
    def replace(self, node: int, subtree: Self, *, point: None = None) -> Self: ...
    @overload
    def replace(self, node: int, subtree: Self, *, point: int) -> Pointed[Self]: ...
    @overload
    def replace(
        self, node: int, subtree: Pointed[Self], *, point: None = None
    ) -> Pointed[Self]: ...
    def replace(self, node: int, subtree: Any, *, point: int | None = None) -> Any:
        """Return the tree that has another subtree at a node.

        Parameters
        ----------
        node : int
            The preorder index of the node whose subtree is replaced.
        subtree : Tree or Pointed
            What takes its place.
        point : int, optional
            A node outside the old subtree, to keep track of. There can be only one point in all.

        Returns
        -------
        Tree or Pointed
            The new tree, with the new index of the point if there was one.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("200").replace(1, hb.Tree("10"), point=2)
        Pointed(Tree("2100"), 3)
        """
        start, stop = self._span(node)
        if point is not None and start <= self._checked(point) < stop:
            raise ValueError(f"the point {point} is in the subtree that is being replaced")
        before = point if point is not None and point < start else None
        after = point - stop if point is not None and point >= stop else None
        parts = [(self._word[:start], before), self._part(subtree), (self._word[stop:], after)]
        return self._joined(parts)

    def children(self, node: int = 0) -> list[int]:
        """Return the children of a node.

        Parameters
        ----------
        node : int
            The preorder index of the node. By default, the root.

        Returns
        -------
        list of int
            Their preorder indices, from left to right.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("22000").children()
        [1, 4]
        """
        nodes = [self._checked(node) + 1][: self._word[node]]
        for _ in range(int(self._word[node]) - 1):
            nodes.append(self._span(nodes[-1])[1])
        return nodes

    def subtrees(self, node: int = 0) -> list[Self]:
        """Return the subtrees of the children of a node.

        Parameters
        ----------
        node : int
            The preorder index of the node. By default, the root.

        Returns
        -------
        list of Tree
            The subtrees, from left to right.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("22000").subtrees()
        [Tree("200"), Tree("0")]
        """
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
