"""Equations in sympy, from text or from sympy's own, before their letters have roles."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from holobij._base.equations.syntax import Call, Equation, Expression, Use
from holobij._base.equations.tokens import plain_letters
from holobij._base.text import brief
from holobij.holonomic.reading.expansion import difference_of
from holobij.holonomic.reading.system import MAX_UNKNOWNS


class ParsedEquation(NamedTuple):
    """The sides are unevaluated, so that `9^9^9^9` costs nothing. `B(z)` is the symbol B."""

    left: Any
    right: Any  # None where there is no =
    names: tuple[str, ...]  # in the order in which they come
    calls: tuple[Call, ...]
    uses: Sequence[Use] = ()
    quoted: Collection[str] = ()  # marks, which `names` lacks
    items: Sequence[Any] = ()  # the argument of each Seq


def from_syntax(equation: Equation) -> ParsedEquation:
    items = []

    def converted(expression: Expression) -> Any:
        parts = list(map(converted, expression.parts))
        match expression.kind:
            case "number":
                return sympy.Rational(*Decimal(expression.text).as_integer_ratio())
            case "name" | "quoted":
                return sympy.Symbol(plain_letters(expression.text))
            case "group" | "sum":
                return sympy.Add(*parts, evaluate=False)
            case "product":
                return sympy.Mul(*parts, evaluate=False)
            case "power":
                return sympy.Pow(*parts, evaluate=False)
            case "root":
                return sympy.Pow(parts[0], _reciprocal(parts[1]), evaluate=False)
            case "negative":
                return sympy.Mul(-1, *parts, evaluate=False)
            case "reciprocal":
                return _reciprocal(parts[0])
            case "sequence":
                items.append(parts[0])
                return _reciprocal(difference_of(sympy.S.One, parts[0]))

    left, right = converted(equation.left), equation.right and converted(equation.right)
    names, quoted = tuple(equation.names), set(map(plain_letters, equation.quoted))
    return ParsedEquation(left, right, names, tuple(equation.calls), equation.uses, quoted, items)


def _reciprocal(value: Any) -> Any:
    return sympy.Pow(value, -1, evaluate=False)


def from_sympy(given: Any) -> list[ParsedEquation]:
    equations = list(given) if isinstance(given, list | tuple) and given else [given]
    if len(equations) > MAX_UNKNOWNS:
        raise ValueError(f"a system can have up to {MAX_UNKNOWNS} unknowns and roots")
    return [_one_from_sympy(equation, len(equations) == 1) for equation in equations]


def _one_from_sympy(equation: Any, is_alone: bool) -> ParsedEquation:
    if isinstance(equation, sympy.Poly):
        equation = equation.as_expr()
    if not isinstance(equation, sympy.Equality | sympy.Expr):
        raise TypeError(
            "an equation is text, a sympy Eq or expression, or a class such as a grammar's type, "
            f"not {brief(equation)}"
        )
    if equation.has(sympy.Derivative):
        raise ValueError("the equation is not algebraic: it has a derivative")
    functions = sorted(equation.atoms(AppliedUndef), key=str)
    for part in [equation] if is_alone and functions else functions:
        only_function(part)
    plain = {function: sympy.Symbol(function.name) for function in functions}
    is_equality = isinstance(equation, sympy.Equality)
    sides = [side.xreplace(plain) for side in (equation.args if is_equality else [equation])]
    names = (name for side in sides for name in sorted(s.name for s in side.free_symbols))
    calls = tuple((function.name, *map(str, function.args)) for function in functions)
    return ParsedEquation(
        sides[0], sides[1] if is_equality else None, tuple(dict.fromkeys(names)), calls
    )


def only_function(expression: Any) -> Any:
    """Return the one unknown function in an expression, such as B(z)."""
    functions = sorted(expression.atoms(AppliedUndef), key=str)
    if len(functions) != 1 or not all(argument.is_Symbol for argument in functions[0].args):
        found = " and ".join(map(str, functions)) or "none"
        raise ValueError(f"the equation needs one unknown function of plain variables, not {found}")
    return functions[0]
