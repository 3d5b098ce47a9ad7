"""What holobij is measured against. Unless it says otherwise, each returns an arity word."""

import ctypes
import random
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import numpy as np


@cache
def _library():
    with tempfile.TemporaryDirectory() as folder:
        built, source = Path(folder, "peers.so"), Path(__file__).with_name("peers.c")
        subprocess.run(["gcc", "-O3", "-shared", "-fPIC", "-o", built, source], check=True)
        return ctypes.CDLL(built)


def _in_c(name, size, bits, *scratch_types):
    arrays = [np.empty(size + 8, kind) for kind in (np.int8, *scratch_types)]
    pointers = [ctypes.c_void_p(array.ctypes.data) for array in arrays]
    getattr(_library(), name)(ctypes.c_uint64(bits.bits(60)), ctypes.c_int64(size), *pointers)
    return arrays[0][:size]


def remy_in_c(size, bits):
    return _in_c("remy", size, bits, np.uint32, np.uint32)


def cycle_in_c(size, bits):
    return _in_c("cycle", size, bits, np.int8)


def packed_cycle_in_c(size, bits):
    return _in_c("cycle_packed", size, bits, np.int8)


def floor_in_c(size, bits):
    return _in_c("floor_cost", size, bits)


def _shuffled_and_rolled(arities, counts, rng):
    word = np.repeat(np.array(arities, np.int8), counts)
    rng.shuffle(word)
    return np.roll(word, -1 - np.argmin(np.cumsum(word - 1)))


def binary_in_numpy(size, bits):
    rng = np.random.default_rng(bits.bits(60))
    return _shuffled_and_rolled([0, 2], [size // 2 + 1, size // 2], rng)


def motzkin_in_numpy(size, bits):
    """It fixes the number of forks at its mean, which spares it that draw."""
    forks, rng = (size - 1) // 3, np.random.default_rng(bits.bits(60))
    return _shuffled_and_rolled([0, 1, 2], [forks + 1, size - 1 - 2 * forks, forks], rng)


def poisson_in_numpy(size, bits):
    rng = np.random.default_rng(bits.bits(60))
    word = np.bincount(rng.integers(size, size=size - 1), minlength=size)
    return np.roll(word, -1 - np.argmin(np.cumsum(word - 1)))


def remy_in_python(size, _bits, below=random.Random(1).randrange):  # noqa: B008
    """As in peers.c. It keeps one generator, so that it pays for no seed."""
    links = [0] * size
    for fork in range(1, size, 2):
        x = below(2 * fork)
        side, place = x & 1, x >> 1
        links[fork + 1 - side], links[fork + side], links[place] = fork + 1, links[place], fork
    word, stack = [], [links[0]]
    while stack:
        if (node := stack.pop()) & 1:
            word.append(2)
            stack += links[node + 1], links[node]
        else:
            word.append(0)
    return word


def binary_in_sage(size, bits):
    """It returns Sage's own tree, whose recursion overflows on large ones."""
    import sage.all__sagemath_graphs  # noqa: F401
    from sage.combinat.binary_tree import BinaryTrees

    return BinaryTrees(size // 2).random_element()


@cache
def _boltzmann_generator():
    from usainboltz import Atom, Generator, Grammar, RuleName

    z, tree = Atom(), RuleName("B")
    return Generator(Grammar({tree: z + z * tree * tree}), tree, singular=True)


def binary_in_usainboltz(size, bits):
    """It returns nested tuples, and is allowed to miss the size by a tenth."""
    return _boltzmann_generator().sample((size - size // 10, size + size // 10))


def four_arities_in_numpy(size, bits):
    """Multinomial counts until their arities add up, for the critical weights 6, 3, 2 and 2."""
    rng, arities = np.random.default_rng(bits.bits(60)), np.arange(4)
    while True:
        tries = rng.multinomial(size, np.array([6, 3, 2, 2]) / 13, size=1 + int(size**0.5))
        if len(hits := tries[tries @ arities == size - 1]):
            return _shuffled_and_rolled(arities, hits[0], rng)
