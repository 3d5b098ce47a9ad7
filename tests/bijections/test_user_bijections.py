import json
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations, permutations, product
from math import comb
from multiprocessing import get_context

import cloudpickle
import pytest
import sympy

import holobij as hb
from holobij import Pointed, Tree, catalog
from tests.oracles.rule_examples import joined

words = hb.CombinatorialClass("W", lambda n: map("".join, product("ab", repeat=n)))
perms = hb.CombinatorialClass("S", lambda n: permutations(range(n)), size=len)
reverse = hb.Bijection(words, words, lambda w: w[::-1], lambda w: w[::-1], name="reverse")
to_dyck, mirror = catalog.binary_to_dyck, catalog.mirror(hb.binary_trees)


def inversions(p):
    return sum(a > b for k, a in enumerate(p) for b in p[k:])


def major_index(p):
    return sum(k for k in range(1, len(p)) if p[k - 1] > p[k])


@pytest.mark.parametrize(
    "phi",
    [
        mirror.then(to_dyck),
        to_dyck.inverse.then(catalog.binary_to_triangulation),
        to_dyck.then(to_dyck.inverse),
        hb.F.then(hb.repoint_binary),
        reverse + mirror + hb.F,
        (reverse + mirror) + (mirror + reverse).inverse,
        to_dyck + catalog.binary_to_triangulation,
        reverse * mirror,
        to_dyck * to_dyck,
        to_dyck.inverse * to_dyck.inverse,
    ],
    ids=lambda phi: phi.name,
)
def test_bijections_combine(phi):
    assert phi.check(5).ok and phi.inverse.check(3).ok


def test_what_cannot_combine_is_refused():
    with pytest.raises(ValueError, match="same size_map"):
        _ = to_dyck + mirror
    with pytest.raises(ValueError, match="same a"):
        _ = to_dyck * mirror
    with pytest.raises(ValueError, match="ends at B and reverse starts at W"):
        mirror.then(reverse)
    (failure,) = joined(joined(mirror, reverse), to_dyck).check(3).failures
    assert failure.law == "exception"


@pytest.mark.parametrize(
    ("generator", "law", "cause"),
    [
        (
            lambda n: ["a" * n, "a" * min(n, 2) + "b" * (n - 2), "c"][:: 1 + (n < 2)],
            "duplicates",
            "repeats 'aa'",
        ),
        (lambda n: [[0] * n], "enumeration", "not hashable"),
        (lambda n: [1 / (n - 2)], "enumeration", "ZeroDivisionError"),
        (lambda n: None, "enumeration", "not iterable"),
    ],
)
def test_a_faulty_generator_is_named(generator, law, cause):
    faulty = hb.CombinatorialClass("Faulty", generator)
    (failure,) = hb.Bijection(faulty, faulty, lambda x: x).check(4).failures
    assert failure.law == law and cause in failure.message and "Faulty" in failure.message


def test_a_repeat_is_named_outside_a_check_too():
    with pytest.raises(ValueError, match="repeats 1"):
        hb.CombinatorialClass("C", lambda n: [1, 1, 2]).sample(1)
    with pytest.raises(ValueError, match="repeats a point"):
        words.pointed(at=lambda word: [0, 0]).count(1)


def test_a_map_that_exits_has_not_passed():
    assert hb.Bijection(words, words, lambda _: sys.exit(0)).check(2).failures[0].law == "exception"


def test_statistics_are_told_apart():
    identity = hb.Bijection(perms, perms, lambda p: p)
    pairs = {"same": inversions, "Mahonian": (inversions, major_index), "other": (inversions, len)}
    report = identity.check(5, statistics=pairs)
    same, mahonian, other = report.statistics.values()
    assert same.carried and not report.ok and len(report.tallies) == 6
    assert (mahonian.failure.witness, mahonian.distributions_agree) == ((0, 2, 1), True)
    assert (other.failure.witness, other.distributions_differ_at) == ((0,), 1)
    assert "A bijection up to size 5" in str(report) and "distributions agree" in str(report)
    assert identity.check(3, statistics=[lambda p: p[1]]).failures[0].law == "exception"
    assert identity.check(3, statistics=[(list, tuple)]).ok


def test_carried_pairs_are_found():
    sides = {"first": lambda w: w[:1], "last": lambda w: w[-1:], "length": len}
    found = reverse.carried_statistics(sides, sides, 4)
    assert found == [("first", "last"), ("last", "first"), ("length", "length")]
    with pytest.raises(hb.CheckFailedError):
        hb.Bijection(words, words, lambda w: "a" * len(w)).carried_statistics([len], [len], 4)


def test_a_distribution():
    q, t = sympy.symbols("q t")
    found = perms.distribution(inversions, 3)
    assert found == {0: 1, 1: 2, 2: 2, 3: 1}
    assert found.polynomial() == sympy.expand((1 + q) * (1 + q + q**2))
    assert str(found).split()[:4] == ["value", "objects", "0", "1"]
    joint = perms.distribution(lambda p: (inversions(p), major_index(p)), 4).polynomial("q", t)
    assert joint == joint.subs({q: t, t: q}, simultaneous=True)


