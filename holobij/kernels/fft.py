"""The Fourier transform modulo X^L - i, for products of real polynomials of length L.

Such a product has its lower half in the real parts, and its upper half in the imaginary ones. The
order of the operations is fixed and none is fused, so every machine gets the same bits.
docs/mathematics.md bounds the error.
"""

from holobij.kernels.primitives import BUTTERFLIES, Array, bit_length, butterflies

LEAST_ROOM = 2 * BUTTERFLIES  # entries from the start of each array that compiled code may touch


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


def _stage(
    real: Array, imaginary: Array, cosines: Array, sines: Array, half: int, is_back: bool
) -> None:
    shift, first = bit_length(half) - 1, 0
    while first < len(real) // 2:
        low, root = first + (first & -half), (len(real) // 2 + first) >> shift
        butterflies(real, imaginary, cosines, sines, low, root, half, is_back)
        first += BUTTERFLIES
