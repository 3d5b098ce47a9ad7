"""The source of every random choice."""

import ctypes
import threading
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from holobij._base import runtime
from holobij._base.arguments import natural, ordered
from holobij._base.memory import require_memory
from holobij._base.text import brief
from holobij.kernels import stream
from holobij.kernels.primitives import CFunction
from holobij.kernels.stream import OutOfBitsError as OutOfBitsError
from holobij.pickling import public

Result = TypeVar("Result")
Answer: TypeAlias = Callable[[int], int] | None
# Quoted, since numpy.random is slow to load.
Rng: TypeAlias = """(
    BitSource | int | np.integer[Any] | Sequence[int] | NDArray[np.integer[Any]]
    | np.random.SeedSequence | np.random.BitGenerator | np.random.Generator | np.random.RandomState
    | None
)"""

# While `exact_law` runs a sampler, this holds a token of that run.
watched_run: ContextVar[object] = ContextVar("watched_run", default=None)


class OutsideDraw(BaseException):
    """A sampler under `exact_law` drew from another source. No `except Exception` hides this."""


@public
class BitSource:
    """A stream of random bits, with exact draws that count the bits they use.

    Pass one as `rng=` to several calls, and each goes on where the last one stopped.

    Parameters
    ----------
    seed : int, sequence of int or numpy.random.Generator, optional
        Whatever `numpy.random.default_rng` takes. An integer seeds PCG64.

    Examples
    --------
    >>> import holobij as hb
    >>> bits = hb.BitSource(2)
    >>> hb.random_binary_tree(9, rng=bits), hb.random_binary_tree(9, rng=bits)
    (Tree("220020200"), Tree("202020200"))
    """

    _lock: AbstractContextManager[Any]
    _made_in_run: object = None  # the run of `exact_law` that made it from a seed, if any

    def __init__(self, seed: Rng = None) -> None:
        self._start(_bit_generator(seed), b"")
        if not _is_generator(seed):
            self._lock = threading.RLock()  # nobody else has the generator, and this is quicker
            self._made_in_run = None if seed is None else watched_run.get()

    @classmethod
    def from_bytes(cls, data: bytes) -> "BitSource":
        """Make a source that reads the given bytes, each from its highest bit.

        Parameters
        ----------
        data : bytes
            All the randomness there is. A draw past its end raises OutOfBitsError.

        Returns
        -------
        BitSource
            The new source.

        Examples
        --------
        >>> import holobij as hb
        >>> bits = hb.BitSource.from_bytes(bytes([0b1010_0000]))
        >>> bits.bits(3), bits.bits_used
        (5, 3)
        """
        if not isinstance(data, bytes | bytearray | memoryview):
            raise TypeError(f"data must be bytes, not {brief(data)}")
        source = cls.__new__(cls)
        source._start(None, bytes(data))
        source._made_in_run = watched_run.get()
        return source

    @property
    def bits_used(self) -> int:
        """How many bits of the stream the draws so far depend on, look-ahead included."""
        state = self._view.state
        return state[stream.FETCHED] - state[stream.UNREAD]

    def bits(self, count: int) -> int:
        """Read the next bits of the stream.

        Parameters
        ----------
        count : int
            The number of bits.

        Returns
        -------
        int
            The bits as an integer, with the first as the most significant.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.BitSource(1).bits(8)
        131
        """
        count = natural(count, "the number of bits")
        require_memory(count, "drawing so many bits")
        return self._bits(count)

    def below(self, bound: int) -> int:
        """Draw an integer exactly uniformly.

        Parameters
        ----------
        bound : int
            The number of possible results, which may be of any size.

        Returns
        -------
        int
            An integer from 0 to `bound - 1`.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.BitSource(1).below(10**20)
        75531540177886849023
        """
        bound = natural(bound, "the bound", minimum=1)
        return self._below(bound) if bound > 1 else 0

    def coin(self, favourable: int, total: int) -> bool:
        """Toss a coin whose probability is an exact fraction.

        Parameters
        ----------
        favourable, total : int
            The numerator and the denominator of the probability.

        Returns
        -------
        bool
            True with probability `favourable / total`.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.exact_law(lambda bits: bits.coin(1, 3))
        {False: Fraction(2, 3), True: Fraction(1, 3)}
        """
        favourable = natural(favourable, "a coin's numerator")
        total = natural(total, "a coin's denominator", minimum=1)
        if favourable > total:
            raise ValueError(f"the probability {brief(favourable)}/{brief(total)} is above 1")
        return self._coin(favourable, total) if 0 < favourable < total else favourable > 0

    def choice(self, weights: Iterable[int]) -> int:
        """Draw an index, with probability proportional to its weight.

        Parameters
        ----------
        weights : iterable of int
            A weight from 0 up for each index. At least one is above 0.

        Returns
        -------
        int
            The index that was drawn.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.exact_law(lambda bits: bits.choice([1, 0, 3]))
        {0: Fraction(1, 4), 2: Fraction(3, 4)}
        """
        bounds = [0, *accumulate(natural(w, "a weight") for w in ordered(weights, "weights"))]
        if bounds[-1] == 0:
            raise ValueError("a choice needs a weight above 0")
        return self._pick(bounds)

    def retry(self, one_try: Callable[["BitSource"], Result | None]) -> Result:
        """Repeat a try until it succeeds. `exact_law` can follow such a loop, and no other.

        Parameters
        ----------
        one_try : callable
            It is called with this source, and returns None if it fails.

        Returns
        -------
        object
            The first result that is not None.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.exact_law(lambda bits: bits.retry(lambda bits: bits.below(3) or None))
        {1: Fraction(1, 2), 2: Fraction(1, 2)}
        """
        mark = self._begin()
        while (result := one_try(self)) is None:
            self._reject(mark)
        return result

    def __repr__(self) -> str:
        return f"<BitSource, {self.bits_used} bits used>"

    # The methods below take checked arguments. `exact_law` overrides them.

    def _bits(self, count: int) -> int:
        with self._lock_for_a_draw():
            if count <= stream.MAX_BITS:
                return self._view.bits(count)
            head = self._view.bits(count % 56)
            tail = b"".join(self._view.bits(56).to_bytes(7) for _ in range(count // 56))
            return head << 8 * len(tail) | int.from_bytes(tail)

    def _below(self, bound: int) -> int:
        with self._lock_for_a_draw():
            if bound <= self._largest_total:
                return self._view.below(bound)
            while (value := self._bits((bound - 1).bit_length())) >= bound:
                pass
            return value

    def _coin(self, favourable: int, total: int) -> bool:
        with self._lock_for_a_draw():
            if total <= self._largest_total:
                return self._view.coin(favourable, total)
            while True:  # compare the stream with the fraction's binary digits
                digit, favourable = divmod(2 * favourable, total)
                if self._view.bits(1) != digit:
                    return digit == 1

    def _pick(self, bounds: Sequence[int]) -> int:
        if bounds[-1] <= self._largest_total:
            with self._lock_for_a_draw():
                return self._view.pick(bounds)
        low, high = 0, len(bounds) - 1
        while high - low > 1:
            middle = (low + high) // 2
            if self.coin(bounds[middle] - bounds[low], bounds[high] - bounds[low]):
                high = middle
            else:
                low = middle
        return low

    def _lock_for_a_draw(self) -> AbstractContextManager[Any]:
        """Return the lock. Under `exact_law`, first refuse a source that it cannot replay."""
        if (run := watched_run.get()) is not None and run is not self._made_in_run:
            raise OutsideDraw
        return self._lock

    def _begin(self) -> int:
        return self._view.begin()

    def _reject(self, mark: int) -> None:
        self._view.reject(mark)

    def _run(
        self,
        kernel: Callable[..., Result],
        arguments: tuple[Any, ...],
        work: int,
        answer: Answer,
        types: Hashable,
    ) -> Result:
        lock, call = self._lock_for_a_draw(), runtime.runner(kernel, work, types)
        if work < runtime.LONG_WORK:
            return self._call_under(lock, call, arguments, answer)
        try:
            return runtime.interruptibly(partial(self._call_under, lock, call, arguments, answer))
        except KeyboardInterrupt:
            self._view.state[stream.STOP] = True
            with lock:  # free once the kernel has seen the flag
                self._view.state[stream.STOP] = False
            raise

    def _call_under(
        self,
        lock: AbstractContextManager[Any],
        call: Callable[..., Result],
        arguments: tuple[Any, ...],
        answer: Answer,
    ) -> Result:
        state = self._view.state
        errors: list[BaseException] = []
        with lock:
            _pending_call.by = answer, state, errors
            try:
                return call(self._stream, *arguments)
            except stream.AbandonedError:
                raise errors[0] if errors else KeyboardInterrupt from None
            finally:
                state[stream.STOP] = False  # in case a second Ctrl-C cuts short the wait for it

    def _start(self, generator: Any, data: bytes, pool_width: int = stream.MAX_BITS) -> None:
        state = np.zeros(stream.STATE_LENGTH, np.int64)
        state[[stream.SPAN, stream.NEXT_SPAN]] = 1
        state[stream.POOL_WIDTH], state[stream.GUARD] = pool_width, pool_width // 3
        state[stream.DATA_BITS] = 8 * len(data)
        words = np.frombuffer(data + bytes(-len(data) % 8), ">i8").astype(np.int64)
        self.__setstate__((generator, state, words))

    def __getstate__(self) -> tuple[Any, Any, Any]:
        return self._generator, *self._stream

    def __setstate__(self, saved: tuple[Any, Any, Any]) -> None:
        self._generator, state, words = saved
        self._stream = stream.Stream(state.copy(), words)
        self._view: stream.Stream = runtime.as_views(self._stream)
        state = self._view.state
        self._largest_total = 1 << (state[stream.POOL_WIDTH] - state[stream.GUARD] - 1)
        # Two kernels on one pool could draw out of range, and then write out of bounds.
        self._lock = threading.RLock()
        state[stream.ASK] = _address(_answer_kernel)
        if self._generator is not None:
            # Not the raw words: MT19937's have only 32 bits.
            state[stream.GENERATOR] = _address(self._generator.ctypes.next_uint64)
            state[stream.GENERATOR_STATE] = self._generator.ctypes.state_address
            lock = self._generator.lock  # re-entrant only in recent NumPy
            self._lock = lock if isinstance(lock, type(self._lock)) else _Reentrant(lock)


class _Reentrant:
    """A plain lock, which the thread that holds it through this object may take again."""

    def __init__(self, lock: Any) -> None:
        self._lock, self._own, self._depth = lock, threading.RLock(), 0

    def __enter__(self) -> None:
        self._own.acquire()
        try:
            if self._depth == 0:
                self._lock.acquire()
        except BaseException:  # Ctrl-C during the wait
            self._own.release()
            raise
        self._depth += 1

    def __exit__(self, *_: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._lock.release()
        self._own.release()


@dataclass(frozen=True)
class Toss:
    """The `answer` for a kernel that calls `Stream.accepts`."""

    bits: BitSource
    probability: Callable[[], Fraction]

    def __call__(self, _question: int) -> int:
        return int(self.bits.coin(*self.probability().as_integer_ratio()))


def as_source(rng: Rng) -> BitSource:
    """Return the source that an `rng=` argument stands for."""
    return rng if isinstance(rng, BitSource) else BitSource(rng)


def run_drawing(
    bits: BitSource,
    kernel: Callable[..., Result],
    *arguments: Any,
    work: int,
    answer: Answer = None,
    types: Hashable = None,
) -> Result:
    """Run a kernel whose first parameter is a stream.

    `answer` serves its calls to `ask`, and `types` is as for `runtime.runner`.
    """
    return bits._run(kernel, arguments, work, answer, types)


def tries(bits: BitSource, limit: int) -> Iterator[int]:
    """Count up to `limit` tries. Asking for the next one rejects the last, as in `retry`."""
    mark = bits._begin()
    for number in range(limit):
        yield number
        bits._reject(mark)


def _is_generator(seed: Rng) -> bool:
    return isinstance(seed, np.random.Generator | np.random.BitGenerator | np.random.RandomState)


def _bit_generator(seed: Any) -> Any:
    random = np.random
    if isinstance(seed, random.RandomState):
        return seed._bit_generator  # `default_rng` refuses one in NumPy 2.0
    if isinstance(seed, random.Generator | random.BitGenerator):
        return random.default_rng(seed).bit_generator
    try:
        return random.PCG64(seed)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"a seed must be an integer from 0 up or a NumPy generator, not {brief(seed)}"
        ) from None


def _address(function: Any) -> int:
    return ctypes.cast(function, ctypes.c_void_p).value or 0


_pending_call = threading.local()  # what `_answer_kernel` needs, for this thread's running kernel


@CFunction
def _answer_kernel(question: int) -> int:
    answer, state, errors = _pending_call.by
    try:
        state[stream.ANSWER] = answer(question)
    except BaseException as error:  # it cannot pass through compiled code, so `_run` raises it
        errors.append(error)
    return 0


public(OutOfBitsError)  # kernels import nothing but each other
