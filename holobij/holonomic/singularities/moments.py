"""The mean and the variance of a mark, for each unit of size.

If the dominant singularity moves smoothly as p(u) near u = 1, they are the first two derivatives of
-log p(e^s) at s = 0 (Hwang's theorem on quasi-powers).
"""

from collections.abc import Callable, Sequence
from typing import Any

import sympy
from flint import acb, acb_poly, arb, fmpq_poly, fmpz_poly

from holobij._base.progress import shown
from holobij.holonomic.branches.branch import Branch
from holobij.holonomic.branches.series import NoLeadingTermError, TruncatedSeries
from holobij.holonomic.operators.arithmetic import (
    flint_factors,
    flint_fraction,
    horner,
    rows_of,
    to_flint,
)
from holobij.holonomic.singularities.algebraic_numbers import (
    AlgebraicNumber,
    T,
    X,
    at,
    exact_or_float,
    in_last_letter,
    tolerance,
)
from holobij.holonomic.singularities.dominant import order_at

_LENGTHS = (128, 256, 512, 1024, 2048, 4096)
_SHARE, _SLACK = 0.01, 0.0001  # by which the terms' own slopes may differ
_Y, _Z, _U = range(3)


class NoMomentsError(ValueError):
    """The text says why."""


def mean_and_variance(
    marked: Branch, plain: Branch, places: Sequence[AlgebraicNumber], sizes: Callable[[int], int]
) -> tuple[Any, Any]:
    """`marked` has one parameter, and `plain` is it at 1. `sizes` rounds down to a usual size."""
    polynomial = to_flint(marked.factor)
    top = to_flint(marked.factor.coeff_wrt(_Y, marked.factor.degree()))
    factors = [f for f, _ in flint_factors(polynomial.discriminant(_Y) * top)[1] if f.degrees()[_Z]]
    first, *others = ([_Rate(*pair, place) for pair in _rates(factors, place)] for place in places)
    for rates in others:
        if not all(abs(a.value - b.value) < tolerance() for a, b in zip(first, rates, strict=True)):
            raise NoMomentsError("its dominant singularities move at different speeds")
    _confirm(polynomial, plain, sizes, [rate.value for rate in first])
    return first[0].exact(), first[1].exact()


class _Rate:
    """A quotient of two polynomials, at a place."""

    def __init__(self, above: Any, below: Any, place: AlgebraicNumber) -> None:
        self._above, self._below, self._place = above, below, place
        self.value = acb_poly(above)(place.value) / acb_poly(below)(place.value)

    def exact(self) -> Any:
        modulus = fmpq_poly(self._place.polynomial)
        above, below = (fmpq_poly(part) % modulus for part in (self._above, self._below))
        quotient, remainder = divmod(above, below)
        if not remainder and quotient.degree() < 1:
            return sympy.Rational(int(quotient[0].p), int(quotient[0].q))
        relation = at(self._below, T) * X - at(self._above, T)
        return exact_or_float(lambda: self._place.image(relation, self.value), self.value)


def _at_one(polynomial: Any, *letters: int) -> Any:
    """A derivative at u = 1, as a polynomial in two letters."""
    for letter in letters:
        polynomial = polynomial.derivative(letter)
    return polynomial.compose(X, T, X**0, ctx=X.context())


def _rates(factors: Sequence[Any], place: AlgebraicNumber) -> list[tuple[Any, Any]]:
    """The mean and the variance as fractions in z, from the factor F with F(p(u), u) = 0."""
    orders = [order_at(in_last_letter(_at_one(f)), place.polynomial) for f in factors]
    if sum(orders) != 1:
        raise NoMomentsError("two singularities meet where it is 1")
    f_z, f_u, f_zz, f_zu, f_uu = (
        in_last_letter(_at_one(factors[orders.index(1)], *letters))
        for letters in ([_Z], [_U], [_Z, _Z], [_Z, _U], [_U, _U])
    )
    z = fmpz_poly([0, 1])
    bend = f_uu * f_z**2 - 2 * f_zu * f_u * f_z + f_zz * f_u**2  # p'' is -bend / f_z^3
    return [(f_u, z * f_z), (z * bend + (z * f_z + f_u) * f_u * f_z, z**2 * f_z**3)]


def _confirm(polynomial: Any, plain: Branch, sizes: Callable[[int], int], rates: list[Any]) -> None:
    """Compare with the slopes of the exact mean and variance, between one size and half of it."""
    for length in shown("Confirming a mark's law", _LENGTHS):
        try:
            series = _factorial_moments(polynomial, TruncatedSeries(sympy.QQ, plain.terms(length)))
        except NoLeadingTermError:
            continue
        late = sizes(min(each.end for each in series) - 1)
        if (early := sizes(late // 2)) <= 0:
            continue
        pairs = zip(_moments_at(series, early), _moments_at(series, late), rates, strict=True)
        if all(
            abs(acb((after - before) / (late - early)) - rate) < _SHARE * abs(rate) + _SLACK
            for before, after, rate in pairs
        ):
            return
    raise NoMomentsError(f"the first {length:,} terms do not confirm that they are linear")


def _factorial_moments(polynomial: Any, y: TruncatedSeries) -> list[TruncatedSeries]:
    """The series and its first two derivatives in u, at u = 1, by differentiating P = 0."""

    def by(*letters: int) -> TruncatedSeries:
        rows = rows_of(_at_one(polynomial, *letters)) or [[]]
        terms = ([sympy.QQ(int(number)) for number in row] for row in rows)
        return horner([TruncatedSeries.exact(sympy.QQ, each, y.end) for each in terms], y)

    inverse = -by(_Y).inverse()
    first = by(_U) * inverse
    second = (by(_U, _U) + (by(_Y, _U).scaled(2) + by(_Y, _Y) * first) * first) * inverse
    return [y, first, second]


def _moments_at(series: Sequence[TruncatedSeries], size: int) -> tuple[Any, Any]:
    total, first, second = (arb(flint_fraction(s.between(size, size + 1)[0])) for s in series)
    return first / total, (second + first) / total - (first / total) ** 2