def test_random_evidence_stays_apart():
    def forward(tree):
        return tree if tree.height() > 20 else mirror(tree)

    phi = hb.Bijection(hb.binary_trees, hb.binary_trees, forward, mirror.forward)
    report = phi.check(9, random_sizes=[21, 2001], samples=5)
    (failure,) = report.failures
    assert (failure.law, failure.size, failure.sampled, report.ok) == (
        "round trip",
        2001,
        True,
        False,
    )
    assert [(e.size, e.samples) for e in report.evidence] == [(21, 5), (21, 5), (2001, 1)]
    assert report.objects == 23 and "A bijection up to size 9" in str(report)
    assert hb.H.check(3, random_sizes=[300], samples=10).ok
    with pytest.raises(ValueError, match="sample="):
        reverse.check(3, random_sizes=[100])


def test_random_evidence_says_what_it_could_not_test():
    def draw(n, bits):
        return "".join("ab"[bits.bits(1)] for _ in range(n))

    def check(forward, **declared):
        cls = hb.CombinatorialClass("W", words.objects, sample=draw, **declared)
        return hb.Bijection(cls, cls, forward).check(3, random_sizes=[50])

    assert "(not tested: image, round trip)" in str(check(str, size=len))
    (failure,) = check(lambda w: w if len(w) < 9 else "a" * len(w), size=len).failures
    assert (failure.law, failure.sampled) == ("injective", True)
    with pytest.raises(ValueError, match="could test no law"):
        check(str)
    assert not hb.F.check(3, random_sizes=[21]).evidence[0].untested


def test_a_value_at_several_sizes_has_no_rank():
    subsets = hb.CombinatorialClass("Sub", lambda n: combinations(range(n), min(n, 2)))
    assert hb.Bijection(subsets, subsets, tuple).check(5).ok and (0, 1) in subsets
    with pytest.raises(ValueError, match="at sizes 2 and 3"):
        subsets.rank((0, 1))


def test_a_stray_image_does_not_list_larger_sizes_whole():
    seen = []
    spied = hb.CombinatorialClass(
        "S", lambda n: (seen.append(p) or p for p in permutations(range(n)))
    )
    (failure,) = hb.Bijection(spied, spied, lambda p: p if len(p) < 7 else (9,)).check(7).failures
    assert failure.law == "image" and len(seen) < 70_000


def test_a_count_of_points_may_use_integer_functions():
    pairs = hb.binary_trees.pointed(lambda t: combinations(range(len(t)), 2), lambda n: comb(n, 2))
    assert pairs.count(5) == len(list(pairs.objects(5))) == 20


def test_a_size_map_that_rounds_up_states_an_equation():
    z, plane = sympy.Symbol("z"), catalog.binary_to_plane
    assert plane.equation().rhs == z * sympy.Function("B")(z)
    assert (plane * plane).check(8).ok


def test_grow_notices_a_map_that_makes_the_wrong_size():
    sized = hb.CombinatorialClass("W", words.objects, size=len)

    def forward(case):  # wrong only past the brief check
        return case.value + "ab"[case.name - 1] * (1 + (len(case.value) > 14)) if case.name else ""

    with pytest.raises(ValueError, match="size 25, not 20"):
        hb.Bijection(1 + 2 * hb.Z * sized, sized, forward).grow(20, rng=1)


def test_classes_are_written_as_equations_are():
    trees = hb.motzkin_trees
    for side in (hb.Z * (1 + trees + trees**2), sum(hb.Z * trees**k for k in range(3))):
        assert list(map(side.count, range(9))) == list(map(trees.count, range(9)))
    assert hb.unary_count(hb.H.sample(9, u=2, rng=1).tree) == 2


def test_the_report_is_the_same_however_it_is_split(monkeypatch):
    broken = hb.Bijection(words, words, lambda w: w.replace("bbabbab", "bbabbaa"), lambda w: w)
    checks = [(broken, {"statistics": [lambda w: w.count("b")]}), (hb.H, {})]
    expected = [phi.check(8, **options) for phi, options in checks]
    monkeypatch.setattr("holobij.bijections.checker.guarded_calls._CHUNK", 50)
    monkeypatch.setattr("holobij.bijections.checker.row_check._BLOCK_ENTRIES", 500)
    for pool in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, get_context("spawn"))):
        with pool:
            assert [phi.check(8, executor=pool, **options) for phi, options in checks] == expected


