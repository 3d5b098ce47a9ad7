"""Many trees on one array."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, TypeAlias, cast, overload

import numpy as np
from numpy.typing import NDArray

from holobij.kernels.runtime import run
from holobij.kernels.words import are_trees
from holobij.support.memory import require_memory
from holobij.support.text import brief
from holobij.trees.shapes import from_depths
from holobij.trees.statistics import Numbers, Statistics
from holobij.trees.tree import Tree
from holobij.trees.word import Word, word_type

Selection: TypeAlias = slice | list[int] | NDArray[Any]


class Forest(Statistics, Sequence[Tree]):
    """An immutable sequence of trees, whose words stand end to end in one array.

    >>> forest = Forest(["200", "0", "10"])
    >>> forest[2], forest.sizes.tolist()
    (Tree("10"), [3, 1, 2])
    """

    __slots__ = ("_offsets", "_word")

    def __init__(self, trees: Iterable[Tree | str | Iterable[int]] = ()) -> None:
        if isinstance(trees, str) or not isinstance(trees, Iterable):
            raise TypeError(f"a Forest is made from a sequence of trees, not {brief(trees)}")
        words = [Tree(tree)._word for tree in trees]
        offsets = np.cumsum([0, *map(len, words)], dtype=np.int64)
        self._hold(np.concatenate([np.empty(0, np.int8), *words]), offsets)

    @classmethod
    def _trusted(cls, word: Word, offsets: NDArray[np.int64]) -> "Forest":
        """Wrap, without a copy or a check, arrays that nobody else will change."""
        forest = cls.__new__(cls)
        forest._hold(word, offsets)
        return forest

    def _hold(self, word: Word, offsets: NDArray[np.int64]) -> None:
        if word.dtype != np.int8:
            word = word.astype(word_type(int(word.max(initial=0))), copy=False)
        word.flags.writeable = offsets.flags.writeable = False
        self._word, self._offsets = word, offsets

    @property
    def arities(self) -> Word:
        """The words of all the trees, end to end, read-only."""
        return np.frombuffer(self._word.data, self._word.dtype)

    @property
    def offsets(self) -> NDArray[np.int64]:
        """Tree i is `arities[offsets[i]:offsets[i + 1]]`."""
        return np.frombuffer(self._offsets.data, np.int64)

    @property
    def sizes(self) -> NDArray[np.int64]:
        """The number of nodes of each tree."""
        return np.diff(self._offsets)

    def _tree_offsets(self) -> NDArray[np.int64]:
        return self._offsets

    def _by_tree(self, values: Numbers) -> Numbers:
        return values

    def __len__(self) -> int:
        return len(self._offsets) - 1

    @overload
    def __getitem__(self, index: int) -> Tree: ...
    @overload
    def __getitem__(self, index: Selection) -> "Forest": ...
    def __getitem__(self, index: int | Selection) -> "Tree | Forest":
        """One tree, or the forest that a slice, a mask or an array of indices selects."""
        if is_selection(index):
            return Forest._trusted(*selected(self._word, self._offsets, index))
        if not -len(self) <= (place := operator.index(cast(int, index))) < len(self):
            raise IndexError(f"a forest of {len(self)} trees has no tree {index}")
        place %= len(self)
        return Tree._trusted(self._word[self._offsets[place] : self._offsets[place + 1]])

    def __iter__(self) -> Iterator[Tree]:
        for start, stop in pairwise(self._offsets.data):
            yield Tree._trusted(self._word[start:stop])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Forest):
            return NotImplemented
        return np.array_equal(self._word, other._word)  # a word splits into trees in one way

    def __hash__(self) -> int:
        return hash(self._word.tobytes())

    def __reduce__(self) -> tuple[Any, ...]:
        return Forest._trusted, (self._word, self._offsets)

    def __repr__(self) -> str:
        return f"<Forest of {len(self):,} trees, {len(self._word):,} nodes>"


def is_selection(index: object) -> bool:
    return isinstance(index, slice | list) or (isinstance(index, np.ndarray) and index.ndim == 1)


def selected(entries: Any, offsets: Any, index: Any) -> tuple[Any, Any]:
    """Return the entries and the offsets of those runs that an index picks, as NumPy reads it."""
    starts, stops = offsets[:-1][index], offsets[1:][index]
    if starts.ndim != 1:
        raise IndexError("a mask or a list of indices must have one dimension")
    offsets = np.concatenate([[0], np.cumsum(sizes := stops - starts)])
    if len(starts) and np.array_equal(starts[1:], stops[:-1]):  # neighbours need no copy
        return entries[starts[0] : stops[-1]], offsets
    require_memory(24 * int(offsets[-1]), "this selection")
    return entries[np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], sizes)], offsets


def forest_if_sound(word: Word, offsets: NDArray[np.int64]) -> Forest | None:
    """Return the forest of arities from 0 up, if the offsets cut them into trees."""
    if (
        len(offsets) == 0
        or offsets[0]
        or offsets[-1] != len(word)
        or (offsets[1:] <= offsets[:-1]).any()
    ):
        return None
    return (
        Forest._trusted(word, offsets)
        if run(are_trees, word, offsets, work=len(word) // 4)
        else None
    )


def forest_of_depths(depths: Word) -> Forest:
    offsets = np.append(np.flatnonzero(depths == 0), len(depths))
    return Forest._trusted(from_depths(depths), offsets)
