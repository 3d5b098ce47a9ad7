"""The compiled sampler of rules: its exact law, its bits, and the bounds that it draws from."""

from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import holobij as hb
from holobij import Bijection, Sum, Z
from holobij.bijections.bijection import claim_of
from holobij.bijections.growth.choice import Growth
from holobij.bijections.growth.routes import Routes
from holobij.bijections.growth.rule_grower import RuleGrower
from holobij.bijections.growth.rule_terms import Multiple
from holobij.kernels import routes
from tests.oracles import rule_examples as ex
from tests.oracles.rule_examples import B, M, P, T

WORDS = hb.Grammar("W = end {size=0} | a(W) | b(W) | c(W) {size=2}")["W"]


def words():
    """Two steps, and no point."""
    domain = Sum(empty=Z**0, a=Z * WORDS, b=Z * WORDS, c=Z**2 * WORDS)
    return Bijection(domain, WORDS, rules="empty -> end; a(w) -> a(w); b(w) -> b(w); c(w) -> c(w)")


def at_the_end():
    """One point, which is always kept."""
    end = WORDS.pointed(at="end")
    rules = ["empty -> •end", *(f"{x}(C[•end]) -> C[{x}(•end)]" for x in "abc")]
    domain = Sum(empty=Z**0, a=Z * end, b=Z * end, c=Z**2 * end)
    return Bijection(domain, end, rules="\n".join(rules))


def with_a_bare_case():
    """Rémy's graft, in which the root and the other nodes are cases apart, and sums nest."""
    at = B.pointed(at="*")
    rules = """
        start -> •leaf
        l(C[•x]) -> C[fork(•leaf, x)]
        r(root(x)) -> fork(x, •leaf)
        r(left(C[•fork(x, y)])) -> C[fork(fork(x, •leaf), y)]
        r(right(C[•fork(x, y)])) -> C[fork(x, fork(y, •leaf))]
    """
    forks = B.pointed(at="fork")
    right = Z**2 * Sum(root=B, left=forks, right=forks)
    return Bijection(Sum(start=Z, l=Z**2 * at, r=right), B.pointed(at="leaf"), rules=rules)


def with_a_size_map():
    at = B.pointed(at="*")
    rules = (
        "l(C[•x]) -> new(C[fork(•leaf, x)]); r(C[•x]) -> new(C[fork(x, •leaf)]); s -> new(•leaf)"
    )
    domain, codomain = Sum(s=Z**0, l=Z * at, r=Z * at), Sum(new=B.pointed(at="leaf"))
    return Bijection(domain, codomain, rules=rules, size_map=lambda n: n + 1)


def by_rules(phi):
    return Bijection(phi.domain, phi.codomain, rules=phi.rules)


GROWERS = {
    "graft": (ex.graft, B, [1, 3, 5, 7]),
    "graft, then repoint": (lambda: ex.graft().then(ex.repoint()), B, [1, 3, 5, 7, 9]),
    "the paper's F": (lambda: by_rules(hb.F), hb.binary_trees, [1, 7]),
    "the paper's G": (lambda: by_rules(hb.G), hb.motzkin_trees, [1, 2, 5]),
    "two steps": (ex.motzkin, M, [1, 2, 3, 4, 5]),
    "two steps, then repoint": (
        lambda: ex.motzkin().then(ex.repoint(ex.CLIMB_UNARY, M)),
        M,
        [4, 5],
    ),
    "a walk": (ex.schroeder, T, [1, 2, 3, 4]),
    "a lent map": (lambda: ex.remy(B, "m(x)", {"m": ex.mirror()}), B, [5, 7]),
    "words": (words, WORDS, [0, 1, 2, 5]),
    "at the end": (at_the_end, WORDS, [0, 1, 4]),
    "a bare case": (with_a_bare_case, B, [1, 3, 7]),
    "a size_map": (with_a_size_map, B, [1, 3, 7]),
}


@pytest.mark.parametrize("name", GROWERS)
def test_the_law_is_exactly_uniform(name):
    make, trees, sizes = GROWERS[name]
    phi = make()
    assert isinstance(Growth(claim_of(phi))._compiled, RuleGrower)
    for size in sizes:
        law = hb.exact_law(lambda bits, size=size: phi.grow(size, rng=bits))
        assert law == dict.fromkeys(trees.objects(size), Fraction(1, trees.count(size)))


@pytest.mark.parametrize("name", GROWERS)
def test_compiled_and_interpreted_growth_agree(name, monkeypatch):
    make, trees, _ = GROWERS[name]
    phi, found = make(), []
    for mode in "never", "always":
        monkeypatch.setenv("HOLOBIJ_COMPILE", mode)
        found.append([phi.grow(size, rng=size) for size in (1, 31, 301)])
    assert found[0] == found[1] and [trees.size(x) for x in found[0]] == [1, 31, 301]
    assert name == "a lent map" or trees.size(phi.grow(200_001, rng=1)) == 200_001


