"""The classical bijections, with the statistics that each is declared to carry."""

from fractions import Fraction

import pytest

import holobij as hb
from holobij import catalog
from holobij.holonomic import derive
from tests.oracles import trees as oracles

ENTRIES = [
    catalog.binary_to_dyck,
    catalog.binary_to_dyck_tamari,
    catalog.binary_to_plane,
    catalog.binary_to_triangulation,
    catalog.motzkin_to_path,
    catalog.mirror(hb.binary_trees),
    catalog.mirror(hb.motzkin_trees),
]
CLASSES = [catalog.dyck_words, catalog.motzkin_paths, catalog.triangulations, hb.plane_trees]


@pytest.mark.parametrize("phi", ENTRIES, ids=repr)
def test_is_a_bijection_that_carries_its_statistics(phi, max_size):
    report = phi.check(max_size, random_sizes=[2001], samples=3)
    report.raise_if_failed()
    assert len(report.statistics) >= 2 and len(report.evidence) == 2


def spelt(tree, pattern):
    parts = {"1": (1,), "0": (0,)}
    if tree:
        parts |= {"L": spelt(tree[0], pattern), "R": spelt(tree[1], pattern)}
    return tuple(step for letter in pattern for step in parts[letter]) if tree else ()


def siblings(tree):
    return (siblings(tree[0]), *siblings(tree[1])) if tree else ()


def flipped(tree):
    return tuple(map(flipped, reversed(tree)))


def test_the_maps_are_the_classical_ones():
    for nested in oracles.nested_trees(11, (0, 2)):
        tree = hb.Tree(oracles.word_of(nested))
        assert catalog.binary_to_dyck(tree) == spelt(nested, "1L0R")
        assert catalog.binary_to_dyck_tamari(tree) == spelt(nested, "L1R0")
        assert catalog.binary_to_plane(tree) == hb.Tree(oracles.word_of(siblings(nested)))
    for nested in oracles.nested_trees(8, tuple(range(8))):
        image = catalog.mirror(hb.plane_trees)(hb.Tree(oracles.word_of(nested)))
        assert image == hb.Tree(oracles.word_of(flipped(nested)))
    assert catalog.binary_to_triangulation(hb.Tree("22000")) == {(0, 2, 3), (0, 1, 2)}


@pytest.mark.parametrize("cls", CLASSES, ids=repr)
def test_each_class_samples_uniformly_and_has_its_equation(cls):
    objects = list(cls.objects(4))
    law = hb.exact_law(lambda bits: cls.sample(4, rng=bits))
    assert law == dict.fromkeys(objects, Fraction(1, len(objects)))
    assert derive(cls).terms(9) == [sum(1 for _ in cls.objects(n)) for n in range(9)]
