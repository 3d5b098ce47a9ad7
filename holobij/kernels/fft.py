"""The Fourier transform modulo X^L - i, for products of real polynomials of length L.

Such a product has its lower half in the real parts, and its upper half in the imaginary ones. The
order of the operations is fixed and none is fused, so every machine gets the same bits.
docs/mathematics.md bounds the error.
"""

from math import sqrt

from holobij.kernels.primitives import BUTTERFLIES, Array, bit_length, butterflies, unsigned

LEAST_ROOM = 2 * BUTTERFLIES  # entries from the start of each array that compiled code may touch
_ERROR_A_STAGE = 2.0**-49


def load(source: Array, real: Array, imaginary: Array, cosines: Array, sines: Array) -> float:
    """Write the transform of a polynomial, and return its norm."""
    for index in range(len(source)):
        real[index] = source[index]
    for index in range(len(source), len(real)):
        real[unsigned(index)] = 0.0
    for index in range(len(real)):
        imaginary[index] = 0.0
    even = odd = 0.0
    for index in range(len(real) // 2):
        even += real[2 * index] * real[2 * index]
        odd += real[2 * index + 1] * real[2 * index + 1]
    transform(real, imaginary, cosines, sines, False)
    return sqrt(even + odd)


def multiply(
    a: Array, b: Array, c: Array, d: Array, real: Array, imaginary: Array, is_new: bool
) -> None:
    """Write the product of the transforms a + bi and c + di, or add it to what is there."""
    for k in range(len(real)):
        x, y = a[k] * c[k] - b[k] * d[k], a[k] * d[k] + b[k] * c[k]
        real[k], imaginary[k] = (x, y) if is_new else (real[k] + x, imaginary[k] + y)


def add_bounds(
    target: Array, real: Array, imaginary: Array, cosines: Array, sines: Array, norms: float
) -> None:
    """Transform one or two products back, and add upper bounds on their coefficients.

    `norms` is the sum, over the products, of the product of the two factors' norms.
    """
    transform(real, imaginary, cosines, sines, True)
    error = 3 * bit_length(len(real)) * _ERROR_A_STAGE * norms
    _add_half(target, real, error)
    _add_half(target[len(real) :], imaginary, error)


def transform(real: Array, imaginary: Array, cosines: Array, sines: Array, is_back: bool) -> None:
    """Transform in place. There and back multiplies by the length."""
    half = 1 if is_back else len(real) // 2
    while 1 <= half < len(real):
        # Each of these becomes a loop of its own, with no test inside.
        if half >= BUTTERFLIES:
            _stage(real, imaginary, cosines, sines, half, is_back)
        elif half == 4:
            _stage(real, imaginary, cosines, sines, 4, is_back)
        elif half == 2:
            _stage(real, imaginary, cosines, sines, 2, is_back)
        else:
            _stage(real, imaginary, cosines, sines, 1, is_back)
        half = half * 2 if is_back else half // 2


def _add_half(target: Array, values: Array, error: float) -> None:
    scale = 1.0 / len(values)
    for index in range(min(len(target), len(values))):
        target[index] += values[index] * scale + error


def _stage(
    real: Array, imaginary: Array, cosines: Array, sines: Array, half: int, is_back: bool
) -> None:
    shift, first = bit_length(half) - 1, 0
    while first < len(real) // 2:
        low, root = first + (first & -half), (len(real) // 2 + first) >> shift
        butterflies(real, imaginary, cosines, sines, low, root, half, is_back)
        first += BUTTERFLIES
