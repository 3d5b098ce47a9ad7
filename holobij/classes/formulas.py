"""Reading a user's Python function as the polynomial that it computes.

The function is called on values that allow arithmetic and nothing else. One that asks what they
are, as any branch must, is refused, so the result holds at every size. A function that hands
them to sympy could test them there, so it is also compared with the result on numbers.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import product
from numbers import Rational
from types import CellType, FunctionType, SimpleNamespace
from typing import Any, NoReturn

import numpy as np

from holobij.classes.pointing import Choices
from holobij.pickling import public

_MAX_DEGREE = 100
_FLOAT_DENOMINATOR = 10**6  # so that 1/3, which Python has rounded, is a third
_HELPER_DEPTH = 3
_POINTS_COMPARED = 1000


@public
class NoPolynomialError(ValueError):
    """A count of points is no polynomial. The message says what else the function does."""


def polynomial_of(formula: Callable[..., Any], names: Sequence[str]) -> Any:
    """Return the formula, applied to letters with these names, as a sympy `Poly`."""
    import sympy

    letters = list(map(sympy.Symbol, names))
    arguments = [_Opaque(sympy.Poly(letter, *letters, domain=sympy.QQ)) for letter in letters]
    exposures = _Opaque.exposures
    try:
        result = _with_symbolic_math(formula, _HELPER_DEPTH)(*arguments)
        polynomial = (0 * arguments[0] + result).polynomial
        if _Opaque.exposures != exposures:
            _require_agreement(formula, polynomial)
        return polynomial
    except _Refusal as refusal:
        raise NoPolynomialError(*refusal.args) from None
    except Exception as error:
        raise NoPolynomialError("it uses other operations") from error


def _require_agreement(formula: Callable[..., Any], polynomial: Any) -> None:
    letters = len(polynomial.gens)
    for point in product(range(round(_POINTS_COMPARED ** (1 / letters))), repeat=letters):
        if _operand(formula(*map(Fraction, point))) != polynomial(*point):
            raise _Refusal(f"at {', '.join(map(str, point))} it leaves {polynomial.as_expr()}")


class _Refusal(BaseException):
    """A formula is not a polynomial. This passes through its own `except Exception`."""


class _Opaque:
    """A polynomial that cannot be compared, tested or looked up."""

    exposures = 0  # how often sympy has been shown one

    def __init__(self, polynomial: Any) -> None:
        if polynomial.total_degree() > _MAX_DEGREE:
            raise _Refusal(f"its degree is above {_MAX_DEGREE}")
        self.polynomial = polynomial

    def _like(self, other: Any) -> Any:
        import sympy

        return sympy.Poly(_operand(other), *self.polynomial.gens, domain=sympy.QQ)

    def __add__(self, other: Any) -> "_Opaque":
        return _Opaque(self.polynomial + self._like(other))

    def __mul__(self, other: Any) -> "_Opaque":
        return _Opaque(self.polynomial * self._like(other))

    __radd__, __rmul__ = __add__, __mul__

    def __pos__(self) -> "_Opaque":
        return self

    def __neg__(self) -> "_Opaque":
        return self * -1

    def __sub__(self, other: Any) -> "_Opaque":
        return self + -other

    def __rsub__(self, other: Any) -> "_Opaque":
        return -self + other

    def __pow__(self, exponent: Any) -> "_Opaque":
        if not (isinstance(exponent, Rational) and exponent in range(_MAX_DEGREE + 1)):
            raise _Refusal(f"it has an exponent that is not an integer from 0 to {_MAX_DEGREE}")
        return _Opaque(self.polynomial ** int(exponent.numerator))

    def __truediv__(self, divisor: Any) -> "_Opaque":
        if isinstance(divisor, _Opaque):
            quotient, remainder = self.polynomial.div(divisor.polynomial)
            if not remainder.is_zero:
                raise _Refusal("it divides by the size or a mark")
            return _Opaque(quotient)
        return self * (1 / _operand(divisor))

    def __floordiv__(self, divisor: Any) -> "_Opaque":
        quotient = self / divisor
        # A polynomial is whole at all integers if it is on a grid as wide as its degrees.
        grid = product(*(range(max(0, d) + 1) for d in quotient.polynomial.degree_list()))
        if not all(quotient.polynomial(*point).is_Integer for point in grid):
            raise _Refusal("its // may round; write / if the division is always exact")
        return quotient

    def _sympy_(self) -> Any:
        _Opaque.exposures += 1
        return self.polynomial.as_expr()

    def _refuse(self, *_: Any) -> NoReturn:
        raise _Refusal("it compares, tests or looks up its arguments")

    __bool__ = __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __hash__ = _refuse
    __str__ = __format__ = _refuse


def _operand(value: Any) -> Any:
    import sympy

    if isinstance(value, _Opaque):
        return value.polynomial
    if isinstance(value, np.ndarray):
        return _operand(value.item())
    if isinstance(value, sympy.Expr):
        return value.xreplace({x: _operand(float(x)) for x in value.atoms(sympy.Float)})
    number = Fraction(value)
    if isinstance(value, float):
        number = number.limit_denominator(_FLOAT_DENOMINATOR)
        if float(number) != value:
            raise _Refusal(f"it has the float {value}, which is not a simple fraction")
    return sympy.Rational(int(number.numerator), int(number.denominator))


def _perm(n: Any, k: Any) -> Any:
    if not isinstance(n, _Opaque):
        return math.perm(n, k)
    return math.prod(n - step for step in range(k))


def _comb(n: Any, k: Any) -> Any:
    if not isinstance(n, _Opaque):
        return math.comb(n, k)
    if isinstance(k, _Opaque) and (rest := (n - k).polynomial.as_expr()).is_Integer:
        k = int(rest)
    return _perm(n, k) * Fraction(1, math.factorial(k))


def _with_symbolic_math(value: Any, depth: int) -> Any:
    """Copy a function, with a `comb` and a `perm` that take polynomials in place of `math`'s."""
    if value is math.comb or value is math.perm:
        return _comb if value is math.comb else _perm
    if value is math:
        return SimpleNamespace(**vars(math) | {"comb": _comb, "perm": _perm})
    if isinstance(value, Choices):
        return replace(value, single=_with_symbolic_math(value.single, depth))
    if hasattr(value, "cache_info"):
        value = value.__wrapped__  # a cache would look its argument up
    if not isinstance(value, FunctionType) or depth == 0:
        return value
    names = dict(value.__globals__)
    for name in names.keys() & value.__code__.co_names:
        names[name] = _with_symbolic_math(names[name], depth - 1)
    cells = [CellType() for _ in value.__closure__ or ()]
    for cell, original in zip(cells, value.__closure__ or (), strict=True):
        with suppress(ValueError):  # a variable that has no value yet
            cell.cell_contents = _with_symbolic_math(original.cell_contents, depth - 1)
    copy = FunctionType(value.__code__, names, None, value.__defaults__, tuple(cells))
    copy.__kwdefaults__ = value.__kwdefaults__
    return copy
