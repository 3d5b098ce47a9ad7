"""Pairs as rows: the size of the first, its row, and then the row of the second."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from holobij.structure.row_forms import ENTRY, RowForm, Rows, Vector, resized


class ProductRows(RowForm):
    """A slot is one row on the left, with one slot on the right.

    Each slot on the left has room for `most_rows` rows, so some slots here are empty.
    """

    def __init__(self, left: RowForm, right: RowForm, left_size_of: Callable[[Any], int]) -> None:
        self.left, self.right, self._left_size_of = left, right, left_size_of
        self._known: dict[int, _Extent] = {}

    def width(self, size: int) -> int:
        return self._extent(size).width

    def slots(self, size: int) -> int:
        return sum(self._extent(size).slots.values())

    def most_rows(self, size: int) -> int:
        return self._extent(size).most_rows

    def block(self, size: int, start: int, stop: int) -> Rows:
        parts = [np.empty((0, self.width(size)), ENTRY)]
        for left_size, slots in self._extent(size).slots.items():
            own = max(start, 0), min(stop, slots)
            for firsts, seconds in self._runs(left_size, size - left_size, *own):
                halves = np.repeat(firsts, len(seconds), 0), np.tile(seconds, (len(firsts), 1))
                parts.append(resized(self.joined(left_size, size, *halves), self.width(size)))
            start, stop = start - slots, stop - slots
        return np.concatenate(parts)

    def holds(self, rows: Rows, size: int) -> Vector:
        held = np.zeros(len(rows), bool)
        for left_size, which, firsts, seconds in self.halves(rows, size):
            held[which] = self.left.holds(firsts, left_size)
            held[which] &= self.right.holds(seconds, size - left_size)
        return held

    def encode(self, value: tuple[Any, Any], size: int, row: Vector) -> None:
        row[0] = left_size = self._left_size_of(value[0])
        self.left.encode(value[0], left_size, row[1:])
        self.right.encode(value[1], size - left_size, row[1 + self.left.width(left_size) :])

    def decode(self, row: Vector, size: int) -> tuple[Any, Any]:
        left_size = int(row[0])
        second = self.right.decode(row[1 + self.left.width(left_size) :], size - left_size)
        return self.left.decode(row[1:], left_size), second

    def mark(self, name: str, rows: Rows, size: int) -> Vector:
        values = np.zeros(len(rows), np.int64)
        for left_size, which, firsts, seconds in self.halves(rows, size):
            values[which] = self.left.mark(name, firsts, left_size)
            values[which] += self.right.mark(name, seconds, size - left_size)
        return values

    def layout(self) -> object:
        return ProductRows, self.left.layout(), self.right.layout()

    def halves(self, rows: Rows, size: int) -> Iterator[tuple[int, Vector, Rows, Rows]]:
        """For each size on the left: that size, which rows have it, and their two halves."""
        for left_size in self._extent(size).slots:
            if len(which := np.flatnonzero(rows[:, 0] == left_size)):
                middle = 1 + self.left.width(left_size)
                end = middle + self.right.width(size - left_size)
                yield left_size, which, rows[which, 1:middle], rows[which, middle:end]

    def joined(self, left_size: int, size: int, firsts: Rows, seconds: Rows) -> Rows:
        """Undo `halves`."""
        firsts = firsts[:, : self.left.width(left_size)]
        seconds = seconds[:, : self.right.width(size - left_size)]
        return np.hstack([np.full((len(firsts), 1), left_size, firsts.dtype), firsts, seconds])

    def _runs(
        self, left_size: int, right_size: int, start: int, stop: int
    ) -> Iterator[tuple[Rows, Rows]]:
        """Cover these slots with blocks, in which each first goes with each second."""
        per_row = self.right.slots(right_size)
        per_slot = per_row * self.left.most_rows(left_size)
        while start < stop:
            slot, within = divmod(start, per_slot)
            row, first = divmod(within, per_row)
            last = per_row
            if within == 0 and (slots := (stop - start) // per_slot):
                firsts, covered = self.left.block(left_size, slot, slot + slots), slots * per_slot
            else:
                firsts = self.left.block(left_size, slot, slot + 1)[row:]
                if first == 0 and (rows := min(stop - start, per_slot - within) // per_row):
                    firsts, covered = firsts[:rows], rows * per_row
                else:
                    last = min(per_row, first + stop - start)
                    firsts, covered = firsts[:1], last - first
            if len(firsts):
                yield firsts, self.right.block(right_size, first, last)
            start += covered

    def _extent(self, size: int) -> "_Extent":
        if size not in self._known:
            left, right, slots = self.left, self.right, {}
            for k in range(size + 1):
                if number := left.slots(k) * left.most_rows(k) * right.slots(size - k):
                    slots[k] = number
            width = 1 + max((left.width(k) + right.width(size - k) for k in slots), default=0)
            most_rows = max((right.most_rows(size - k) for k in slots), default=0)
            self._known[size] = _Extent(slots, width, most_rows)
        return self._known[size]


class _Extent(NamedTuple):
    slots: dict[int, int]  # by the size on the left, where there are any
    width: int
    most_rows: int
