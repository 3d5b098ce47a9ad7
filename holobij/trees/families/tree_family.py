"""The family of the plane trees whose arities come from a given set."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from math import gcd

import numpy as np

from holobij._base.bit_source import BitSource
from holobij._base.runtime import run
from holobij._base.text import brief
from holobij.classes.family import SpecifiedFamily, WeightedRanks
from holobij.classes.marks import Marks
from holobij.classes.objects import ClassDefectError, NotInClassError
from holobij.classes.row_forms import ENTRY, RowForm, Rows, Vector
from holobij.classes.specification.specification import Argument, Constructor, Specification
from holobij.kernels.words import find_trees, list_trees
from holobij.trees.families.ranking import WeightedWordCounter, WordCounter
from holobij.trees.families.tree_statistics import TREE_STATISTICS
from holobij.trees.samplers.galton_watson import random_tree
from holobij.trees.samplers.tree_sizes import arity_sums, nearest_sizes
from holobij.trees.tree import Tree, trusted_tree, word_of

_LISTED_AT_FIRST = 2**7
_LISTED_AT_ONCE = 1 << 12  # nodes


@dataclass(frozen=True)
class TreeFamily(SpecifiedFamily[Tree]):
    """The trees are listed in the lexicographic order of their words. A token is an arity."""

    arities: tuple[int, ...]  # increasing, from 0
    name: str

    least_size = 1
    medium = Tree
    statistics = TREE_STATISTICS

    def __post_init__(self) -> None:
        y = self.name if len(self.name) == 1 and self.name.isupper() else "y"
        powers = ("1" if a == 0 else y if a == 1 else f"{y}^{a}" for a in self.arities)
        vars(self).update(equation=f"{y} = z*({' + '.join(powers)})")

    @cached_property
    def size_step(self) -> int:
        return gcd(*self.arities)

    @cached_property
    def _counter(self) -> WordCounter:
        return WordCounter(dict.fromkeys(self.arities, 1))

    @cached_property
    def _arity_bytes(self) -> bytes:
        return bytes(self.arities_below(128))

    def objects(self, size: int) -> Iterator[Tree]:
        if not self.has_objects(size):
            return
        tree = self.unrank(size, 0)
        yield tree
        # Blocks start small: a brief check would take the cost of a large one for fast growth.
        entries = _LISTED_AT_FIRST
        while len(words := self.words_from(tree, 2 + entries // size)[1:]):
            for word in words:
                yield (tree := trusted_tree(word))
            entries = min(4 * entries, _LISTED_AT_ONCE)

    def arities_below(self, size: int) -> Sequence[int]:
        """The arities that fit in a tree of this size."""
        return self.arities[: bisect_left(self.arities, size)]

    def has_objects(self, size: int) -> bool:
        return size > 0 and nearest_sizes(self.arities_below(size), size) == [size]

    def words_from(self, first: Tree, limit: int) -> Rows:
        """The words of `first` and the trees after it, up to `limit` in all."""
        size = len(first)
        arities = np.array(self.arities_below(size))
        rows = np.empty((limit, size), ENTRY)
        rows[0] = word_of(first)
        return rows[
            : run(list_trees, rows, arities, arity_sums(arities.tolist(), size), work=rows.size)
        ]

    def size(self, value: Tree) -> int:
        return len(value)

    def require(self, value: object) -> None:
        if not isinstance(value, Tree):
            raise NotInClassError(f"{brief(value)} is not a Tree")
        word = word_of(value)
        if word.itemsize == 1 and not word.tobytes().translate(None, self._arity_bytes):
            return  # many times as fast as the general test
        if not (allowed := self.allowed(len(word))[word]).all():
            node = allowed.argmin()
            raise NotInClassError(
                f"node {node} of {brief(value)} has arity {word[node]}, which no tree in {self} has"
            )

    def allowed(self, size: int) -> Vector:
        """A flag for each arity that a tree of this size could have."""
        flags = np.zeros(size, np.bool_)
        flags[list(self.arities_below(size))] = True
        return flags

    def count(self, size: int, marks: Marks) -> int:
        return self._counter.count(size)

    def rank(self, value: Tree, size: int) -> int:
        return rank_by(self._counter, value)

    def unrank(self, size: int, rank: int) -> Tree:
        return unrank_by(self._counter, size, rank)[0]

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Tree:
        return random_tree(size, weights=dict.fromkeys(self.arities, 1), rng=bits)

    def rows(self) -> RowForm:
        return _TreeRows(self)

    def _specified(self) -> Specification:
        subtree = Argument(self.name)
        constructors = (
            Constructor(constructor_name(arity), (subtree,) * arity, token=arity)
            for arity in self.arities
        )
        return Specification.of_one_type(self.name, *constructors)

    def tokens(self, value: Tree) -> Vector:
        return word_of(value)

    def from_tokens(self, tokens: Vector) -> Tree:
        return trusted_tree(tokens)

    def ranks_by_points(self, size: int, tokens: frozenset[int]) -> WeightedRanks:
        gains = {(arity, 0): 1 for arity in tokens}
        counter = WeightedWordCounter(dict.fromkeys(self.arities, 1), 0, gains)
        return WeightedRanks(partial(rank_by, counter), partial(unrank_by, counter, size))


def constructor_name(arity: int) -> str:
    return {0: "leaf", 1: "unary", 2: "fork"}.get(arity, f"node{arity}")


def rank_by(counter: WordCounter, tree: Tree) -> int:
    return counter.rank([(arity, 0) for arity in word_of(tree).tolist()])


def unrank_by(counter: WordCounter, size: int, rank: int) -> tuple[Tree, int]:
    word, rest = counter.unrank(size, rank)
    return trusted_tree(np.array([arity for arity, _ in word])), rest


@dataclass
class _TreeRows(RowForm):
    """A tree's row is its word."""

    trees: TreeFamily

    def width(self, size: int) -> int:
        return size

    def slots(self, size: int) -> int:
        return self.trees.count(size, {})

    def block(self, size: int, start: int, stop: int) -> Rows:
        # One word more shows that the enumeration ends exactly where the count says.
        words = self.trees.words_from(self.trees.unrank(size, start), stop - start + 1)
        if len(words) != stop - start + (stop < self.slots(size)):
            raise ClassDefectError(
                f"{self.trees} lists a number of trees that differs from its count at size {size}"
            )
        return words[: stop - start]

    def holds(self, rows: Rows, size: int) -> Vector:
        found = np.empty(len(rows), np.bool_)
        rows, allowed = np.ascontiguousarray(rows), self.trees.allowed(size)
        run(find_trees, rows, size, allowed, found, work=rows.size)
        return found

    def encode(self, value: Tree, size: int, row: Vector) -> None:
        row[:size] = word_of(value)

    def decode(self, row: Vector, size: int) -> Tree:
        return trusted_tree(row[:size])
