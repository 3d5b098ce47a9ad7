"""How many objects a class has of one size, in all and by their marks."""

from collections import Counter
from collections.abc import Iterator
from operator import add
from typing import Any, TypeAlias, TypeGuard

from holobij.structure.abilities import quick
from holobij.structure.enumeration import objects
from holobij.structure.family import Family
from holobij.structure.least_sizes import least_size
from holobij.structure.marks import (
    Census,
    Marks,
    MarkValues,
    added,
    agree,
    lowered,
    restricted,
    values_of,
)
from holobij.structure.members import marks_of
from holobij.structure.nodes import (
    Marked,
    Named,
    Node,
    Pointing,
    Product,
    Shifted,
    Sum,
    specification_of,
)
from holobij.structure.pointing import point_count
from holobij.support.steps import Steps, finish

# One way to share a size and marks between two factors: the size of the first, the marks of each,
# the values of the marks of the pair, and the number of such pairs.
Share: TypeAlias = tuple[int, Marks, Marks, MarkValues, int]


def count(node: Node, size: int, marks: Marks) -> int:
    """The number of objects with this size and these marks, which the class need not have."""
    if not marks and size >= 0 and _counts_itself(node):  # the usual case needs no steps
        return node.count(size, marks)
    return finish(_count(node, size, marks))


def census(node: Node, size: int) -> Census:
    """The counts for all values of the marks. Their order decides which object a seed gives."""
    return finish(_census(node, size))


def splits(node: Product, size: int) -> list[int]:
    """The number of pairs for each size of the first."""
    return finish(_splits(node, size))


def shares(node: Product, size: int) -> Iterator[Share]:
    return _shares(node, finish(_censuses_of_factors(node, size)))


def is_inhabited(node: Node, size: int) -> bool:
    """Whether the class has an object of this size."""
    while isinstance(node, Shifted | Named | Marked):
        size -= node.factor.degree if isinstance(node, Shifted) else 0
        node = node.base
    if size < 0:
        return False
    if isinstance(node, Family) and (known := node.has_objects(size)) is not None:
        return known
    if quick(node).count:
        return count(node, size, {}) > 0
    return any(True for _ in objects(node, size))


def _counts_itself(node: Node) -> TypeGuard[Family[Any]]:
    return isinstance(node, Family) and node.specification is None and "count" not in node.slow


def _count(node: Node, size: int, wanted: Marks) -> Steps[int]:
    if size < 0 or (marks := wanted and restricted(wanted, node.marks)) is None:
        return 0
    match node:
        case Family() if _counts_itself(node):
            return node.count(size, marks)
        case Family() if (specification := specification_of(node)) is not None:
            return 0 if size < least_size(node) else (yield _count(specification, size, marks))
        case Sum():
            known, key = node.memo.setdefault(_count, {}), (size, *marks.items())
            if key not in known:
                total = 0
                for term in node.terms.values():
                    total += yield _count(term, size, marks)
                known[key] = total
            return known[key]
        case Product() if not marks:
            return sum((yield _splits(node, size)))
        case Shifted():
            factor = node.factor
            return (yield _count(node.base, size - factor.degree, lowered(marks, factor.powers)))
        case Pointing() if node.points.is_even:
            values = yield _count(node.base, size, marks)
            return values and values * point_count(node, size, {})
        case Named():
            return (yield _count(node.base, size, marks))
        case Marked() if marks.keys().isdisjoint(node.statistics):
            return (yield _count(node.base, size, marks))
    entries = yield (_census if node.marks else _tallied)(node, size)
    return sum(number for found, number in entries if agree(found, marks))


def _census(node: Node, size: int) -> Steps[Census]:
    if size < 0:
        return []
    match node:
        case Shifted():
            entries = yield _census(node.base, size - node.factor.degree)
            return [(added(marks, node.factor.powers), number) for marks, number in entries]
        case Pointing() if node.points.count is not None:
            entries = yield _census(node.base, size)
            return [(marks, number * point_count(node, size, marks)) for marks, number in entries]
        case Named():
            return (yield _census(node.base, size))
        case _ if not node.marks:
            total = yield _count(node, size, {})
            return [({}, total)] if total else []
        case Family() if _counts_itself(node):
            return node.census(size)
        case Family() if (specification := specification_of(node)) is not None:
            return [] if size < least_size(node) else (yield _census(specification, size))
    return (yield _tallied(node, size))


def _tallied(node: Node, size: int) -> Steps[Census]:
    """Add up a census from those of the parts, or else by enumeration, and keep it."""
    known = node.memo.setdefault(_tallied, {})
    if size not in known:
        tally: Counter[MarkValues] = Counter()
        if isinstance(node, Sum):
            for term in node.terms.values():
                for marks, number in (yield _census(term, size)):
                    tally[values_of(marks, node.marks)] += number
        elif isinstance(node, Product):
            for *_, values, pairs in _shares(node, (yield _censuses_of_factors(node, size))):
                tally[values] += pairs
        elif node.marks:
            tally.update(values_of(marks_of(node, x), node.marks) for x in objects(node, size))
        else:
            tally[()] = sum(1 for _ in objects(node, size))
        entries = sorted((+tally).items())
        known[size] = [(dict(zip(node.marks, values, strict=True)), n) for values, n in entries]
    return known[size]


def _splits(node: Product, size: int) -> Steps[list[int]]:
    left, right = node.memo.setdefault(_splits, ({}, {}))
    for known, part, other in (left, node.left, node.right), (right, node.right, node.left):
        sizes = range(least_size(part) + len(known), size - least_size(other) + 1)
        if sizes and _counts_itself(part):
            known.update({own_size: part.count(own_size, {}) for own_size in sizes})
        else:
            for own_size in sizes:
                known[own_size] = yield _count(part, own_size, {})
    return [left.get(k, 0) * right.get(size - k, 0) for k in range(size + 1)]


def _censuses_of_factors(node: Product, size: int) -> Steps[list[tuple[int, Census, Census]]]:
    found = []
    for left_size in range(least_size(node.left), size - least_size(node.right) + 1):
        if left := (yield _census(node.left, left_size)):
            found.append((left_size, left, (yield _census(node.right, size - left_size))))
    return found


def _shares(node: Product, censuses: list[tuple[int, Census, Census]]) -> Iterator[Share]:
    for left_size, left, right in censuses:
        seconds = [(marks, values_of(marks, node.marks), number) for marks, number in right]
        for first, number in left:
            own = values_of(first, node.marks)
            for second, other, times in seconds:
                yield left_size, first, second, tuple(map(add, own, other)), number * times
