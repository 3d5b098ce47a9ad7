"""`derive` and `Grammar.from_equations` read one language."""

import random
import subprocess
import sys

import pytest
import sympy

import holobij as hb
from holobij.holonomic import derive

from_equations = hb.Grammar.from_equations


def series_of(cls, length):
    """The counts of a type with at most one mark, as polynomials in it."""
    if not cls.marks:
        return list(map(cls.count, range(length)))
    (mark,) = cls.marks
    return [
        sum(cls.count(n, **{mark: k}) * sympy.Symbol(mark) ** k for k in range(3 * length))
        for n in range(length)
    ]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("T = z + zT^2", "T = Z + Z*T^2"),
        ("y = z + uzy^2", "y = Z + u*Z*y^2"),
        ("T = Z + ZT²", "T = Z + Z*T^2"),
        ("𝑇 = 𝑧 + 𝑧*𝑇^2", "T = Z + Z*T^2"),
        ("T = z + z*T(z)^2", "T = Z + Z*T^2"),
        ("T(z, u) = uz + zT^2(z, u)", "T = u*Z + Z*T^2"),
        ("T(s) = s + t s T(s)^2", "T = Z + t*Z*T^2"),
        ("T[x] == x + x T[x]^2", "T = Z + Z*T^2"),
        ("T = x + x^2", "T = Z + Z^2"),
        ("T = x + t x T^2", "T = Z + t*Z*T^2"),
        ("T = q + qT^(1 + 1)", "T = Z + Z*T^2"),
        ("T = z + zT(1 + T)", "T = Z + Z*T*(1 + T)"),
        (r"$$T = z \left(1 + \alpha \cdot T^{2}\right) \tag{3}$$", "T = Z*(1 + alpha*T^2)"),
        (r"\begin{align} M &= E + zEM \\ E &= 1 + z^2 E^2 \end{align}", "M=E+Z*E*M; E=1+Z^2*E^2"),
        ("A_1 = zA_{2}, A_2 = 1 + A_1A_2", "A_1 = Z*A_2; A_2 = 1 + A_1*A_2"),
        ("Tree = zForest where Forest = Seq(Tree)", "Tree = Z*Forest; Forest = Seq(Tree)"),
        ("T = z SEQ(T)", "T = Z*Seq(T)"),
        ("T = uz + zTSeq(T)", "T = u*Z + Z*T*Seq(T)"),
        ("T = Z + T^2", "T = Z + T^2"),
        ("T = leaves*z + zT²", "T = leaves*Z + Z*T^2"),
        ("T = uv*Z + Z*T^2", "T = 'uv'*Z + Z*T^2"),
        ("T = Z + 'x' Z T^2", "T = Z + x*Z*T^2"),
        (
            "tree = z*forest; forest = 'top' + tree*forest",
            "tree=Z*forest; forest='top'+tree*forest",
        ),
        ("T1 = Z + sum*Z*T1^2", "T1 = Z + sum*Z*T1^2"),
        ("A = Z*B. B = 1 + A C C = 1 + Z", "A = Z*B; B = 1 + A*C; C = 1 + Z"),
        ("E = Z + and\nand = Z*E^2", "E = Z + and; and = Z*E^2"),
    ],
)
def test_both_read_a_specification(text, plain):
    grammar = from_equations(text)
    assert grammar == from_equations(plain)
    assert derive(text).terms(6) == series_of(grammar[grammar.types[0]], 6)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T = z + zT^2 - z^3", "column 14: .*no subtraction"),
        ("T = 1 + z*sqrt(1 + z)", "column 11: .*no root"),
        ("T = (1 + z)^(1/2)", "no root or inverse"),
        (r"T = \frac{z}{1 + z}", "no division; write Seq"),
        ("T = z + 0.5zT^2", "whole number"),
        ("zT = z + z^2 T^2", "the name of an unknown"),
        ("T = z + AzT^2 + Az", "A is not defined"),
    ],
)
def test_algebra_that_is_no_specification_is_refused_with_the_cause(text, cause):
    derive(text)
    with pytest.raises(hb.GrammarError, match=cause):
        from_equations(text)


