"""Expanding an expression into a fraction of polynomials, within limits that keep it quick."""

from functools import reduce
from math import comb, prod
from typing import Any

import sympy

MAX_EXPANDED_DEGREE = 200
_MAX_TERMS = 5000
_MAX_NUMBER_BITS = 10_000


def expand(expression: Any, field: Any) -> Any:
    """Return the element of a field of rational functions that an expression stands for."""
    if expression.is_Symbol:
        return field(expression)
    if expression.is_Rational or expression.is_Float:
        number = decimal_of(expression) if expression.is_Float else expression
        return field(number.p) / number.q
    if expression.is_Add:
        return reduce(_added, (expand(term, field) for term in expression.args))
    if expression.is_Mul:
        return reduce(_multiplied, (expand(factor, field) for factor in expression.args))
    if expression.is_Pow:
        return _raised(expand(expression.base, field), exponent_of(expression))
    raise ValueError(f"the equation has {expression}, which is not algebraic or not a plain root")


def expanded(expression: Any) -> Any:
    """`expand`, with the result as a sympy expression."""
    field = sympy.field([*expression.free_symbols, sympy.Dummy()], sympy.ZZ)[0]
    return expand(expression, field).as_expr()


def difference_of(left: Any, right: Any) -> Any:
    """It stays unevaluated."""
    return sympy.Add(left, sympy.Mul(-1, right, evaluate=False), evaluate=False)


def exponent_of(power: Any) -> Any:
    exponent = power.exp if power.exp.is_Rational else expanded(power.exp)
    if not exponent.is_Rational:
        raise ValueError(f"the equation is not algebraic: it has the exponent {exponent}")
    return exponent


def decimal_of(number: Any) -> Any:
    """The decimal that a sympy `Float` stands for. One that has been rounded is refused."""
    if abs(number) < 2**53 and sympy.Rational(number).is_Integer:
        return sympy.Rational(number)
    if sympy.Float(text := str(number), precision=number._prec) != number:
        raise ValueError(
            f"the float {float(number)!r} has more digits than a float keeps, so it may have been "
            "rounded: give it exactly, as a sympy Rational"
        )
    return sympy.Rational(text)


def without_floats(expression: Any) -> Any:
    return expression.xreplace({x: decimal_of(x) for x in expression.atoms(sympy.Float)})


def radicals_in(expression: Any) -> list[Any]:
    """The irrational numbers that it is built from."""
    parts = expression.atoms(sympy.Pow, sympy.CRootOf, sympy.core.numbers.ImaginaryUnit)
    numbers = (part for part in parts if part.is_number and not part.is_rational)
    return sorted(numbers, key=sympy.default_sort_key)


def _added(left: Any, right: Any) -> Any:
    if left.denom != right.denom:
        _require_small_product(left, right)
    return left + right


def _multiplied(left: Any, right: Any) -> Any:
    _require_small_product(left, right)
    return left * right


def _raised(base: Any, value: Any) -> Any:
    if not value.is_Integer:
        raise ValueError(f"the equation is not polynomial: it has the exponent {value}")
    if not base and value < 0:
        raise ValueError("the equation divides by zero")
    times = abs(int(value))
    bits = max(abs(int(c)).bit_length() for c in [*base.numer.values(), *base.denom.values()])
    if times * bits > _MAX_NUMBER_BITS:
        raise _too_large()
    _require_small([times * d for d in _degrees(base)], comb(_length(base) + times - 1, times))
    return base ** int(value) if value else base.field.one


def _require_small_product(left: Any, right: Any) -> None:
    degrees = [a + b for a, b in zip(_degrees(left), _degrees(right), strict=True)]
    _require_small(degrees, _length(left) * _length(right))


def _require_small(degrees: list[int], terms: int) -> None:
    if max(degrees) > MAX_EXPANDED_DEGREE or min(terms, prod(d + 1 for d in degrees)) > _MAX_TERMS:
        raise _too_large()


def _degrees(value: Any) -> list[int]:
    return list(map(max, value.numer.degrees(), value.denom.degrees()))


def _length(value: Any) -> int:
    return max(len(value.numer), len(value.denom))


def _too_large() -> ValueError:
    return ValueError(
        f"the equation is past the limit: no part of it may expand beyond degree "
        f"{MAX_EXPANDED_DEGREE}, {_MAX_TERMS:,} terms or numbers of {_MAX_NUMBER_BITS:,} bits"
    )
