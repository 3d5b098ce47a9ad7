"""The words of many trees, end to end in one array."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from holobij.kernels.runtime import run
from holobij.kernels.words import are_trees
from holobij.words.shapes import from_depths
from holobij.words.word import Word, narrowed


class WordBatch:
    """Tree i is `word[offsets[i]:offsets[i + 1]]`. Both arrays become read-only."""

    __slots__ = ("offsets", "word")

    def __init__(self, word: Word, offsets: NDArray[np.int64]) -> None:
        word = narrowed(word)
        word.flags.writeable = offsets.flags.writeable = False
        self.word, self.offsets = word, offsets

    def count_by_tree(self, arity: int) -> NDArray[np.int64]:
        """The number of nodes of this arity in each tree."""
        return np.add.reduceat(self.word == arity, self.offsets[:-1], dtype=np.int64)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __iter__(self) -> Iterator[Word]:
        return (self.word[start:stop] for start, stop in pairwise(self.offsets.data))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, WordBatch):
            return NotImplemented
        return np.array_equal(self.word, other.word)  # a word splits into trees in only one way

    def __hash__(self) -> int:
        return hash(self.word.tobytes())


def joined_words(words: Iterable[Word]) -> WordBatch:
    parts = list(words)
    offsets = np.cumsum([0, *map(len, parts)], dtype=np.int64)
    return WordBatch(np.concatenate([np.empty(0, np.int8), *parts]), offsets)


def batch_if_sound(word: Word, offsets: NDArray[np.int64]) -> WordBatch | None:
    """Return the batch, if the offsets cut these arities into trees. None may be negative."""
    if (
        len(offsets) == 0
        or offsets[0]
        or offsets[-1] != len(word)
        or (offsets[1:] <= offsets[:-1]).any()
    ):
        return None
    return WordBatch(word, offsets) if run(are_trees, word, offsets, work=len(word) // 4) else None


def batch_of_depths(depths: Word) -> WordBatch:
    offsets = np.append(np.flatnonzero(depths == 0), len(depths))
    return WordBatch(from_depths(depths), offsets)
