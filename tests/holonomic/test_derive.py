import json
import pickle
import random
from fractions import Fraction
from math import comb, factorial

import pytest
import sympy

import holobij as hb
from holobij.holonomic import algebraic, derive

y, z, u = sympy.symbols("y z u")

# Each sequence comes from a formula, or from the OEIS entry named.
LITERATURE = [
    *(
        (f"y = 1 + z y^{k}", [], [comb(k * n, n) // (k * n - n + 1) for n in range(12)])
        for k in range(2, 8)
    ),
    ("y = 1 + z y + z y^2", [], [1, 2, 6, 22, 90, 394, 1806, 8558]),  # A006318
    ("2y^2 - (1 + z)y + z", [0], [0, 1, 1, 3, 11, 45, 197, 903]),  # A001003
    (
        "27z^2 y^2 + (1 - 18z)y + 16z - 1",
        [],
        [2 * 3**n * comb(2 * n, n) // (n + 1) // (n + 2) for n in range(12)],
    ),
    ("(1 - 4z) y^2 = 1", [1], [comb(2 * n, n) for n in range(12)]),
    (
        "(1 - 6z + z^2) y^2 = 1",
        [1],
        [sum(comb(n, k) * comb(n + k, k) for k in range(n + 1)) for n in range(12)],
    ),
    ("y^3 + y^2 - 3z y + 2z^2 = 0", [0, 1], [0, 1, 1, 4, 23, 156, 1162]),  # A007297
    ("y = z (1 + y)^5", [], [0] + [comb(5 * n, n - 1) // n for n in range(1, 12)]),
    ("y = 1 + z y + z^2 y (y - 1)", [], [1, 1, 1, 2, 4, 8, 17, 37, 82, 185]),  # A004148
    ("y = z (1 + y + y^2 + y^3)", [], [0, 1, 1, 2, 5, 13, 36, 104, 309]),  # A036765
]


@pytest.mark.parametrize(("equation", "start", "terms"), LITERATURE, ids=str)
def test_known_sequences(equation, start, terms):
    series = derive(equation, start)
    assert series.terms(len(terms)) == terms
    assert {type(term) for term in series.terms(len(terms))} == {int}
    assert series.satisfies(series.ode.equation)
    assert series.satisfies(series.ode.homogeneous().equation)
    assert series.ode.homogeneous().rhs == 0


def by_iteration(coefficients, length):
    """Solve y = z * sum(c z^j y^i) by substituting it into itself."""
    series = [0] * length
    for _ in range(length):
        powers = [[1] + [0] * (length - 1)]
        for _ in range(5):
            powers.append(
                [sum(powers[-1][k] * series[n - k] for k in range(n + 1)) for n in range(length)]
            )
        series = [
            sum(c * powers[i][n - 1 - j] for (i, j), c in coefficients.items() if n > j)
            for n in range(length)
        ]
    return series


@pytest.mark.parametrize("seed", range(40))
def test_random_equations_agree_with_the_direct_series(seed):
    rng = random.Random(seed)
    coefficients = {(rng.randrange(6), rng.randrange(2)): rng.randint(-3, 3) for _ in range(4)}
    coefficients[0, rng.randrange(2)] = 1
    series = derive(y - z * sum(c * y**i * z**j for (i, j), c in coefficients.items()))
    length = series.recurrence.start + 12
    assert series.terms(length) == by_iteration(coefficients, length)


@pytest.mark.parametrize(
    "text",
    [
        "B = z + 2uzB + z B**2",
        "B(z) = z + 2 u z B(z) + zB(z)^2.",
        "z − B + 2·u·z·B + z×B²",
        r"$$B(z,u) = z \left( 1 + 2u\cdot B(z,u) + B(z,u)^{2} \right)$$",
        r"\[ \frac{B}{z} = 1 + 2uB + B^2, \]",
        "𝐵 = 𝑧(1 + 2𝑢𝐵 + 𝐵²)\r\n",
        "0.5 B == z/2 + u z B + z/2*B^2",
        "-B + z(1 + B(2u + B))",
        "T = x + 2u x T + x T^2",
        "w(s) = s + 2u s w + s w^2",
        "z = y/(1 + 2uy + y^2)",
    ],
)
def test_equations_as_people_write_them(text):
    assert derive(text).terms(4) == [0, 1, 2 * u, 4 * u**2 + 1]


def test_sympy_input():
    b = sympy.Function("B")(z)
    for equation in (sympy.Eq(y, z + z * y**2), z + z * y**2 - y, sympy.Eq(b, z + 1.0 * z * b**2)):
        assert derive(equation).terms(6) == [0, 1, 0, 1, 0, 2]
    p, q, weight = sympy.symbols("p q lambda", positive=True)
    assert derive(p - q - weight * q * p**2, unknown=p, variable=q).term(3) == weight
    assert derive(r"y = z + \lambda_1 z y^2").term(3) == sympy.Symbol("lambda_1")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("y = z exp(y)", "not algebraic: it has exp"),
        ("y = z + 2^y", "exponent y"),
        ("B(z) = z + B(z^2)", "not algebraic"),
        ("y = 1 + z y(z^2)", "not algebraic"),
        ("y = 1 + z y(-z)", "not algebraic"),
        ("C(z) = 1 + z C^2(z^2)", "not algebraic"),
        ("C = 1 + z C^2(z^2)", "not algebraic"),
        ("C(z) = z + z C^{-1}(z)", "not algebraic"),
        ("GF(x) = 1 + x*GF(x)^2", "'GF' is no formula"),
        ("x N^2 + (xy - x - 1) N + 1", "in x solves the equation for y.*--unknown"),
        ("y = z phi(y)", "no series in z"),
        ("T = z SET(T)", "it has SET"),
        ("T = z seq(T)", "the only function is Seq"),
        ("y = z + 1e-3 z y^2", "in full"),
        ("y' = y", "derivative"),
        ("A(z) = z B(z)", "one unknown function"),
        ("y = z + z y^13", "limits are 12"),
        ("y = 9^9^9^9", "past the limit"),
        ("y = (1 + a + b + c + d + y + z)^50", "past the limit"),
        ("y = z(1 + a y + b y^2 + c y^3 + d y^4 + e y^5 + f y^6)", "past the limit"),
        ("y = " + "(" * 999 + "z" + ")" * 999, "nested"),
        ("__import__('os').system('true')", "column 1: unexpected '_'"),
        ("y = z + (z y^2", r"\( at line 1, column 9 is still open"),
        ("y = z + z y2", "digit follows y"),
        ("y = z / 2y", "ambiguous"),
        ("y = 1/(z - z)", "divides by zero"),
        ("", "the text is empty"),
        ("y = y", "says nothing"),
        ("a = b c + a^2", "cannot tell"),
        ("y^2 = z", "no power series"),
        ("z y = 1", "no power series"),
        ("(y^2 - 2)^2 = z", "no power series"),
        ("y = z + y^2", r"several.*\[0\], \[1\]"),
        ("y^2 = z^2 (1 + z)", r"several.*\[0, -1\], \[0, 1\]"),
        ("(y - z)(y - z - z^3) = 0", r"several.*\[0, 1, 0, 0\], \[0, 1, 0, 1\]"),
        ("y^2 = 2 + z", r"several.*\[sqrt\(2\)\]"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ValueError, match=cause):
        derive(text)


@pytest.mark.parametrize(
    "text",
    [
        "C(x) = 1 + xC^2(x)",
        "C(x) = 1 + x C^{2}(x)",
        "C(x) = 1 + xC²(x)",
        "y = 1 + z y^2(z)",
        "y = 1 + y^2(z + 0)",
        "xC(x) = x + xxC(x)^2",
        "C(u, z) = 1 + z C^2(u, z)",
        r"\mathcal{C}(z) = 1 + z\,\mathcal{C}^2(z)",
    ],
)
def test_powers_as_papers_write_them(text):
    assert derive(text).terms(6) == [1, 1, 2, 5, 14, 42]


def test_the_letters_can_be_named(cli):
    narayana = "x N^2 + (xy - x - 1) N + 1"
    assert "1, y, " in cli("derive", narayana, "--unknown", "N")
    assert "1, u, u^2" in cli("derive", "y = 1 + u z y", "--variable", "z")
    assert "1, z, z^2" in cli("derive", "y = 1 + u z y", "--variable", "u")


def test_an_equation_in_a_missing_parameter_gets_no_verdict():
    with pytest.raises(ValueError, match="letter u"):
        derive(hb.weighted_trees, values={"u": 2}).satisfies(hb.H.equation())
    f = sympy.Function("F")(u, z)
    assert derive("y = 1 + u z y").satisfies(sympy.Eq(f.diff(z), u * f**2))


def test_first_terms_choose_a_series():
    assert derive("y = z + y^2", [1]).terms(4) == [1, -1, -1, -2]
    assert derive("y^2 = z^2 (1 + z)", [0, -1]).terms(4) == [0, -1, Fraction(-1, 2), Fraction(1, 8)]
    assert derive("y^2 = u^2 + z", ["u"]).terms(2) == [u, 1 / (2 * u)]
    assert derive("y^2 = 2 + z", [sympy.sqrt(2)]).term(1) == sympy.sqrt(2) / 4
    with pytest.raises(ValueError, match=r"starts with \[0, 2\].*\[0\], \[1\]"):
        derive("y = z + y^2", [0, 2])


@pytest.mark.parametrize(
    ("equation", "start", "order", "terms"),
    [
        ("y (1 - z - z^2) = z", [], 0, [0, 1, 1, 2, 3, 5, 8]),
        ("y = 1 + z^5", [], 0, [1, 0, 0, 0, 0, 1, 0, 0]),
        ("y = 0", [], 0, [0, 0]),
        ("z (y - z - z y^2)^2 (z y - 1)", [], 1, [0, 1, 0, 1, 0, 2]),
        ("(y - 1)(y - z - z y^2)", [1], 0, [1, 0, 0]),
        ("(y - 1)^2 = z^18 (1 - 4z)", [1] + [0] * 8 + [1], 1, [1] + [0] * 8 + [1, -2, -2, -4]),
    ],
)
def test_awkward_equations(equation, start, order, terms):
    series = derive(equation, start)
    assert (series.ode.order, series.terms(len(terms))) == (order, terms)


def test_a_parameter_at_an_awkward_value():
    at_two = derive(hb.weighted_trees, values={"u": 2})
    assert at_two.terms(6) == [0, 1, 2, 5, 14, 42]
    assert at_two.recurrence.order == 1
    assert derive(hb.weighted_trees).term(5).subs(u, 2) == 42


def test_a_far_term():
    assert derive("y = 1 + z y^2").term(20_000) == comb(40_000, 20_000) // 20_001


def test_other_forms():
    series = derive("B = z + z B^2")
    theta, b = sympy.symbols("θ B", commutative=False)
    assert series.ode.theta_form().args == ((theta + 1) * b, 2 * z + 4 * z**2 * theta * b)
    assert series.ode.latex(theta=True) == r"(\theta + 1) B = 2 z + 4 z^{2} \theta B"
    a, n = sympy.Function("a"), sympy.Symbol("n")
    assert sympy.expand(series.recurrence.equation.rhs - 4 * (n - 2) * a(n - 2)) == 0
    ternary = derive("y = 1 + z y^3").to_holonomic().series(n=6).removeO()
    assert ternary.coeff(z, 4) == factorial(12) // factorial(4) // factorial(9)


def test_a_parameter_called_theta_is_not_the_operator():
    ode = derive("y = 1 + θ z y^2").ode
    assert ode.text(theta=True) == "(ϑ + 1)*y = 1 + 2*z*θ*(2*ϑ + 1)*y"
    assert {s.name for s in ode.theta_form().free_symbols} == {"y", "z", "θ", "ϑ"}


def test_values_and_first_terms_as_text(cli):
    assert "sqrt(2), sqrt(2)/4" in cli("derive", "y^2 = 2 + z", "--first-terms", "[sqrt(2)]")
    for value in "u=2=3", "u=f(x)":
        assert "no number" in cli("derive", "y = 1 + u z y", "--set", value, status=2)
    assert "'half' is no formula" in cli("derive", "y = 1 + u z y", "--set", "u=half", status=2)
    with pytest.raises(ValueError, match="no parameter w"):
        derive("y = 1 + u z y", values={"u": "w", "w": 2})


def test_latex_has_every_digit(cli):
    written = cli("derive", "y = 1 + 10^900 u z y/3", "--latex", "--terms", 6)
    assert rf"\frac{{1{'0' * 4500} u^{{5}}}}{{243}}" in written


def test_the_certificates_can_fail(monkeypatch):
    with monkeypatch.context() as patch:
        found = algebraic.least_order_ode
        patch.setattr(algebraic, "least_order_ode", lambda p: (found(p)[0], 3 * found(p)[1]))
        with pytest.raises(ArithmeticError, match="certificate"):
            derive("y = z + z y^2")
    monkeypatch.setattr("holobij.holonomic.operators.recurrence._exact_quotient", lambda a, b: a)
    with pytest.raises(ArithmeticError, match="wrong terms"):
        derive("y = z + z y^2")


def test_a_users_bijection_states_its_equation():
    dyck = hb.CombinatorialClass("D", objects=lambda n: [])
    first_return = hb.Bijection(hb.Z**0 + hb.Z * dyck * dyck, dyck, forward=str)
    assert derive("C = 1 + x C^2").satisfies(first_return.equation())
    assert not derive("C = 1 + x C^3").satisfies(first_return.equation())
    to_trees = hb.Bijection(dyck, hb.binary_trees, forward=str, size_map=lambda k: 2 * k + 1)
    assert to_trees.equation().args == (sympy.Function("B")(z), z * sympy.Function("D")(z**2))


def test_the_command(cli):
    assert "0, 1, 0, 1, 0, 2\n" in cli("derive", "y = z + z*y^2", "--terms", 6)
    assert r"\theta" in cli("derive", "-y + z + z*y^2", "--latex")
    facts = json.loads(
        cli("derive", "y = uz + y^2", "--json", "--first-terms", 0, "--set", "u=1/2")
    )
    assert (facts["ode"]["order"], facts["terms"][:3]) == (1, ["0", "1/2", "1/4"])
    assert "[0], [1]" in cli("derive", "y = z + y^2", status=2)


def test_the_count_command(cli):
    assert cli("count", "binary", 37, "--internal") == "45950804324621742364\n"
    assert len(cli("count", "binary", 10_000, "--internal").strip()) == 6015
    assert cli("count", "motzkin", 40) == "22944749046030949\n"
    assert [int(cli("count", "motzkin", n, "--internal")) for n in range(5)] == [1, 2, 6, 22, 90]
    assert [int(cli("count", "motzkin", 5, "--unary", k)) for k in range(6)] == [2, 0, 6, 0, 1, 0]
    assert sum(int(cli("count", "motzkin", 4, "--internal", "--unary", k)) for k in range(10)) == 90
    assert [cli("count", "binary", n) for n in (0, 4)] == ["0\n", "0\n"]
    assert "up to size 1,000,000" in cli("count", "motzkin", 10**9, status=2)


def test_results_are_equal_if_they_state_the_same():
    def results(*arguments):
        series = derive(*arguments)
        return [series, series.ode, series.recurrence]

    cases = [
        ("y = 1 + z y^2",),
        ("y = 1 + 2z y^2",),
        ("y = 1 + u z y^2",),
        ("y = 1 + v z y^2",),
        ("y = 1 + z y^3",),
        ("sqrt(2 + z)/(1 - u z)",),
        ("y^3 = 2 + z", ["2^(1/3)"]),
    ]
    first, again = ([x for case in cases for x in results(*case)] for _ in range(2))
    for others in again, pickle.loads(pickle.dumps(again)):
        assert [[a == b for b in others] for a in first] == [[a is b for b in first] for a in first]
        assert list(map(hash, first)) == list(map(hash, others))
    small, large = (results("y = z + y^2", [start]) for start in (0, 1))
    assert [a == b for a, b in zip(small, large, strict=True)] == [False, True, False]
    assert [a == b for a, b in zip(first, results("C = 1 + x C^2"), strict=False)] == [0, 0, 1]


def test_asymptotics_and_conjectures_are_values():
    def results(k):
        found = derive(f"y = z({k} + uy + y^2)").asymptotics()
        return {found, hb.holonomic.guess([k**n * factorial(n) for n in range(12)])}

    assert results(1) == pickle.loads(pickle.dumps(results(1))) and not results(1) & results(4)


@pytest.mark.parametrize("k", [2**31, 2**32, 2**70])
def test_large_coefficients_are_factored(k):
    system = derive(f"A = 1/((1 - {k}z B)(1 - z B)); B = 1 + z A")
    assert system.terms(3) == [1, k + 1, k * k + 2 * k + 2]
    assert derive(f"(y - 1 - z)(y - {k} - {k}z) = 0", [k]).terms(3) == [k, k, 0]
    marked = derive(f"1/((1 - {k}u z)(1 - u z))").asymptotics()
    assert (marked.growth, marked.mean) == (k, {"u": 1})
