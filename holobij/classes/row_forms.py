"""Objects as rows of integers, so that millions of them are checked with no Python loop.

A row is read knowing the size of its object, and may have unused entries at its end. Rows come in
strictly increasing lexicographic order, which rules out duplicates in bounded memory. They are
addressed by *slots*: a slot is the rank of an object before pointing, and holds all its points.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Rows: TypeAlias = NDArray[Any]
Vector: TypeAlias = NDArray[Any]
Tokens: TypeAlias = NDArray[np.int32]
Offsets: TypeAlias = NDArray[np.int64]  # where each of some runs of tokens starts, and their end
ENTRY = np.int32


class RowForm(ABC):
    """How the objects of one class are written as rows."""

    @abstractmethod
    def width(self, size: int) -> int:
        """The number of entries that an object of this size needs."""

    @abstractmethod
    def slots(self, size: int) -> int:
        """The number of slots. For a family, that is the number of objects."""

    @abstractmethod
    def block(self, size: int, start: int, stop: int) -> Rows:
        """The rows in the slots from `start` to `stop`, which is larger. They may be none."""

    @abstractmethod
    def holds(self, rows: Rows, size: int) -> Vector:
        """Which of these rows, whatever they contain, are objects of the size."""

    @abstractmethod
    def encode(self, value: Any, size: int, row: Vector) -> None:
        """Write an object at the start of a row of zeros."""

    @abstractmethod
    def decode(self, row: Vector, size: int) -> Any:
        """Read the object of a row that holds one."""

    def mark(self, name: str, rows: Rows, size: int) -> Vector:
        """The value of a mark on each row."""
        return np.zeros(len(rows), np.int64)

    def most_rows(self, size: int) -> int:
        """A bound on the number of rows in one slot."""
        return 1

    def layout(self) -> object:
        """Two forms with equal layouts write the same objects as the same rows, marks aside."""
        return self


def resized(rows: Rows, width: int) -> Rows:
    """The same rows, with zeros added at the end or unused entries cut off."""
    if rows.shape[1] >= width:
        return np.ascontiguousarray(rows[:, :width])
    return np.hstack([rows, np.zeros((len(rows), width - rows.shape[1]), rows.dtype)])


class PointsOnRows(ABC):
    """An `at=` for `pointed` that also works on rows. Its points are distinct indices."""

    @abstractmethod
    def on_rows(self, rows: Rows, which: Vector, points: Vector) -> Vector:
        """Whether the object in rows[which[i]] has the point points[i], for each i."""

    def tokens_in(self, family: object) -> frozenset[int] | None:
        """The tokens whose nodes are exactly the points, if there are such."""
        return None


class StatisticOnRows(ABC):
    """A statistic for `marked` that also works on rows."""

    @abstractmethod
    def on_rows(self, rows: Rows) -> Vector:
        """The value on each row."""


@dataclass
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

    def most_rows(self, size: int) -> int:
        return self.base.most_rows(size - self.degree) if size >= self.degree else 0

    def layout(self) -> object:
        return (self.degree, self.base.layout()) if self.degree else self.base.layout()


class MarkedRows(ShiftedRows):
    """The rows of `base`, with marks from statistics that have an `on_rows` method."""

    def __init__(self, base: RowForm, statistics: Mapping[str, Any]) -> None:
        super().__init__(base, 0, {})
        self.statistics = statistics

    def mark(self, name: str, rows: Rows, size: int) -> Vector:
        if name in self.statistics:
            return self.statistics[name].on_rows(rows[:, : self.width(size)])
        return self.base.mark(name, rows, size)
