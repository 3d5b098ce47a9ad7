"""Dyck words and Motzkin paths, as tuples of steps."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from holobij.families.plane_trees import PlaneTrees
from holobij.families.unary_binary import binary_trees, motzkin_trees
from holobij.framework.classes import CombinatorialClass
from holobij.randomness.source import BitSource
from holobij.trees.tree import Tree, trusted_tree, word_of

Path = tuple[int, ...]


class Paths(CombinatorialClass):
    """Paths that start and end at height 0 and never go below it, in lexicographic order.

    Spelt with the arity rise + 1 for each step, and a last 0, a path is the word of a tree. That
    keeps the order, so counts, ranks and samples come from the trees. The enumeration does not.
    """

    def __init__(
        self, name: str, rises: Mapping[int, int], trees: PlaneTrees, unit: int, equation: str
    ) -> None:
        """`rises` gives the change in height of each step. A path of size n has unit * n steps."""
        self._rises, self._trees, self._unit = rises, trees, unit
        self._arity_of = np.zeros(3, np.int8)
        self._step_of = np.zeros(3, np.int8)
        for step, rise in rises.items():
            self._arity_of[step], self._step_of[rise + 1] = rise + 1, step
        super().__init__(
            name,
            self._walk,
            size=self._length,
            contains=self._is_path,
            count=self._number,
            sample=self._draw,
            equation=equation,
        )

    def to_tree(self, path: Path) -> Tree:
        return trusted_tree(np.append(self._arity_of[np.array(path, np.int8)], np.int8(0)))

    def from_tree(self, tree: Tree) -> Path:
        return tuple(self._step_of[word_of(tree)[:-1]].tolist())

    def _walk(self, size: int) -> Iterator[Path]:
        length = self._unit * size
        pending: list[tuple[Path, int]] = [((), 0)]
        while pending:
            start, height = pending.pop()
            if len(start) == length:
                yield start
            for step in sorted(self._rises, reverse=True):
                if 0 <= height + self._rises[step] < length - len(start):
                    pending.append(((*start, step), height + self._rises[step]))

    def _length(self, path: Path) -> int:
        return len(path) // self._unit

    def _number(self, size: int) -> int:
        return self._trees.count(self._unit * size + 1)

    def _is_path(self, path: Any) -> bool:
        if not isinstance(path, tuple):
            return False
        height = 0
        for step in path:
            if (height := height + self._rises[step]) < 0:
                return False
        return height == 0

    def _draw(self, size: int, bits: BitSource) -> Path:
        return self.from_tree(self._trees.sample(self._unit * size + 1, rng=bits))

    def _rank(self, value: Path, size: int) -> int:
        return self._trees.rank(self.to_tree(value))

    def _unrank(self, size: int, rank: int) -> Path:
        return self.from_tree(self._trees.unrank(self._unit * size + 1, rank))


dyck_words = Paths("Dyck", {1: 1, 0: -1}, binary_trees, 2, "D = 1 + z*D^2")
motzkin_paths = Paths("Paths", {1: 1, 0: 0, -1: -1}, motzkin_trees, 1, "P = 1 + z*P + z^2*P^2")
