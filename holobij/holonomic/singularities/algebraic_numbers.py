"""Exact algebraic numbers, each as its minimal polynomial and a close approximation."""

from collections.abc import Callable
from typing import Any, NamedTuple

import sympy
from flint import acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz_mpoly_ctx, fmpz_poly

from holobij._base.progress import shown
from holobij.holonomic.operators.arithmetic import horner

MAX_DEGREE = 60  # of a root that sympy is given
DIGITS = 30  # of a float in its place
_MAX_RESULTANT_DEGREE = 250
X, T = fmpz_mpoly_ctx.get(("x", "t"), "lex").gens()


class PrecisionError(ArithmeticError):
    """The working precision is too low to decide."""


class TooLargeError(ArithmeticError):
    """The polynomial of a number has too high a degree to be of use."""


class AlgebraicNumber(NamedTuple):
    polynomial: Any
    value: Any

    def image(self, relation: Any, value: Any) -> "AlgebraicNumber":
        """The number X, near `value`, for which the relation holds when T is this number."""
        own, degree = self.polynomial, int(relation.degrees()[0]) * self.polynomial.degree()
        if degree > _MAX_RESULTANT_DEGREE or own.deflation()[0].degree() > MAX_DEGREE:
            raise TooLargeError
        # Newton's interpolation is far faster than FLINT's resultant in two letters.
        norm, zeros = fmpq_poly(), fmpq_poly([1])
        for x in shown("Finding exact values", range(degree + 1)):
            line = in_last_letter(relation.subs({"x": x}))
            wanted = fmpq(own.resultant(line), own.leading_coefficient() ** max(line.degree(), 0))
            norm, zeros = norm + (wanted - norm(x)) / zeros(x) * zeros, zeros * fmpq_poly([-x, 1])
        return root_near(norm.numer(), value)

    def plus(self, other: "AlgebraicNumber") -> "AlgebraicNumber":
        return self.image(at(other.polynomial, X - T), self.value + other.value)

    def times(self, other: "AlgebraicNumber") -> "AlgebraicNumber":
        """This number is not 0."""
        numbers = other.polynomial.coeffs()
        relation = sum(c * X**k * T ** (len(numbers) - 1 - k) for k, c in enumerate(numbers))
        return self.image(relation, self.value * other.value)

    def expression(self) -> Any:
        """A real number for sympy: by radicals if that is simple, and else with `CRootOf`."""
        if not self.polynomial[0]:
            return sympy.S.Zero
        inner, power = self.polynomial.deflation()
        if inner.degree() > MAX_DEGREE:
            raise TooLargeError
        value = self.value.real
        if value < 0:
            return -AlgebraicNumber(self.polynomial(fmpz_poly([0, -1])), -self.value).expression()
        real = sorted(root.real.mid() for root, _ in inner.complex_roots() if root.imag == 0)
        index = min(range(len(real)), key=lambda k: abs(real[k] - value**power).mid())
        written = sympy.Poly([int(c) for c in reversed(inner.coeffs())], sympy.Symbol("x"))
        root = sympy.CRootOf(written, index, radicals=True)
        return sympy.root(root, power)


def root_near(polynomial: Any, value: Any) -> AlgebraicNumber:
    """The irreducible factor with a root there. Finding exactly one confirms the value."""

    def has_the_root(factor: Any) -> bool:
        own = acb_poly(factor)
        return bool(abs(own(value) / own.derivative()(value)) < abs(value) * tolerance())

    found = [factor for factor, _ in polynomial.factor()[1] if has_the_root(factor)]
    if len(found) != 1:
        raise PrecisionError
    return AlgebraicNumber(found[0], value)


def tolerance() -> Any:
    """Numbers that differ by a smaller share than this are taken to be equal."""
    return arb(2) ** (-ctx.prec // 6)


def exact_or_float(exact: Callable[[], AlgebraicNumber], value: Any) -> Any:
    try:
        return exact().expression()
    except TooLargeError:
        return sympy.Float(value.real.mid().str(DIGITS, radius=False), DIGITS)


def at(polynomial: Any, argument: Any) -> Any:
    """A polynomial in one letter, at one in X and T."""
    return horner(polynomial.coeffs(), argument) + 0 * X


def in_last_letter(polynomial: Any) -> Any:
    dense = fmpz_poly()
    for powers, number in polynomial.terms():
        dense[powers[-1]] = number
    return dense
