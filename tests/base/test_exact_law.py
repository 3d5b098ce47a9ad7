import itertools
import random
from fractions import Fraction

import numpy as np
import pytest

import holobij as hb


def test_each_call_has_its_own_odds():
    law = hb.exact_law(lambda bits: (bits.coin(1, 10**30), bits.choice([1, 0, 2]), bits.bits(1)))
    assert len(law) == 8 and sum(law.values()) == 1
    assert law[True, 2, 0] == Fraction(1, 10**30) * Fraction(2, 3) / 2


def test_each_retry_is_conditioned_on_its_own_success():
    def sampler(bits):
        def outer(bits):
            die = bits.below(3) + 2
            roll = bits.retry(lambda bits: bits.below(die) or None)
            return (die, roll) if roll < 3 else None

        return bits.retry(outer)

    unit = Fraction(1, 16)
    assert hb.exact_law(sampler) == {
        (2, 1): 6 * unit, (3, 1): 3 * unit, (3, 2): 3 * unit, (4, 1): 2 * unit, (4, 2): 2 * unit,
    }  # fmt: skip


def test_a_deep_and_narrow_walk_is_not_mistaken_for_a_large_one():
    law = hb.exact_law(lambda bits: next(k for k in range(201) if k == 200 or bits.bits(1)))
    assert law[200] == Fraction(1, 2**200)


def unbounded(bits):
    while bits.bits(1):
        pass


counter = itertools.count(2)


@pytest.mark.parametrize(
    ("sampler", "cause"),
    [
        (lambda bits: hb.random_binary_tree(1001, rng=bits), "too large"),
        (lambda bits: bits.bits(64), "too large"),
        (lambda bits: bits.below(1001), "over 1,000 sequences"),
        (lambda bits: bits.retry(lambda bits: None), "never succeeds"),
        (lambda bits: bits.below(next(counter)), "did not repeat itself"),
        (lambda bits: next(counter), "lacks rng=bits"),
        (lambda bits: [bits.bits(1)], "hashable"),
    ],
)
def test_refusals(sampler, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        hb.exact_law(sampler, max_runs=1000)


def test_a_loop_with_no_bound_is_refused():
    with pytest.raises(ValueError, match="belongs in bits.retry"):
        hb.exact_law(unbounded)


shared, generator, private = hb.BitSource(1), np.random.default_rng(1), random.Random(1)


def forgiving(bits):
    try:
        return hb.random_binary_tree(5)
    except Exception:
        return None


@pytest.mark.parametrize(
    "sampler",
    [
        lambda bits: hb.random_binary_tree(5),
        lambda bits: hb.random_motzkin_tree(3, unary_weight=10**9),
        lambda bits: hb.random_binary_tree(5, rng=shared),
        lambda bits: hb.random_binary_tree(5, rng=generator),
        lambda bits: shared.coin(1, 10**9),
        lambda bits: bits.below(500) == 499 and hb.F.grow(5),
        lambda bits: bits.below(500) == 499 and random.random() < 1e-9,
        lambda bits: np.random.random() < 1e-9,
        lambda bits: private.random() < 0.2,
        lambda bits: bits.below(50) == 49 and private.random() < 0.5,
        forgiving,
    ],
)
def test_outside_randomness_is_refused(sampler):
    with pytest.raises(ValueError, match="other randomness"):
        hb.exact_law(sampler)
    assert shared.below(2) in (0, 1)


def test_a_fixed_seed_is_no_randomness():
    law = hb.exact_law(lambda bits: hb.random_binary_tree(9, rng=3))
    assert law == {hb.random_binary_tree(9, rng=3): 1}
