"""The paper's five bijections, on every object up to --max-size."""

from functools import cache

import pytest

import holobij as hb
from tests.oracles import trees as oracles
from tests.oracles.reports import report_of

PAPER = [hb.F, hb.G, hb.H, hb.repoint_binary, hb.repoint_motzkin]
BINARY, MOTZKIN = (0, 2), (0, 1, 2)
each_bijection = pytest.mark.parametrize("phi", PAPER, ids=lambda phi: phi.name)


@cache
def forest_count(size, trees, arities):
    if trees == 0 or size == 0:
        return int(size == trees)
    return sum(forest_count(size - 1, trees - 1 + arity, arities) for arity in arities)


@each_bijection
def test_is_a_bijection_at_every_size(phi, max_size):
    report = report_of(phi, max_size)
    report.raise_if_failed()
    arities = BINARY if phi in (hb.F, hb.repoint_binary) else MOTZKIN
    expected = [(n + 1) * forest_count(n, 1, arities) for n in range(max_size + 1)]
    assert [tally.domain.total() for tally in report.tallies] == expected
    assert [tally.codomain.total() for tally in report.tallies] == expected


def test_h_is_checked_by_number_of_unary_nodes(max_size):
    report = report_of(hb.H, max_size)
    assert report.marks == ("u",)
    for tally in report.tallies[1:]:
        assert tally.domain == tally.codomain
        assert {k for (k,) in tally.domain} == set(range(tally.size - 1, -1, -2))


@each_bijection
def test_single_objects_pass_the_same_check(phi, max_size):
    plain = hb.Bijection(phi.domain, phi.codomain, phi.forward, phi.inverse.forward)
    bound = min(max_size, 8)
    assert plain.check(bound).ok
    assert plain.check(bound).tallies == phi.check(bound).tallies


@each_bijection
def test_each_case_is_a_bijection_onto_its_image(phi):
    assert len(phi.cases) >= 2
    for case in phi.cases:
        phi[case].check(5).raise_if_failed()


@pytest.mark.parametrize(
    ("trees", "arities"), [(hb.binary_trees, BINARY), (hb.motzkin_trees, MOTZKIN)]
)
def test_enumeration_follows_the_recursive_definition(trees, arities, max_size):
    for size in range(min(max_size, 13) + 1):
        listed = [tuple(tree.arities.tolist()) for tree in trees.objects(size)]
        assert listed == oracles.words(size, arities)


def test_weighted_trees_are_counted_by_unary_nodes():
    assert [hb.weighted_trees.count(5, u=k) for k in range(5)] == [2, 0, 6, 0, 1]  # OEIS A097610
    assert [str(tree) for tree in hb.weighted_trees.objects(3, u=2)] == ["110"]


def as_triple(colored):
    return tuple(colored.tree.arities.tolist()), colored.point, colored.color


def small_trees(arities):
    return [tree for size in range(1, 8) for tree in oracles.nested_trees(size, arities)]


def color_points(tree):
    colors = {0: ["red", "blue"], 1: ["green"], 2: []}
    return [(k, color) for k, arity in enumerate(oracles.word_of(tree)) for color in colors[arity]]


@pytest.mark.parametrize(
    ("phi", "arities", "meanings"),
    [
        (hb.F, BINARY, {"F1": "F1", "F2": "F2", "F3": "F3", "F4": "F4"}),
        (hb.G, MOTZKIN, {"G2": "unary", "G3": "F2", "G4": "F3", "G5": "F4"}),
        (hb.H, MOTZKIN, {"H3": "unary", "H4": "F2", "H5": "F3", "H6": "F4", "H7": "F1"}),
    ],
    ids=["F", "G", "H"],
)
def test_grafts_at_a_node_are_the_papers(phi, arities, meanings):
    for nested in small_trees(arities):
        tree = hb.Tree(oracles.word_of(nested))
        for node in range(len(tree)):
            for case, meaning in meanings.items():
                image = phi(hb.Case(case, hb.Pointed(tree, node)))
                assert as_triple(image) == oracles.grafted(nested, node, meaning)


def test_grafts_at_a_color_point_are_the_papers():
    for nested in small_trees(MOTZKIN):
        tree = hb.Tree(oracles.word_of(nested))
        for node, color in color_points(nested):
            expected = oracles.grafted(nested, node, f"unary above {color}")
            assert as_triple(hb.G["G1"](hb.ColorPointed(tree, node, color))) == expected
            if case := {"red": "H1", "blue": "H2"}.get(color):
                assert as_triple(hb.H[case](hb.Pointed(tree, node))) == expected


@pytest.mark.parametrize(
    ("phi", "arities"), [(hb.repoint_binary, BINARY), (hb.repoint_motzkin, MOTZKIN)]
)
def test_repointing_is_the_papers(phi, arities):
    for nested in small_trees(arities):
        tree = hb.Tree(oracles.word_of(nested))
        for node, color in color_points(nested):
            found = oracles.repointed(nested, node, color)
            expected = tree if found is None else hb.Pointed(tree, found)
            assert phi(hb.ColorPointed(tree, node, color)) == expected
