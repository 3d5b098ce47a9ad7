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


CATALAN = [comb(2 * n, n) // (n + 1) for n in range(20)]


def test_spare_terms_are_those_that_are_predicted():
    with pytest.raises(ValueError, match="no recurrence"):
        guess([1] * 30 + [2, 2])
    assert guess([1] * 30 + [2] * 5).spare == 4
    assert guess([1] * 30 + [2, 2], spare=1).spare == 1


@pytest.mark.parametrize("name", SEQUENCES)
def test_without_its_spare_terms_a_sequence_still_settles_the_guess(name):
    term, length, _ = SEQUENCES[name]
    found = guess(map(term, range(length + 4)))
    shorter = guess(map(term, range(length + 4 - found.spare + 1)), spare=1)
    assert shorter.terms(40) == found.terms(40)


def test_an_equation_must_hold_for_the_last_term_too():
    """In y^2 - 2zy + 4z^3 = 0, a term first shows one place past its own."""
    terms = [0, 2, *(-2 * c for c in CATALAN[:18])]
    assert guess(terms).equation is not None
    with pytest.raises(ValueError, match="no recurrence"):
        guess([*terms[:-1], 7])


def test_a_dict_gives_its_values():
    by_index = dict(reversed(list(enumerate(CATALAN[:8]))))
    assert guess(by_index).terms(20) == CATALAN
    for unordered in (set(CATALAN), bytes(range(20))):
        with pytest.raises(TypeError, match="must be a list"):
            guess(unordered)


@pytest.mark.parametrize("scale", [10**5000, 2**31 - 1], ids=["huge", "the prime"])
@pytest.mark.parametrize("terms", [[2**n for n in range(20)], CATALAN], ids=["2^n", "Catalan"])
def test_scaled_terms(scale, terms):
    scaled = [scale * term for term in terms]
    found = guess(scaled[:15])
    assert found.terms(20) == scaled and found.equation is not None
    assert str(found).startswith("Conjecture")


def test_terms_past_the_limit():
    with pytest.raises(ValueError, match="10,000 digits"):
        guess([10**10_000] * 9)
    rng = random.Random(1)
    weights = [rng.getrandbits(30_000) for _ in range(25)]
    with pytest.raises(ValueError, match="too many digits"):
        guess([sum(w * (k + 1) ** n for k, w in enumerate(weights)) for n in range(56)])
    with pytest.raises(ValueError, match="1,000 digits"):
        guess([10**5000 * 2**n for n in range(20)]).derive()
