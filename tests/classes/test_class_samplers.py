"""Sums, products, pointing, marks and subclasses all keep a sampler uniform."""

from fractions import Fraction

import pytest

import holobij as hb

B, A = hb.binary_trees, hb.weighted_trees


@pytest.mark.parametrize(
    ("cls", "marks"),
    [
        (hb.G.domain, {}),
        (hb.H.domain, {}),
        (hb.H.domain, {"u": 2}),
        (hb.H.codomain, {"u": 2}),
        (hb.repoint_binary.codomain, {}),
        (A * B.pointed(), {}),
        (A * A, {"u": 1}),
        (A.pointed(at=hb.leaf_nodes), {}),
        (A.where(lambda tree: tree.height() > 2), {}),
        (hb.motzkin_trees.marked(h=hb.Tree.height), {"h": 3}),
    ],
    ids=str,
)
def test_a_class_samples_uniformly(cls, marks):
    objects = list(cls.objects(5, **marks))
    law = hb.exact_law(lambda bits: cls.sample(5, rng=bits, **marks))
    assert law == dict.fromkeys(objects, Fraction(1, len(objects)))
