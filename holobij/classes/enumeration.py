"""Listing the objects of one size. This order defines the ranks."""

import sys
from collections.abc import Iterator
from typing import Any

from holobij.classes.family import Family
from holobij.classes.marks import Marks, agree
from holobij.classes.members import marks_of
from holobij.classes.nodes import Filter, Marked, Named, Node, Pointing, Product, Shifted, Sum
from holobij.classes.objects import Case
from holobij.classes.pointing import verified_points

_SPARE_FRAMES = 50


def objects(node: Node, size: int, marks: Marks | None = None) -> Iterator[Any]:
    """Iterate over the objects of a size: all of them, or those with the given marks."""
    # Every object passes through a generator for each level, as no other way is near as fast.
    if node.depth > (limit := sys.getrecursionlimit() - _SPARE_FRAMES):
        raise ValueError(
            f"a class can be listed if it is nested up to {limit:,} deep, and this one is nested "
            f"{node.depth:,} deep; sys.setrecursionlimit raises the limit"
        )
    listed = _objects(node, size)
    return (value for value in listed if agree(marks_of(node, value), marks)) if marks else listed


def _objects(node: Node, size: int) -> Iterator[Any]:
    while isinstance(node, Shifted | Named | Marked):
        size -= node.factor.degree if isinstance(node, Shifted) else 0
        node = node.base
    if size < 0:
        return iter(())
    match node:
        case Family():
            return node.objects(size)
        case Sum():
            terms = node.terms.items()
            return (Case(name, value) for name, term in terms for value in _objects(term, size))
        case Product():
            return _pairs(node, size)
        case Pointing():
            return _pointed(node, size)
        case Filter():
            return _filtered(node, size)


def _pairs(node: Product, size: int) -> Iterator[tuple[Any, Any]]:
    for left_size in range(size + 1):
        for first in _objects(node.left, left_size):
            is_paired = False
            for second in _objects(node.right, size - left_size):
                is_paired = True
                yield first, second
            if not is_paired:
                break


def _pointed(node: Pointing, size: int) -> Iterator[Any]:
    join = node.points.join
    for value in _objects(node.base, size):
        for point in verified_points(node, value, size, wants_all=True):
            yield join(value, point, size)


def _filtered(node: Filter, size: int) -> Iterator[Any]:
    for value in _objects(node.base, size):
        if node.predicate(value):
            yield value
