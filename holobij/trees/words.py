"""Trees as bare arrays of arities, one or many, which `Tree` and `Forest` wrap."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from holobij._base.arguments import natural
from holobij._base.memory import require_memory
from holobij._base.runtime import Kernel, run
from holobij._base.text import brief
from holobij.kernels import measures, traversals, words
from holobij.kernels.words import are_trees

Word: TypeAlias = NDArray[np.signedinteger[Any]]

_BYTE = np.dtype(np.int8)
_ZERO = ord("0")
_INTEGERS = re.compile(r"\s*+(?:-?\d++(?:(?:,|\s*+,|\s)\s*+-?\d++)*+)?\s*+", re.ASCII)


def word_type(largest_arity: int) -> type[np.signedinteger[Any]]:
    """Return the type of a word's entries. It is signed, so that `word - 1` is right."""
    return np.int8 if largest_arity <= 127 else np.int32


def narrowed(word: Word) -> Word:
    """The same word, in the narrowest type that holds it."""
    if word.dtype is _BYTE:  # several times as quick as `==`
        return word
    return word.astype(word_type(int(word.max(initial=0))), copy=False)


def checked_word(arities: str | Iterable[int]) -> Word:
    """Return a new array that holds the word of one tree, or say why it is not one."""
    word = _parse(arities) if isinstance(arities, str) else as_integers(arities, "arities")
    if len(word) == 0:
        raise ValueError("an empty word is not a tree: the smallest tree is 0")
    if word.min() < 0:
        node = word.argmin()
        raise ValueError(f"node {node} has the negative arity {word[node]}")
    if (largest := int(word.max())) >= max(len(word), 10):
        raise ValueError(f"node {word.argmax()} has {largest} children, more than the word holds")
    word = word.astype(word_type(largest))
    end = run(words.end_of_tree, word, 0, work=len(word) // 8)
    if end < 0:
        missing = int(word.sum(dtype=np.int64)) + 1 - len(word)
        raise ValueError(f"the word ends too soon: after node {len(word) - 1}, {missing} missing")
    if end < len(word):
        raise ValueError(f"the tree is complete at node {end - 1}, but the word goes on")
    return word


def word_text(word: Word) -> str:
    """Write a word as digits, or with commas where an arity passes 9."""
    if word.max() <= 9:
        return str((word + _ZERO).astype(np.uint8).data, "ascii")
    return ",".join(map(str, word.tolist()))


def parse_integers(text: str) -> Word:
    """Read integers that are separated by commas or spaces."""
    text = text.replace("\xa0", " ")
    if (end := _INTEGERS.match(text).end()) < len(text):  # type: ignore[union-attr]
        if text[end] == "," and text[end + 1 :].strip() and text[:end].strip():
            end = len(text) - len(text[end + 1 :].lstrip())  # the fault is after the comma
        raise ValueError(f"unexpected {text[end]!r} at column {end + 1}")
    return np.fromstring(text.replace(",", " ").strip(), np.int64, sep=" ")


def _parse(text: str) -> Word:
    digits = text.strip()
    if digits.isascii() and digits.isdigit():
        return np.frombuffer(digits.encode(), np.int8) - np.int8(_ZERO)
    return parse_integers(text)


def as_integers(values: Iterable[int], name: str) -> Word:
    word = None
    if isinstance(values, Iterable) and not isinstance(values, bytes | set | frozenset | dict):
        with suppress(ValueError):  # ragged lists
            word = np.asarray(values if isinstance(values, np.ndarray) else list(values))
    if word is None or word.ndim != 1 or (word.size and word.dtype.kind not in "iu"):
        raise TypeError(
            f"{name} must be a sequence of integers, not {brief(values)}{tree_hint(values)}"
        )
    return word


def tree_hint(value: object) -> str:
    """A hint for an error, if an object with a `.tree` was given in place of a tree."""
    return "; its shape is its .tree" if hasattr(type(value), "tree") else ""


def checked_node(node: int, size: int) -> int:
    """Return `node` as an int, if a tree of this size has such a node."""
    if natural(node, "a node") >= size:
        raise ValueError(f"a tree of {size} nodes has no node {brief(node)}")
    return int(node)


def stack(length: int) -> Word:
    """A kernel's stack. Only the pages that it reaches cost memory."""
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
    """The binary tree that writes each arity a as a twos and a zero. Words keep their order."""
    binary = np.full(2 * len(word) - 1, 2, np.int8)
    binary[np.cumsum(word.astype(np.int64) + 1) - 1] = 0
    return binary


def from_unary(binary: Word) -> Word:
    """Undo `in_unary`, on one word or on several that stand end to end."""
    nodes = len(binary) - np.count_nonzero(binary)
    word: Word = np.empty(nodes, np.int8)
    if not run(words.read_short_runs, binary, word, _runs_of_bytes(), work=len(binary) // 2):
        word = np.diff(np.flatnonzero(binary == 0), prepend=-1) - 1
    return word


@cache
def _runs_of_bytes() -> Word:
    return np.array([words.runs_of(flags) for flags in range(256)])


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
    spans_the_word = len(offsets) > 0 and offsets[0] == 0 and offsets[-1] == len(word)
    if not spans_the_word or (offsets[1:] <= offsets[:-1]).any():
        return None
    return WordBatch(word, offsets) if run(are_trees, word, offsets, work=len(word) // 4) else None


def batch_of_depths(depths: Word) -> WordBatch:
    offsets = np.append(np.flatnonzero(depths == 0), len(depths))
    return WordBatch(from_depths(depths), offsets)
