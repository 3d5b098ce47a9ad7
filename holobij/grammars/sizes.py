"""Which sizes have objects. From some size on they repeat, and that is proved and then used."""

from itertools import count, islice
from typing import NamedTuple

from holobij.grammars.series import Series
from holobij.grammars.system import System

_LONGEST_GAP = 100_000  # a nearest size that is farther off goes unnamed


class _Known(NamedTuple):
    masks: list[int]  # for each state, a bit for each size below `length`
    length: int
    period: int | None  # with which every state repeats, from length / 4 on and for ever


class Sizes:
    """The sizes of a system in which every state has an object."""

    def __init__(self, system: System) -> None:
        self._system, self._series = system, Series(system, reduce=_at_most_one)
        self._known = _Known([], 0, None)

    def __contains__(self, size: int) -> bool:
        return self.of_state(0, size)

    def of_state(self, state: int, size: int) -> bool:
        if not self._system.least[state] <= size <= self._system.greatest[state]:
            return False
        _, length, period = self._reaching(size)
        if period and size >= length:
            size = length - period + (size - length) % period
        return bool(self._series.up_to(length - 1)[state][size])

    def period(self, largest: int) -> int:
        """A period of all the states, or 1 if none shows by this size."""
        return self._reaching(largest).period or 1

    def nearest(self, size: int) -> list[int]:
        """The next size below and the next above, where they exist."""
        least, greatest = self._system.least[0], self._system.greatest[0]
        if not least <= size <= greatest:
            return [least if size < least else int(greatest)]
        sides = (islice(count(size + step, step), _LONGEST_GAP) for step in (-1, 1))
        found = (next((other for other in side if other in self), None) for side in sides)
        return [other for other in found if other is not None]

    def _reaching(self, size: int) -> _Known:
        known = self._known
        while known.period is None and known.length <= size:
            length = max(16, 2 * known.length)
            rows = self._series.up_to(length - 1)
            masks = [int("".join(map(str, row[length - 1 :: -1])), 2) for row in rows]
            self._known = known = _Known(masks, length, self._period_of(masks, length))
        return known

    def _period_of(self, masks: list[int], length: int) -> int | None:
        """Sets that repeat from T with period p have sums that repeat from 2T + p.

        So if the known sizes repeat for long enough, their periodic extensions solve the system,
        which has only one solution.
        """
        start = length // 4
        if max(option.size for _, option in self._system.options) > start:
            return None
        tails = {mask >> start for mask in masks}
        for period in range(1, length // 8 + 1):
            compared = (1 << length - start - period) - 1
            if all(tail & compared == tail >> period for tail in tails):
                return period
        return None


def _at_most_one(number: object) -> int:
    return 1 if number else 0
