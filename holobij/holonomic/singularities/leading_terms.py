"""From the dominant singularities to the growth, the period and the constants, exactly.

A term c (1 - z/p)^a adds c n^(-a-1) p^(-n) / Γ(-a) to the n-th coefficient (Flajolet and Odlyzko).
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial, reduce
from math import floor, lcm, prod
from typing import Any

import sympy
from flint import acb, arb, fmpq, fmpz_poly

from holobij.holonomic.operators.arithmetic import rows_of
from holobij.holonomic.singularities.algebraic_numbers import (
    AlgebraicNumber,
    T,
    X,
    at,
    exact_or_float,
    root_near,
    tolerance,
)
from holobij.holonomic.singularities.dominant import Singularity, order_at

MAX_PERIOD = 1000


class LeadingTerms:
    """a(n) is about constants[n % period] * growth^n * n^exponent. These are FLINT's numbers."""

    def __init__(self, polynomial: Any, dominant: Sequence[Singularity]) -> None:
        self._polynomial, self.power = polynomial, min(each.power for each in dominant)
        strongest = [(_angle(each), each) for each in dominant if each.power == self.power]
        self._leading = sorted(strongest, key=lambda pair: pair[0].denominator)
        self.period = lcm(*(turn.denominator for turn, _ in self._leading))
        if self.period > MAX_PERIOD:
            raise ValueError(f"the terms have a period above {MAX_PERIOD:,}")
        self.growth = 1 / abs(dominant[0].place.value)
        self.exponent = -self.power - 1
        self._sums = [self._sum(residue) for residue in range(self.period)]
        self.constants = [total * real(-self.power).rgamma() for total in self._sums]

    def exact_growth(self) -> Any:
        def growth() -> AlgebraicNumber:
            turn, (place, _) = self._leading[0]
            order = turn.denominator
            positive = place.image(X - T**order, place.value**order)
            return root_near(fmpz_poly(positive.polynomial.coeffs()[::-1]).inflate(order), value)

        return exact_or_float(growth, value := acb(self.growth))

    def exact_constants(self) -> tuple[Any, ...]:
        coefficient = cache(lambda k: _coefficient(self._polynomial, self._leading[k][1]))
        gamma = sympy.gamma(sympy.Rational(-self.power))
        found = (
            exact_or_float(partial(self._exact_sum, residue, coefficient), acb(total))
            if total
            else 0
            for residue, total in enumerate(self._sums)
        )
        return tuple(total / gamma for total in found)

    def _shares(self, residue: int) -> list[Any]:
        """What each singularity adds for the indices with this residue."""
        return [each.terms[self.power] * _rotation(-residue * turn) for turn, each in self._leading]

    def _sum(self, residue: int) -> Any:
        total = sum(shares := self._shares(residue)).real
        return arb(0) if abs(total) < sum(map(abs, shares)) * tolerance() else total

    def _exact_sum(self, residue: int, coefficient: Any) -> AlgebraicNumber:
        """Equal shares are multiplied and not added, which keeps the degree low."""
        shares, groups = self._shares(residue), Counter[int]()
        for own, share in enumerate(shares):
            twins = (k for k in groups if abs(shares[k] / share - 1) < tolerance())
            groups[next(twins, own)] += 1
        parts = []
        for k, copies in groups.items():
            turn = -residue * self._leading[k][0]
            unit = AlgebraicNumber(fmpz_poly.cyclotomic(turn.denominator), _rotation(turn))
            exact = coefficient(k).times(unit)
            parts.append(exact.image(X - copies * T, copies * exact.value))
        return reduce(_added, parts)


def real(fraction: Fraction) -> Any:
    return arb(fmpq(fraction.numerator, fraction.denominator))


def _added(left: AlgebraicNumber, right: AlgebraicNumber) -> AlgebraicNumber:
    if abs(left.value + right.value) < abs(right.value) * tolerance():
        return AlgebraicNumber(fmpz_poly([0, 1]), acb(0))
    return left.plus(right)


def _rotation(turn: Fraction) -> Any:
    return acb(real(2 * turn)).exp_pi_i()


def _angle(singularity: Singularity) -> Fraction:
    """The angle of the place, as a share of a whole turn."""
    place = singularity.place.value
    turn = Fraction(float(place.arg().mid() / (2 * arb.pi()))).limit_denominator(MAX_PERIOD)
    if not abs(place / abs(place) - _rotation(turn)) < tolerance():
        raise ValueError(
            f"the terms oscillate with no period up to {MAX_PERIOD:,}, since a dominant "
            f"singularity is at {complex(place):.6g}"
        )
    return turn


def _coefficient(polynomial: Any, singularity: Singularity) -> AlgebraicNumber:
    """The c of the first term c (1 - z/p)^a.

    It is the leading term of the first unbounded derivative. So the edge of the Newton polygon of
    that derivative's equation must vanish, which is an equation for c.
    """
    place, power = singularity.place, singularity.power
    order = max(floor(power) + 1, 0)
    for _ in range(order):
        polynomial = _equation_of_the_derivative(polynomial)
    own, rows = place.polynomial, dict(enumerate(rows_of(polynomial)))
    orders = {k: order_at(row, own) for k, row in rows.items() if row}
    powers = {k: times + k * (power - order) for k, times in orders.items()}
    edge = [k for k in powers if powers[k] == min(powers.values())]

    falling = prod((k - power for k in range(order)), start=Fraction(1))
    above, below = falling.numerator * X, falling.denominator * T**order
    slope = -T * at(own.derivative(), T)  # near the place, its polynomial is this times 1 - z/p
    least = min(orders[k] for k in edge)
    relation = sum(
        at(rows[k] // own ** orders[k], T)
        * slope ** (orders[k] - least)
        * above ** (k - edge[0])
        * below ** (edge[-1] - k)
        for k in edge
    )
    return place.image(relation, singularity.terms[power])


def _equation_of_the_derivative(polynomial: Any) -> Any:
    plane = polynomial.context()
    y, z, slope = (space := plane.append_gens("slope")).gens()
    lifted = polynomial.compose(y, z, ctx=space)
    resultant = lifted.resultant(lifted.derivative(0) * slope + lifted.derivative(1), 0)
    # It is a power of the irreducible equation, times a polynomial in z alone.
    factor = next(f for f, _ in resultant.factor_squarefree()[1] if f.degrees()[2])
    y, z = plane.gens()
    return factor.compose(0 * y, z, y, ctx=plane)
