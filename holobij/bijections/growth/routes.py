"""Drawing the terms of a recurrence with several steps, exactly and in linear space."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm

import numpy as np

from holobij._base.bit_source import BitSource, Toss, run_drawing
from holobij._base.memory import require_memory
from holobij._base.runtime import run
from holobij._base.weight_tables import edge_chance
from holobij.bijections.growth.rule_terms import Multiple
from holobij.classes.row_forms import Vector
from holobij.kernels.routes import (
    LEVEL_BITS,
    PLACE_BITS,
    RouteBounds,
    RouteRecurrence,
    draw_route,
    fill_bounds,
)

LARGEST_COUNT = 1 << 53  # that a double holds exactly


class Routes:
    def __init__(
        self, leading: Multiple, steps: Mapping[int, Multiple], counts: Sequence[int]
    ) -> None:
        """The recurrence holds for every size past those that have `counts`."""
        unit = lcm(*(k.denominator for multiple in (leading, *steps.values()) for k in multiple))
        rows = [(step, int(a * unit), int(b * unit)) for step, (a, b) in steps.items()]
        lengths, slopes, constants = np.array(rows, np.int64).T.copy()
        slope, constant = (int(k * unit) for k in leading)
        self._recurrence = RouteRecurrence(
            lengths, slopes, constants, slope, constant, len(counts) - 1
        )
        self._counts = counts

    def draw(self, size: int, bits: BitSource) -> tuple[int, Vector]:
        """The size to start from, and the number of each step after it, last first."""
        require_memory(16 * size, f"growing an object of size {size:,}")
        bounds = RouteBounds(np.zeros(size + 1), np.zeros(size + 1, np.int32))
        bounds.entries[: len(self._counts)] = self._counts
        run(fill_bounds, self._recurrence, bounds, work=4 * size)
        route, edge = np.empty(size, np.int32), np.zeros(4, np.int64)
        toss = Toss(bits, lambda: self._chance_at_the_edge(bounds, *edge.tolist()))
        arguments = self._recurrence, bounds, route, edge
        route = route[: run_drawing(bits, draw_route, *arguments, work=8 * size, answer=toss)]
        return size - int(np.bincount(route) @ self._recurrence.steps[: route.max() + 1]), route

    def _chance_at_the_edge(
        self, bounds: RouteBounds, size: int, index: int, sure: int, width: int
    ) -> Fraction:
        """Of accepting a place that is in a term's slot, and is not one of the sure ones."""

        def weighted(size: int, slope: int, constant: int) -> Fraction:
            return Fraction(bounds.entries[size]) * (int(slope) * size + int(constant))

        steps, slopes, constants, slope, constant, _ = self._recurrence
        smaller = size - int(steps[index])
        share = weighted(smaller, slopes[index], constants[index]) / weighted(size, slope, constant)
        share /= 1 << LEVEL_BITS * int(bounds.levels[size] - bounds.levels[smaller])
        return edge_chance(share, PLACE_BITS, sure, width)