@pytest.mark.parametrize(
    "cls",
    [
        hb.binary_trees, hb.motzkin_trees, hb.plane_trees, hb.G.domain, hb.H.domain, hb.H.codomain,
        hb.binary_trees * hb.binary_trees.pointed() * hb.Z,
        catalog.dyck_words, catalog.triangulations,
    ],
    ids=repr,
)  # fmt: skip
def test_ranks_at_a_thousand_nodes(cls):
    total = cls.count(1001)
    for rank in (0, total // 7, total // 7 + 1, total - 1):
        value = cls.unrank(1001, rank)
        assert (cls.size(value), cls.rank(value)) == (1001, rank)
    with pytest.raises(ValueError, match="none of rank"):
        cls.unrank(1001, total)


def test_ranks_of_balanced_words():
    cls = catalog.balanced_words
    for rank, word in enumerate(cls.objects(8)):
        assert (cls.rank(word), cls.unrank(8, rank)) == (rank, word)
    assert cls.rank(cls.unrank(1000, 10**200)) == 10**200


def test_a_class_may_declare_its_ranks_and_is_held_to_them():
    def numbers(rank, unrank):
        declared = {"size": int.bit_length, "contains": bool, "count": lambda n: 2**n // 2}
        return hb.CombinatorialClass(
            "N", lambda n: range((2**n + 1) // 2, 2**n), rank=rank, unrank=unrank, **declared
        )

    def rank(k):
        return k - 2 ** (k.bit_length() - 1)

    def unrank(n, r):
        return 2 ** (n - 1) + r

    right = numbers(rank, unrank)
    assert right.rank(right.unrank(500, 10**100)) == 10**100
    assert hb.Bijection(right, right, int).check(5, random_sizes=[500]).ok
    for wrong, cause in [(numbers(abs, unrank), "but rank="), (numbers(rank, max), "unrank=")]:
        assert cause in hb.Bijection(wrong, wrong, int).check(5).failures[0].message


def test_ranks_past_the_shared_table():
    tree = hb.random_motzkin_tree(2100, rng=1)
    assert hb.motzkin_trees.unrank(2100, hb.motzkin_trees.rank(tree)) == tree


def test_a_bijection_travels_without_its_counts():
    hb.H.grow(300, rng=1)
    packed = cloudpickle.dumps(hb.H)
    assert len(packed) < 50_000
    assert cloudpickle.loads(packed).grow(30, rng=1) == hb.H.grow(30, rng=1)


def test_a_bijection_carries_a_sampler():
    law = hb.exact_law(lambda bits: to_dyck.sample(3, rng=bits))
    assert law == dict.fromkeys(catalog.dyck_words.objects(3), Fraction(1, 5))


def test_editing_a_tree_keeps_the_point():
    tree = Tree("3102000")
    assert (tree.children(), tree.children(2)) == ([1, 3, 6], [])
    assert Tree.from_children(tree.subtrees()) == tree
    assert tree.subtree(3, point=5) == Pointed(Tree("200"), 2)
    assert tree.replace(1, Tree("0"), point=4) == Pointed(Tree("302000"), 3)
    assert tree.replace(3, Tree("0"), point=2) == Pointed(Tree("31000"), 2)
    grafted = tree.replace(3, Tree.from_children([tree.subtree(3), Pointed(Tree("0"), 0)]))
    assert grafted == Pointed(Tree("310220000"), 7)
    assert Tree.from_children([Tree("0")] * 200).arities[0] == 200
    for mistake, cause in [
        (lambda: tree.subtree(7), "no node 7"),
        (lambda: tree.subtree(1, point=3), "not in the subtree"),
        (lambda: tree.replace(3, tree, point=4), "being replaced"),
        (lambda: tree.replace(3, Pointed(tree, 0), point=1), "one point"),
    ]:
        with pytest.raises(ValueError, match=cause):
            mistake()


def test_users_text_stays_text_in_a_notebook():
    odd = hb.CombinatorialClass("<script>", lambda n: ["<i>" * n])
    html = hb.Bijection(odd, odd, lambda x: x + "<").check(2)._repr_html_()
    assert "<script>" not in html and "&lt;script&gt;" in html and "<table>" in html


def test_verify_a_users_file(cli, tmp_path):
    path = tmp_path / "my maps.py"
    path.write_text(
        "import holobij as hb\nprint('noise')\n"
        "W = hb.CombinatorialClass('W', lambda n: range(2**n, 2**(n + 1)))\n"
        "good = hb.Bijection(W, W, lambda k: k ^ (k >> 1))\n"
        "bad = hb.Bijection(W, W, lambda k: k | (k > 8))\n"
    )
    assert "A bijection up to size 8" in cli("verify", f"{path}:good", "--workers", 2)
    (report,) = json.loads(cli("verify", f"{path}:bad", "--json", status=1))
    assert (report["ok"], report["failures"][0]["witness"]) == (False, "(10, 11)")
    assert "defines no other" in cli("verify", f"{path}:other", status=2)
    assert "not a Bijection" in cli("verify", f"{path}:W", status=2)
    (tmp_path / "crash.py").write_text("\n1 / 0")
    assert "line 2: ZeroDivisionError" in cli("verify", f"{tmp_path}/crash.py:phi", status=2)
