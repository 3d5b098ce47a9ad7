"""Runs of draws on a narrow pool, counted. theorems/draws.py proves each step on a wide one."""

from collections import Counter, defaultdict
from fractions import Fraction

import pytest

import holobij as hb
from holobij.kernels import stream

POOL_WIDTH = 6


class TooManyRounds(Exception):
    pass


def narrow_source(data):
    source = hb.BitSource.from_bytes(b"")
    source._start(None, data, POOL_WIDTH)
    return source


NEW_STATE = narrow_source(b"")._view.state.tolist()


class Scripted(stream.Stream):
    """In place of data it has the source of `exact_law`, and the counts that were read."""

    def bits(self, count):
        source, rounds = self.data
        if len(rounds) == 2:
            raise TooManyRounds
        rounds.append(count)
        return source.bits(count)


def one_draw(bits, span, call, arguments):
    """Draw once from a narrow pool that is uniform below `span`, and return all that is left."""
    state, rounds = NEW_STATE.copy(), []
    state[stream.VALUE], state[stream.SPAN] = bits.below(span), span
    state[stream.NEXT_VALUE], state[stream.NEXT_SPAN] = 2, 3
    try:
        answer = getattr(Scripted(state, (bits, rounds)), call)(*arguments)
    except TooManyRounds:
        return None
    pools = [
        (state[stream.VALUE], state[stream.SPAN]),
        (state[stream.NEXT_VALUE], state[stream.NEXT_SPAN]),
    ]
    untouched, used = pools if call == "coin" else reversed(pools)
    assert untouched == (2, 3)
    return tuple(rounds), answer, *used


@pytest.mark.parametrize(
    ("call", "arguments", "weights"),
    [
        *(("below", (m,), [1] * m) for m in (1, 2, 3, 5, 7, 8)),
        *(
            ("coin", (a, b), [b - a, a])
            for a, b in [(0, 3), (1, 3), (2, 5), (6, 7), (3, 8), (4, 4)]
        ),
        ("pick", ([0, 2, 2, 3, 7],), [2, 0, 1, 4]),
        ("pick", ([0, 0, 1, 3, 4, 6, 6],), [0, 1, 2, 1, 2, 0]),
    ],
)
def test_a_draw_is_exact_and_leaves_a_uniform_pool(call, arguments, weights):
    """By induction, every sequence of draws is then exact."""
    for span in range(1, 2**POOL_WIDTH + 1):
        law = hb.exact_law(lambda bits, span=span: one_draw(bits, span, call, arguments))
        assert law.pop(None, 0) < Fraction(1, 20)
        answers, pools = defaultdict(Counter), defaultdict(dict)
        for (rounds, answer, value, new_span), probability in law.items():
            answers[rounds][answer] += probability
            pools[rounds, answer, new_span][value] = probability
        for found in answers.values():
            assert [found[k] / found.total() * sum(weights) for k in range(len(weights))] == weights
        for (*_, new_span), values in pools.items():
            assert sorted(values) == list(range(new_span)) and len(set(values.values())) == 1
            assert new_span <= 2**POOL_WIDTH


@pytest.mark.parametrize(
    ("draw", "weights"),
    [
        (lambda bits: bits.below(15), [1] * 15),
        (lambda bits: bits.coin(37, 101), [64, 37]),
        (lambda bits: bits.choice([30, 0, 7, 50]), [30, 0, 7, 50]),
    ],
)
def test_draws_too_large_for_the_pool(draw, weights):
    """On all streams of 16 bits, those that run dry are the only room for error."""
    counts = Counter()
    for number in range(2**16):
        try:
            counts[draw(narrow_source(number.to_bytes(2)))] += 1
        except hb.OutOfBitsError:
            counts[None] += 1
    assert counts[None] < 40
    for answer, weight in enumerate(weights):
        assert (
            counts[answer]
            <= Fraction(2**16 * weight, sum(weights))
            <= counts[answer] + counts[None]
        )


@pytest.mark.parametrize("count", range(63))
def test_raw_bits_are_the_stream_in_order(count):
    data = bytes(range(7, 256, 5))
    digits, bits = f"{int.from_bytes(data):0{8 * len(data)}b}", hb.BitSource.from_bytes(data)
    for start in range(0, 6 * (count + 1), count + 1):
        assert bits.bits(count) == int("0" + digits[start : start + count], 2)
        assert bits.bits(1) == int(digits[start + count])
