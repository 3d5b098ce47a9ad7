"""The sampler of grammars: its law in fractions, and the inequalities that the law rests on."""

import random
from collections import Counter
from fractions import Fraction
from math import prod

import mpmath
import numpy as np
import pytest

import holobij as hb
from holobij._base.fourier import Precision, twiddles
from holobij.classes.recursive.sampler import Sampler, Tuning
from holobij.classes.specification.normal_form import Pair
from holobij.classes.specification.weights import weights_by_token
from holobij.grammars.grammar_type import family_of
from holobij.kernels import stream
from holobij.kernels.bounds import TINY, option_factor
from holobij.kernels.derivations import slot
from tests.oracles.random_grammars import as_text, preorder, small_cases

MOTZKIN = hb.Grammar("M = leaf | unary(M) | fork(M, M)")["M"]
# Blocks from length 2 go through the Fourier transform, and an edge is a large part of a slot.
PRECISIONS = {"as shipped": Precision(), "transforms": Precision(2), "narrow": Precision(2, 7)}
each_precision = pytest.mark.parametrize("precision", PRECISIONS.values(), ids=PRECISIONS)


def equations(text):
    return hb.Grammar.from_equations(text)[text[0]]


# Each has its weights, a size with few objects, and a large size.
HARD = {
    "Motzkin": (MOTZKIN, {"unary": "2/3"}, 7, 150),
    "a parity that a tiny weight breaks": (MOTZKIN, {"unary": "1e-24"}, 6, 150),
    "a weight below the range of doubles": (MOTZKIN, {"fork": "1e-400"}, 6, 90),
    "RNA": (equations("S = 1 + Z*S + Z^2*N*S; N = Z*S + Z^2*N*S"), {"N_2": 3}, 7, 120),
    "rare odd sizes": (
        equations("S = A + Z*B; A = Z^2 + A*A; B = Z^2 + B*B"),
        {"A_1": 999},
        11,
        141,
    ),
    "regular": (equations("A = 1 + Z*A + Z*B; B = Z*A + 2*Z^3*B"), {}, 8, 300),
    "a list of trees": (equations("P = Seq(Z*E); E = Z + Z*E*E"), {"P_1_a": 9}, 10, 130),
    "many sequences": (equations("S = Seq(Z)^5"), {}, 3, 100),
    "finite": (equations("S = A^3; A = B^2; B = 1 + Z^7"), {"B_2": 5}, 14, 35),
    "a part that decays": (equations("S = A*B; A = Z + Z*A^2; B = Seq(Z)"), {"A_1": 10**90}, 7, 90),
}


def sampler_of(cls, weights, precision):
    family = family_of(cls)
    by_token = dict(weights_by_token(family.specification, weights))
    return Sampler(family.tables.normal_form, by_token, family.tables.sizes, precision)


def weighted_law(cls, size, weights):
    by_token = dict(weights_by_token(family_of(cls).specification, weights))
    rows = [tuple(value.tokens.tolist()) for value in cls.objects(size)]
    odds = {row: prod((by_token.get(token, 1) for token in row), start=Fraction(1)) for row in rows}
    return {row: own / sum(odds.values()) for row, own in odds.items()}


def law_of(table, size):
    return hb.exact_law(lambda bits: tuple(table.draw(size, 1, bits)[0].tolist()))


def test_full_buffers_do_not_bias_the_law():
    """One object of each grammar has far more tokens, or a far deeper stack, than the other."""
    wide = hb.Grammar("S = short | long(E, E, E, E, E); E = e {size=0}")["S"]
    deep = hb.Grammar("S = left(L) | right(R); L = l | f(L, X); R = r | g(X, R); X = x")["S"]
    for cls, size in (wide, 1), (deep, 82):
        law = hb.exact_law(lambda bits, cls=cls, size=size: cls.sample(size, rng=bits))
        assert law == dict.fromkeys(cls.objects(size), Fraction(1, 2))
    batches = hb.exact_law(lambda bits: wide.sample_batch(1, count=3, rng=bits))
    assert list(batches.values()) == [Fraction(1, 8)] * 8


@each_precision
@pytest.mark.parametrize("name", HARD)
def test_the_law_is_exact(name, precision):
    cls, weights, size, _ = HARD[name]
    expected = weighted_law(cls, size, weights)
    assert len(expected) > 8 and law_of(sampler_of(cls, weights, precision), size) == expected


