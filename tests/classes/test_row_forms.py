"""Rows are a second way to list, to test and to map objects, and must agree with the first."""

import random
from dataclasses import replace

import numpy as np
import pytest

import holobij as hb
from holobij import F, G, H, U, Z, repoint_binary, repoint_motzkin
from holobij.bijections.bijection import bijection_of, claim_of
from holobij.bijections.claim import RowMaps
from holobij.classes.combinatorial_class import node_of
from holobij.classes.compound_rows import rows_of
from holobij.classes.members import marks_of
from holobij.classes.row_forms import ENTRY, resized
from holobij.pickling import Recipe
from tests.oracles.row_laws import rows_of_the_objects
from tests.oracles.rule_examples import joined

B, M, A = hb.binary_trees, hb.motzkin_trees, hb.weighted_trees
LEAVES = M.pointed(at=hb.leaf_nodes)
CLASSES = [
    B * M, A * A, (A * B) * A, A * (Z * U * A * M), LEAVES * H.codomain,
    (A.pointed() * LEAVES).pointed(), F.domain * repoint_binary.codomain, (M * M).named("C") * A,
    (1 + Z).pointed() * M, (B * B).pointed() * B + A, (B + Z) * (1 + A.pointed()),
]  # fmt: skip
MAPS = [
    F.then(repoint_binary), G.then(repoint_motzkin), H.then(repoint_motzkin), G.then(H.inverse),
    F.then(F.inverse), F.then(repoint_binary).inverse, F + G, (F + G.inverse) + (H + F), F * G,
    H * H.inverse, (F * H) * repoint_binary, (F + H).then(repoint_binary + repoint_motzkin),
    (F * G).then(F.inverse * repoint_motzkin), F * F + G,
]  # fmt: skip


@pytest.mark.parametrize("cls", CLASSES, ids=repr)
def test_blocks_cut_anywhere_give_the_objects_in_order(cls):
    node, chance, seen = node_of(cls), random.Random(1), 0
    form = rows_of(node)
    for size in range(9):
        objects = list(cls.objects(size))
        rows = rows_of_the_objects(form, size, objects, chance)
        for mark in cls.marks:
            assert form.mark(mark, rows, size).tolist() == [
                marks_of(node, x)[mark] for x in objects
            ]
        seen += len(objects)
    assert seen > 20


def test_a_product_holds_no_other_row():
    form = rows_of(node_of(B * M))
    rows = np.indices((7, 4, 4, 4, 4)).reshape(5, -1).T.astype(ENTRY) - 1
    held = rows[form.holds(rows, 4)]
    assert [form.decode(row, 4) for row in held] == list((B * M).objects(4))


@pytest.mark.parametrize("phi", MAPS, ids=lambda phi: phi.name)
def test_a_combined_map_does_the_same_on_rows_as_on_objects(phi):
    claim, size = claim_of(phi), 6 if phi.domain.count(6) else 7
    start, end = rows_of(claim.domain), rows_of(claim.codomain)
    rows = resized(start.block(size, 0, start.slots(size)), max(start.width(size), end.width(size)))
    images = [end.decode(row, size) for row in claim.row_maps.forward(rows, size)]
    assert images and images == [phi(value) for value in phi.domain.objects(size)]
    report = phi.check(6)
    by_objects = bijection_of(replace(claim, row_maps=None), phi.domain, phi.codomain, Recipe(None))
    assert report.ok and report == by_objects.check(6)


@pytest.mark.parametrize("maps", [(F, G.inverse), (F, repoint_motzkin), (G, F.inverse)])
def test_maps_that_do_not_meet_are_refuted(maps):
    with pytest.raises(ValueError, match="different classes"):
        hb.Bijection.then(*maps)
    phi = joined(*maps)
    assert claim_of(phi).row_maps is None and not phi.check(5).ok


@pytest.mark.parametrize("wrap", [lambda phi: phi, lambda phi: G + phi, lambda phi: phi * F])
def test_a_row_that_strays_between_two_maps_reaches_no_kernel(wrap):
    maps = claim_of(F).row_maps

    def forward(rows, size):
        images = maps.forward(rows, size)
        images[(rows[:, 0] == 3) & (size == 5), 0] = 99
        return images

    claim = replace(claim_of(F), row_maps=RowMaps(forward, maps.inverse))
    broken = bijection_of(claim, F.domain, F.codomain, Recipe(None))
    failures = {found.law: found for found in wrap(broken.then(repoint_binary)).check(9).failures}
    assert "Case('F2', Pointed(Tree(\"200\"), 0))" in repr(failures["exception"].witness)
    assert "forward raises NotInClassError: repoint-binary" in failures["exception"].message
