"""Classes that keep the objects of another: renamed, marked or filtered."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from holobij.framework.classes import CombinatorialClass, Marks, WeightedRanks
from holobij.framework.objects import ClassDefectError, NotInClassError
from holobij.framework.rows import MarkedRows, RowForm
from holobij.randomness.source import BitSource
from holobij.support.arguments import function, instance, is_index
from holobij.support.text import brief

_SUBCLASS_TRIES = 1000


class View(CombinatorialClass):
    """A class whose objects come from `base`. It counts, ranks and samples by enumeration."""

    base: CombinatorialClass

    def _objects(self, size: int) -> Iterator[Any]:
        return self.base._objects(size)

    def _size(self, value: Any) -> int:
        return self.base._size(value)

    def _require(self, value: Any, thorough: bool) -> None:
        self.base._require(value, thorough)

    def _marks(self, value: Any) -> Marks:
        return self.base._marks(value)

    @property
    def _measures_quickly(self) -> bool:
        return self.base._measures_quickly

    @property
    def _recognizes_quickly(self) -> bool:
        return self.base._recognizes_quickly

    @property
    def _samples_large(self) -> bool:
        return self.base._samples_large


class NamedClass(View):
    """The result of `CombinatorialClass.named`."""

    def __init__(self, base: CombinatorialClass, name: str, equation: str | None) -> None:
        instance(name, str, "the name of a class")
        self.base, self.name, self.equation, self.marks = base, name, equation, base.marks

    def _count(self, size: int, marks: Marks) -> int:
        return self.base._count(size, marks)

    def _census(self, size: int) -> list[tuple[Marks, int]]:
        return self.base._census(size)

    def _rank(self, value: Any, size: int) -> int:
        return self.base._rank(value, size)

    def _unrank(self, size: int, rank: int) -> Any:
        return self.base._unrank(size, rank)

    def _weighted_ranks(self, size: int, weight: Callable[[Marks], int]) -> WeightedRanks | None:
        return self.base._weighted_ranks(size, weight) if self.marks == self.base.marks else None

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> Any:
        return self.base._sample(size, marks, bits)

    @property
    def _rows(self) -> RowForm | None:
        return self.base._rows


class MarkedClass(NamedClass):
    """The result of `CombinatorialClass.marked`."""

    def __init__(
        self, base: CombinatorialClass, statistics: Mapping[str, Callable[[Any], int]]
    ) -> None:
        super().__init__(base, base._factor_name, None)
        for mark, statistic in statistics.items():
            function(statistic, f"the mark {checked_mark_name(mark)}")
            if mark in base.marks:
                raise ValueError(f"{base} has a mark {mark!r} already")
        self.statistics = dict(statistics)
        self.marks = (*base.marks, *statistics)

    def _marks(self, value: Any) -> Marks:
        marks = dict(self.base._marks(value))
        for mark, statistic in self.statistics.items():
            if not (is_index(found := statistic(value)) or isinstance(found, bool)) or found < 0:
                raise ClassDefectError(
                    f"the mark {mark} of {brief(value)} is {brief(found)}, "
                    "but a mark is an integer from 0 up",
                    value,
                )
            marks[mark] = int(found)
        return marks

    def _count(self, size: int, marks: Marks) -> int:
        is_own = marks.keys() & self.statistics.keys()
        return View._count(self, size, marks) if is_own else self.base._count(size, marks)

    def _census(self, size: int) -> list[tuple[Marks, int]]:
        return View._census(self, size)

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> Any:
        return View._sample(self, size, marks, bits) if marks else self.base._sample(size, {}, bits)

    @property
    def _rows(self) -> RowForm | None:
        if not all(hasattr(statistic, "on_rows") for statistic in self.statistics.values()):
            return None
        form = self.base._rows
        return form and MarkedRows(form, self.statistics)


class Subclass(View):
    """The result of `CombinatorialClass.where`."""

    def __init__(
        self, base: CombinatorialClass, predicate: Callable[[Any], bool], name: str
    ) -> None:
        self.base, self.marks = base, base.marks
        self.predicate = function(predicate, "the predicate")
        self.name = name or f"{base._factor_name}[{function_name(predicate, '...')}]"

    def _objects(self, size: int) -> Iterator[Any]:
        return (value for value in self.base._objects(size) if self.predicate(value))

    def _require(self, value: Any, thorough: bool) -> None:
        self.base._require(value, thorough)
        if not self.predicate(value):
            raise NotInClassError(f"{brief(value)} is in {self.base}, but not in {self}")

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> Any:
        if not self.base._samples_large:
            return super()._sample(size, marks, bits)
        mark = bits._begin()
        for _ in range(_SUBCLASS_TRIES):
            if self.predicate(value := self.base._sample(size, marks, bits)):
                return value
            bits._reject(mark)
        raise ValueError(
            f"{self} is too rare to sample at size {size}: none of {_SUBCLASS_TRIES} objects of "
            f"{self.base} was in it; unrank() still works, by enumeration"
        )

    @property
    def _samples_large(self) -> bool:
        return False  # most subclasses become too rare


def checked_mark_name(mark: Any) -> str:
    # These three would clash with the size's variable, or with the arguments of `sample`.
    if not isinstance(mark, str) or not mark.isidentifier() or mark in ("z", "n", "rng"):
        raise ValueError(f"a mark's name is an identifier other than z, n and rng: {brief(mark)}")
    return mark


def function_name(named: Any, default: str) -> str:
    name = getattr(named, "__name__", default)
    return name if name.isidentifier() else default
