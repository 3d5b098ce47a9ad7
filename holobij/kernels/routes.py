"""The terms that lead down from a size, in a recurrence p(n) a(n) = Σ q(n - step) a(n - step).

Exact counts would take n² bits, so a table has upper bounds in doubles, as in `derivations`. A size
takes each term with probability exactly term / entry, and what is left starts the route afresh.
"""

from typing import NamedTuple

from holobij.kernels.bounds import TINY
from holobij.kernels.derivations import slot
from holobij.kernels.primitives import Array
from holobij.kernels.stream import Stream

PLACE_BITS, LEVEL_BITS = 62, 256
_LEVEL, _ROUNDING = 2.0**LEVEL_BITS, 2.0**-52
_SPARE_ROUNDINGS = 64  # for slots that are a little too wide


class RouteRecurrence(NamedTuple):
    """Each q is a whole number, slope * size + constant. So is p, which is above 0 past `floor`."""

    steps: Array
    slopes: Array
    constants: Array
    slope: int
    constant: int
    floor: int


class RouteBounds(NamedTuple):
    """A bound is its entry times 2^(LEVEL_BITS * level). Up to the floor it is exact."""

    entries: Array
    levels: Array


def fill_bounds(recurrence: RouteRecurrence, bounds: RouteBounds) -> None:
    entries, levels = bounds.entries, bounds.levels
    slack = 1 + (2 * len(recurrence.steps) + _SPARE_ROUNDINGS) * _ROUNDING
    for size in range(recurrence.floor + 1, len(entries)):
        levels[size] = levels[size - 1] + (1 if entries[size - 1] > _LEVEL else 0)
        total = 0.0
        for index in range(len(recurrence.steps)):
            total += _term(recurrence, bounds, size, index)
        entries[size] = total / (recurrence.slope * size + recurrence.constant) * slack


def draw_route(
    bits: Stream, recurrence: RouteRecurrence, bounds: RouteBounds, route: Array, edge: Array
) -> int:
    """Write the terms from the last size of the table down to the floor, and return how many.

    For a `Toss`, `edge` has the size, the term, its sure places, and all its places.
    """
    mark, size, length = bits.begin(), len(bounds.entries) - 1, 0
    while size > recurrence.floor:
        place, end, chosen = bits.place(PLACE_BITS), 0, -1
        whole = bounds.entries[size] * (recurrence.slope * size + recurrence.constant)
        for index in range(len(recurrence.steps)):
            term = _term(recurrence, bounds, size, index)
            sure, width = slot(term, term if term > TINY else 0.0, (1 << PLACE_BITS) / whole)
            end += width
            if place < end:
                edge[0], edge[1], edge[2], edge[3] = size, index, sure, width
                chosen = index if bits.accepts(place, end - width + sure) else -1
                break
        if chosen < 0:
            bits.reject(mark)
            size, length = len(bounds.entries) - 1, 0
        else:
            route[length] = chosen
            size, length = size - recurrence.steps[chosen], length + 1
    return length


def _term(recurrence: RouteRecurrence, bounds: RouteBounds, size: int, index: int) -> float:
    """At the level of this size. A term above 0 is raised to TINY."""
    smaller = size - recurrence.steps[index]
    if smaller < 0:
        return 0.0
    term = bounds.entries[smaller] * (
        recurrence.slopes[index] * smaller + recurrence.constants[index]
    )
    if term <= 0:
        return 0.0
    for _ in range(bounds.levels[size] - bounds.levels[smaller]):
        term = max(term, TINY) / _LEVEL
    return max(term, TINY)
