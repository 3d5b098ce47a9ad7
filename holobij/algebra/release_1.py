"""What pickles of release 1.0.0 name, for the classes and maps that are now built from nodes.

Each class here keeps the attributes that it was stored with, and makes its node on first use.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from holobij.algebra.bijection import Bijection, claim_of
from holobij.algebra.classes import CombinatorialClass, node_of
from holobij.claims.combined_maps import ByFactor, BySummand
from holobij.structure import building, nodes
from holobij.structure.nodes import Node
from holobij.structure.objects import Case


class _Stored(CombinatorialClass[Any]):
    def _part(self, attribute: str) -> Node:
        return node_of(vars(self)[attribute])


class Product(_Stored):
    @cached_property
    def _node(self) -> Node:
        return nodes.Product(self._part("left"), self._part("right"))


class Shifted(_Stored):
    @cached_property
    def _node(self) -> Node:
        return building.times(self._part("factor"), self._part("base"))


class PointedClass(_Stored):
    @cached_property
    def _node(self) -> Node:
        at, formula = vars(self)["at"], vars(self)["formula"]
        return building.pointed(self._part("base"), at, None if at is None else formula)


class NamedClass(_Stored):
    @cached_property
    def _node(self) -> Node:
        return nodes.Named(self._part("base"), self.name, self.equation)


class MarkedClass(_Stored):
    @cached_property
    def _node(self) -> Node:
        return nodes.Marked(self._part("base"), vars(self)["statistics"])


class Subclass(_Stored):
    @cached_property
    def _node(self) -> Node:
        name = "" if self.name == str(self._filter("")) else self.name
        return self._filter(name)

    def _filter(self, name: str) -> Node:
        return nodes.Filter(self._part("base"), vars(self)["predicate"], name)


class Generated:
    """It holds a user's functions, which `CombinatorialClass` takes from it."""


class SizeMap:
    """Only the map that keeps sizes could be pickled."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["image"] is not same_size:  # cloudpickle stores the closures of the others
            raise ValueError("a bijection with a size_map cannot be opened from release 1.0.0")


def same_size(size: int) -> int:
    return size


def by_summand(summands: Sequence[Bijection[Any, Any]], case: Case) -> Case:
    return BySummand(*map(claim_of, summands))(case)


def by_factor(left: Bijection[Any, Any], right: Bijection[Any, Any], pair: Any) -> Any:
    return ByFactor(claim_of(left), claim_of(right))(pair)
