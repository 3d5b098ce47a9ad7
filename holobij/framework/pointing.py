"""Classes of objects with a point."""

import inspect
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from holobij.framework.classes import CombinatorialClass, Marks, WeightedRanks, agree
from holobij.framework.objects import ClassDefectError, NotInClassError
from holobij.framework.rows import PointedRows, RowForm, Vector
from holobij.framework.views import function_name
from holobij.randomness.source import BitSource
from holobij.support.arguments import function, is_index
from holobij.support.iterating import to_the_end
from holobij.support.pointed import Pointed
from holobij.support.text import brief


class PointedClass(CombinatorialClass):
    """The result of `CombinatorialClass.pointed`: each object of `base`, with each of its points.

    A subclass may wrap them in another way than `Pointed`, through `_join` and `_split`.
    """

    def __init__(
        self,
        base: CombinatorialClass,
        at: Callable[[Any], Iterable[Any]] | None,
        count: Callable[..., Any] | None,
    ) -> None:
        if at is None and count is not None:
            raise ValueError("count= says how many points at= lists, so it needs at=")
        self.base, self.marks = base, base.marks
        self.at = at and function(at, "at")
        self.formula = _size_itself if at is None else count and function(count, "count")
        self.formula_marks = _marks_taken(self.formula, base.marks) if self.formula else ()
        stem = base.name if base.name.isalnum() else f"({base.name})"
        self.name = f"{stem}^({function_name(at, 'points')})" if at else f"{stem}•"

    def _formula_at(self, size: int, marks: Marks) -> Fraction:
        assert self.formula is not None
        # Fractions keep a formula such as (n + 1 - u) / 2 exact.
        arguments = size, *(marks[mark] for mark in self.formula_marks)
        try:
            return Fraction(self.formula(*map(Fraction, arguments)))
        except TypeError:  # math.comb and its kin take only integers
            return Fraction(self.formula(*arguments))

    def _point_count(self, size: int, marks: Marks) -> int:
        """How many points an object of this size and these marks has, by the formula."""
        count = self._formula_at(size, marks)
        if count != int(count) or count < 0:
            raise ClassDefectError(f"count= of {self} gives {count} points at size {size}")
        return int(count)

    @property
    def _is_even(self) -> bool:
        """Whether all the objects of a size are known to have equally many points."""
        return self.formula is not None and not self.formula_marks

    def _points(self, value: Any, size: int) -> Sequence[Any]:
        return range(size) if self.at is None else list(to_the_end(self.at(value)))

    def _join(self, value: Any, point: Any) -> Any:
        return Pointed(value, point)

    def _split(self, pointed: Any) -> tuple[Any, Any]:
        if not isinstance(pointed, Pointed):
            raise NotInClassError(f"{brief(pointed)} is not a Pointed")
        return pointed.value, pointed.point

    def _has_point(self, value: Any, point: Any) -> bool:
        if self.at is None:
            return is_index(point) and 0 <= point < self.base._size(value)
        points = self.at(value)
        if isinstance(point, bool | float):  # equal to an integer, but no index
            return any(type(p) is type(point) and p == point for p in to_the_end(points))
        return point in (points if isinstance(points, Container) else to_the_end(points))

    def _verified_points(self, value: Any, size: int) -> Sequence[Any]:
        points = self._points(value, size)
        if (
            self.at is not None
            and not hasattr(self.at, "on_rows")
            and len(set(points)) < len(points)
        ):
            raise ClassDefectError(f"{self} repeats a point on {brief(value)}", value, "duplicates")
        if self.at is not None and self.formula is not None:
            marks = self.base._marks(value) if self.formula_marks else {}
            if len(points) != (count := self._point_count(size, marks)):
                raise self._miscount(value, len(points), count)
        return points

    def _miscount(self, value: Any, listed: int, declared: int) -> ClassDefectError:
        return ClassDefectError(
            f"{self} lists {listed} points on {brief(value)}, but its count= says {declared}", value
        )

    def _objects(self, size: int) -> Iterator[Any]:
        for value in self.base._objects(size):
            for point in self._verified_points(value, size):
                yield self._join(value, point)

    def _size(self, value: Any) -> int:
        return self.base._size(self._split(value)[0])

    def _require(self, value: Any, thorough: bool) -> None:
        bare, point = self._split(value)
        self.base._require(bare, thorough)
        is_odd = isinstance(point, bool | float) if self.at else not is_index(point)
        if (thorough or self.base._measures_quickly or is_odd) and not self._has_point(bare, point):
            raise NotInClassError(f"the point of {brief(value)} must be {self._point_rule()}")

    def _point_rule(self) -> str:
        if self.at is None:
            return "an index from 0, below its size"
        return f"among its {function_name(self.at, 'points')}"

    def _marks(self, value: Any) -> Marks:
        return self.base._marks(self._split(value)[0])

    def _count(self, size: int, marks: Marks) -> int:
        if not self._is_even:
            return super()._count(size, marks)
        values = self.base._count(size, marks)
        return values and values * self._point_count(size, {})

    def _census(self, size: int) -> list[tuple[Marks, int]]:
        if self.formula is None:
            return super()._census(size)
        return [(marks, n * self._point_count(size, marks)) for marks, n in self.base._census(size)]

    def _rank(self, value: Any, size: int) -> int:
        if (ranks := self._base_ranks(size)) is None:
            return super()._rank(value, size)
        bare, point = self._split(value)
        return ranks.first_place(bare) + self._verified_points(bare, size).index(point)

    def _unrank(self, size: int, rank: int) -> Any:
        if (ranks := self._base_ranks(size)) is None:
            return super()._unrank(size, rank)
        value, place = ranks.at_place(rank)
        return self._join(value, self._verified_points(value, size)[place])

    def _base_ranks(self, size: int) -> WeightedRanks | None:
        """Ranks in the base class, with a copy of each object for each of its points."""
        if not self._is_even:
            return self.formula and self.base._weighted_ranks(
                size, partial(self._point_count, size)
            )
        points = self._point_count(size, {})
        return WeightedRanks(
            lambda value: self.base._rank(value, size) * points,
            lambda rank: (self.base._unrank(size, rank // points), rank % points),
        )

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> Any:
        if self.formula is None:
            return super()._sample(size, marks, bits)
        if not self._is_even:
            census = [entry for entry in self._census(size) if agree(entry[0], marks)]
            marks = census[self._choose([count for _, count in census], size, marks, bits)][0]
        return self._with_uniform_point(self.base._sample(size, marks, bits), size, bits)

    def _with_uniform_point(self, value: Any, size: int, bits: BitSource) -> Any:
        if not (points := self._verified_points(value, size)):
            raise self._emptiness(size, {})
        return self._join(value, points[bits.below(len(points))])

    @property
    def _samples_large(self) -> bool:
        return self.formula is not None and self.base._samples_large

    @property
    def _measures_quickly(self) -> bool:
        return self.base._measures_quickly

    @property
    def _recognizes_quickly(self) -> bool:
        return self.base._recognizes_quickly and self.base._measures_quickly

    # The row form, in which a point is an integer below `_point_bound`.

    @property
    def _rows(self) -> RowForm | None:
        form = self.base._rows if self.at is None or hasattr(self.at, "on_rows") else None
        return form and PointedRows(form, self)

    def _point_bound(self, size: int) -> int:
        return size

    def _allows(self, rows: Vector, which: Vector, points: Vector) -> Vector:
        """Whether the object in rows[which[i]] has the point points[i], for each i."""
        if self.at is None:
            return np.ones(len(points), bool)
        return self.at.on_rows(rows, which, points)


class PointedOrBare(PointedClass):
    """A• + A with no `Case` around it: a `Pointed`, or the bare object as one more point."""

    def __init__(self, base: CombinatorialClass) -> None:
        super().__init__(base, None, None)
        self.formula = size_and_one
        self.name = f"{self.name} + {base}"

    def _points(self, value: Any, size: int) -> Sequence[int]:
        return range(size + 1)

    def _join(self, value: Any, point: int) -> Any:
        return value if point == self.base._size(value) else Pointed(value, point)

    def _split(self, pointed: Any) -> tuple[Any, Any]:
        if isinstance(pointed, Pointed):
            return pointed.value, pointed.point
        return pointed, self.base._size(pointed)

    def _require(self, value: Any, thorough: bool) -> None:
        if isinstance(value, Pointed):
            super()._require(value, thorough)
        else:
            self.base._require(value, thorough)

    def _point_bound(self, size: int) -> int:
        return size + 1

    @property
    def _factor_name(self) -> str:
        return f"({self.name})"


def _size_itself(n: Any) -> Any:
    return n


def size_and_one(n: Any) -> Any:
    return n + 1


def _marks_taken(formula: Callable[..., Any], marks: tuple[str, ...]) -> tuple[str, ...]:
    """The marks that a formula takes after the size: by name, or else in the class's order."""
    parameters = list(inspect.signature(formula).parameters.values())[1:]
    names = tuple(p.name for p in parameters if p.default is p.empty or p.name in marks)
    if set(names) <= set(marks):
        return names
    if len(names) == len(marks):
        return marks
    raise ValueError(
        f"count= takes {', '.join(names)} after the size, "
        f"but the marks of the class are: {', '.join(marks) or 'none'}"
    )
