import numpy as np
import pytest

import holobij as hb

LAWS = [
    {"weights": {0: 4, 1: 2, 3: 1}},
    {"weights": [0.4, 0.3, 0.2, 0.1]},
    {"weights": [1] * 101},
    {"weights": {0: 1, 1: 1, 2: 1, 200: 1}},
    {"offspring": "poisson"},
    {"offspring": "geometric"},
]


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
    ("arguments", "cause"),
    [
        ({"size": 8, "weights": {0: 1, 3: 1, 5: 1}}, "nearest sizes are 7 and 9"),
        ({"size": 10**9, "weights": {0: 1, 4: 1, 6: 1}}, "999999999 and 1000000001"),
        ({"size": 3, "weights": {0: 1, 9: 1}}, "nearest sizes are 1 and 10"),
        ({"size": 3, "weights": {0: 1, 2: 0}}, "nearest size is 1"),
        ({"size": 3, "weights": {2: 1}}, "arity 0"),
        ({"size": 3, "weights": {0: 1, 2: -1}}, "arity 2 must not be negative"),
        ({"size": 10**5, "weights": {0: 1, 2: 1, 3: 1e-30, 4: 1}}, "very rare"),
        ({"size": 10**5, "weights": [1] * 400}, "up to 300 arities"),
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
        ("--arity-counts 0:5,2:1,4:1", {"arity_counts": {0: 5, 2: 1, 4: 1}}),
    ]:
        assert (
            cli("sample", "tree", "--seed", 1, *flags.split())
            == f"{hb.random_tree(**options, rng=1)}\n"
        )
    assert "0:4,1:2,3:1" in cli("sample", "tree", 5, "--weights", "1,2", status=2)
    assert "not for the family binary" in cli("sample", "binary", 5, "--unary", 2, status=2)
    assert cli("count", "tree", 7, "--arities", "0,3") == "3\n"
