"""Twenty generating functions from the literature, with their known terms and asymptotics.

No expected value comes from holobij. Those marked "OEIS" are from the entry that the case names
(The OEIS Foundation, oeis.org). The others were checked against terms from a closed formula, a
direct count or a direct expansion, extrapolated to large n.
"""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

import pytest
import sympy
from sympy import Rational, gamma, pi, sqrt

from holobij.holonomic import derive

x = sympy.Symbol("x")


@dataclass(frozen=True)
class Known:
    """a(n) ~ constant * growth^n * n^exponent, with a constant for each residue of a period."""

    equation: Any
    terms: list[int]  # from a(0), with any mark set to 1
    constant: Any
    growth: Any
    exponent: str
    first_terms: tuple[int, ...] = ()  # only where several series solve the equation
    marks: dict[str, tuple[Any, Any]] = field(default_factory=dict)  # the mean and the variance


def root(polynomial, near):
    return sympy.nsolve(polynomial, x, near, prec=40)


SMOOTH = root(4 * x**3 - 8 * x**2 + 6 * x - 1, 0.228)
HYBRID_AT = root(4 * x**3 - 4 * x**2 + 36 * x - 5, 0.141)
HYBRID = root(5 * x**3 - 12 * x**2 + 4 * x - 2, 2.11)  # the value of the series there
PILES = root(4 * x**3 - 7 * x**2 + 5 * x - 1, 0.312)
LAMBDA = root(x**3 + x**2 + 3 * x - 1, 0.296)
COLUMNS = 3 - 2 * sqrt(2)

SYSTEMS = {
    "non-crossing forests, A054727": Known(  # OEIS
        "F = 1 + V P; V = z F; P = 1/(1 - B); B = V P^2",
        [1, 1, 2, 7, 33, 181, 1083, 6854, 45111, 305629, 2117283],
        root(592 * x**6 + 8880 * x**4 + 22376 * x**2 - 125, 0.0747) / sqrt(pi),
        root(4 * x**3 - 32 * x**2 - 8 * x + 5, 8.22),
        "-3/2",
    ),
    "Tutte's triangulations, A000260": Known(  # OEIS
        "G.f.: (2-g)*g^2 where g = 1 + x*g^4.",
        [1, 1, 3, 13, 68, 399, 2530, 16965, 118668, 857956],
        sqrt(Rational(2**7, 3**5) / pi),
        Rational(256, 27),
        "-5/2",
    ),
    "non-separable maps, A000139": Known(  # from 2 (3n)! / ((2n + 1)! (n + 1)!)
        "G.f.: A(z) = 2 + z*B(z), where "
        "B(z) = 1 - 8*z + 2*z*(5-6*z)*B - 2*z^2*(1+3*z)*B^2 - z^4*B^3.",
        [2, 1, 2, 6, 22, 91, 408, 1938, 9614, 49335],
        sqrt(3 / pi) / 2,
        Rational(27, 4),
        "-5/2",
    ),
    "Kreweras excursions by length, A006335": Known(  # OEIS, at n/3
        r"Q = \frac{W}{2t} \left(1 - \frac{W^3}{4}\right), \quad W = t (2 + W^3)",
        [1, 0, 0, 2, 0, 0, 16, 0, 0, 192, 0, 0, 2816, 0, 0, 46592],
        (27 / (4 * sqrt(pi)), 0, 0),
        3,
        "-5/2",
    ),
    "Gessel excursions, A135404": Known(  # OEIS
        "G = (27*T^7-21*T^3+(256*x-2)*T-4)/(8*x)\n27*T^8-18*T^4+(-8+256*x)*T^2-1 = 0",
        [1, 2, 11, 85, 782, 8004, 88044, 1020162, 12294260],
        2 ** Rational(2, 3) * gamma(Rational(1, 3)) / (3 * pi),
        16,
        "-7/3",
        first_terms=(1, 2),
    ),
    # The pole at z = 1/4 is nearer to 0, but on the other branch.
    "closed walks on the 4-regular tree, A035610": Known(  # OEIS, at n/2
        "W = 1 + 4 z^2 U W, U = 1 + 3 z^2 U^2",
        [1, 0, 4, 0, 28, 0, 232, 0, 2092, 0, 19864, 0, 195352],
        (6 * sqrt(2 / pi), 0),
        sqrt(12),
        "-3/2",
    ),
    "lambda terms with unary de Bruijn indices": Known(
        ["L = z L + z L^2 + D", "D = z + z D"],
        [0, 1, 2, 4, 9, 22, 57, 154, 429, 1223, 3550],
        sqrt((3 + 2 * LAMBDA + 3 * LAMBDA**2) / (pi * LAMBDA * (1 - LAMBDA))) / 4,
        1 / LAMBDA,
        "-3/2",
    ),
}

