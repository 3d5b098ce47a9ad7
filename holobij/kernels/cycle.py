"""The cycle lemma, and uniform words with given numbers of each letter to apply it to."""

from typing import NamedTuple

from holobij.kernels.primitives import (
    LANES,
    Array,
    apart,
    bit_count,
    bit_length,
    bits_below,
    either,
    lane_total,
    paint_below,
    prefetch,
    quotient,
    unsigned,
    write_bytes,
)
from holobij.kernels.stream import Stream

MAX_LETTER_BITS = 8
SHORT_WORD = 32  # shorter words are drawn a letter at a time
CHUNK_BITS = 56  # how many bits are read at once: at most 2 * LANES
BLOCK_CHUNKS = 2048  # how many are read before they are turned into letters
PLACES_AHEAD = 32


class WordSpace(NamedTuple):
    """The letters of a word, and the arrays that `draw_word` works in."""

    arities: Array
    counts: Array
    surplus: Array  # by arity, and 0 before and after
    cells: Array
    drawn: Array  # a byte for each letter of a block
    places: Array  # PLACES_AHEAD entries


@apart
def rotate_to_tree(letters: Array) -> int:
    """Turn the letters into their one rotation that is a tree, and return where that started.

    The arities must sum to the length minus one. The tree starts just after the first minimum of
    the running sum of arity - 1. With a smaller sum, the result is a forest.
    """
    size = len(letters)
    place = start = above_lowest = 0
    while place < size:
        # The sum falls by one a letter at most, so from so high up it meets no new minimum.
        while above_lowest >= LANES and place + LANES <= size:
            above_lowest += lane_total(letters, place) - LANES
            place += LANES
        for near in range(place, min(place + LANES, size)):
            above_lowest += letters[unsigned(near)] - 1
            start = either(above_lowest < 0, near + 1, start)
            above_lowest = max(above_lowest, 0)
        place += LANES
    _rotate(letters, start)
    return start


def draw_word(bits: Stream, space: WordSpace, letters: Array) -> None:
    """Write a uniform word that has counts[i] letters arities[i].

    A long word starts as independent letters, and uniformly chosen surplus ones are then changed.
    All places are treated alike, so the word is exactly uniform whatever the letters' odds were.
    """
    arities, surplus = space.arities, space.surplus
    for index in range(len(arities)):
        surplus[arities[index]] = -space.counts[index]
    if len(letters) < SHORT_WORD:
        _draw_from_urn(bits, arities, letters, surplus)
        return
    width = _fill_cells(arities, space.counts, len(letters), space.cells)
    step = BLOCK_CHUNKS * quotient(CHUNK_BITS, width)
    for start in range(0, len(letters), step):
        block = letters[start : start + step]
        _draw_cells(bits, width, space.drawn[: len(block)], block)
        _spell(space.drawn, space.cells[: 1 << width], block, surplus)
    _correct(bits, space, letters)


def _draw_from_urn(bits: Stream, arities: Array, letters: Array, surplus: Array) -> None:
    for place in range(len(letters)):
        index, others = 0, len(letters) - place
        left = -surplus[arities[0]]
        while left < others and (left == 0 or not bits.coin(left, others)):
            index, others = index + 1, others - left
            left = -surplus[arities[index]]
        letters[place] = arities[index]
        surplus[arities[index]] += 1


@apart
def _correct(bits: Stream, space: WordSpace, letters: Array) -> None:
    surplus, places = space.surplus, space.places
    for lacking in space.arities:
        missing = -surplus[lacking]
        # So many tries are sure to come. To draw them first lets their letters be fetched together.
        while missing >= len(places):
            for index in range(len(places)):
                places[index] = bits.below(len(letters))
                prefetch(letters, places[index])
            for place in places:
                missing -= _changes(letters, place, lacking, surplus)
        for _ in range(missing):
            mark = bits.begin()
            while not _changes(letters, bits.below(len(letters)), lacking, surplus):
                bits.reject(mark)
        surplus[lacking] = max(surplus[lacking], 0)


def _changes(letters: Array, place: int, lacking: int, surplus: Array) -> bool:
    """Change a letter if it is in surplus, with no branch."""
    letter = letters[unsigned(place)]
    changes = surplus[unsigned(letter)] > 0
    surplus[unsigned(letter)] -= changes
    letters[unsigned(place)] = letter + changes * (lacking - letter)
    return changes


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
        width = 1  # as in `packed_cycle`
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


@apart
def _draw_cells(bits: Stream, width: int, drawn: Array, letters: Array) -> None:
    """The letters are only fetched, while the generator keeps the processor waiting anyway."""
    group, done = quotient(CHUNK_BITS, width), 0
    while width == 8 and done + 8 <= len(drawn):  # as in every large word
        write_bytes(drawn, done, bits.bits(8 * group))
        prefetch(letters, done)
        done += group
    for start in range(done, len(drawn), group):
        count = min(group, len(drawn) - start)
        chunk = bits.bits(width * count)
        for place in range(count):
            drawn[unsigned(start + place)] = chunk >> width * place & ((1 << width) - 1)


@apart
def _spell(drawn: Array, cells: Array, letters: Array, surplus: Array) -> None:
    """Write and count the letters of the drawn cells. Each run of cells paints over later ones."""
    last, bulk = cells[len(cells) - 1], len(letters) - len(letters) % LANES
    for place in range(bulk):
        letters[place] = last
    surplus[last] += bulk
    for cell in range(len(cells) - 1, 0, -1):
        letter, found = cells[cell - 1], 0
        if letter != cells[cell]:
            for start in range(0, bulk, LANES):
                found += bit_count(bits_below(drawn, start, cell))
                paint_below(letters, drawn, start, cell, letter)
            surplus[letter] += found
            surplus[cells[cell]] -= found
    for place in range(bulk, len(letters)):
        letters[place] = cells[drawn[place]]
        surplus[letters[place]] += 1


def _swap(first: Array, second: Array) -> None:
    for place in range(len(first)):
        first[place], second[place] = second[place], first[place]
