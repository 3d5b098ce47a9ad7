"""Disjoint unions of classes."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby
from types import MappingProxyType
from typing import Any, TypeGuard

from holobij.framework.classes import (
    CombinatorialClass,
    Marks,
    all_marks,
    count_in,
    restricted,
    values_of,
)
from holobij.framework.generated import is_hashable
from holobij.framework.objects import Case, NotInClassError
from holobij.framework.report import MarkValues
from holobij.framework.rows import RowForm, SumRows
from holobij.randomness.source import BitSource
from holobij.support.arguments import instance
from holobij.support.text import brief

MAX_TERMS = 1_000_000


class Sum(CombinatorialClass):
    """The class of `Case(name, value)`, for each named term and each of its objects.

    >>> from holobij import Z
    >>> list(Sum(red=Z, blue=Z).objects(1))
    [Case('red', ()), Case('blue', ())]
    """

    def __init__(
        self, terms: Mapping[Any, CombinatorialClass] | None = None, /, **named: CombinatorialClass
    ) -> None:
        if not isinstance(terms, Mapping | None):
            raise TypeError("the terms of a Sum have names: Sum(left=A, right=B), or write A + B")
        self._terms: dict[Hashable, CombinatorialClass] = {
            name: instance(term, CombinatorialClass, f"the term {name}")
            for name, term in {**(terms or {}), **named}.items()
        }
        if not self._terms:
            raise ValueError("a Sum needs at least one term")
        self.marks = all_marks(*(term.marks for term in self._terms.values()))
        self._term_count = sum(term._term_count for term in self._terms.values())

    @cached_property
    def name(self) -> str:  # type: ignore[override]
        names = (term._factor_name for term in self._terms.values())
        runs = [(len(list(run)), name) for name, run in groupby(names)]
        return " + ".join(f"{copies} {name}" if copies > 1 else name for copies, name in runs)

    @property
    def terms(self) -> Mapping[Hashable, CombinatorialClass]:
        """Each term, by its name."""
        return MappingProxyType(self._terms)

    @cached_property
    def _is_numbered(self) -> bool:
        return list(self._terms) == list(range(len(self._terms)))

    def _objects(self, size: int) -> Iterator[Case]:
        for name, term in self._terms.items():
            for value in term._objects(size):
                yield Case(name, value)

    def _size(self, value: Case) -> int:
        return self._terms[value.name]._size(value.value)

    def _require(self, value: Any, thorough: bool) -> None:
        if not (isinstance(value, Case) and is_hashable(value.name) and value.name in self._terms):
            names = ", ".join(map(repr, self._terms))
            raise NotInClassError(f"{brief(value)} is not a Case with one of the names {names}")
        self._terms[value.name]._require(value.value, thorough)

    def _marks(self, value: Case) -> Marks:
        found = self._terms[value.name]._marks(value.value)
        return {mark: found.get(mark, 0) for mark in self.marks}

    def _count(self, size: int, marks: Marks) -> int:
        return sum(count_in(term, size, marks) for term in self._terms.values())

    def _tally(self, size: int) -> Counter[MarkValues]:
        tally: Counter[MarkValues] = Counter()
        for term in self._terms.values():
            for marks, count in term._census(size):
                tally[values_of(marks, self.marks)] += count
        return tally

    def _rank(self, value: Case, size: int) -> int:
        earlier = list(self._terms.values())[: list(self._terms).index(value.name)]
        own = self._terms[value.name]._rank(value.value, size)
        return sum(term._count(size, {}) for term in earlier) + own

    def _unrank(self, size: int, rank: int) -> Case:
        for name, term in self._terms.items():
            if rank < (count := term._count(size, {})):
                return Case(name, term._unrank(size, rank))
            rank -= count
        raise self._emptiness(size, {})

    def _sample(self, size: int, marks: Marks, bits: BitSource) -> Case:
        counts = [count_in(term, size, marks) for term in self._terms.values()]
        name, term = list(self._terms.items())[self._choose(counts, size, marks, bits)]
        return Case(name, term._sample(size, restricted(marks, term) or {}, bits))

    @property
    def _samples_large(self) -> bool:
        return all(term._samples_large for term in self._terms.values())

    @property
    def _measures_quickly(self) -> bool:
        return all(term._measures_quickly for term in self._terms.values())

    @property
    def _recognizes_quickly(self) -> bool:
        return all(term._recognizes_quickly for term in self._terms.values())

    @property
    def _rows(self) -> RowForm | None:
        forms = {name: form for name, term in self._terms.items() if (form := term._rows)}
        return SumRows(forms) if len(forms) == len(self._terms) else None

    @property
    def _factor_name(self) -> str:
        return f"({self.name})"


class _NumberedSum(Sum):
    """Its terms are gathered on first use, so that `sum` of many classes takes linear time."""

    _is_numbered = True

    def __init__(self, summands: Sequence[CombinatorialClass]) -> None:
        self._summands = tuple(summands)
        self.marks = all_marks(*(summand.marks for summand in summands))
        self._term_count = sum(summand._term_count for summand in summands)
        if self._term_count > MAX_TERMS:
            raise ValueError(f"a sum can have up to {MAX_TERMS:,} terms")

    @cached_property
    def _terms(self) -> dict[Hashable, CombinatorialClass]:  # type: ignore[override]
        terms: list[CombinatorialClass] = []
        pending = list(reversed(self._summands))
        while pending:
            if isinstance(summand := pending.pop(), _NumberedSum):
                pending += reversed(summand._summands)
            else:
                terms += summand.terms.values() if is_numbered(summand) else [summand]
        return dict(enumerate(terms))

    def __reduce__(self) -> tuple[Any, ...]:
        # As a plain sum, since the chain of summands may be too deep for pickle.
        state = {name: value for name, value in vars(self).items() if name != "_summands"}
        return object.__new__, (Sum,), state | {"_terms": self._terms}


def numbered_sum(summands: Sequence[CombinatorialClass]) -> Sum:
    """Number the cases from 0. Sums that are numbered already merge, so `+` is associative."""
    return _NumberedSum(summands)


def is_numbered(cls: CombinatorialClass) -> TypeGuard[Sum]:
    return isinstance(cls, Sum) and cls._is_numbered
