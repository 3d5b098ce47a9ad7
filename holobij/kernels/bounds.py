"""Filling a table of doubles, in which each entry is at least the sum of its terms.

The terms of a pair are a convolution, which is needed before its factors are complete. Terms with
a small index are added one by one. The rest come from blocks of 2^k entries, each multiplied by
Fourier transform as soon as it is known, with a bound on the error added.

The last three kernels multiply whole rows, for the powers of an offspring law.
"""

from typing import NamedTuple

from holobij.kernels.fft import LEAST_ROOM, add_bounds, load, multiply
from holobij.kernels.normal_forms import NONE, StateArrays, splits
from holobij.kernels.primitives import Array, bit_length, unsigned

TINY, HUGE = 2.0**-400, 2.0**100  # the range of an entry above 0, so that no product leaves doubles
_ROUNDING = 2.0**-52  # twice what one operation can lose
_SPARE_ROUNDINGS = 128  # for the sum of the blocks, and for slots that are a little too wide
_GAP = LEAST_ROOM + 8  # between arrays, which would else fall on the same cache lines


class BoundTable(NamedTuple):
    entries: Array
    starts: Array  # of each state's entries, which go by size from 0
    weights: Array  # of each option, rounded to nearest and then raised to TINY
    sure_weights: Array  # the same, with 0 where it was raised
    slot_bits: int  # the sampler lays out the terms of an entry in 2^slot_bits places


class Spectra(NamedTuple):
    """Room for transforms, each kept in a cell until another block needs that cell.

    Cells 0 to 3 take any block, and cell 4 the product. Up to `longest_kept`, each operand has a
    cell for its latest block and one for its first block of each length, from `cells[state]` on.
    """

    values: Array
    starts: Array
    blocks: Array  # which block each cell holds
    norms: Array
    cells: Array
    longest_kept: int
    cosines: Array
    sines: Array


def cell_length(length: int) -> int:
    return 2 * (length + _GAP)


def fill(
    rules: StateArrays,
    table: BoundTable,
    spectra: Spectra,
    order: Array,
    direct: int,
    start: int,
    stop: int,
) -> int:
    """Fill in these sizes, with blocks from the length `direct` up.

    Return `stop`, or else the first size with an entry out of range.
    """
    entries, grain = table.entries, 2.0 / (1 << table.slot_bits)
    for size in range(start, stop):
        length = direct
        while size & (length - 1) == 0 and 2 * length <= size:
            for state in order:
                if spectra.cells[state] != NONE and _takes_blocks(rules, state, length, size):
                    _add_blocks(rules, table, spectra, state, length, size)
            length *= 2
        for state in order:
            if size > rules.greatest[state]:
                continue
            place = unsigned(table.starts[state] + size)
            if rules.lefts[state] == NONE:
                total = _sum_of_options(rules, table, state, size)
                terms = roundings = rules.firsts[state + 1] - rules.firsts[state]
            else:
                low, high = splits(rules, state, size)
                total = entries[place] if low <= high else 0.0
                total += _dot(rules, table, state, size, low, min(high, direct - 1))
                total += _dot(rules, table, state, size, max(low, direct, size - direct + 1), high)
                terms = high - low + 1
                roundings = min(terms, 2 * direct)
            entries[place] = with_margin(total, roundings, terms, grain)
            if not entries[place] < HUGE:
                return size
    return stop


def with_margin(total: float, roundings: int, terms: int, grain: float) -> float:
    """An entry in which the slots of all its terms fit. `grain` is the share of two places."""
    slack = (roundings + _SPARE_ROUNDINGS) * _ROUNDING + terms * grain
    return max(total * (1 + slack), TINY) if total > 0 else 0.0


def option_factor(rules: StateArrays, table: BoundTable, option: int, size: int) -> float:
    """The term of an option, without its weight."""
    then, rest = rules.thens[unsigned(option)], size - rules.sizes[unsigned(option)]
    if then == NONE:
        return 1.0 if rest == 0 else 0.0
    if rest < rules.least[unsigned(then)] or rest > rules.greatest[unsigned(then)]:
        return 0.0
    return table.entries[unsigned(table.starts[unsigned(then)] + rest)]


