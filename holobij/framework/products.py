"""Products of classes, and the atoms Z and U that shift sizes and marks."""

from collections import Counter
from collections.abc import Iterator
from operator import add
from typing import Any

from holobij.framework.classes import (
    CombinatorialClass,
    Marks,
    all_marks,
    count_in,
    require_few_copies,
    restricted,
    values_of,
)
from holobij.framework.objects import NotInClassError
from holobij.framework.report import MarkValues
from holobij.framework.rows import RowForm, ShiftedRows, UnitRows
from holobij.framework.sums import Sum, numbered_sum
from holobij.framework.views import View, checked_mark_name
from holobij.randomness.source import BitSource
from holobij.support.arguments import is_index, natural
from holobij.support.text import brief


class Monomial(CombinatorialClass):
    """The class whose only object, `()`, has the given size and marks."""

    _samples_large = _measures_quickly = _recognizes_quickly = True

    def __init__(self, degree: int, powers: Marks) -> None:
        self.degree, self.powers = degree, dict(powers)
        self.marks = tuple(powers)
        letters = [("Z", degree), *((mark.upper(), power) for mark, power in powers.items())]
        factors = [letter if k == 1 else f"{letter}^{k}" for letter, k in letters if k]
        self.name = " ".join(factors) or "1"

    def __pow__(self, exponent: int) -> "Monomial":
        exponent = natural(exponent, "the exponent")
        powers = {mark: power * exponent for mark, power in self.powers.items()}
        return Monomial(self.degree * exponent, powers)

    def times(self, other: "Monomial") -> "Monomial":
        return Monomial(self.degree + other.degree, _added(self.powers, other.powers))

    def _objects(self, size: int) -> Iterator[Any]:
        return iter([()] if size == self.degree else [])

    def _size(self, value: Any) -> int:
        return self.degree

    def _require(self, value: Any, thorough: bool) -> None:
        if not isinstance(value, tuple) or value:
            raise NotInClassError(f"the only object of {self} is (), not {brief(value)}")

    def _marks(self, value: Any) -> Marks:
        return self.powers

    @property
    def _rows(self) -> RowForm:
        return ShiftedRows(UnitRows(), self.degree, self.powers)


def marker(mark: str) -> Monomial:
    """The class that adds one to a mark when it multiplies another, as `U` does for `u`."""
    return Monomial(0, {checked_mark_name(mark): 1})


Z = Monomial(1, {})
U = marker("u")


class Shifted(View):
    """A class times a monomial: the same objects, with a larger size and larger marks."""

    def __init__(self, factor: Monomial, base: CombinatorialClass) -> None:
        self.factor, self.base = factor, base
        self.marks, self._factor_count = all_marks(base.marks, factor.marks), base._factor_count
        self.name = f"{factor} {base._factor_name}"

    def _objects(self, size: int) -> Iterator[Any]:
        return (
            self.base._objects(size - self.factor.degree)
            if size >= self.factor.degree
            else iter(())
        )

    def _size(self, value: Any) -> int:
        return self.base._size(value) + self.factor.degree

    def _marks(self, value: Any) -> Marks:
        return _added(self.base._marks(value), self.factor.powers)

    def _count(self, size: int, marks: Marks) -> int:
        return count_in(self.base, size - self.factor.degree, self._lowered(marks))

    def _census(self, size: int) -> list[tuple[Marks, int]]:
        found = self.base._census(size - self.factor.degree) if size >= self.factor.degree else []
        return [(_added(marks, self.factor.powers), count) for marks, count in found]

    def _rank(self, value: Any, size: int) -> int:
        return self.base._rank(value, size - self.factor.degree)

    def _unrank(self, size: int, rank: int) -> Any:
        return self.base._unrank(size - self.factor.degree, rank)

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> Any:
        own = restricted(self._lowered(marks), self.base)
        if own is None or size < self.factor.degree:
            raise self._emptiness(size, marks)
        return self.base._sample(size - self.factor.degree, own, bits)

    @property
    def _rows(self) -> RowForm | None:
        form = self.base._rows
        return form and ShiftedRows(form, self.factor.degree, self.factor.powers)

    def _lowered(self, marks: Marks) -> Marks:
        return {mark: value - self.factor.powers.get(mark, 0) for mark, value in marks.items()}


