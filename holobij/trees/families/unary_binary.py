"""The paper's classes: binary, Motzkin and weighted trees."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import comb

from holobij._base.bit_source import BitSource
from holobij.classes.family import Family, WeightedRanks
from holobij.classes.marks import Census, Marks
from holobij.classes.row_forms import MarkedRows, RowForm
from holobij.pickling import made_by
from holobij.trees.families.plane_trees import (
    CountOfArity,
    NodesOfArity,
    PlaneTrees,
    TreeClass,
    family_of,
)
from holobij.trees.families.ranking import WordCounter, require_size_within_limit
from holobij.trees.families.tree_family import rank_by, unrank_by
from holobij.trees.families.tree_statistics import TREE_STATISTICS
from holobij.trees.families.tree_syntax import ByArity
from holobij.trees.samplers.motzkin import random_motzkin_tree
from holobij.trees.tree import Tree

leaf_nodes = NodesOfArity(0, "leaves")
unary_count = CountOfArity(1, "unary_count")

binary_trees = made_by(PlaneTrees([0, 2], "B"), "holobij:binary_trees")
motzkin_trees = made_by(PlaneTrees([0, 1, 2], "M"), "holobij:motzkin_trees")
BINARY, MOTZKIN = family_of(binary_trees), family_of(motzkin_trees)


@dataclass(frozen=True)
class _WeightedFamily(Family[Tree]):
    """Motzkin trees marked by their number of unary nodes, counted without enumeration."""

    name = "A"
    marks = ("u",)
    equation = "A = z*(1 + u*A + A^2)"
    least_size = 1
    statistics = TREE_STATISTICS

    def objects(self, size: int) -> Iterator[Tree]:
        return MOTZKIN.objects(size)

    def size(self, value: Tree) -> int:
        return len(value)

    def require(self, value: object) -> None:
        MOTZKIN.require(value)

    def marks_of(self, value: Tree) -> Marks:
        return {"u": unary_count(value)}

    def has_objects(self, size: int) -> bool:
        return size > 0

    def rank(self, value: Tree, size: int) -> int:
        return MOTZKIN.rank(value, size)

    def unrank(self, size: int, rank: int) -> Tree:
        return MOTZKIN.unrank(size, rank)

    def rows(self) -> RowForm:
        return MarkedRows(MOTZKIN.rows(), {"u": unary_count})

    def syntax(self) -> ByArity:
        return ByArity(self.name, MOTZKIN.arities, {1: "u"})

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
        counter = WordCounter({0: 1, 1: 1, 2: 1}, constant, slope)

        def unrank(rank: int) -> tuple[Tree, int]:
            tree, place = unrank_by(counter, size, 2 * rank)
            return tree, place // 2

        return WeightedRanks(lambda tree: rank_by(counter, tree) // 2, unrank)


weighted_trees = made_by(TreeClass(_WeightedFamily()), "holobij:weighted_trees")
