"""FLINT's arithmetic, for sympy's polynomials.

FLINT has none with irrational numbers, so such a polynomial stays sympy's. Both kinds have the same
operators, with `/` for an exact division, and the same `gcd`.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from threading import RLock
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz, fmpz_mpoly_ctx, fmpz_poly
from sympy.polys.rings import PolyElement

# FLINT, and mpmath under sympy's `evalf`, each keep one precision for all threads. Hold this to
# set either.
PRECISION = RLock()


def field_of(numbers: Sequence[Any], parameters: Sequence[Any]) -> Any:
    """The rationals, with some algebraic numbers and some parameters."""
    ground = sympy.QQ.algebraic_field(*numbers) if numbers else sympy.QQ
    return ground.frac_field(*parameters) if parameters else ground


def to_flint(polynomial: Any) -> Any:
    ring = polynomial.ring
    if ring.domain not in (sympy.ZZ, sympy.QQ):
        return polynomial
    if ring.domain == sympy.ZZ:
        context = fmpz_mpoly_ctx.get(("x", ring.ngens), "lex")
        return context.from_dict({powers: int(c) for powers, c in polynomial.items()})
    context = fmpq_mpoly_ctx.get(("x", ring.ngens), "lex")
    return context.from_dict({powers: flint_fraction(c) for powers, c in polynomial.items()})


def to_dense(polynomial: Any) -> Any:
    """Like `to_flint`, but dense for one letter, since that divides far faster."""
    if polynomial.ring.ngens == 1 and polynomial.ring.domain == sympy.ZZ:
        return fmpz_poly([int(c) for c in reversed(polynomial.to_dense())])
    return to_flint(polynomial)


def to_sympy(polynomial: Any, ring: Any) -> Any:
    if isinstance(polynomial, PolyElement):
        return polynomial
    if isinstance(polynomial, fmpz_poly):
        return ring({(power,): int(c) for power, c in enumerate(polynomial.coeffs())})
    number = int if ring.domain == sympy.ZZ else sympy_fraction
    return ring({tuple(map(int, powers)): number(c) for powers, c in polynomial.terms()})


def rows_of(polynomial: Any) -> list[Any]:
    """The coefficient of each power of y, in FLINT's P(y, z)."""
    rows = [fmpz_poly() for _ in range(polynomial.degrees()[0] + 1)]
    for (power, other), number in polynomial.terms():
        rows[power][other] = number
    return rows


def flint_fraction(number: Any) -> Any:
    if isinstance(number, fmpq):  # as sympy's own are, if it knows this version of FLINT
        return number
    return fmpq(int(number.numerator), int(number.denominator))


def sympy_fraction(number: Any) -> Any:
    return number if sympy.QQ.dtype is fmpq else sympy.QQ(int(number.p), int(number.q))


def derivative(polynomial: Any, letter: int = 0) -> Any:
    if isinstance(polynomial, PolyElement):
        return polynomial.diff(letter)
    is_dense = isinstance(polynomial, fmpz_poly)
    return polynomial.derivative() if is_dense else polynomial.derivative(letter)


def factor_list(polynomial: Any) -> tuple[Any, list[tuple[Any, int]]]:
    """A number, and the irreducible factors with their powers. All are sympy's."""
    if (ring := polynomial.ring).domain != sympy.ZZ or not polynomial:
        return polynomial.factor_list()
    number, factors = flint_factors(to_dense(polynomial))
    return ring.domain(int(number)), [(to_sympy(f, ring), int(power)) for f, power in factors]


def flint_factors(polynomial: Any) -> tuple[Any, list[tuple[Any, int]]]:
    """`factor_list`, for FLINT's polynomials over the integers.

    In several letters, python-flint 0.9.0 overflows as it sorts factors with coefficients from 2^31
    up. Over the rationals it does not, and finds the same factors.
    """
    if isinstance(polynomial, fmpz_poly):
        return polynomial.factor()
    own = polynomial.context()
    number, factors = fmpq_mpoly(polynomial, fmpq_mpoly_ctx.from_context(own)).factor()
    return number.p, [(own.from_dict({m: c.p for m, c in f.terms()}), k) for f, k in factors]


def past_integer_roots(polynomial: Any) -> int:
    """The least n from 0 up past each integer root in the first letter, for FLINT's or sympy's."""
    if isinstance(polynomial, fmpz_poly):
        return max([0, *(int(root) + 1 for root, _ in polynomial.roots())])
    n = polynomial.ring.symbols[0]
    linear = [f.as_expr() for f, _ in factor_list(polynomial)[1] if f.degree() == 1]
    roots = [-f.coeff(n, 0) / f.coeff(n, 1) for f in linear]
    return max([0, *(int(root) + 1 for root in roots if root.is_Integer)])


def horner(coefficients: Sequence[Any], value: Any) -> Any:
    """A polynomial at a value. Its coefficients go from that of the power 0."""
    total = coefficients[-1] if coefficients else 0
    for coefficient in coefficients[-2::-1]:
        total = total * value + coefficient
    return total


def without_common_factor(polynomials: list[Any]) -> list[Any]:
    """`coprime`, for sympy's polynomials."""
    return [to_sympy(p, polynomials[0].ring) for p in coprime(map(to_dense, polynomials))]


def coprime(polynomials: Iterable[Any]) -> list[Any]:
    """Divide by the greatest common divisor."""
    listed = list(polynomials)
    common = reduce(lambda a, b: a.gcd(b), sorted(filter(None, listed), key=len))
    return [polynomial / common for polynomial in listed]


def convolution(left: Sequence[Any], right: Sequence[Any], domain: Any) -> list[Any]:
    """The first coefficients of a product, as many as the shorter factor has."""
    if not (length := min(len(left), len(right))):
        return []
    if domain == sympy.QQ:
        (a, a_scale), (b, b_scale) = _integer_form(left[:length]), _integer_form(right[:length])
        product, scale = a.mul_low(b, length), a_scale * b_scale
        return [sympy_fraction(fmpq(product[k], scale)) for k in range(length)]
    if not domain.is_FractionField or domain.domain != sympy.QQ:
        return _schoolbook_product(left[:length], right[:length], domain.zero)
    (a, a_scale), (b, b_scale) = (
        _common_denominator(left[:length]),
        _common_denominator(right[:length]),
    )
    fractions = (coprime([c, a_scale * b_scale]) for c in _schoolbook_product(a, b, 0 * a_scale))
    return [domain.field.new(*(to_sympy(p, domain.field.ring) for p in f)) for f in fractions]


def _schoolbook_product(left: Sequence[Any], right: Sequence[Any], zero: Any) -> list[Any]:
    used = [(i, a) for i, a in enumerate(left) if a]
    return [sum((a * right[k - i] for i, a in used if i <= k), zero) for k in range(len(left))]


def _integer_form(numbers: Sequence[Any]) -> tuple[Any, Any]:
    """A polynomial with integer coefficients, and what to divide it by."""
    fractions = list(map(flint_fraction, numbers))
    scale = reduce(fmpz.lcm, {fraction.q for fraction in fractions})
    return fmpz_poly([fraction.p * (scale // fraction.q) for fraction in fractions]), scale


def _common_denominator(fractions: Sequence[Any]) -> tuple[list[Any], Any]:
    """Rational functions as numerators over one denominator."""
    pairs = [(to_flint(fraction.numer), to_flint(fraction.denom)) for fraction in fractions]
    scale = reduce(lambda a, b: a * (b / a.gcd(b)), (below for _, below in pairs))
    return [above * (scale / below) for above, below in pairs], scale
