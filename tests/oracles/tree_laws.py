"""Laws on trees that several files test, and the exact law of a tree sampler."""

from fractions import Fraction
from math import factorial, prod

import holobij as hb

WEIGHTS = [
    {0: 2},
    {0: 1, 1: 3},
    {0: 1, 3: 5},
    {0: 4, 1: 2, 3: 1},
    {0: 1, 2: 1, 3: Fraction(1, 10**9)},
    {0: 3, 2: Fraction(1, 2), 4: 7},
    {0: 2, 1: Fraction(1, 3), 2: 5, 3: 1},
    {0: 1, 2: 10**30, 3: 1, 5: 2, 100: 1},
]
LAWS = [
    {"weights": {0: 4, 1: 2, 3: 1}},
    {"weights": [0.4, 0.3, 0.2, 0.1]},
    {"weights": [1] * 101},
    {"weights": {0: 1, 1: 1, 2: 1, 200: 1}},
    {"offspring": "poisson"},
    {"offspring": "geometric"},
    {"offspring": "stable", "alpha": 1.5},
    {"weights": lambda k: (k + 1) ** -3.5},
]


def law_of(draw, *arguments, **options):
    law = hb.exact_law(lambda bits: draw(*arguments, rng=bits, **options))
    return {tuple(tree.arities.tolist()): probability for tree, probability in law.items()}


def stable(alpha, k):
    """The coefficient of s^k in s + (1 - s)^alpha / alpha."""
    return (k == 1) + (-1) ** k * prod(alpha - j for j in range(k)) / (factorial(k) * alpha)
