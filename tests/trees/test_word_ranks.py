"""Ranks of trees' words, by a table and by a window, against a listing and a plain recurrence."""

import random
import subprocess
import sys
from functools import cache
from itertools import accumulate, product
from math import isqrt

import pytest

import holobij as hb
from holobij.trees.families import ranking
from holobij.trees.families.power_window import Window
from holobij.trees.families.powers import PowerTable, reduced
from holobij.trees.families.ranking import WeightedWordCounter, WordCounter

ALPHABETS = {
    "binary": {0: 1, 2: 1},
    "Motzkin": {0: 1, 1: 1, 2: 1},
    "chains": {0: 2, 1: 3},
    "variants": {0: 3, 1: 2, 2: 2},
    "a common factor": {0: 1, 4: 1, 6: 2},
    "a gap": {0: 1, 1: 1, 9: 1},
    "an arity that never fits": {0: 1, 2: 1, 3: 1, 10**6 + 1: 1},
    "2 (1 + x)^2": {0: 2, 1: 4, 2: 2},
    "(1 + x^2)^3": {0: 1, 2: 3, 4: 3, 6: 1},
    "(1 + x)^2 (1 - x + x^2)": {0: 1, 1: 1, 3: 1, 4: 1},
    "(1 + x)^3 (1 + 2x)^2 (2 + x)": {0: 2, 1: 15, 2: 45, 3: 69, 4: 57, 5: 24, 6: 4},
}
each_alphabet = pytest.mark.parametrize("letters", ALPHABETS.values(), ids=ALPHABETS)


@pytest.fixture(params=["shared table", "own table", "window"])
def each_method(request, monkeypatch):
    """Use at small sizes what is otherwise kept for large ones."""

    def powers(letters, size):
        if request.param == "own table":
            return PowerTable(letters, isqrt(size), kept=2)
        return Window(*reduced(letters, size), size)

    if request.param != "shared table":
        monkeypatch.setattr(ranking, "_powers", powers)


def listed(letters, size):
    alphabet = [(arity, variant) for arity in sorted(letters) for variant in range(letters[arity])]
    for word in product(alphabet, repeat=size):
        *before, last = accumulate(arity - 1 for arity, _ in word)
        if last == -1 and min(before, default=0) >= 0:
            yield list(word)


@cache
def forests(letters, size):
    """`[nodes][trees]` holds the number of forests and their total of unary nodes."""
    table = [{0: (1, 0)}]
    for nodes in range(1, size + 1):
        row = {}
        for trees in range(1, nodes + 1):
            after = [(a, n, *table[-1].get(trees - 1 + a, (0, 0))) for a, n in letters]
            row[trees] = (
                sum(n * count for _, n, count, _ in after),
                sum(n * (unary + count * (a == 1)) for a, n, count, unary in after),
            )
        table.append(row)
    return table


def plain_rank(letters, word, copies=1, per_unary=0):
    table, rank, trees = forests(tuple(letters.items()), len(word)), 0, 1
    for place, (arity, variant) in enumerate(word, 1):
        for other, number in letters.items():
            skipped = number if other < arity else variant if other == arity else 0
            count, unary = table[len(word) - place].get(trees - 1 + other, (0, 0))
            rank += skipped * ((copies + per_unary * (other == 1)) * count + per_unary * unary)
        trees, copies = trees + arity - 1, copies + per_unary * (arity == 1)
    return rank


def is_tree(word):
    heights = list(accumulate(arity - 1 for arity, _ in word))
    return heights[-1] == -1 and -1 not in heights[:-1]


@each_alphabet
def test_ranks_follow_the_listing(letters, each_method):
    counter = WordCounter(letters)
    for size in range(1, 10):
        if sum(letters.values()) ** size > 20_000:
            break
        words = list(listed(letters, size))
        assert counter.count(size) == len(words)
        assert [counter.rank(word) for word in words] == list(range(len(words)))
        assert [counter.unrank(size, k) for k in range(len(words))] == [(w, 0) for w in words]


@each_alphabet
def test_ranks_agree_with_a_full_table(letters, each_method):
    counter, size, rng = WordCounter(letters), 241, random.Random(1)
    count = forests(tuple(letters.items()), size)[size][1][0]
    assert counter.count(size) == count
    for rank in (0, 1, count - 1, *(rng.randrange(count) for _ in range(4))):
        word, rest = counter.unrank(size, rank)
        assert is_tree(word) and len(word) == size and rest == 0
        assert plain_rank(letters, word) == counter.rank(word) == rank


@pytest.mark.parametrize(("copies", "per_unary"), [(2, 0), (1, 1), (4, 6), (500, -2)])
@pytest.mark.parametrize("size", [1, 2, 3, 6, 241])
def test_trees_that_take_several_places(copies, per_unary, size, each_method):
    letters, rng = ALPHABETS["Motzkin"], random.Random(size)
    counter = WeightedWordCounter(letters, copies, {(1, 0): per_unary})
    count, unary = forests(tuple(letters.items()), size)[size][1]
    total = copies * count + per_unary * unary
    for place in (0, total - 1, *(rng.randrange(total) for _ in range(6))):
        word, rest = counter.unrank(size, place)
        assert is_tree(word) and 0 <= rest < copies + per_unary * word.count((1, 0))
        assert plain_rank(letters, word, copies, per_unary) == counter.rank(word) == place - rest


def test_large_combs_and_chains_stand_at_the_ends():
    half = 5001  # enough for FLINT to do the count too
    size = 2 * half + 1
    right, left = hb.Tree("20" * half + "0"), hb.Tree("2" * half + "0" * (half + 1))
    chain = hb.Tree("1" * (size - 1) + "0")
    for trees, first in [(hb.binary_trees, right), (hb.motzkin_trees, chain)]:
        last = trees.count(size) - 1
        assert (trees.rank(first), trees.rank(left)) == (0, last)
        assert (trees.unrank(size, 0), trees.unrank(size, last)) == (first, left)
        assert type(last) is type(trees.rank(left)) is int


def test_a_window_returns_plain_integers():
    word, rest = WeightedWordCounter({0: 3, 1: 2, 2: 2}, 5, {}).unrank(2100, 7**2000)
    assert {type(number) for letter in word for number in (*letter, rest)} == {int}


def test_small_ranks_do_not_load_flint():
    program = (
        "import sys, holobij as hb; T = hb.motzkin_trees; "
        "print(T.rank(T.unrank(500, 5)), T.count(5000) > 0, 'flint' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "5 True False\n"
