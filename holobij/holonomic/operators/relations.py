"""The one linear relation among the columns of a matrix, sought modulo a prime first.

A prime can only hide a relation, or understate its evidence. What is returned is exact.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import Any, TypeAlias

import numpy as np
import sympy
from flint import fmpq_mat, fmpz_mat, fmpz_poly, nmod_mat
from numpy.typing import NDArray

Number: TypeAlias = int | Fraction
Residues: TypeAlias = NDArray[np.int64]
Monomials: TypeAlias = Sequence[tuple[int, int]]  # each (s, p) stands for n^p a(n - s)
Operator: TypeAlias = list[Any]  # FLINT's polynomials in n that multiply a(n), a(n - 1), ...


class RecurrenceAnsatz:
    """The linear system of an unknown recurrence: a row for each n, a column for each monomial."""

    def __init__(self, terms: Sequence[Number], indices: range, degree: int) -> None:
        self._terms, self._indices, self.prime = terms, np.array(indices), prime_for(terms)
        self._residues, powers = residues(terms, self.prime), [np.ones_like(self._indices)]
        for _ in range(degree):
            powers.append(powers[-1] * self._indices % self.prime)
        self._powers = np.array(powers)

    def matrix(self, monomials: Monomials) -> Residues:
        """All the rows, modulo the prime."""
        shifts, powers = np.array(monomials).T
        terms = self._residues[self._indices[:, None] - shifts]
        return np.asarray(self._powers[powers].T * terms % self.prime)

    def rows(self, monomials: Monomials, numbers: Iterable[int]) -> list[list[Number]]:
        """Some of the rows, exactly."""
        indices = (int(self._indices[number]) for number in numbers)
        return [[n**p * self._terms[n - s] for s, p in monomials] for n in indices]


def operator_of(monomials: Monomials, relation: Sequence[int]) -> Operator:
    operator = [fmpz_poly() for _ in range(max(monomials)[0] + 1)]
    for (shift, power), number in zip(monomials, relation, strict=True):
        operator[shift][power] = number
    return operator


def python_number(value: Any) -> Number:
    above, below = int(value.numerator), int(value.denominator)
    return above if below == 1 else Fraction(above, below)


def prime_for(numbers: Sequence[Number]) -> int:
    """A prime of 31 bits that divides no numerator or denominator, 0 aside."""
    prime = 2**31 - 1
    while not all(x.numerator % prime and x.denominator % prime for x in numbers if x):
        prime = int(sympy.prevprime(prime))
    return prime


def residues(numbers: Sequence[Number], prime: int) -> Residues:
    return np.array(
        [x.numerator * pow(x.denominator, -1, prime) % prime for x in numbers], np.int64
    )


def first_dependent_column(rows: list[list[int]], prime: int) -> int | None:
    reduced, rank = nmod_mat(rows, prime).rref()
    dependent = (k for k in range(reduced.ncols()) if k == rank or not reduced[k, k])
    return next(dependent, None)


def deciding_rows(matrix: Residues, prime: int) -> list[int] | None:
    """The earliest rows that settle the relation, if the columns have exactly one."""
    height, width = matrix.shape
    if height > 3 * width and nmod_mat(matrix[: 2 * width].tolist(), prime).rank() == width:
        return None  # most matrices have no relation, and their first rows show it
    reduced, rank = nmod_mat(matrix.T.tolist(), prime).rref()
    if rank != width - 1:
        return None
    numbers = iter(range(height))
    return [next(k for k in numbers if reduced[pivot, k]) for pivot in range(rank)]


def relation_of(rows: Sequence[Sequence[Number]], prime: int) -> list[int]:
    """The relation that deciding rows leave.

    Dixon's lifting stops as soon as the answer is whole, which is mostly far below its bound.
    """
    if not (whole := list(map(primitive, rows))):
        return [1]
    free = first_dependent_column(whole, prime)
    assert free is not None  # there is one column more than there are rows
    right = fmpz_mat([[-row.pop(free)] for row in whole])
    solution = fmpq_mat(fmpz_mat(whole)).solve(fmpq_mat(right), algorithm="dixon").entries()
    return primitive([*solution[:free], 1, *solution[free:]])


def primitive(row: Sequence[Any]) -> list[int]:
    scale = lcm(*(int(entry.denominator) for entry in row))
    whole = [int(entry * scale) for entry in row]
    common = gcd(*whole)
    return [entry // common for entry in whole]
