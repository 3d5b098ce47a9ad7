"""Dyck words and Motzkin paths, as tuples of steps."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, cast

import numpy as np

from holobij.catalog.path_statistics import DYCK_STATISTICS, MOTZKIN_STATISTICS, Path
from holobij.catalog.via_trees import ViaTrees
from holobij.classes.combinatorial_class import FamilyClass, node_of
from holobij.classes.family import SpecifiedFamily, Statistic, WeightedRanks
from holobij.classes.row_forms import Vector
from holobij.classes.specification.specification import Argument, Constructor, Specification
from holobij.trees.families.unary_binary import BINARY, MOTZKIN
from holobij.trees.tree import Tree, trusted_tree, word_of
from holobij.trees.words import Word


@dataclass(frozen=True)
class _PathFamily(ViaTrees[Path], SpecifiedFamily[Path]):
    """Paths that start and end at height 0 and never go below it, in lexicographic order.

    With the arity rise + 1 for each step, and a last 0, a path is the word of a tree.
    """

    rises: Mapping[int, int] = field(hash=False)  # the change in height of each step

    @property
    def statistics(self) -> Mapping[str, Statistic]:
        return MOTZKIN_STATISTICS if 0 in self.rises.values() else DYCK_STATISTICS

    def objects(self, size: int) -> Iterator[Path]:
        length, rises = self.unit * size, sorted(self.rises.items(), reverse=True)
        pending: list[tuple[Path, int]] = [((), 0)]
        while pending:
            start, height = pending.pop()
            if len(start) == length:
                yield start
            for step, rise in rises:
                if 0 <= height + rise < length - len(start):
                    pending.append(((*start, step), height + rise))

    def size(self, value: Path) -> int:
        return len(value) // self.unit

    def is_member(self, value: Any) -> bool:
        if not isinstance(value, tuple):
            return False
        height = 0
        for step in value:
            if (height := height + self.rises[step]) < 0:
                return False
        return height == 0

    def to_tree(self, value: Path) -> Tree:
        return trusted_tree(np.append(self._arity_of[np.array(value, np.int8)], np.int8(0)))

    def from_tree(self, tree: Tree) -> Path:
        return tuple(self._step_of[word_of(tree)[:-1]].tolist())

    def __post_init__(self) -> None:
        vars(self).update(medium=self.name)

    def _specified(self) -> Specification:
        """A path is `empty`, `level(rest)`, or `arch(inner, rest)`: up, inner, down, the rest."""
        part = Argument(self.name)
        every = (
            Constructor("empty", size=0, token=0),
            Constructor("level", (part,), token=1),
            Constructor("arch", (part, part), 2 // self.unit, token=2),
        )
        return Specification.of_one_type(self.name, *(every[k] for k in self.trees.arities))

    def tokens(self, value: Path) -> Vector:
        return word_of(self.to_tree(value))

    def from_tokens(self, tokens: Vector) -> Path:
        return self.from_tree(trusted_tree(tokens))

    def ranks_by_points(self, size: int, tokens: frozenset[int]) -> WeightedRanks:
        ranks = self.trees.ranks_by_points(self._counted_nodes(size), tokens)
        return ranks.of_images(self.to_tree, self.from_tree)

    @cached_property
    def _arity_of(self) -> Word:
        return np.array([self.rises.get(step, -1) + 1 for step in (0, 1, -1)], np.int8)

    @cached_property
    def _step_of(self) -> Word:
        steps = {rise: step for step, rise in self.rises.items()}
        return np.array([steps.get(rise, 0) for rise in (-1, 0, 1)], np.int8)


class Paths(FamilyClass[Path]):
    """A class of lattice paths, with the maps to and from the trees that have the same word."""

    def to_tree(self, path: Path) -> Tree:
        return cast(_PathFamily, node_of(self)).to_tree(path)

    def from_tree(self, tree: Tree) -> Path:
        return cast(_PathFamily, node_of(self)).from_tree(tree)


dyck_words = Paths(_PathFamily("Dyck", "D = 1 + z*D^2", BINARY, 2, {1: 1, 0: -1}))
motzkin_paths = Paths(
    _PathFamily("Paths", "P = 1 + z*P + z^2*P^2", MOTZKIN, 1, {1: 1, 0: 0, -1: -1})
)
