"""Parking functions: n cars each prefer one of the spots 1 to n, and all find one at or past it."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from holobij.catalog.permutation_statistics import ascents, descents, fixed_points
from holobij.catalog.remaining import Remaining
from holobij.catalog.tuples import MixedRadixFamily, Numbers, are_positive
from holobij.classes.combinatorial_class import FamilyClass
from holobij.classes.statistics import by_their_names


def area(preferences: Numbers) -> int:
    """How far the cars go past their preferences, in all."""
    return sum(spot - preference for spot, preference in enumerate(preferences, 1))


def dinv(preferences: Numbers) -> int:
    """Lay the cars out by preference and then by number, each in the diagonal row - preference.

    This counts the pairs in one diagonal whose later car is larger, and the pairs whose later car
    is smaller and in the next diagonal down.
    """
    cars = sorted(range(len(preferences)), key=preferences.__getitem__)
    keys = [(row - preferences[car], car) for row, car in enumerate(cars, 1)]
    ordered, earlier, total = sorted(keys), Remaining(len(keys)), 0
    for diagonal, car in reversed(keys):
        # In sorted order, a car's partners are one run in its own diagonal and one in the next.
        start, own = (bisect_left(ordered, (diagonal, k)) for k in (0, car))
        after = bisect_left(ordered, (diagonal + 1, car))
        end = bisect_left(ordered, (diagonal + 2, 0))
        total += earlier.take(own + 1) - earlier.below(start + 1)
        total += earlier.below(end + 1) - earlier.below(after + 1)
    return total


def lucky_cars(preferences: Numbers) -> int:
    """The cars that get the spot that they prefer."""
    free, lucky = Remaining(len(preferences)), 0
    for preference in preferences:
        lucky += free.take_at(free.below(preference)) == preference
    return lucky


def ones(preferences: Numbers) -> int:
    return preferences.count(1)


def ties(preferences: Numbers) -> int:
    """The cars that prefer the same spot as the one before."""
    return sum(a == b for a, b in pairwise(preferences))


def distinct_values(preferences: Numbers) -> int:
    return len(set(preferences))


@dataclass(frozen=True)
class _ParkingFunctions(MixedRadixFamily[Numbers]):
    """The digits are Pollak's: the steps from one preference to the next, modulo n + 1.

    On a circle of n + 1 spots, they fix the preferences up to a rotation, and exactly one rotation
    leaves the last spot empty.
    """

    name = "Parking"
    statistics = by_their_names(
        area, dinv, lucky_cars, ones, ties, descents, ascents, fixed_points, distinct_values
    )

    def fault(self, value: object) -> str | None:
        if not are_positive(value):
            return "it is not a tuple of positive integers"
        for spot, preference in enumerate(sorted(value), 1):
            if preference > spot:
                return f"it needs {spot} or more entries of at most {spot}"
        return None

    def radices(self, size: int) -> Sequence[int]:
        return [size + 1] * (size - 1)

    def encode(self, value: Numbers) -> Sequence[int]:
        return [(b - a) % (len(value) + 1) for a, b in pairwise(map(int, value))]

    def decode(self, digits: Sequence[int], size: int) -> Numbers:
        spots = size + 1
        wanted = [total % spots for total in accumulate(digits, initial=0)][:size]
        demand = Counter(wanted)
        surplus = list(accumulate(demand[spot] - 1 for spot in range(spots)))
        empty = surplus.index(min(surplus))
        return tuple([(spot - empty) % spots for spot in wanted])


parking_functions = FamilyClass(_ParkingFunctions())
