"""The cycle lemma, and uniform words with given numbers of each letter to apply it to."""

from holobij.kernels.primitives import (
    LANES,
    Array,
    bit_count,
    bit_length,
    either,
    narrow,
    quotient,
    spread_bits,
    unsigned,
    widen,
)
from holobij.kernels.stream import Stream

MAX_LETTER_BITS = 8
SHORT_WORD = 32  # shorter words are drawn a letter at a time
CHUNK_BITS = 56  # how many bits are read at once: at most 2 * LANES
_NEAR = 32  # a power of two: this close to its minimum, the running sum goes letter by letter


def rotate_to_tree(letters: Array) -> int:
    """Turn the letters into their one rotation that is a tree, and return where that started.

    The arities must sum to the length minus one. The tree starts just after the first minimum of
    the running sum of arity - 1.
    """
    size = len(letters)
    place = start = above_lowest = 0
    while place < size:
        if above_lowest < _NEAR:
            for near in range(place, min(place + _NEAR, size)):
                above_lowest += letters[unsigned(near)] - 1
                start = either(above_lowest < 0, near + 1, start)
                above_lowest = max(above_lowest, 0)
            place += _NEAR
            continue
        # The sum falls by one a letter at most, so it meets no new minimum during a leap.
        leap = letters[place : place + (above_lowest & -_NEAR)]
        above_lowest += _total(leap) - len(leap)
        place += len(leap)
    _rotate(letters, start)
    return start


def draw_word(
    bits: Stream, arities: Array, counts: Array, letters: Array, cells: Array, surplus: Array
) -> None:
    """Write a uniform word that has counts[i] letters arities[i].

    `surplus` has an entry for each arity, which is 0 before and after.
    """
    for index in range(len(arities)):
        surplus[arities[index]] = -counts[index]
    if len(letters) < SHORT_WORD:
        _draw_from_urn(bits, arities, letters, surplus)
    else:
        _draw_and_correct(bits, arities, counts, letters, cells, surplus)


def _draw_from_urn(bits: Stream, arities: Array, letters: Array, surplus: Array) -> None:
    for place in range(len(letters)):
        index, others = 0, len(letters) - place
        left = -surplus[arities[0]]
        while left < others and (left == 0 or not bits.coin(left, others)):
            index, others = index + 1, others - left
            left = -surplus[arities[index]]
        letters[place] = arities[index]
        surplus[arities[index]] += 1


def _draw_and_correct(
    bits: Stream, arities: Array, counts: Array, letters: Array, cells: Array, surplus: Array
) -> None:
    """Draw independent letters, then change uniformly chosen surplus ones until the counts hold.

    All places are treated alike, so the word is exactly uniform whatever the letters' odds were.
    """
    size = len(letters)
    width = _fill_cells(arities, counts, size, cells)
    # A constant width lets the compiler unroll the two cases that large words take.
    if width == 1:
        ones = _draw_letters(bits, 1, cells, letters)
    elif width == MAX_LETTER_BITS:
        ones = _draw_letters(bits, MAX_LETTER_BITS, cells, letters)
    else:
        ones = _draw_letters(bits, width, cells, letters)

    uncounted = size  # the last run of cells needs no pass of its own
    for cell in range((1 << width) - 1):
        if cells[cell] != cells[cell + 1]:
            found = size - ones if width == 1 else _occurrences(letters, cells[cell])
            surplus[cells[cell]] += found
            uncounted -= found
    surplus[cells[(1 << width) - 1]] += uncounted

    for lacking in arities:
        while surplus[lacking] < 0:
            mark = bits.begin()
            while True:
                place = bits.below(size)
                if surplus[letters[place]] > 0:
                    break
                bits.reject(mark)
            surplus[letters[place]] -= 1
            surplus[lacking] += 1
            letters[place] = lacking


def _rotate(letters: Array, start: int) -> None:
    """Rotate in place by Gries and Mills's block swaps. Each puts the shorter block in place."""
    before, after = start, len(letters) - start
    while before and after:
        length = min(before, after)
        _swap(letters[start - length : start], letters[start : start + length])
        if before <= after:
            start, after = start + length, after - length
        else:
            start, before = start - length, before - length


def _fill_cells(arities: Array, counts: Array, size: int, cells: Array) -> int:
    """Share 2^width cells among the letters, each in one run, and return the width."""
    # Finer odds than 1 in sqrt(size) would be lost in the counts' own fluctuation.
    width = max(1, min(bit_length(size) >> 1, MAX_LETTER_BITS))
    commonest = 0
    for index in range(len(arities)):
        if counts[index] > counts[commonest]:
            commonest = index
    if len(arities) == 2 and 2 * counts[commonest] <= size + 1:
        width = 1
    # Only the commonest letter gets more than its share: a rare one in surplus is slow to find.
    filled = 0
    for index in range(len(arities)):
        if index != commonest:
            share = quotient((counts[index] + 1) << width, size + 1)
            for _ in range(min(share, (1 << width) - 1 - filled)):
                cells[filled] = arities[index]
                filled += 1
    for cell in range(filled, 1 << width):
        cells[cell] = arities[commonest]
    return width


def _draw_letters(bits: Stream, width: int, cells: Array, letters: Array) -> int:
    """Return how many of the bits were set, which at width 1 saves a pass to count letters."""
    group = quotient(CHUNK_BITS, width)
    rest, ones = len(letters) % group, 0
    for start in range(0, len(letters) - rest, group):
        chunk = bits.bits(width * group)
        _spell(chunk, width, cells, letters, start, group)
        ones += bit_count(chunk)
    chunk = bits.bits(width * rest)
    _spell(chunk, width, cells, letters, len(letters) - rest, rest)
    return ones + bit_count(chunk)


# The loops below are kept this plain so that the compiler vectorizes them.


def _spell(chunk: int, width: int, cells: Array, letters: Array, start: int, count: int) -> None:
    if width == 1 and count >= LANES:
        # Two spreads cover a chunk, and agree where they overlap.
        if_clear, if_set, rest = cells[0], cells[1], count - LANES
        spread_bits(letters, start, chunk, if_clear, if_set)
        spread_bits(letters, start + rest, chunk >> rest, if_clear, if_set)
    else:
        for place in range(count):
            letters[unsigned(start + place)] = cells[chunk >> width * place & ((1 << width) - 1)]


def _total(letters: Array) -> int:
    total = narrow(0)
    for place in range(len(letters)):
        total = narrow(total + letters[place])
    return widen(total)


def _occurrences(letters: Array, letter: int) -> int:
    total = narrow(0)
    for place in range(len(letters)):
        total = narrow(total + (letters[place] == letter))
    return widen(total)


def _swap(first: Array, second: Array) -> None:
    for place in range(len(first)):
        first[place], second[place] = second[place], first[place]
