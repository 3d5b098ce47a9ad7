"""The arrays that grafting works in, and the limit that they set."""

import numpy as np
from numpy.typing import NDArray

from holobij.kernels.flatten_binary import BLOCK
from holobij.kernels.grafts import MAX_NODES
from holobij.support.memory import ALWAYS_FITS, require_memory
from holobij.support.text import brief

LINK_BYTES = 8  # a node, for the two arrays
_SPARE_LINKS = 4  # TOP, a try that overshoots, and the bottom of the flattening stack


def require_within_limit(nodes: int) -> None:
    if nodes > MAX_NODES:
        raise ValueError(f"a tree can have up to {MAX_NODES:,} nodes, not {brief(nodes)}")


def link_arrays(nodes: int) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    """Return the links of a tree of so many nodes, and scratch space of the same length."""
    if LINK_BYTES * nodes > ALWAYS_FITS:
        require_within_limit(nodes)
        require_memory(LINK_BYTES * nodes, f"grafting a tree of {nodes:,} nodes")
    length = nodes + _SPARE_LINKS + min(nodes, BLOCK)  # `flatten_binary` copies a block aside
    return np.empty(length, np.uint32), np.empty(length, np.uint32)
