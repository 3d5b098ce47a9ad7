"""From an object to its place in the listing of its size, and back.

An object with several points takes several places, so every step has a weight: the number of
places that an object takes, by its marks.
"""

import sys
from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import Any, NamedTuple, TypeAlias

from holobij._base.text import brief
from holobij._base.trampoline import Trampolined, trampoline
from holobij.classes.counts import census, count, splits
from holobij.classes.enumeration import objects
from holobij.classes.family import Family
from holobij.classes.marks import Marks, MarkValues, added, values_of
from holobij.classes.members import marks_of, size_of
from holobij.classes.nodes import Marked, Named, Node, Pointing, Product, Shifted, Sum
from holobij.classes.objects import Case, ClassDefectError, NotInClassError
from holobij.classes.pointing import point_count, verified_points

_Weigh: TypeAlias = Callable[[Marks], int]


class _Weight(NamedTuple):
    """The weights of the objects of one class and size, by the values of the named marks."""

    names: tuple[str, ...]
    table: Mapping[MarkValues, int]

    def of(self, marks: Marks) -> int:
        return self.table[values_of(marks, self.names) if self.names else ()]

    def on(self, node: Node, value: Any) -> int:
        return self.of(marks_of(node, value) if self.names else {})


_ONE = _Weight((), {(): 1})


def rank(node: Node, value: Any, size: int) -> int:
    """The place of an object of this size."""
    return trampoline(_rank(node, value, size, _ONE))


def unrank(node: Node, size: int, rank: int) -> Any:
    """The object at a place, which is below the count."""
    return trampoline(_unrank(node, size, rank, _ONE))[0]


def listed_at(node: Node, size: int, marks: Marks, rank: int) -> Any:
    """The same by enumeration, among the objects with these marks."""
    if rank > sys.maxsize:
        raise ValueError(
            f"{node} has too many objects of size {size} to list, and no quicker way to this one"
        )
    for place, value in enumerate(objects(node, size, marks)):  # islice would not stop on Ctrl-C
        if place == rank:
            return value
    raise _too_few(node, size)


def _rank(node: Node, value: Any, size: int, weight: _Weight) -> Trampolined[int]:
    """The first place that an object takes."""
    match node:
        case Family() if _varies(weight.names, node):
            if ranks := node.weighted_ranks(size, weight.of):
                return ranks.first_place(value)
        case Family() if "rank" not in node.slow:
            return node.rank(value, size) * weight.of({})
        case Sum():
            earlier = islice(node.terms.values(), list(node.terms).index(value.name))
            before = sum(_places(term, size, weight.names, weight.of) for term in earlier)
            return before + (yield _rank(node.terms[value.name], value.value, size, weight))
        case Product():
            (first, second), left_size = value, size_of(node.left, value[0])
            before = sum(islice(_places_by_split(node, size, weight), left_size))
            on_left = _on_left(node, size, left_size, weight)
            before += yield _rank(node.left, first, left_size, on_left)
            on_right = _on_right(node, size - left_size, first, weight)
            return before + (yield _rank(node.right, second, size - left_size, on_right))
        case Pointing(stand_in=Family() as family):
            return (yield _rank(family, value, size, weight))
        case Pointing() if node.points.count is not None:
            bare, point = node.points.value_of(value), node.points.point_of(value, size)
            before = yield _rank(node.base, bare, size, _on_base(node, size, weight))
            index = verified_points(node, bare, size).index(point)
            return before + index * weight.on(node.base, bare)
        case Shifted():
            on_base = _on_base(node, size, weight)
            return (yield _rank(node.base, value, size - node.factor.degree, on_base))
        case Named() | Marked() if _passes_down(weight, node):
            return (yield _rank(node.base, value, size, weight))
    before = 0
    for found in objects(node, size):
        if found == value:
            return before
        before += weight.on(node, found)
    raise NotInClassError(f"{node} does not list {brief(value)} at size {size}")


