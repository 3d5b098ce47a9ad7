"""The points of one object, which may be too many to list, held against their declared count."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import comb, factorial, prod
from typing import Any, NoReturn

from holobij._base.arguments import is_index
from holobij._base.bit_source import BitSource
from holobij._base.pointed import Pointed
from holobij._base.subsets import Subsets, length_of
from holobij._base.text import brief, function_name
from holobij.classes.family import SpecifiedFamily
from holobij.classes.marks import Marks
from holobij.classes.members import marks_of
from holobij.classes.nodes import Node, Pointing
from holobij.classes.objects import ClassDefectError, no_object
from holobij.classes.points import Index, Measure, Points, as_stem, misplaced_point


class _Unlisted(Points):
    @property
    def has_rows(self) -> bool:
        return False

    def kinds(self, base: SpecifiedFamily[Any]) -> NoReturn:
        raise ValueError(
            f"rules match a point that is one node, and those of {self.name_on(base.name)} are "
            "not: write the map as a function"
        )


@dataclass(frozen=True)
class Counted(_Unlisted):
    """A point is an index below a count."""

    base: Node
    count: Callable[..., Any]
    count_marks: tuple[str, ...] = ()

    def name_on(self, base: str) -> str:
        return f"{as_stem(base)}^({function_name(self.count, 'points')})"

    def on(self, value: Any, size: int) -> range:
        count = self.formula_at(size, marks_of(self.base, value) if self.count_marks else {})
        if count.denominator > 1 or count < 0:
            raise ClassDefectError(f"count= gives {count} points at size {size}", value)
        return range(int(count))

    def require(self, pointed: Any, measure: Measure | None) -> None:
        value, point = pointed
        if not is_index(point) or (measure and int(point) not in self.on(value, measure(value))):
            raise misplaced_point(pointed, "an index from 0, below its count=")


@dataclass(frozen=True)
class Several(_Unlisted):
    """A point is a tuple of so many different points of another rule, in that rule's order."""

    single: Points
    places: int

    def __post_init__(self) -> None:
        count = self.single.count and Choices(self.single.count, self.places)
        vars(self).update(count=count, count_marks=self.single.count_marks)

    def name_on(self, base: str) -> str:
        return f"{self.single.name_on(base)}[{self.places}]"

    def on(self, value: Any, size: int) -> Sequence[Any]:
        """Only the single points, which `verified_points` tests before it combines them."""
        return self.single.on(value, size)

    def require(self, pointed: Any, measure: Measure | None) -> None:
        value, points = pointed
        rule = f"a tuple of {self.places} different points, in the order in which they are listed"
        if not (isinstance(points, tuple) and len(points) == self.places):
            raise misplaced_point(pointed, rule)
        for point in points:
            self.single.require(Pointed(value, point), measure)
        if measure:
            singles = self.single.on(value, measure(value))
            if any(a >= b for a, b in pairwise(singles.index(point) for point in points)):
                raise misplaced_point(pointed, rule)


@dataclass(frozen=True)
class Choices:
    """A count of points, choose `places`. It is a polynomial wherever that count is one."""

    single: Callable[..., Any]
    places: int

    def __call__(self, *arguments: Any) -> Any:
        points = self.single(*arguments)
        points = Fraction(points) if isinstance(points, float) else points
        return prod(points - k for k in range(self.places)) * Fraction(1, factorial(self.places))


def point_count(node: Pointing, size: int, marks: Marks) -> int:
    """How many points an object with this size and these marks has, by the declared count."""
    if isinstance(node.points, Several):
        return comb(_count_by(node.points.single, node, size, marks), node.points.places)
    return _count_by(node.points, node, size, marks)


def verified_points(
    node: Pointing, value: Any, size: int, *, wants_all: bool = False
) -> Sequence[Any] | Subsets:
    """The points of an object of the base class. `length_of` says how many they are.

    A sequence that makes its points on demand is searched for repeats only if all are wanted.
    """
    rule = node.points.single if isinstance(node.points, Several) else node.points
    points = rule.on(value, size)
    if not isinstance(rule, Index | Counted):  # those are ranges of the right length
        is_listed = isinstance(points, list | tuple) or (wants_all and type(points) is not range)
        if is_listed and not rule.has_rows and len(set(points)) < len(points):
            raise ClassDefectError(f"{node} repeats a point on {brief(value)}", value, "duplicates")
        if rule.count is not None:
            marks = marks_of(node.base, value) if rule.count_marks else {}
            if length_of(points) != (declared := _count_by(rule, node, size, marks)):
                raise miscount(node, value, length_of(points), declared)
    return Subsets(points, node.points.places) if isinstance(node.points, Several) else points


def with_uniform_point(node: Pointing, value: Any, size: int, bits: BitSource) -> Any:
    if not (total := length_of(points := verified_points(node, value, size))):
        raise no_object(node, size, {})
    return node.points.join(value, points[bits.below(total)], size)


def _count_by(rule: Points, node: Pointing, size: int, marks: Marks) -> int:
    if isinstance(rule, Index):  # this avoids the fractions
        return rule.bound(size)
    count = rule.formula_at(size, marks)
    if count != int(count) or count < 0:
        raise ClassDefectError(f"count= of {node} gives {count} points at size {size}")
    return int(count)


def miscount(node: Pointing, value: Any, listed: int, declared: int) -> ClassDefectError:
    return ClassDefectError(
        f"{node} lists {listed} points on {brief(value)}, but its count= says {declared}", value
    )
