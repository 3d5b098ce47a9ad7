"""From what a user gives to a polynomial P(y, z, parameters), with each letter's role settled."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from holobij.holonomic.expansion import expand, without_floats
from holobij.holonomic.parser import Parsed, parse
from holobij.support.text import brief

MAX_DEGREE = 12  # in the unknown
MAX_VARIABLE_DEGREE = 60
MAX_PARAMETERS = 6
MAX_COEFFICIENT_DIGITS = 1000  # factoring looks for a larger prime, which soon takes minutes
_USUAL_VARIABLES = ("z", "x", "t")


def read_polynomial(equation: Any, unknown: Any, variable: Any, values: Mapping[Any, Any]) -> Any:
    """Return P, in a ring over the integers whose generators are y, z, then the parameters."""
    left, right, function, applied = _sides(equation)
    given = {str(name): exact(value) for name, value in values.items()}
    symbols = {s.name: s for part in (left, right, *given.values()) for s in part.free_symbols}
    if missing := given.keys() - symbols.keys():
        raise ValueError(f"the equation has no parameter {min(missing)}")
    if function:
        argument = next((name for name in _USUAL_VARIABLES if name in function[1:]), function[1])
        if argument == "y" or argument.isupper() or ("z" in symbols and "z" not in function):
            call = f"{function[0]}({', '.join(function[1:])})"
            raise ValueError(
                f"{call} is no series in z: write out its formula, or write * for a product"
            )
        unknown, variable = unknown or function[0], variable or argument
    y, z = _roles(set(symbols) - set(given), left, unknown, variable)
    if y in applied:
        raise ValueError(
            f"the equation is not algebraic: {y} is taken at something other than {z}; "
            "for a product, write *"
        )
    if y in given or z in given:
        raise ValueError(f"only a parameter can be given a value, not {y} or {z}")
    if len(symbols.keys() - {y, z}) > MAX_PARAMETERS:
        raise ValueError(f"an equation can have up to {MAX_PARAMETERS} parameters")

    order = [
        symbols.get(name, sympy.Symbol(name)) for name in (y, z, *sorted(symbols.keys() - {y, z}))
    ]
    field = sympy.field(order, sympy.ZZ)[0]
    with sympy.evaluate(False):
        sides = [side.xreplace({symbols[k]: v for k, v in given.items()}) for side in (left, right)]
    polynomial = (expand(sides[0], field) - expand(sides[1], field)).numer
    degree, variable_degree, *others = polynomial.degrees()
    if not polynomial:
        raise ValueError(f"the equation says nothing: every {y} satisfies it")
    if degree < 1:
        raise ValueError(f"the equation does not involve the unknown, {y}")
    if degree > MAX_DEGREE or variable_degree > MAX_VARIABLE_DEGREE:
        raise ValueError(
            f"the equation has degree {degree} in {y} and {variable_degree} in {z}; "
            f"the limits are {MAX_DEGREE} and {MAX_VARIABLE_DEGREE}"
        )
    if polynomial.primitive()[1].max_norm() >= 10**MAX_COEFFICIENT_DIGITS:
        raise ValueError(
            f"an equation's coefficients can have up to {MAX_COEFFICIENT_DIGITS:,} digits, once "
            "its denominators are cleared"
        )
    used = [symbol for symbol, power in zip(order[2:], others, strict=True) if power]
    return polynomial.set_ring(sympy.ring([*order[:2], *used], sympy.ZZ)[0])


def exact(value: Any) -> Any:
    """Return a number, a sympy expression or polynomial text as an exact sympy expression."""
    if isinstance(value, sympy.Expr):
        return without_floats(value)
    if isinstance(value, str):
        expression = parse(value).left
        field = sympy.field([*expression.free_symbols, sympy.Dummy()], sympy.ZZ)[0]
        return expand(expression, field).as_expr()
    if isinstance(value, float) and abs(value) >= 2**53:
        raise ValueError(f"the float {value} has lost its last digits: give an int")
    try:
        number = Fraction(str(value) if isinstance(value, float) else value)
    except (TypeError, ValueError):
        raise TypeError(f"{brief(value)} is not a finite number or a sympy expression") from None
    return sympy.Rational(int(number.numerator), int(number.denominator))


def _sides(equation: Any) -> Parsed:
    if isinstance(equation, str):
        return parse(equation)
    if isinstance(equation, sympy.Poly):
        equation = equation.as_expr()
    if not isinstance(equation, sympy.Equality | sympy.Expr):
        raise TypeError(f"an equation is text, a sympy Eq or expression, not {brief(equation)}")
    sides = equation.args if isinstance(equation, sympy.Equality) else (equation, sympy.Integer(0))
    if not equation.atoms(AppliedUndef):
        return Parsed(sides[0], sides[1], None)
    if equation.has(sympy.Derivative):
        raise ValueError("the equation is not algebraic: it has a derivative")
    function = only_function(equation)
    left, right = (side.xreplace({function: sympy.Symbol(function.name)}) for side in sides)
    return Parsed(left, right, (function.name, *map(str, function.args)))


def only_function(expression: Any) -> Any:
    """Return the one unknown function in an expression, such as B(z)."""
    functions = sorted(expression.atoms(AppliedUndef), key=str)
    if len(functions) != 1 or not all(argument.is_Symbol for argument in functions[0].args):
        found = " and ".join(map(str, functions)) or "none"
        raise ValueError(f"the equation needs one unknown function of plain variables, not {found}")
    return functions[0]


def _roles(names: set[str], left: Any, unknown: Any, variable: Any) -> tuple[str, str]:
    """Return the names of the unknown and the variable, going by custom where none is given."""
    alone = [left.name] if left.is_Symbol else []
    if variable is None:
        usual = [name for name in _USUAL_VARIABLES if name in names - {str(unknown)}]
        variable = next(
            (name for name in usual if [name] != alone or "y" in names or len(usual) == 1), None
        )
    others = names - {str(variable)}
    if unknown is None:
        capitals = [name for name in others if name.isupper()]
        choices = [[n for n in alone if n in others], [*others & {"y"}], capitals, [*others]]
        unknown = next((found[0] for found in choices if len(found) == 1), None)
    if variable is None and len(rest := sorted(others - {str(unknown)})) <= 1:
        variable = rest[0] if rest else "z"
    if unknown is None or variable is None or str(unknown) == str(variable):
        raise ValueError(
            "cannot tell the unknown and the variable apart: call them y and z, or write B(x)"
        )
    return str(unknown), str(variable)
