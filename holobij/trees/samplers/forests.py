"""Forests of a given number of trees, from the words that the cycle lemma turns into them."""

import numpy as np

from holobij._base.bit_source import BitSource
from holobij._base.runtime import run
from holobij.classes.row_forms import Offsets
from holobij.kernels.words import split_into_trees
from holobij.trees.samplers.tree_sampler import TreeSampler
from holobij.trees.words import Word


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
