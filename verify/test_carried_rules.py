"""The code that built-in maps run, against the rules that they carry and that are proved."""

from itertools import accumulate

import numpy as np
import pytest

import holobij as hb
from holobij import catalog
from holobij.bijections.bijection import claim_of
from holobij.classes.compound_rows import rows_of
from holobij.classes.row_forms import resized

PAPER = [hb.F, hb.G, hb.H, hb.repoint_binary, hb.repoint_motzkin]
CATALOG = [
    (catalog.binary_to_dyck, 15),
    (catalog.binary_to_dyck_tamari, 15),
    (catalog.binary_to_plane, 15),
    (catalog.motzkin_to_path, 10),
    (catalog.mirror(hb.binary_trees), 15),
    (catalog.mirror(hb.motzkin_trees), 10),
    (catalog.mirror(hb.PlaneTrees([0, 2, 3])), 11),
    (catalog.mirror(hb.plane_trees), 8),
]
SLOTS = 2000


@pytest.mark.parametrize("phi", PAPER, ids=lambda phi: phi.name)
def test_the_kernels_agree_with_the_rules_on_every_object(phi, max_size):
    claim, seen = claim_of(phi), 0
    start, end = rows_of(claim.domain), rows_of(claim.codomain)
    for size in range(max_size + 1):
        for first in range(0, start.slots(size), SLOTS):
            rows = start.block(size, first, min(first + SLOTS, start.slots(size)))
            rows = resized(rows, max(start.width(size), end.width(size)))
            by_kernels, by_rules = (
                own.row_maps.forward(rows, size) for own in (claim, claim.stated)
            )
            assert np.array_equal(by_kernels, by_rules)
            seen += len(rows)
    assert seen == sum(map(phi.domain.count, range(max_size + 1)))
    assert phi.prove().ok and phi.inverse.prove().ok


@pytest.mark.parametrize("phi", PAPER, ids=lambda phi: phi.name)
def test_they_agree_on_single_objects_in_both_directions(phi):
    stated = claim_of(phi).stated
    large = [phi.domain.sample(2001, rng=seed) for seed in range(3)]
    for value in [*phi.domain.objects(5), *large]:
        assert stated.forward(value) == phi(value) and stated.inverse(phi(value)) == value


@pytest.mark.parametrize(("phi", "largest"), CATALOG, ids=lambda x: getattr(x, "name", x))
def test_the_catalog_agrees_with_its_rules(phi, largest):
    stated = claim_of(phi).stated
    small = (value for size in range(largest + 1) for value in phi.domain.objects(size))
    for value in [*small, phi.domain.sample(2001, rng=1)]:
        assert stated.forward(value) == phi(value) and stated.inverse(phi(value)) == value
    assert phi.prove().ok


@pytest.mark.parametrize(("paths", "down"), [(catalog.dyck_words, 0), (catalog.motzkin_paths, -1)])
def test_an_arch_is_the_first_return_of_a_path(paths, down):
    level = "level(rest) -> level(rest)" * (down == -1)
    swap = hb.Bijection(paths, paths, rules=f"empty -> empty; arch(a, b) -> arch(b, a); {level}")
    for path in (path for size in range(7) for path in paths.objects(size) if path[:1] == (1,)):
        end = list(accumulate(-1 if step == down else step for step in path)).index(0)
        assert swap(path) == (1, *path[end + 1 :], down, *path[1:end])
