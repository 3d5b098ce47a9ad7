"""A long binary tree by the cycle lemma, on one bit for each node: set for a leaf.

From the same draws it makes the tree that `cycle` does, in half the time. The bytes are written
once, already rotated.
"""

from holobij.kernels.cycle import CHUNK_BITS
from holobij.kernels.primitives import (
    LANES,
    Array,
    apart,
    bit_count,
    either,
    quotient,
    spread_bits,
    unsigned,
)
from holobij.kernels.stream import Stream


@apart
def packed_binary_tree(bits: Stream, chunks: Array, word: Array) -> None:
    """`chunks` has an entry for each CHUNK_BITS nodes, and one for the rest."""
    size, last = len(word), quotient(len(word), CHUNK_BITS)
    leaves = 0
    for index in range(last):
        chunks[index] = chunk = bits.bits(CHUNK_BITS)
        leaves += bit_count(chunk)
    chunks[last] = bits.bits(size - last * CHUNK_BITS)
    _correct(bits, chunks, size, leaves + bit_count(chunks[last]) - (size + 1 >> 1))
    cut = _first_minimum(chunks, size)
    _spell(chunks, cut, word[: size - cut])
    _spell(chunks, 0, word[size - cut :])


def _correct(bits: Stream, chunks: Array, size: int, surplus_leaves: int) -> None:
    in_surplus, left = 1 if surplus_leaves > 0 else 0, abs(surplus_leaves)
    while left:
        mark = bits.begin()
        place = bits.below(size)
        index = quotient(place, CHUNK_BITS)
        shift = place - index * CHUNK_BITS
        changes = chunks[index] >> shift & 1 == in_surplus
        if not changes:
            bits.reject(mark)
        chunks[index] ^= changes << shift
        left -= changes


@apart
def _first_minimum(chunks: Array, size: int) -> int:
    """The place just after the first minimum of the running sum."""
    index = cut = above_lowest = 0
    while index < len(chunks):
        # The sum falls by one at a leaf, so from so high up it meets no new minimum.
        while index + 1 < len(chunks) and above_lowest >= bit_count(chunks[unsigned(index)]):
            above_lowest += CHUNK_BITS - 2 * bit_count(chunks[unsigned(index)])
            index += 1
        chunk, place = chunks[index], index * CHUNK_BITS
        stop, index = min(place + CHUNK_BITS, size), index + 1
        while place < stop:
            leap = min(above_lowest + 1, stop - place)  # only its last node can be a new minimum
            above_lowest += leap - 2 * bit_count(chunk & (1 << leap) - 1)
            chunk, place = chunk >> leap, place + leap
            cut = either(above_lowest < 0, place, cut)
            above_lowest = max(above_lowest, 0)
    return cut


@apart
def _spell(chunks: Array, first: int, letters: Array) -> None:
    """Write the nodes from `first` on."""
    index, done = quotient(first, CHUNK_BITS), 0
    skipped = first - index * CHUNK_BITS
    while done < len(letters):
        chunk = chunks[unsigned(index)] >> skipped
        count = min(CHUNK_BITS - skipped, len(letters) - done)
        if count >= LANES:  # two spreads cover a chunk, and agree where they overlap
            spread_bits(letters, done, chunk, 2, 0)
            spread_bits(letters, done + count - LANES, chunk >> count - LANES, 2, 0)
        else:
            for place in range(count):
                letters[unsigned(done + place)] = 2 - 2 * (chunk >> place & 1)
        index, done, skipped = index + 1, done + count, 0
