from fractions import Fraction
from math import exp, factorial, inf, nan

import numpy as np
import pytest

import holobij as hb
from tests.oracles.tree_laws import LAWS


@pytest.mark.parametrize("law", LAWS, ids=range(len(LAWS)))
@pytest.mark.parametrize("size", [1, 30, 2000])
def test_forests_hold_the_trees_drawn_one_by_one(law, size, monkeypatch):
    monkeypatch.setenv("HOLOBIJ_COMPILE", "never")
    bits = hb.BitSource(1)
    one_by_one = [hb.Tree(hb.random_tree(size, **law, rng=bits).arities) for _ in range(3)]
    monkeypatch.setenv("HOLOBIJ_COMPILE", "always")
    assert list(hb.random_trees(size, count=3, **law, rng=1)) == one_by_one
    assert {len(tree) for tree in one_by_one} == {size}


@pytest.mark.parametrize(
    ("size", "weights", "counts"),
    [
        (100_000, {0: 1, 2: 1, 3: 1e-9}, {3: 1}),
        (1500, {0: 1, 1: 1, 1000: 1}, {1000: 1}),
        (1500, {0: 1, 1: 1, 2: 1, 1000: 1e300}, {1000: 1}),
        (100_000, {0: 1e-30, 1: 1e30, 2: 1, 3: 1}, {1: 99_999}),
        (100_001, {0: 1, 1: 1e-30, 2: 1e30, 3: 1e-30}, {2: 50_000}),
        (10**6 + 1, {0: 1, 10**6: 1}, {10**6: 1}),
    ],
)
def test_awkward_weights(size, weights, counts):
    tree = hb.Tree(hb.random_tree(size, weights=weights, rng=1).arities)
    assert len(tree) == size
    assert {arity: np.count_nonzero(tree.arities == arity) for arity in counts} == counts


def test_a_subcritical_power_law_condenses_for_every_seed():
    weights = {k: k**-5.0 if k else 1 for k in range(300)}
    forest = hb.random_trees(300, count=20, weights=weights, rng=1)
    assert min(tree.arities.max() for tree in forest) > 60


@pytest.mark.parametrize(
    ("size", "weights", "largest"),
    [
        (20_000, lambda k: (k + 1) ** -8.0, range(19_800, 20_000)),
        (5000, lambda k: exp(-3 * k**0.5), range(4000, 5000)),
        (400, factorial, range(390, 400)),
        (20_000, lambda k: 1.03**k, range(10, 40)),
        (20_000, lambda k: 0.5**k, range(10, 40)),
        (1000, lambda k: int(k in (0, 1, 900)), range(900, 901)),
        (200_000, lambda k: 1e-200 * (k + 1) ** -3 if k else 1, range(199_999, 200_000)),
        (20_000, [1] * 400, range(10, 40)),
        (50_000, {0: 1, 1: 1, 2: 1, 40_000: 1}, range(2, 40_001, 39_998)),
        (2000, {0: 1, 2: 1, 3: 1e-30, 4: 1}, range(4, 5)),
    ],
)
def test_weights_past_the_reach_of_counts(size, weights, largest):
    tree = hb.Tree(hb.random_tree(size, weights=weights, rng=1).arities)
    assert len(tree) == size and tree.arities.max() in largest


def test_a_stable_index_next_to_1_gives_a_star():
    tree = hb.random_tree(3000, offspring="stable", alpha=1 + Fraction(1, 10**200), rng=1)
    assert tree.height() == 1


@pytest.mark.parametrize("size", [31, 9001])
def test_a_function_that_changes_is_read_anew(size):
    for arity in 2, 3:
        allowed = {0, arity}
        tree = hb.random_tree(size, weights=lambda k: int(k in allowed), rng=1)  # noqa: B023
        assert set(tree.arity_counts()) == allowed


def test_weights_that_change_or_only_compare_equal_are_not_taken_for_earlier_ones():
    weights = [1, 1, 0]
    assert hb.random_tree(3, weights=weights) == hb.Tree("110")
    weights[1:] = 0, 1
    assert hb.random_tree(3, weights=weights) == hb.Tree("200")
    with pytest.raises(TypeError, match="must be a number"):
        hb.random_tree(3, weights=[True, 0, 1])
    for unary in 0.1, Fraction(0.1):
        for given in [1, unary, 1], [1, unary, 1].__getitem__:
            law = hb.exact_law(lambda bits, w=given: hb.random_tree(3, weights=w, rng=bits))
            assert law[hb.Tree("110")] / law[hb.Tree("200")] == Fraction(str(unary)) ** 2


