import copy
import pickle

import numpy as np
import pytest

import holobij as hb


def test_a_seed_is_the_stream_of_pcg64():
    data = np.random.PCG64(7).random_raw(40).astype(">u8").tobytes()
    seeded, given = hb.BitSource(7), hb.BitSource.from_bytes(data)
    counts = [0, 1, 62, 3, 63, 64, 700, 5]
    assert [seeded.bits(k) for k in counts] == [given.bits(k) for k in counts]
    assert seeded.bits_used == sum(counts)
    assert hb.BitSource(7).bits(800) == int.from_bytes(data[:100])


@pytest.mark.parametrize("generator", [np.random.MT19937, np.random.Philox, np.random.SFC64])
def test_every_bit_of_any_generator_is_random(generator):
    bits = hb.BitSource(np.random.Generator(generator(1)))
    assert abs(bits.bits(64_000).bit_count() - 32_000) < 600


def test_draws_past_64_bits_are_exact():
    bits = hb.BitSource(1)
    draws = [bits.below(20**20) for _ in range(400)]
    assert 160 < sum(draw % 2 for draw in draws) < 240
    assert 0.95 * 20**20 < max(draws) < 20**20
    assert 260 < sum(bits.coin(3 * 10**40, 4 * 10**40) for _ in range(400)) < 340
    assert {bits.choice([10**30, 0, 1, 10**30]) for _ in range(50)} == {0, 3}


def test_recycling_wastes_almost_nothing():
    bits = hb.BitSource(1)
    for _ in range(10_000):
        bits.below(3)
    assert 0 <= bits.bits_used - 10_000 * np.log2(3) < 64


def test_the_bits_used_determine_the_tree(both_ways):
    data = np.random.default_rng(3).bytes(2000)
    bits = hb.BitSource.from_bytes(data)
    tree = hb.random_binary_tree(1001, rng=bits)
    length, spare = -(-bits.bits_used // 8), -bits.bits_used % 8
    flipped = (int.from_bytes(data[:length]) ^ (1 << spare) - 1).to_bytes(length)
    assert hb.random_binary_tree(1001, rng=hb.BitSource.from_bytes(flipped)) == tree
    with pytest.raises(hb.OutOfBitsError, match="run dry"):
        hb.random_binary_tree(1001, rng=hb.BitSource.from_bytes(data[: length - 1]))


def test_a_copy_goes_on_from_the_same_place():
    bits = hb.BitSource(5)
    bits.below(1000)
    copies = [copy.deepcopy(bits), pickle.loads(pickle.dumps(bits)), bits]
    assert len({source.bits(300) for source in copies}) == 1


def test_retry_returns_the_first_success():
    bits = hb.BitSource.from_bytes(b"\xe0")
    assert bits.retry(lambda source: None if source.bits(1) else 0) == 0
    assert bits.bits_used == 4


@pytest.mark.parametrize(
    ("draw", "error"),
    [
        (lambda bits: bits.below(0), ValueError),
        (lambda bits: bits.below(2.0), TypeError),
        (lambda bits: bits.bits(-1), ValueError),
        (lambda bits: bits.coin(3, 2), ValueError),
        (lambda bits: bits.choice([]), ValueError),
        (lambda bits: bits.choice([0.5, 0.5]), TypeError),
        (lambda bits: hb.BitSource(-1), ValueError),
        (lambda bits: hb.BitSource("seed"), TypeError),
    ],
)
def test_bad_arguments(draw, error):
    with pytest.raises(error):
        draw(hb.BitSource(1))