@pytest.mark.parametrize("period", [1, 2, 3, None])
@pytest.mark.parametrize("name", HARD)
def test_each_other_table_has_the_same_law(name, period):
    cls, weights, size, _ = HARD[name]
    tuning = Tuning(size, period=period) if period else Tuning(size, is_exact=True)
    table = sampler_of(cls, weights, Precision(2)).table(tuning, size)
    assert law_of(table, size // tuning.period) == weighted_law(cls, size, weights)


@pytest.mark.parametrize("seed", range(40))
def test_random_grammars_have_their_weights_law(seed):
    grammar, by_size = small_cases(seed, 25)
    cls, chance = grammar["A"], random.Random(seed)
    size = max(range(len(by_size)), key=lambda size: len(by_size[size]))
    names = [name for name in grammar.symbols if name != "]"]
    weights = {name: Fraction(chance.randint(0, 9), chance.randint(1, 9)) for name in names}
    odds = {as_text(x): prod(weights[node[0][0]] for node in preorder(x)) for x in by_size[size]}
    if any(odds.values()):
        law = hb.exact_law(lambda bits: str(cls.sample(size, weights=weights, rng=bits)))
        assert law == {text: own / sum(odds.values()) for text, own in odds.items() if own}
    else:
        with pytest.raises(ValueError, match="no object of size|weight 0"):
            cls.sample(size, weights=weights)
    for uniform, marks in [(cls.pointed(at="c0"), {}), *((cls, {mark: 2}) for mark in cls.marks)]:
        if listed := list(uniform.objects(size, **marks)):
            law = hb.exact_law(lambda bits, u=uniform, m=marks: u.sample(size, rng=bits, **m))
            assert law == dict.fromkeys(listed, Fraction(1, len(listed)))


@pytest.mark.parametrize("precision", [Precision(2), Precision(), Precision(4, 20)], ids=str)
@pytest.mark.parametrize("name", HARD)
def test_each_slot_holds_its_exact_share_and_all_fit(name, precision):
    """With these inequalities, the law is exact at a size too large to walk."""
    cls, weights, _, largest = HARD[name]
    bounds = sampler_of(cls, weights, precision).table(Tuning(largest), largest)
    rules, table, places = bounds.rules, bounds.table, 2**precision.slot_bits
    for number, state in enumerate(bounds.normal_form.states):
        for size in range(rules.greatest[number] + 1):
            entry, used = bounds.entry(number, size), 0
            assert entry == 0 or entry >= TINY
            is_pair = isinstance(state, Pair)
            for choice in range(size + 1) if is_pair else range(*rules.firsts[number : number + 2]):
                if term := bounds.term(number, size, choice):
                    if is_pair:
                        rounded = [float(term)] * 2
                    else:
                        factor = option_factor(rules, table, choice, size)
                        rounded = (
                            table.weights[choice] * factor,
                            table.sure_weights[choice] * factor,
                        )
                    sure, width = slot(*rounded, places / float(entry))
                    assert sure <= term / entry * places <= width
                    used += width
            assert used <= places


def test_the_roots_of_unity_are_as_close_as_the_proof_needs():
    cosines, sines = twiddles(1 << 16)
    with mpmath.workprec(150):
        for node in [*range(1, 300), *random.Random(1).sample(range(1, 1 << 16), 1000)]:
            angle = mpmath.pi / 4
            for bit in f"{node:b}"[1:]:
                angle = angle / 2 + int(bit) * mpmath.pi / 2
            assert abs(mpmath.mpc(cosines[node], sines[node]) - mpmath.expj(angle)) < 5 * 2.0**-53


@pytest.mark.parametrize("precision", [Precision(2), Precision()], ids=str)
@pytest.mark.parametrize("name", ["RNA", "a part that decays", "finite"])
def test_a_table_has_the_same_bits_compiled_or_not_and_at_any_length(name, precision, monkeypatch):
    cls, weights, _, _ = HARD[name]
    found = []
    for mode, size in ("never", 300), ("always", 300), ("always", 512):
        monkeypatch.setenv("HOLOBIJ_COMPILE", mode)
        bounds = sampler_of(cls, weights, precision).table(Tuning(512, is_shared=True), size)
        states = range(len(bounds.normal_form.states))
        found.append([bounds.entry(state, own) for state in states for own in range(301)])
    assert found[0] == found[1] == found[2]


def test_a_real_stream_accepts_as_exact_law_supposes():
    def accepted(bits, sure):
        class Asking(stream.Stream):
            def bits(self, count):
                return bits.bits(count)

            def ask(self, _question):
                return int(bits.coin(2, 7))

        own = Asking(None, None)
        return own.accepts(place, sure) if (place := own.place(4)) < 11 else None

    for sure in range(12):
        law = hb.exact_law(lambda bits, sure=sure: accepted(bits, sure))
        assert law[True] == Fraction(sure, 16) + Fraction(11 - sure, 16) * Fraction(2, 7)


def test_compiled_draws_settle_the_edges_of_narrow_slots(monkeypatch):
    """A rare object's slot is mostly edge, so to accept all of it would be far off."""
    monkeypatch.setenv("HOLOBIJ_COMPILE", "always")
    weights, count = {"unary": "1/9"}, 20_000
    tokens, _ = sampler_of(MOTZKIN, weights, Precision(2, 5)).draw(5, count, hb.BitSource(1))
    seen = Counter(map(tuple, tokens.reshape(count, 5).tolist()))
    expected = {row: count * float(p) for row, p in weighted_law(MOTZKIN, 5, weights).items()}
    assert sum((seen[row] - mean) ** 2 / mean for row, mean in expected.items()) < 27


def test_large_objects_have_the_mean_that_the_counts_give():
    cls, size = HARD["RNA"][0], 1000
    mean = Fraction(cls.pointed(at="S_2").count(size), cls.count(size))
    drawn = (cls.sample_batch(size, count=400, rng=1).tokens() == cls.symbols.index("S_2")).sum(1)
    assert abs(drawn.mean() - mean) < 4 * drawn.std() / np.sqrt(400)