def test_a_function_serves_a_simulation():
    options = {"weights": lambda k: (k + 1) ** -2.5, "count": 40, "rng": 1}
    found = [hb.simulate(hb.random_tree, 10_000, workers=w, **options)["height"] for w in (1, 2)]
    assert found[0].tolist() == found[1].tolist() and len(set(found[0].tolist())) > 5


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"size": 8, "weights": {0: 1, 3: 1, 5: 1}}, "nearest sizes are 7 and 9"),
        ({"size": 10**9, "weights": {0: 1, 4: 1, 6: 1}}, "999999999 and 1000000001"),
        ({"size": 3, "weights": {0: 1, 9: 1}}, "nearest sizes are 1 and 10"),
        ({"size": 3, "weights": {0: 1, 2: 0}}, "nearest size is 1"),
        ({"size": 3, "weights": {2: 1}}, "arity 0"),
        ({"size": 3, "weights": {0: 1, 2: -1}}, "arity 2 must not be negative"),
        ({"size": 10**5, "weights": {0: 1, 2: 1, 3: 1e-30, 4: 1}}, "very rare"),
        ({"internal": 10**5, "weights": [1] * 400}, "none above 299"),
        ({"size": 10**5, "weights": lambda k: exp(-2.2 * k**0.5)}, "very rare"),
        ({"size": 15_000, "weights": {0: 1, 1: 1, 14_000: 1}}, "very rare"),
        ({"size": 10**4, "weights": lambda k: 0.5**k * (k + 1) ** -4}, "underflow at arity 983"),
        ({"size": 10**4, "weights": lambda k: 0.9**k * (k + 1) ** -2.5}, "underflow"),
        ({"size": 10, "weights": lambda k: k**-2.5}, "failed on arity 0, with ZeroDivisionError"),
        ({"size": 10, "weights": lambda k: next(iter(())) if k else 1}, "with StopIteration"),
        ({"size": 10, "weights": lambda k: k}, "arity 0 needs a weight"),
        ({"size": 10, "weights": lambda k: 5.0 - k}, "arity 6 must not be negative"),
        ({"size": 10, "weights": lambda k: nan if k == 7 else 1}, "arity 7 must be a finite"),
        ({"size": 10, "weights": lambda k: inf if k == 7 else 1}, "arity 7 must be a finite"),
        ({"size": 10**6, "weights": lambda k: Fraction(1, 2**k)}, "3322 may have up to 1000"),
        ({"size": 10, "weights": lambda k: 1 - k % 2}, "no tree with these weights has 10 nodes"),
        ({"size": 8, "weights": lambda k: int(k in (0, 3, 5))}, "no tree with these weights"),
        ({"size": 2**30, "weights": lambda k: 1 / 0}, "up to 1,073,741,822 nodes"),
        ({"internal": 3, "weights": lambda k: 1}, "no internal="),
        ({"size": 3, "offspring": "stable"}, "give alpha="),
        ({"size": 3, "offspring": "stable", "alpha": 1}, "above 1 and at most 2"),
        ({"size": 3, "offspring": "stable", "alpha": 2.01}, "above 1 and at most 2"),
        ({"size": 2, "offspring": "stable", "alpha": 1.5}, "no tree with these weights has 2"),
        ({"size": 3, "offspring": "poisson", "alpha": 1.5}, "only for offspring"),
        ({"size": 3}, "exactly one of"),
        ({"size": 3, "offspring": "binomial"}, "geometric, poisson"),
        ({"internal": 3, "offspring": "poisson"}, "no internal="),
        ({"arity_counts": {0: 4, 2: 1}}, "arity 0 must be 2"),
        ({"size": 5, "arity_counts": {0: 2, 2: 1}}, "make 3 nodes"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        hb.random_tree(**arguments, rng=1)


def test_the_command_line(cli):
    for flags, options in [
        ("40 --weights 0:4,1:2,3:1/2", {"size": 40, "weights": {0: 4, 1: 2, 3: 0.5}}),
        ("40 --internal --weights 0:1,11:1", {"internal": 40, "weights": {0: 1, 11: 1}}),
        ("40 --offspring Poisson", {"size": 40, "offspring": "poisson"}),
        ("40 --offspring stable --alpha 3/2", {"size": 40, "offspring": "stable", "alpha": 1.5}),
        ("--arity-counts 0:5,2:1,4:1", {"arity_counts": {0: 5, 2: 1, 4: 1}}),
    ]:
        assert (
            cli("sample", "tree", "--seed", 1, *flags.split())
            == f"{hb.random_tree(**options, rng=1)}\n"
        )
    assert "0:4,1:2,3:1" in cli("sample", "tree", 5, "--weights", "1,2", status=2)
    assert "not for the family binary" in cli("sample", "binary", 5, "--unary", 2, status=2)
    assert cli("count", "tree", 7, "--arities", "0,3") == "3\n"
