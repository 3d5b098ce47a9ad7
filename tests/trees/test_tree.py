import pickle

import numpy as np
import pytest

import holobij as hb


def test_text_and_numbers_give_the_same_tree():
    forms = [
        "22000",
        "2,2,0,0,0",
        " 2 2 0 0 0\r\n",
        [2, 2, 0, 0, 0],
        np.array([2, 2, 0, 0, 0], "u8"),
    ]
    assert {hb.Tree(form) for form in forms} == {hb.Tree(iter([2, 2, 0, 0, 0]))}


@pytest.mark.parametrize(
    ("arity", "dtype"), [(9, np.int8), (10, np.int8), (127, np.int8), (128, np.int32)]
)
def test_wide_trees(arity, dtype):
    star = hb.Tree([arity] + [0] * arity)
    assert (star.compact_arities.dtype, star.arities.dtype) == (dtype, np.int64)
    assert ("," in str(star)) == (arity > 9)
    assert hb.Tree(str(star)) == star
    assert np.cumsum(star.arities - 1)[-1] == -1


def test_arithmetic_on_a_tree_s_arrays_does_not_overflow():
    tree = hb.random_tree(10_000, offspring="geometric", rng=1)
    assert (tree.arities**2).sum() == (hb.Forest([tree]).arities ** 2).sum() == 29_769
    assert sum(tree.arities) == 9999 and np.shares_memory(tree.arities, tree.arities)
    comb = hb.Tree("2" * 50_000 + "0" * 50_001)
    for name in "depths", "parents", "subtree_sizes", "lukasiewicz_walk", "contour_walk":
        values = getattr(comb, name)()
        assert (values**2).sum() == sum(value**2 for value in values.tolist())


def test_a_tree_never_changes():
    source = np.array([2, 0, 0], np.int8)
    tree = hb.Tree(source)
    source[0] = 1
    assert str(tree) == "200"
    for array in (
        tree.arities,
        tree.compact_arities,
        pickle.loads(pickle.dumps(tree)).arities,
        hb.Forest([tree]).arities,
    ):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ("", "empty"),
        ("2200", "ends too soon: after node 3, 1 missing"),
        ("20000", "complete at node 2"),
        ("2x0", "'x' at column 2"),
        ("2,,0", "',' at column 3"),
        ("２00", "column 1"),
        ([2, -1, 0], "node 1 has the negative arity"),
        ([256, 0], "node 0 has 256 children"),
        ("99999999999999999999999,0", "node 0 has"),
    ],
)
def test_a_word_that_is_no_tree(word, cause):
    with pytest.raises(ValueError, match=cause):
        hb.Tree(word)


@pytest.mark.parametrize(
    "word", [200, None, [2.0, 0, 0], [[2], [0, 0]], b"200", [True, False], {0}]
)
def test_a_word_of_the_wrong_type(word):
    with pytest.raises(TypeError, match="sequence of integers"):
        hb.Tree(word)


def test_a_comb_of_depth_a_million():
    comb = hb.Tree("20" * 10**6 + "0")
    copy = pickle.loads(pickle.dumps(comb))
    assert (copy, hash(copy), copy.height()) == (comb, hash(comb), 10**6)
    assert comb < hb.Tree("2" * 10**6 + "0" * (10**6 + 1))
    assert len(repr(comb)) < 100


def test_a_forest_is_a_sequence():
    trees = [hb.Tree(word) for word in ("200", "0", "110", "10")]
    forest = hb.Forest(trees)
    assert list(forest) == trees
    assert forest[-1] == trees[-1]
    for part in (slice(1, 3), slice(None, None, -2), slice(3, 1)):
        assert forest[part] == hb.Forest(trees[part])
        assert list(forest[part]) == trees[part]
    assert list(pickle.loads(pickle.dumps(forest))) == trees
    with pytest.raises(IndexError):
        forest[4]
