"""A program that checks a result with sympy alone."""

from collections.abc import Sequence
from typing import Any

import sympy

from holobij.holonomic.reading.system import letters_of

_HEAD = '''\
"""Checks an ODE and a recurrence for a root y(z) of the polynomial P. It needs only sympy."""

from sympy import CRootOf, Dummy, I, Poly, S, Symbol, cancel, expand, ff, sqrt

'''
_CHECKS = """

def require(is_true, claim):
    if not is_true:
        raise SystemExit(f"FAILED: {claim}")
    print(f"ok: {claim}")


def poly(expression):
    return Poly(expression, y, z, *parameters, extension=True)


# Where P = 0, the k-th derivative of y is top / P_y^(2k).
P_y, P_z = poly(P).diff(y), poly(P).diff(z)
top, total = poly(y), poly(ode[0] * y - rhs)
for k, c in enumerate(ode[1:]):
    d_top, d_bottom = (f.diff(z) * P_y - f.diff(y) * P_z for f in (top, P_y))
    top = d_top * P_y - 2 * k * top * d_bottom
    total = total * P_y**2 + poly(c) * top
require(total.rem(poly(P)).is_zero, "each simple root of P solves the ODE")

# In the ODE, z^(n + low) has the coefficient of a(n - s) in row s.
parts = [(j - k, k, x) for k, c in enumerate(ode) if c != 0 for (j,), x in Poly(c, z).terms()]
low = min(shift for shift, _, _ in parts)
rows = [S(0)] * (max(shift for shift, _, _ in parts) - low + 1)
for shift, k, x in parts:
    rows[shift - low] += expand(x * ff(n - shift + low, k))
roots = Poly(rows[0], n, extension=True).ground_roots()
require(
    len(rows) == len(recurrence)
    and recurrence[0] != 0
    and all(expand(r * recurrence[0] - rows[0] * c) == 0 for r, c in zip(rows, recurrence))
    and all(root < len(initial) for root in roots if root.is_Integer)
    and (rhs == 0 or Poly(rhs, z).degree() < len(initial) + low),
    "the ODE gives the recurrence, from the end of the initial terms on",
)


def valuation(polynomial, terms):
    \"\"\"The lowest power of z in a polynomial at these terms, as far as they reach.\"\"\"
    series, value = Poly(terms[::-1], z, extension=True), Poly(0, z)
    for c in Poly(polynomial, y).all_coeffs():
        value = (value * series + Poly(c, z, extension=True)).slice(0, len(terms))
    return len(terms) if value.is_zero else value.monoms()[-1][0]


# By Hensel's lemma, P has a simple root that agrees with all but the last v of these terms.
terms = list(initial)
while len(terms) <= max(2 * (v := valuation(P_y.as_expr(), terms)), len(initial) + v):
    for m in range(len(terms), 2 * len(terms) + 1):
        first, *rest = (c.subs(n, m) for c in recurrence)
        terms.append(cancel(-sum(c * t for c, t in zip(rest, terms[::-1])) / first))
require(valuation(P, terms) == len(terms), "a root of P starts with the initial terms")
"""


class _Python(sympy.StrPrinter):  # type: ignore[misc]
    """Fractions stay exact, and no integer is longer than Python reads."""

    def _print_Integer(self, number: Any) -> str:
        return str(number.p) if abs(number.p) < 10**4000 else hex(number.p)

    def _print_Rational(self, number: Any) -> str:
        above, below = (self._print(sympy.Integer(part)) for part in (number.p, number.q))
        return f"S({above})/{below}"

    def _print_ComplexRootOf(self, root: Any) -> str:
        return f"CRootOf({self._print(root.poly.as_expr(sympy.Symbol('y')))}, {root.index})"


def script_for(polynomial: Any, ode: Sequence[Any], recurrence: Sequence[Any], initial: Any) -> str:
    """The ODE ends with its right side. The user's names appear only in quotes."""
    y, z, parameters = letters_of(polynomial)
    own = {letter: sympy.Symbol(f"p{k}") for k, letter in enumerate(parameters, 1)}
    own |= {y: sympy.Symbol("y"), z: sympy.Symbol("z")}

    def written(value: Any, names: Any = own) -> str:
        text = _Python({"order": "none"}).doprint(renamed := value.xreplace(names))
        return f"S({text})" if renamed.is_Integer else text

    def listed(values: Sequence[Any], names: Any = own) -> str:
        return "".join(["[\n", *(f"    {written(value, names)},\n" for value in values), "]"])

    *left, rhs = (each.as_expr() for each in ode)
    in_n = own | {z: sympy.Symbol("n")}
    return _HEAD + "\n".join(
        [
            *(f"{new} = Symbol({old.name!r})" for old, new in own.items()),
            f'n, parameters = Dummy("n"), {[own[letter] for letter in parameters]}',
            f"P = {written(polynomial.as_expr())}",
            "# ode[0] y + ode[1] y' + ... = rhs",
            f"ode = {listed(left)}",
            f"rhs = {written(rhs)}",
            "# recurrence[0] a(n) + recurrence[1] a(n - 1) + ... = 0, after the initial terms",
            f"recurrence = {listed([each.as_expr() for each in recurrence], in_n)}",
            f"initial = {listed(initial)}",
            _CHECKS,
        ]
    )
