"""`derive` on expressions with roots, and on lines from the OEIS."""

from fractions import Fraction
from math import comb

import pytest
import sympy

from holobij.holonomic import derive

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(12)]
x = sympy.Symbol("x")


@pytest.mark.parametrize(
    "formula",
    [
        "(1 - sqrt(1 - 4x))/(2x)",
        "C(x) = (1 - (1 - 4x)^(1/2))/(2x)",
        "2/(1 + (1 - 4z)^0.5)",
        "2/(1 + √(1 − 4t))",
        "(1 - Sqrt[1 - 4 x])/(2 x)",
        r"$C(z) = \frac{1 - \sqrt{1 - 4z}}{2z}$",
        r"\frac{2}{1 + \sqrt[4]{(1 - 4z)^2}}",
        (1 - sympy.sqrt(1 - 4 * x)) / (2 * x),
        sympy.Eq(sympy.Function("C")(x), 2 / (1 + sympy.sqrt(1 - 4 * x))),
        "G.f.: (1 - sqrt(1 - 4*x)) / (2*x).",
        "G.f.: A(x) = (1 - sqrt(1 - 4*x)) / (2*x).",
        "%F A000108 O.g.f.: 2/(1 + sqrt(1 - 4*x)).",
        "G.f. A(x) satisfies A(x) = 1 + x*A(x)^2.",
        "G.f. A(x) satisfies: A = 1/(1 - x*A).",
        "The g.f. satisfies A(x) = 1 + x*A(x)^2. (End)",
        "Expansion of 2/(1 + sqrt(1 - 4*x)) in powers of x.",
        "Expansion of g.f. 2/(1 + sqrt(1 - 4*x)).",
        "Expansion of 1/(1 - q*c) in powers of q, where c = 1 + q*c^2.",
        "Empirical g.f.: 2/(1 + sqrt(1 - 4*x)). – A. N. Author, Mar 03 2004",
        "G.f.: 2/(1 + sqrt(1 - 4*x)). [corrected by _A. N. Author_]",
        "G.f.: 1 + x*c(x)^2, where c(x) = (1 - sqrt(1 - 4*x))/(2*x) is the g.f. of A000108.",
        "C[x] == 1 + x C[x]^2",
        "Tree = 1 + z Tree^2",
        r"\begin{equation}\label{c} C = \displaystyle\cfrac{1}{1 - zC} \tag{2} \end{equation}",
    ],
    ids=str,
)
def test_formulas_as_people_write_them(formula):
    assert derive(formula).terms(12) == CATALAN


@pytest.mark.parametrize(
    ("formula", "terms"),
    [
        ("sqrt(1 - 4x)", [1, -2, -2, -4]),
        ("-sqrt(1 - 4x)", [-1, 2, 2, 4]),
        ("sqrt(x^2 + x^3)", [0, 1, Fraction(1, 2), Fraction(-1, 8)]),
        ("sqrt((x - 1)^2)", [1, -1, 0, 0]),
        ("sqrt(1 + x) - sqrt(1 - x)", [0, 1, 0, Fraction(1, 8)]),
        ("sqrt(1 + x) sqrt(1 - x) - sqrt(1 - x^2)", [0, 0, 0, 0]),
        ("(1 - 9x)^(-1/3)", [1, 3, 18, 126]),
        ("(8 + x)^(1/3)", [2, Fraction(1, 12), Fraction(-1, 288), Fraction(5, 20736)]),
        ("sqrt(2 + x)", [sympy.sqrt(2) * c / 128 for c in (128, 32, -4, 1)]),
        ("sqrt(2) + sqrt(3) + x", [sympy.sqrt(2) + sympy.sqrt(3), 1, 0, 0]),
        ("y = z + y^(1/2)", [1, 2, -1, 2]),
    ],
)
def test_the_expression_fixes_the_branch(formula, terms):
    assert derive(formula).terms(4) == terms


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("G.f.: exp(x/(1 - x)).", "not algebraic: it has exp"),
        ("G.f.: -log(1 - x).", "not algebraic: it has log"),
        ("G.f.: hypergeom([1/2, 1/2], [1], 16*x).", "hypergeom"),
        ("G.f.: Product_{k>=1} 1/(1 - x^k).", "Product"),
        ("G.f.: Sum_{n>=0} x^(n^2).", "Sum"),
        (sympy.sin(x) / (1 - x), r"sin\(x\), which is not algebraic"),
        ("G.f. A(x) satisfies A(x) = x + A(x^2).", "not algebraic"),
        ("E.g.f.: 1/sqrt(1 - 2*x).", "e.g.f., whose coefficients are not the terms"),
        ("(1 + sqrt(1 - 4x))/(2x)", "power series"),
        ("sqrt(x)", "power series"),
        ("sqrt(x - 1)", "negative|positive"),
        ("1/(sqrt(1 - x)^2 - 1 + x)", "zero"),
        ("G.f.: 1/(1 - x) - Paul", "'Paul' is no formula"),
        ("G.f.: 1/(1 - Pi*x).", "'Pi' is no formula"),
        ("G.f.: 1/(1 - x*C).", "C has no formula"),
        ("G.f.: x^2/(1 - x); a(n) = 1.", r"a\(n\) is no series in x"),
        ("Expansion of 1/(1 - x^2) in powers of x^2.", "powers of a letter"),
        ("Expansion of e.g.f. 1/(1 - x).", "e.g.f., whose"),
        ("y = 1 + x + O(x^2)", "it has O"),
        ("y = sqr(1 - 4x)", "it has sqr"),
        ("y = √1 − 4x", "put brackets"),
        ("y = 1 + ½ x y", "unexpected '½'"),
        ("y = 1 + xⁿ", "unexpected 'ⁿ'"),
        ("y[x] == 1 + x y[x^2]", "not algebraic"),
        ("y = 1 + y^2 x   (2)", "equation's number"),
        ("eq := 1 + x*y^2 - y;", "'eq' is no formula"),
        ("uy := 1 + x*y^2 - y;", "only one can be defined"),
        ("G.f.: A(x) = 1/(1 - x*C).", "C has no formula"),
        ("G.f.: 1/(1 - x) = 1/(1 - 2*x).", "chain are not seen to agree"),
        ("G.f. satisfies A(x) = 1 + x*A(x)^2 = 1/(1 - x*A(x)^2).", "chain are not seen to agree"),
        ("G.f.: x*c, where c = 1/(1 - x) = 1 + x*c = 1 + x.", "chain are not seen to agree"),
        ("G.f.: x*c(x)^2 = c(x) - 1.", "either side"),
    ],
    ids=str,
)
def test_refusals(formula, cause):
    with pytest.raises(ValueError, match=cause):
        derive(formula)


