"""Offspring with no largest arity: the exact law, the table's bounds, and large trees."""

from fractions import Fraction
from math import exp, factorial

import numpy as np
import pytest

import holobij as hb
from holobij._base.fourier import Precision
from holobij.kernels.derivations import slot
from holobij.trees.samplers.arity_weights import GivenWeights, ListedWeights, StableWeights
from holobij.trees.samplers.halving import LETTER_MARGIN, HalvingSampler, PowerTable
from tests.oracles.tree_laws import law_of, stable
from tests.oracles.trees import weighted_law, words

FUNCTIONS = {
    "constant": lambda k: 3,
    "a power, in floats": lambda k: (k + 1) ** -2.5,
    "factorials": factorial,
    "no unary node": lambda k: 0 if k == 1 else Fraction(1, k + 2),
    "far below doubles": lambda k: Fraction(1, 10**900) ** (k % 2),
    "far above doubles": lambda k: 10 ** min(150 * k, 999),
    "the least float": lambda k: 5e-324 if k == 2 else 1.0,
}


def expected_law(size, weight):
    weights = {k: Fraction(str(weight(k))) for k in range(size)}
    return weighted_law(words(size, [k for k in weights if weights[k]]), weights)


def powers_of(size, weights, tilt=Fraction(1), precision=Precision()):  # noqa: B008
    return PowerTable(size, weights, weights.rounded(), tilt, precision)


def letter_of(powers):
    return len(powers.rules.rights) - 1


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("size", [1, 3, 5, 6])
def test_a_function_of_the_arity(name, size):
    law = law_of(hb.random_tree, size, weights=FUNCTIONS[name])
    assert law == expected_law(size, FUNCTIONS[name])


@pytest.mark.parametrize("alpha", [Fraction(3, 2), Fraction(101, 100), Fraction(2)], ids=str)
@pytest.mark.parametrize("size", [1, 3, 5, 7])
def test_stable_offspring(alpha, size):
    law = law_of(hb.random_tree, size, offspring="stable", alpha=alpha)
    assert law == expected_law(size, lambda k: stable(alpha, k))


@pytest.mark.parametrize("precision", [Precision(1), Precision(1, 5), Precision(32, 3)], ids=str)
@pytest.mark.parametrize("tilt", [Fraction(1), Fraction(11, 8)], ids=str)
def test_the_paths_of_large_sizes_and_the_edges_of_slots(precision, tilt):
    weight = FUNCTIONS["no unary node"]
    powers = powers_of(6, GivenWeights.of(weight, 5), tilt, precision)
    assert law_of(HalvingSampler(powers).tree) == expected_law(6, weight)


def test_letters_that_were_raised_into_the_range_of_the_table():
    def weight(k):
        return Fraction(1, 2 ** [0, 0, 200, 403, 1000][k])

    powers = powers_of(5, GivenWeights.of(weight, 4))
    assert powers.table.weights[4] < powers.table.weights[3] < powers.entry(letter_of(powers), 3)
    assert law_of(HalvingSampler(powers).tree) == expected_law(5, weight)


HARD = {
    "stable": (StableWeights(Fraction(4, 3), 149), Fraction(1023, 1024)),
    "condensing": (GivenWeights.of(lambda k: (k + 1) ** -9.0, 149), Fraction(1)),
    "stretched": (GivenWeights.of(lambda k: exp(-20 * k**0.5), 149), Fraction(3, 2)),
    "two peaks": (ListedWeights(((0, Fraction(1)), (70, Fraction(1, 3))), 140), Fraction(1)),
    "steep": (GivenWeights.of(lambda k: Fraction(1, factorial(k)), 149), Fraction(5, 4)),
}


@pytest.mark.parametrize("direct", [2, 32])
@pytest.mark.parametrize("name", HARD)
def test_every_slot_holds_its_term_and_fits_in_its_entry(name, direct):
    weights, tilt = HARD[name]
    powers = powers_of(150, weights, tilt, Precision(direct))
    rules, places = powers.rules, 2**62
    rows = powers.table.entries.reshape(len(rules.rights), -1).tolist()
    for state, (left, right) in enumerate(zip(rules.lefts[:-1], rules.rights[:-1], strict=True)):
        for total in [*range(0, weights.largest, 7), weights.largest]:
            entry, used = rows[state][total], 0
            for part in range(total + 1):
                a, b = rows[left][total - part], rows[right][part]
                if a and b:
                    sure, width = slot(a * b, a * b, places / entry)
                    assert sure <= Fraction(a) * Fraction(b) / Fraction(entry) * places <= width
                    used += width
            assert used <= places


@pytest.mark.parametrize(
    ("weights", "tilt"),
    [
        *HARD.values(),
        (StableWeights(1 + Fraction(1, 10**60), 200), Fraction(1)),
        (StableWeights(2 - Fraction(1, 10**60), 200), Fraction(1)),
        (StableWeights(Fraction(3, 2), 5000), Fraction(2**20 + 3, 2**20)),
    ],
)
def test_each_letter_is_just_below_its_entry(weights, tilt):
    powers = powers_of(weights.largest + 1, weights, tilt)
    for arity in [*range(140), *range(140, weights.largest, 499), weights.largest]:
        exact, entry = powers.weight(arity), powers.entry(letter_of(powers), arity)
        bound, sure_bound = powers.table.weights[arity], powers.table.sure_weights[arity]
        least = Fraction(bound) * Fraction(1 - 2 * LETTER_MARGIN) if bound > 2.0**-800 else 0
        assert least <= exact <= Fraction(bound) <= entry
        if entry:
            sure, width = slot(bound, sure_bound, 2**62 / float(entry))
            assert sure <= exact / entry * 2**62 <= width <= 2**62


def test_the_table_has_the_same_bits_when_compiled(monkeypatch):
    tables = []
    for mode in "never", "always":
        monkeypatch.setenv("HOLOBIJ_COMPILE", mode)
        tables.append(powers_of(601, StableWeights(Fraction(3, 2), 600)).table.entries)
    assert np.array_equal(*tables)


def test_large_stable_trees_have_the_mean_height_of_their_generating_function():
    """The trees of height up to h have the series T_h = z f(T_(h-1)). Cauchy's formula reads it."""
    size, alpha = 5000, 1.5
    z = np.exp(-5 / size + 2j * np.pi * np.arange(4 * size) / (4 * size))
    series, coefficients, shift = z / alpha, [], z**-size
    for _ in range(300):
        coefficients.append((series * shift).real.mean())
        series = z * (series + (1 - series) ** alpha / alpha)
    mean = sum(1 - np.array(coefficients) / coefficients[-1])
    drawn = hb.random_trees(size, count=3000, offspring="stable", alpha=alpha, rng=1).height()
    assert abs(drawn.mean() - mean) < 4 * drawn.std() / np.sqrt(len(drawn))


def test_a_word_that_outgrows_the_first_stack_becomes_a_tree(monkeypatch):
    """Each binary digit 1 of the size leaves two states waiting."""
    monkeypatch.setenv("HOLOBIJ_COMPILE", "always")
    size = 2**17 - 1
    for tree in hb.random_trees(size, count=2, offspring="stable", alpha=1.5, rng=1):
        assert len(hb.Tree(tree.arities)) == size
