import pickle
import pydoc
from collections import Counter
from itertools import accumulate

import numpy as np
import pytest

import holobij as hb
from tests.oracles import trees as oracles

NESTED = [tree for size in range(1, 8) for tree in oracles.nested_trees(size, tuple(range(7)))]


def strahler(tree):
    numbers = sorted(map(strahler, tree))
    return numbers[-1] + (numbers[-2:] == [numbers[-1]] * 2) if tree else 1


def contour(tree, depth=0):
    return [depth, *(d for child in tree for d in [*contour(child, depth + 1), depth])]


def expected(tree):
    paths, word = oracles.paths(tree), oracles.word_of(tree)
    depths = list(map(len, paths))
    return {
        "height": max(depths),
        "width": max(Counter(depths).values()),
        "path_length": sum(depths),
        "strahler": strahler(tree),
        "depths": depths,
        "parents": [paths.index(path[:-1]) if path else -1 for path in paths],
        "subtree_sizes": [len(oracles.paths(oracles.subtree(tree, path))) for path in paths],
        "lukasiewicz_walk": list(accumulate((arity - 1 for arity in word), initial=0)),
        "contour_walk": contour(tree),
        "profile": [depths.count(depth) for depth in range(max(depths) + 1)],
        "arity_counts": dict(Counter(word)),
    }


def test_a_tree_against_the_definitions(both_ways):
    for nested in NESTED:
        tree = hb.Tree.from_nested(nested)
        for name, value in expected(nested).items():
            found = getattr(tree, name)()
            assert (found.tolist() if isinstance(value, list) else found) == value, name


def test_a_forest_against_its_trees(both_ways):
    forest, facts = (
        hb.Forest(map(hb.Tree.from_nested, NESTED[::-1])),
        list(map(expected, NESTED[::-1])),
    )
    for name in facts[0].keys() - {"profile", "arity_counts"}:
        assert (
            getattr(forest, name)().tolist() == np.hstack([each[name] for each in facts]).tolist()
        )
        assert len(getattr(hb.Forest(), name)()) == 0
    assert [np.trim_zeros(row).tolist() for row in forest.profile()] == [
        f["profile"] for f in facts
    ]
    for arity, counts in forest.arity_counts().items():
        assert counts.tolist() == [each["arity_counts"].get(arity, 0) for each in facts]


def test_a_comb_of_depth_a_million():
    n = 10**6
    comb = hb.Tree("2" * n + "0" * (n + 1))
    assert (comb.height(), comb.width(), comb.strahler(), comb.path_length()) == (
        n,
        2,
        2,
        n * (n + 1),
    )
    assert (
        comb.contour_walk().max() == comb.lukasiewicz_walk().max() == len(comb.profile()) - 1 == n
    )
    assert (comb.parents()[-1], comb.subtree_sizes()[1]) == (0, 2 * n - 1)


def test_the_command(cli, tmp_path):
    header = "size,leaves,unary,height,width,path_length,strahler\n"
    assert cli("stats", stdin="2100\n0\n") == header + "4,2,1,2,2,4,2\n1,1,0,0,1,0,1\n"
    assert cli("stats", stdin="") == header
    assert "No such file" in cli("stats", tmp_path / "absent", status=2)


def test_a_forest_selects_as_an_array_does():
    forest = hb.Forest(["0", "200", "110", "10"])
    assert list(forest[forest.height() > 0]) == list(forest)[1:]
    assert list(forest[[2, -1, 2]]) == [forest[2], forest[3], forest[2]]
    assert list(forest[::-2]) == list(forest)[::-2] and len(forest[[]]) == len(forest[3:1]) == 0
    assert forest[np.array([3, 1])].sizes.tolist() == [2, 3]


@pytest.mark.parametrize("name", hb.catalog.__all__)
def test_a_statistic_refuses_what_is_not_in_its_class(name):
    found = getattr(hb.catalog, name)
    if isinstance(found, hb.Bijection):
        functions = [function for pair in found.statistics.values() for function in pair]
    else:
        functions = list(getattr(found, "statistics", {}).values())
    for function in functions:
        if function not in (sum, hb.Tree.height):
            with pytest.raises(ValueError):
                function((0, -7, 2))


def test_a_statistic_of_a_standard_class_is_still_a_function_with_its_help():
    permutations = hb.catalog.permutations
    for cls in permutations, permutations.marked(d="descents"), hb.Z * permutations.avoiding(123):
        inversions = cls.statistics["inversions"]
        assert (inversions((3, 1, 2)), inversions.__name__) == (2, "inversions")
        assert pickle.loads(pickle.dumps(inversions)) == inversions
        with pytest.raises(ValueError, match=r"\(0, 1, 2\) is not in"):
            inversions((0, 1, 2))
    assert "end" in pydoc.render_doc(hb.catalog.dyck_words.statistics["bounce"])
