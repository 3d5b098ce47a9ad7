"""The recurrence that a bijection on one class states."""

from itertools import permutations, product
from math import factorial

import pytest
import sympy

import holobij as hb
from holobij import Z, catalog
from holobij.holonomic import derive, recurrence_of

P = hb.CombinatorialClass("P", lambda n: permutations(range(n)), size=len)
W = hb.CombinatorialClass("W", lambda n: product("ab", repeat=n) if n < 9 else ())
GAPS = P.pointed(lambda p: range(len(p) + 1), count=lambda n: n + 1)


def inserted(pointed):
    values, place = pointed
    return (*values[:place], len(values), *values[place:])


def unchecked(domain, codomain):
    return hb.Bijection(domain, codomain, lambda value: value)


def test_a_class_that_is_not_algebraic():
    insert = hb.Bijection(
        hb.Sum(empty=Z**0, longer=Z * GAPS), P, {"empty": lambda _: (), "longer": inserted}
    )
    assert insert.check(5).ok
    assert str(recurrence_of(insert)) == "a(n) = n*a(n - 1) for n >= 1, after [1]"
    assert recurrence_of(insert).term(500) == factorial(500)


@pytest.mark.parametrize(
    ("phi", "cls"),
    [(hb.F, hb.binary_trees), (hb.G, hb.motzkin_trees), (catalog.balanced_graft, None)],
    ids=["F", "G", "balanced"],
)
def test_the_terms_are_the_counts(phi, cls):
    counts = map((cls or catalog.balanced_words).count, range(50))
    assert recurrence_of(phi).terms(50) == list(counts)


def test_an_algebraic_equation_keeps_its_mark():
    A, u = hb.weighted_trees, sympy.Symbol("u")
    by_root = unchecked(Z + Z * hb.U * A + Z * (A * A), A)
    assert recurrence_of(by_root).term(5) == u**4 + 6 * u**2 + 2


@pytest.mark.parametrize(
    ("phi", "cause"),
    [
        (catalog.binary_to_dyck, "one class"),
        (catalog.mirror(hb.binary_trees), "says nothing"),
        (hb.H, "depends on the mark u"),
        (unchecked(1 + Z * (P * GAPS), P), "nonlinear"),
        (unchecked(1 + Z * P, P), "no bijection.*count 1 at size 2, and not 2"),
        (unchecked(1 + 2 * Z * W, W), "no bijection.*count 512 at size 9, and not 0"),
    ],
    ids=["two classes", "no equation", "a mark", "nonlinear", "false", "false late"],
)
def test_refusals(phi, cause):
    with pytest.raises(ValueError, match=cause):
        recurrence_of(phi)


def test_derive_points_to_it():
    with pytest.raises(TypeError, match="recurrence_of"):
        derive(hb.F)


def test_a_refuted_map_gives_no_recurrence():
    A = hb.Grammar("W = e | a(W) | b(W) | c {size=400}")["W"]
    terms = hb.Sum(s=Z, x=Z * A, y=Z * A)
    graft = hb.Bijection(terms, A, rules="s -> e; x(t) -> a(t); y(t) -> b(t)")
    for phi in graft, graft.then(hb.Bijection(A, A, rules="t -> t")):
        with pytest.raises(ValueError, match="no recurrence, since it is refuted.*Expression c>"):
            recurrence_of(phi)
    constant = hb.Bijection(hb.F.domain, hb.F.codomain, lambda case: hb.F(hb.Case("red")))
    assert not constant.check(3)
    with pytest.raises(ValueError, match="no recurrence, since it fails its check"):
        recurrence_of(constant)
