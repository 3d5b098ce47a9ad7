"""Standard tableaux of every shape. RSK takes an involution to a pair of equal tableaux."""

from collections.abc import Iterator
from dataclasses import dataclass

from holobij.algebra.classes import FamilyClass
from holobij.classical.remaining import Remaining
from holobij.classical.rsk import insert, uninsert
from holobij.classical.tableaux import TABLEAU_STATISTICS, shape_of, tableau_fault
from holobij.classical.tuples import Blocks, TupleFamily


@dataclass(frozen=True)
class _StandardTableaux(TupleFamily[Blocks]):
    """They come in the lexicographic order of their involutions.

    An order by shapes would need a sum over all partitions of n, where this needs n numbers.
    """

    name = "Tableaux"
    largest_ranked = 10_000
    statistics = TABLEAU_STATISTICS

    def objects(self, size: int) -> Iterator[Blocks]:
        return (self.at_place(size, place) for place in range(self.count(size, {})))

    def size(self, value: Blocks) -> int:
        return sum(shape_of(value))

    def fault(self, value: object) -> str | None:
        return tableau_fault(value)

    def total(self, size: int) -> int:
        return self._involution_numbers(size)[size]

    def place_of(self, value: Blocks, size: int) -> int:
        numbers, left, place = self._involution_numbers(size), Remaining(size), 0
        for point, partner in enumerate(uninsert((value, value)), 1):
            if partner >= point:
                left.take(point)
                size -= 1
            if partner > point:
                place += numbers[size] + left.take(partner) * numbers[size - 1]
                size -= 1
        return place

    def at_place(self, size: int, place: int) -> Blocks:
        numbers, left, involution = self._involution_numbers(size), Remaining(size), [0] * size
        while size:
            point = partner = left.take_at(0)
            size -= 1
            if place >= numbers[size]:
                choice, place = divmod(place - numbers[size], numbers[size - 1])
                partner, size = left.take_at(choice), size - 1
            involution[point - 1], involution[partner - 1] = partner, point
        return insert(tuple(involution))[0]

    def _involution_numbers(self, size: int) -> list[int]:
        numbers = self.memo.get(_StandardTableaux._involution_numbers, [1, 1])
        if size >= len(numbers):
            numbers = numbers.copy()  # another thread may be reading it
            for n in range(len(numbers), size + 1):
                numbers.append(numbers[-1] + (n - 1) * numbers[-2])
            self.memo[_StandardTableaux._involution_numbers] = numbers
        return numbers


standard_tableaux = FamilyClass(_StandardTableaux())