CLOSED_FORMS = {
    "1342-avoiding permutations, A022558": Known(  # OEIS
        "G.f.: 32*x/(1 + 20*x - 8*x^2 - (1 - 8*x)^(3/2)). - _Emeric Deutsch_, Mar 13 2004",
        [1, 1, 2, 6, 23, 103, 512, 2740, 15485, 91245, 555662],
        64 / (243 * sqrt(pi)),
        8,
        "-5/2",
    ),
    # A pole comes before the branch point at 1/4.
    "smooth permutations, A032351": Known(  # OEIS
        "G.f.: (1-5*x+3*x^2+x^2*sqrt(1-4*x))/(1-6*x+8*x^2-4*x^3).",
        [1, 1, 2, 6, 22, 88, 366, 1552, 6652, 28696, 124310],
        ((1 - 5 * x + 3 * x**2 + x**2 * sqrt(1 - 4 * x)) * (25 - 44 * x + 24 * x**2) / 11).subs(
            x, SMOOTH
        ),
        1 / SMOOTH,
        "0",
    ),
    "supertrees, A168506": Known(  # OEIS
        "G.f.: (1/2)*(1-sqrt(1-4*x+4*x*sqrt(1-4*x))).",
        [0, 0, 2, 2, 8, 18, 64, 188, 656, 2154, 7584, 26276],
        1 / (8 * gamma(Rational(3, 4))),
        4,
        "-5/4",
    ),
    # A double pole lies on the branch point.
    "convex polyominoes, A005436": Known(  # from (2n + 3) 4^(n - 4) - 4 (n - 3) C(2n - 7, n - 4)
        "G.f.: x^2*(1-6*x+11*x^2-4*x^3)/(1-4*x)^2 - 4*x^4*(1-4*x)^(-3/2).",
        [0, 0, 1, 2, 7, 28, 120, 528, 2344, 10416, 46160, 203680],
        Rational(1, 128),
        4,
        "1",
    ),
    "column-convex polyominoes by half-perimeter, A005435": Known(
        (1 - x)
        * (
            1
            - 2 * sqrt(2) / (3 * sqrt(2) - sqrt(1 + x + (1 + x) * sqrt(1 - 6 * x + x**2) / (1 - x)))
        ),
        [0, 0, 1, 2, 7, 28, 122, 558, 2641, 12822, 63501, 319554],
        sqrt((1 + COLUMNS) * (1 - COLUMNS**2) / (2 * pi)) / (3 * sqrt(2) - sqrt(1 + COLUMNS)) ** 2,
        3 + 2 * sqrt(2),
        "-3/2",
    ),
    "column-convex polyominoes by area, A001169": Known(
        "G.f.: x*(1-x)^3/(1 - 5*x + 7*x^2 - 4*x^3). - _Simon Plouffe_ in his 1992 dissertation",
        [0, 1, 2, 6, 19, 61, 196, 629, 2017, 6466, 20727],
        (1 - PILES) ** 3 / (5 - 14 * PILES + 12 * PILES**2),
        1 / PILES,
        "0",
    ),
    "Patalan numbers of order 3, A025748": Known(  # OEIS
        "G.f.: (4 - (1-9*x)^(1/3))/3.",
        [1, 1, 3, 15, 90, 594, 4158, 30294, 227205, 1741905],
        1 / (9 * gamma(Rational(2, 3))),
        9,
        "-4/3",
    ),
    "directed animals, A005773": Known(
        r"\frac{1}{2} \left(1 + \sqrt{\frac{1+t}{1-3t}}\right)",
        [1, 1, 2, 5, 13, 35, 96, 267, 750, 2123, 6046],
        1 / sqrt(3 * pi),
        3,
        "-1/2",
    ),
    "positive walks from 0 to 1 with steps -2, -1, 1 and 2": Known(
        r"-\frac{1}{2} + \frac{1}{2} \sqrt{\frac{2 - 3z - 2\sqrt{1-4z}}{z}}",
        [0, 1, 1, 3, 7, 22, 65, 213, 693, 2352],
        1 / sqrt(5 * pi),
        4,
        "-3/2",
    ),
    "Delannoy paths by diagonal steps": Known(  # from (2n - k)! / (k! (n - k)!^2)
        "1/sqrt((1 - u z)^2 - 4z)",
        [1, 3, 13, 63, 321, 1683, 8989, 48639, 265729],
        sqrt((4 + 3 * sqrt(2)) / (8 * pi)),
        3 + 2 * sqrt(2),
        "-1/2",
        marks={"u": (1 - sqrt(2) / 2, sqrt(2) / 8)},
    ),
}

