"""Sums, products and pointing keep what their parts do quickly, and get it right."""

import itertools
from collections import Counter
from fractions import Fraction
from math import comb

import pytest
import sympy

import holobij as hb
from holobij import U, Z, catalog
from holobij.classes.combinatorial_class import node_of
from holobij.classes.members import marks_of
from holobij.holonomic import derive

B, M, A, V = hb.binary_trees, hb.motzkin_trees, hb.weighted_trees, hb.marker("v")
LEAVES = A.pointed(at=hb.leaf_nodes, count=lambda n, u: (n + 1 - u) / 2)
WORDS = hb.CombinatorialClass(
    "W", lambda n: itertools.product("ab", repeat=n), size=len, equation="W(x) = 1 + 2x W(x)"
)


def unary_nodes(value):
    if isinstance(value, hb.Tree):
        return hb.unary_count(value)
    return sum(map(unary_nodes, value if isinstance(value, tuple) else [value.value]))


def by_u(cls, extra=1):
    """Each object has as many points as its mark u, and some more."""
    return cls.pointed(lambda value: range(unary_nodes(value) + extra), lambda n, u: u + extra)


WEIGHTED = {
    "a sum": by_u(A + Z * A),
    "a product": by_u(A * A, 0),
    "a product of sums": by_u((A + 1) * (Z + A) * A, 2),
    "a marker": (U * A).pointed(lambda t: range(hb.unary_count(t) + 1), lambda n, u: u),
    "a name": by_u((A * A).named("C"), 0),
    "a pointing": by_u(A.pointed() * A),
    "two marks": by_u((V * A) * A + A),
}


@pytest.fixture
def no_listing(monkeypatch):
    for cls in (B, A, catalog.dyck_words):
        monkeypatch.setattr(type(node_of(cls)), "objects", None)


@pytest.mark.parametrize(
    "cls",
    [*WEIGHTED.values(), by_u(LEAVES), by_u(A.where(len) * A), by_u(A.marked(v=len), 0)],
    ids=repr,
)
def test_ranks_with_points_that_depend_on_marks_follow_the_listing(cls):
    objects = [list(cls.objects(size)) for size in range(7)]
    assert len(objects[-1]) > 20
    for size, listed in enumerate(objects):
        assert [cls.unrank(size, rank) for rank in range(cls.count(size))] == listed
        assert list(map(cls.rank, listed)) == list(range(len(listed)))


@pytest.mark.parametrize("name", WEIGHTED)
def test_they_need_no_listing(name, no_listing):
    cls = WEIGHTED[name]
    rank = cls.count(30) * 3 // 7
    assert cls.rank(cls.unrank(30, rank)) == rank > 10**9
    assert cls.size(cls.sample(30, u=4, rng=1)) == 30


def test_classes_that_are_built_alike_are_equal():
    def built():
        return [
            Z * B, B * Z**2, B * M, M * B, B + M, hb.Sum(x=B, y=M), hb.Sum(y=M, x=B), B.pointed(),
            B.pointed(hb.leaf_nodes), B.where(len), B.where(len, "L"), B.marked(u=len),
            B.marked(v=len), U * V, V * U, Z * hb.PlaneTrees([0, 2]),
            U * hb.PlaneTrees([0, 2], "C"), U * hb.PlaneTrees([0, 2]),
            Z * hb.Expressions({0: ["x"]}), Z * hb.Expressions({0: ["y"]}), Z * WORDS,
            hb.plane_trees, B.named("C"),
        ]  # fmt: skip

    for (i, first), (j, second) in itertools.product(enumerate(built()), enumerate(built())):
        assert (first == second) == (i == j)
    assert len({*built(), *built()}) == len(built())
    assert hb.F.codomain == hb.repoint_binary.domain != hb.G.codomain


def test_any_nesting_is_counted_ranked_and_sampled():
    one = (Z**0).named("I")

    def nested(depth):
        cls = Z * M
        for level in range(depth):
            cls = [hb.Sum(a=cls), cls.named("C"), 1 * cls, cls * one][level % 4]
        return cls

    cls = nested(1400)
    assert (cls.count(6), cls.count(5)) == (9, 4) and cls == nested(1400) != nested(1399)
    assert [cls.rank(cls.unrank(6, rank)) for rank in range(9)] == list(range(9))
    assert cls.size(cls.sample(6, rng=1)) == 6 and str(cls.generating_function()) == "C(z)*I(z)"
    with pytest.raises(ValueError, match="nested up to"):
        cls.objects(6)


