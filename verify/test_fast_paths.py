"""Each shortcut for large trees, against the plain way on the same bits."""

from itertools import accumulate

import numpy as np
import pytest

import holobij as hb
from holobij.trees.samplers.arity_counts import fixed_counts
from holobij.trees.samplers.cycled import CycleLemmaSampler
from holobij.trees.words import from_unary


@pytest.fixture(params=["never", "always"], autouse=True)
def mode(request, monkeypatch):
    monkeypatch.setenv("HOLOBIJ_COMPILE", request.param)


def rotated(letters):
    sums = list(accumulate(letter - 1 for letter in letters))
    cut = sums.index(min(sums)) + 1
    return letters[cut:] + letters[:cut]


def sources():
    """Runs of equal bits make steep words, with minima at the ends of chunks."""
    rest = np.random.default_rng(1).bytes(200_000)
    for start in b"", bytes(7), b"\xff" * 7, b"\xff" * 14 + bytes(14), bytes(60) + b"\xff" * 60:
        yield hb.BitSource.from_bytes(start + rest), hb.BitSource.from_bytes(start + rest)


@pytest.mark.parametrize("size", [33, 55, 57, 111, 113, 169, 1001, 9999])
def test_a_packed_binary_word_is_the_word_in_bytes(size):
    packed, plain = (
        CycleLemmaSampler(fixed_counts({0: size // 2 + 1, 2: size // 2})) for _ in range(2)
    )
    assert packed._chunks
    plain._chunks = 0
    for bits, same in sources():
        assert packed.forest(5, bits) == plain.forest(5, same)
        assert bits.bits_used == same.bits_used


@pytest.mark.parametrize("size", [2**15, 2**15 + 6])
def test_letters_of_a_byte_are_those_of_their_cells(size):
    forks = size // 5
    counts = {0: forks + 1, 1: size - 2 * forks - 1, 2: forks}
    cells = [a for a in (0, 2) for _ in range((counts[a] + 1) * 256 // (size + 1))]
    cells += [1] * (256 - len(cells))
    bits, letters = hb.BitSource(1), []
    while count := min(7, size - len(letters)):
        letters += [cells[byte] for byte in bits.bits(8 * count).to_bytes(count, "little")]
    surplus = {arity: letters.count(arity) - count for arity, count in counts.items()}
    for lacking in counts:
        while surplus[lacking] < 0:
            if surplus[letters[place := bits.below(size)]] > 0:
                surplus[letters[place]] -= 1
                surplus[lacking] += 1
                letters[place] = lacking
    assert hb.random_tree(arity_counts=counts, rng=1).arities.tolist() == rotated(letters)


@pytest.mark.parametrize(("size", "unary"), [(1, 0), (9, 0), (9, 8), (30, 11), (5001, 1700)])
def test_unary_nodes_go_where_the_checked_subdivision_puts_them(size, unary):
    for bits, same in sources():
        skeleton, places = hb.random_binary_tree(size - unary, rng=same), []
        for place in range(size - 1):
            # The kernel's own coin, which uses the pool even where the result is sure.
            if same._coin(unary - len(places), size - 1 - place):
                places.append(place)
        drawn = hb.random_motzkin_tree(size, unary=unary, rng=bits)
        assert drawn == hb.subdivision((skeleton, tuple(places)))
        assert bits.bits_used == same.bits_used


@pytest.mark.parametrize("zeros", [0, 90, 110, 125, 130, 160, 255, 400])
def test_balls_that_overflow_a_byte(zeros):
    """Zeros all fall into the first bin."""
    data = bytes(zeros + 7) + np.random.default_rng(1).bytes(2000)
    bits, size, expected = hb.BitSource.from_bytes(data), 256, []
    for _ in range(3):
        balls = [bits.below(size) for _ in range(size - 1)]
        expected.append(rotated([balls.count(node) for node in range(size)]))
    assert max(expected[0]) >= min(zeros, 255)
    drawn = hb.random_trees(size, count=3, offspring="poisson", rng=hb.BitSource.from_bytes(data))
    assert drawn == hb.Forest(expected)


@pytest.mark.parametrize("longest", [0, 7, 8, 9, 31, 32, 95, 96, 126, 127, 128, 255, 256, 300])
def test_runs_of_every_length_are_read_at_every_offset(longest):
    rng = np.random.default_rng(1)
    for before in range(40):
        for after in 0, 100:
            arities = [*rng.integers(3, size=before), longest, *rng.integers(10, size=after)]
            unary = np.array([x for arity in arities for x in [2] * arity + [0]], np.int8)
            assert from_unary(unary).tolist() == arities


@pytest.mark.parametrize("widest", [1, 2, 4, 5, 6, 7, 200])
def test_statistics_with_no_branch_on_the_arity(widest):
    weights = {0: 1, 1: 1, widest: 1}
    forest = hb.Forest(["0", *hb.random_trees(601, count=3, weights=weights, rng=1), "0", "0"])
    parents, depths, sizes = [], [], []
    for tree in forest:
        pending, own, own_depths, own_sizes = [-1], [], [], [1] * len(tree)
        for node, arity in enumerate(tree.arities.tolist()):
            own.append(parent := pending.pop())
            own_depths.append(own_depths[parent] + 1 if node else 0)
            pending += [node] * arity
        for node in range(len(tree) - 1, 0, -1):
            own_sizes[own[node]] += own_sizes[node]
        parents, depths, sizes = parents + own, [*depths, own_depths], sizes + own_sizes
    assert forest.parents().tolist() == parents and forest.subtree_sizes().tolist() == sizes
    assert forest.depths().tolist() == [depth for own in depths for depth in own]
    assert forest.height().tolist() == list(map(max, depths))
    assert forest.path_length().tolist() == list(map(sum, depths))
    assert forest.width().tolist() == [np.bincount(own).max() for own in depths]
