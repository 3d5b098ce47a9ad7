"""The samplers of trees and forests by the cycle lemma, for any law of counts."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from math import comb, lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from holobij._base.bit_source import BitSource, run_drawing
from holobij._base.memory import require_memory
from holobij._base.runtime import run
from holobij._base.weight_tables import WeightTable, packed, table_of
from holobij.classes.row_forms import Offsets
from holobij.kernels import cycle
from holobij.kernels.counts import CountPlan
from holobij.kernels.cycled import Finish, cycled_trees
from holobij.kernels.stream import Tables
from holobij.kernels.words import split_into_trees
from holobij.trees.samplers.arity_counts import CountLaw
from holobij.trees.samplers.tree_sampler import TreeSampler, VaryingSampler
from holobij.trees.tree import Tree
from holobij.trees.words import Word, word_type

_NO_LABELS = np.empty(0, np.int32)


class _Prepared(NamedTuple):
    """The arguments of the kernel that it only reads, and the tables that were packed for it."""

    plan: CountPlan
    tables: list[WeightTable]
    packed_tables: Tables
    arities: Offsets
    leaf_tables: Offsets
    full_arities: Offsets
    label_tables: Offsets


class CycleLemmaSampler(VaryingSampler):
    """Draws counts, then a uniform word with those counts, and rotates it into a tree.

    With `full_weights`, that tree is only the internal nodes, and leaves are added by them.
    """

    def __init__(self, law: CountLaw, full_weights: Mapping[int, Fraction] | None = None) -> None:
        self._law, self._full = law, full_weights or {}
        widest = max(self._full or law.arities)
        self.entry = word_type(widest)
        self._skeleton = law.largest if self._full else 0
        is_packed = law.is_one_binary_tree and law.largest >= cycle.SHORT_WORD
        self._chunks = law.largest // cycle.CHUNK_BITS + 1 if is_packed else 0
        largest = 1 + widest * law.largest if self._full else law.largest
        super().__init__(largest, 12 * self._skeleton + 8 * (widest + self._chunks))

    def information(self, tree: Tree) -> float | None:
        return None if self._full else self._law.information(tree)

    def labelled(
        self, count: int, label_tables: Mapping[int, WeightTable], bits: BitSource
    ) -> tuple[NDArray[np.int32], Offsets]:
        """Draw trees, and return a label for each node from the table of its arity."""
        require_memory(5 * count * self.largest, "drawing so many labelled nodes")
        words, offsets = self._room_for(count), np.zeros(count + 1, np.int64)
        labels = np.empty(len(words), np.int32)
        self._run(bits, self._prepared(label_tables), words, offsets, labels)
        labels.resize(offsets[-1], refcheck=False)
        return labels, offsets

    def _fill(self, bits: BitSource, words: Word, offsets: Offsets) -> None:
        self._run(bits, self._unlabelled, words, offsets, _NO_LABELS)

    @cached_property
    def _unlabelled(self) -> _Prepared:
        return self._prepared({})

    def _prepared(self, label_tables: Mapping[int, WeightTable]) -> _Prepared:
        plan, tables = self._law.plan()
        leaves = _appended(
            tables, {j: self._leaf_table(j) for j in self._law.arities if self._full}
        )
        labels = _appended(tables, label_tables)
        arities, full = np.array(self._law.arities, np.int64), np.array([*self._full], np.int64)
        return _Prepared(plan, tables, packed(tables), arities, leaves, full, labels)

    def _run(
        self, bits: BitSource, own: _Prepared, words: Word, offsets: Offsets, labels: Word
    ) -> None:
        law = self._law
        skeleton, stack = (
            np.empty(self._skeleton, self.entry),
            np.empty(2 * self._skeleton, np.int32),
        )
        finish = Finish(
            own.leaf_tables, own.full_arities, skeleton, stack, own.label_tables, labels
        )
        space = cycle.WordSpace(
            own.arities,
            np.empty(len(own.arities), np.int64),
            np.zeros(law.arities[-1] + 1, np.int64),
            np.empty(1 << cycle.MAX_LETTER_BITS, self.entry),
            np.empty(min(law.largest, cycle.BLOCK_CHUNKS * cycle.CHUNK_BITS), np.uint8),
            np.empty(cycle.PLACES_AHEAD, np.int64),
        )
        chunks = np.empty(self._chunks, np.int64)
        arguments = own.plan, own.packed_tables, space, chunks, finish, words, offsets
        work = len(words) + (len(offsets) - 1) * law.work
        answer = partial(law.answer, bits, own.tables)
        run_drawing(bits, cycled_trees, *arguments, work=work, answer=answer, types=words.dtype)

    def _leaf_table(self, inner: int) -> WeightTable:
        """The odds of each arity, for a node with so many internal children."""
        leaf = self._full[0]
        odds = [w * fillings(a, inner, leaf) if a else 0 for a, w in self._full.items()]
        return table_of(whole(odds))


def fillings(children: int, inner: int, leaf: Any) -> Any:
    """The weight of the ways to make `inner` of a node's children internal, and the rest leaves."""
    return comb(children, inner) * leaf ** max(children - inner, 0)


def whole(weights: Sequence[Fraction | int]) -> list[int]:
    """Return integers in the same proportions."""
    scale = lcm(*(weight.denominator for weight in weights))
    return [weight.numerator * (scale // weight.denominator) for weight in weights]


def _appended(tables: list[WeightTable], more: Mapping[int, WeightTable]) -> Offsets:
    """Add tables to a kernel's list, and return the place of each by its key."""
    places = np.zeros(max(more, default=-1) + 1, np.int64)
    for key, table in more.items():
        places[key] = len(tables)
        tables.append(table)
    return places


class ForestSampler(TreeSampler):
    """Each draw is a whole forest, so `forest(count)` holds count times so many trees.

    The cycle lemma favours some of the trees as the first. So the forest starts at a uniform one.
    """

    def __init__(self, rotated: TreeSampler, trees: int) -> None:
        self._rotated, self._trees, self.entry = rotated, trees, rotated.entry
        super().__init__(rotated.largest, 4 * rotated.largest + 32 * trees)

    def words(self, count: int, bits: BitSource) -> Word:
        return self._draw(count, bits)[0]

    def _draw(self, count: int, bits: BitSource) -> tuple[Word, Offsets]:
        self.require_memory(count)
        parts: list[Word] = [np.empty(0, np.int8)]
        for _ in range(count):
            word = self._rotated.words(1, bits)
            start = _offsets(word, bits.below(self._trees))[-1]
            parts += word[start:], word[:start]
        words = np.concatenate(parts)
        return words, _offsets(words, count * self._trees)


def _offsets(word: Word, trees: int) -> Offsets:
    offsets = np.zeros(trees + 1, np.int64)
    run(split_into_trees, word, offsets, work=len(word) // 4)
    return offsets
