import random
from fractions import Fraction
from math import comb, factorial

import pytest
import sympy

import holobij as hb
from holobij.holonomic import guess

SEQUENCES = {
    "binary trees": (hb.binary_trees.count, 20, True),
    "Motzkin trees": (hb.motzkin_trees.count, 12, True),
    "ternary trees": (lambda n: comb(3 * n, n) // (2 * n + 1), 12, True),
    "Fibonacci": (lambda n: int(sympy.fibonacci(n)), 10, True),
    "factorials": (factorial, 10, False),
    "their reciprocals": (lambda n: Fraction(1, factorial(n)), 10, False),
    "Apéry": (lambda n: sum((comb(n, k) * comb(n + k, k)) ** 2 for k in range(n + 1)), 20, False),
}


@pytest.mark.parametrize("name", SEQUENCES)
def test_a_guess_predicts_later_terms(name):
    term, length, is_algebraic = SEQUENCES[name]
    found = guess(map(term, range(length)))
    expected = list(map(term, range(40)))
    assert found.recurrence.terms(40) == expected
    assert (found.equation is not None) == is_algebraic
    assert not is_algebraic or found.derive().terms(40) == expected
    assert str(found).startswith("Conjecture") and found.spare >= 3


def test_too_few_terms():
    with pytest.raises(ValueError, match="too few terms"):
        guess([0, 1])
    with pytest.raises(ValueError, match="too few terms"):
        guess([1, 1, 2, 5, 14, 42, 132, 429], spare=6)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("gap", [1, 2, 3])
def test_noise_gives_no_guess(seed, gap):
    rng = random.Random(seed)
    with pytest.raises(ValueError, match="no recurrence"):
        guess([0 if n % gap else rng.randrange(1, 10**6) for n in range(24)])


def test_a_wrong_last_term_is_not_explained_away():
    catalan = [comb(2 * n, n) // (n + 1) for n in range(14)]
    with pytest.raises(ValueError, match="no recurrence"):
        guess([*catalan[:-1], catalan[-1] + 1])


def test_floats_that_have_lost_digits_are_refused():
    with pytest.raises(ValueError, match="lost its last digits"):
        guess([float(comb(2 * n, n)) for n in range(40)])
