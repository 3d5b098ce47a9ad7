"""Plane trees with no limit on their arities."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from holobij._base.bit_source import BitSource
from holobij.classes.combinatorial_class import FamilyClass
from holobij.classes.marks import Marks
from holobij.classes.row_forms import Rows, Vector
from holobij.classes.specification.operators import Seq
from holobij.classes.specification.specification import Constructor, Specification
from holobij.pickling import made_by
from holobij.trees.families.plane_trees import PlaneTrees
from holobij.trees.families.ranking import MAX_COUNTED_SIZE, require_size_within_limit
from holobij.trees.families.tree_family import TreeFamily
from holobij.trees.families.unary_binary import BINARY
from holobij.trees.samplers.galton_watson import random_tree
from holobij.trees.tree import Tree, trusted_tree, word_of
from holobij.trees.words import contour_steps, from_contour_steps, from_unary, in_unary


@dataclass(frozen=True)
class _AnyArities(TreeFamily):
    """Counts, ranks and samples are those of the binary trees that spell the arities in unary."""

    size_step = 1

    def __post_init__(self) -> None:
        vars(self).update(equation="P = z + P^2")

    def arities_below(self, size: int) -> Sequence[int]:
        return range(size)

    def count(self, size: int, marks: Marks) -> int:
        return size and BINARY.count(
            2 * require_size_within_limit(size, MAX_COUNTED_SIZE // 2) - 1, {}
        )

    def rank(self, value: Tree, size: int) -> int:
        return BINARY.rank(trusted_tree(in_unary(word_of(value))), 2 * size - 1)

    def unrank(self, size: int, rank: int) -> Tree:
        return trusted_tree(from_unary(word_of(BINARY.unrank(2 * size - 1, rank))))

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Tree:
        return random_tree(size, offspring="geometric", rng=bits)

    def _specified(self) -> Specification:
        """The one constructor has a list of children, so the tokens walk around the tree."""
        node = Constructor("node", (Seq(self.name),), token=1)
        return Specification.of_one_type(self.name, node, end=0)

    def tokens(self, value: Tree) -> Vector:
        return self.row_tokens(word_of(value)[None], len(value))[0]

    def from_tokens(self, tokens: Vector) -> Tree:
        return trusted_tree(from_contour_steps(tokens[1:-1]))

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        under_one_root = np.concatenate([[len(rows)], rows[:, :size].ravel()], dtype=np.int32)
        return contour_steps(under_one_root).reshape(len(rows), 2 * size)

    def token_rows(self, tokens: Rows, sizes: Rows, size: int) -> Rows:
        return from_contour_steps(tokens[:, : 2 * size].ravel())[1:].reshape(len(tokens), size)


class _AllPlaneTrees(PlaneTrees):
    arities = None  # type: ignore[assignment]  # there is no limit

    def __init__(self) -> None:
        FamilyClass.__init__(self, _AnyArities((), "P"))

    def count_by_internal(self, internal: int) -> int:
        raise ValueError(
            "with no limit on arities, infinitely many trees have the same number of internal nodes"
        )


plane_trees: PlaneTrees = made_by(_AllPlaneTrees(), "holobij:plane_trees")
