"""The sampler on the cycle lemma, for any law of counts."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from math import comb, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from holobij.kernels.cycle import MAX_LETTER_BITS
from holobij.kernels.cycled import Finish, WordSpace, cycled_trees
from holobij.randomness.source import BitSource, run_drawing
from holobij.randomness.tables import Table, packed, table_of
from holobij.sampling.count_laws import CountLaw
from holobij.sampling.sampler import Offsets, TreeSampler
from holobij.support.memory import require_memory
from holobij.trees.tree import Tree
from holobij.words.word import Word, word_type


class Cycled(TreeSampler):
    """Draws counts, then a uniform word with those counts, and rotates it into a tree.

    With `full_weights`, that tree is only the internal nodes, and leaves are added by them.
    """

    def __init__(self, law: CountLaw, full_weights: Mapping[int, Fraction] | None = None) -> None:
        self._law, self._full = law, full_weights or {}
        widest = max(self._full or law.arities)
        self.entry = word_type(widest)
        self._skeleton = law.largest if self._full else 0
        largest = 1 + widest * law.largest if self._full else law.largest
        super().__init__(largest, 12 * self._skeleton + 8 * widest)

    def information(self, tree: Tree) -> float | None:
        return None if self._full else self._law.information(tree)

    def labelled(
        self, count: int, label_tables: Mapping[int, Table], bits: BitSource
    ) -> tuple[NDArray[np.int32], Offsets]:
        """Draw trees, and return a label for each node from the table of its arity."""
        require_memory(5 * count * self.largest, "drawing so many labelled nodes")
        words, offsets = self._output(count)
        labels = np.empty(len(words), np.int32)
        self._fill(bits, words, offsets, label_tables, labels)
        labels.resize(offsets[-1], refcheck=False)
        return labels, offsets

    def _fill(
        self,
        bits: BitSource,
        words: Word,
        offsets: Offsets,
        label_tables: Mapping[int, Table] | None = None,
        labels: Any = None,
    ) -> None:
        """With `label_tables` by arity, also draw each node's label into `labels`."""
        plan, tables = self._law.plan()
        leaf_tables = {j: self._leaf_table(j) for j in self._law.arities if self._full}
        finish = Finish(
            _appended(tables, leaf_tables),
            np.array(list(self._full), np.int64),
            np.empty(self._skeleton, self.entry),
            np.empty(2 * self._skeleton, np.int32),
            _appended(tables, label_tables or {}),
            np.empty(0, np.int32) if labels is None else labels,
        )
        arities = np.array(self._law.arities, np.int64)
        space = WordSpace(
            arities,
            np.empty_like(arities),
            np.empty(1 << MAX_LETTER_BITS, self.entry),
            np.zeros(arities[-1] + 1, np.int64),
        )
        arguments = plan, packed(tables), space, finish, words, offsets
        work = len(words) + (len(offsets) - 1) * self._law.work
        answer = partial(self._law.answer, bits, tables)
        run_drawing(bits, cycled_trees, *arguments, work=work, answer=answer)

    def _leaf_table(self, inner: int) -> Table:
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


def _appended(tables: list[Table], more: Mapping[int, Table]) -> Offsets:
    """Add tables to a kernel's list, and return the place of each by its key."""
    places = np.zeros(max(more, default=-1) + 1, np.int64)
    for key, table in more.items():
        places[key] = len(tables)
        tables.append(table)
    return places
