"""The few operations that `compiler` replaces with a machine instruction or a handful."""

import ctypes
from functools import cache
from typing import Any, TypeAlias

Array: TypeAlias = Any  # a NumPy array when compiled, a memoryview when interpreted

LANES = 32  # how many entries `spread_bits` writes
BUTTERFLIES = 8  # how many `butterflies` does

CFunction = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)
_function_at = cache(CFunction)


def call(address: int, argument: int) -> int:
    """Call the C function at `address`."""
    return _function_at(address)(argument)


def widen(value: int) -> int:
    """Make an array's entry a signed 64-bit integer. numba turns mixed signs into floats."""
    return value


def narrow(value: int) -> int:
    """Keep a value that fits in 31 bits as 32, so that a vector holds twice as many."""
    return value


def unsigned(index: int) -> int:
    """Say that an index is not negative, which avoids the test for counting from the end."""
    return index


def bit_length(value: int) -> int:
    return value.bit_length()


def bit_count(value: int) -> int:
    return value.bit_count()


def either(condition: bool, if_true: int, if_false: int) -> int:
    """Choose without a branch, where the condition is a coin toss that no processor predicts."""
    return if_true if condition else if_false


def quotient(dividend: int, divisor: int) -> int:
    """Divide numbers that are not negative, without the sign corrections of `//`."""
    return dividend // divisor


def spread_bits(array: Array, start: int, bits: int, if_clear: int, if_set: int) -> None:
    """Write an entry for each of the lowest LANES bits, the least significant first."""
    for lane in range(LANES):
        array[start + lane] = if_set if bits >> lane & 1 else if_clear


def butterflies(
    real: Array,
    imaginary: Array,
    cosines: Array,
    sines: Array,
    low: int,
    root: int,
    half: int,
    is_back: bool,
) -> None:
    """Do BUTTERFLIES steps of a Fourier stage, from the entry `low` on.

    A step pairs x with the y that is `half` later. It makes x ± ry of them, or x + y and (x - y)/r.
    Each block of 2 * `half` entries has its own r, from the place `root` on.
    """
    for step in range(min(BUTTERFLIES, len(real) // 2)):
        x, own = low + step + (step & -half), root + step // half
        y = x + half
        real[x], imaginary[x], real[y], imaginary[y] = butterfly(
            real[x], imaginary[x], real[y], imaginary[y], cosines[own], sines[own], is_back
        )


def butterfly(a: Any, b: Any, c: Any, d: Any, cosine: Any, sine: Any, is_back: bool) -> Any:
    """One step, on x = a + bi and y = c + di. The compiler runs this on vectors."""
    if is_back:
        e, f = a - c, b - d
        return a + c, b + d, e * cosine + f * sine, f * cosine - e * sine
    e, f = c * cosine - d * sine, c * sine + d * cosine
    return a + e, b + f, a - e, b - f


def prefetch(array: Array, index: int) -> None:
    """Hint that an entry will soon be read. The index may be out of range."""
