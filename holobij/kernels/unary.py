"""Reading arities that are written in unary, as a run of twos and then a zero."""

from holobij.kernels.primitives import (
    LANES,
    Array,
    bit_count,
    bit_length,
    bits_below,
    either,
    write_bytes,
)

_LONGEST_RUN = 127 - LANES  # so that no step goes past what a byte holds


def runs_of(zeros: int) -> int:
    """For eight letters with a bit set at each zero: the run before each zero, in a byte each."""
    runs = shift = 0
    for place in range(8):
        if zeros >> place & 1:
            shift += 8
        else:
            runs += 1 << shift
    return runs


def read_short_runs(binary: Array, word: Array, runs: Array) -> bool:
    """Write the arities as bytes, unless one is too large. `runs` is a table of `runs_of`."""
    place = node = run = 0
    while node + LANES <= len(word):  # then so many letters are left too
        if run > _LONGEST_RUN:
            return False
        flags = bits_below(binary, place, 1)
        for shift in range(0, LANES, 8):
            zeros = flags >> shift & 255
            write_bytes(word, node, runs[zeros] + run)
            node += bit_count(zeros)
            run = either(zeros == 0, run, 0) + 8 - bit_length(zeros)
        place += LANES
    for letter in binary[place:]:
        if run > _LONGEST_RUN:
            return False
        word[node] = run
        node, run = node + (letter == 0), either(letter == 0, 0, run + 1)
    return True