@pytest.mark.parametrize(
    "text",
    [
        "T = z + zT(z^2)",
        "T(z) = z + zT^2(z^2)",
        "T(z) = z + zT(1 + z)",
        "T(z, u) = z + uvzT(z, v)^2",
        "T = z + z f(T)",
        "T = z + z p(1 + T)",
        "T = z + zT2",
        "a(n) = 2*n + 1",
        "Bab = z + B^2",
        "T = z + zT^2 for all z",
        "tree = z*forst; forest = 1 + tree*forest",
        "T = z*Seq(2 + z)",
        "T = z*Seq(u)",
        "T = z*Seq(1 + T)",
    ],
)
def test_both_refuse(text):
    for read in derive, from_equations:
        with pytest.raises(ValueError):
            read(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T = Z + x*Z*T^2", "Z is the size in a grammar, and x is the usual variable"),
        ("T = Z + z*T^2", "Z is the size in a grammar, and z is the usual variable"),
        ("T = z + 'T'*z*T^2", "the mark 'T' needs a name"),
        ("A = 1 + z B = 1 + z", "not '='"),
        ("y2 = 1 + 4z", "digit follows y"),
        ("y = z + u z^2 + u2*z*y", "digit follows u"),
        ("y = 1 + z*exp y", "it has exp"),
    ],
)
def test_a_grammar_that_means_something_else_as_algebra_is_not_derived(text, cause):
    from_equations(text)
    with pytest.raises(ValueError, match=cause):
        derive(text)


def test_the_variable_settles_what_z_is():
    assert derive("T = Z + x*Z*T^2", variable="Z").terms(4) == [0, 1, 0, sympy.Symbol("x")]
    assert derive("T = Z + x*Z*T^2", variable="x").term(0) == sympy.Symbol("Z")


def test_a_sequence_is_no_mere_fraction():
    assert derive("Seq(z + z^2)").terms(6) == [1, 1, 2, 3, 5, 8]
    assert derive("S = Seq(C - 1); C = 1 + zC^2").terms(4) == [1, 1, 3, 10]
    for arguments, cause in [
        (["T = z Seq(T)", [1]], r"starts with \[1\]"),
        (["T - z Seq(T) = 0"], "must define each unknown"),
        (["T = z Seq(1 + z)"], "no constant term"),
    ]:
        with pytest.raises(ValueError, match=cause):
            derive(*arguments)


def random_specification(rng):
    """The same equations as a grammar is typed, and in a random style."""
    unknowns = rng.choice([["T"], ["y"], ["tree"], ["A", "B"], ["Tree", "Forest"], ["A_1", "A_2"]])
    mark = rng.choice(["u", "leaves", "'top'", "alpha", "1"])
    if unknowns == ["tree"] and mark[1:].isalpha():
        mark = f"'{mark}'"  # or it would look like an unknown
    atom = rng.choice("zZ" if mark[1:] else "zZx")
    is_short = len(unknowns[0]) == 1 and mark in "u1"
    times = rng.choice(["*", " * ", "·", r" \cdot ", *(["", " "] if is_short else [])])
    square = rng.choice(["^2", "**2", "²", "^{2}"])
    call = f"({atom})" * (is_short and rng.random() < 0.3)

    def term(factors):
        return times.join(factor for factor in factors if factor != "1")

    def side():
        one, other = (rng.choice(unknowns) for _ in "12")
        lists = rng.choice(["Seq", "SEQ"]) + f"({atom}{times}{one}{call})"
        choices = [
            ([f"{one}^2"], [one + call + square]),
            (["Z", one], [atom, one + call]),
            ([f"Seq(Z*{one})"], [lists]),
            ([f"(1 + {one})"], [f"(1 + {one}{call})"]),
        ]
        (plain, styled), k = rng.choice(choices), rng.choice("123")
        return (
            f"Z + {k}*{mark}*Z*{'*'.join(plain)} + Z^2*{other}",
            f"{atom} + {term([k, mark, atom, *styled])} + {term([atom + square, other + call])}",
        )

    sides = {name: side() for name in unknowns}
    return (
        "; ".join(f"{name} = {plain}" for name, (plain, _) in sides.items()),
        rng.choice(["; ", "\n", ", "]).join(f"{k}{call} = {s}" for k, (_, s) in sides.items()),
    )


@pytest.mark.parametrize("seed", range(60))
def test_a_random_specification_has_the_same_counts_through_both(seed):
    plain, styled = random_specification(random.Random(seed))
    grammar = from_equations(plain)
    assert from_equations(styled) == grammar
    cls = grammar[grammar.types[0]]
    weighted = [sympy.S(term).subs(dict.fromkeys(cls.marks, 2)) for term in series_of(cls, 8)]
    for text in plain, styled:
        assert derive(text, values=dict.fromkeys(cls.marks, 2)).terms(8) == weighted


def test_a_grammar_is_read_without_sympy():
    program = (
        "import sys, holobij; holobij.Grammar.from_equations('T(z) = z + zT²(z)');"
        "assert 'sympy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
