"""Words of independent arities with a given sum, drawn by splitting the sum from the top down.

A state stands for some number of letters. State 0 is one letter, and state i is the letters of
state i - 1 and then those of `rights[i]`. Its entry for a sum is an upper bound on the weight of
its words with that sum. The draws are those of `derivations`.
"""

from typing import NamedTuple

from holobij.kernels.bounds import with_margin
from holobij.kernels.cycle import rotate_to_tree
from holobij.kernels.derivations import slot
from holobij.kernels.fft import add_bounds, load, multiply
from holobij.kernels.primitives import Array, unsigned
from holobij.kernels.stream import Stream

LETTER_MARGIN = 2.0**-48  # by which a letter's entry is raised, for the roundings of its weight


class SumTable(NamedTuple):
    entries: Array  # a row for each state, by sum from 0, end to end
    letters: Array  # the first row, before its least entries were raised to TINY
    edges: int  # the largest sum, which is that of a whole word
    rights: Array
    slot_bits: int


def add_term_by_term(first: Array, second: Array, target: Array) -> None:
    for shift in range(min(len(first), len(target))):
        factor, shifted = first[shift], target[shift:]
        for index in range(min(len(second), len(shifted))):
            shifted[index] += factor * second[index]


def add_by_transform(
    first: Array,
    second: Array,
    target: Array,
    room: Array,
    length: int,
    cosines: Array,
    sines: Array,
) -> None:
    """Add upper bounds on a product. `room` has four rows, each longer than `length`."""
    a, b, c, d = room[0][:length], room[1][:length], room[2][:length], room[3][:length]
    norms = load(first, a, b, cosines, sines) * load(second, c, d, cosines, sines)
    multiply(a, b, c, d, a, b, True)
    add_bounds(target, a, b, cosines, sines, norms)


def add_margins(row: Array, direct_terms: int, slot_bits: int) -> None:
    grain = 2.0 / (1 << slot_bits)
    for total in range(len(row)):
        row[total] = with_margin(row[total], min(total + 1, direct_terms), total + 1, grain)


def halved_trees(
    bits: Stream, table: SumTable, size: int, words: Array, stack: Array, step: Array, tries: int
) -> bool:
    """Fill the words, unless so many tries fail. `step` tells Python of a draw on an edge."""
    for start in range(0, len(words), size):
        word, mark = words[start : start + size], bits.begin()
        while not _try_word(bits, table, word, stack, step):
            bits.reject(mark)
            tries -= 1
            if tries == 0:
                return False
        rotate_to_tree(word)
    return True


def _try_word(bits: Stream, table: SumTable, word: Array, stack: Array, step: Array) -> bool:
    stack[0], stack[1], depth = len(table.rights) - 1, table.edges, 2
    for place in range(len(word)):
        depth -= 2
        state, total = stack[depth], stack[depth + 1]
        while state:
            right = _split(bits, table, state, total, step)
            if right < 0:
                return False
            stack[depth], stack[depth + 1], depth = table.rights[state], right, depth + 2
            state, total = state - 1, total - right
        if not _keeps_letter(bits, table, total, step):
            return False
        word[place] = total
    return True


def _split(bits: Stream, table: SumTable, state: int, total: int, step: Array) -> int:
    """Return the sum of the right part, or -1 to start afresh."""
    entries, row, place = table.entries, table.edges + 1, bits.place(table.slot_bits)
    lefts, rights = (state - 1) * row + total, table.rights[state] * row
    scale, end = (1 << table.slot_bits) / entries[state * row + total], 0
    for right in range(total + 1):
        term = entries[unsigned(lefts - right)] * entries[unsigned(rights + right)]
        sure, width = slot(term, term, scale)
        end += width
        if place < end:
            step[0], step[1], step[2], step[3], step[4] = state, total, right, sure, width
            return right if bits.accepts(place, end - width + sure) else -1
    return -1


def _keeps_letter(bits: Stream, table: SumTable, arity: int, step: Array) -> bool:
    """Return True with probability the exact weight of an arity over its entry."""
    places, bound = 1 << table.slot_bits, table.letters[arity]
    sure, width = slot(bound, bound * (1 - 4 * LETTER_MARGIN), places / table.entries[arity])
    step[0], step[1], step[2], step[3], step[4] = 0, arity, 0, sure, min(width, places)
    place = bits.place(table.slot_bits)
    return place < width and bits.accepts(place, sure)
