"""A stream of bits, and exact draws from it that waste almost none.

Draws recycle randomness (Draper and Saad, arXiv:2505.18879). The stream keeps a *pool*: a value
that is uniform below a span. A draw splits the span into equal parts, answers with the part that
holds the value, and keeps the value's place within that part for the next draw.
"""

from typing import NamedTuple

from holobij.kernels.primitives import Array, bit_length, call, either, quotient, rarely

# The entries of `Stream.state`.
WORD, UNREAD, FETCHED = 0, 1, 2  # the current 64 bits, how many are unread, all bits fetched
VALUE, NEXT_VALUE, SPAN, NEXT_SPAN = 3, 4, 5, 6  # the pool, and a second one for `coin`
POOL_WIDTH, GUARD = 7, 8  # bits in a full pool; spare bits below which it is topped up
GENERATOR, GENERATOR_STATE, DATA_BITS = 9, 10, 11  # where words come from
ASK, ANSWER, STOP = 12, 13, 14  # the way back to Python, and Python's way in
STATE_LENGTH = 15

MAX_BITS = 62


class OutOfBitsError(ValueError):
    """The error of a draw from `BitSource.from_bytes` that needs more bits than are left.

    Examples
    --------
    >>> import holobij as hb
    >>> try:
    ...     hb.BitSource.from_bytes(b"a").bits(9)
    ... except hb.OutOfBitsError:
    ...     print("too few")
    too few
    """


class AbandonedError(Exception):
    """Python has told a kernel to give up."""


class Stream(NamedTuple):
    """What a kernel knows of a bit source. A bound or a total is below 2^(POOL_WIDTH - GUARD)."""

    state: Array
    data: Array  # the words of a finite source

    def bits(self, count: int) -> int:
        """Read up to MAX_BITS bits, the first as the most significant."""
        state = self.state
        high = 0
        if count > state[UNREAD]:
            count -= state[UNREAD]
            high = (state[WORD] & ((1 << state[UNREAD]) - 1)) << count
            _fetch(self, count)
        state[UNREAD] -= count
        return high | (state[WORD] >> state[UNREAD]) & ((1 << count) - 1)

    def below(self, bound: int) -> int:
        """Draw a uniform integer below `bound`."""
        state = self.state
        state[SPAN] = _split_pool(self, bound)
        value = state[VALUE]
        state[VALUE] = quotient(value, bound)
        return value - state[VALUE] * bound

    def coin(self, favourable: int, total: int) -> bool:
        """Return True with probability favourable / total."""
        state = self.state
        part = _split_pool(self, total)
        value, cut = state[VALUE], part * favourable
        heads = value < cut
        # Two pools take turns, so a run of coins need not wait for each division.
        state[VALUE], state[SPAN] = state[NEXT_VALUE], state[NEXT_SPAN]
        state[NEXT_VALUE] = either(heads, value, value - cut)
        state[NEXT_SPAN] = either(heads, cut, part * total - cut)
        return heads

    def pick(self, bounds: Array) -> int:
        """Return i with probability proportional to bounds[i + 1] - bounds[i]; bounds[0] is 0."""
        state = self.state
        part = _split_pool(self, bounds[len(bounds) - 1])
        index, candidates = 0, len(bounds) - 1
        while candidates > 1:
            half = candidates >> 1
            index = either(part * bounds[index + half] <= state[VALUE], index + half, index)
            candidates -= half
        state[VALUE] -= part * bounds[index]
        state[SPAN] = part * (bounds[index + 1] - bounds[index])
        return index

    def place(self, width: int) -> int:
        """Read bits as a number that the kernel only compares, as `place < bound` or in `accepts`.

        `exact_law` can then follow the comparisons, where the values are too many.
        """
        return self.bits(width)

    def accepts(self, place: int, sure: int) -> bool:
        """Return True if the place is below `sure`, and else toss the coin of a `Toss`."""
        return place < sure or self.ask(0) == 1

    def ask(self, question: int) -> int:
        """Have Python make a draw that needs big integers."""
        self.state[ANSWER] = -1
        call(self.state[ASK], question)
        if self.state[ANSWER] < 0:
            raise AbandonedError
        return self.state[ANSWER]

    def begin(self) -> int:
        """Mark the start of a try. Only `exact_law` takes notice."""
        return 0

    def reject(self, mark: int) -> None:
        """Say that the try begun at `mark` has failed, and will be made afresh."""


class Tables(NamedTuple):
    """The entries of several `weight_tables.Table`, end to end."""

    entries: Array
    starts: Array


def draw(bits: Stream, tables: Tables, index: int) -> int:
    """Draw from one of the tables, and ask Python on a tie."""
    table = tables.entries[tables.starts[index] : tables.starts[index + 1]]
    if table[len(table) - 1] == 1 and table[2] == 1:
        return table[0]  # one outcome, which needs no bit
    cell = bits.pick(table[1:])
    return bits.ask(index) if cell == len(table) - 3 else table[0] + cell


def _fetch(stream: Stream, needed: int) -> None:
    state = stream.state
    if state[STOP]:
        raise AbandonedError
    count = 64
    if state[GENERATOR]:
        state[WORD] = call(state[GENERATOR], state[GENERATOR_STATE])
    else:
        count = min(count, state[DATA_BITS] - state[FETCHED])
        if count < needed:
            raise OutOfBitsError("the bit source has run dry: give it more bytes")
        state[WORD] = stream.data[state[FETCHED] >> 6] >> (64 - count)
    state[UNREAD] = count
    state[FETCHED] += count


def _split_pool(stream: Stream, parts: int) -> int:
    """Return a length such that the pool's value is uniform below parts * length."""
    state = stream.state
    while True:
        if rarely(state[SPAN] >> state[GUARD] < parts):
            room = state[POOL_WIDTH] - bit_length(state[SPAN] - 1)
            state[VALUE] = state[VALUE] << room | stream.bits(room)
            state[SPAN] <<= room
        length = quotient(state[SPAN], parts)
        if not rarely(state[VALUE] >= length * parts):
            return length
        state[VALUE] -= length * parts
        state[SPAN] -= length * parts