def _sum_of_options(rules: StateArrays, table: BoundTable, state: int, size: int) -> float:
    total = 0.0
    for option in range(rules.firsts[state], rules.firsts[state + 1]):
        total += table.weights[unsigned(option)] * option_factor(rules, table, option, size)
    return total


def _dot(
    rules: StateArrays, table: BoundTable, state: int, size: int, low: int, high: int
) -> float:
    """The terms of a pair whose left part has a size from `low` to `high`."""
    entries = table.entries
    left, right = table.starts[rules.lefts[state]], table.starts[rules.rights[state]] + size
    a = b = c = d = 0.0  # four sums, so that no addition waits for the one before
    while low + 3 <= high:
        a += entries[unsigned(left + low)] * entries[unsigned(right - low)]
        b += entries[unsigned(left + low + 1)] * entries[unsigned(right - low - 1)]
        c += entries[unsigned(left + low + 2)] * entries[unsigned(right - low - 2)]
        d += entries[unsigned(left + low + 3)] * entries[unsigned(right - low - 3)]
        low += 4
    for split in range(low, high + 1):
        a += entries[unsigned(left + split)] * entries[unsigned(right - split)]
    return (a + b) + (c + d)


def _takes_blocks(rules: StateArrays, state: int, length: int, size: int) -> bool:
    if rules.lefts[state] == NONE:
        return False
    left, right = rules.greatest[rules.lefts[state]], rules.greatest[rules.rights[state]]
    return min(left, right) >= length and max(left, right) >= size - length


def _add_blocks(
    rules: StateArrays, table: BoundTable, spectra: Spectra, state: int, length: int, size: int
) -> None:
    """Add each part's first block of this length times the other's latest, from `size` on."""
    left, right = rules.lefts[state], rules.rights[state]
    real, imaginary = _halves(spectra, 4, length)
    norms, first = 0.0, 0
    for turn in range(2 if size == 2 * length else 4):
        operand = left if turn == 0 or turn == 3 else right
        begin = size - length if turn & 1 else length
        cell = _cell_for(spectra, operand, operand != left, length, begin)
        _load(table, spectra, cell, operand, length, begin)
        if turn & 1:
            norms += spectra.norms[first] * spectra.norms[cell]
            _add_product(spectra, first, cell, length, turn == 1)
        first = cell
    if norms == 0:
        return
    target = table.entries[table.starts[state] + size : table.starts[state + 1]]
    add_bounds(target, real, imaginary, spectra.cosines, spectra.sines, norms)


def _cell_for(spectra: Spectra, operand: int, is_second: bool, length: int, begin: int) -> int:
    if length > spectra.longest_kept:
        return (2 if is_second else 0) + (0 if begin == length else 1)
    return spectra.cells[operand] + (bit_length(length) if begin == length else 0)


def _halves(spectra: Spectra, cell: int, length: int) -> tuple[Array, Array]:
    real = spectra.starts[cell]
    imaginary = real + length + _GAP
    return spectra.values[real : real + length], spectra.values[imaginary : imaginary + length]


def _load(
    table: BoundTable, spectra: Spectra, cell: int, state: int, length: int, begin: int
) -> None:
    """Make a cell hold the transform of a block, and its norm."""
    start = table.starts[state] + begin
    block = (state << 32 | begin) << 6 | bit_length(length)
    if spectra.blocks[cell] == block:
        return
    source = table.entries[start : min(start + length, table.starts[state + 1])]
    real, imaginary = _halves(spectra, cell, length)
    norm = load(source, real, imaginary, spectra.cosines, spectra.sines)
    spectra.blocks[cell], spectra.norms[cell] = block, norm


def _add_product(spectra: Spectra, first: int, second: int, length: int, is_new: bool) -> None:
    real, imaginary = _halves(spectra, 4, length)
    a, b = _halves(spectra, first, length)
    c, d = _halves(spectra, second, length)
    multiply(a, b, c, d, real, imaginary, is_new)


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
