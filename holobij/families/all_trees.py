"""Plane trees with no limit on their arities."""

from collections.abc import Sequence

from holobij.families.plane_trees import PlaneTrees
from holobij.families.unary_binary import binary_trees
from holobij.framework.classes import Marks
from holobij.randomness.source import BitSource
from holobij.sampling.galton_watson import random_tree
from holobij.trees.tree import Tree, trusted_tree, word_of
from holobij.words.shapes import from_unary, in_unary


class _AllPlaneTrees(PlaneTrees):
    """Counts, ranks and samples are those of the binary trees that spell the arities in unary."""

    arities = None  # type: ignore[assignment]  # there is no limit

    def __init__(self) -> None:
        self.name, self.equation = "P", "P = z + P^2"

    def count_by_internal(self, internal: int) -> int:
        raise ValueError(
            "with no limit on arities, infinitely many trees share their internal nodes"
        )

    def _arities_below(self, size: int) -> Sequence[int]:
        return range(size)

    def _count(self, size: int, marks: Marks) -> int:
        return size and binary_trees.count(2 * size - 1)

    def _rank(self, value: Tree, size: int) -> int:
        return binary_trees.rank(trusted_tree(in_unary(word_of(value))))

    def _unrank(self, size: int, rank: int) -> Tree:
        return trusted_tree(from_unary(word_of(binary_trees.unrank(2 * size - 1, rank))))

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> Tree:
        return random_tree(size, offspring="geometric", rng=bits)


plane_trees: PlaneTrees = _AllPlaneTrees()
