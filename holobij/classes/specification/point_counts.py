"""When the size and the marks of an object fix its number of points, as for a binary tree's leaves.

Suppose that an object of type T has a·size + Σ b·mark + c(T) points. That holds of all objects if
it holds of each constructor, given that it holds of the parts. These are linear equations.
"""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

from holobij.classes.specification.syntax import Syntax

_SIZE, _CONSTANT = ("size",), ("constant",)
_Row = dict[tuple[str, ...], Fraction]  # a sum of unknowns and a constant, which must be 0


@dataclass(frozen=True)
class PointCount:
    """(constant + factors · (size, *marks)) / denominator."""

    marks: tuple[str, ...]
    factors: tuple[int, ...]
    constant: int
    denominator: int

    def __call__(self, *values: Any) -> Any:
        terms = (factor * value for factor, value in zip(self.factors, values, strict=True))
        return sum(terms, self.constant) / self.denominator


def point_count_of(
    syntax: Syntax, points: Mapping[int, int], all_marks: Sequence[str] = ()
) -> PointCount | None:
    """A formula in the size alone if there is one, and else one with marks.

    `points` says how many points a node has, by its token.
    """
    for marks in dict.fromkeys([(), tuple(all_marks)]):
        if (values := _solution(_equations(syntax, points, marks))) is not None:
            used = tuple(mark for mark in marks if values.get(("mark", mark)))
            keys = [("type", syntax.root), _SIZE, *(("mark", mark) for mark in used)]
            fractions = [values.get(key, Fraction(0)) for key in keys]
            denominator = lcm(*(fraction.denominator for fraction in fractions))
            constant, *factors = (int(fraction * denominator) for fraction in fractions)
            return PointCount(used, tuple(factors), constant, denominator)
    return None


def _equations(syntax: Syntax, points: Mapping[int, int], marks: Container[str]) -> list[_Row]:
    rows = list[_Row]()
    for name in syntax.used_types:
        for token in syntax.types[name]:
            constructor = syntax.shapes[token]
            row: _Row = {("mark", m): Fraction(k) for m, k in constructor.marks if m in marks}
            row |= {_SIZE: Fraction(constructor.size), _CONSTANT: -Fraction(points.get(token, 0))}
            row["type", name] = Fraction(1)
            for part, repeat in constructor.arguments:
                row["type", part] = row.get(("type", part), Fraction(0)) - 1
                if repeat:  # the length of a list must make no difference
                    rows.append({("type", part): Fraction(1)})
            rows.append(row)
    return rows


def _solution(rows: list[_Row]) -> _Row | None:
    """Gaussian elimination on sparse rows. An unknown that is free is 0."""
    solved: dict[tuple[str, ...], _Row] = {}  # each as a sum of later ones
    for given in sorted(rows, key=len):
        row = {key: value for key, value in given.items() if value}
        while (known := next((key for key in row if key in solved), None)) is not None:
            factor = row.pop(known)
            for key, value in solved[known].items():
                row[key] = row.get(key, 0) + factor * value
            row = {key: value for key, value in row.items() if value}
        if unknowns := row.keys() - {_CONSTANT}:
            pivot = max(unknowns)  # a type before the size, and the size before a mark
            factor = row.pop(pivot)
            solved[pivot] = {key: -value / factor for key, value in row.items()}
        elif row:
            return None
    values: _Row = {_CONSTANT: Fraction(1)}
    for pivot, row in reversed(solved.items()):
        values[pivot] = sum((own * values.get(key, 0) for key, own in row.items()), Fraction(0))
    return values
