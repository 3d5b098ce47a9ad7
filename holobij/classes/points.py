"""What the points of an object are, and how an object with a point is written."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Iterable, MutableSequence, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np

from holobij._base.arguments import is_index, to_the_end
from holobij._base.pointed import Pointed
from holobij._base.text import brief, function_name
from holobij.classes.family import Family, SpecifiedFamily
from holobij.classes.marks import Marks
from holobij.classes.objects import NotInClassError
from holobij.classes.row_forms import PointsOnRows, Rows, Vector

Measure: TypeAlias = Callable[[Any], int]
_ALWAYS_LISTED = MutableSequence, str, bytes, memoryview


class PointKind(NamedTuple):
    """One way in which rules see a pointed object."""

    tokens: frozenset[int] | None  # of the nodes that can have the point, or None for no point
    case: str | None = None  # what a pattern writes around it


class Points(ABC):
    """The rule of one `Pointing`. By default, a pointed object is a `Pointed`."""

    # How many points an object has, from its size and then the marks that `count_marks` names.
    count: Callable[..., Any] | None
    count_marks: tuple[str, ...] = ()
    # The pointed objects in the same order, as a family that needs no `count` to do its jobs.
    family: Family[Any] | None = None

    @abstractmethod
    def name_on(self, base: str) -> str:
        """The name of the pointed class."""

    @abstractmethod
    def on(self, value: Any, size: int) -> Sequence[Any]:
        """The points of an object, in order."""

    @abstractmethod
    def require(self, pointed: Any, measure: Measure | None) -> None:
        """Raise NotInClassError if the point is not one of its object's.

        With no `measure` for the object's size, only the point's type needs a test.
        """

    def join(self, value: Any, point: Any, size: int) -> Any:
        return Pointed(value, point)

    def value_of(self, pointed: Any) -> Any:
        """The object without its point. Anything that `join` cannot make is a NotInClassError."""
        if not isinstance(pointed, Pointed):
            raise NotInClassError(f"{brief(pointed)} is not a Pointed")
        return pointed.value

    def point_of(self, pointed: Any, size: int) -> Any:
        return pointed.point

    @property
    def is_even(self) -> bool:
        """Whether all the objects of a size are known to have equally many points."""
        return self.count is not None and not self.count_marks

    def formula_at(self, size: int, marks: Marks) -> Fraction:
        """The value of `count`, which may be a fraction where there is no such object."""
        assert self.count is not None
        # Fractions keep a formula such as (n + 1 - u) / 2 exact.
        arguments = size, *(marks[mark] for mark in self.count_marks)
        try:
            return Fraction(self.count(*map(Fraction, arguments)))
        except TypeError:  # functions such as math.comb take only integers
            return Fraction(self.count(*arguments))

    # What rules see: a kind, and a node by its index in preorder. Both may be arrays.

    def kinds(self, base: SpecifiedFamily[Any]) -> list[PointKind] | None:
        """None if the points rest on a user's function."""
        return None

    def kind_and_node(self, point: Any, size: int) -> tuple[Any, Any]:
        return 0 * point, point

    def point_at(self, kind: int, node: Any, size: int) -> Any:
        return node

    # The row form, in which a point is an integer below `bound`.

    @property
    def has_rows(self) -> bool:
        return True

    def bound(self, size: int) -> int:
        return size

    def allows(self, rows: Rows, size: int, which: Vector, points: Vector) -> Vector:
        """Whether the object in rows[which[i]] has the point points[i], for each i."""
        return np.ones(len(points), bool)


def size_itself(n: Any) -> Any:
    return n


def size_and_one(n: Any) -> Any:
    return n + 1


