"""Deciding whether a differential equation holds for the roots of an irreducible polynomial.

This differentiates P = 0 implicitly and takes a remainder. It shares nothing with `elimination`,
so it can certify what that finds.
"""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import sympy
from sympy.core.function import AppliedUndef

from holobij.holonomic.equation import only_function
from holobij.support.text import brief

Variables: TypeAlias = tuple[int, ...]  # a derivative of y, by the indices of the generators
Term: TypeAlias = tuple[Any, Sequence[Variables]]  # a coefficient, times derivatives of y


def vanishes(terms: Iterable[Term], polynomial: Any) -> bool:
    """Whether the sum of the terms is zero modulo the polynomial, whose first generator is y."""
    ring = polynomial.ring
    by_y = polynomial.diff(0)
    known: dict[Variables, tuple[Any, int]] = {(): (ring.gens[0], 0)}

    def derivative(variables: Variables) -> tuple[Any, int]:
        """Return N and e, where the derivative is N / P_y^e."""
        if variables not in known:
            numerator, power = derivative(variables[:-1])

            def total(part: Any) -> Any:  # P_y times the total derivative
                return part.diff(variables[-1]) * by_y - part.diff(0) * polynomial.diff(
                    variables[-1]
                )

            known[variables] = (
                (total(numerator) * by_y - power * numerator * total(by_y), power + 2)
                if power
                else (total(numerator), 1)
            )
        return known[variables]

    by_power: dict[int, Any] = {}
    for coefficient, factors in terms:
        power = 0
        for numerator, own_power in map(derivative, factors):
            coefficient, power = coefficient * numerator, power + own_power
        by_power[power] = by_power.get(power, ring.zero) + coefficient
    numerator = ring.zero
    for power in range(max(by_power, default=0) + 1):
        numerator = numerator * by_y + by_power.get(power, ring.zero)
    return not numerator.rem(polynomial)  # an irreducible P divides it, or no root is shared


def holds(equation: Any, polynomial: Any) -> bool:
    """Whether a sympy equation in one function and its derivatives follows from the polynomial."""
    if isinstance(equation, sympy.logic.boolalg.BooleanAtom):
        return bool(equation)
    if not isinstance(equation, sympy.Equality | sympy.Expr):
        raise TypeError(f"the equation must be a sympy Eq or expression, not {brief(equation)}")
    expression = equation.lhs - equation.rhs if isinstance(equation, sympy.Equality) else equation
    if not expression.atoms(AppliedUndef):
        return bool(sympy.cancel(expression) == 0)
    function = only_function(expression)
    expression = expression.doit()

    # Letters match by name. If none is the variable, the function's first argument stands for it.
    z, *parameters = polynomial.ring.symbols[1:]
    own = {symbol.name: symbol for symbol in parameters}
    letters = {s: own.get(s.name, sympy.Dummy(s.name)) for s in expression.free_symbols}
    letters[next((s for s in function.args if s.name == z.name), function.args[0])] = z
    symbols = list(dict.fromkeys([*polynomial.ring.symbols, *letters.values()]))
    ring = sympy.ring(symbols, polynomial.ring.domain.get_field())[0]

    atoms = [function, *expression.atoms(sympy.Derivative)]
    stand_ins = [sympy.Dummy() for _ in atoms]
    orders = [()] + [tuple(symbols.index(letters[v]) for v in atom.variables) for atom in atoms[1:]]
    plain = expression.xreplace(dict(zip(atoms, stand_ins, strict=True))).xreplace(letters)
    try:
        terms = [
            (ring(c), [order for order, k in zip(orders, powers, strict=True) for _ in range(k)])
            for powers, c in sympy.Poly(sympy.numer(sympy.together(plain)), *stand_ins).terms()
        ]
    except (sympy.PolynomialError, ValueError):
        raise ValueError(
            f"the equation is not rational in {function} and its derivatives"
        ) from None
    if vanishes(terms, polynomial.set_ring(ring)):
        return True
    if strays := sorted(s.name for s in letters.values() if isinstance(s, sympy.Dummy)):
        raise ValueError(
            f"the equation has the letter {strays[0]}, but the series has no such parameter: "
            f"derive it with {strays[0]} as a letter, and give it no value"
        )
    return False
