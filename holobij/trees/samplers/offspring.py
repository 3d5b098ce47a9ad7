"""The offspring laws that have names. With several `roots`, a word is that of a forest."""

import numpy as np

from holobij._base.arguments import Rational, one_of, weight
from holobij._base.bit_source import BitSource, run_drawing
from holobij._base.memory import require_memory
from holobij._base.text import brief
from holobij.kernels.poisson import IN_FLIGHT, poisson_trees
from holobij.trees.samplers.arity_counts import fixed_counts
from holobij.trees.samplers.arity_weights import StableWeights
from holobij.trees.samplers.cycled import CycleLemmaSampler
from holobij.trees.samplers.halving import halving_sampler
from holobij.trees.samplers.tree_sampler import TreeSampler
from holobij.trees.words import Word, from_unary

OFFSPRING_LAWS = ("geometric", "poisson", "stable")
_FULLEST_BYTE = 127 - IN_FLIGHT - 1


def law_named(name: str) -> str:
    return one_of(name.lower() if isinstance(name, str) else name, "offspring", OFFSPRING_LAWS)


def offspring_sampler(law: str, alpha: Rational | None, size: int, roots: int) -> TreeSampler:
    if law != "stable":
        return _Poisson(size, roots) if law == "poisson" else _Geometric(size, roots)
    if alpha is None:
        raise ValueError(
            "stable offspring needs an index above 1 and up to 2: give alpha= or --alpha"
        )
    if not 1 < (index := weight(alpha, "alpha")) <= 2:
        raise ValueError(f"alpha must be above 1 and at most 2, not {brief(alpha)}")
    return halving_sampler(size, StableWeights(index, size - roots))


class _Poisson(TreeSampler):
    def __init__(self, size: int, roots: int) -> None:
        super().__init__(size, 0)
        self._edges = size - roots

    def words(self, count: int, bits: BitSource) -> Word:
        self.require_memory(count)
        words: Word = np.zeros(count * self.largest, np.int8)
        if (done := self._throw(bits, words, _FULLEST_BYTE, 0)) < len(words):
            require_memory(4 * len(words), "a tree with so many children at a node")
            self._throw(bits, words := words.astype(np.int32), self._edges, done)
        return words

    def _throw(self, bits: BitSource, words: Word, fullest: int, done: int) -> int:
        arguments = self.largest, self._edges, words, np.empty(IN_FLIGHT, np.int64), fullest, done
        return run_drawing(bits, poisson_trees, *arguments, work=2 * len(words))


class _Geometric(TreeSampler):
    """The uniform plane tree, read off the binary tree that spells its arities in unary."""

    entry = np.int32  # it mostly takes a byte, and the binary tree two

    def __init__(self, size: int, roots: int) -> None:
        super().__init__(size, 0)
        self._binary = CycleLemmaSampler(fixed_counts({0: size, 2: size - roots}))

    def words(self, count: int, bits: BitSource) -> Word:
        self.require_memory(count)
        return from_unary(self._binary.words(count, bits))
