"""The exact law of each production sampler, against laws worked out from the definitions."""

from dataclasses import replace
from fractions import Fraction
from math import comb

import numpy as np
import pytest

import holobij as hb
from holobij._base.bit_source import run_drawing
from holobij._base.weight_tables import packed, table_of
from holobij.kernels import cycle, cycled, grafts, growth, packed_cycle, primitives, stream
from holobij.trees.samplers import motzkin
from holobij.trees.samplers.arity_counts import fixed_counts, line_by_internal, line_by_nodes
from holobij.trees.samplers.binary import BINARY_METHODS
from holobij.trees.samplers.cycled import CycleLemmaSampler
from holobij.trees.samplers.tries import color_pointed_by
from tests.oracles.tree_laws import law_of
from tests.oracles.trees import weighted_law, words, words_by_internal

BINARY, MOTZKIN = (0, 2), (0, 1, 2)
WEIGHTS = [Fraction(1), Fraction(5, 2), Fraction(1, 7), Fraction(10**30), Fraction(1, 10**30)]


def up_to(step=1, **largest):
    return [(method, n) for method, top in largest.items() for n in range(1, top + 1, step)]


@pytest.mark.parametrize(("method", "size"), up_to(2, graft=13, cycle=13, restart=13, remy=11))
def test_binary_trees_are_uniform(method, size):
    assert law_of(hb.random_binary_tree, size, method=method) == weighted_law(words(size, BINARY))


@pytest.mark.parametrize(("method", "size"), up_to(graft=10, cycle=9, restart=8))
def test_motzkin_trees_are_uniform(method, size):
    assert law_of(hb.random_motzkin_tree, size, method=method) == weighted_law(words(size, MOTZKIN))


@pytest.mark.parametrize("u", WEIGHTS[1:], ids=str)
@pytest.mark.parametrize(("method", "size"), up_to(graft=8, cycle=7))
def test_weighted_trees(method, size, u):
    expected = weighted_law(words(size, MOTZKIN), {1: u})
    assert law_of(hb.random_motzkin_tree, size, unary_weight=u, method=method) == expected


@pytest.mark.parametrize("u", [*WEIGHTS[1:3], Fraction(2), Fraction(10**30 + 1, 10**30)], ids=str)
@pytest.mark.parametrize("size", range(1, 6))
def test_weighted_trees_by_restarts(size, u):
    expected = weighted_law(words(size, MOTZKIN), {1: u})
    assert law_of(hb.random_motzkin_tree, size, unary_weight=u, method="restart") == expected


@pytest.mark.parametrize("method", motzkin.MOTZKIN_METHODS)
def test_weight_zero_gives_binary_trees(method):
    expected = weighted_law(words(7, BINARY))
    assert law_of(hb.random_motzkin_tree, 7, unary_weight=0, method=method) == expected


@pytest.mark.parametrize("u", [Fraction(0), *WEIGHTS], ids=str)
@pytest.mark.parametrize(("method", "size"), up_to(graft=5, cycle=4))
def test_trees_by_internal_nodes(method, size, u):
    expected = weighted_law(words_by_internal(size - 1, MOTZKIN), {1: u})
    assert (
        law_of(hb.random_motzkin_tree, internal=size - 1, unary_weight=u, method=method) == expected
    )


@pytest.mark.parametrize(("method", "size"), up_to(graft=9, cycle=8))
def test_trees_with_so_many_unary_nodes(method, size):
    for k in range((size - 1) % 2, size, 2):
        expected = weighted_law([word for word in words(size, MOTZKIN) if word.count(1) == k])
        internal = (size + k - 1) // 2
        for asked in ({"size": size}, {"internal": internal}):
            assert law_of(hb.random_motzkin_tree, unary=k, method=method, **asked) == expected


def test_subdivision_is_a_bijection(max_size):
    report = hb.subdivision.check(max_size)
    assert report.ok and report.marks == ("u",)
    assert hb.subdivision((hb.Tree("200"), (0, 2, 3))) == hb.Tree("121100")


@pytest.mark.parametrize(("arities", "bound"), [(BINARY, 15), (MOTZKIN, 11), ((0, 1, 3, 4), 9)])
def test_the_cycle_lemma_is_a_bijection(arities, bound, max_size):
    hb.cycle_lemma(hb.PlaneTrees(arities)).check(min(bound, max_size)).raise_if_failed()


def narrow_lanes(monkeypatch, lanes):
    monkeypatch.setenv("HOLOBIJ_COMPILE", "never")
    for module in cycle, packed_cycle, primitives:
        monkeypatch.setattr(module, "LANES", lanes)


@pytest.mark.parametrize("lanes", [1, 2])
def test_the_cycle_lemma_with_the_leaps_of_long_words(lanes, monkeypatch):
    narrow_lanes(monkeypatch, lanes)
    hb.cycle_lemma(hb.PlaneTrees([0, 1, 4])).check(9).raise_if_failed()


