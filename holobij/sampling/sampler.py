"""What all tree samplers share: the limits, the output arrays and drawing in batches."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from holobij.randomness.source import BitSource, Rng, as_source
from holobij.sampling.workspace import require_within_limit
from holobij.support.arguments import natural
from holobij.support.memory import require_memory
from holobij.support.text import brief
from holobij.trees.forest import Forest, forest_of
from holobij.trees.tree import Tree, trusted_tree
from holobij.words.batches import WordBatch
from holobij.words.word import Word

Offsets = NDArray[np.int64]
_BATCH_NODES = 1 << 20


class TreeSampler(ABC):
    """A law on trees and a method for it, with the arguments checked."""

    entry: type[np.signedinteger[Any]] = np.int8

    def __init__(self, largest: int, scratch_bytes: int) -> None:
        """No tree has more than `largest` nodes, or needs more scratch memory than is given."""
        require_within_limit(largest)
        self.largest, self._scratch_bytes = largest, scratch_bytes

    @abstractmethod
    def _fill(self, bits: BitSource, words: Word, offsets: Offsets) -> None:
        """Write the trees end to end. `offsets` comes spaced as for the largest trees."""

    def information(self, tree: Tree) -> float | None:
        """-log2 of the tree's probability, where that is known. Only reports use it."""
        return None

    def tree(self, rng: Rng) -> Tree:
        return trusted_tree(self._draw(1, as_source(rng))[0])

    def forest(self, count: int, rng: Rng) -> Forest:
        return forest_of(WordBatch(*self._draw(natural(count, "count"), as_source(rng))))

    def batches(self, count: int, bits: BitSource) -> Iterator[Forest]:
        """Yield the trees of `forest(count)` in batches of bounded memory."""
        step = max(1, _BATCH_NODES // self.largest)
        for start in range(0, natural(count, "count"), step):
            yield self.forest(min(step, count - start), bits)

    def require_memory(self, count: int, at_once: int = 1) -> None:
        output = count * (self.largest * np.dtype(self.entry).itemsize + 8)
        trees = "a tree" if count == 1 else f"{brief(count)} trees"
        purpose = f"drawing {trees} of {self.largest:,} nodes"
        if at_once > 1:
            purpose += f" on each of {at_once} workers"
        require_memory(at_once * (output + self._scratch_bytes), purpose)

    def _output(self, count: int) -> tuple[Word, Offsets]:
        self.require_memory(count)
        words = np.empty(count * self.largest, self.entry)
        return words, np.arange(0, len(words) + 1, self.largest, dtype=np.int64)

    def _draw(self, count: int, bits: BitSource) -> tuple[Word, Offsets]:
        words, offsets = self._output(count)
        self._fill(bits, words, offsets)
        if offsets[-1] < len(words):
            words.resize(offsets[-1], refcheck=False)
        return words, offsets
