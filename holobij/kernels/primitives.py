"""The few operations that `compiler` replaces with a machine instruction or a handful."""

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias, TypeVar

Array: TypeAlias = Any  # a NumPy array when compiled, a memoryview when interpreted
Function = TypeVar("Function", bound=Callable[..., Any])

KEPT_APART: set[Callable[..., Any]] = set()

LANES = 32  # how many entries the operations on vectors take. None may be negative.
BUTTERFLIES = 8  # how many `butterflies` does

CFunction = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)
_function_at = cache(CFunction)


def apart(function: Function) -> Function:
    """Keep a long loop out of its callers, whose values would crowd it out of the registers."""
    KEPT_APART.add(function)
    return function


def call(address: int, argument: int) -> int:
    """Call the C function at `address`."""
    return _function_at(address)(argument)


def widen(value: int) -> int:
    """Make an array's entry a signed 64-bit integer. numba turns mixed signs into floats."""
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


def rarely(condition: bool) -> bool:
    """Hint that a condition is mostly false, so that registers go to the other path."""
    return condition


def quotient(dividend: int, divisor: int) -> int:
    """Divide numbers that are not negative, without the sign corrections of `//`."""
    return dividend // divisor


def write_bytes(array: Array, start: int, value: int) -> None:
    """Write the eight bytes of a value to an array of bytes, the least significant first."""
    for place in range(8):
        array[start + place] = value >> 8 * place & 255


def spread_bits(array: Array, start: int, bits: int, if_clear: int, if_set: int) -> None:
    """Write an entry for each of the lowest LANES bits, the least significant first."""
    for lane in range(LANES):
        array[start + lane] = if_set if bits >> lane & 1 else if_clear


def bits_below(array: Array, start: int, bound: int) -> int:
    """A bit for each of LANES entries, the first as the least significant: set if it is below."""
    return sum(1 << lane for lane in range(LANES) if array[start + lane] < bound)


def paint_below(array: Array, keys: Array, start: int, bound: int, value: int) -> None:
    """Write the value to those of LANES entries whose keys are below the bound."""
    for place in range(start, start + LANES):
        if keys[place] < bound:
            array[place] = value


def lane_total(array: Array, start: int) -> int:
    """Add up LANES entries, whose total is below 2^31."""
    return sum(array[start : start + LANES])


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
