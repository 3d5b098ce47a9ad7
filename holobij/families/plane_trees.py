"""Classes of plane trees whose arities come from a given set."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from holobij.families.ranking import WordCounter
from holobij.framework.classes import CombinatorialClass, Marks
from holobij.framework.objects import ClassDefectError, NotInClassError
from holobij.framework.rows import ENTRY, RowForm, Rows, Vector
from holobij.kernels.runtime import run
from holobij.kernels.words import find_trees, list_trees
from holobij.randomness.source import BitSource
from holobij.sampling.galton_watson import internal_weights, random_tree
from holobij.sampling.tree_sizes import arity_sums, nearest_sizes
from holobij.support.arguments import instance, natural
from holobij.support.text import brief
from holobij.trees.tree import Tree, trusted_tree, word_of

_LISTED_AT_ONCE = 1 << 12  # nodes


class PlaneTrees(CombinatorialClass):
    """The plane trees with the given arities, in the lexicographic order of their words.

    >>> ternary = PlaneTrees([0, 3])
    >>> ternary.count(7), ternary.equation
    (3, 'T = z*(1 + T^3)')
    """

    _samples_large = _measures_quickly = _recognizes_quickly = True

    def __init__(self, arities: Iterable[int], name: str = "T") -> None:
        if isinstance(arities, str) or not isinstance(arities, Iterable):
            raise TypeError(f"arities must be a collection of integers, not {brief(arities)}")
        self.arities = tuple(sorted({natural(arity, "an arity") for arity in arities}))
        if 0 not in self.arities:
            raise ValueError("every tree has a leaf, so the arities must include 0")
        self.name = instance(name, str, "the name of a class")
        y = name if len(name) == 1 and name.isupper() else "y"
        powers = ("1" if a == 0 else y if a == 1 else f"{y}^{a}" for a in self.arities)
        self.equation = f"{y} = z*({' + '.join(powers)})"
        self._counter = WordCounter(dict.fromkeys(self.arities, 1))

    def count_by_internal(self, internal: int) -> int:
        """The number of trees with so many internal nodes."""
        if natural(internal, "internal") == 0 or len(self.arities) == 1:
            return int(internal == 0)
        return WordCounter(internal_weights(dict.fromkeys(self.arities, 1))).count(internal)

    def _objects(self, size: int) -> Iterator[Tree]:
        if not self._is_inhabited(size):
            return
        tree = self._unrank(size, 0)
        yield tree
        while len(words := self._words_from(tree, 2 + _LISTED_AT_ONCE // size)[1:]):
            for word in words:
                yield (tree := trusted_tree(word))

    def _arities_below(self, size: int) -> Sequence[int]:
        """The arities that fit in a tree of this size."""
        return self.arities[: bisect_left(self.arities, size)]

    def _is_inhabited(self, size: int) -> bool:
        return size > 0 and nearest_sizes(self._arities_below(size), size) == [size]

    def _words_from(self, first: Tree, limit: int) -> Rows:
        """The words of `first` and the trees after it, up to `limit` in all."""
        size = len(first)
        arities = np.array(self._arities_below(size))
        rows = np.empty((limit, size), ENTRY)
        rows[0] = word_of(first)
        return rows[
            : run(list_trees, rows, arities, arity_sums(arities.tolist(), size), work=rows.size)
        ]

    def _size(self, value: Tree) -> int:
        return len(value)

    def _require(self, value: Any, thorough: bool) -> None:
        if not isinstance(value, Tree):
            raise NotInClassError(f"{brief(value)} is not a Tree")
        if not (allowed := self._allowed(len(value))[word_of(value)]).all():
            node = allowed.argmin()
            raise NotInClassError(
                f"node {node} of {brief(value)} has arity {word_of(value)[node]}, "
                f"which no tree in {self} has"
            )

    def _allowed(self, size: int) -> Vector:
        """A flag for each arity that a tree of this size could have."""
        flags = np.zeros(size, np.bool_)
        flags[list(self._arities_below(size))] = True
        return flags

    def _count(self, size: int, marks: Marks) -> int:
        return self._counter.count(size)

    def _rank(self, value: Tree, size: int) -> int:
        return self._rank_in(self._counter, value)

    def _unrank(self, size: int, rank: int) -> Tree:
        return self._unrank_in(self._counter, size, rank)[0]

    @staticmethod
    def _rank_in(counter: WordCounter, tree: Tree) -> int:
        return counter.rank([(arity, 0) for arity in word_of(tree).tolist()])

    @staticmethod
    def _unrank_in(counter: WordCounter, size: int, rank: int) -> tuple[Tree, int]:
        word, rest = counter.unrank(size, rank)
        return trusted_tree(np.array([arity for arity, _ in word])), rest

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> Tree:
        return random_tree(size, weights=dict.fromkeys(self.arities, 1), rng=bits)

    @property
    def _rows(self) -> RowForm:
        return _TreeRows(self)


@dataclass
class _TreeRows(RowForm):
    """A tree's row is its word."""

    trees: PlaneTrees

    def width(self, size: int) -> int:
        return size

    def slots(self, size: int) -> int:
        return self.trees._count(size, {})

    def block(self, size: int, start: int, stop: int) -> Rows:
        # One word more shows that the enumeration ends exactly where the count says.
        words = self.trees._words_from(self.trees._unrank(size, start), stop - start + 1)
        if len(words) != stop - start + (stop < self.slots(size)):
            raise ClassDefectError(f"{self.trees} lists and counts differently at size {size}")
        return words[: stop - start]

    def holds(self, rows: Rows, size: int) -> Vector:
        found = np.empty(len(rows), np.bool_)
        rows, allowed = np.ascontiguousarray(rows), self.trees._allowed(size)
        run(find_trees, rows, size, allowed, found, work=rows.size)
        return found

    def encode(self, value: Tree, size: int, row: Vector) -> None:
        row[:size] = word_of(value)

    def decode(self, row: Vector, size: int) -> Tree:
        return trusted_tree(row[:size])


@dataclass(frozen=True)
class NodesOfArity:
    """Lists the nodes of one arity, as `pointed(at=)` wants."""

    arity: int
    __name__: str

    def __call__(self, tree: Tree) -> list[int]:
        return np.flatnonzero(word_of(instance(tree, Tree, "the argument")) == self.arity).tolist()

    def on_rows(self, words: Rows, which: Vector, nodes: Vector) -> Vector:
        return words[which, nodes] == self.arity


@dataclass(frozen=True)
class CountOfArity:
    """Counts the nodes of one arity, as `marked` wants."""

    arity: int
    __name__: str

    def __call__(self, tree: Tree) -> int:
        return int(np.count_nonzero(word_of(instance(tree, Tree, "the argument")) == self.arity))

    def on_rows(self, words: Rows) -> Vector:
        return (words == self.arity).sum(axis=1)