@dataclass(frozen=True)
class Index(Points):
    """A•: a point is an index below the size."""

    count: Callable[..., Any] = size_itself

    def name_on(self, base: str) -> str:
        return f"{as_stem(base)}•"

    def on(self, value: Any, size: int) -> Sequence[int]:
        return range(self.bound(size))

    def require(self, pointed: Any, measure: Measure | None) -> None:
        value, point = pointed
        if not is_index(point) or (measure and not 0 <= point < measure(value)):
            raise misplaced_point(pointed, "an index from 0, below its size")

    def kinds(self, base: SpecifiedFamily[Any]) -> list[PointKind]:
        if not base.has_unit_nodes:
            raise ValueError(
                f"the points of {base.name}.pointed() are not its nodes, since a constructor has "
                'a size other than 1; a grammar has pointed(at="*")'
            )
        return [PointKind(base.specification.tokens)]


@dataclass(frozen=True)
class IndexOrNone(Index):
    """A• + A with no `Case` around it: the bare object counts as one more point, the last."""

    count: Callable[..., Any] = size_and_one

    def name_on(self, base: str) -> str:
        return f"{super().name_on(base)} + {base}"

    def require(self, pointed: Any, measure: Measure | None) -> None:
        if isinstance(pointed, Pointed):
            super().require(pointed, measure)

    def join(self, value: Any, point: int, size: int) -> Any:
        return value if point == size else Pointed(value, point)

    def value_of(self, pointed: Any) -> Any:
        return pointed.value if isinstance(pointed, Pointed) else pointed

    def point_of(self, pointed: Any, size: int) -> int:
        return pointed.point if isinstance(pointed, Pointed) else size

    def kinds(self, base: SpecifiedFamily[Any]) -> list[PointKind]:
        return [*super().kinds(base), PointKind(None)]

    def kind_and_node(self, point: Any, size: int) -> tuple[Any, Any]:
        return point // size, point

    def point_at(self, kind: int, node: Any, size: int) -> Any:
        return size if kind else node

    def bound(self, size: int) -> int:
        return size + 1


@dataclass(frozen=True)
class Listed(Points):
    """The points that a function lists."""

    at: Callable[[Any], Iterable[Any]]
    count: Callable[..., Any] | None
    count_marks: tuple[str, ...] = ()

    def name_on(self, base: str) -> str:
        return f"{as_stem(base)}^({function_name(self.at, 'points')})"

    def on(self, value: Any, size: int) -> Sequence[Any]:
        """A sequence that cannot change is not copied, since it may make each point on demand."""
        points = self.at(value)
        is_sequence = isinstance(points, Sequence) and not isinstance(points, _ALWAYS_LISTED)
        return points if is_sequence else list(to_the_end(points))  # type: ignore[return-value]

    def require(self, pointed: Any, measure: Measure | None) -> None:
        value, point = pointed
        if isinstance(point, bool | float):  # it may equal an integer, but is not an index
            points = self.at(value)
            others = () if isinstance(points, range) else to_the_end(points)
            holds = any(type(p) is type(point) and p == point for p in others)
        elif measure:
            points = self.at(value)
            if isinstance(points, range):  # which would be searched for any type but int
                holds = is_index(point) and int(point) in points
            else:
                holds = point in (points if isinstance(points, Container) else to_the_end(points))
        else:
            return
        if not holds:
            raise misplaced_point(pointed, f"among its {function_name(self.at, 'points')}")

    def kinds(self, base: SpecifiedFamily[Any]) -> list[PointKind] | None:
        tokens = self.at.tokens_in(base) if isinstance(self.at, PointsOnRows) else None
        return None if tokens is None else [PointKind(tokens)]

    @cached_property
    def has_rows(self) -> bool:
        return isinstance(self.at, PointsOnRows)

    def allows(self, rows: Rows, size: int, which: Vector, points: Vector) -> Vector:
        return cast(PointsOnRows, self.at).on_rows(rows, which, points)


def misplaced_point(pointed: Any, rule: str) -> NotInClassError:
    return NotInClassError(f"the point of {brief(pointed)} must be {rule}")


def as_stem(name: str) -> str:
    return name if name.isalnum() else f"({name})"
