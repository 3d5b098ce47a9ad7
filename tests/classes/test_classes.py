import functools
import itertools
import math
from itertools import product

import numpy as np
import pytest

import holobij as hb
from holobij import Case, Pointed, Sum, Tree, U, Z, catalog
from holobij.classes.combinatorial_class import node_of
from tests.oracles.class_laws import assert_laws

B, A = hb.binary_trees, hb.weighted_trees
words = hb.CombinatorialClass("W", lambda n: map("".join, product("ab", repeat=n)), size=len)
by_a = words.marked(a=lambda word: word.count("a"))

CLASSES = [
    B, A, words, by_a, Z**3, Z * U * A, B * words, by_a * A, B + words, 2 * B, A.pointed(),
    (B + words).pointed(), Sum(left=Z * B, right=U * A), hb.G.domain, hb.H.domain, hb.H.codomain,
    catalog.dyck_words, catalog.motzkin_paths, catalog.triangulations, hb.plane_trees,
    hb.repoint_binary.codomain, words.pointed(at=set), words.where(lambda word: "aa" not in word),
    (A * A).pointed(at=lambda pair: hb.leaf_nodes(pair[0])), hb.marker("a") ** 2 * by_a,
]  # fmt: skip


@pytest.mark.parametrize("cls", CLASSES, ids=repr)
def test_every_class_obeys_the_same_laws(cls):
    assert_laws(cls)


def test_numpy_counts_and_ranks_do_not_overflow_in_a_product():
    narrow = hb.CombinatorialClass(
        "W",
        words.objects,
        size=len,
        contains=lambda word: isinstance(word, str),
        count=lambda n: np.int64(2) ** n,
        rank=lambda word: np.int64(int("0" + word.replace("a", "0").replace("b", "1"), 2)),
    )
    assert (narrow * narrow).count(62) == 63 * 2**62
    assert (narrow * narrow).rank(("b" * 60, "bb")) == 61 * 2**62 - 1


def test_a_product_asks_a_users_count_for_small_sizes_first():
    @functools.cache
    def count(n):
        return 2 * count(n - 1) if n else 1

    counted = hb.CombinatorialClass("W", words.objects, count=count)
    assert (Z * counted * counted).count(3001) == 3001 * 2**3000


def test_a_size_too_large_to_list_is_refused():
    counted = hb.CombinatorialClass("W", words.objects, count=lambda n: 2**n)
    with pytest.raises(ValueError, match="W has too many objects of size 100 to list"):
        counted.sample(100, rng=1)


def test_the_algebra_makes_the_stated_objects():
    leaf = Tree("0")
    assert list((Z**2).objects(2)) == [()]
    assert list((Z**2 * B).objects(3)) == list((B * Z**2).objects(3)) == [leaf]
    assert list((B * B).objects(2)) == [(leaf, leaf)]
    assert list((B + B + Z).objects(1)) == [Case(0, leaf), Case(1, leaf), Case(2, ())]
    assert list((U * A).objects(1, u=1)) == [leaf]
    as_in_the_paper = 2 * Z + 4 * Z**2 * B.pointed()
    assert str(as_in_the_paper) == str(hb.F.domain)
    assert Case(5, Pointed(leaf, 0)) in as_in_the_paper


def test_counts_are_exact_when_large():
    assert B.count(75) == 45950804324621742364
    assert hb.motzkin_trees.count(40) == 22944749046030949


def test_membership_with_no_size_function_is_honest():
    bare = hb.CombinatorialClass("S", objects=lambda n: ["a" * n])
    assert "aaa" in bare
    with pytest.raises(ValueError, match="size= and contains="):
        _ = "b" in bare


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (Pointed(Tree("0"), 0), "not a Case with one of the names 'red'"),
        (Case("F9", Pointed(Tree("0"), 0)), "not a Case"),
        (Case("F1", Tree("0")), "not a Pointed"),
        (Case("F1", Pointed("0", 0)), "not a Tree"),
        (Case("F1", Pointed(Tree("10"), 0)), "node 0 .* has arity 1"),
        (Case("F1", Pointed(Tree("200"), 3)), "below its size"),
        (Case("F1", Pointed(Tree("200"), -1)), "below its size"),
        (Case("F1", Pointed(Tree("200"), 1.0)), "below its size"),
        (Case("red", Tree("0")), "only object of Z"),
    ],
)
def test_a_value_outside_the_domain(value, cause):
    with pytest.raises(ValueError, match=cause):
        hb.F(value)


@pytest.mark.parametrize(
    ("node", "color"), [(0, "red"), (1, "green"), (-1, "red"), (3, "red"), (1, "pink")]
)
def test_a_color_point_in_the_wrong_place(node, color):
    with pytest.raises(ValueError, match="green"):
        hb.G.inverse(hb.ColorPointed(Tree("200"), node, color))


