"""The plane tree."""

from collections.abc import Iterable
from functools import total_ordering
from typing import Any

import numpy as np

from holobij._base.plain import plain
from holobij._base.text import Pictured
from holobij.pickling import public
from holobij.trees.converting import Converting
from holobij.trees.editing import Editing
from holobij.trees.statistics import Numbers, Statistics
from holobij.trees.words import Word, checked_word, word_text

_SHOWN_NODES = 200


@public
@plain
@total_ordering
class Tree(Statistics[int], Editing, Converting, Pictured):
    """An immutable rooted plane tree, given by the arities of its nodes in preorder.

    A node is named by its preorder index, and `len(tree)` is the number of nodes. Trees are ordered
    by size, and then by their words.

    Parameters
    ----------
    arities : str, iterable of int or Tree
        The number of children of each node. Text has one digit for each, or numbers with commas or
        spaces between them.

    Examples
    --------
    >>> import holobij as hb
    >>> tree = hb.Tree("22000")
    >>> len(tree), tree == hb.Tree([2, 2, 0, 0, 0])
    (5, True)
    """

    __slots__ = ()

    def __init__(self, arities: "str | Iterable[int] | Tree") -> None:
        self._hold(arities._word if isinstance(arities, Tree) else checked_word(arities))

    def _tree_offsets(self) -> Numbers:
        offsets = np.array([0, len(self)], np.int64)
        offsets.flags.writeable = False  # as a forest's are, so both share one compiled kernel
        return offsets

    def _by_tree(self, values: Numbers) -> Any:
        return values[0] if values.ndim > 1 else int(values[0])

    def __len__(self) -> int:
        return len(self._word)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        if len(self._word) < 1 << 16:  # comparing bytes has less overhead, but copies them
            return self._word.tobytes() == other._word.tobytes()
        return np.array_equal(self._word, other._word)

    def __lt__(self, other: "Tree") -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        if len(self) != len(other):
            return len(self) < len(other)
        first = (self._word != other._word).argmax()
        return bool(self._word[first] < other._word[first])

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(self._word.tobytes())
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return Tree, (self._word,)

    def __str__(self) -> str:
        return word_text(self._word)

    def __repr__(self) -> str:
        if len(self) > _SHOWN_NODES:
            return f"<Tree of {len(self):,} nodes: {word_text(self._word[:40])}...>"
        return f'Tree("{self}")'


# Wraps an array that is known to be a tree's word, and that nobody else will change.
trusted_tree = Tree._trusted


def word_of(tree: Tree) -> Word:
    """The array that a tree holds. It is `compact_arities`, without the cost of a new view."""
    return tree._word
