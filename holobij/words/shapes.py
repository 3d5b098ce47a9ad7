"""Words that describe a tree in another way, to and from its arity word."""

from functools import cache

import numpy as np

from holobij.kernels import measures, traversals, unary
from holobij.kernels.runtime import Kernel, run
from holobij.support.memory import require_memory
from holobij.words.word import Word


def stack(length: int) -> Word:
    """Only the pages that are reached cost memory."""
    return np.empty(length + measures.SPARE, np.int32)


def mirrored(word: Word) -> Word:
    """The word of the mirror image, which is the postorder word backwards."""
    result = np.empty_like(word)
    run(traversals.postorder, word, result, stack(len(word)), stack(len(word)), work=len(word))
    return result[::-1].copy()


def depths(word: Word) -> Word:
    return _by_node(measures.depths, word)


def parents(word: Word) -> Word:
    return _by_node(measures.parents, word)


def subtree_sizes(word: Word) -> Word:
    return _by_node(measures.subtree_sizes, word)


def _by_node(kernel: Kernel, word: Word) -> Word:
    require_memory(4 * len(word), "an array with an entry for each node")
    result = np.empty(len(word), np.int32)
    run(kernel, word, result, stack(len(word)), work=len(word))
    return result


def from_depths(node_depths: Word) -> Word:
    word = np.empty(len(node_depths), np.int32)
    arguments = node_depths.astype(np.int32, copy=False), word, stack(len(word))
    run(traversals.word_of_depths, *arguments, work=len(word))
    return word


def contour_steps(word: Word) -> Word:
    """The walk around the tree, with 1 for a step away from the root and 0 for one back."""
    steps = np.zeros(2 * len(word) - 2, np.int8)
    steps[2 * np.arange(1, len(word)) - depths(word)[1:] - 1] = 1
    return steps


def from_contour_steps(steps: Word) -> Word:
    ups = np.flatnonzero(steps)
    return from_depths(np.concatenate([[0], 2 * np.arange(len(ups)) + 1 - ups]))


def in_unary(word: Word) -> Word:
    """The binary tree that spells each arity a as a twos and a zero. Words keep their order."""
    binary = np.full(2 * len(word) - 1, 2, np.int8)
    binary[np.cumsum(word.astype(np.int64) + 1) - 1] = 0
    return binary


def from_unary(binary: Word) -> Word:
    """Undo `in_unary`, on one word or on several that stand end to end."""
    nodes = len(binary) - np.count_nonzero(binary)
    word: Word = np.empty(nodes, np.int8)
    if not run(unary.read_short_runs, binary, word, _runs_of_bytes(), work=len(binary) // 2):
        word = np.diff(np.flatnonzero(binary == 0), prepend=-1) - 1
    return word


@cache
def _runs_of_bytes() -> Word:
    return np.array([unary.runs_of(flags) for flags in range(256)])
