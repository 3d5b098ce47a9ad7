"""Points that are never listed to draw or rank one: an index below a count, and several places."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import factorial, prod
from typing import Any, NoReturn

from holobij._base.arguments import is_index
from holobij._base.pointed import Pointed
from holobij._base.text import function_name
from holobij.classes.family import SpecifiedFamily
from holobij.classes.members import marks_of
from holobij.classes.nodes import Node
from holobij.classes.objects import ClassDefectError
from holobij.classes.points import Measure, Points, as_stem, misplaced_point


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
