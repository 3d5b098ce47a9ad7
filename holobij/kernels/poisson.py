"""Poisson offspring: the arities are balls, one for each edge, thrown into a bin for each node."""

from holobij.kernels.cycle import rotate_to_tree
from holobij.kernels.primitives import Array, apart, prefetch, quotient, rarely, unsigned
from holobij.kernels.stream import Stream

IN_FLIGHT = 32  # a power of two: a ball lands so many throws later, when its bin is in the cache


def poisson_trees(
    bits: Stream, size: int, edges: int, words: Array, flying: Array, fullest: int, done: int
) -> int:
    """Fill words that start as zeros, and return len(words).

    If a bin gets more than `fullest` balls, stop within IN_FLIGHT throws. What is then returned is
    the `done` from which to go on, with wider entries.
    """
    while done < len(words):
        start = quotient(done, size) * size
        word, balls = words[start : start + size], start + edges - done
        thrown = _throw(bits, balls, word, flying, fullest)
        if thrown < balls:
            return done + thrown
        rotate_to_tree(word)
        done = start + size
    return done


@apart
def _throw(bits: Stream, balls: int, bins: Array, flying: Array, fullest: int) -> int:
    turn = 0
    while turn < balls + IN_FLIGHT:
        slot = turn & (IN_FLIGHT - 1)
        if turn >= IN_FLIGHT:
            bins[unsigned(flying[slot])] = held = bins[unsigned(flying[slot])] + 1
            if rarely(held > fullest):
                balls = min(balls, turn)
        if turn < balls:
            flying[slot] = place = bits.below(len(bins))
            prefetch(bins, place)
        turn += 1
    return balls
