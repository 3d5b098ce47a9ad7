"""The linear ODE of least order, by linear algebra modulo an irreducible P(y, z).

The derivatives of y lie in a space of dimension deg P over the rational functions in z, with the
basis 1, y, y^2, ... The first linear relation among 1, y, y', y'', ... is the ODE.
"""

from typing import Any

from sympy.polys.matrices import DomainMatrix

MAX_WORK = 25_000  # an estimate of the cost, past which a derivation takes many minutes


def least_order_ode(polynomial: Any) -> tuple[list[Any], Any]:
    """Return the coefficients of y, y', ... and the right side, as polynomials without y."""
    y = polynomial.ring.gens[0]
    coefficients = [polynomial.coeff_wrt(y, k).drop(y) for k in range(polynomial.degree() + 1)]
    if len(coefficients) == 2:
        return [coefficients[1]], -coefficients[0]
    ring = coefficients[0].ring
    z, degree = ring.gens[0], polynomial.degree()
    _require_tractable(polynomial, degree, ring.ngens, "its polynomial")
    derivation, denominator = _derivation(coefficients)
    _require_tractable(denominator, degree, ring.ngens, "its discriminant")

    # The k-th derivative is numerators[k] / denominator^k.
    numerators = [[ring(int(power == 1)) for power in range(degree)]]
    while True:
        order, last = len(numerators) - 1, numerators[-1]
        numerators.append(
            [
                denominator * entry.diff(z)
                - order * denominator.diff(z) * entry
                + sum(a * b for a, b in zip(row, last, strict=True))
                for entry, row in zip(last, derivation, strict=True)
            ]
        )
        constants, *rows = zip(*numerators, strict=True)
        if relation := _relation([list(row) for row in rows], ring):
            right = sum(c * constant for c, constant in zip(relation, constants, strict=True))
            return [c * denominator**k for k, c in enumerate(relation)], right


def without_common_factor(polynomials: list[Any]) -> list[Any]:
    # sympy divides dense polynomials far faster than sparse ones.
    ring = polynomials[0].ring
    common, *others = sorted(filter(None, polynomials), key=len)
    for other in others:
        common = ring.dmp_gcd(common, other)
    return [ring.dmp_exquo(polynomial, common) for polynomial in polynomials]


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
    ring, degree = coefficients[0].ring, len(coefficients) - 1
    by_y = [k * c for k, c in enumerate(coefficients)][1:]
    by_z = [c.diff(ring.gens[0]) for c in coefficients]

    def matrix(columns: list[tuple[int, list[Any]]]) -> Any:
        padded = [
            ([ring.zero] * shift + c + [ring.zero] * 2 * degree)[: 2 * degree - 1]
            for shift, c in columns
        ]
        return DomainMatrix(padded, (len(padded), 2 * degree - 1), ring.to_domain()).transpose()

    sylvester = [(k, by_y) for k in range(degree)] + [(k, coefficients) for k in range(degree - 1)]
    targets = [(max(k - 1, 0), [-k * c for c in by_z]) for k in range(degree)]
    solution, denominator = matrix(sylvester).solve_den(matrix(targets), method="rref")
    denominator, *entries = without_common_factor(
        [denominator, *solution[:degree, :].to_list_flat()]
    )
    return [entries[k * degree : (k + 1) * degree] for k in range(degree)], denominator


def _relation(rows: list[list[Any]], ring: Any) -> list[Any] | None:
    """Return a linear relation among the columns, if they have one."""
    matrix = DomainMatrix(rows, (len(rows), len(rows[0])), ring.to_domain())
    # Independence at one point proves independence, at a tiny part of the cost.
    point = [1009 + 14 * k for k in range(ring.ngens)]
    at_point = matrix.applyfunc(lambda entry: entry(*point), ring.domain)
    if at_point.to_field().rank() == matrix.shape[1]:
        return None
    reduced, _, pivots = matrix.rref_den(method="FF")
    relations = reduced.nullspace_from_rref(pivots).to_list()
    return without_common_factor(relations[0]) if relations else None
