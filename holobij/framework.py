"""Pickles of release 1.0.0 look for their classes in `holobij.framework.*`, and find them here.

cloudpickle also stored the closures that held that release's combined maps and size maps. They are
never run: each is known by its name, and built again from the values that it had closed over.
"""

import sys
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from inspect import getclosurevars, isfunction
from typing import Any

import holobij
from holobij import catalog
from holobij.algebra import bijection as _bijection
from holobij.algebra.bijection import UnknownCaseError, claim_of
from holobij.algebra.classes import CombinatorialClass, Monomial, Sum, marker, node_of
from holobij.algebra.release_1 import (
    Generated,
    MarkedClass,
    NamedClass,
    PointedClass,
    Product,
    Shifted,
    SizeMap,
    Stored,
    Subclass as _Subclass,
    by_factor as _by_factor,
    by_summand as _by_summand,
    same_size as _same,
)
from holobij.checking.report import (
    CheckFailedError,
    Evidence,
    Failure,
    Report,
    StatisticResult,
    Tally,
)
from holobij.claims.claim import Claim, RowMaps
from holobij.claims.size_maps import size_map_of
from holobij.families.color_points import color_pointed_trees
from holobij.structure.distribution import Distribution
from holobij.structure.nodes import Node, Pointing
from holobij.structure.objects import Case, ClassDefectError, NotInClassError
from holobij.structure.points import IndexOrNone, size_itself as _size_itself
from holobij.words import shapes

_MODULES = (
    "bijection classes combining distribution generated objects pointing products report row_maps "
    "rows sizes sums views"
)


class Bijection(_bijection.Bijection[Any, Any]):
    _forward: Any
    _inverse: Any
    _sizes: Any

    @cached_property
    def _claim(self) -> Claim:
        if today := _built_again(self._forward):
            return replace(claim_of(today), name=self.name)
        if today := _built_again(self._inverse):
            return replace(claim_of(today).inverted(), name=self.name)
        if today := _in_the_catalog(self):
            return claim_of(today)
        claim, sizes = super()._claim, self._sizes
        if sizes.image is _same:
            return claim
        if _name_of(sizes.image) == "increasing.<locals>.image":
            return replace(claim, sizes=size_map_of(_size_function(sizes), claim.domain))
        return replace(claim, sizes=size_map_of(_size_function(sizes), claim.codomain).inverted())


def _built_again(forward: Any) -> _bijection.Bijection[Any, Any] | None:
    """One of the paper's maps, a composition, a sum, a product or a case."""
    if isinstance(forward, partial):
        if forward.func is _by_summand:
            return forward.args[0][0] + forward.args[0][1]
        if forward.func is _by_factor:
            return forward.args[0] * forward.args[1]
        return _of_the_paper(*forward.args[:2]) if forward.func is _apply else None
    match _name_of(forward):
        case "composition.<locals>.forward":
            return _closed_over(forward)["first"].then(_closed_over(forward)["second"])
        case "Bijection.__getitem__.<locals>.forward":
            return _closed_over(forward)["self"][_closed_over(forward)["case"]]
    return None


def _of_the_paper(row_map: Any, domain: Any) -> _bijection.Bijection[Any, Any]:
    maps = holobij.F, holobij.G, holobij.H, holobij.repoint_binary, holobij.repoint_motzkin
    kernels: Any = {each: claim_of(each).row_maps for phi in maps for each in (phi, phi.inverse)}
    return next(
        phi
        for phi, own in kernels.items()
        if own.forward.args[0] is row_map.args[0] and str(phi.domain) == str(domain)
    )


def _in_the_catalog(phi: Bijection) -> _bijection.Bijection[Any, Any] | None:
    if phi._sizes.image is _same or _size_function(phi._sizes).__module__ != catalog.__name__:
        return None
    found = getattr(catalog, phi.name.removesuffix("⁻¹").replace("-", "_"))
    return found.inverse if phi.name.endswith("⁻¹") else found


def _apply(row_map: Any, domain: Any, start: Any, end: Any, value: Any) -> Any:
    return _of_the_paper(row_map, domain)(value)


def _size_function(sizes: Any) -> Callable[[int], int]:
    return _closed_over(_closed_over(sizes.image)["value"])["function"]


def _name_of(function: Any) -> str:
    """That of a closure of holobij's own."""
    is_own = isfunction(function) and function.__module__.startswith(__name__)
    return function.__qualname__ if is_own else ""


def _closed_over(function: Any) -> Any:
    return getclosurevars(function).nonlocals


class Subclass(_Subclass):
    def _rebuilt(self) -> Node:
        if not _name_of(self.predicate):
            return super()._rebuilt()
        held = _closed_over(self.predicate)  # it tells the images of one case of a map
        return claim_of(held["self"][held["case"]]).codomain


class ColorPointedTrees(Stored):
    def _rebuilt(self) -> Node:
        return node_of(color_pointed_trees(self.base, only_green=self.name.endswith("(green)")))


class PointedOrBare(Stored):
    def _rebuilt(self) -> Node:
        return Pointing(node_of(self.base), IndexOrNone())


class _Triangulations(Stored):
    def _rebuilt(self) -> Node:
        return node_of(catalog.triangulations)


class _Unread:
    """What is worked out again."""


_ColorPoints = _TreeRows = MarkedRows = PointedRows = ShiftedRows = SumRows = UnitRows = _Unread

sys.modules["holobij.trees.shapes"] = shapes
for _module in _MODULES.split():
    globals()[_module] = sys.modules[f"{__name__}.{_module}"] = sys.modules[__name__]
