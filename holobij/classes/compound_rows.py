"""The row form of a class, from those of its parts."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from holobij.classes.family import Family
from holobij.classes.members import size_of
from holobij.classes.nodes import Filter, Marked, Named, Node, Pointing, Product, Shifted, Sum
from holobij.classes.objects import Case
from holobij.classes.pointing import miscount, point_count
from holobij.classes.row_forms import (
    ENTRY,
    MarkedRows,
    RowForm,
    Rows,
    ShiftedRows,
    StatisticOnRows,
    Vector,
    resized,
)
from holobij.classes.walking import bottom_up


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


def rows_of(node: Node) -> RowForm:
    if (form := _form(node)) is None:
        raise ValueError(f"the objects of {node} cannot be written as rows")
    return form


def has_rows(node: Node) -> bool:
    return _form(node) is not None


@bottom_up()
def _form(node: Node) -> RowForm | None:
    forms = [form for part in node.parts if (form := _form(part)) is not None]
    if len(forms) < len(node.parts):
        return None
    match node:
        case Family():
            return node.rows()
        case Sum():
            return SumRows(dict(zip(node.terms, forms, strict=True)))
        case Product():
            return ProductRows(forms[0], forms[1], partial(size_of, node.left))
        case Shifted():
            return ShiftedRows(forms[0], node.factor.degree, node.factor.powers)
        case Pointing():
            return PointedRows(forms[0], node) if node.points.has_rows else None
        case Named():
            return forms[0]
        case Marked():
            has_rows = all(isinstance(each, StatisticOnRows) for each in node.statistics.values())
            return MarkedRows(forms[0], node.statistics) if has_rows else None
        case Filter():
            return None


class SumRows(RowForm):
    """The number of the term, then the term's row."""

    def __init__(self, forms: Mapping[Hashable, RowForm]) -> None:
        self.names, self.forms = list(forms), list(forms.values())

    def width(self, size: int) -> int:
        return 1 + max(form.width(size) for form in self.forms)

    def slots(self, size: int) -> int:
        return sum(form.slots(size) for form in self.forms)

    def block(self, size: int, start: int, stop: int) -> Rows:
        parts = []
        for number, form in enumerate(self.forms):
            slots = form.slots(size)
            if max(start, 0) < min(stop, slots):
                own = form.block(size, max(start, 0), min(stop, slots))
                part = np.zeros((len(own), self.width(size)), ENTRY)
                part[:, 0], part[:, 1 : 1 + own.shape[1]] = number, own
                parts.append(part)
            start, stop = start - slots, stop - slots
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def holds(self, rows: Rows, size: int) -> Vector:
        held = np.zeros(len(rows), bool)
        for form, which, own in self._by_term(rows):
            held[which] = form.holds(own, size)
        return held

    def encode(self, value: Case, size: int, row: Vector) -> None:
        row[0] = number = self.names.index(value.name)
        self.forms[number].encode(value.value, size, row[1:])

    def decode(self, row: Vector, size: int) -> Case:
        return Case(self.names[row[0]], self.forms[row[0]].decode(row[1:], size))

    def mark(self, name: str, rows: Rows, size: int) -> Vector:
        values = np.zeros(len(rows), np.int64)
        for form, which, own in self._by_term(rows):
            values[which] = form.mark(name, own, size)
        return values

    def most_rows(self, size: int) -> int:
        return max(form.most_rows(size) for form in self.forms)

    def layout(self) -> object:
        return SumRows, self.names, [form.layout() for form in self.forms]

    def _by_term(self, rows: Rows) -> list[tuple[RowForm, Vector, Rows]]:
        numbers = rows[:, 0].copy()
        places = [(form, np.flatnonzero(numbers == k)) for k, form in enumerate(self.forms)]
        return [(form, which, rows[which, 1:]) for form, which in places if len(which)]


@dataclass
class PointedRows(RowForm):
    """The object's row, then the point."""

    base: RowForm
    node: Pointing

    def width(self, size: int) -> int:
        return self.base.width(size) + 1

    def slots(self, size: int) -> int:
        return self.base.slots(size)

    def block(self, size: int, start: int, stop: int) -> Rows:
        values = self.base.block(size, start, stop)
        shape = len(values), self.node.points.bound(size)
        which, points = (index.ravel() for index in np.indices(shape))
        allowed = self.node.points.allows(values, size, which, points)
        counts = allowed.reshape(shape).sum(axis=1)
        if self.node.points.count is not None and len(values):
            self._verify_counts(values, counts, size)
        rows = np.repeat(np.pad(values, ((0, 0), (0, 1))), counts, axis=0)
        rows[:, -1] = points[allowed]
        return rows

    def holds(self, rows: Rows, size: int) -> Vector:
        points = rows[:, self.base.width(size)].copy()
        held = self.base.holds(rows, size) & (points >= 0) & (points < self.node.points.bound(size))
        which = np.flatnonzero(held)
        held[which] = self.node.points.allows(rows, size, which, points[which])
        return held

    def encode(self, value: Any, size: int, row: Vector) -> None:
        row[self.base.width(size)] = self.node.points.point_of(value, size)
        self.base.encode(self.node.points.value_of(value), size, row)

    def decode(self, row: Vector, size: int) -> Any:
        point = int(row[self.base.width(size)])
        return self.node.points.join(self.base.decode(row, size), point, size)

    def mark(self, name: str, rows: Rows, size: int) -> Vector:
        return self.base.mark(name, rows, size)

    def most_rows(self, size: int) -> int:
        return self.base.most_rows(size) * self.node.points.bound(size)

    def layout(self) -> object:
        return self.node.points, self.base.layout()

    def _verify_counts(self, values: Rows, counts: Vector, size: int) -> None:
        names = self.node.points.count_marks
        facts = np.column_stack([counts, *(self.base.mark(name, values, size) for name in names)])
        for first in sorted(np.unique(facts, axis=0, return_index=True)[1]):
            listed, *marks = facts[first].tolist()
            declared = point_count(self.node, size, dict(zip(names, marks, strict=True)))
            if listed != declared:
                raise miscount(self.node, self.base.decode(values[first], size), listed, declared)
