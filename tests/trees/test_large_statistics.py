"""Seeded checks at sizes that no walk reaches, against exact or known values."""

from fractions import Fraction
from math import comb, pi, sqrt

import numpy as np
import pytest

import holobij as hb
from holobij.trees.samplers.binary import BINARY_METHODS
from holobij.trees.samplers.motzkin import MOTZKIN_METHODS

SIGMAS = 4


def assert_mean(samples, expected):
    assert abs(np.mean(samples) - expected) < SIGMAS * np.std(samples) / sqrt(len(samples))


def draws(count, draw, *arguments, **options):
    bits = hb.BitSource(1)
    return [draw(*arguments, rng=bits, **options) for _ in range(count)]


@pytest.mark.parametrize("method", MOTZKIN_METHODS)
@pytest.mark.parametrize("u", [Fraction(1, 10), 1, 7], ids=str)
def test_numbers_of_unary_nodes_and_leaves(method, u):
    n = 3000  # past the sizes whose table has exact weights
    p, q = Fraction(u).as_integer_ratio()
    weights = [
        comb(n - 1, 2 * m) * comb(2 * m, m) // (m + 1) * p ** (n - 1 - 2 * m) * q ** (2 * m)
        for m in range(n // 2)
    ]
    total = sum(weights)
    law, forks = np.array([weight / total for weight in weights]), np.arange(n // 2)
    mean = law @ forks
    trees = draws(800, hb.random_motzkin_tree, n, unary_weight=u, method=method)
    leaves = np.array([len(hb.leaf_nodes(tree)) for tree in trees])
    assert_mean([hb.unary_count(tree) for tree in trees], n - 1 - 2 * mean)
    assert_mean(leaves, mean + 1)
    assert_mean((leaves - 1 - mean) ** 2, law @ (forks - mean) ** 2)


@pytest.mark.parametrize("u", [0.01, 1, 100])
def test_share_of_unary_nodes_at_a_million(u):
    trees = draws(10, hb.random_motzkin_tree, 10**6, unary_weight=u)
    assert_mean([hb.unary_count(tree) / 10**6 for tree in trees], u / (u + 2))


def exact_mean_height(size, u):
    """Sum the shares of trees taller than h, from the series of those that are not."""
    series, not_taller = np.zeros(size + 1), []
    for _ in range(size):
        grown = u * series + np.convolve(series, series)[: size + 1]
        grown[0] += 1
        series = np.concatenate([[0], grown[:size]]) / (u + 2)  # scaled to stay in range
        not_taller.append(series[size])
    return size - sum(not_taller) / series[size]


@pytest.mark.parametrize(
    ("draw", "u", "options"),
    [
        *((hb.random_binary_tree, 0, {"method": method}) for method in BINARY_METHODS),
        *(
            (hb.random_motzkin_tree, u, {"method": method, "unary_weight": u})
            for method in MOTZKIN_METHODS
            for u in (1, 3)
        ),
    ],
)
def test_mean_height(draw, u, options):
    heights = [tree.height() for tree in draws(3000, draw, 1001, **options)]
    assert_mean(heights, exact_mean_height(1001, u))


@pytest.mark.parametrize(
    ("draw", "constant"), [(hb.random_binary_tree, 2), (hb.random_motzkin_tree, 3)]
)
def test_mean_height_follows_the_known_asymptotics(draw, constant):
    size = 200_001
    assert_mean([tree.height() for tree in draws(150, draw, size)], sqrt(constant * pi * size))