def test_a_part_that_is_shared_is_worked_out_once():
    def trees(height):
        cls = Z
        for _ in range(height):
            cls = hb.Sum(leaf=Z, fork=Z * (cls * cls)).named("T")
        return cls

    assert trees(40).count(41) == B.count(41) and len({trees(40), trees(40)}) == 1


@pytest.mark.parametrize(
    "cls",
    [
        B * M, B + M + 3, Z**3 * B, B**7, B.pointed(), M.pointed().pointed() * B, Z + Z**2,
        hb.F.domain, hb.G.codomain, (B * B).named("C") * WORDS, WORDS.pointed() + hb.plane_trees,
        catalog.dyck_words * catalog.balanced_words, A * A, U * A + V * Z, LEAVES, hb.H.domain,
        B + hb.PlaneTrees([0, 2], "C"), B.marked().named("D", equation=B.equation) * Z,
    ],
    ids=repr,
)  # fmt: skip
def test_a_compound_has_the_series_of_its_counts(cls):
    for size, term in enumerate(derive(cls).terms(14)):
        wanted = 0
        for values in itertools.product(range(size + 2), repeat=len(cls.marks)):
            marks = dict(zip(cls.marks, values, strict=True))
            if number := cls.count(size, **marks):
                wanted += number * sympy.prod(sympy.Symbol(m) ** k for m, k in marks.items())
        assert sympy.expand(term - wanted) == 0


def test_a_compound_takes_values_and_letters():
    series = derive(A * A, values={"u": "1/2"}, unknown="P", variable="t")
    assert series.term(6) == sum((A * A).count(6, u=u) * Fraction(1, 2**u) for u in range(6))
    assert (series.unknown.name, series.variable.name) == ("P", "t")


@pytest.mark.parametrize(
    ("cls", "cause"),
    [
        (B * M.where(len), r"M\[len\] was declared with no equation="),
        (Z * B.marked(u=len), "B was declared with no equation="),
        (B.pointed(hb.leaf_nodes), "no equation="),
        (Z * B.named("C", equation="C = z + 2zC^2"), "no power series .* starts with"),
        (Z * B.named("C", equation="C = z + azC^2"), "the letter a, which is not a mark"),
        (B * M * A * hb.plane_trees, "degree above 12"),
        (Z**10**9 * B, "past the limit"),
    ],
)
def test_a_compound_with_no_equation_is_refused(cls, cause):
    with pytest.raises(ValueError, match=cause):
        derive(cls)


TALL = A.marked(h=hb.Tree.height)


@pytest.mark.parametrize(
    "cls",
    [
        TALL * B * (V * A),
        (TALL + U * B) * (A + V * Z),
        by_u(A * TALL.named("T"), 0) * (U * V * A),
        (U**2 * A.where(len)) * TALL.pointed(hb.leaf_nodes, lambda n, u: (n + 1 - u) / 2),
    ],
    ids=repr,
)
def test_counts_by_some_marks_agree_with_the_listing(cls):
    for size, number in itertools.product(range(8), (1, 2)):
        for names in itertools.combinations(cls.marks, number):
            listed = Counter(
                tuple(marks_of(node_of(cls), value)[name] for name in names)
                for value in cls.objects(size)
            )
            for values in itertools.product(range(9), repeat=number):
                assert cls.count(size, **dict(zip(names, values, strict=True))) == listed[values]
    assert len(listed) > 2


def test_a_mark_that_is_not_asked_for_is_not_listed_for(no_listing):
    assert (TALL * B).count(41, u=3) == (A * B).count(41, u=3) > 0
    leaves = TALL.pointed(hb.leaf_nodes, lambda n, u: (n + 1 - u) / 2)
    assert leaves.count(40) == LEAVES.count(40)
    assert leaves.unrank(40, 10**12) == LEAVES.unrank(40, 10**12)
    assert (A * A * A).count(20, u=10**9) == 0
    # By the cycle lemma, 2 in 400 of the words with 10 ones, 194 twos and 196 zeros are two trees.
    assert (A * A).count(400, u=10) == 2 * comb(400, 10) * comb(390, 194) // 400


def test_a_root_is_told_from_one_that_starts_alike():
    late = (Z**5 * B).named("C", equation="z^4*C = z^10 + C^2")
    for cls in (late, Z * late):
        assert derive(cls).terms(14) == [cls.count(size) for size in range(14)]
    listed = late.where(len).named("C", equation="z^4*C = z^10 + C^2")
    assert derive(Z * listed).terms(14) == [(Z * late).count(size) for size in range(14)]
    later = (Z**150 * B).where(len).named("C", equation="(z^60 - C)*C = 0")
    with pytest.raises(ValueError, match="counts of C are too few"):
        derive(later)
