"""Arity words: telling the trees among them, and listing them in order.

A forest of k trees is a root of some arity a, followed by a forest of k - 1 + a trees. Everything
here follows that definition, and knows nothing of grafts.
"""

from holobij.kernels.primitives import (
    LANES,
    Array,
    bit_count,
    bit_length,
    bits_below,
    either,
    unsigned,
    widen,
    write_bytes,
)


def end_of_tree(word: Array, start: int) -> int:
    """Return the index just past the tree that begins at `start`, or -1 if it never ends."""
    missing = 1
    for index in range(start, len(word)):
        missing += widen(word[index]) - 1
        if missing == 0:
            return index + 1
    return -1


def split_into_trees(word: Array, offsets: Array) -> None:
    """Write where each tree ends, for as many as there are offsets after the first."""
    for index in range(len(offsets) - 1):
        offsets[index + 1] = end_of_tree(word, offsets[index])


def are_trees(word: Array, offsets: Array) -> bool:
    """Whether each stretch between two offsets is one tree. The offsets increase."""
    sound = True
    for index in range(len(offsets) - 1):
        sound &= end_of_tree(word[: offsets[index + 1]], offsets[index]) == offsets[index + 1]
    return sound


def find_trees(rows: Array, size: int, allowed: Array, found: Array) -> None:
    """Say which rows begin with a tree of `size` nodes whose arities are all `allowed`."""
    for index in range(len(rows)):
        row = rows[index]
        missing, sound = 1, True
        for place in range(size):
            arity = widen(row[place])
            in_range = (arity >= 0) & (arity < len(allowed))
            sound &= in_range & (missing > 0) & allowed[unsigned(either(in_range, arity, 0))]
            missing += arity - 1
        found[index] = sound & (missing == 0)


def list_trees(rows: Array, arities: Array, is_sum: Array) -> int:
    """Fill the rows with the trees that follow rows[0] in lexicographic order.

    `is_sum[s]` says whether s is a sum of arities. Return how many rows hold a tree.
    """
    for index in range(1, len(rows)):
        word, previous = rows[index], rows[index - 1]
        for place in range(len(word)):
            word[place] = previous[place]
        if not _advance(word, arities, is_sum):
            return index
    return len(rows)


def _advance(word: Array, arities: Array, is_sum: Array) -> bool:
    edges = 0
    for place in range(len(word) - 1, -1, -1):
        edges += word[place]
        arity = least_root(len(word) - place, edges, word[place] + 1, arities, is_sum)
        if arity >= 0:
            word[place] = arity
            for later in range(place + 1, len(word)):
                edges -= word[later - 1]
                word[later] = least_root(len(word) - later, edges, 0, arities, is_sum)
            return True
    return False


def least_root(nodes: int, edges: int, at_least: int, arities: Array, is_sum: Array) -> int:
    """Return the least arity that the first root of such a forest can have, or -1."""
    for arity in arities:
        rest = edges - arity
        if arity >= at_least and 0 <= rest < max(nodes - 1, 1) and is_sum[rest]:
            return widen(arity)
    return -1


def first_unsorted(rows: Array) -> int:
    """Return the first row that is not above the one before it, or -1."""
    for index in range(1, len(rows)):
        before, row = rows[index - 1], rows[index]
        place = 0
        while place < len(row) and before[place] == row[place]:
            place += 1
        if place == len(row) or before[place] > row[place]:
            return index
    return -1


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