def test_the_cycle_lemma_on_long_words(monkeypatch):
    monkeypatch.setenv("HOLOBIJ_COMPILE", "always")
    lemma, rng = hb.cycle_lemma(hb.plane_trees), np.random.default_rng(1)
    steep = hb.Tree("2" * 1000 + "0" * 1001)  # its running sum falls as fast as any can
    for tree in [steep, *hb.random_trees(2001, count=5, weights={0: 99, 1: 9, 100: 1}, rng=1)]:
        for point in rng.integers(len(tree), size=20).tolist():
            assert lemma(tuple(np.roll(tree.arities, -point).tolist())) == hb.Pointed(tree, point)


@pytest.mark.parametrize("size", [1, 3, 101, 200_001])
def test_the_walk_for_binary_trees_agrees_with_the_general_one(size):
    for seed in range(5):
        general = color_pointed_by(growth.grow_binary, size, seed)
        assert hb.random_binary_tree(size, rng=seed) == general.tree


@pytest.mark.parametrize(("width", "chunk"), [(1, 2), (2, 4), (2, 5)])
@pytest.mark.parametrize("unary", [0, 2, 4])
def test_words_drawn_as_large_ones_are(unary, width, chunk, monkeypatch):
    """Narrow chunks, and wide letters for the size, lead a short word through the bulk code."""
    monkeypatch.setattr(cycle, "SHORT_WORD", 0)
    monkeypatch.setattr(cycle, "CHUNK_BITS", chunk)
    monkeypatch.setattr(cycle, "MAX_LETTER_BITS", width)
    monkeypatch.setattr(cycle, "BLOCK_CHUNKS", 2)
    narrow_lanes(monkeypatch, 3)
    monkeypatch.setattr(cycle, "bit_length", lambda size: 64)
    expected = weighted_law([word for word in words(5, MOTZKIN) if word.count(1) == unary])
    assert law_of(hb.random_motzkin_tree, 5, unary=unary, method="cycle") == expected


@pytest.mark.parametrize(("chunk", "lanes"), [(3, 2), (4, 2), (4, 3)])
def test_binary_words_drawn_as_large_ones_are(chunk, lanes, monkeypatch):
    monkeypatch.setattr(cycle, "SHORT_WORD", 0)
    monkeypatch.setattr(cycle, "CHUNK_BITS", chunk)
    monkeypatch.setattr(packed_cycle, "CHUNK_BITS", chunk)
    monkeypatch.setattr(cycled, "draw_word", None)  # so that only the packed word can serve
    narrow_lanes(monkeypatch, lanes)
    assert law_of(CycleLemmaSampler(fixed_counts({0: 4, 2: 3})).tree) == weighted_law(
        words(7, BINARY)
    )


@pytest.mark.parametrize("method", motzkin.MOTZKIN_METHODS)
def test_the_trees_of_a_forest_are_independent(method):
    law = hb.exact_law(lambda bits: hb.random_motzkin_trees(3, count=2, method=method, rng=bits))
    assert list(law.values()) == [Fraction(1, 4)] * 4


def catalan(n):
    return comb(2 * n, n) // (n + 1)


@pytest.mark.parametrize("n", range(6))
def test_lemma_and_success_of_algorithm_1(n):
    law = hb.exact_law(lambda bits: hb.try_binary_tree(internal=n, rng=bits))
    failure = law.pop(None, 0)
    assert law == dict.fromkeys(hb.F.codomain.objects(2 * n + 1), Fraction(1, 2 * 4**n))
    assert 1 - failure == Fraction((2 * n + 2) * catalan(n), 2 * 4**n)
    assert failure == sum(Fraction(catalan(k), 2 * 4**k) for k in range(n))


@pytest.mark.parametrize("n", range(1, 8))
def test_lemma_and_success_of_algorithm_4(n):
    law = hb.exact_law(lambda bits: hb.try_motzkin_tree(n, rng=bits))
    failure = law.pop(None, 0)
    on_target = {found: p for found, p in law.items() if len(found.tree) == n}
    assert on_target == dict.fromkeys(hb.G.codomain.objects(n), Fraction(1, 2 * 3 ** (n - 1)))
    assert sum(on_target.values()) == Fraction((n + 1) * len(words(n, MOTZKIN)), 2 * 3 ** (n - 1))
    assert failure == sum(Fraction(len(words(k, MOTZKIN)), 3**k) for k in range(1, n))


@pytest.mark.parametrize("u", [*WEIGHTS[:3], Fraction(2)], ids=str)
@pytest.mark.parametrize("n", range(1, 8))
def test_a_try_on_h_returns_a_tree_with_the_stated_probability(n, u):
    def one_try(bits):
        found = hb.try_motzkin_tree(n, unary_weight=u, rng=bits)
        return found and tuple(found.tree.arities.tolist())

    law = hb.exact_law(one_try)
    del law[None]
    assert law == {w: (n + 1) * u ** w.count(1) / (u + 2) ** n for w in words(n, MOTZKIN)}


def normalized(weights):
    return {m: Fraction(weight) / sum(weights) for m, weight in enumerate(weights)}


