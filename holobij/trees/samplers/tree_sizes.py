"""Which sizes a tree with given arities can have: one more than a sum of its arities."""

from collections.abc import Sequence
from math import gcd

import numpy as np
from numpy.typing import NDArray

from holobij._base.text import nearest_hint


def arity_sums(arities: Sequence[int], bound: int) -> NDArray[np.bool_]:
    """Flag each number below the bound that is a sum of the arities."""
    flags = np.zeros(bound, np.bool_)
    flags[0] = True
    for arity in arities:
        if 0 < arity < bound and not flags[arity]:
            while arity < bound:
                flags[arity:] |= flags[:-arity].copy()
                arity *= 2
    return flags


def nearest_sizes(arities: Sequence[int], size: int) -> list[int]:
    """Return [size] if a tree has it, and else the sizes next below and above that one has."""
    if not (inner := [arity for arity in arities if arity]):
        return [1]
    edges, step = size - 1, gcd(*inner)
    if edges > min(inner) * max(inner) // step:  # past Schur's bound, every multiple is a sum
        below, above = edges - edges % step, edges + -edges % step
    elif edges < min(inner):  # which may be huge
        below, above = 0, min(inner) if edges else 0
    else:
        sums = np.flatnonzero(arity_sums(inner, edges + min(inner) + 1))
        below, above = int(sums[sums <= edges][-1]), int(sums[sums >= edges][0])
    return sorted({below + 1, above + 1})


def require_size(arities: Sequence[int], size: int, roots: int = 1) -> None:
    """A forest of so many trees must be able to have this size."""
    nearest = [own + roots - 1 for own in nearest_sizes(arities, size - roots + 1)]
    if nearest != [size]:
        raise ValueError(
            f"no {tree_or_forest(roots)} with these arities has {size} nodes{nearest_hint(nearest)}"
        )


def tree_or_forest(roots: int) -> str:
    return "tree" if roots == 1 else f"forest of {roots} trees"
