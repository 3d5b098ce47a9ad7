"""Conjecturing a recurrence or an algebraic equation from the first terms of a sequence."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from operator import mul
from typing import Any

import numpy as np
import sympy
from sympy.polys.matrices import DomainMatrix

from holobij.holonomic.algebraic import AlgebraicSeries, derive
from holobij.holonomic.equation import MAX_DEGREE, exact
from holobij.holonomic.printing import as_text
from holobij.holonomic.recurrence import Recurrence, first_regular_index
from holobij.support.arguments import natural
from holobij.support.text import brief

MAX_UNKNOWNS = 60
MAX_TERMS = 500
_IRREGULAR_TERMS = 2  # how many first equations a recurrence may leave out
_PRIME = 2**31 - 1


@dataclass(frozen=True, repr=False)
class Conjecture:
    """What `guess` found. It fits every given term, and is not proved.

    `equation` is a sympy `Eq` in y and z, and `recurrence` a `Recurrence`; one may be None.
    `spare` is how many terms confirm them, beyond those that it takes to find them.
    """

    given: tuple[Any, ...]
    recurrence: Recurrence | None
    equation: Any
    spare: int

    def derive(self) -> AlgebraicSeries:
        """The series of the conjectured equation, with its ODE."""
        if self.equation is None:
            raise ValueError("the terms suggest a recurrence, but no algebraic equation")
        return derive(self.equation, self.given)

    def terms(self, length: int) -> list[Any]:
        """The first terms, as the conjecture predicts them."""
        return (self.recurrence or self.derive()).terms(length)

    def __repr__(self) -> str:
        lines = [f"Conjecture, from {len(self.given)} terms with {self.spare} to spare:"]
        if self.equation is not None:
            lines.append(f"equation    {as_text(self.equation.lhs)} = 0")
        if self.recurrence is not None:
            lines.append(f"recurrence  {self.recurrence}")
        return "\n".join(lines)


def guess(terms: Iterable[Any], *, spare: int = 3) -> Conjecture:
    """Look for the smallest recurrence and the smallest algebraic equation that fit the terms.

    The terms are rational and start at index 0. A relation counts only if at least `spare` more
    terms obey it than it takes to find it.

    >>> guess([1, 1, 2, 5, 14, 42, 132, 429, 1430]).terms(11)[-2:]
    [4862, 16796]
    """
    if isinstance(terms, str) or not isinstance(terms, Iterable):
        raise TypeError(f"terms must be a list of numbers, not {brief(terms)}")
    given = tuple(exact(term) for _, term in zip(range(MAX_TERMS + 1), terms, strict=False))
    if not all(term.is_Rational for term in given):
        raise TypeError("guess takes integers or fractions; give each parameter a value first")
    if len(given) > MAX_TERMS:
        raise ValueError(f"guess takes up to {MAX_TERMS} terms")
    if len(given) < (least := natural(spare, "spare", minimum=1) + 2):
        raise ValueError(f"too few terms: a guess needs at least {least}, and has {len(given)}")
    values = [term.p if term.q == 1 else Fraction(term.p, term.q) for term in given]
    recurrence, recurrence_spare = next(_recurrences(values, spare), (None, len(given)))
    equation, equation_spare = next(_equations(values, spare), (None, len(given)))
    if recurrence is None and equation is None:
        raise ValueError(
            f"no recurrence or algebraic equation fits these {len(given)} terms with {spare} to "
            "spare: there may be too few terms, or no such relation"
        )
    return Conjecture(given, recurrence, equation, min(recurrence_spare, equation_spare))


def _shapes(rows: int) -> list[tuple[int, int]]:
    """Each (order, degree) that so many equations could determine, fewest unknowns first."""
    most = min(rows, MAX_UNKNOWNS)
    shapes = [(r, d) for r in range(1, most) for d in range(most // (r + 1))]
    return sorted(shapes, key=lambda shape: ((shape[0] + 1) * (shape[1] + 1), shape))


def _recurrences(terms: list[Any], spare: int) -> Iterator[tuple[Recurrence, int]]:
    ring, n = sympy.ring("n", sympy.ZZ)
    for order, degree in _shapes(len(terms)):
        keys = [(shift, power) for shift in range(order + 1) for power in range(degree + 1)]
        rows = [[k**p * terms[k - s] for s, p in keys] for k in range(order, len(terms))]
        for skipped in range(_IRREGULAR_TERMS + 1):
            if found := _confirmed_relation(rows[skipped:], spare):
                parts = [ring.zero] * (order + 1)
                for (shift, power), coefficient in zip(keys, found[0], strict=True):
                    parts[shift] += coefficient * n**power
                if parts[0] and (
                    start := max(first_regular_index(parts[0]), order + skipped)
                ) < len(terms):
                    initial = [sympy.QQ(t.numerator, t.denominator) for t in terms[:start]]
                    yield Recurrence(parts, initial, sympy.QQ), found[1]


def _equations(terms: list[Any], spare: int) -> Iterator[tuple[Any, int]]:
    y, z = sympy.symbols("y z")
    powers = [[1] + [0] * (len(terms) - 1)]
    for degree, z_degree in _shapes(len(terms)):
        if degree > MAX_DEGREE:
            continue
        while len(powers) <= degree:
            powers.append([sum(map(mul, powers[-1], terms[k::-1])) for k in range(len(terms))])
        keys = [(i, j) for i in range(degree + 1) for j in range(z_degree + 1)]
        rows = [[powers[i][k - j] if k >= j else 0 for i, j in keys] for k in range(len(terms))]
        if found := _confirmed_relation(rows, spare):
            polynomial = sum(c * y**i * z**j for (i, j), c in zip(keys, found[0], strict=True))
            # A power or a product can vanish to a high order by accident.
            factors = sympy.factor_list(polynomial)[1]
            if [power for _, power in factors] == [1]:
                yield sympy.Eq(factors[0][0], 0), found[1]


def _confirmed_relation(rows: list[list[Any]], spare: int) -> tuple[list[int], int] | None:
    """Return the one relation among the columns, and how many rows it has to spare."""
    if not rows or len(rows) < len(rows[0]) - 1 + spare:
        return None
    scales = [lcm(*(entry.denominator for entry in row)) for row in rows]
    whole = [[int(entry * scale) for entry in row] for row, scale in zip(rows, scales, strict=True)]
    if _has_full_rank_modulo_prime(whole):
        return None
    relations = DomainMatrix.from_list(whole, sympy.ZZ).nullspace().primitive()[1].to_list()
    if len(relations) != 1:
        return None
    relation = [int(coefficient) for coefficient in relations[0]]
    # A row that reads 0 = 0, as half do when every other term is 0, confirms nothing.
    telling = sum(any(map(mul, row, relation)) for row in whole)
    extra = min(telling - (sum(map(bool, relation)) - 1), len(rows) - (len(relation) - 1))
    return (relation, extra) if extra >= spare else None


def _has_full_rank_modulo_prime(rows: list[list[int]]) -> bool:
    """A quick proof that the columns have no relation."""
    matrix = np.array([[entry % _PRIME for entry in row] for row in rows], np.int64)
    while matrix.shape[1]:
        if not matrix[:, 0].any():
            return False
        pivot = matrix[matrix[:, 0].argmax()]
        matrix = ((matrix * pivot[0] - np.outer(matrix[:, 0], pivot)) % _PRIME)[:, 1:]
    return True
