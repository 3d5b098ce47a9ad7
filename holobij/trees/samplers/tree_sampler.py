"""What all tree samplers share: the limits, the arrays that they work in, batches and a cache."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from holobij._base.arguments import natural
from holobij._base.bit_source import BitSource, Rng, as_source
from holobij._base.memory import ALWAYS_FITS, require_memory
from holobij._base.text import brief
from holobij.classes.row_forms import Offsets
from holobij.kernels.flatten import BLOCK
from holobij.kernels.grafts import MAX_NODES
from holobij.trees.forests import Forest, forest_of
from holobij.trees.tree import Tree, trusted_tree
from holobij.trees.words import Word, WordBatch

Prepare = TypeVar("Prepare", bound=Callable[..., Any])

LINK_BYTES = 8  # a node, for the two arrays
_SPARE_LINKS = 4  # TOP, a try that overshoots, and the bottom of the flattening stack
_BATCH_NODES = 1 << 20
SMALL_TREE = 1 << 13  # nodes. The sampler of a larger one may hold much memory.
_KEPT = 32
_PLAIN = frozenset([int, float, str, Fraction, type(None), type])


def require_within_limit(nodes: int) -> None:
    if nodes > MAX_NODES:
        raise ValueError(f"a tree can have up to {MAX_NODES:,} nodes, not {brief(nodes)}")


def link_arrays(nodes: int) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    """Return the links of a tree of so many nodes, and scratch space of the same length."""
    if LINK_BYTES * nodes > ALWAYS_FITS:
        require_within_limit(nodes)
        require_memory(LINK_BYTES * nodes, f"grafting a tree of {nodes:,} nodes")
    length = nodes + _SPARE_LINKS + min(nodes, BLOCK)  # `flatten_binary` copies a block aside
    return np.empty(length, np.uint32), np.empty(length, np.uint32)


class TreeSampler(ABC):
    """A law on trees and a method for it, with the arguments checked.

    Nothing changes a sampler, so that calls and threads can share one.
    """

    entry: type[np.signedinteger[Any]] = np.int8

    def __init__(self, largest: int, scratch_bytes: int) -> None:
        """No tree has more than `largest` nodes, or needs more scratch memory than is given."""
        require_within_limit(largest)
        self.largest, self._scratch_bytes = largest, scratch_bytes
        self._tree_bytes = largest * np.dtype(self.entry).itemsize + 8

    @abstractmethod
    def words(self, count: int, bits: BitSource) -> Word:
        """Draw trees, and return their words end to end."""

    def information(self, tree: Tree) -> float | None:
        """-log2 of the tree's probability, where that is known. Only reports use it."""
        return None

    def tree(self, rng: Rng) -> Tree:
        return trusted_tree(self.words(1, as_source(rng)))

    def forest(self, count: int, rng: Rng) -> Forest:
        return forest_of(WordBatch(*self._draw(natural(count, "count"), as_source(rng))))

    def batches(self, count: int, bits: BitSource) -> Iterator[Forest]:
        """Yield the trees of `forest(count)` in batches of bounded memory."""
        step = max(1, _BATCH_NODES // self.largest)
        for start in range(0, natural(count, "count"), step):
            yield self.forest(min(step, count - start), bits)

    def require_memory(self, count: int, at_once: int = 1) -> None:
        if (needed := at_once * (count * self._tree_bytes + self._scratch_bytes)) > ALWAYS_FITS:
            trees = "a tree" if count == 1 else f"{brief(count)} trees"
            workers = f" on each of {at_once} workers" if at_once > 1 else ""
            require_memory(needed, f"drawing {trees} of {self.largest:,} nodes{workers}")

    def _room_for(self, count: int) -> Word:
        self.require_memory(count)
        return np.empty(count * self.largest, self.entry)

    def _draw(self, count: int, bits: BitSource) -> tuple[Word, Offsets]:
        words = self.words(count, bits)
        return words, np.arange(0, len(words) + 1, self.largest, dtype=np.int64)


class VaryingSampler(TreeSampler):
    """One whose trees may differ in size."""

    @abstractmethod
    def _fill(self, bits: BitSource, words: Word, offsets: Offsets) -> None:
        """Write the trees end to end, and where each ends."""

    def words(self, count: int, bits: BitSource) -> Word:
        return self._draw(count, bits)[0]

    def _draw(self, count: int, bits: BitSource) -> tuple[Word, Offsets]:
        words, offsets = self._room_for(count), np.zeros(count + 1, np.int64)
        self._fill(bits, words, offsets)
        if (used := offsets.item(count)) < len(words):
            words.resize(used, refcheck=False)
        return words, offsets


def memoized(prepare: Prepare) -> Prepare:
    """Keep the samplers of small trees, if arguments are plain values or lists or dicts of them.

    To prepare one takes longer than to draw its tree.

    Types are part of the key, since 1 == True, and 0.1 means 1/10 but equals another fraction.
    """
    kept: dict[tuple[Any, ...], Any] = {}

    @wraps(prepare)
    def lookup(*arguments: Any) -> Any:
        values = arguments
        if not _PLAIN.issuperset(types := tuple(map(type, values))):
            values = _flattened(arguments)
            if not _PLAIN.issuperset(types := tuple(map(type, values))):
                return prepare(*arguments)
        if (found := kept.get(key := (values, types))) is None:
            found = prepare(*arguments)
            if found.largest <= SMALL_TREE:
                if len(kept) >= _KEPT:
                    kept.clear()
                kept[key] = found
        return found

    return cast(Prepare, lookup)


def _flattened(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    values: list[Any] = []
    for argument in arguments:
        if type(argument) is dict:
            values += dict, len(argument), *argument, *argument.values()
        elif type(argument) in (list, tuple):
            values += list, len(argument), *argument
        else:
            values.append(argument)
    return tuple(values)
