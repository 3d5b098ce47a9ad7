"""`asymptotics`, against laws that follow from a formula for the terms."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction

import flint
import mpmath
import pytest
import sympy
from sympy import Rational, gamma, pi, sqrt

import holobij as hb
from holobij.holonomic import asymptotics, derive
from holobij.holonomic.singularities import moments

HALF = Rational(1, 2)


@pytest.mark.parametrize(
    ("equation", "constant", "growth", "exponent"),
    [
        ("y = 1 + z y^2", 1 / sqrt(pi), 4, -3 * HALF),
        ("y = 1 + z y^3", sqrt(3 / pi) / 4, Rational(27, 4), -3 * HALF),
        ("27z^2 y^2 + (1 - 18z)y + 16z - 1", 2 / sqrt(pi), 12, -5 * HALF),
        ("1/sqrt(1 - 4z)", 1 / sqrt(pi), 4, -HALF),
        ("sqrt(1 - 4z)", -HALF / sqrt(pi), 4, -3 * HALF),
        ("(1 - 9z)^(-1/3)", 1 / gamma(Rational(1, 3)), 9, Rational(-2, 3)),
        ("z/(1 - z - z^2)", 1 / sqrt(5), (1 + sqrt(5)) / 2, 0),
        ("1/(1 - z)^3", HALF, 1, 2),
        ("1/(3 - z)", Rational(1, 3), Rational(1, 3), 0),
        # Only the other branch has the pole at 1/9, and the last has it on this one.
        ("1/(sqrt(1 - 5z) + 2/3)", Rational(9, 8) / sqrt(pi), 5, -3 * HALF),
        ("1/(sqrt(1 - 5z) - 2/3)", Rational(12, 5), 9, 0),
        # Two branches cross at 1/10, where neither is singular.
        ("(1 - 10z) sqrt(1 - z)", 9 * HALF / sqrt(pi), 1, -3 * HALF),
        ("y = z(1 + y^2)", (0, sqrt(2 / pi)), 2, -3 * HALF),
        ("1/(1 + 2z)", (1, -1), 2, 0),
        ("(1 + 5z)/(1 - 8z^3)", (1, 5 * HALF, 0), 2, 0),
        ("1/(1 - 2z)^2 + 1/(1 + 2z)", 1, 2, 1),
    ],
)
def test_known_laws_are_exact(equation, constant, growth, exponent):
    found = derive(equation).asymptotics()
    constants = constant if isinstance(constant, tuple) else (constant,)
    assert (found.exponent, found.period) == (exponent, len(constants))
    for own, known in zip((found.growth, *found.constants), (growth, *constants), strict=True):
        assert not own.has(sympy.Float) and sympy.simplify(own - known) == 0
    assert found.constant == (found.constants if found.period > 1 else found.constants[0])


def test_a_growth_with_no_radicals_is_a_root():
    growth = derive("1/(1 - z - z^2 - z^3 - z^4 - z^5)").asymptotics().growth
    g = sympy.Symbol("g")
    assert sympy.minimal_polynomial(growth, g) == g**5 - g**4 - g**3 - g**2 - g - 1


def test_an_estimate_follows_the_period_and_does_not_overflow():
    series = derive(hb.binary_trees)
    found = series.asymptotics()
    assert found.estimate(10_000).is_zero
    assert abs(series.term(10_001) / found.estimate(10_001) - 1) < 1e-3
    assert found.estimate(10**18 + 1).is_finite
    with pytest.raises(ValueError, match="n must"):
        found.estimate(0)


@pytest.mark.parametrize(
    ("equation", "mean", "variance"),
    [
        ("1/(1 - z - uz)", {"u": HALF}, {"u": Rational(1, 4)}),
        ("T = z(u + T F); F = 1 + T F", {"u": HALF}, {"u": Rational(1, 8)}),
        ("y = z(u + y^2)", {"u": HALF}, {"u": 0}),
        (
            "1/(1 - z(1 + 2u + v^2))",
            {"u": HALF, "v": HALF},
            {"u": Rational(1, 4), "v": Rational(3, 4)},
        ),
    ],
)
def test_marks(equation, mean, variance):
    found = derive(equation).asymptotics()
    assert (found.mean, found.variance) == (mean, variance)


def test_a_grammars_mark_has_the_mean_of_its_counts():
    trees = hb.Grammar("T = leaf | pair(S, T); S = stop | more(T) {u=1}")["T"]

    def mean(size):
        return Fraction(sum(k * trees.count(size, u=k) for k in range(size)), trees.count(size))

    slope = float(mean(61) - mean(41)) / 20
    assert float(derive(trees).asymptotics().mean["u"]) == pytest.approx(slope, rel=0.01)


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        ("1 + z^2", "polynomial"),
        ("1/(1 - z + 2z^2)", "no period"),
        ("sqrt(2 + z)", "rational terms"),
        ("1/((1 - z)(1 - uz))", "variance of u.*meet"),
        ("1/(1 - 1000000z) + 1/(1 + 999999z) + 1/(1 - 999998z)", "do not confirm"),
    ],
)
def test_refusals(equation, cause):
    with pytest.raises(ValueError, match=cause):
        derive(equation).asymptotics()


def test_a_wrong_expansion_is_not_confirmed(monkeypatch):
    def halved(branch, bits, right=asymptotics.dominant_singularities):
        return [
            each._replace(terms={power: c / 2 for power, c in each.terms.items()})
            for each in right(branch, bits)
        ]

    monkeypatch.setattr(asymptotics, "dominant_singularities", halved)
    monkeypatch.setattr(asymptotics, "_LENGTHS", [64, 128])
    with pytest.raises(ValueError, match="do not confirm"):
        derive("y = 1 + z y^2").asymptotics()


def test_a_wrong_mean_is_not_confirmed(monkeypatch):
    def doubled(factors, place, right=moments._rates):
        return [(2 * above, below) for above, below in right(factors, place)]

    monkeypatch.setattr(moments, "_rates", doubled)
    monkeypatch.setattr(moments, "_LENGTHS", [128])
    with pytest.raises(ValueError, match="do not confirm"):
        derive(hb.weighted_trees).asymptotics()


def test_text_and_latex_have_each_residue():
    found = replace(derive("1/(1 - 4z^2)").asymptotics(), mean={"u": HALF}, variance={"u": HALF})
    assert str(found).splitlines() == [
        "a(n) ~ 2^n for n = 0 mod 2",
        "a(n) = o(2^n) for n = 1 mod 2",
        "u has mean 1/2 and variance 1/2, for each unit of n",
    ]
    assert found.latex().startswith(r"a_{n} \sim 2^{n} \quad (n \equiv 0 \bmod 2)")


def test_the_command_prints_it_on_request(cli):
    assert "~" not in cli("derive", "y = 1 + z y^2")
    assert "a(n) ~ 1/sqrt(pi) * 4^n * n^(-3/2)" in cli("derive", "y = 1 + z y^2", "--asymptotics")
    facts = json.loads(cli("derive", "y = z(1 + uy + y^2)", "--asymptotics", "--json"))
    assert facts["asymptotics"]["growth"]["sympy"] == "3"
    assert facts["asymptotics"]["variance"]["u"]["sympy"] == "2/9"
    assert "no period" in cli("derive", "1/(1 - z + 2z^2)", "--asymptotics", status=2)


def test_threads_keep_the_precision_of_flint_and_mpmath():
    def job(series):
        found = series.asymptotics()
        return found, str(found), found.estimate(1000)

    texts = ["y = 1 + z y^2", "1/(1 - z - z^3)", "(1 - 9z)^(1/3)", "y = 1 + 10^30 z y^3"]
    series, before = list(map(derive, texts)), (flint.ctx.prec, mpmath.mp.prec)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(job, series * 2))
    finally:
        sys.setswitchinterval(interval)
    assert (flint.ctx.prec, mpmath.mp.prec) == before
    assert together == list(map(job, series)) * 2
