"""What pickles of release 1.0.0 name, for the classes and maps that are now built from nodes.

Each class here keeps the attributes that it was stored with, and makes its node on first use.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from holobij.algebra.bijection import Bijection, claim_of
from holobij.algebra.classes import CombinatorialClass, node_of
from holobij.claims.combined_maps import ByFactor, BySummand
from holobij.structure import building, nodes
from holobij.structure.nodes import Node
from holobij.structure.objects import Case


class Stored(CombinatorialClass[Any]):
    base: CombinatorialClass[Any]

    @cached_property
    def _node(self) -> Node:
        node = self._rebuilt()
        return nodes.renamed(node, vars(self)["name"]) if "name" in vars(self) else node

    @abstractmethod
    def _rebuilt(self) -> Node: ...


class Product(Stored):
    left: CombinatorialClass[Any]
    right: CombinatorialClass[Any]

    def _rebuilt(self) -> Node:
        return nodes.Product(node_of(self.left), node_of(self.right))


class Shifted(Stored):
    factor: CombinatorialClass[Any]

    def _rebuilt(self) -> Node:
        return building.times(node_of(self.factor), node_of(self.base))


class PointedClass(Stored):
    at: Callable[[Any], Iterable[Any]] | None
    formula: Callable[..., Any] | None

    def _rebuilt(self) -> Node:
        count = None if self.at is None else self.formula
        return building.pointed(node_of(self.base), self.at, count)


class NamedClass(Stored):
    def _rebuilt(self) -> Node:
        return nodes.Named(node_of(self.base), self.name, self.equation)


class MarkedClass(Stored):
    _marks: Mapping[str, Callable[[Any], int]]

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_marks" not in state:  # they were all that `statistics` had
            self._marks = vars(self).pop("statistics")

    def _rebuilt(self) -> Node:
        return nodes.Marked(node_of(self.base), self._marks)


class Subclass(Stored):
    predicate: Callable[[Any], object]

    def _rebuilt(self) -> Node:
        return nodes.Filter(node_of(self.base), self.predicate)


class Generated:
    """It holds a user's functions, which `CombinatorialClass` takes from it."""


class SizeMap:
    """It holds a function of the size and its inverse."""


def same_size(size: int) -> int:
    return size


def by_summand(summands: Sequence[Bijection[Any, Any]], case: Case) -> Case:
    return BySummand(*map(claim_of, summands))(case)


def by_factor(left: Bijection[Any, Any], right: Bijection[Any, Any], pair: Any) -> Any:
    return ByFactor(claim_of(left), claim_of(right))(pair)
