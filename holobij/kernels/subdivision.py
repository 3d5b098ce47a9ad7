"""Unary-binary trees as binary trees with unary nodes put in, and the sampler built on that."""

from holobij.kernels.counts import CountPlan, draw_line
from holobij.kernels.flatten import flatten_binary
from holobij.kernels.growth import grow_binary
from holobij.kernels.primitives import Array, apart, unsigned
from holobij.kernels.stream import Stream, Tables


def subdivide(skeleton: Array, word: Array) -> None:
    """Write a binary tree's word into the places of `word` that hold no 1. The last holds none."""
    taken = 0
    for place in range(len(word)):
        is_unary = word[place] == 1
        word[place] = _one_or(skeleton[unsigned(taken)], is_unary)
        taken += 1 - is_unary


@apart
def subdivide_at_random(bits: Stream, word: Array, unary: int) -> None:
    """The same for a uniform set of places, where the binary tree's word is `word[unary:]`.

    To draw the places first and then call `subdivide` would take a second pass over the word.
    """
    places = len(word) - 1
    for place in range(places):
        letter = word[unsigned(place + unary)]
        is_unary = bits.coin(unary, places - place)
        word[place] = _one_or(letter, is_unary)
        unary -= is_unary


def _one_or(letter: int, is_unary: bool) -> int:
    return letter & (is_unary - 1) | is_unary  # with `either`, LLVM would branch around the load


def subdivided_trees(
    bits: Stream,
    plan: CountPlan,
    tables: Tables,
    counts: Array,
    words: Array,
    offsets: Array,
    links: Array,
    scratch: Array,
) -> None:
    for index in range(len(offsets) - 1):
        draw_line(bits, plan, tables, counts)
        unary, skeleton = counts[1], 2 * counts[2] + 1
        offsets[index + 1] = offsets[index] + unary + skeleton
        word = words[offsets[index] : offsets[index + 1]]
        grow_binary(bits, links, skeleton)
        flatten_binary(links, scratch, word[unary:])
        subdivide_at_random(bits, word, unary)
