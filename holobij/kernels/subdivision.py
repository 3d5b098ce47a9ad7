"""Unary-binary trees as binary trees with unary nodes put in, and the sampler built on that."""

from holobij.kernels.counts import CountPlan, draw_line
from holobij.kernels.flatten import flatten_binary
from holobij.kernels.growth import grow_binary
from holobij.kernels.primitives import Array, either, unsigned
from holobij.kernels.stream import Stream, Tables


def subdivide(skeleton: Array, word: Array) -> None:
    """Write a binary tree's word into the places of `word` that hold no 1. The last holds none."""
    taken = 0
    for place in range(len(word)):
        is_free = word[place] != 1
        word[place] = either(is_free, skeleton[unsigned(taken)], 1)
        taken += is_free


def draw_unary_places(bits: Stream, word: Array, unary: int) -> None:
    """Write 1 at a uniform set of `unary` places, never the last, and 0 elsewhere."""
    places = len(word) - 1
    for place in range(places):
        is_unary = bits.coin(unary, places - place)
        word[place] = is_unary
        unary -= is_unary
    word[places] = 0


def subdivided_trees(
    bits: Stream,
    plan: CountPlan,
    tables: Tables,
    counts: Array,
    words: Array,
    offsets: Array,
    skeletons: Array,
    links: Array,
    scratch: Array,
) -> None:
    for index in range(len(offsets) - 1):
        draw_line(bits, plan, tables, counts)
        unary, binary = counts[1], counts[2]
        skeleton = skeletons[: 2 * binary + 1]
        grow_binary(bits, links, len(skeleton))
        flatten_binary(links, scratch, skeleton)
        offsets[index + 1] = offsets[index] + len(skeleton) + unary
        word = words[offsets[index] : offsets[index + 1]]
        draw_unary_places(bits, word, unary)
        subdivide(skeleton, word)
