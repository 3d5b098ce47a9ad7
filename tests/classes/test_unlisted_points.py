"""Pointing by a count, and at several places, which must never list the choices to draw one."""

from collections import deque
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import comb

import pytest

import holobij as hb
from holobij import Pointed, Tree
from holobij.holonomic import derive
from tests.oracles.class_laws import assert_laws
from tests.oracles.ternary import T, ternary_graft

B, M, A = hb.binary_trees, hb.motzkin_trees, hb.weighted_trees
G = hb.Grammar("T = leaf | one(T) | fork(T, T)")["T"]
CLASSES = [
    M.pointed(count=lambda n: comb(n, 2)), A.pointed(count=lambda n, u: u), M.pointed(places=1),
    M.pointed(places=3), B.pointed("leaf", places=2), A.pointed("leaf", places=2),
    M.pointed("leaf", places=2), G.pointed("leaf", places=2), G.pointed("*", places=2),
    B.pointed(lambda tree: "cab", lambda n: 3, places=2), B.pointed(places=2).pointed() * B,
    B.pointed(count=lambda n: comb(n, 2), places=2),
]  # fmt: skip


@pytest.mark.parametrize("cls", CLASSES, ids=repr)
def test_the_laws_and_an_exact_sampler(cls):
    assert_laws(cls, 5)
    size = max(range(6), key=cls.count)
    law = hb.exact_law(lambda bits: cls.sample(size, rng=bits))
    assert law == dict.fromkeys(cls.objects(size), Fraction(1, cls.count(size)))


def test_the_objects_and_their_series():
    listed = M.pointed(lambda tree: combinations(hb.leaf_nodes(tree), 2))
    assert list(M.pointed("leaf", places=2).objects(7)) == list(listed.objects(7))
    for cls in (CLASSES[0], CLASSES[3], CLASSES[4], CLASSES[-1]):
        assert derive(cls).terms(9) == [sum(1 for _ in cls.objects(n)) for n in range(9)]


def test_what_is_no_point():
    tree, pairs, counted = Tree("200"), B.pointed(places=2), B.pointed(count=lambda n: 10**30)
    for point in ((1, 0), (1, 1), (0, 3), (0,), (0, 1.0), [0, 1], 0):
        assert Pointed(tree, point) not in pairs
    by_range = B.pointed(lambda tree: range(10**30))
    for point in (-1, 10**30, 1.0, True, (0, 1)):
        assert Pointed(tree, point) not in counted and Pointed(tree, point) not in by_range
    for places in (0, 101):
        with pytest.raises(ValueError, match="places"):
            B.pointed(places=places)
    with pytest.raises(ValueError, match="gives 1/2 points"):
        list(B.pointed(count=lambda n: n / 2).objects(1))
    for cls in (pairs, counted):
        with pytest.raises(ValueError, match="write the map as a function"):
            hb.Bijection(cls, cls, rules="x -> x")


class Squares(Sequence):
    def __len__(self):
        return 10**15

    def __getitem__(self, place):
        return range(10**15)[place] ** 2


def test_more_choices_than_could_be_listed():
    for cls in (
        B.pointed(places=30),
        B.pointed(count=lambda n: n**30),
        B.pointed(lambda tree: range(len(tree) ** 30), lambda n: n**30),
    ):
        value = cls.sample(1001, rng=1)
        assert cls.unrank(1001, cls.rank(value)) == value
    assert B.pointed(lambda tree: Squares(), lambda n: 10**15).sample(5, rng=1).point > 10**20


def test_a_repeat_or_a_miscount_among_single_points_is_noticed():
    with pytest.raises(ValueError, match="repeats a point"):
        B.pointed(lambda tree: "aab", lambda n: 3, places=2).sample(3)
    with pytest.raises(ValueError, match="count= says 4"):
        B.pointed(lambda tree: range(3), lambda n: 4, places=2).sample(3)


def test_points_that_can_change_are_copied():
    reused = []

    def at(tree):
        reused[:] = range(tree.height() + 1)
        return reused

    assert sum(1 for _ in (B.pointed(at) ** 2).objects(8)) == 62
    with pytest.raises(ValueError, match="repeats a point"):
        B.pointed(lambda tree: deque([0, 0, 1]), lambda n: 3).sample(3)


def test_ternary_trees_grow_from_pairs_of_edges():
    phi = ternary_graft()
    assert phi.check(12).ok and derive(T).satisfies(phi.equation())
    law = hb.exact_law(lambda bits: phi.grow(7, rng=bits))
    assert law == dict.fromkeys(T.objects(7), Fraction(1, 3))
    assert T.size(phi.grow(3001, rng=1)) == 3001
