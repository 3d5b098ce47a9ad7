"""`satisfies` answers only what it has proved."""

import pytest
import sympy
from sympy import Eq

from holobij.holonomic import derive, guess

y, z, x, u, v = sympy.symbols("y z x u v")
f = sympy.Function("f")
binary, weighted = derive("y = z + z*y^2"), derive("y = z + u z y + z y^2")
ZERO = f(z) - z - z * f(z) ** 2


@pytest.mark.parametrize(
    ("series", "equation", "answer"),
    [
        (binary, Eq(y, z + z * y**2), True),
        (binary, Eq(y, z + z * y**3), False),
        (binary, binary.polynomial, True),
        (binary, Eq(sympy.Derivative(y, z) * (1 - 2 * z * y), 1 + y**2), True),
        (binary, Eq(0.1 * f(z), z / 10 + z * f(z) ** 2 / 10), True),
        (binary, Eq(f(z), 1.00000000000001 * z + z * f(z) ** 2), False),
        (binary, Eq(f(z) / z, 1 + f(z) ** 2), True),
        (binary, Eq((z + 1) ** 2, z**2 + 2 * z + 1), True),
        (weighted, Eq(y, z + u * z * y + z * y**2), True),
        (weighted, Eq(f(u, x), x + u * x * f(u, x) + x * f(u, x) ** 2), True),
    ],
)
def test_answers(series, equation, answer):
    assert series.satisfies(equation) is answer


@pytest.mark.parametrize(
    ("series", "equation", "cause"),
    [
        (binary, Eq(f(z), 1.0000000000000002 * z + z * f(z) ** 2), "rounded"),
        (binary, Eq(x, z + z * x**2), "the letter x"),
        (binary, Eq(sympy.sin(z) ** 2 + sympy.cos(z) ** 2, 1), "not rational"),
        (binary, Eq(sympy.sqrt(1 - 4 * z**2), 1 - 2 * z * f(z)), "not rational"),
        (binary, Eq(f(z), z + sympy.O(z**3)), "not rational"),
        (binary, sympy.expand(ZERO**2) / ZERO, "divides by"),
        (binary, binary.ode.theta_form(), "operators such as θ"),
        (weighted, Eq(f(z, v).diff(v), 0), "cannot match"),
        (weighted, Eq(f(u).diff(u), 0), "cannot match"),
    ],
)
def test_refusals(series, equation, cause):
    with pytest.raises(ValueError, match=cause):
        series.satisfies(equation)


def test_a_float_is_rounded_nowhere():
    almost_one = sympy.Float(1.0000000000000002)
    for job in (
        lambda: derive(Eq(y, almost_one * z + z * y**2)),
        lambda: derive("y = z + u z y^2", values={"u": almost_one}),
        lambda: guess([1] * 9 + [almost_one]),
    ):
        with pytest.raises(ValueError, match="rounded"):
            job()
