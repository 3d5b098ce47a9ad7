import random
from collections import Counter

import pytest
from hypothesis import Phase, find, given, settings

import holobij as hb
from holobij import catalog, strategies

PHASES = Phase.generate, Phase.shrink  # no test reads Hypothesis's explanation, which is slow
seeded = settings(max_examples=100, deadline=None, derandomize=True, database=None, phases=PHASES)


def examples(strategy):
    found = []
    seeded(given(strategy)(lambda value: found.append(value)))()
    return found


@pytest.mark.parametrize("arities", [(0, 2), (0, 1, 2), (0, 3, 5), hb.plane_trees], ids=str)
def test_sizes_are_under_control(arities):
    cls = arities if arities is hb.plane_trees else hb.PlaneTrees(arities)
    exact = examples(strategies.trees(arities, size=41))
    assert {cls.size(tree) for tree in exact} == {41} and len(set(exact)) > 50
    sizes = sorted(map(cls.size, examples(strategies.trees(arities, min_size=5, max_size=199))))
    assert sizes[0] >= 5 and sizes[len(sizes) // 2] > 40 and 160 < sizes[-1] <= 199


@pytest.mark.parametrize(("arities", "largest"), [((0, 2), 100), ((0, 1, 2), 100), ((0, 2), 9000)])
def test_all_sizes_are_alike(arities, largest):
    sizes = []
    draw = given(strategies.trees(arities, max_size=largest))(lambda tree: sizes.append(len(tree)))
    settings(seeded, max_examples=500)(draw)()
    fifths = Counter((size - 1) * 5 // largest for size in sizes)
    assert all(60 < fifths[k] < 145 for k in range(5)), fifths


def test_every_arity_is_drawn():
    trees = examples(strategies.trees(range(12), max_size=100))
    assert set(hb.Forest(trees).arity_counts()) == set(range(12))


def test_large_trees_and_points():
    for tree, point in examples(strategies.pointed_trees(size=5001)):
        assert len(tree) == 5001 and 0 <= point < 5001


@pytest.mark.parametrize(
    ("arities", "fails"),
    [
        ((0, 2), lambda tree: tree.height() >= 4),
        ((0, 2), lambda tree: str(tree).count("200") >= 3),
        ((0, 1, 2), lambda tree: "2120" in str(tree)),
        ((0, 1, 2), lambda tree: len(hb.leaf_nodes(tree)) >= 3 and hb.unary_count(tree) >= 2),
        (range(12), lambda tree: tree.arities.max() >= 8),
        ((0, 1, 3), lambda tree: "031" in str(tree)),
    ],
)
def test_shrinking_finds_a_smallest_tree(arities, fails):
    cls = hb.PlaneTrees(arities)
    smallest = next(n for n in range(20) if any(map(fails, cls.objects(n))))
    found = find(strategies.trees(arities, max_size=40), fails, random=random.Random(0))
    assert len(found) == smallest


def test_a_tree_that_is_too_large_to_spell_shrinks_by_size():
    large = strategies.trees(max_size=9000)
    assert len(find(large, lambda tree: len(tree) > 3000, random=random.Random(0))) == 3001


def test_any_class_that_can_unrank():
    paths = examples(strategies.objects(catalog.dyck_words, size=200))
    assert len({path[:8] for path in paths}) > 10 and len({path[-20:] for path in paths}) > 10
    words = strategies.objects(catalog.dyck_words, max_size=40)
    assert find(words, lambda word: len(word) > 4, random=random.Random(0)) == (1, 0, 1, 0, 1, 0)
    assert len(find(words, lambda word: word[-3:] == (0, 0, 0), random=random.Random(0))) == 6
    with pytest.raises(ValueError, match="raised from 100"):
        strategies.trees(min_size=201)
    with pytest.raises(ValueError, match="no object"):
        strategies.trees(size=10)


TERMS = hb.Expressions({0: ["x", "y", "1"], 1: ["sin", "-"], 2: ["+", "*"], 3: ["if"]})
TYPED = hb.Grammar(
    "N = x | one | neg(N) | add(N, N) | ite(B, N, N); B = yes | lt(N, N) | all(B+) | any(N?, B*)"
)["N"]


@pytest.mark.parametrize(
    ("cls", "part", "smallest"),
    [
        (TERMS, "((-x) + y)", 4),
        (TERMS, "sin(sin(sin(1)))", 4),
        (TYPED, "add(neg(one), x)", 4),
        (TYPED, "lt(neg(x), one)", 7),
        (TYPED, "[yes, yes]", 6),
    ],
)
def test_expressions_and_grammars_shrink_by_structure(cls, part, smallest):
    options = {"settings": settings(seeded, max_examples=2000), "random": random.Random(0)}
    found = find(strategies.objects(cls, max_size=80), lambda e: part in str(e), **options)
    assert cls.size(found) == smallest


@pytest.mark.parametrize("cls", [TERMS, TYPED, hb.Grammar("T = a | f(T, T, T) {size=2}")["T"]])
def test_structured_objects_keep_to_their_sizes(cls):
    sizes = sorted(map(cls.size, examples(strategies.objects(cls, min_size=7, max_size=150))))
    assert sizes[0] >= 7 and sizes[len(sizes) // 2] > 30 and 120 < sizes[-1] <= 150
    for size in (41, 2001):
        exact = examples(strategies.objects(cls, size=size))
        assert set(map(cls.size, exact)) == {size} and len(set(exact)) > 50
    bounded = strategies.objects(cls, min_size=9, max_size=30)
    assert cls.size(find(bounded, bool, random=random.Random(0))) == 9


@pytest.mark.parametrize("seed", range(2))
def test_an_object_too_large_to_spell_shrinks_until_it_can_be(seed):
    large, seen = strategies.objects(TERMS, max_size=5000), []

    def fails(expression):
        seen.extend([expression] if len(expression) > 1000 else [])
        return bool(seen) and "sin(y)" in str(expression)

    options = {"settings": seeded, "random": random.Random(seed)}
    assert str(find(large, fails, **options)) == "sin(y)"
