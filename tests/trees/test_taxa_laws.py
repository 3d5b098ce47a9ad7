"""The exact law of trees on named taxa, against all unordered trees, listed from the definition."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import prod

import pytest

import holobij as hb
from holobij.trees.samplers.binary import BINARY_METHODS


def unordered_trees(taxa):
    """A tree is a taxon, or the set of two trees that share the taxa between them."""
    first, *others = taxa
    if not others:
        return [first]
    return [
        frozenset(pair)
        for number in range(len(others))
        for joined in combinations(others, number)
        for pair in product(
            unordered_trees([first, *joined]),
            unordered_trees([taxon for taxon in others if taxon not in joined]),
        )
    ]


def unordered(labelled):
    stack = []
    for arity, label in zip(labelled.tree.arities[::-1], labelled.labels[::-1], strict=True):
        stack.append(frozenset([stack.pop(), stack.pop()]) if arity else label)
    return stack.pop()


@pytest.mark.parametrize(
    ("leaves", "method"), [*product(range(1, 5), BINARY_METHODS), (5, "cycle")]
)
def test_all_trees_on_the_taxa_are_equally_likely(leaves, method):
    taxa = list("abcde"[:leaves])
    trees = unordered_trees(taxa)
    assert len(set(trees)) == len(trees) == prod(range(2 * leaves - 3, 0, -2))
    law = hb.exact_law(
        lambda bits: unordered(hb.random_binary_tree(taxa=taxa, method=method, rng=bits))
    )
    assert law == dict.fromkeys(trees, Fraction(1, len(trees)))


@pytest.mark.parametrize("method", BINARY_METHODS)
def test_the_trees_of_a_list_are_independent(method):
    def draw(bits):
        trees = hb.random_binary_trees(taxa=["a", "b", "c"], count=2, method=method, rng=bits)
        return tuple(map(unordered, trees))

    pairs = product(unordered_trees("abc"), repeat=2)
    assert hb.exact_law(draw) == dict.fromkeys(pairs, Fraction(1, 9))


def test_integer_seeds_keep_shape_and_order_apart():
    """One seed for each of two calls would tie them together, which no exact walk could see."""
    drawn = Counter(
        unordered(hb.random_binary_tree(taxa=list("abcd"), rng=seed)) for seed in range(3000)
    )
    chi_square = sum((drawn[tree] - 200) ** 2 / 200 for tree in unordered_trees("abcd"))
    assert chi_square < 36.1  # the 99.9% point for 14 degrees of freedom
