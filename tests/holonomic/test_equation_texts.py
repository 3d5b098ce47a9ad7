"""Seeded properties of the readers of equations and of terms."""

import random
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import holobij
from holobij.holonomic import derive
from holobij.holonomic.operators.printing import as_latex, as_text
from holobij.holonomic.reading.equation import exact
from holobij.holonomic.reading.sequences import terms_of

EQUATIONS = [
    "y = 1 + z y^2",
    "M = E + z E M; E = 1 + z^2 E",
    "G.f.: c(x)^2, where c(x) = 1/(1 - x). - _A. N. Author_, Mar 3 2004",
    "G.f. A(x) satisfies A(x) = 1 + x*A(x).",
    r"\begin{align} C(z) &= \frac{1}{\sqrt{1 - 4z}} \end{align}",
]
IN_EQUATIONS = [*"()[]{}^*/+-=,;. 012yzxuA_\n√²½\\", "", "", "sqrt", "(x)", " where ", ":=", "/0"]
TERMS = [
    "1, -1, 2/3, 5, ...",
    "# b\n0 1\n1 1\n2 2\n",
    'n,a\n"0","1"\n"1","4"',
    "%S A000108 1,2,\n5",
]
IN_TERMS = [*"019,; \n\t\r.-/#\"'[](){}…a²", "", "", "...", "```"]


def mutated(rng, text, pieces):
    for _ in range(rng.randint(1, 3)):
        place = rng.randrange(len(text) + 1)
        text = text[:place] + rng.choice(pieces) + text[place + rng.choice([0, 1, 1, 5]) :]
    return text


@pytest.mark.parametrize(
    ("read", "texts", "pieces"),
    [(derive, EQUATIONS, IN_EQUATIONS), (lambda text: terms_of(text, None), TERMS, IN_TERMS)],
    ids=["equations", "terms"],
)
def test_damaged_text_is_read_or_refused_in_our_own_words(read, texts, pieces):
    rng, refused = random.Random(0), 0
    for _ in range(300):
        text = mutated(rng, rng.choice(texts), pieces)
        try:
            read(text)
        except ValueError as error:
            refused += 1
            raised_in = pytest.ExceptionInfo.from_exception(error).traceback[-1].path
            assert raised_in.is_relative_to(Path(holobij.__file__).parent), text
    assert 100 < refused < 290


@pytest.mark.parametrize("write", [as_text, as_latex])
def test_a_written_polynomial_reads_back(write):
    rng, letters = random.Random(0), sympy.symbols("y z u alpha a_1")

    def term():
        number = sympy.Rational(rng.randint(-20, 20), rng.choice([1, 1, 7]))
        return number * sympy.prod(x ** rng.choice([1, 2, 11]) for x in rng.sample(letters, 2))

    for _ in range(25):
        polynomial = term() + term() + term() + rng.randint(-3, 3)
        assert sympy.expand(exact(write(polynomial))) == polynomial


@pytest.mark.parametrize("separator", [",", ", ", " , ", ";", "; ", " ", "\t", "\n", ",\r\n"])
def test_written_terms_read_back(separator):
    rng = random.Random(separator)
    for _ in range(10):
        sizes = [10 ** rng.randint(0, 4) for _ in range(8)]
        terms = [Fraction(rng.randint(-size, size), rng.choice([1, 1, 1, 3])) for size in sizes]
        opening, closing = rng.choice([("", ""), "[]", "()", "{}"])
        assert terms_of(opening + separator.join(map(str, terms)) + closing, None) == (0, terms)
        if "\n" not in separator:
            table = "\n".join(f"{n}{separator}{term}" for n, term in enumerate(terms, 3))
            assert terms_of(table, None) == (3, terms)


def test_long_runs_of_spaces_and_dots():
    assert terms_of("1" + " " * 10**6 + "2" + " ." * 10**5, None) == (0, [1, 2])


@pytest.mark.parametrize("label", ["(3)", "(2.1)", "[3]", "(3a)", "(2-1)", "(iv)", "(b)", "3"])
@pytest.mark.parametrize(
    "text",
    [
        "y = z(1 + y + y^2)\t@",
        "y = z(1 + y + y^2) @",
        "y = z(1 + y + y^2)\n@",
        r"y = z(1 + y + y^2) \qquad @",
        "y = z(1 + y) @\n + z y^2",
        "@   y = 1 + z*y^2",
        "@\ny = 1 + z*y^2",
        "A = z(1 + B) @\nB = z(1 + A^2)",
        "A = z(1 + B), @\nB = z(1 + A^2)",
        "A = z(1 + B)\n@\tB = z(1 + A^2)",
    ],
)
def test_an_equations_number_is_never_a_factor(text, label):
    with pytest.raises(ValueError, match="number|'iv' is no formula|new line"):
        derive(text.replace("@", label))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(2) -y + 1 + z y^2 = 0", "in front"),
        ("y = 1 + z y^2 --- (2)", "unexpected '-'"),
        ("A[x] == 1 + x F[A[x]]", "F may be a function"),
        ("A(x) = 1 + x*u(x*A(x))", "u may be a function"),
        ("- y = 1 + z y^2", "in front"),
        ("A(x) = 1 + x*EULER(A(x))", "'EULER' is no formula"),
        ("y = 1 + z y^2 for all z", "'for' is no formula"),
        ("y = 1 + z y^2 для z", "'для' is no formula"),
        ("Put y = 1 + t y^2", "'Put' is no formula"),
        ("Catalan\ny = 1 + z y^2", "'Catalan' is no formula"),
        ("Tree = z Forest; Forest = 1 + Trees Forest", "'Trees' is no formula"),
        ("y = 1 + ab z y^2", r"write a\*b for a product"),
        ("y = 1 + z y^2 using z", "'using' is no formula"),
        ("A(x) = 1 + x*F(A(x))", "F may be a function"),
        ("y = 1 + z phi(1 + y)", "phi may be a function"),
        ("y = z(1 + y)\n(1 + z)", "a new line goes on with"),
        ("y = 1 + z\u200by^2", r"column 10: unexpected '\\u200b'"),
    ],
)
def test_what_could_be_read_in_two_ways_is_refused(text, cause):
    with pytest.raises(ValueError, match=cause):
        derive(text)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("y = 1 + uvzy^2", "y = 1 + u*v*z*y^2"),
        ("y = 1 + az + bzy + abzy^2", "y = 1 + a*z + b*z*y + a*b*z*y^2"),
        ("y = z(1 + u(y + y^2))", "y = z*(1 + u*(y + y^2))"),
        ("y = z(p + p(y + y^2))", "y = z*p*(1 + y + y^2)"),
        (r"y = 1 + \alpha\beta zy^2", "y = 1 + alpha*beta*z*y^2"),
        ("y = 1 + (1/2) z y^(2) z", "y = 1 + z^2*y^2/2"),
        ("\ufeffy = 1 + z y^2", "y = 1 + z*y^2"),
        ("y = (1)/(1 - z) # a comment", "y = 1/(1 - z)"),
        (r"A &= z + B \tag*{1} \\[2pt] B &= z A^2 \tag{2}", "A = z + z*A^2"),
    ],
)
def test_products_that_are_plain(text, plain):
    assert derive(text) == derive(plain)


def test_a_word_with_a_value_is_one_name():
    assert derive("y = 1 + rate*z*y", values={"rate": 3}).terms(3) == [1, 3, 9]
