"""The statistics that `Tree` and `Forest` share. Each takes linear time."""

from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from holobij._base.memory import require_memory
from holobij._base.runtime import Kernel, run
from holobij.kernels import measures
from holobij.trees import words
from holobij.trees.words import Word

Numbers = NDArray[np.int64]  # narrower ones would overflow, silently, in a user's arithmetic
Number = TypeVar("Number")  # an int for a tree, and an array for a forest


class Statistics(Generic[Number]):
    """Where a tree gives a number, a forest gives an array with an entry for each tree.

    Where a tree gives an array, a forest gives those of its trees end to end, except as noted.
    """

    __slots__ = ()
    _word: Word
    _arities: Numbers

    @property
    def arities(self) -> Numbers:
        """The number of children of each node in preorder, read-only. It is made on first use."""
        if not hasattr(self, "_arities"):
            self._arities = _widened(self._word)  # type: ignore[misc]  # a slot of the subclass
            self._arities.flags.writeable = False
        # Through a read-only buffer, so that the flag cannot be set back.
        return np.frombuffer(self._arities.data, np.int64)

    @property
    def compact_arities(self) -> Word:
        """The arities with no copy: int8, or int32 past 127 children, so arithmetic overflows."""
        return np.frombuffer(self._word.data, self._word.dtype)

    def _tree_offsets(self) -> NDArray[np.int64]:
        raise NotImplementedError

    def _by_tree(self, values: Numbers) -> Any:
        """Return what has an entry for each tree, or for a lone tree its own entry."""
        raise NotImplementedError

    def height(self) -> Number:
        """Return the largest depth of a node. The root has depth 0.

        Returns
        -------
        int or numpy.ndarray
            A number for a tree, and an array with an entry for each tree for a forest.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("220100").height(), hb.Forest(["0", "110"]).height().tolist()
        (3, [0, 2])
        """
        return self._of_each_tree(measures.heights)

    def width(self) -> Number:
        """Return the largest number of nodes at one depth.

        Returns
        -------
        int or numpy.ndarray
            A number for a tree, and an array with an entry for each tree for a forest.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("220100").width()
        2
        """
        return self._by_tree(self._levels()[0])

    def path_length(self) -> Number:
        """Return the sum of the depths of all nodes.

        Returns
        -------
        int or numpy.ndarray
            A number for a tree, and an array with an entry for each tree for a forest.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("220100").path_length()
        9
        """
        return self._by_tree(self._levels()[1])

    def strahler(self) -> Number:
        """Return the Strahler number.

        That of a leaf is 1. That of any other node is the largest among its children, plus 1 if two
        or more children have it.

        Returns
        -------
        int or numpy.ndarray
            A number for a tree, and an array with an entry for each tree for a forest.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("2200200").strahler()
        3
        """
        return self._of_each_tree(measures.strahler_numbers)

    def arity_counts(self) -> dict[int, Number]:
        """Count the nodes of each arity that occurs.

        Returns
        -------
        dict
            From each arity to a number, or for a forest to an array with an entry for each tree.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("220100").arity_counts()
        {0: 3, 1: 1, 2: 2}
        """
        offsets, columns = self._tree_offsets(), np.flatnonzero(np.bincount(self._word))
        column_of = np.zeros(columns.max(initial=0) + 1, np.int32)
        column_of[columns] = range(len(columns))
        counts = _tabulated(column_of[self._word], offsets, len(columns))
        return {int(arity): self._by_tree(counts[:, k]) for k, arity in enumerate(columns)}

    def profile(self) -> Numbers:
        """Count the nodes at each depth.

        Returns
        -------
        numpy.ndarray
            An entry for each depth from 0. A forest gives a matrix, with a row for each tree.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("220100").profile().tolist()
        [1, 2, 2, 1]
        """
        depths = words.depths(self._word)
        return self._by_tree(_tabulated(depths, self._tree_offsets(), depths.max(initial=-1) + 1))

    def depths(self) -> Numbers:
        """Return the depth of each node.

        Returns
        -------
        numpy.ndarray
            An entry for each node in preorder. Those of the trees of a forest stand end to end.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("220100").depths().tolist()
        [0, 1, 2, 2, 3, 1]
        """
        return _widened(words.depths(self._word))

    def parents(self) -> Numbers:
        """Return the parent of each node, as an index within its own tree. A root has -1.

        Returns
        -------
        numpy.ndarray
            An entry for each node in preorder. Those of the trees of a forest stand end to end.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("220100").parents().tolist()
        [-1, 0, 1, 1, 3, 0]
        """
        return _widened(words.parents(self._word))

    def subtree_sizes(self) -> Numbers:
        """Return the number of nodes in the subtree of each node, that node included.

        Returns
        -------
        numpy.ndarray
            An entry for each node in preorder. Those of the trees of a forest stand end to end.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("220100").subtree_sizes().tolist()
        [6, 4, 1, 2, 1, 1]
        """
        return _widened(words.subtree_sizes(self._word))

    def lukasiewicz_walk(self) -> Numbers:
        """Return the partial sums of arity - 1 over the nodes in preorder, which go from 0 to -1.

        Returns
        -------
        numpy.ndarray
            n + 1 entries for a tree of n nodes. Those of the trees of a forest stand end to end.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("220100").lukasiewicz_walk().tolist()
        [0, 1, 2, 1, 1, 0, -1]
        """
        starts = self._tree_offsets()[:-1]
        steps = np.insert(self._word - 1, starts, starts > 0)  # from one tree's -1 to the next's 0
        return np.cumsum(steps, dtype=np.int64)

    def contour_walk(self) -> Numbers:
        """Return the depths along the walk around the tree, from the root back to the root.

        Returns
        -------
        numpy.ndarray
            2n - 1 entries for a tree of n nodes. Those of the trees of a forest stand end to end.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("2100").contour_walk().tolist()
        [0, 1, 2, 1, 0, 1, 0]
        """
        depths, offsets = words.depths(self._word), self._tree_offsets()
        earlier_trees = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
        steps = np.full(2 * len(depths) - (len(offsets) - 1), -1, np.int8)
        steps[2 * np.arange(len(depths)) - depths - earlier_trees] = depths > 0
        return np.cumsum(steps, dtype=np.int64)

    def _of_each_tree(self, kernel: Kernel) -> Any:
        offsets = self._tree_offsets()
        result = np.empty(len(offsets) - 1, np.int64)
        run(kernel, self._word, offsets, result, self._stack(), work=len(self._word))
        return self._by_tree(result)

    def _levels(self) -> Numbers:
        offsets = self._tree_offsets()
        results = np.empty((2, len(offsets) - 1), np.int64)
        arguments = self._word, offsets, *results, self._stack(), self._stack()
        run(measures.levels, *arguments, work=len(self._word))
        return results

    def _stack(self) -> Word:
        return words.stack(int(np.diff(self._tree_offsets()).max(initial=0)))


def _widened(values: Word) -> Numbers:
    require_memory(8 * len(values), "an array with 64 bits for each node")
    return values.astype(np.int64)


def _tabulated(values: Word, offsets: NDArray[np.int64], columns: int) -> Numbers:
    """Count each value within each tree."""
    trees, columns = len(offsets) - 1, int(columns)
    require_memory(8 * (trees * columns + len(values)), f"a table of {trees:,} by {columns:,}")
    cells = np.repeat(np.arange(trees) * columns, np.diff(offsets))
    cells += values
    return np.bincount(cells, minlength=trees * columns).reshape(trees, columns)