def laws_of_m(n, u, precision):
    """Yield the production law of the number of forks, with its weights from the formula."""
    by_nodes = [comb(n - 1, 2 * m) * catalan(m) * u ** (n - 1 - 2 * m) for m in range((n + 1) // 2)]
    by_internal = [comb(n + m, 2 * m) * catalan(m) * u ** (n - m) for m in range(n + 1)]
    lines = line_by_nodes(n, ((0, 1), (1, u), (2, 1))), line_by_internal(n, 1 / u)
    for line, weights in zip(lines, (by_nodes, by_internal), strict=True):
        yield replace(line, precision=precision).steps, normalized(weights)


@pytest.mark.parametrize("precision", [2, 32])
@pytest.mark.parametrize("u", WEIGHTS, ids=str)
@pytest.mark.parametrize("n", [1, 2, 3, 10, 41])
def test_the_draw_of_m_by_rejection(n, u, precision):
    for steps, expected in laws_of_m(n, u, precision):
        assert hb.exact_law(steps.draw) == expected


@pytest.mark.parametrize("precision", [2, 32])
@pytest.mark.parametrize("u", WEIGHTS[:4], ids=str)
@pytest.mark.parametrize("n", [1, 4, 12])
def test_the_draw_of_m_from_either_table(n, u, precision):
    for steps, expected in laws_of_m(n, u, precision):
        for table in (steps.table, steps.rounded_table):

            def draw(bits, table=table):
                return run_drawing(
                    bits,
                    stream.draw,
                    packed([table]),
                    0,
                    work=1,
                    answer=lambda _: table.break_tie(bits),
                )

            assert hb.exact_law(draw) == expected


def test_a_rounded_table_at_a_size_that_uses_one():
    for steps, expected in laws_of_m(300, Fraction(5, 2), 32):
        first, *bounds = steps.table.entries.tolist()
        cells = dict(enumerate(np.diff(bounds[:-1]).tolist(), first))
        assert 0 < len(cells) < steps.last and bounds[-1] - bounds[-2] == 2 * len(expected)
        for m, probability in expected.items():
            kept = hb.exact_law(lambda bits, m=m, steps=steps: steps.keeps_remainder(bits, m))[True]
            assert (
                cells.get(m, 0) + 2 * kept == steps.mode_units * probability / expected[steps.mode]
            )


def test_ties_are_broken_alike_when_compiled(monkeypatch):
    monkeypatch.setattr(motzkin, "table_of", lambda weights: table_of(weights, precision=1))
    trees = set()
    for mode in ("never", "always"):
        monkeypatch.setenv("HOLOBIJ_COMPILE", mode)
        trees.add(hb.random_motzkin_tree(200, unary_weight=3, method="restart", rng=1))
    assert len(trees) == 1


class StartsRed:
    """The kernel's view of a source, except that the first color is always red."""

    def __init__(self, view):
        self.pick, self.bits = view.pick, lambda count: grafts.RED


def test_a_motzkin_try_that_always_starts_red_is_caught(monkeypatch):
    honest = growth.try_motzkin
    monkeypatch.setattr(growth, "try_motzkin", lambda bits, *rest: honest(StartsRed(bits), *rest))
    assert law_of(hb.random_motzkin_tree, 3, method="restart")[1, 1, 0] == Fraction(3, 7)


def test_keeping_the_overshoots_of_algorithm_4_is_caught():
    law = hb.exact_law(lambda bits: hb.try_motzkin_tree(4, rng=bits))
    overshot = {found for found in law if found and len(found.tree) == 5}
    assert overshot and overshot < set(hb.G.codomain.objects(5))


def test_growing_at_a_uniform_leaf_is_caught():
    def yule(bits):
        tree = hb.Tree("0")
        for _ in range(3):
            leaf = hb.leaf_nodes(tree)[bits.below(len(tree) // 2 + 1)]
            tree = hb.F["F1"](hb.Pointed(tree, leaf)).tree
        return tree

    assert hb.exact_law(yule)[hb.Tree("2200200")] == Fraction(1, 3)
    assert law_of(hb.random_binary_tree, 7)[2, 2, 0, 0, 2, 0, 0] == Fraction(1, 5)


def every_method(size):
    for method in BINARY_METHODS:
        yield hb.random_binary_tree, {"size": size, "method": method}
    for method in motzkin.MOTZKIN_METHODS:
        for u in (1, "2/3"):
            yield hb.random_motzkin_tree, {"size": size, "unary_weight": u, "method": method}


@pytest.mark.parametrize(
    ("draw", "options"),
    [
        *every_method(9),
        *every_method(3001),
        (hb.random_motzkin_tree, {"size": 70_000, "method": "cycle"}),
    ],
)
def test_compiled_and_interpreted_code_agree(draw, options, monkeypatch):
    data, results = np.random.default_rng(1).bytes(200_000), []
    for mode in ("never", "always"):
        monkeypatch.setenv("HOLOBIJ_COMPILE", mode)
        for bits in (hb.BitSource.from_bytes(data), hb.BitSource(1)):
            results.append((draw(**options, rng=bits), draw(**options, rng=bits), bits.bits_used))
    assert results[:2] == results[2:]