def test_a_kept_point_costs_two_bits_a_fork():
    phi, bits = ex.graft().then(ex.repoint()), hb.BitSource(1)
    for _ in range(20):
        phi.grow(100_001, rng=bits)
    assert 0 < bits.bits_used / 20 - 100_000 < 300


def test_large_trees_have_the_right_shares_of_nodes():
    """A third of a Motzkin tree is unary, and 1 - 1/√2 of a Schröder tree's forks are `two`."""
    names = Counter(ex.motzkin().grow(300_000, rng=1).prefix().split())
    assert abs(names["unary"] / 300_000 - 1 / 3) < 0.005
    names = Counter(ex.schroeder().grow(300_000, rng=1).prefix().split())
    assert abs(names["two"] / 300_000 - (1 - 0.5**0.5)) < 0.005


def test_the_bounds_are_above_the_counts_and_close_to_them():
    """Motzkin's recurrence, far past where its counts leave the range of doubles."""
    recurrence = routes.RouteRecurrence(
        np.array([1, 2]), np.array([2, 3]), np.array([1, 0]), 1, 1, 1
    )
    bounds = routes.RouteBounds(np.zeros(2001), np.zeros(2001, np.int32))
    bounds.entries[1] = 1
    routes.fill_bounds(recurrence, bounds)
    exact = [
        Fraction(x) * 2 ** (routes.LEVEL_BITS * k)
        for x, k in zip(bounds.entries, bounds.levels.tolist(), strict=True)
    ]
    assert bounds.levels[-1] > 10
    for n in range(2, 2001):
        assert (n + 1) * exact[n] > (2 * n - 1) * exact[n - 1] + 3 * (n - 2) * exact[n - 2]
    assert 1 < exact[2000] / M.count(2000) < 1 + 1e-9


def test_routes_are_exact_across_levels():
    """a(n) = 2^60 a(n - 1) + 2^61 a(n - 2), whose bounds rise a level every few sizes."""
    weights = {1: 2**60, 2: 2**61}
    steps = {step: Multiple(Fraction(0), Fraction(k)) for step, k in weights.items()}
    drawing = Routes(Multiple(Fraction(0), Fraction(1)), steps, [1])
    law = hb.exact_law(lambda bits: tuple(drawing.draw(11, bits)[1].tolist()))
    products = {route: 2 ** sum(60 + index for index in route) for route in law}
    assert len(law) == 144
    assert law == {route: Fraction(k, sum(products.values())) for route, k in products.items()}


def test_where_the_size_does_not_settle_the_points_the_general_sampler_serves():
    phi = by_rules(hb.H)
    assert hb.unary_count(phi.grow(30, u=3, rng=1)) == 3
    assert set(hb.exact_law(lambda bits: phi.grow(4, rng=bits)).values()) == {Fraction(1, 4)}
    with pytest.raises(ValueError, match="up to size 100,000.*number of points in H1, H2, H3"):
        phi.grow(100_001)
    with pytest.raises(ValueError, match="marks are asked for"):
        phi.grow(100_001, u=2)


def test_rules_that_call_other_code_are_left_to_the_general_sampler():
    phi = ex.remy(hb.binary_trees, "m(x)", {"m": hb.catalog.mirror(hb.binary_trees)})
    assert phi.prove().ok and len(phi.grow(101, rng=1)) == 101
    assert set(hb.exact_law(lambda bits: phi.grow(5, rng=bits)).values()) == {Fraction(1, 2)}


def test_a_draw_that_would_pass_the_pool_is_left_to_the_general_sampler(monkeypatch):
    """The four cases of the graft, on the nearly 2^29 nodes that the heap can hold."""
    monkeypatch.setattr("holobij.bijections.growth.rule_grower._LARGEST_DRAW", 4 << 29)
    assert len(ex.graft().grow(100_001, rng=1)) == 100_001
    monkeypatch.setattr("holobij.bijections.growth.rule_grower._LARGEST_DRAW", 3 << 29)
    with pytest.raises(ValueError, match="up to size 100,000.*too many cases"):
        ex.graft().grow(100_001)


def test_the_paper_s_maps_grow_by_their_rules_past_their_own_limit():
    assert len(hb.F.then(hb.repoint_binary).grow(100_001, rng=1)) == 100_001
    assert len(hb.G.then(hb.repoint_motzkin).grow(30, rng=1)) == 30  # no other sampler serves it
    assert hb.G.grow(100_001, rng=1) in hb.motzkin_trees


def test_rules_that_are_refuted_or_make_no_recurrence_give_no_sampler():
    with pytest.raises(ValueError, match="refuted: injective"):
        ex.graft(ex.GRAFT.replace("F4(C[•x])  -> blue", "F4(C[•x]) -> red")).grow(5)
    with pytest.raises(ValueError, match="must be smaller"):
        Bijection(P, P, rules="x -> x").grow(5)
    with pytest.raises(ValueError, match="no object of size 6: the nearest sizes are 5 and 7"):
        ex.graft().grow(6)
