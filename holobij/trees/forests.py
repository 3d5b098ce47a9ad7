"""Many trees on one array."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, TypeAlias, cast, overload

import numpy as np
from numpy.typing import NDArray

from holobij._base.memory import require_memory
from holobij._base.text import brief
from holobij.pickling import Recipe, public
from holobij.trees.statistics import Numbers, Statistics
from holobij.trees.tree import Tree
from holobij.trees.words import Word, WordBatch, joined_words, tree_hint

Selection: TypeAlias = slice | list[int] | NDArray[Any]


@public
class Forest(Statistics[NDArray[np.int64]], Sequence[Tree]):
    """An immutable sequence of trees, whose words stand end to end in one array.

    It has the statistics of `Tree`, computed for all its trees at once. A slice, a mask or an array
    of indices selects a smaller forest.

    Parameters
    ----------
    trees : iterable
        Each is a `Tree`, or anything that `Tree` takes.

    Examples
    --------
    >>> import holobij as hb
    >>> forest = hb.Forest(["200", "0", "10"])
    >>> forest[2], forest.sizes.tolist()
    (Tree("10"), [3, 1, 2])
    """

    __slots__ = ("_arities", "_offsets", "_word")

    def __init__(self, trees: Iterable[Tree | str | Iterable[int]] = ()) -> None:
        if isinstance(trees, str) or not isinstance(trees, Iterable):
            raise TypeError(
                f"a Forest is made from a sequence of trees, not {brief(trees)}{tree_hint(trees)}"
            )
        batch = joined_words(Tree(tree)._word for tree in trees)
        self._word, self._offsets = batch.word, batch.offsets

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
            return forest_of(WordBatch(*selected(self._word, self._offsets, index)))
        if not -len(self) <= (place := operator.index(cast(int, index))) < len(self):
            raise IndexError(f"a forest of {len(self)} trees has no tree {index}")
        place %= len(self)
        return Tree._trusted(self._word[self._offsets[place] : self._offsets[place + 1]])

    def __iter__(self) -> Iterator[Tree]:
        return map(Tree._trusted, batch_of_forest(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Forest):
            return NotImplemented
        return batch_of_forest(self) == batch_of_forest(other)

    def __hash__(self) -> int:
        return hash(batch_of_forest(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return Recipe("forest", self._word, self._offsets).reduced()

    def __repr__(self) -> str:
        return f"<Forest of {len(self):,} trees, {len(self._word):,} nodes>"


def forest_of(batch: WordBatch) -> Forest:
    """Wrap a batch, without a copy or a check."""
    forest = Forest.__new__(Forest)
    forest._word, forest._offsets = batch.word, batch.offsets
    return forest


def forest_of_arrays(word: Word, offsets: NDArray[np.int64]) -> Forest:
    return forest_of(WordBatch(word, offsets))


def batch_of_forest(forest: Forest) -> WordBatch:
    return WordBatch(forest._word, forest._offsets)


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


NAMED_STATISTICS = ("size", "leaves", "unary", "height", "width", "path_length", "strahler")


def measured(forest: Forest, names: Iterable[str]) -> dict[str, Any]:
    """Return the column of each named statistic."""
    levels = cache(forest._levels)  # one pass gives two of them
    measures = {
        "size": lambda: forest.sizes,
        "leaves": lambda: batch_of_forest(forest).count_by_tree(0),
        "unary": lambda: batch_of_forest(forest).count_by_tree(1),
        "height": forest.height,
        "width": lambda: levels()[0],
        "path_length": lambda: levels()[1],
        "strahler": forest.strahler,
    }
    return {name: measures[name]() for name in names}
