"""The row form of a class, from those of its parts."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from holobij.structure.family import Family
from holobij.structure.members import size_of
from holobij.structure.nodes import Filter, Marked, Named, Node, Pointing, Product, Shifted, Sum
from holobij.structure.objects import Case
from holobij.structure.pointing import miscount, point_count
from holobij.structure.product_rows import ProductRows
from holobij.structure.row_forms import (
    ENTRY,
    MarkedRows,
    RowForm,
    Rows,
    ShiftedRows,
    StatisticOnRows,
    Vector,
)
from holobij.structure.walking import bottom_up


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
        allowed = self.node.points.allows(values, which, points)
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
        held[which] = self.node.points.allows(rows, which, points[which])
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
