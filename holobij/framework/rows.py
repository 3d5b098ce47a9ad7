"""Objects as rows of integers, so that millions of them are checked with no Python loop.

A row is read knowing the size of its object, and may have unused entries at its end. Rows come in
strictly increasing lexicographic order, which rules out duplicates in bounded memory. They are
addressed by *slots*: a slot is the rank of an object before pointing, and holds all its points.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from holobij.framework.objects import Case

if TYPE_CHECKING:
    from holobij.framework.pointing import PointedClass

Rows: TypeAlias = NDArray[Any]
Vector: TypeAlias = NDArray[Any]
ENTRY = np.int32


class RowForm(ABC):
    """How the objects of one class are written as rows."""

    @abstractmethod
    def width(self, size: int) -> int: ...

    @abstractmethod
    def slots(self, size: int) -> int: ...

    @abstractmethod
    def block(self, size: int, start: int, stop: int) -> Rows:
        """The rows in the slots from `start` to `stop`, of which there is at least one."""

    @abstractmethod
    def holds(self, rows: Rows, size: int) -> Vector:
        """Which of these rows, whatever they contain, are objects of the size."""

    @abstractmethod
    def encode(self, value: Any, size: int, row: Vector) -> None: ...

    @abstractmethod
    def decode(self, row: Vector, size: int) -> Any: ...

    def mark(self, name: str, rows: Rows, size: int) -> Vector:
        return np.zeros(len(rows), np.int64)


class UnitRows(RowForm):
    """The object `()` of size 0."""

    def width(self, size: int) -> int:
        return 0

    def slots(self, size: int) -> int:
        return int(size == 0)

    def block(self, size: int, start: int, stop: int) -> Rows:
        return np.empty((1, 0), ENTRY)

    def holds(self, rows: Rows, size: int) -> Vector:
        return np.full(len(rows), size == 0)

    def encode(self, value: Any, size: int, row: Vector) -> None:
        """An empty row says it all."""

    def decode(self, row: Vector, size: int) -> Any:
        return ()


@dataclass
class ShiftedRows(RowForm):
    base: RowForm
    degree: int
    powers: Mapping[str, int]

    def width(self, size: int) -> int:
        return self.base.width(size - self.degree) if size >= self.degree else 0

    def slots(self, size: int) -> int:
        return self.base.slots(size - self.degree) if size >= self.degree else 0

    def block(self, size: int, start: int, stop: int) -> Rows:
        return self.base.block(size - self.degree, start, stop)

    def holds(self, rows: Rows, size: int) -> Vector:
        if size < self.degree:
            return np.zeros(len(rows), bool)
        return self.base.holds(rows, size - self.degree)

    def encode(self, value: Any, size: int, row: Vector) -> None:
        self.base.encode(value, size - self.degree, row)

    def decode(self, row: Vector, size: int) -> Any:
        return self.base.decode(row, size - self.degree)

    def mark(self, name: str, rows: Rows, size: int) -> Vector:
        return self.base.mark(name, rows, size - self.degree) + self.powers.get(name, 0)


class MarkedRows(ShiftedRows):
    """The rows of `base`, with marks from statistics that have an `on_rows` method."""

    def __init__(self, base: RowForm, statistics: Mapping[str, Any]) -> None:
        super().__init__(base, 0, {})
        self.statistics = statistics

    def mark(self, name: str, rows: Rows, size: int) -> Vector:
        if name in self.statistics:
            return self.statistics[name].on_rows(rows[:, : self.width(size)])
        return self.base.mark(name, rows, size)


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

    def _by_term(self, rows: Rows) -> list[tuple[RowForm, Vector, Rows]]:
        numbers = rows[:, 0].copy()
        places = [(form, np.flatnonzero(numbers == k)) for k, form in enumerate(self.forms)]
        return [(form, which, rows[which, 1:]) for form, which in places if len(which)]


@dataclass
class PointedRows(RowForm):
    """The object's row, then the point."""

    base: RowForm
    pointed: "PointedClass"

    def width(self, size: int) -> int:
        return self.base.width(size) + 1

    def slots(self, size: int) -> int:
        return self.base.slots(size)

    def block(self, size: int, start: int, stop: int) -> Rows:
        values = self.base.block(size, start, stop)
        which, points = np.indices((len(values), self.pointed._point_bound(size))).reshape(2, -1)
        allowed = self.pointed._allows(values, which, points)
        counts = allowed.reshape(len(values), -1).sum(axis=1)
        if self.pointed.formula is not None:
            self._verify_counts(values, counts, size)
        rows = np.repeat(np.pad(values, ((0, 0), (0, 1))), counts, axis=0)
        rows[:, -1] = points[allowed]
        return rows

    def holds(self, rows: Rows, size: int) -> Vector:
        points = rows[:, self.base.width(size)].copy()
        held = (
            self.base.holds(rows, size) & (points >= 0) & (points < self.pointed._point_bound(size))
        )
        which = np.flatnonzero(held)
        held[which] = self.pointed._allows(rows, which, points[which])
        return held

    def encode(self, value: Any, size: int, row: Vector) -> None:
        bare, row[self.base.width(size)] = self.pointed._split(value)
        self.base.encode(bare, size, row)

    def decode(self, row: Vector, size: int) -> Any:
        return self.pointed._join(self.base.decode(row, size), int(row[self.base.width(size)]))

    def mark(self, name: str, rows: Rows, size: int) -> Vector:
        return self.base.mark(name, rows, size)

    def _verify_counts(self, values: Rows, counts: Vector, size: int) -> None:
        names = self.pointed.formula_marks
        facts = np.column_stack([counts, *(self.base.mark(name, values, size) for name in names)])
        for first in sorted(np.unique(facts, axis=0, return_index=True)[1]):
            listed, *marks = facts[first].tolist()
            declared = self.pointed._point_count(size, dict(zip(names, marks, strict=True)))
            if listed != declared:
                raise self.pointed._miscount(
                    self.base.decode(values[first], size), listed, declared
                )
