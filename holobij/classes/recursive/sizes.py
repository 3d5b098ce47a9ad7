"""Which sizes have objects, and the most that their tokens can add up to."""

from collections.abc import Mapping
from itertools import count, islice
from math import lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from holobij._base.memory import require_memory
from holobij._base.runtime import run
from holobij.classes.specification.normal_form import NormalForm, Pair
from holobij.kernels.normal_forms import NONE, find_sizes

_LONGEST_GAP = 100_000  # a nearest size that is farther off goes unnamed
_FIRST_LENGTH = 16


class _Known(NamedTuple):
    exists: NDArray[np.bool_]  # by state and by size
    period: int | None  # with which every state repeats, from a quarter of those sizes on


class Sizes:
    """The sizes of a normal form in which every state has an object."""

    def __init__(self, normal_form: NormalForm) -> None:
        self._normal_form = normal_form
        self._known = _Known(np.zeros((len(normal_form.states), 0), np.bool_), None)

    def __contains__(self, size: int) -> bool:
        return self.of_state(0, size)

    def of_state(self, state: int, size: int) -> bool:
        normal_form = self._normal_form
        if not normal_form.least[state] <= size <= normal_form.greatest[state]:
            return False
        if (size - normal_form.least[state]) % (normal_form.steps[state] or 1):
            return False
        exists, period = self._reaching(size)
        if period and size >= (length := exists.shape[1]):
            size = length - period + (size - length) % period
        return bool(exists[state, size])

    def period(self, largest: int) -> int:
        """A period of all the states, or 1 if none shows by this size."""
        return self._reaching(largest).period or 1

    def nearest(self, size: int) -> list[int]:
        """The next size below and the next above, where they exist."""
        least, greatest = self._normal_form.least[0], self._normal_form.greatest[0]
        if not least <= size <= greatest:
            return [least if size < least else int(greatest)]
        sides = (islice(count(size + step, step), _LONGEST_GAP) for step in (-1, 1))
        found = (next((other for other in side if other in self), None) for side in sides)
        return [other for other in found if other is not None]

    def _reaching(self, size: int) -> _Known:
        known, normal_form = self._known, self._normal_form
        while known.period is None and (start := known.exists.shape[1]) <= size:
            length = max(_FIRST_LENGTH, 2 * start)
            require_memory(length * len(normal_form.states), f"finding the sizes up to {size:,}")
            exists = np.pad(known.exists, ((0, 0), (0, length - start)))
            steps = np.array([min(step, length) or 1 for step in normal_form.steps], np.int64)
            arguments = (
                normal_form.rules(length),
                np.array(normal_form.order, np.int64),
                steps,
                exists,
            )
            run(find_sizes, *arguments, start, length, work=exists.size)
            self._known = known = _Known(exists, self._period_of(exists))
        return known

    def _period_of(self, exists: NDArray[np.bool_]) -> int | None:
        """Sets that repeat from T with period p have sums that repeat from 2T + p.

        So if the known sizes repeat for long enough, their periodic extensions solve the system,
        which has only one solution.
        """
        length = exists.shape[1]
        if max(option.size for _, option in self._normal_form.options) > length // 4:
            return None
        period = 1
        for tail in {row[length // 4 :].tobytes() for row in exists}:
            # If a short period exists, the first half comes again at the least one.
            own = tail.find(tail[: len(tail) // 2], 1)
            period = lcm(period, own)
            if own < 0 or period > length // 8 or tail[own:] != tail[:-own]:
                return None
        return period


def highest_totals(
    normal_form: NormalForm, gains: Mapping[int, int], largest: int
) -> NDArray[np.float64]:
    """A row for each state, by size, with -inf where it has no object. A gain is 0 by default."""
    totals = np.full((len(normal_form.states) + 1, largest + 1), -np.inf)
    totals[NONE, 0] = 0
    for size in range(largest + 1):
        for number in normal_form.order:
            if isinstance(state := normal_form.states[number], Pair):
                sums = totals[state.left, : size + 1] + totals[state.right, size::-1]
                totals[number, size] = sums.max()
            else:
                fitting = (option for option in state if option.size <= size)
                each = [
                    gains.get(token, 0) + totals[then, size - own] for token, own, then in fitting
                ]
                totals[number, size] = max(each, default=-np.inf)
    return totals[:-1]
