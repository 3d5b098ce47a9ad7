"""The paper's classes: binary, Motzkin and weighted trees."""

from collections.abc import Callable
from dataclasses import dataclass
from math import comb

from holobij._base.bit_source import BitSource
from holobij.classes.family import WeightedRanks
from holobij.classes.marks import Census, Marks
from holobij.classes.row_forms import MarkedRows, RowForm
from holobij.classes.specification.specification import Specification
from holobij.pickling import made_by
from holobij.trees.families.plane_trees import (
    LeafNodes,
    PlaneTrees,
    TreeClass,
    UnaryCount,
    family_of,
)
from holobij.trees.families.ranking import WeightedWordCounter, require_size_within_limit
from holobij.trees.families.tree_family import TreeFamily, rank_by, unrank_by
from holobij.trees.samplers.motzkin import random_motzkin_tree
from holobij.trees.tree import Tree

leaf_nodes = LeafNodes()
unary_count = UnaryCount()

binary_trees = made_by(PlaneTrees([0, 2], "B"), "holobij:binary_trees")
motzkin_trees = made_by(PlaneTrees([0, 1, 2], "M"), "holobij:motzkin_trees")
BINARY, MOTZKIN = family_of(binary_trees), family_of(motzkin_trees)


@dataclass(frozen=True)
class _WeightedFamily(TreeFamily):
    """Motzkin trees marked by their number of unary nodes, counted without enumeration."""

    marks = ("u",)

    def __post_init__(self) -> None:
        vars(self).update(equation="A = z*(1 + u*A + A^2)")

    def marks_of(self, value: Tree) -> Marks:
        return {"u": unary_count(value)}

    def rows(self) -> RowForm:
        return MarkedRows(MOTZKIN.rows(), {"u": unary_count})

    def _specified(self) -> Specification:
        leaf, unary, fork = super()._specified().constructors
        return Specification.of_one_type(self.name, leaf, unary._replace(marks=(("u", 1),)), fork)

    def count(self, size: int, marks: Marks) -> int:
        if not marks:
            return MOTZKIN.count(size, {})
        skeleton = (
            require_size_within_limit(size) - marks["u"]
        )  # the size once the unary nodes are gone
        if skeleton < 1 or skeleton % 2 == 0:
            return 0
        return comb(size - 1, marks["u"]) * comb(skeleton, skeleton // 2) // skeleton

    def census(self, size: int) -> Census:
        census: Census = []
        count = 1
        for forks, unary in enumerate(range(require_size_within_limit(size) - 1, -1, -2)):
            census.append(({"u": unary}, count))
            count = count * unary * (unary - 1) // ((forks + 1) * (forks + 2))
        return census[::-1]

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Tree:
        return random_motzkin_tree(size, unary=marks.get("u"), rng=bits)

    def weighted_ranks(self, size: int, weight: Callable[[Marks], int]) -> WeightedRanks | None:
        """A weight that is affine in u has ranks of its own, with everything doubled."""
        weights = {marks["u"]: 2 * weight(marks) for marks, _ in self.census(size)}
        least = min(weights)
        slope = (weights.get(least + 2, 0) - weights[least]) // 2
        constant = weights[least] - slope * least
        if any(found != constant + slope * u for u, found in weights.items()):
            return None
        counter = WeightedWordCounter({0: 1, 1: 1, 2: 1}, constant, {(1, 0): slope})

        def unrank(rank: int) -> tuple[Tree, int]:
            tree, place = unrank_by(counter, size, 2 * rank)
            return tree, place // 2

        return WeightedRanks(lambda tree: rank_by(counter, tree) // 2, unrank)


weighted_trees = made_by(TreeClass(_WeightedFamily(MOTZKIN.arities, "A")), "holobij:weighted_trees")