@pytest.mark.parametrize(
    ("line", "variable"),
    [
        ("G.f. G(t,z) satisfies G = 1 + t*z*G.", "z"),
        ("Expansion of 1/(1 - t*x) in powers of t.", "t"),
    ],
)
def test_which_of_two_letters_is_the_variable(line, variable):
    assert derive(line).variable.name == variable


def test_irrational_terms_with_a_parameter():
    u, root = sympy.Symbol("u"), sympy.sqrt(2)
    assert sympy.expand(derive("sqrt(2 + z)/(1 - u z)").term(1)) == root * u + root / 4
    assert derive("u sqrt(2 + z)").terms(2) == [root * u, root * u / 4]


def test_first_terms_cannot_change_the_branch_of_a_formula():
    with pytest.raises(ValueError, match="starts with"):
        derive("sqrt(1 - 4x)", [-1])


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("G.f.: (1-sqrt(1-4*x))/(2*x) [Stanley]", [1, 1, 2, 5]),
        (
            "G.f.: (1 + x - sqrt(1 - 6*x + x^2))/(4*x) = 2/(1 + x + sqrt(1 - 6*x + x^2)).",
            [1, 1, 3, 11],
        ),
        ("G.f. A(x) satisfies A(x) = 1 + x*A(x)^3 = 1/(1-x*A(x)^2).", [1, 1, 3, 12]),
        (
            "G.f.: A(x) = (1 - sqrt(1 - 4*x))/(2*x), and satisfies A(x) = 1 + x*A(x)^2.",
            [1, 1, 2, 5],
        ),
        ("G.f. t(x) satisfies t(x) = x + x*t(x)^2", [0, 1, 0, 1]),
        ("G.f.: t = x + x*t^2", [0, 1, 0, 1]),
        ("G.f.: 2 [Sqrt(1-4x)]^(-1)", [2, 4, 12, 40]),
        ("G.f.: Forest = 1 + x [Tree + 1]; Tree = x + x*Tree^2", [1, 1, 1, 0]),
        ("G.f.: 1/(1-x-x^2). [From a(n) = a(n-1) + a(n-2)]", [1, 1, 2, 3]),
        pytest.param("G.f.: " + " " * 4900 + "1/(1-x)", [1, 1, 1, 1], id="many spaces"),
        ("Expansion of 1/(1-3*x) in increasing powers of x.", [1, 3, 9, 27]),
        ("G.f.: 1/(1-x) = 1 + x + x^2 + ...", [1, 1, 1, 1]),
        ("G.f.: A(x) = 1/(1-2*x) = Sum_{n>=0} (2*x)^n = 1 + 2*x*A(x).", [1, 2, 4, 8]),
        ("G.f.: x*A(x)^2 - A(x) + 1 = 0.", [1, 1, 2, 5]),
        ("y = z + y^2 z*(2)", [0, 1, 0, 2]),
        ("y = z + z[z]", [0, 1, 1, 0]),
    ],
)
def test_what_follows_a_formula(text, terms):
    assert derive(text).terms(4) == terms


def test_a_word_whose_capital_also_comes_alone_is_a_product():
    assert derive("Bab = z + B^2", [0], values={"a": 1, "b": 1}).terms(4) == [0, 1, 1, 2]
    assert derive("Auy = 1 + z y^2", values={"A": 1, "u": 1}).terms(4) == [1, 1, 2, 5]


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("a(n) = 2*n + 1.", "give the terms to guess"),
        ("D-finite with recurrence: (n+1)*a(n) = (4*n-2)*a(n-1).", "give the terms to guess"),
        ("G.f.: a(n) = n^2", "give the terms to guess"),
        ("G.f.: y = A(x) = 1 + x*y^2", "the next equation, not '='"),
        ("G.f.: 1/(1-x*c), where c = C = (1-sqrt(1-4*x))/(2*x)", "the next equation, not '='"),
        ("G.f.: A(x) = 1/(1-x*B) and satisfies B = 1+x", "leave out words"),
        ("Expansion of 1/(1+x) in powers of x - 1", "powers of a letter, not of x - 1"),
        ("G.f.: 1. - A(x) + x*A(x)^2 = 0", r"unexpected '\.'"),
        ("A001006", "paste the line with the G.f."),
        ("G.f.: (1/x)*Series_Reversion(x/(1+x)^3).", r"solves f\(y\) = x"),
        ("G.f.: x*c(x)^3, where c(x) is the g.f. of A000108.", "write out its formula"),
    ],
)
def test_other_lines_of_the_oeis_are_told_what_to_do(text, hint):
    with pytest.raises(ValueError, match=hint):
        derive(text)
