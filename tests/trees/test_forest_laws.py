"""The exact law of forests with a given number of trees and total size."""

from collections import Counter
from fractions import Fraction
from math import factorial, prod

import pytest

import holobij as hb
from holobij.trees.samplers.arity_counts import PoissonCounts
from holobij.trees.samplers.cycled import CycleLemmaSampler, ForestSampler
from tests.oracles.tree_laws import WEIGHTS, stable
from tests.oracles.trees import nested_forests, word_of

SHAPES = [(size, trees) for size in range(1, 8) for trees in range(1, size + 1)]


def expected_law(size, trees, weights):
    forests = [tuple(map(word_of, own)) for own in nested_forests(size, trees, tuple(weights))]
    odds = {own: prod(Fraction(weights[a]) for word in own for a in word) for own in forests}
    total = sum(odds.values())
    return {forest: own / total for forest, own in odds.items() if own}


def law_of(draw):
    return hb.exact_law(lambda bits: tuple(tuple(tree.arities.tolist()) for tree in draw(bits)))


def forest_law(size, trees, **law):
    return law_of(lambda bits: hb.random_forest(size, trees=trees, **law, rng=bits))


@pytest.mark.parametrize("weights", [{0: 1, 2: 1}, *WEIGHTS], ids=str)
def test_weighted_forests(weights):
    for size, trees in SHAPES:
        if expected := expected_law(size, trees, weights):
            assert forest_law(size, trees, weights=weights) == expected
        else:
            with pytest.raises(ValueError, match="nearest"):
                hb.random_forest(size, trees=trees, weights=weights)


@pytest.mark.parametrize(("size", "trees"), [(1, 1), (3, 3), (4, 1), (5, 2), (5, 3), (6, 4)])
def test_named_laws_and_functions(size, trees):
    for law, weight in [
        ({"offspring": "geometric"}, lambda k: 1),
        ({"offspring": "poisson"}, lambda k: Fraction(1, factorial(k))),
        ({"offspring": "stable", "alpha": 1.5}, lambda k: stable(Fraction(3, 2), k)),
        ({"weights": lambda k: k + 2}, lambda k: k + 2),
    ]:
        weights = {arity: weight(arity) for arity in range(size)}
        assert forest_law(size, trees, **law) == expected_law(size, trees, weights)


def test_given_counts():
    counts = {0: 5, 1: 1, 2: 1, 3: 1}
    every = expected_law(8, 2, dict.fromkeys(counts, 1))
    listed = [forest for forest in every if Counter(sum(forest, ())) == counts]
    law = forest_law(None, 2, arity_counts=counts)
    assert law == dict.fromkeys(listed, Fraction(1, len(listed)))


def test_the_method_of_large_sizes():
    weights = {0: 6, 1: 1, 2: 15, 3: 3}
    sampler = ForestSampler(CycleLemmaSampler(PoissonCounts(6, weights, roots=3)), 3)
    assert law_of(lambda bits: sampler.forest(1, bits)) == expected_law(6, 3, weights)
