"""Trees of any arity and expressions: enumeration, equations and exact laws."""

from collections import Counter
from fractions import Fraction
from itertools import product
from math import factorial, prod, sqrt

import numpy as np
import pytest

import holobij as hb
from holobij.holonomic import derive
from holobij.trees.samplers.arity_counts import PoissonCounts
from holobij.trees.samplers.cycled import CycleLemmaSampler
from tests.oracles.tree_laws import WEIGHTS, law_of
from tests.oracles.trees import weighted_law, words, words_by_internal


@pytest.mark.parametrize(
    "arities", [(0,), (0, 1), (0, 3), (0, 1, 3), (0, 2, 3), (0, 3, 5), (0, 1, 2, 3, 4)], ids=str
)
def test_enumeration_counts_and_ode_agree(arities):
    trees = hb.PlaneTrees(arities)
    terms = derive(trees).terms(80)
    assert terms == list(map(trees.count, range(80)))
    for size in range(11):
        listed = list(trees.objects(size))
        assert [tuple(tree.arities.tolist()) for tree in listed] == words(size, arities)
        assert len(listed) == terms[size]
        assert all(
            trees.unrank(size, k) == listed[k] and trees.rank(listed[k]) == k
            for k in range(0, len(listed), 7)
        )
    assert [trees.count_by_internal(k) for k in range(3)] == [
        len(words_by_internal(k, arities)) for k in range(3)
    ]


@pytest.mark.parametrize("weights", WEIGHTS, ids=str)
def test_weighted_trees(weights):
    for size in range(1, 9):
        if listed := words(size, weights):
            assert law_of(hb.random_tree, size, weights=weights) == weighted_law(listed, weights)
        else:
            with pytest.raises(ValueError, match="nearest"):
                hb.random_tree(size, weights=weights)


@pytest.mark.parametrize("weights", WEIGHTS[1:-1], ids=str)
def test_weighted_trees_by_internal_nodes(weights):
    for internal in range(4):
        expected = weighted_law(words_by_internal(internal, weights), weights)
        assert law_of(hb.random_tree, internal=internal, weights=weights) == expected


@pytest.mark.parametrize("precision", [2, 32])
@pytest.mark.parametrize(
    ("size", "weights"), [(5, {0: 6, 1: 1, 2: 15, 3: 3}), (6, {0: 1, 2: 9, 3: 1, 4: 2})]
)
def test_the_method_of_large_sizes(size, weights, precision):
    sampler = CycleLemmaSampler(PoissonCounts(size, weights, precision))
    assert law_of(sampler.tree) == weighted_law(words(size, weights), weights)


@pytest.mark.parametrize("size", range(1, 7))
def test_named_offspring_laws(size):
    listed = words(size, range(size))
    assert law_of(hb.random_tree, size, offspring="geometric") == weighted_law(listed)
    poisson = {k: Fraction(1, factorial(k)) for k in range(size)}
    assert law_of(hb.random_tree, size, offspring="poisson") == weighted_law(listed, poisson)


def test_given_counts():
    counts = {0: 5, 1: 1, 2: 1, 4: 1}
    listed = [word for word in words(8, counts) if Counter(word) == counts]
    assert law_of(hb.random_tree, arity_counts=counts) == weighted_law(listed)


def test_counts_at_a_large_size_have_their_exact_means():
    size, weights = 600, np.array([3, 1, 2, 0, 1]) / 7
    power = np.ones(1)
    for _ in range(size - 1):
        power = np.convolve(power, weights)[:size]
    odds = weights * power[size - 1 - np.arange(5)]
    forest = hb.random_trees(size, count=20_000, weights=[3, 1, 2, 0, 1], rng=1)
    for arity, share in enumerate(odds / odds.sum()):
        counts = (forest.arities.reshape(-1, size) == arity).sum(axis=1)
        assert abs(counts.mean() - size * share) <= 4 * counts.std() / sqrt(len(counts))


OPERATORS = {0: ["x", "1"], 1: ["-"], 2: ["+", "-"], 3: ["if"]}
TERMS = hb.Expressions(OPERATORS)


def spelt(shapes):
    return [
        " ".join(symbols) for shape in shapes for symbols in product(*(OPERATORS[a] for a in shape))
    ]


def test_expressions_are_listed_ranked_and_counted():
    for size, term in enumerate(derive(TERMS).terms(7)):
        listed = list(TERMS.objects(size))
        assert sorted(each.prefix() for each in listed) == sorted(spelt(words(size, OPERATORS)))
        assert [each.tokens.tolist() for each in listed] == sorted(
            e.tokens.tolist() for e in listed
        )
        assert list(map(TERMS.rank, listed)) == list(range(term))


@pytest.mark.parametrize("asked", [{"size": 1}, {"size": 5}, {"operators": 0}, {"operators": 2}])
@pytest.mark.parametrize("weights", [{}, {"x": "1/3", "+": 5, "if": 0}, {"1": 0, "if": 10**20}])
def test_the_law_of_expressions(asked, weights):
    shapes = (
        words(asked["size"], OPERATORS)
        if "size" in asked
        else words_by_internal(asked["operators"], OPERATORS)
    )
    odds = Counter()
    for text in spelt(shapes):
        odds[text] += prod(Fraction(weights.get(symbol, 1)) for symbol in text.split())
    law = hb.exact_law(lambda bits: TERMS.sample(**asked, weights=weights, rng=bits).prefix())
    assert law == {text: weight / odds.total() for text, weight in odds.items() if weight}


@pytest.mark.parametrize("operators", range(4))
def test_data_sets_can_exhaust_a_number_of_operators(operators):
    every = spelt(words_by_internal(operators, OPERATORS))
    (whole,) = TERMS.data_sets(operators=operators, counts=[len(every)], shares=[1], rng=1)
    assert sorted(each.prefix() for each in whole) == sorted(every)
    assert len(set(whole)) == TERMS.count_by_operators(operators)
