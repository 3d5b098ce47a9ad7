import pytest

import holobij as hb
from tests.oracles.tree_laws import LAWS


@pytest.mark.parametrize("law", LAWS, ids=range(len(LAWS)))
@pytest.mark.parametrize(("size", "trees"), [(1, 1), (30, 30), (40, 7), (1500, 40), (1500, 1400)])
def test_a_forest_has_its_trees_and_its_size(law, size, trees, monkeypatch):
    found = []
    for mode in "never", "always":
        monkeypatch.setenv("HOLOBIJ_COMPILE", mode)
        found.append(hb.random_forest(size, trees=trees, **law, rng=1))
    assert found[0] == found[1] == hb.Forest(tree.arities for tree in found[1])
    assert (len(found[0]), found[0].sizes.sum()) == (trees, size)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"size": 3, "trees": 4, "offspring": "poisson"}, "4 trees have more than 3 nodes"),
        ({"size": 3, "trees": 0, "offspring": "poisson"}, "trees must be at least 1"),
        ({"size": 9, "trees": 2, "weights": [1, 0, 1]}, "forest of 2 trees.*are 8 and 10"),
        ({"size": 3, "trees": 2, "offspring": "stable", "alpha": 1.5}, "no forest of 2 trees"),
        ({"trees": 2, "arity_counts": {0: 2, 2: 1}}, "arity 0 must be 3"),
        ({"size": 3, "trees": 2}, "exactly one of"),
        ({"trees": 2, "offspring": "poisson"}, "give the size"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        hb.random_forest(**arguments, rng=1)


def test_the_command_line(cli):
    for flags, law in [
        ("binary", {"weights": [1, 0, 1]}),
        ("motzkin", {"weights": [1, 1, 1]}),
        ("motzkin --unary-weight 5/2", {"weights": [1, 2.5, 1]}),
        ("tree --offspring poisson", {"offspring": "poisson"}),
    ]:
        bits = hb.BitSource(1)
        forests = [hb.random_forest(41, trees=3, **law, rng=bits) for _ in range(2)]
        printed = cli("sample", *flags.split(), 41, "--trees", 3, "--count", 2, "--seed", 1)
        assert printed.split() == [str(tree) for forest in forests for tree in forest]
    assert len(cli("sample", "tree", "--arity-counts", "0:3,2:1", "--trees", 2).split()) == 2
    assert cli("sample", "binary", 9, "--trees", 3, "--count", 0) == ""
    assert "trees      3" in cli("sample", "binary", 9, "--trees", 3, "--stats")
    for stray in "--internal", "--method=cycle", "--unary=2":
        assert "not for --trees" in cli("sample", "motzkin", 9, "--trees", 3, stray, status=2)
