"""Families that take their counts, ranks and samples from trees, in the order of those trees."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, TypeVar

from holobij._base.bit_source import BitSource
from holobij._base.memory import require_memory
from holobij.classes.declared import require_accepted
from holobij.classes.family import Family
from holobij.classes.marks import Marks
from holobij.trees.families.ranking import MAX_COUNTED_SIZE, require_size_within_limit
from holobij.trees.families.tree_family import TreeFamily
from holobij.trees.samplers.tree_sampler import require_within_limit
from holobij.trees.tree import Tree

Object = TypeVar("Object")


@dataclass(frozen=True)
class ViaTrees(Family[Object]):
    """An object of size n stands for a tree of `unit * n + 1` nodes.

    The enumeration and the membership test must not use the trees, so that a check of the
    bijection between the two means something.
    """

    name: str
    equation: str = field()
    trees: TreeFamily
    unit: int

    bytes_a_node = 18  # of the tree, while its object is made

    @abstractmethod
    def objects(self, size: int) -> Iterator[Object]: ...

    @abstractmethod
    def size(self, value: Object) -> int: ...

    @abstractmethod
    def is_member(self, value: Any) -> bool:
        """It may raise an exception on a value of another kind."""

    @abstractmethod
    def to_tree(self, value: Object) -> Tree: ...

    @abstractmethod
    def from_tree(self, tree: Tree) -> Object: ...

    def require(self, value: object) -> None:
        require_accepted(self.is_member, value, self.name)

    def count(self, size: int, marks: Marks) -> int:
        return self.trees.count(self._counted_nodes(size), {})

    def rank(self, value: Object, size: int) -> int:
        return self.trees.rank(self.to_tree(value), self._counted_nodes(size))

    def unrank(self, size: int, rank: int) -> Object:
        return self.from_tree(self.trees.unrank(self._counted_nodes(size), rank))

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Object:
        require_within_limit(nodes := self.unit * size + 1)
        require_memory(self.bytes_a_node * nodes, f"drawing from {self} at size {size:,}")
        return self.from_tree(self.trees.sample(nodes, {}, bits))

    def _counted_nodes(self, size: int) -> int:
        return self.unit * require_size_within_limit(size, (MAX_COUNTED_SIZE - 1) // self.unit) + 1
