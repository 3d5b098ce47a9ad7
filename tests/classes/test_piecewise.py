"""A function of the size that is read as lines, against its own values."""

import itertools
import math
import random
from fractions import Fraction

import pytest

from holobij.classes.combinatorial_class import node_of
from holobij.classes.counts import possible_sizes
from holobij.classes.piecewise import Progression, at, pieces
from tests.compatibility.pins import classes
from tests.oracles.random_grammars import accepted


def random_function(rng, depth):
    if depth == 0:
        a, b = rng.randint(-3, 3), rng.randint(-90, 90)
        return lambda n: a * n + b
    f, g, h = (random_function(rng, rng.randrange(depth)) for _ in range(3))
    k = rng.choice([-3, 2, 3, 4])
    return rng.choice(
        [
            lambda n: f(n) + g(n),
            lambda n: k - f(n),
            lambda n: f(n) // k,
            lambda n: f(n) % k,
            lambda n: f(n) >> 1,
            lambda n: math.ceil(f(n) * Fraction(1, k)),
            lambda n: max(f(n), g(n)),
            lambda n: f(n) + (g(n) == h(n)),
            lambda n: f(n) if g(n) <= 7 else h(n),
            lambda n: f(n) if g(n) >= h(n) else k,
            lambda n: f(n) or g(n),
        ]
    )


@pytest.mark.parametrize("seed", range(150))
def test_the_pieces_cover_each_size_once_with_its_value(seed):
    rng = random.Random(seed)
    function = random_function(rng, 3)
    sizes = Progression(rng.randrange(5), rng.randint(1, 3), rng.choice([math.inf, 1, 2, 77]))
    found = pieces(function, sizes)
    values = sorted((n, at(piece.line, n)) for piece in found for n in piece.sizes.up_to(400))
    assert values == [(n, function(n)) for n in sizes.up_to(400)]
    for piece in found:
        far = piece.sizes.up_to(10**9)[-1]
        assert at(piece.line, far) == function(far)


def forgiving(n):
    try:
        return {5: 0}[n]
    except Exception:
        return n


@pytest.mark.parametrize(
    "function", [lambda n: n * n, lambda n: len(f"{n}"), int, forgiving, lambda n: "1", math.sqrt]
)
def test_any_other_function_is_not_read(function):
    assert [piece.line for piece in pieces(function, Progression(0))] == [None]


def test_floats_are_read_only_where_their_roundings_cannot_show():
    def is_read(function):
        return all(piece.line for piece in pieces(function, Progression(2000)))

    assert is_read(lambda n: math.ceil(n / 3)) and is_read(lambda n: math.floor((n + 1) / 2 + 1))
    assert not is_read(lambda n: math.floor(n / 49 * 49))
    assert not is_read(lambda n: n + (n / 49 * 49 != n))


def test_the_possible_sizes_have_every_size_with_objects():
    types = [grammar[name] for rules, grammar in map(accepted, range(40)) for name in rules]
    compounds = [one * other + one for one, other in itertools.pairwise(types)]
    for cls in [*classes(), *types, *compounds]:
        possible = possible_sizes(node_of(cls)).up_to(14)
        assert all(size in possible for size in range(15) if cls.count(size)), cls
