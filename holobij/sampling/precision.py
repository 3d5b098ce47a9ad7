"""The settings that the tables of upper bounds share, for grammars and for halving."""

from typing import NamedTuple

from holobij.kernels.stream import MAX_BITS

FOR_EVER = 1 << 62  # tries


class Precision(NamedTuple):
    """Tests lower these, so that a small size takes the paths of a large one."""

    direct: int = 32  # how far products are taken term by term, before Fourier transforms take over
    slot_bits: int = MAX_BITS
