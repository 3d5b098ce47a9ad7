"""The counts of a class, from the recurrence that a bijection between its terms proves."""

from collections import Counter
from math import lcm, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from holobij._base.memory import require_memory
from holobij.bijections.growth.side_terms import Summand
from holobij.classes.counts import census
from holobij.classes.formulas import NoPolynomialError
from holobij.classes.generating_functions import point_polynomial
from holobij.classes.marks import Marks
from holobij.classes.nodes import Node, Pointing
from holobij.classes.pointing import point_count

Row = NDArray[Any]  # exact counts at one size, with an axis for each mark, or one entry
LARGEST_ENUMERATED = 12


class Counts:
    """Solves leading = plus - minus for the base of the leading terms, size after size."""

    def __init__(
        self,
        base: Node,
        marks: tuple[str, ...],
        leading: list[Summand],
        plus: list[Summand],
        minus: list[Summand],
    ) -> None:
        """Only the given marks are told apart. The leading terms share one factor."""
        self.base, self.marks, self._leading = base, marks, leading
        self._factor = leading[0].factor
        self._axes = max(1, len(marks))
        self._examples = {_kind(term): term for term in plus + minus}
        self._copies = Counter(map(_kind, plus))
        self._copies.subtract(map(_kind, minus))
        self._rows: dict[int, Row] = {}

    def by_marks(self, size: int) -> list[tuple[Marks, int]]:
        places = np.ndenumerate(self._row(size))
        return [(dict(zip(self.marks, place, strict=False)), n) for place, n in places if n]

    def within(self, term: Summand, size: int, marks: Marks) -> tuple[int, int, Marks]:
        """Count the objects of a term that match leading ones of this size and these marks.

        Also return the size and marks of the objects of the base in them.
        """
        size += self._factor.degree - term.factor.degree
        offsets = self._offsets(term)
        marks = {mark: marks[mark] - k for mark, k in zip(self.marks, offsets, strict=False)}
        if term.base is None or size < 0:
            return int(size == 0 and not any(marks.values())), size, marks
        row, place = self._row(size), tuple(marks.values()) or (0,)
        if not all(0 <= k < length for k, length in zip(place, row.shape, strict=True)):
            return 0, size, marks
        return row[place] and row[place] * int(term.points(size, marks)), size, marks

    def leading_points(self, size: int) -> Any:
        """The factor on the count of this size. Where it is 0, the size must be enumerated."""
        return sum(term.points(size, {}) for term in self._leading)

    def _row(self, size: int) -> Row:
        if size not in self._rows:
            require_memory(size ** (len(self.marks) + 2) // 16, f"counting up to size {size:,}")
            for smaller in range(len(self._rows), size + 1):
                self._rows[smaller] = self._solve(smaller)
        return self._rows[size]

    def _solve(self, size: int) -> Row:
        if (points := self.leading_points(size)) == 0:
            return self._enumerate(size)
        parts = []
        for kind, copies in self._copies.items():
            term = self._examples[kind]
            own_size = size + self._factor.degree - term.factor.degree
            if own_size == 0 or (own_size > 0 and term.base is not None):
                scale = copies * points.denominator
                parts.append((self._offsets(term), self._in_term(term, own_size, scale)))
        total = self._added(parts)
        counts = total // points.numerator
        if (counts * points.numerator != total).any() or (counts < 0).any():
            raise ValueError(f"the two sides cannot have equal counts at size {size}: see check()")
        return counts

    def _in_term(self, term: Summand, size: int, scale: int) -> Row:
        """Count a term's objects by marks, with `size` as the size of its base."""
        if term.base is None:
            return np.full((1,) * self._axes, scale, object)
        row, above, below = self._rows[size], scale, 1
        for pointing, shift in term.pointings:
            if pointing.points.count_marks:
                numerator, denominator = _on_grid(pointing, size + shift, self.marks, row)
            else:
                numerator, denominator = pointing.points.formula_at(
                    size + shift, {}
                ).as_integer_ratio()
            above, below = above * numerator, below * denominator
        return row * above if below == 1 else row * above // below

    def _enumerate(self, size: int) -> Row:
        if size > LARGEST_ENUMERATED:
            raise ValueError(f"no object of size {size} has a point, so the map makes none")
        one = np.ones((1,) * self._axes, object)
        entries = census(self.base, size)
        return self._added([(self._place(marks), count * one) for marks, count in entries])

    def _added(self, parts: list[tuple[tuple[int, ...], Row]]) -> Row:
        ends = [np.add(offsets, part.shape) for offsets, part in parts]
        total: Row = np.zeros(np.max([np.ones(self._axes, int), *ends], axis=0), object)
        for (offsets, part), end in zip(parts, ends, strict=True):
            total[tuple(map(slice, offsets, end))] += part
        return total

    def _offsets(self, term: Summand) -> tuple[int, ...]:
        return self._place(term.factor.powers)

    def _place(self, marks: Marks) -> tuple[int, ...]:
        return tuple(marks.get(mark, 0) for mark in self.marks) or (0,)


def _kind(term: Summand) -> Any:
    """A key that terms share if they have the same counts."""
    formulas = tuple(
        (id(pointing.points.count), pointing.points.count_marks, shift)
        for pointing, shift in term.pointings
    )
    return term.base is None, term.factor.degree, tuple(term.factor.powers.items()), formulas


def _on_grid(pointing: Pointing, size: int, marks: tuple[str, ...], row: Row) -> tuple[Any, int]:
    """Evaluate a count of points for each entry of a row, over one denominator."""
    if _whole_polynomial not in pointing.memo:
        pointing.memo[_whole_polynomial] = _whole_polynomial(pointing)
    if (whole := pointing.memo[_whole_polynomial]) is None:
        points = np.zeros(row.shape, object)
        for place in np.argwhere(row).tolist():
            points[*place] = point_count(pointing, size, dict(zip(marks, place, strict=True)))
        return points, 1
    terms, denominator = whole
    values: dict[str, Any] = dict(zip(marks, np.indices(row.shape, sparse=True), strict=True))
    letters = [size, *(values[mark].astype(object) for mark in pointing.points.count_marks)]
    return sum(c * prod(map(pow, letters, powers)) for powers, c in terms), denominator


def _whole_polynomial(pointing: Pointing) -> tuple[list[tuple[Any, int]], int] | None:
    """The count of points with integer coefficients, and their denominator, if a polynomial."""
    try:
        terms = point_polynomial(pointing).terms()
    except NoPolynomialError:
        return None
    denominator = lcm(*(c.q for _, c in terms))
    return [(powers, int(c * denominator)) for powers, c in terms], denominator
