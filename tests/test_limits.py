"""The limits of docs/limits.md that are cheap to reach, each from both sides."""

from math import comb, factorial

import pytest

import holobij as hb
from holobij import catalog, strategies
from holobij._base import memory
from holobij.grammars import ambiguity

LISTS = hb.Grammar("L = end | more(L) {u=1}")["L"]
WORDS = hb.Grammar("W = end | a(W) | b(W)")["W"]
TREES = hb.binary_trees


def count(text, size):
    return hb.Grammar(text)["T"].count(size)


def leaves(number):
    return "|".join(f"c{k}" for k in range(number))


def with_memberships(number):
    includers = "".join(f";U{k} = T" for k in range(98))
    return count(f"T = {leaves(1000)}{includers};V = {leaves(number - 99_000)}", 1)


def with_nodes_of_size_0(number):
    parts = "U," * 99 + "V," * (number - 10_000)
    return count(f"T = f({parts}) {{size=0}}; U = g({'V,' * 100}) {{size=0}}; V = e {{size=0}}", 0)


def nested(depth):
    cls = hb.Z
    for _ in range(depth):
        cls = hb.Sum(only=cls)
    return cls


# What is limited, the limit, and the answer there.
LIMITS = {
    "characters": (lambda k: count("T = a".ljust(k), 1), 1_000_000, 1),
    "types": (lambda k: count("T = a" + "".join(f";U{j} = a" for j in range(1, k)), 1), 2000, 1),
    "constructors": (lambda k: count(f"T = {leaves(k)}", 1), 10_000, 10_000),
    "marks": (lambda k: count(f"T = a {{{' '.join(f'm{j}=1' for j in range(k))}}}", 1), 100, 1),
    "memberships": (with_memberships, 100_000, 1000),
    "brackets": (
        lambda k: hb.Grammar.from_equations(f"T = {'(' * k}Z{')' * k}")["T"].count(1),
        50,
        1,
    ),
    "arguments": (lambda k: count(f"T = a | f({'T,' * k})", 101), 100, 1),
    "own size": (lambda k: count(f"T = a {{size={k}}}", 1000), 1000, 1),
    "own mark": (lambda k: hb.Grammar(f"T = a {{u={k}}}")["T"].count(1, u=1000), 1000, 1),
    "nodes of size 0": (with_nodes_of_size_0, 10_000, 1),
    "counted size": (LISTS.count, 100_000, 1),
    "size by marks": (lambda k: LISTS.count(k, u=3), 10_000, 0),
    "a strategy's sizes": (
        lambda k: repr(strategies.objects(LISTS, max_size=k - 1)),
        100_000,
        "objects(L)",
    ),
    "shares": (lambda k: len(WORDS.data_sets(9, counts=[2], shares=[k], rng=1)[0]), 10**6, 2),
    "places": (lambda k: TREES.pointed(places=k).count(101) // TREES.count(101), 100, 101),
    "copies": (lambda k: (k * TREES).count(5), 10_000, 20_000),
    "factors": (lambda k: (TREES**k).count(52), 50, 50),
    "listed depth": (lambda k: len(list(nested(k).objects(1))), 950, 1),
    "compositions": (lambda k: catalog.compositions.count(k).bit_length(), 100_000, 100_000),
    "pairs of tableaux": (lambda k: catalog.tableau_pairs.count(k) // factorial(k), 5000, 1),
    "tableaux": (lambda k: catalog.standard_tableaux.rank((tuple(range(1, k + 1)),)), 10_000, 0),
}


@pytest.mark.parametrize("name", LIMITS)
def test_a_limit_is_reached_and_not_passed(name):
    job, limit, answer = LIMITS[name]
    assert job(limit) == answer
    with pytest.raises(ValueError, match=f"up to (size )?{limit:,}"):
        job(limit + 1)


@pytest.mark.parametrize(
    ("job", "limit"),
    [
        (LISTS.sample, 10**9),
        (catalog.permutations.count, 100_000),
        (catalog.partitions.count, 100_000),
        (catalog.partitions.sample, 5000),
        (catalog.set_partitions.sample, 5000),
        (catalog.noncrossing_partitions.count, 499_999),
        (catalog.permutations.avoiding(12).count, 1000),
    ],
)
def test_a_size_past_a_costly_limit_is_refused(job, limit):
    with pytest.raises(ValueError, match=f"up to size {limit:,}"):
        job(limit + 1)


def test_avoiders_that_end_have_no_largest_size():
    assert catalog.permutations.avoiding(123, 321).count(10**9) == 0
    assert catalog.permutations.avoiding(123).count(1001) == comb(2002, 1001) // 1002


def test_a_search_for_ambiguity_stops_at_its_limit(monkeypatch):
    monkeypatch.setattr(ambiguity, "MAX_OBJECTS", 15)
    assert WORDS.find_ambiguity(4) is None
    with pytest.raises(ValueError, match=r"no ambiguity up to size 4.*up to 15 objects"):
        WORDS.find_ambiguity(5)


@pytest.fixture
def one_gigabyte(monkeypatch):
    monkeypatch.setattr(memory, "_headrooms", lambda: [10**9])


@pytest.mark.parametrize(
    "cls",
    [LISTS, catalog.noncrossing_partitions, catalog.permutations.avoiding(321)],
    ids=str,
)
def test_a_sample_that_would_not_fit_is_refused(cls, one_gigabyte):
    with pytest.raises(ValueError, match=r"of memory, and 1\.00 GB is free"):
        cls.sample(10**9)


def test_an_archive_of_a_grammars_trees_that_would_not_fit(cli, tmp_path, one_gigabyte):
    (path := tmp_path / "g.txt").write_text("T = a {size=1000} | f(T) {size=1000}")
    options = "-o", tmp_path / "t.npz"
    assert "of memory" in cli("sample", path, 2000, "--count", 10**9, *options, status=2)
    cli("sample", path, 2000, "--count", 3, *options)
    assert hb.read(tmp_path / "t.npz") == hb.Forest(["10"] * 3)


@pytest.mark.parametrize(
    ("cls", "largest"),
    [(catalog.dyck_words, 499_999), (catalog.motzkin_paths, 999_999), (hb.plane_trees, 500_000)],
)
def test_a_class_that_counts_through_trees_names_its_own_limit(cls, largest):
    with pytest.raises(ValueError, match=f"up to size {largest:,}"):
        cls.count(largest + 1)


@pytest.mark.parametrize("cls", [catalog.dyck_words, catalog.triangulations])
def test_an_object_that_would_not_fit_beside_its_tree_is_refused(cls, monkeypatch):
    monkeypatch.setattr("holobij._base.memory._headrooms", lambda: [10**9])
    with pytest.raises(ValueError, match=f"drawing from {cls} at size 30,000,000 needs"):
        cls.sample(3 * 10**7)
