"""Deciding whether a differential equation holds for the roots of an irreducible polynomial.

This differentiates P = 0 implicitly and takes a remainder. It shares no step with `elimination`,
so it can certify what that finds.
"""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import sympy
from sympy.core.function import AppliedUndef

from holobij._base.progress import shown
from holobij._base.text import brief
from holobij.holonomic.arithmetic import derivative, to_flint
from holobij.holonomic.expansion import without_floats
from holobij.holonomic.letters import Letters, letters_of
from holobij.holonomic.parsed import only_function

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


def holds(equation: Any, polynomial: Any) -> bool:
    """Whether a sympy equation in one function and its derivatives follows from the polynomial."""
    if isinstance(equation, sympy.logic.boolalg.BooleanAtom):
        return bool(equation)
    expression, function = _read(equation, letters_of(polynomial))
    letters = _matched_letters(expression, function, letters_of(polynomial))
    symbols = list(dict.fromkeys([*polynomial.ring.symbols, *letters.values()]))
    ring = sympy.ring(symbols, polynomial.ring.domain.get_field())[0]

    def is_zero(part: Any) -> bool:
        atoms = [function, *part.atoms(sympy.Derivative)]
        stand_ins = [sympy.Dummy() for _ in atoms]
        plain = part.xreplace(dict(zip(atoms, stand_ins, strict=True))).xreplace(letters)
        try:
            if any(atom.expr != function for atom in atoms[1:]):
                raise ValueError
            orders = [
                (),
                *(tuple(symbols.index(letters[v]) for v in a.variables) for a in atoms[1:]),
            ]
            terms = [
                (ring(c), [each for each, k in zip(orders, powers, strict=True) for _ in range(k)])
                for powers, c in sympy.Poly(sympy.numer(sympy.together(plain)), *stand_ins).terms()
            ]
        except (sympy.PolynomialError, ValueError):
            raise ValueError(
                f"the equation is not rational in {function} and its derivatives"
            ) from None
        return vanishes(terms, polynomial.set_ring(ring))

    if other := expression.atoms(sympy.Function) - {function}:
        raise ValueError(f"the equation is not rational: it has {min(other, key=str)}")
    for power in expression.atoms(sympy.Pow):
        if not power.exp.is_Integer and not power.is_number:
            raise ValueError(f"the equation is not rational: it has {power}")
        if power.exp.is_negative and is_zero(power.base):
            raise ValueError(f"the equation divides by {power.base}, which is 0 for this series")
    if is_zero(expression):
        return True
    if strays := sorted(s.name for s in letters.values() if isinstance(s, sympy.Dummy)):
        raise stray_letter(strays[0])
    return False


def stray_letter(name: str) -> ValueError:
    return ValueError(
        f"the equation has the letter {name}, but the series has no such parameter: derive it with "
        f"{name} as a letter, and give it no value"
    )


def sides_of(equation: Any) -> Any:
    if not isinstance(equation, sympy.Equality | sympy.Expr):
        raise TypeError(f"the equation must be a sympy Eq or expression, not {brief(equation)}")
    given = equation.args if isinstance(equation, sympy.Equality) else (equation, sympy.Integer(0))
    if not all(side.is_commutative for side in given):
        raise ValueError("the equation has operators such as θ: write it with derivatives")
    return sympy.Tuple(*map(without_floats, given))  # before a subtraction rounds them


def _read(equation: Any, own: Letters) -> tuple[Any, Any]:
    """Return the difference of the two sides, and the function that stands for the series."""
    if (sides := sides_of(equation)).atoms(AppliedUndef):
        function = only_function(sides)
    else:
        by_name = {symbol.name: symbol for symbol in sides.free_symbols}
        y, *arguments = (
            by_name.get(symbol.name, symbol)
            for symbol in (own.unknown, own.variable, *own.parameters)
        )
        sides = sides.xreplace({y: (function := sympy.Function(y.name)(*arguments))})
    return sympy.Add(sides[0].doit(), -sides[1].doit(), evaluate=False), function


def _matched_letters(expression: Any, function: Any, roles: Letters) -> dict[Any, Any]:
    """Letters match by name. If none is the variable, the first free argument stands for it."""
    _, z, parameters = roles
    own = {symbol.name: symbol for symbol in parameters}
    free = [argument for argument in function.args if argument.name not in own]
    unused = own.keys() - {argument.name for argument in function.args}
    if not free or len(set(function.args)) < len(function.args) or (free[1:] and unused):
        raise ValueError(
            f"cannot match the arguments of {function} with the series' own letters: "
            + ", ".join(symbol.name for symbol in (z, *parameters))
        )
    present = expression.free_symbols | {*function.args}
    letters = {symbol: own.get(symbol.name, sympy.Dummy(symbol.name)) for symbol in present}
    return letters | {next((s for s in free if s.name == z.name), free[0]): z}
