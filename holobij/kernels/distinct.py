"""For data sets: drawing sizes, hashing objects and texts, and keeping the first copy of each."""

from typing import NamedTuple

from holobij.kernels.primitives import Array, unsigned, widen
from holobij.kernels.stream import Stream

HASH_BITS = 31
_MASK, _FACTOR, _OFFSET = (1 << HASH_BITS) - 1, 0x5BD1E995, 0x2545F491
PRIME = _MASK


class Runs(NamedTuple):
    tokens: Array
    offsets: Array


class WordHashes(NamedTuple):
    """Plans for writing a text, in which a word w takes its hash h to h * factors[w] + terms[w]."""

    width: int  # the number of tokens
    starts: Array  # of the steps for a token, in row p for the plans numbered p
    steps: Array  # last first: a word, or -1 - p where an operand is due
    factors: Array
    terms: Array


def hash_texts(runs: Runs, words: WordHashes, key: int, waiting: Array, hashes: Array) -> None:
    """The polynomial hash of each text, which does not depend on where its words end."""
    for index in range(len(hashes)):
        waiting[0] = waiting[1] = -1
        state, top = 0, 1
        for place in range(runs.offsets[index], runs.offsets[index + 1]):
            cell = (-1 - waiting[unsigned(top)]) * words.width + runs.tokens[unsigned(place)]
            top -= 1
            for step in range(words.starts[unsigned(cell)], words.starts[unsigned(cell + 1)]):
                top += 1
                waiting[unsigned(top)] = words.steps[unsigned(step)]
            while waiting[unsigned(top)] >= 0:
                word = unsigned(waiting[unsigned(top)])
                state = (state * words.factors[word] + words.terms[word]) % PRIME
                top -= 1
        hashes[index] = _mixed(_mixed(_mixed(state)) ^ key)


def hash_runs(runs: Runs, key: int, hashes: Array) -> None:
    for index in range(len(hashes)):
        state = key
        for place in range(runs.offsets[index], runs.offsets[index + 1]):
            state = _mixed(state ^ widen(runs.tokens[unsigned(place)]))
        hashes[index] = _mixed(_mixed(state) ^ key)


def keep_new(runs: Runs, chosen: Array, hashes: Array, kept: Runs, count: int, cells: Array) -> int:
    """Append those of the chosen runs that are new, while `kept` has an offset for them.

    It has `count` runs so far, and the new count is returned. A cell is 0, or a run's hash and its
    number from 1. The cells are a power of 2, and never all taken.
    """
    for index in chosen:
        if count == len(kept.offsets) - 1:
            break
        run = runs.tokens[runs.offsets[index] : runs.offsets[index + 1]]
        own = hashes[index]
        cell = _mixed(own) & (len(cells) - 1)
        while cells[cell] and not (
            cells[cell] >> 32 == own and _is_run(kept, (cells[cell] & 0xFFFFFFFF) - 1, run)
        ):
            cell = (cell + 1) & (len(cells) - 1)
        if cells[cell] == 0:
            start = kept.offsets[count]
            for place in range(len(run)):
                kept.tokens[unsigned(start + place)] = run[place]
            count += 1
            kept.offsets[count], cells[cell] = start + len(run), own << 32 | count
    return count


def fill_below(bits: Stream, bound: int, values: Array) -> None:
    for index in range(len(values)):
        values[index] = bits.below(bound)


def _is_run(runs: Runs, index: int, run: Array) -> bool:
    start = runs.offsets[index]
    if runs.offsets[index + 1] - start != len(run):
        return False
    is_same = True
    for place in range(len(run)):
        is_same &= runs.tokens[start + place] == run[place]
    return is_same


def _mixed(state: int) -> int:
    product = (state + _OFFSET) * _FACTOR
    return (product ^ product >> HASH_BITS) & _MASK
