"""The statistics that `Tree` and `Forest` share. Each takes linear time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from holobij.kernels import measures
from holobij.kernels.runtime import run
from holobij.support.memory import require_memory
from holobij.words import shapes
from holobij.words.word import Word

Numbers = NDArray[np.signedinteger[Any]]


class Statistics:
    """Where a tree gives a number, a forest gives an array with an entry for each tree.

    Where a tree gives an array, a forest gives those of its trees end to end, except as noted.
    """

    __slots__ = ()
    _word: Word

    def _tree_offsets(self) -> NDArray[np.int64]:
        raise NotImplementedError

    def _by_tree(self, values: Numbers) -> Any:
        """Return what has an entry for each tree, or for a lone tree its own entry."""
        raise NotImplementedError

    def height(self) -> Any:
        """The largest depth. The root has depth 0."""
        return self._by_tree(self._levels()[0])

    def width(self) -> Any:
        """The largest number of nodes at one depth."""
        return self._by_tree(self._levels()[1])

    def path_length(self) -> Any:
        """The sum of the depths of all nodes."""
        return self._by_tree(self._levels()[2])

    def strahler(self) -> Any:
        """The Strahler number: 1 for a leaf, and else the children's largest, plus 1 on a tie."""
        offsets = self._tree_offsets()
        result = np.empty(len(offsets) - 1, np.int64)
        arguments = self._word, offsets, result, self._stack()
        run(measures.strahler_numbers, *arguments, work=len(self._word))
        return self._by_tree(result)

    def arity_counts(self) -> dict[int, Any]:
        """The number of nodes of each arity that occurs."""
        offsets, columns = self._tree_offsets(), np.flatnonzero(np.bincount(self._word))
        column_of = np.zeros(columns.max(initial=0) + 1, np.int32)
        column_of[columns] = range(len(columns))
        counts = _tabulated(column_of[self._word], offsets, len(columns))
        return {int(arity): self._by_tree(counts[:, k]) for k, arity in enumerate(columns)}

    def profile(self) -> Numbers:
        """The number of nodes at each depth. A forest gives a matrix, with a row for each tree."""
        depths = self.depths()
        return self._by_tree(_tabulated(depths, self._tree_offsets(), depths.max(initial=-1) + 1))

    def depths(self) -> Numbers:
        return shapes.depths(self._word)

    def parents(self) -> Numbers:
        """The parent of each node within its own tree, and -1 for a root."""
        return shapes.parents(self._word)

    def subtree_sizes(self) -> Numbers:
        result = np.empty(len(self._word), np.int32)
        run(measures.subtree_sizes, self._word, result, work=len(result))
        return result

    def lukasiewicz_walk(self) -> Numbers:
        """The n + 1 partial sums of arity - 1, from 0 to -1."""
        starts = self._tree_offsets()[:-1]
        steps = np.insert(self._word - 1, starts, starts > 0)  # from one tree's -1 to the next's 0
        return np.cumsum(steps, dtype=np.int32)

    def contour_walk(self) -> Numbers:
        """The 2n - 1 depths along the walk around the tree, from the root back to the root."""
        depths, offsets = self.depths(), self._tree_offsets()
        earlier_trees = np.repeat(np.arange(len(offsets) - 1), np.diff(offsets))
        steps = np.full(2 * len(depths) - (len(offsets) - 1), -1, np.int8)
        steps[2 * np.arange(len(depths)) - depths - earlier_trees] = depths > 0
        return np.cumsum(steps, dtype=np.int32)

    def _levels(self) -> Numbers:
        offsets = self._tree_offsets()
        results = np.empty((3, len(offsets) - 1), np.int64)
        arguments = self._word, offsets, *results, self._stack(), self._stack()
        run(measures.levels, *arguments, work=len(self._word))
        return results

    def _stack(self) -> Word:
        return shapes.stack(int(np.diff(self._tree_offsets()).max(initial=0)))


def _tabulated(values: Numbers, offsets: NDArray[np.int64], columns: int) -> Numbers:
    """Count each value within each tree."""
    trees, columns = len(offsets) - 1, int(columns)
    require_memory(8 * (trees * columns + len(values)), f"a table of {trees:,} by {columns:,}")
    cells = np.repeat(np.arange(trees) * columns, np.diff(offsets))
    cells += values
    return np.bincount(cells, minlength=trees * columns).reshape(trees, columns)
