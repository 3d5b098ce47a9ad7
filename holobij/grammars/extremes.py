"""The most that the tokens of an object can add up to, at each size."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from holobij.grammars.system import Pair, System
from holobij.kernels.systems import NONE


def highest_totals(system: System, gains: Mapping[int, int], largest: int) -> NDArray[np.float64]:
    """A row for each state, by size, with -inf where it has no object. A gain is 0 by default."""
    totals = np.full((len(system.states) + 1, largest + 1), -np.inf)
    totals[NONE, 0] = 0
    for size in range(largest + 1):
        for number in system.order:
            if isinstance(state := system.states[number], Pair):
                sums = totals[state.left, : size + 1] + totals[state.right, size::-1]
                totals[number, size] = sums.max()
            else:
                fitting = (option for option in state if option.size <= size)
                each = [
                    gains.get(token, 0) + totals[then, size - own] for token, own, then in fitting
                ]
                totals[number, size] = max(each, default=-np.inf)
    return totals[:-1]
