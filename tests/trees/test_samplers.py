from decimal import Decimal
from fractions import Fraction
from math import log2

import numpy as np
import pytest

import holobij as hb
from holobij._base.runtime import run
from holobij.kernels import grafts
from holobij.trees.samplers.binary import BINARY_METHODS
from holobij.trees.samplers.motzkin import MOTZKIN_METHODS, motzkin_sampler

METHODS = [
    *((hb.random_binary_tree, hb.binary_trees, method) for method in BINARY_METHODS),
    *((hb.random_motzkin_tree, hb.motzkin_trees, method) for method in MOTZKIN_METHODS),
]
each_method = pytest.mark.parametrize(("draw", "trees", "method"), METHODS)


@each_method
@pytest.mark.parametrize("size", [1, 3, 21, 1001])
def test_a_sample_is_a_tree_of_the_class(draw, trees, method, size, both_ways):
    tree = draw(size, method=method, rng=size)
    assert trees.size(hb.Tree(tree.arities)) == size


@each_method
def test_every_small_tree_comes(draw, trees, method):
    bits = hb.BitSource(1)
    assert {draw(5, method=method, rng=bits) for _ in range(200)} == set(trees.objects(5))


@each_method
@pytest.mark.parametrize("size", [1, 21, 3001])
def test_a_forest_is_the_trees_drawn_one_by_one(draw, trees, method, size):
    bits, draw_many = hb.BitSource(1), getattr(hb, f"{draw.__name__}s")
    one_by_one = [draw(size, method=method, rng=bits) for _ in range(6)]
    for count in (0, 1, 6):
        assert list(draw_many(size, count=count, method=method, rng=1)) == one_by_one[:count]


@pytest.mark.parametrize("method", ["graft", "cycle"])
def test_a_forest_of_trees_of_different_sizes(method):
    forest = hb.random_motzkin_trees(internal=9, count=500, method=method, rng=1)
    assert len(set(forest.sizes)) > 3 and forest.sizes.sum() == len(forest.arities)
    assert {np.count_nonzero(hb.Tree(tree.arities).arities) for tree in forest} == {9}


def test_a_try_gives_a_color_pointed_tree_or_nothing():
    bits = hb.BitSource(1)
    for attempt, starred, sizes in [
        (hb.try_binary_tree, hb.F.codomain, {7}),
        (hb.try_motzkin_tree, hb.G.codomain, {7, 8}),
    ]:
        results = [attempt(7, rng=bits) for _ in range(100)]
        assert None in results
        assert {starred.size(result) for result in results if result} == sizes


def test_algorithm_3_is_close_to_two_bits_a_node():
    bits, internal = hb.BitSource(1), 100_000
    for _ in range(20):
        hb.random_binary_tree(internal=internal, rng=bits)
    assert 2 * internal < bits.bits_used / 20 < 2 * internal + 200


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"size": 0}, "at least 1"),
        ({"size": 10}, "9 and 11.*internal=10"),
        ({}, "either"),
        ({"size": 3, "internal": 1}, "either"),
        ({"size": 3, "method": "best"}, "graft, cycle, restart, remy"),
        ({"size": 2**30 - 1}, "up to 1,073,741,822 nodes"),
        ({"internal": 10**5000}, "up to 1,073,741,822 nodes"),
    ],
)
def test_impossible_requests(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        hb.random_binary_tree(**arguments)


def test_links_hold_the_largest_node(both_ways):
    links = np.zeros(2, np.uint32)
    run(grafts.attach, links, 1, grafts.MAX_NODES + 1, grafts.ONLY, work=1)
    assert run(grafts.parent_of, links, 1, work=1) == grafts.MAX_NODES + 1
    assert run(grafts.side_of, links, 1, work=1) == grafts.ONLY


@pytest.mark.parametrize(
    ("size", "unary_weight", "unary"),
    [
        (20_001, 0, 0),
        (20_001, 1e-30, 0),
        (20_000, "1e-30", 1),
        (20_000, 1e30, 19_999),
        (50, 10**30, 49),
    ],
)
def test_extreme_weights(size, unary_weight, unary):
    tree = hb.random_motzkin_tree(size, unary_weight=unary_weight, rng=1)
    assert (len(hb.Tree(tree.arities)), hb.unary_count(tree)) == (size, unary)


def test_a_weight_may_be_written_in_any_way():
    forms = [0.1, "0.1", "1/10", "1e-1", Fraction(1, 10), Decimal("0.1"), np.float32(0.1)]
    assert len({hb.random_motzkin_tree(200, unary_weight=u, rng=1) for u in forms}) == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"size": 10, "unary_weight": 0}, "odd: 9 or 11"),
        ({"size": 10, "unary": 2}, "must be odd"),
        ({"size": 9, "unary": 10}, "below 9"),
        ({"internal": 3, "unary": 4}, "at most"),
        ({"size": 9, "unary": 2, "unary_weight": 0}, "must be 0"),
        ({"size": 9, "unary_weight": -1}, "negative"),
        ({"size": 9, "unary_weight": float("nan")}, "finite"),
        ({"size": 9, "unary_weight": "1/0"}, "finite"),
        ({"size": 9, "unary_weight": "1e999999999"}, "1000 digits"),
        ({"size": 9, "unary_weight": 1e30, "method": "restart"}, "default method"),
        ({"size": 10, "unary_weight": 1e-30, "method": "restart"}, "default method"),
        ({"internal": 9, "method": "restart"}, "number of nodes"),
    ],
)
def test_impossible_motzkin_requests(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        hb.random_motzkin_tree(**arguments)


@pytest.mark.parametrize(
    ("options", "total"),
    [
        ({"size": 41}, hb.motzkin_trees.count(41)),
        ({"internal": 30}, hb.motzkin_trees.count_by_internal(30)),
        ({"size": 41, "unary": 10}, hb.weighted_trees.count(41, u=10)),
        ({"size": 41, "unary_weight": 2}, hb.binary_trees.count(83)),
    ],
)
def test_the_reported_information_is_the_trees_own(options, total):
    sampler = motzkin_sampler(**options)
    tree = sampler.tree(1)
    own = options.get("unary_weight", 1) ** hb.unary_count(tree)
    assert sampler.information(tree) == pytest.approx(log2(total / own))


def test_the_default_motzkin_sampler_is_close_to_the_entropy():
    sampler, bits = motzkin_sampler(10**6), hb.BitSource(1)
    entropy = sum(map(sampler.information, sampler.forest(10, bits)))
    assert 0 < (bits.bits_used - entropy) / 10 < 500


def test_an_error_in_python_passes_through_a_kernel(both_ways):
    with pytest.raises(hb.OutOfBitsError):
        hb.random_motzkin_tree(10**5, rng=hb.BitSource.from_bytes(bytes(8)))
