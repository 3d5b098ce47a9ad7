"""The certificate that a differential equation holds for the roots of an irreducible polynomial.

This differentiates P = 0 implicitly and takes a remainder. It shares no step with `elimination`,
so it can certify what that finds.
"""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from holobij._base.progress import shown
from holobij.holonomic.operators.arithmetic import derivative, to_flint

Variables: TypeAlias = tuple[int, ...]  # a derivative of y, by the indices of the generators
Term: TypeAlias = tuple[Any, Sequence[Variables]]  # a coefficient, times derivatives of y


def vanishes(terms: Iterable[Term], polynomial: Any) -> bool:
    """Whether the sum of the terms is zero modulo the polynomial, whose first generator is y."""
    y, zero, polynomial = map(to_flint, (polynomial.ring.gens[0], 0 * polynomial, polynomial))
    by_y = derivative(polynomial)
    known: dict[Variables, tuple[Any, int]] = {(): (y, 0)}

    def total(part: Any, letter: int) -> Any:
        """P_y times the total derivative."""
        return derivative(part, letter) * by_y - derivative(part) * derivative(polynomial, letter)

    def derivative_of_y(variables: Variables) -> tuple[Any, int]:
        """Return N and e, where the derivative is N / P_y^e."""
        if variables not in known:
            (above, power), letter = derivative_of_y(variables[:-1]), variables[-1]
            known[variables] = (
                (total(above, letter) * by_y - power * above * total(by_y, letter), power + 2)
                if power
                else (total(above, letter), 1)
            )
        return known[variables]

    by_power: dict[int, Any] = {}
    for given, factors in terms:
        coefficient, power = to_flint(given), 0
        for numerator, own_power in map(derivative_of_y, factors):
            coefficient, power = coefficient * numerator, power + own_power
        by_power[power] = by_power.get(power, zero) + coefficient
    numerator = zero
    for power in shown("Certifying", range(max(by_power, default=0) + 1)):
        numerator = numerator * by_y + by_power.get(power, zero)
    return not numerator % polynomial  # an irreducible P divides it, or no root is shared
