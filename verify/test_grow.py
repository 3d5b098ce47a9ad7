"""Samplers read off bijections, and the paper's challenge of words with as many a as b."""

from fractions import Fraction
from itertools import product
from math import comb

import pytest
import sympy

import holobij as hb
from holobij import Pointed, Z
from holobij.catalog.balanced import balanced_graft, balanced_words
from holobij.holonomic import derive


def assert_uniform(phi, cls, size, **marks):
    objects = list(cls.objects(size, **marks))
    law = hb.exact_law(lambda bits: phi.grow(size, rng=bits, **marks))
    assert law == dict.fromkeys(objects, Fraction(1, len(objects)))


@pytest.mark.parametrize(
    ("phi", "cls", "sizes"),
    [
        (hb.F, hb.binary_trees, [1, 3, 5, 7]),
        (hb.G, hb.motzkin_trees, [1, 2, 3, 4, 5]),
        (hb.H, hb.weighted_trees, [1, 2, 3, 4, 5]),
        (balanced_graft, balanced_words, [0, 2, 4, 6, 8]),
    ],
    ids=["F", "G", "H", "balanced words"],
)
def test_grow_is_uniform(phi, cls, sizes):
    for size in sizes:
        assert_uniform(phi, cls, size)
    assert cls.size(phi.grow(1000 + sizes[0], rng=1)) == 1000 + sizes[0]


@pytest.mark.parametrize(("size", "u"), [(5, 0), (5, 2), (5, 4), (6, 1)])
def test_h_grows_trees_with_a_given_mark(size, u):
    assert_uniform(hb.H, hb.weighted_trees, size, u=u)


def test_balanced_words(max_size):
    report = balanced_graft.check(max_size + 1)
    report.raise_if_failed()
    series = derive(balanced_words)
    assert str(series.ode.text(theta=True)) == "θ*W = 4*z^2*(θ + 1)*W"
    assert series.satisfies(balanced_graft.equation())
    for length, term in enumerate(series.terms(max_size + 2)):
        by_sifting = {
            w for w in map("".join, product("ab", repeat=length)) if 2 * w.count("a") == length
        }
        assert set(balanced_words.objects(length)) == by_sifting and len(by_sifting) == term


# Words by length and by their number of a, with the mark under another name than u.

words = hb.CombinatorialClass("W", lambda n: map("".join, product("ab", repeat=n)), size=len)
by_a, A = words.marked(a=lambda word: word.count("a")), hb.marker("a")
gaps = by_a.pointed(at=lambda word: range(len(word) + 1), count=lambda n: n + 1)


def places_of(letter):
    return lambda word: [k for k, found in enumerate(word) if found == letter]


def insertion(letter):
    return lambda x: Pointed(x.value[: x.point] + letter + x.value[x.point :], x.point)


def flip(x):
    return Pointed(x.value[: x.point] + "a" + x.value[x.point + 1 :], x.point)


insert = hb.Bijection(
    hb.Sum(a=Z * A * gaps, b=Z * gaps),
    by_a.pointed(),
    {letter: insertion(letter) for letter in "ab"},
)
at_a = by_a.pointed(at=places_of("a"), count=lambda n, a: a)
at_b = by_a.pointed(at=places_of("b"), count=lambda n, a: n - a)
end = by_a.pointed(at=lambda word: [len(word)], count=lambda n: 1)
insert_by_letter = hb.Bijection(
    hb.Sum(a1=Z * A * at_a, a2=Z * A * at_b, a3=Z * A * end, b=Z * gaps),
    by_a.pointed(),
    lambda case: insertion(case.name[0])(case.value),
)


@pytest.mark.parametrize("phi", [insert, insert_by_letter, hb.Bijection(A * at_b, at_a, flip)])
def test_a_second_parameter_is_checked_and_has_its_equation(phi):
    report = phi.check(8)
    assert report.ok and report.marks == ("a",)
    assert phi.equation().has(sympy.Function("W")(*sympy.symbols("z a")))
    assert derive("W = 1 + z(1 + a)W").satisfies(phi.equation())
    assert not derive("W = 1 + z(2 + a)W").satisfies(phi.equation())


def test_a_second_parameter_is_counted():
    assert [by_a.count(6, a=k) for k in range(7)] == [comb(6, k) for k in range(7)]
    assert [at_b.count(6, a=k) for k in range(7)] == [(6 - k) * comb(6, k) for k in range(7)]
    forgetful = hb.Bijection(hb.Sum(a=Z * gaps, b=Z * gaps), by_a.pointed(), insert.forward)
    assert "marks" in [failure.law for failure in forgetful.check(3).failures]


@pytest.mark.parametrize("phi", [insert, insert_by_letter])
def test_a_second_parameter_grows(phi):
    assert_uniform(phi, by_a, 4)
    assert_uniform(phi, by_a, 5, a=2)
    assert phi.grow(300, a=7, rng=1).count("a") == 7


def test_a_map_that_also_shrinks():
    """3 W(n) = W(n + 1) + 2 W(n - 1): add a letter, or take the last one off."""
    phi = hb.Bijection(
        hb.Sum(a=Z * words, b=Z * words, off=Z * words, empty=Z**0),
        hb.Sum(up=words, a=Z**2 * words, b=Z**2 * words, nothing=Z),
        {
            "a": lambda w: hb.Case("up", w + "a"),
            "b": lambda w: hb.Case("up", w + "b"),
            "off": lambda w: hb.Case(w[-1], w[:-1]) if w else hb.Case("nothing"),
            "empty": lambda _: hb.Case("up", ""),
        },
    )
    assert phi.check(7).ok
    for size in range(6):
        assert_uniform(phi, words, size)
    assert len(phi.grow(300, rng=1)) == 300


late_mismatch = hb.Bijection(
    hb.Sum(a=Z * A * gaps, b=Z * gaps, extra=Z**150), by_a.pointed(), insert.forward
)


@pytest.mark.parametrize(
    ("grow", "reason"),
    [
        (lambda: hb.F.grow(10), "B has no object of size 10"),
        (lambda: hb.H.grow(10, u=2), "no object of size 10 with u = 2"),
        (lambda: hb.G.grow(10, u=1), "no mark 'u'"),
        (lambda: hb.F.grow(10**9 + 1), "up to size 100,000"),
        (lambda: hb.F.inverse.grow(9), "must be smaller"),
        (lambda: hb.repoint_binary.grow(9), "must be smaller"),
        (lambda: hb.subdivision.grow(9), "one class"),
        (lambda: hb.catalog.binary_to_dyck.grow(9), "size_map"),
        (lambda: hb.Bijection(Z * words.pointed(at=set), words, str).grow(9), "no count="),
        (lambda: hb.Bijection(Z * A * gaps, at_a, str).grow(9), "equally many points"),
        (lambda: hb.Bijection(2 * Z * words, words, str).grow(4), "needs a start case"),
        (lambda: hb.Bijection(Z + Z * words, words.pointed(), str).grow(9), "fails its check"),
        (lambda: late_mismatch.grow(200), "equal counts at size 150"),
    ],
)
def test_refusals(grow, reason):
    with pytest.raises(ValueError, match=reason):
        grow()