def test_mistakes_in_a_declaration_are_named():
    with pytest.raises(ValueError, match="no mark 'v'"):
        A.count(3, v=1)
    with pytest.raises(ValueError, match="no case 'F5'"):
        hb.F["F5"]
    with pytest.raises(ValueError, match="keeps every mark"):
        hb.Bijection(A, hb.motzkin_trees, lambda tree: tree).check(3)
    with pytest.raises(ValueError, match="strictly increasing"):
        hb.Bijection(words, words, lambda word: word, size_map=lambda n: n // 2).check(3)
    with pytest.raises(TypeError, match="the domain must be a CombinatorialClass"):
        hb.Bijection([1], B, str)


def test_sums_and_products_count_by_marks_without_listing(monkeypatch):
    A, dyck = hb.weighted_trees, hb.catalog.dyck_words
    for cls in (hb.binary_trees, dyck):
        monkeypatch.setattr(type(node_of(cls)), "objects", None)
    # By the cycle lemma, 3 in 41 of the words with 2 ones, 18 twos and 21 zeros are three trees.
    forests = 3 * math.comb(41, 2) * math.comb(39, 18) // 41
    assert (A * A * A).count(41, u=2) == (A * (A * A)).pointed().count(41, u=2) // 41 == forests
    assert ((A + A) * A * A).count(41, u=2) == 2 * forests
    assert (dyck * A).count(30, u=2) == sum(dyck.count(k) * A.count(30 - k, u=2) for k in range(30))
    assert A.marked(v=len).count(41, u=2) == A.count(41, u=2)
    (first, second), third = (A * A * A).sample(41, u=2, rng=1)
    assert sum(map(hb.unary_count, (first, second, third))) == 2


@pytest.mark.parametrize(
    "build",
    [
        lambda: 10000 * (10000 * hb.Z),
        lambda: (10000 * hb.Z) * (10000 * hb.Z),
        lambda: 10000 * hb.Sum(a=2 * hb.Z),
        lambda: ((hb.binary_trees**50) ** 50) ** 50,
        lambda: functools.reduce(lambda total, _: total + total, range(40), hb.Z),
    ],
)
def test_no_nesting_escapes_the_limits(build):
    with pytest.raises(ValueError, match="can have up to"):
        build()


def test_a_long_sum_gathers_its_terms_once():
    total = sum(hb.Z**k for k in range(50_000))
    assert (total.count(49_999), total.unrank(777, 0)) == (1, hb.Case(777))
    assert (100 * (100 * hb.Z)).count(1) == 10_000


def test_a_case_with_no_inverse_is_mapped_a_few_times_for_each_object():
    calls = []
    phi = hb.Bijection(hb.F.domain, hb.F.codomain, lambda case: calls.append(case) or hb.F(case))
    report = phi["F1"].check(11)
    assert report.ok and len(calls) <= 3 * report.objects


def test_a_case_is_checked_anew_after_its_helper_changes():
    words = hb.CombinatorialClass("W", lambda n: map("".join, itertools.product("ab", repeat=n)))
    ending = ["a"]
    phi = hb.Bijection(hb.Sum(step=hb.Z * words), words, lambda case: case.value + ending[0])
    assert phi["step"].check(4).ok
    ending[0] = "b"
    assert phi["step"].check(4).ok


def test_plane_trees_have_no_limit_on_arities():
    assert hb.plane_trees.arities is None


@pytest.mark.parametrize(
    "job",
    [
        lambda: hb.BitSource(1).choice({1: 0, 2: 5}),
        lambda: hb.LabelledTree(hb.Tree("10"), {0: "a", 1: "b"}),
        lambda: hb.LabelledTree(hb.Tree("10"), "ab", {0.5, 1.5}),
        lambda: hb.Expressions({0: ["x"]}).from_tokens({0: 5}),
        lambda: hb.holonomic.derive("y = z + y^2", {0: 1}),
    ],
)
def test_a_dict_or_a_set_is_not_taken_for_a_list(job):
    with pytest.raises(TypeError, match="must be a list"):
        job()


def test_a_small_size_of_trees_is_listed_in_small_blocks(monkeypatch):
    """A brief check would take the cost of one large block for fast growth, and stop at size 1."""
    asked, words_from = [], (family := type(node_of(hb.motzkin_trees))).words_from

    def recorded(self, tree, count):
        asked.append(count * len(tree))
        return words_from(self, tree, count)

    monkeypatch.setattr(family, "words_from", recorded)
    assert len(list(hb.motzkin_trees.objects(1))) == 1 and max(asked) < 200
    assert len(list(hb.motzkin_trees.objects(11))) == 2188 and max(asked) > 2000