def _unrank(node: Node, size: int, place: int, weight: _Weight) -> Trampolined[tuple[Any, int]]:
    """The object that takes a place, and which of its places that is."""
    match node:
        case Family() if _varies(weight.names, node):
            if ranks := node.weighted_ranks(size, weight.of):
                return ranks.at_place(place)
        case Family() if "unrank" not in node.slow:
            own, rest = divmod(place, weight.of({}))
            return node.unrank(size, own), rest
        case Sum():
            totals = (_places(term, size, weight.names, weight.of) for term in node.terms.values())
            number, place = _located(place, totals)
            name, term = next(islice(node.terms.items(), number, None))
            value, rest = yield _unrank(term, size, place, weight)
            return Case(name, value), rest
        case Product():
            left_size, place = _located(place, _places_by_split(node, size, weight))
            on_left = _on_left(node, size, left_size, weight)
            first, place = yield _unrank(node.left, left_size, place, on_left)
            on_right = _on_right(node, size - left_size, first, weight)
            second, rest = yield _unrank(node.right, size - left_size, place, on_right)
            return (first, second), rest
        case Pointing(stand_in=Family() as family):
            return (yield _unrank(family, size, place, weight))
        case Pointing() if node.points.count is not None:
            bare, place = yield _unrank(node.base, size, place, _on_base(node, size, weight))
            index, rest = divmod(place, weight.on(node.base, bare))
            return node.points.join(bare, verified_points(node, bare, size)[index], size), rest
        case Shifted():
            on_base = _on_base(node, size, weight)
            return (yield _unrank(node.base, size - node.factor.degree, place, on_base))
        case Named() | Marked() if _passes_down(weight, node):
            return (yield _unrank(node.base, size, place, weight))
    if not _varies(weight.names, node):
        own, rest = divmod(place, weight.of({}))
        return listed_at(node, size, {}, own), rest
    for value in objects(node, size):
        if place < (taken := weight.on(node, value)):
            return value, place
        place -= taken
    raise _too_few(node, size)


def _located(place: int, totals: Iterable[int]) -> tuple[int, int]:
    """Which of several runs of places holds this one, and how far into that run it is."""
    for number, total in enumerate(totals):
        if place < total:
            return number, place
        place -= total
    raise ClassDefectError("the counts of a class have changed between two calls")


def _varies(names: tuple[str, ...], node: Node) -> bool:
    return bool(names) and any(name in node.marks for name in names)


def _passes_down(weight: _Weight, node: Named | Marked) -> bool:
    return isinstance(node, Named) or node.statistics.keys().isdisjoint(weight.names)


def _places(node: Node, size: int, names: tuple[str, ...], weigh: _Weigh) -> int:
    """The total weight of a size. `weigh` is asked only about marks that some object has."""
    if _varies(names, node):
        return sum(number * weigh(marks) for marks, number in census(node, size, names) if number)
    number = count(node, size, {})
    return number and number * weigh({})


def _tabulated(node: Node, size: int, names: tuple[str, ...], weigh: _Weigh) -> _Weight:
    """Make the weight of a part, at a size where it has objects."""
    if not _varies(names, node):
        return _Weight((), {(): weigh({})})
    own = tuple(mark for mark in node.marks if mark in names)
    found = [marks for marks, number in census(node, size, names) if number]
    return _Weight(own, {values_of(marks, own): weigh(marks) for marks in found})


def _on_base(node: Shifted | Pointing, size: int, weight: _Weight) -> _Weight:
    if isinstance(node, Shifted):
        if not weight.names:
            return weight
        powers, own_size = node.factor.powers, size - node.factor.degree
        return _tabulated(node.base, own_size, weight.names, lambda m: weight.of(added(m, powers)))

    def weigh(marks: Marks) -> int:
        points = point_count(node, size, marks)
        return points and points * weight.of(marks)

    return _tabulated(node.base, size, (*weight.names, *node.points.count_marks), weigh)


def _with_partners(node: Product, right_size: int, weight: _Weight) -> _Weigh:
    """An object on the left weighs as much as all the pairs that it starts."""
    return lambda own: _places(
        node.right, right_size, weight.names, lambda other: weight.of(added(own, other))
    )


def _places_by_split(node: Product, size: int, weight: _Weight) -> Iterable[int]:
    pairs = splits(node, size)
    if not _varies(weight.names, node):
        each = weight.of({})
        return pairs if each == 1 else (number * each for number in pairs)
    return (
        number and _places(node.left, k, weight.names, _with_partners(node, size - k, weight))
        for k, number in enumerate(pairs)
    )


def _on_left(node: Product, size: int, left_size: int, weight: _Weight) -> _Weight:
    if not weight.names:
        return _Weight((), {(): weight.of({}) * count(node.right, size - left_size, {})})
    weigh = _with_partners(node, size - left_size, weight)
    return _tabulated(node.left, left_size, weight.names, weigh)


def _on_right(node: Product, right_size: int, first: Any, weight: _Weight) -> _Weight:
    if not weight.names:
        return weight
    own = marks_of(node.left, first)
    return _tabulated(node.right, right_size, weight.names, lambda m: weight.of(added(own, m)))


def _too_few(node: Node, size: int) -> ClassDefectError:
    return ClassDefectError(f"{node} counts more objects of size {size} than it lists")
