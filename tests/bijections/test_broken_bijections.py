"""Wrong bijections, which the checker must reject with the smallest witness."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import holobij as hb
from holobij.bijections.bijection import bijection_of, claim_of
from holobij.bijections.claim import RowMaps, claim_on_rows
from holobij.classes.combinatorial_class import node_of
from holobij.kernels import grafts
from holobij.pickling import Recipe
from holobij.trees.families.tree_family import TreeFamily

LEAF = hb.Pointed(hb.Tree("0"), 0)


def like_f(forward=hb.F.forward, inverse=hb.F.inverse.forward, domain=hb.F.domain):
    return hb.Bijection(domain, hb.F.codomain, forward, inverse)


G_ROWS = claim_of(hb.G).row_maps


def on_rows(name, domain, codomain, maps):
    claim = claim_on_rows(name, node_of(domain), node_of(codomain), maps)
    return bijection_of(claim, domain, codomain, Recipe(None))


def failures_of(phi, max_size=15, **options):
    report = phi.check(max_size, **options)
    assert not report.ok
    with pytest.raises(AssertionError, match="FAILED"):
        report.raise_if_failed()
    return {failure.law: (failure.size, failure.witness) for failure in report.failures}


def test_not_injective():
    def forgets_f2(case):
        return hb.F(hb.Case("F1", case.value) if case.name == "F2" else case)

    failures = failures_of(like_f(forgets_f2, inverse=None))
    assert failures == {
        "injective": (3, (hb.Case("F1", LEAF), hb.Case("F2", LEAF))),
        "surjective": (3, hb.ColorPointed(hb.Tree("200"), 2, "blue")),
    }


def test_not_onto():
    without_f4 = hb.Sum({name: term for name, term in hb.F.domain.terms.items() if name != "F4"})
    missed = (3, hb.ColorPointed(hb.Tree("200"), 1, "blue"))
    failures = failures_of(like_f(domain=without_f4))
    assert failures == {"counts": missed, "surjective": missed, "round trip": missed}


def test_wrong_size():
    def grafts_twice(case):
        image = hb.F(case)
        return hb.F["F1"](hb.Pointed(image.tree, 0)) if case.name == "F3" else image

    assert failures_of(like_f(grafts_twice)) == {"size": (3, hb.Case("F3", LEAF))}


def test_image_outside_the_codomain():
    def points_at_the_root(case):
        return hb.ColorPointed(hb.F(case).tree, 0, hb.F(case).color)

    assert failures_of(like_f(points_at_the_root)) == {"image": (3, hb.Case("F1", LEAF))}


def test_wrong_inverse():
    def forgets_the_node(image):
        case = hb.F.inverse(image)
        return hb.Case(case.name, hb.Pointed(case.value.value, 0)) if case.value else case

    witness = hb.Case("F1", hb.Pointed(hb.Tree("200"), 1))
    assert failures_of(like_f(inverse=forgets_the_node)) == {"round trip": (5, witness)}


def test_wrong_only_at_one_large_object():
    culprit = hb.Case("F3", hb.Pointed(hb.Tree("2220202002000"), 7))

    def forward(case):
        return hb.F(hb.Case("F4", case.value) if case == culprit else case)

    assert like_f(forward).check(14).ok
    failures = failures_of(like_f(forward))
    assert failures["round trip"] == (15, culprit)
    assert failures["injective"] == (15, (culprit, hb.Case("F4", culprit.value)))


def test_an_exception_is_a_failure():
    def fragile(case):
        return hb.F(case) if case.name != "F2" else 1 / 0

    assert failures_of(like_f(fragile)) == {"exception": (3, hb.Case("F2", LEAF))}


def test_g_does_not_keep_the_number_of_unary_nodes():
    starred, pointed = hb.H.codomain, hb.weighted_trees.pointed()
    z, u = hb.Z, hb.U
    domain = hb.Sum(
        red=z, blue=z, G1=z * u * starred, G2=z * u * pointed,
        G3=z**2 * pointed, G4=z**2 * pointed, G5=z**2 * pointed,
    )  # fmt: skip
    witness = (3, hb.Case("G1", hb.ColorPointed(hb.Tree("10"), 0, "green")))
    assert failures_of(hb.Bijection(domain, starred, hb.G.forward))["marks"] == witness
    assert failures_of(on_rows("G", domain, starred, G_ROWS))["marks"] == witness


def test_a_wrong_count_of_points():
    miscounted = hb.weighted_trees.pointed(at=hb.leaf_nodes, count=lambda n, u: (n + 1) // 2)
    for phi in (
        hb.Bijection(miscounted, miscounted, lambda x: x),
        on_rows("same", miscounted, miscounted, RowMaps(*[lambda rows, size: rows] * 2)),
    ):
        assert failures_of(phi) == {"enumeration": (3, hb.Tree("110"))}


def test_a_size_that_the_size_map_skips():
    phi = hb.Bijection(hb.Z**0, hb.motzkin_trees, lambda _: hb.Tree("10"), size_map=lambda n: n + 2)
    assert failures_of(phi) == {"surjective": (0, hb.Tree("0"))}


def test_a_check_that_saw_nothing_does_not_pass():
    assert failures_of(hb.F, max_size=0) == {"nonempty": (0, None)}


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize(
    ("new_point", "law"), [(0 << 2 | grafts.GREEN, "image"), (None, "round trip")]
)
def test_block_form_wrong_at_one_large_object(new_point, law, workers):
    culprit = hb.Case("G4", hb.Pointed(hb.Tree("22120102000"), 4))
    row = np.array([5, *culprit.value.value.arities, 4, 0, 0])

    def forward(rows, size):
        images = G_ROWS.forward(rows, size)
        if size == 13:
            hit = (rows == row[: rows.shape[1]]).all(axis=1)
            images[hit, size] = images[hit, size] ^ 1 if new_point is None else new_point
        return images

    phi = on_rows("G", hb.G.domain, hb.G.codomain, RowMaps(forward, G_ROWS.inverse))
    with ThreadPoolExecutor(workers) as pool:
        assert failures_of(phi, executor=pool)[law] == (13, culprit)


def test_block_form_with_a_repeated_row(monkeypatch):
    listing = TreeFamily.words_from

    def repeating(self, first, limit):
        words = listing(self, first, limit)
        if len(first) == 7:
            words[3] = words[2]
        return words

    monkeypatch.setattr(TreeFamily, "words_from", repeating)
    size, witness = failures_of(hb.repoint_binary)["duplicates"]
    assert (size, witness.tree) == (7, hb.Tree("2200200"))
