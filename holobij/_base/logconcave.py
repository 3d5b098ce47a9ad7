"""Exact draws from a log-concave law on the integers, known only by the ratios of its weights."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import prod

from holobij._base.bit_source import BitSource
from holobij._base.weight_tables import PRECISION, WeightTable, from_cells, table_of

_EXACT_TABLE_LENGTH = 32  # a shorter range gets a table of its exact weights


@dataclass(frozen=True)
class LogConcave:
    """Weights w(0) to w(last), where `ratio(m)` is w(m + 1) / w(m) as a pair, and decreases."""

    last: int
    ratio: Callable[[int], tuple[int, int]]
    precision: int = PRECISION

    @cached_property
    def table(self) -> WeightTable:
        if self.last >= _EXACT_TABLE_LENGTH:
            return self.rounded_table
        ratios = list(map(self.ratio, range(self.last)))
        weights = [prod(below for _, below in ratios)]
        for above, below in ratios:
            weights.append(weights[-1] // below * above)
        return table_of(weights, self.precision)

    @cached_property
    def rounded_table(self) -> WeightTable:
        """Cells for the values near the mode. Every value has two more units within the tie."""
        first, cells = self._window

        def break_tie(bits: BitSource) -> int:
            m = bits.below(self.last + 1)
            return m if self.keeps_remainder(bits, m) else self.draw(bits)

        return from_cells(first, [*cells, 2 * (self.last + 1)], break_tie)

    def keeps_remainder(self, bits: BitSource, m: int) -> bool:
        """Return True with probability half of what the rounded table's cell for m falls short."""
        first, cells = self._window
        cell = cells[m - first] if 0 <= m - first < len(cells) else 0
        return self._coin(bits, m, self._mode_bits - 1, Fraction(cell, 2))

    @property
    def mode_units(self) -> int:
        """The weight of the mode, in the units of the rounded table."""
        return 1 << self._mode_bits

    @cached_property
    def mode(self) -> int:
        def falls(m: int) -> bool:
            above, below = self.ratio(m)
            return above <= below

        return bisect_left(range(self.last), True, key=falls)

    @cached_property
    def width(self) -> int:
        """A step s with w(mode ± s) <= w(mode) / 2. By concavity, each further step halves w."""

        def distance_to_half(end: int) -> int:
            bound, distance = 1 << 64, 1
            for above, below in self._ratios_towards(end):
                bound = -(-bound * above // below)
                if bound <= 1 << 63:
                    break
                distance += 1
            return distance

        return max(distance_to_half(0), distance_to_half(self.last))

    def draw(self, bits: BitSource) -> int:
        """Draw by rejection under a staircase that halves at each step. A few tries suffice."""
        return bits.retry(self._try)

    def _try(self, bits: BitSource) -> int | None:
        upwards = bits.bits(1)
        room = self.last + 1 - self.mode if upwards else self.mode
        steps = 0
        while steps * self.width < room and bits.bits(1):
            steps += 1
        distance = steps * self.width + bits.below(self.width)
        if distance >= room:
            return None
        m = self.mode + distance if upwards else self.mode - 1 - distance
        return m if self._coin(bits, m, steps) else None

    def _coin(self, bits: BitSource, m: int, doublings: int, less: Fraction = Fraction(0)) -> bool:
        """Return True with probability 2^doublings w(m) / w(mode) - less."""
        # The exact product is huge, and is needed only within two units of its rounded value.
        whole = 1 << self.precision
        rounded = [whole << doublings, *self._rounded_towards(m, self.precision + doublings)]
        reached = rounded[-1] if len(rounded) > abs(m - self.mode) else 0
        sure = min(max(reached - int(less * whole), 0), whole)
        unsure = min(2, whole - sure)
        if (verdict := bits.choice([sure, unsure, whole - sure - unsure])) != 1:
            return verdict == 0
        ratios = list(self._ratios_towards(m))
        above, below = prod(a for a, _ in ratios), prod(b for _, b in ratios)
        excess = (above * whole << doublings) - (sure + int(less * whole)) * below
        return bits.coin(excess, unsure * below)

    @cached_property
    def _mode_bits(self) -> int:
        return max(2, self.precision - self.width.bit_length() + 4)

    @cached_property
    def _window(self) -> tuple[int, list[int]]:
        """The first value with a cell, and the cells: each within two units below its weight."""
        down, up = (list(self._rounded_towards(end, self._mode_bits)) for end in (0, self.last))
        cells = [*reversed(down), self.mode_units, *up]
        return self.mode - len(down), [min(cell, self.mode_units - 2) for cell in cells]

    def _rounded_towards(self, end: int, scale_bits: int) -> Iterator[int]:
        """Yield 2^scale_bits w(m) / w(mode), less than 2 too low, outwards until that is 0."""
        spare = self.last.bit_length()  # each step loses under one of these finer units
        value = 1 << (scale_bits + spare)
        for above, below in self._ratios_towards(end):
            value = value * above // below
            if value >> spare == 0:
                return
            yield value >> spare

    def _ratios_towards(self, m: int) -> Iterator[tuple[int, int]]:
        """The factors of w(m) / w(mode), outwards from the mode. None is above 1."""
        if m >= self.mode:
            return map(self.ratio, range(self.mode, m))
        return (self.ratio(k)[::-1] for k in range(self.mode - 1, m - 1, -1))
