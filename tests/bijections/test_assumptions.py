"""Classes and maps that break what the checker assumes, each of which it must name."""

import functools
import itertools
import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from math import comb

import numpy as np
import pytest
import sympy

import holobij as hb
from holobij import Pointed, Z
from holobij.catalog import binary_to_dyck, mirror
from holobij.catalog.paths import dyck_words
from holobij.holonomic import derive
from holobij.strategies import objects

B, M = hb.binary_trees, hb.motzkin_trees


def words_of(n):
    return map("".join, itertools.product("ab", repeat=n))


words = hb.CombinatorialClass("W", words_of, size=len)


def only_failure(phi, max_size=6, **options):
    (failure,) = phi.check(max_size, **options).failures
    return failure


def first_fork_is_early(tree):
    return len(tree) < 4 or next(i for i, a in enumerate(tree.arities) if a == 2) < 9


STOPPING = {
    "a predicate": M.where(first_fork_is_early),
    "within a product": Z * (M.where(first_fork_is_early) * B),
    "the user's own filter": hb.CombinatorialClass(
        "S", lambda n: filter(first_fork_is_early, M.objects(n))
    ),
    "under enumerate": hb.CombinatorialClass(
        "S", lambda n: enumerate(filter(first_fork_is_early, M.objects(n)))
    ),
    "under itertools": hb.CombinatorialClass(
        "S", lambda n: itertools.takewhile(first_fork_is_early, M.objects(n))
    ),
    "a list of points": M.pointed(at=lambda tree: map(first_fork_is_early, [tree])),
    "a mark": M.marked(u=first_fork_is_early),
}


@pytest.mark.parametrize("name", STOPPING)
@pytest.mark.parametrize("size_map", [None, lambda n: n], ids=["same", "mapped"])
def test_a_stop_iteration_does_not_end_a_listing(name, size_map):
    cls = STOPPING[name]
    failure = only_failure(hb.Bijection(cls, cls, lambda x: x, size_map=size_map), 8)
    assert failure.law == "enumeration" and "StopIteration" in failure.message
    with pytest.raises(RuntimeError, match="StopIteration"):
        [cls.count(n, **dict.fromkeys(cls.marks, 1)) for n in range(9)]