class Product(CombinatorialClass):
    """Pairs, whose sizes and marks add. They are listed by the size of the first."""

    def __init__(self, left: CombinatorialClass, right: CombinatorialClass) -> None:
        self.left, self.right = left, right
        self.marks = all_marks(left.marks, right.marks)
        self.name = f"{left._factor_name} {right._factor_name}"
        self._factor_count = left._factor_count + right._factor_count
        self._part_counts: tuple[dict[int, int], dict[int, int]] = {}, {}

    def _objects(self, size: int) -> Iterator[tuple[Any, Any]]:
        for left_size in range(size + 1):
            for first in self.left._objects(left_size):
                paired = False
                for second in self.right._objects(size - left_size):
                    paired = True
                    yield first, second
                if not paired:
                    break

    def _size(self, value: tuple[Any, Any]) -> int:
        return self.left._size(value[0]) + self.right._size(value[1])

    def _require(self, value: Any, thorough: bool) -> None:
        if not isinstance(value, tuple) or len(value) != 2:
            raise NotInClassError(f"{brief(value)} is not a pair")
        self.left._require(value[0], thorough)
        self.right._require(value[1], thorough)

    def _marks(self, value: tuple[Any, Any]) -> Marks:
        return _added(self.left._marks(value[0]), self.right._marks(value[1]))

    def _count(self, size: int, marks: Marks) -> int:
        if not marks:
            return sum(self._splits(size))
        return super()._count(size, marks)

    def _tally(self, size: int) -> Counter[MarkValues]:
        tally: Counter[MarkValues] = Counter()
        for _, _, _, values, count in self._pairs_of_censuses(size):
            tally[values] += count
        return tally

    def _rank(self, value: tuple[Any, Any], size: int) -> int:
        left_size = self.left._size(value[0])
        right_size = size - left_size
        within = self.left._rank(value[0], left_size) * self.right._count(right_size, {})
        return sum(self._splits(size)[:left_size]) + within + self.right._rank(value[1], right_size)

    def _unrank(self, size: int, rank: int) -> tuple[Any, Any]:
        for left_size, count in enumerate(self._splits(size)):
            if rank < count:
                first, second = divmod(rank, self.right._count(size - left_size, {}))
                return (
                    self.left._unrank(left_size, first),
                    self.right._unrank(size - left_size, second),
                )
            rank -= count
        raise self._emptiness(size, {})

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> tuple[Any, Any]:
        splits = list(self._marked_splits(size, marks))
        chosen = self._choose([count for *_, count in splits], size, marks, bits)
        left_size, left_marks, right_marks, _ = splits[chosen]
        return (
            self.left._sample(left_size, left_marks, bits),
            self.right._sample(size - left_size, right_marks, bits),
        )

    @property
    def _samples_large(self) -> bool:
        return self.left._samples_large and self.right._samples_large

    @property
    def _measures_quickly(self) -> bool:
        return self.left._measures_quickly and self.right._measures_quickly

    @property
    def _recognizes_quickly(self) -> bool:
        return self.left._recognizes_quickly and self.right._recognizes_quickly

    def _splits(self, size: int) -> list[int]:
        """The number of pairs for each size of the first."""
        for part, counts in zip((self.left, self.right), self._part_counts, strict=True):
            counts.update({k: part._count(k, {}) for k in range(len(counts), size + 1)})
        left, right = self._part_counts
        return [left[k] * right[size - k] for k in range(size + 1)]

    def _marked_splits(self, size: int, marks: Marks) -> Iterator[tuple[int, Marks, Marks, int]]:
        """Each way to share a size and marks between the two, with its number of pairs."""
        if not marks:
            yield from ((k, {}, {}, count) for k, count in enumerate(self._splits(size)))
            return
        wanted = [(self.marks.index(mark), value) for mark, value in marks.items()]
        for left_size, first, second, values, count in self._pairs_of_censuses(size):
            if all(values[place] == value for place, value in wanted):
                yield left_size, first, second, count

    def _pairs_of_censuses(self, size: int) -> Iterator[tuple[int, Marks, Marks, MarkValues, int]]:
        """The first's size, the marks of each, the values of the pair's marks, and a count."""
        for left_size in range(size + 1):
            if firsts := self._entries(self.left, left_size):
                seconds = self._entries(self.right, size - left_size)
                for first, own, count in firsts:
                    for second, other, times in seconds:
                        yield left_size, first, second, tuple(map(add, own, other)), count * times

    def _entries(self, part: CombinatorialClass, size: int) -> list[tuple[Marks, MarkValues, int]]:
        return [(marks, values_of(marks, self.marks), n) for marks, n in part._census(size)]


def product(left: CombinatorialClass, right: CombinatorialClass) -> CombinatorialClass:
    """Multiply two classes. A monomial adds no wrapper, so `4 * Z**2 * A` has cases of A."""
    if isinstance(left, Monomial):
        return _shifted(left, right)
    if isinstance(right, Monomial):
        return _shifted(right, left)
    if isinstance(left, Sum) and all(isinstance(term, Monomial) for term in left.terms.values()):
        require_few_copies(len(left.terms), right)
        return Sum({name: term * right for name, term in left.terms.items()})
    return Product(left, right)


def added(*summands: CombinatorialClass | int) -> Any:
    """Add classes. An integer k stands for k objects of size 0, as in 1 + Z * A."""
    if not all(isinstance(part, CombinatorialClass) or is_index(part) for part in summands):
        return NotImplemented
    parts = [
        part if isinstance(part, CombinatorialClass) else part * Z**0
        for part in summands
        if part != 0
    ]
    return numbered_sum(parts) if len(parts) > 1 else parts[0]


def _shifted(factor: Monomial, base: CombinatorialClass) -> CombinatorialClass:
    if isinstance(base, Monomial):
        return factor.times(base)
    if isinstance(base, Shifted):
        return Shifted(factor.times(base.factor), base.base)
    if isinstance(base, Sum):
        return Sum({name: factor * term for name, term in base.terms.items()})
    return Shifted(factor, base)


def _added(first: Marks, second: Marks) -> Marks:
    total = Counter(first)
    total.update(second)
    return dict(total)
