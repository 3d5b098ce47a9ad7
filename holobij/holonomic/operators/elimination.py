"""The linear ODE of least order, by linear algebra modulo an irreducible P(y, z).

The derivatives of y lie in a space of dimension deg P over the rational functions in z, with the
basis 1, y, y^2, ... The first linear relation among 1, y, y', y'', ... is the ODE.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from holobij._base.progress import shown
from holobij.holonomic.operators.arithmetic import coprime, derivative, to_dense, to_sympy

MAX_WORK = 100_000  # an estimate of the cost, past which a derivation takes minutes


def least_order_ode(polynomial: Any) -> tuple[list[Any], Any]:
    """Return the coefficients of y, y', ... and the right side, as polynomials without y."""
    y, degree = polynomial.ring.gens[0], polynomial.degree()
    coefficients = [polynomial.coeff_wrt(y, k).drop(y) for k in range(degree + 1)]
    if degree == 1:
        return [coefficients[1]], -coefficients[0]
    ring = coefficients[0].ring
    _require_tractable(polynomial, degree, ring.ngens, "its polynomial")
    derivation, denominator = _derivation(list(map(to_dense, coefficients)))
    _require_tractable(to_sympy(denominator, ring), degree, ring.ngens, "its discriminant")

    echelon, constants = _Bareiss(), []
    first = [to_dense(ring(int(power == 1))) for power in range(degree)]
    numerators = _numerators(first, derivation, denominator)
    for _ in shown("Finding the ODE", range(degree)):
        constant, *column = next(numerators)
        constants.append(constant)
        if not echelon.add(column):
            break
    relation = coprime(echelon.relation(column))
    right = sum(c * constant for c, constant in zip(relation, constants, strict=True))
    *left, right = coprime([*(c * denominator**k for k, c in enumerate(relation)), right])
    return [to_sympy(c, ring) for c in left], to_sympy(right, ring)


def _require_tractable(polynomial: Any, degree: int, letters: int, role: str) -> None:
    if (work := len(polynomial) * degree**3 * letters**2) > MAX_WORK:
        raise ValueError(
            f"the equation is past the limit: the {len(polynomial)} terms of {role}, times "
            f"degree^3, times (parameters + 1)^2, make {work:,}, over {MAX_WORK:,}"
            + "; give some parameters a value"
            * (letters > 1)
        )


def _derivation(coefficients: list[Any]) -> tuple[list[list[Any]], Any]:
    """Return a matrix and a denominator: column k over it is the derivative of y^k.

    Each column solves v P_y + w P = -k y^(k-1) P_z for the polynomial v, by Sylvester's matrix.
    """
    zero, degree = 0 * coefficients[0], len(coefficients) - 1
    by_y = [k * c for k, c in enumerate(coefficients)][1:]

    def times_y(column: list[Any], power: int) -> list[Any]:
        return ([zero] * power + column + [zero] * 2 * degree)[: 2 * degree - 1]

    sylvester = _Bareiss()
    for column, powers in (by_y, degree), (coefficients, degree - 1):
        for power in range(powers):
            sylvester.add(times_y(column, power))
    entries = [zero] * degree
    for k in shown("Differentiating", range(1, degree)):
        target = times_y([k * derivative(c) for c in coefficients], k - 1)
        sylvester.add(target)
        *solution, determinant = sylvester.relation(target)
        entries += solution[:degree]
    denominator, *entries = coprime([determinant, *entries])
    return [entries[row::degree] for row in range(degree)], denominator


def _numerators(first: list[Any], derivation: list[list[Any]], below: Any) -> Iterator[list[Any]]:
    """The k-th derivative is the k-th of these, over below^k."""
    last, slope = first, 0 * below
    while True:
        yield last
        last = [
            below * derivative(entry)
            - slope * entry
            + sum(a * b for a, b in zip(row, last, strict=True))
            for entry, row in zip(last, derivation, strict=True)
        ]
        slope = slope + derivative(below)


class _Bareiss:
    """Fraction-free elimination, column by column. python-flint has no matrices of polynomials."""

    def __init__(self) -> None:
        self._columns: list[list[Any]] = []  # each as the pivots before its own left it
        self._rows: list[int] = []  # of the pivots

    def add(self, column: list[Any]) -> bool:
        """Reduce a column in place, and keep it if it is independent of the others."""
        free, last_pivot = list(range(len(column))), None
        for row, earlier in zip(self._rows, self._columns, strict=True):
            free.remove(row)
            for other in free:
                entry = earlier[row] * column[other] - earlier[other] * column[row]
                column[other] = entry if last_pivot is None else entry / last_pivot
            last_pivot = earlier[row]
        if pivots := [row for row in free if column[row]]:
            self._rows.append(min(pivots, key=lambda row: len(column[row])))
            self._columns.append(column)
        return bool(pivots)

    def relation(self, reduced: Sequence[Any]) -> list[Any]:
        """The factors with which the kept columns, and one that `add` left out, sum to 0."""
        columns = [*self._columns, reduced]
        factors = [self._columns[-1][self._rows[-1]]]
        for place, row in reversed(list(enumerate(self._rows))):
            later = zip(factors, columns[place + 1 :], strict=True)
            factors.insert(0, -sum(f * column[row] for f, column in later) / columns[place][row])
        return factors