def test_a_stop_iteration_is_not_swallowed_outside_a_check():
    counted = hb.CombinatorialClass("C", words_of, count=lambda n: next(iter([2**n][: n < 3])))
    for job in (
        lambda: M.distribution(first_fork_is_early, 4),
        lambda: objects(counted, max_size=5),
        lambda: hb.Bijection(counted, counted, str, size_map=lambda n: n // 4).sample(0),
        lambda: hb.simulate(M.sample, 4, count=50, statistics=[first_fork_is_early], rng=1),
    ):
        with pytest.raises((StopIteration, RuntimeError, ValueError)) as raised:
            job()
        assert "StopIteration" in repr(raised.value)
    with pytest.raises(ValueError, match="counts more objects"):
        hb.CombinatorialClass("C", words_of, count=lambda n: 99).unrank(2, 50)


def test_an_iterator_may_end_itself():
    class Countdown:
        def __init__(self, left):
            self.left = left

        def __iter__(self):
            return self

        def __next__(self):
            if not self.left:
                raise StopIteration
            self.left -= 1
            return self.left

    assert hb.CombinatorialClass("C", lambda n: map(str, Countdown(n))).count(3) == 3


def test_codomain_sizes_that_nothing_reaches():
    small = B.where(lambda tree: len(tree) <= 7)
    phi = hb.Bijection(small, dyck_words, binary_to_dyck, size_map=lambda n: n // 2)
    same = hb.Bijection(dyck_words, dyck_words, tuple)
    assert phi.check(7).ok and binary_to_dyck.check(14).ok
    for short in (phi, phi.then(same), hb.Bijection(small, small, hb.Tree).then(phi)):
        failure = only_failure(short, 15)
        assert (failure.law, failure.witness) == ("surjective", dyck_words.unrank(4, 0))
    assert "surjective" in [found.law for found in (phi + binary_to_dyck).check(15).failures]
    few = dyck_words.where(lambda word: len(word) <= 6)
    whole = hb.Bijection(small, few, binary_to_dyck, size_map=lambda n: n // 2)
    assert (whole + binary_to_dyck).check(11).ok


@dataclass(unsafe_hash=True)
class Box:
    text: str


@dataclass
class WeaklyHashed(Box):
    def __hash__(self):
        return len(self.text)


@dataclass
class HashedOnce(Box):
    def __post_init__(self):
        self.stored = hash(self.text)

    def __hash__(self):
        return self.stored


def rotate(box):
    box.text = box.text[1:] + box.text[:1]
    return box


@pytest.mark.parametrize("kind", [Box, WeaklyHashed, HashedOnce])
@pytest.mark.parametrize("workers", [0, 2])
def test_a_function_that_changes_its_argument(kind, workers):
    boxes = hb.CombinatorialClass("Boxes", lambda n: map(kind, words_of(n)))

    def keep(box):
        return box

    with ThreadPoolExecutor(2) as pool:
        options = {"executor": pool if workers else None}
        for role, failure in {
            "forward": only_failure(hb.Bijection(boxes, boxes, rotate, keep), **options),
            "inverse": only_failure(hb.Bijection(boxes, boxes, keep, rotate), **options),
        }.items():
            assert (failure.law, failure.size, failure.witness) == ("mutation", 2, kind("ab"))
            assert f"{role} changed its argument" in failure.message
    phi = hb.Bijection(boxes, boxes, keep)
    failure = only_failure(phi, statistics=[lambda box: len(rotate(box).text)])
    assert failure.law == "mutation" and phi.check(6).ok


@pytest.mark.parametrize("kind", [WeaklyHashed, HashedOnce])
def test_one_change_among_many_objects(kind):
    boxes = hb.CombinatorialClass("Boxes", lambda n: map(kind, words_of(n)))
    phi = hb.Bijection(boxes, boxes, lambda box: rotate(box) if box.text == "aaaaab" else box)
    assert only_failure(phi).law == "mutation"


def test_a_change_is_seen_inside_a_pair_and_on_a_random_object():
    boxes = hb.CombinatorialClass(
        "Boxes",
        lambda n: map(Box, words_of(n)),
        sample=lambda n, bits: Box("a" + "b" * (n - 1)),
    )
    pairs = hb.Bijection(B * boxes, B * boxes, lambda pair: (pair[0], rotate(pair[1])))
    assert only_failure(pairs).law == "mutation"
    late = hb.Bijection(boxes, boxes, lambda b: rotate(b) if b.text[9:] else b, lambda b: b)
    failure = only_failure(late, 3, random_sizes=[20])
    assert (failure.law, failure.sampled) == ("mutation", True)


def test_a_generator_that_reuses_one_object():
    def refill(n):
        box = Box("")
        for box.text in words_of(n):
            yield box

    reused = hb.CombinatorialClass("Reused", refill)
    failure = only_failure(hb.Bijection(reused, reused, lambda box: box))
    assert failure.law == "enumeration" and "changes its objects" in failure.message


@pytest.mark.parametrize("cls", [B, words, hb.CombinatorialClass("W", words_of)], ids=repr)
@pytest.mark.parametrize("disguise", [float, bool, Fraction])
def test_an_image_that_only_compares_equal(cls, disguise):
    def forward(p):
        return Pointed(p.value, disguise(p.point)) if p.point < 2 else p

    pointed = cls.pointed()
    for role, maps in {"forward": [forward], "inverse": [lambda p: p, forward]}.items():
        failure = only_failure(hb.Bijection(pointed, pointed, *maps))
        assert (failure.law, failure.size) == ("image", 1)
        assert failure.message.startswith(role) and "only compares equal" in failure.message


def test_an_equal_image_that_the_class_holds_is_fine():
    pointed, halves = B.pointed(), B.pointed(at=lambda tree: [0.5, True])
    assert hb.Bijection(pointed, pointed, lambda p: Pointed(p.value, np.int64(p.point))).check(7).ok
    assert hb.Bijection(halves, halves, lambda p: p).check(7).ok


@pytest.mark.parametrize("goes_round", [False, True])
def test_a_map_that_deals_out_the_codomain(goes_round):
    decks = {n: itertools.cycle(words_of(n)) if goes_round else words_of(n) for n in range(7)}

    def deal(word):
        return next(decks[len(word)])

    failure = only_failure(hb.Bijection(words, words, deal))
    assert failure.law == "function" and "forward is not a function" in failure.message
    decks |= {n: itertools.cycle(words_of(n)) for n in range(7)}
    assert (
        "inverse is not a function" in only_failure(hb.Bijection(words, words, str, deal)).message
    )


@pytest.mark.parametrize("place", range(1, 63, 6))
def test_a_state_that_shows_on_one_object(place):
    chosen = words.unrank(6, place)

    def with_state():
        calls = itertools.count()

        @functools.wraps(hb.catalog.mirror)  # which must not pass for a built-in function
        def forward(word):
            return "a" * 6 if word == chosen and next(calls) else word

        return forward

    plain = hb.Bijection(words, words, str)
    for phi in (
        hb.Bijection(words, words, with_state()),
        hb.Bijection(words, words, str, with_state()),
        plain.then(hb.Bijection(words, words, with_state())),
    ):
        failure = only_failure(phi)
        assert (failure.law, failure.witness) == ("function", chosen)


def test_a_map_with_state_on_random_objects():
    seen = set()

    def forward(tree):
        is_known = len(tree) > 9 and tree in seen
        seen.add(tree)
        return mirror(B)(tree) if is_known else tree

    failure = only_failure(hb.Bijection(B, B, forward), 5, random_sizes=[101])
    assert (failure.law, failure.sampled) == ("function", True)


# A sampler is made only of a map that passes a brief check.


def test_a_sampler_refuses_a_refuted_map():
    junk = hb.Bijection(dyck_words, dyck_words, lambda word: "junk")
    biased = hb.Bijection(
        hb.F.domain, hb.F.codomain, lambda c: hb.F(hb.Case(c.name.replace("2", "1"), c.value))
    )
    for draw, law in [(junk.sample, "image"), (biased.grow, "injective")] * 2:
        with pytest.raises(ValueError, match=f"fails its check: {law}") as raised:
            draw(5, rng=hb.BitSource.from_bytes(b""))
        assert raised.value.report.failures[0].witness is not None


def test_a_larger_request_is_checked_further():
    phi = hb.Bijection(words, words, lambda word: word if len(word) < 4 else "a" * len(word))
    assert phi.sample(3, rng=1) == words.sample(3, rng=1)
    with pytest.raises(ValueError, match="'aaaa' and 'aaab'"):
        phi.sample(4)


def test_the_brief_check_stops_before_a_listing_that_would_take_hours():
    def sifted(n):
        assert n < 3
        candidates = itertools.product("ab", repeat=8 * n)
        return (w for w in candidates if sum(w[k] != w[k % n] for k in range(8 * n)) == 0)

    repeated = hb.CombinatorialClass("R", lambda n: () if n % 8 else sifted(n // 8))
    drawn = hb.CombinatorialClass("W", words_of, sample=lambda n, bits: "a" * n)
    phi = hb.Bijection(drawn, repeated, lambda word: tuple(word * 8), size_map=lambda n: 8 * n)
    assert phi.sample(80) == ("a",) * 80


def test_a_class_that_only_samples():
    def unlisted(n):
        raise NotImplementedError

    drawn = hb.CombinatorialClass("W", unlisted, size=len, sample=lambda n, bits: "a" * n)
    assert hb.Bijection(drawn, drawn, str).sample(3) == "aaa"


def test_a_map_with_no_small_size_is_tested_on_what_it_draws():
    late = Z**500 * B
    assert hb.Bijection(late, late, hb.Tree).sample(521, rng=1) == B.sample(21, rng=1)
    with pytest.raises(ValueError, match="image, on a random object"):
        hb.Bijection(late, late, str).sample(521)


# A count of points is read as a polynomial only if it is one.


def test_a_count_that_branches_grows_uniformly_and_states_no_equation():
    following = {"x": "ab", "y": "c"}
    letters = hb.CombinatorialClass("L", lambda n: {0: "xy", 1: "abc"}.get(n, ""))
    marked = letters.marked(u=lambda letter: letter in "yc")
    steps = marked.pointed(
        at=lambda letter: following.get(letter, ""),
        count=lambda n, u: 0 if n == 1 else 2 if u == 0 else 1,
    )
    phi = hb.Bijection(
        hb.Sum(x=Z**0, y=hb.U, step=Z * steps),
        marked,
        {"x": lambda _: "x", "y": lambda _: "y", "step": lambda pointed: pointed.point},
    )
    assert phi.check(3).ok
    assert hb.exact_law(lambda bits: phi.grow(1, rng=bits)) == dict.fromkeys("abc", Fraction(1, 3))
    with pytest.raises(ValueError, match="compares, tests or looks up"):
        phi.equation()


def pairs_among(n):
    return comb(n, 2)


@pytest.mark.parametrize(
    "count",
    [
        lambda n: comb(3 * n + 2, 2),
        lambda n: math.comb(3 * n + 2, 3 * n),
        lambda n: math.perm(3 * n + 2, 2) / 2,
        lambda n: pairs_among(3 * n + 2),
        lambda n: (3 * n + 2) * (3 * n + 1) // 2,
        lambda n: 4.5 * n**2 + Fraction(9, 2) * n + 1,
        lambda n: sympy.expand(sympy.S(3 * n + 2) * (3 * n + 1) / 2),
        lambda n: np.polyval([9, 9, 2], n) / 2,
        functools.cache(lambda n: comb(3 * n + 2, 2)),
        lambda n: sympy.Rational(9, 2) * n * (n + 1) + 1,
    ],
)
def test_a_polynomial_count_in_any_spelling(count):
    z = sympy.Symbol("z")
    w = sympy.Function("W")(z)
    found = words.pointed(at=list, count=count).generating_function()
    assert sympy.expand(found) == w + 9 * z * w.diff(z) + 9 * z**2 * w.diff(z, 2) / 2


@pytest.mark.parametrize(
    "count",
    [
        lambda n: n if n else 1,
        lambda n: n + (n == 1000),
        lambda n: {1000: 0}.get(n, n),
        lambda n: min(comb(n, 2), 10**9),
        lambda n: n // 2,
        lambda n: 1 if sympy.S(n) == 0 else n,
        lambda n: sympy.Max(n, 1),
        lambda n: n % 7,
        lambda n: 2**n,
        lambda n: comb(2 * n, n),
        lambda n: len(str(n)),
        lambda n: n * 1.0000000000000002,
        lambda n: 1 / n,
    ],
)
def test_any_other_count_states_no_equation(count):
    with pytest.raises(ValueError, match="must be a polynomial"):
        words.pointed(at=list, count=count).generating_function()


def test_a_size_map_that_bends_late_states_no_equation():
    def equation(size_map):
        return hb.Bijection(Z * words, words, str, size_map=size_map).equation()

    assert derive("W = 1 + 2zW").satisfies(equation(lambda n: n - 1))
    for bend in (12, 999, 10**6):
        with pytest.raises(ValueError, match="not a.n . b"):
            equation(lambda n, bend=bend: n - (n < bend))