POLYNOMIALS = {
    "hybrid binary trees, A007863": Known(  # OEIS
        "G.f. A(x) satisfies: x^2*A(x)^3 + x*A(x)^2 + (-1+x)*A(x) + 1 = 0.",
        [1, 2, 7, 31, 154, 820, 4575, 26398, 156233, 943174],
        sqrt((1 + HYBRID + 2 * HYBRID_AT * HYBRID**2) / (1 + 3 * HYBRID_AT * HYBRID) * HYBRID / pi)
        / 2,
        1 / HYBRID_AT,
        "-3/2",
    ),
    "connected non-crossing graphs by edges, A007297": Known(
        "w y^3 + w y^2 - (1 + 2w) z y + (1 + w) z^2 = 0",
        [0, 1, 1, 4, 23, 156, 1162, 9192, 75819, 644908],
        (sqrt(6) / 18 - sqrt(2) / 12) / sqrt(pi),
        6 * sqrt(3),
        "-3/2",
        first_terms=(0, 1),
        marks={"w": ((1 + sqrt(3)) / 2, Rational(1, 4))},
    ),
    "non-crossing graphs, A054726": Known(
        sympy.sympify("Eq(y**2 + (2*z**2 - 3*z - 2)*y + 3*z + 1, 0)"),
        [1, 1, 2, 8, 48, 352, 2880, 25216, 231168],
        sqrt((99 * sqrt(2) - 140) / pi) / 4,
        6 + 4 * sqrt(2),
        "-3/2",
        first_terms=(1, 1),
    ),
}

KNOWN = SYSTEMS | CLOSED_FORMS | POLYNOMIALS


@cache
def series_of(name):
    return derive(KNOWN[name].equation, KNOWN[name].first_terms)


def close_to(values):
    return pytest.approx([float(value) for value in values], rel=1e-12, abs=0)


@pytest.mark.parametrize("name", KNOWN)
def test_the_terms_are_the_known_ones(name):
    known = KNOWN[name]
    at_one = {sympy.Symbol(mark): 1 for mark in known.marks}
    terms = series_of(name).terms(len(known.terms))
    assert [sympy.sympify(term).subs(at_one) for term in terms] == known.terms


@pytest.mark.parametrize("name", KNOWN)
def test_the_asymptotics_are_the_known_ones(name):
    known, found = KNOWN[name], series_of(name).asymptotics()
    constants = known.constant if isinstance(known.constant, tuple) else (known.constant,)
    assert (found.exponent, found.period) == (Rational(known.exponent), len(constants))
    assert [float(found.growth)] == close_to([known.growth])
    assert list(map(float, found.constants)) == close_to(constants)
    assert found.mean.keys() == found.variance.keys() == known.marks.keys()
    for mark, moments in known.marks.items():
        assert [float(found.mean[mark]), float(found.variance[mark])] == close_to(moments)
