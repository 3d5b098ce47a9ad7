"""How many objects a class has of one size, in all and by their marks."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from math import gcd, inf
from operator import add, sub
from typing import Any, TypeAlias, TypeGuard

from holobij._base.trampoline import Trampolined, trampoline
from holobij.classes.abilities import counts_largest_first, fast_operations
from holobij.classes.enumeration import objects
from holobij.classes.family import Family
from holobij.classes.marks import (
    Census,
    Marks,
    MarkValues,
    added,
    agree,
    lowered,
    restricted,
    values_of,
)
from holobij.classes.members import marks_of
from holobij.classes.nodes import Marked, Named, Node, Pointing, Product, Shifted, Sum
from holobij.classes.piecewise import Progression
from holobij.classes.pointing import point_count
from holobij.classes.walking import bottom_up

# One way to share a size and marks between two factors: the size of the first, the marks of each,
# and the number of such pairs.
Share: TypeAlias = tuple[int, Marks, Marks, int]
_Limits: TypeAlias = Mapping[str, float]  # the marks that matter, and the largest value of each
_FactorCensuses: TypeAlias = list[tuple[int, Census, Census]]  # for each size of the first


def count(node: Node, size: int, marks: Marks) -> int:
    """The number of objects with this size and these marks, which the class need not have."""
    if not marks and size >= 0 and _counts_itself(node):  # the usual case needs no steps
        return node.count(size, marks)
    return trampoline(_count(node, size, marks))


def census(node: Node, size: int, names: Iterable[str] | None = None) -> Census:
    """The counts for all values of the marks. Their order decides which object a seed gives.

    With `names`, only those marks are sure to be told apart, and no other is enumerated for.
    """
    return trampoline(_census(node, size, _unlimited(node.marks if names is None else names)))


def splits(node: Product, size: int) -> list[int]:
    """The number of pairs for each size of the first."""
    return trampoline(_splits(node, size))


def shares(node: Product, size: int, wanted: Marks) -> Iterator[Share]:
    """The ways to make a pair with the wanted marks, with every mark of each factor."""
    limits = {**_unlimited(node.marks), **_reaching(wanted)}
    return _shares(trampoline(_censuses_of_factors(node, size, limits)), wanted)


def is_inhabited(node: Node, size: int) -> bool:
    """Whether the class has an object of this size."""
    pending = [(node, size)]
    while pending:
        node, size = pending.pop()
        if isinstance(node, Shifted):
            pending.append((node.base, size - node.factor.degree))
        elif isinstance(node, Named | Marked | Sum):
            pending += ((part, size) for part in reversed(node.parts))
        elif size >= 0 and _has_objects(node, size):
            return True
    return False


def _has_objects(node: Node, size: int) -> bool:
    if isinstance(node, Family) and (known := node.has_objects(size)) is not None:
        return known
    if fast_operations(node).count:
        return count(node, size, {}) > 0
    return any(True for _ in objects(node, size))


@bottom_up()
def least_size(node: Node) -> int:
    """A size below which the class has no object."""
    if isinstance(node, Family):
        return node.least_size
    sizes = map(least_size, node.parts)
    return min(sizes) if isinstance(node, Sum) else sum(sizes)


@bottom_up()
def size_step(node: Node) -> int:
    """Each size is `least_size` and a multiple of this, which is 0 if there is only one."""
    if isinstance(node, Family):
        return node.size_step
    gaps = (least_size(term) - least_size(node) for term in node.parts)
    return gcd(*map(size_step, node.parts), *(gaps if isinstance(node, Sum) else ()))


def possible_sizes(node: Node) -> Progression:
    """A progression that has every size of the class."""
    step = size_step(node)
    return Progression(least_size(node), step or 1, inf if step else 1)


def _counts_itself(node: Node) -> TypeGuard[Family[Any]]:
    return isinstance(node, Family) and "count" not in node.slow


def _count(node: Node, size: int, wanted: Marks) -> Trampolined[int]:
    if size < 0 or (marks := wanted and restricted(wanted, node.marks)) is None:
        return 0
    match node:
        case Family() if _counts_itself(node):
            return node.count(size, marks)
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
        case Product():
            censuses = yield _censuses_of_factors(node, size, _reaching(marks))
            return sum(pairs for *_, pairs in _shares(censuses, marks))
        case Shifted():
            factor = node.factor
            return (yield _count(node.base, size - factor.degree, lowered(marks, factor.powers)))
        case Pointing(stand_in=Family() as family):
            return family.count(size, marks)
        case Pointing() if node.points.is_even:
            values = yield _count(node.base, size, marks)
            return values and values * point_count(node, size, {})
        case Named():
            return (yield _count(node.base, size, marks))
        case Marked() if marks.keys().isdisjoint(node.statistics):
            return (yield _count(node.base, size, marks))
        case Pointing() if node.points.count is not None:
            entries = yield _census(node, size, _reaching(marks))
        case _:
            entries = _listed_census(node, size)
    return sum(number for found, number in entries if agree(found, marks))


def _census(node: Node, size: int, limits: _Limits) -> Trampolined[Census]:
    """Entries may be merged over other marks, and those past a limit may be short or missing."""
    if size < 0:
        return []
    match node:
        case Shifted():
            entries = yield _census(node.base, size - node.factor.degree, limits)
            return [(added(marks, node.factor.powers), number) for marks, number in entries]
        case Pointing(stand_in=Family() as family):
            return (yield _census(family, size, limits))
        case Pointing() if node.points.count is not None:
            limits = {**_unlimited(node.points.count_marks), **limits}
            entries = yield _census(node.base, size, limits)
            return [(marks, number * point_count(node, size, marks)) for marks, number in entries]
        case Named():
            return (yield _census(node.base, size, limits))
        case _ if limits.keys().isdisjoint(node.marks):
            total = yield _count(node, size, {})
            return [({}, total)] if total else []
        case Marked() if limits.keys().isdisjoint(node.statistics):
            return (yield _census(node.base, size, limits))
        case Family() if _counts_itself(node):
            return node.census(size)
        case Sum() | Product():
            return (yield _kept_census(node, size, limits))
    return _listed_census(node, size)


def _kept_census(node: Node, size: int, limits: _Limits) -> Trampolined[Census]:
    """A census with no entry past a limit. It is worked out once."""
    limits = {mark: limits[mark] for mark in node.marks if mark in limits}
    known, key = node.memo.setdefault(_kept_census, {}), (size, *limits.items())
    if key not in known:
        is_compound = limits and isinstance(node, Sum | Product)
        entries = yield (_added_up if is_compound else _census)(node, size, limits)
        known[key] = [
            (marks, number)
            for marks, number in entries
            if all(marks.get(mark, 0) <= limit for mark, limit in limits.items())
        ]
    return known[key]


def _added_up(node: Node, size: int, limits: _Limits) -> Trampolined[Census]:
    tally: Counter[MarkValues] = Counter()
    if isinstance(node, Product):
        for _, left, right in (yield _censuses_of_factors(node, size, limits)):
            seconds = [(values_of(marks, limits), number) for marks, number in right]
            for first, number in left:
                own = values_of(first, limits)
                for other, times in seconds:
                    tally[tuple(map(add, own, other))] += number * times
    else:
        for term in node.parts:
            for marks, number in (yield _census(term, size, limits)):
                tally[values_of(marks, limits)] += number
    return _in_order(tally, limits)


def _listed_census(node: Node, size: int) -> Census:
    known = node.memo.setdefault(_listed_census, {})
    if size not in known:
        if node.marks:
            tally = Counter(values_of(marks_of(node, x), node.marks) for x in objects(node, size))
        else:
            tally = Counter({(): sum(1 for _ in objects(node, size))})
        known[size] = _in_order(tally, node.marks)
    return known[size]


def _in_order(tally: Counter[MarkValues], names: Collection[str]) -> Census:
    return [(dict(zip(names, values, strict=True)), n) for values, n in sorted((+tally).items())]


def _unlimited(names: Iterable[str]) -> _Limits:
    return dict.fromkeys(names, inf)


def _reaching(wanted: Marks) -> _Limits:
    """Each limit is just below a power of 2, so that a sweep over a mark shares its censuses."""
    return {mark: (1 << value.bit_length()) - 1 for mark, value in wanted.items()}


def _splits(node: Product, size: int) -> Trampolined[list[int]]:
    left, right = node.memo.setdefault(_splits, ({}, {}))
    for known, part, other in (left, node.left, node.right), (right, node.right, node.left):
        sizes = range(least_size(part) + len(known), size - least_size(other) + 1)
        if len(sizes) > 1 and counts_largest_first(part):
            yield _count(part, sizes[-1], {})
        if sizes and _counts_itself(part):
            known.update({own_size: part.count(own_size, {}) for own_size in sizes})
        else:
            for own_size in sizes:
                known[own_size] = yield _count(part, own_size, {})
    return [left.get(k, 0) * right.get(size - k, 0) for k in range(size + 1)]


def _censuses_of_factors(node: Product, size: int, limits: _Limits) -> Trampolined[_FactorCensuses]:
    found = []
    for left_size in range(least_size(node.left), size - least_size(node.right) + 1):
        if left := (yield _kept_census(node.left, left_size, limits)):
            right = yield _kept_census(node.right, size - left_size, limits)
            found.append((left_size, left, right))
    return found


def _shares(censuses: _FactorCensuses, wanted: Marks) -> Iterator[Share]:
    total = tuple(wanted.values())
    for left_size, left, right in censuses:
        seconds = defaultdict(list)
        for second, times in right:
            seconds[values_of(second, wanted)].append((second, times))
        for first, number in left:
            rest = tuple(map(sub, total, values_of(first, wanted)))
            for second, times in seconds.get(rest, ()):
                yield left_size, first, second, number * times
