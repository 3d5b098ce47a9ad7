"""Flattening is not proved. So both walks, and `unflatten`, meet a naive one on large trees."""

from contextlib import contextmanager
from functools import cache

import numpy as np
import pytest

import holobij as hb
from holobij._base import runtime
from holobij._base.bit_source import run_drawing
from holobij.kernels import growth
from holobij.kernels.flatten import BLOCK, flatten, flatten_binary, unflatten
from holobij.kernels.grafts import LEFT, ONLY, REMOVED, RIGHT, TOP
from holobij.trees.samplers.tree_sampler import link_arrays
from tests.oracles import trees as oracles

SIDES = {0: [], 1: [ONLY], 2: [LEFT, RIGHT]}
UNSET, MARGIN = 0xDEADBEEF, 4
SIZES = {"always": 1_000_001, "never": 2001}  # for each mode of compiling


def complete(size):
    word = [0]
    while 2 * len(word) < size:
        word = [2, *word, *word]
    return word


def shuffled(size, unary):
    """A random tree, by the cycle lemma."""
    forks = (size - 1 - unary) // 2
    letters = np.random.default_rng(1).permutation([2, 0] * forks + [1] * unary + [0])
    return np.roll(letters, -1 - np.argmin(np.cumsum(letters - 1))).tolist()


BINARY = {
    "left comb": lambda n: [2] * (n // 2) + [0] * (n // 2 + 1),
    "right comb": lambda n: [2, 0] * (n // 2) + [0],
    "zigzag": lambda n: [2, 2, 0] * (n // 4) + [0] * (n // 4 + 1),
    "left comb of cherries": lambda n: [2] * (n // 4) + [0] + [2, 0, 0] * (n // 4),
    "complete": complete,
    "random binary": lambda n: shuffled(n, 0),
}
SHAPES = BINARY | {
    "chain": lambda n: [1] * (n - 1) + [0],
    "left comb with unary nodes": lambda n: [2, 1] * (n // 4) + [0] + [1, 0] * (n // 4),
    "random": lambda n: shuffled(n, n // 6 * 2),
}


@cache
def shape(name, size):
    word = np.array(SHAPES[name](size), np.uint8)
    return word, naive_links(word.tolist())


def naive_links(word):
    """Each node, numbered from 1 in preorder, takes the last place that is still open."""
    links, open_places = [4 * TOP + LEFT], [4 * TOP + RIGHT]
    for node, arity in enumerate(word, 1):
        links.append(open_places.pop())
        open_places += [4 * node + side for side in reversed(SIDES[arity])]
    assert not open_places
    return np.array(links)


def naive_word(links):
    child_at = {link: node for node, link in enumerate(links.tolist()) if node != TOP}
    word, pending = [], [child_at[4 * TOP + RIGHT]]
    while pending:
        node = pending.pop()
        children = [child_at[at] for at in range(4 * node, 4 * node + REMOVED) if at in child_at]
        word.append(len(children))
        pending += reversed(children)
    return word


def renumbered(links, numbers, nodes):
    """The same tree, with its k-th node as numbers[k]. The other nodes are REMOVED."""
    numbers = np.array([TOP, *numbers])
    result = np.full(nodes + 1, 4 * TOP + REMOVED)
    result[numbers] = 4 * numbers[links // 4] + links % 4
    return result


@contextmanager
def workspace(nodes, links=()):
    """Arrays as long as the samplers' own. Nothing may be written just outside them."""
    padded = np.full((2, len(link_arrays(nodes)[0]) + 2 * MARGIN), UNSET, np.uint32)
    inside = padded[:, MARGIN:-MARGIN]
    inside[0, : len(links)] = links
    yield inside[0], inside[1]
    assert np.all(padded[:, :MARGIN] == UNSET) and np.all(padded[:, -MARGIN:] == UNSET)


def by_flatten(links, size, point=TOP):
    word, nodes = np.full(size, 9, np.uint8), len(links) - 1
    with workspace(nodes, links) as (own, scratch):
        index = runtime.run(flatten, own, nodes, scratch, word, point, work=size)
    return word, index


def by_flatten_binary(links):
    word = np.full(len(links) - 1, 9, np.uint8)
    with workspace(len(word), links) as arrays:
        runtime.run(flatten_binary, *arrays, word, work=len(word))
    return word


def assert_general_walk(word, links):
    rng, size = np.random.default_rng(1), len(word)
    for nodes, numbers in (size, np.arange(size)), (size + 2, rng.permutation(size + 2)[:size]):
        point = rng.integers(size)
        found, index = by_flatten(
            renumbered(links, numbers + 1, nodes), size, int(numbers[point]) + 1
        )
        assert np.array_equal(found, word) and index == point


def assert_binary_walk(word, links):
    """It takes any numbering in which the leaves are the odd nodes."""
    for order in np.sort, np.random.default_rng(1).permutation:
        numbers = np.arange(1, len(word) + 1)
        numbers[word == 0], numbers[word == 2] = order(numbers[::2]), order(numbers[1::2])
        assert np.array_equal(by_flatten_binary(renumbered(links, numbers, len(word))), word)


def assert_unflatten(word, links):
    last_child = np.zeros_like(links)
    np.maximum.at(last_child, links // 4, np.arange(len(links)))
    with workspace(len(word)) as arrays:
        runtime.run(unflatten, word, *arrays, work=len(word))
    assert np.array_equal([array[: len(links)] for array in arrays], [links, last_child])


@pytest.fixture(params=SIZES, ids=["compiled", "interpreted"])
def size(request, monkeypatch):
    monkeypatch.setenv(runtime.MODE_VARIABLE, request.param)
    return SIZES[request.param]


@pytest.mark.parametrize("name", SHAPES)
def test_the_general_walk(name, size):
    assert_general_walk(*shape(name, size))


@pytest.mark.parametrize("name", BINARY)
def test_the_binary_walk(name, size):
    assert_binary_walk(*shape(name, size))


@pytest.mark.parametrize("nodes", [BLOCK - 1, BLOCK + 1, BLOCK + 3, 2 * BLOCK - 1, 2 * BLOCK + 1])
@pytest.mark.parametrize("name", ["left comb", "right comb", "random binary"])
def test_the_binary_walk_at_the_ends_of_its_blocks(name, nodes, size):
    assert_binary_walk(*shape(name, nodes))


@pytest.mark.parametrize("name", SHAPES)
def test_unflatten(name, size):
    assert_unflatten(*shape(name, size))


def test_both_walks_on_the_links_that_a_sampler_grows(size):
    links, _ = link_arrays(size)
    run_drawing(hb.BitSource(1), growth.grow_binary, links, size, work=size)
    links = links[: size + 1]
    word = naive_word(links)
    assert by_flatten(links, size)[0].tolist() == word == by_flatten_binary(links).tolist()


@pytest.mark.parametrize("nodes", range(1, 10))
def test_every_small_tree(nodes):
    for letters in oracles.words(nodes, (0, 1, 2)):
        word, links = np.array(letters, np.uint8), naive_links(letters)
        assert tuple(naive_word(links)) == letters
        assert_general_walk(word, links)
        assert_unflatten(word, links)
        if 1 not in letters:
            assert_binary_walk(word, links)
