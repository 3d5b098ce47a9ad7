"""Enumeration, the derived ODE and the bijection's equation, each found without the others."""

import runpy
from collections import Counter
from pathlib import Path

import pytest
import sympy

import holobij as hb
from holobij.holonomic import derive
from tests.oracles.reports import report_of

z, u = sympy.symbols("z u")
B, M, A = sympy.Function("B")(z), sympy.Function("M")(z), sympy.Function("A")(z, u)
FAMILIES = [(hb.F, hb.binary_trees, B), (hb.G, hb.motzkin_trees, M), (hb.H, hb.weighted_trees, A)]
each_family = pytest.mark.parametrize(("phi", "trees", "y"), FAMILIES, ids="FGH")


def difference(equation):
    return sympy.expand(equation.lhs - equation.rhs)


def ode_of(trees, y):
    ode = derive(trees).ode
    return sympy.expand(ode.coefficients[0] * y + ode.coefficients[1] * y.diff(z) - ode.rhs)


@each_family
def test_the_derived_ode_is_the_papers(phi, trees, y):
    weight = {B: 0, M: 1, A: u}[y]
    paper = (1 - weight * z) * y + z * ((1 - weight * z) ** 2 - 4 * z**2) * y.diff(z) - 2 * z
    assert ode_of(trees, y) == sympy.expand(paper)


@pytest.mark.parametrize(("phi", "trees", "y"), FAMILIES[:2], ids="FG")
def test_the_bijection_states_the_ode(phi, trees, y):
    assert difference(phi.equation()) == ode_of(trees, y)


def test_h_states_the_ode_only_together_with_h3():
    whole, h3 = difference(hb.H.equation()), difference(hb.H["H3"].equation())
    assert h3 == sympy.expand(u * A.diff(u) - z * u * z * A.diff(z))
    assert whole != ode_of(hb.weighted_trees, A) == sympy.expand(whole - z * u * h3)
    series = derive(hb.weighted_trees)
    assert series.satisfies(hb.H.equation()) and series.satisfies(hb.H["H3"].equation())


@pytest.mark.parametrize(("phi", "y"), [(hb.repoint_binary, B), (hb.repoint_motzkin, A)])
def test_repointing_states_that_starred_is_pointed_plus_plain(phi, y):
    assert phi.equation().args == (z * y.diff(z) + y,) * 2


def as_polynomial(counts):
    return sum(count * u ** sum(marks) for marks, count in counts)


@each_family
def test_enumerated_counts_are_the_coefficients(phi, trees, y, max_size):
    terms = derive(trees).terms(max_size + 1)
    for size, term in enumerate(terms):
        tally = Counter((str(tree).count("1"),) if y == A else () for tree in trees.objects(size))
        assert as_polynomial(tally.items()) == term
        if y == A:
            assert as_polynomial(((k,), trees.count(size, u=k)) for k in range(size)) == term


@each_family
def test_each_case_has_as_many_images_as_its_term_says(phi, trees, y, max_size):
    report = report_of(phi, max_size)
    assert report.ok  # so a case has as many images as objects
    series = sum(term * z**n for n, term in enumerate(derive(trees).terms(max_size + 1)))
    for case, term in phi.domain.terms.items():
        expanded = sympy.expand(term.generating_function().subs(y, series).doit())
        for tally in report.tallies:
            counts = [(marks, n) for (name, marks), n in tally.cases.items() if name == case]
            assert as_polynomial(counts) == expanded.coeff(z, tally.size)


@pytest.mark.parametrize(
    ("phi", "trees", "case", "wrong_term"),
    [
        (hb.F, hb.binary_trees, "F1", hb.Z**2 * hb.binary_trees),
        (hb.G, hb.motzkin_trees, "G1", hb.Z * hb.motzkin_trees.pointed()),
        (hb.H, hb.weighted_trees, "H3", hb.Z * hb.weighted_trees.pointed()),
        (hb.H, hb.weighted_trees, "H1", hb.Z * hb.U * hb.weighted_trees.pointed()),
    ],
)
def test_a_wrong_term_fails(phi, trees, case, wrong_term):
    wrong = hb.Bijection(hb.Sum({**phi.domain.terms, case: wrong_term}), phi.codomain, phi.forward)
    assert derive(trees).satisfies(phi.equation())
    assert not derive(trees).satisfies(wrong.equation())


@pytest.mark.parametrize("family", ["binary", "motzkin", "weighted"])
def test_the_derivation_scripts_run(family, monkeypatch, capsys):
    monkeypatch.syspath_prepend(Path(__file__).parent)
    runpy.run_path(str(Path(__file__).with_name(f"derive_{family}.py")))
    assert "What the bijection states" in capsys.readouterr().out
