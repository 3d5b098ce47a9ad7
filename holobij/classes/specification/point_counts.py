"""When the size and the marks of an object fix its number of points, as for a binary tree's leaves.

Give each state of the normal form the size, the marks and the points of its least object. Any other
object differs from that by what its options add, so a formula holds if it fits each option.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from holobij.classes.specification.normal_form import Option, Pair
from holobij.classes.specification.specification import Specification
from holobij.kernels.normal_forms import NONE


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
    specification: Specification, points: Mapping[int, int], marks: Sequence[str] = ()
) -> PointCount | None:
    """A formula in the size alone if there is one, and else one with marks.

    `points` says how many points a node has, by its token.
    """
    from flint import fmpq_mat

    gains = [*(specification.gains.get(mark, {}) for mark in marks), points]
    least, differences = _least_and_differences(specification, gains)
    reduced = fmpq_mat(differences).rref()[0].tolist() if differences else []
    factors = [Fraction(0)] * len(gains)  # one that is free stays 0, so the size comes first
    for *row, wanted in reduced:
        if any(row):
            factors[next(k for k, x in enumerate(row) if x)] = Fraction(
                int(wanted.p), int(wanted.q)
            )
        elif wanted:
            return None
    constant = least[-1] - sum(factor * own for factor, own in zip(factors, least, strict=False))
    used = {mark: factor for mark, factor in zip(marks, factors[1:], strict=True) if factor}
    fractions = [Fraction(constant), factors[0], *used.values()]
    denominator = lcm(*(fraction.denominator for fraction in fractions))
    whole = [int(fraction * denominator) for fraction in fractions]
    return PointCount(tuple(used), tuple(whole[1:]), whole[0], denominator)


def _least_and_differences(
    specification: Specification, gains: Sequence[Mapping[int, int]]
) -> tuple[list[int], list[list[int]]]:
    """Each is a size, and then a total for each of the gains."""
    normal_form, totals = specification.normal_form, {NONE: np.zeros(len(gains) + 1, object)}

    def after(option: Option) -> Any:
        return totals[option.then] + [option.size, *(own.get(option.token, 0) for own in gains)]

    for number, choice in normal_form.least_choices.items():
        if isinstance(state := normal_form.states[number], Pair):
            totals[number] = totals[state.left] + totals[state.right]
        else:
            totals[number] = after(state[choice])
    differences = {tuple(after(option) - totals[number]) for number, option in normal_form.options}
    return totals[0].tolist(), [list(row) for row in differences if any(row)]
