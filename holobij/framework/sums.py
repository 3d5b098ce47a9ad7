"""Disjoint unions of classes."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import groupby
from types import MappingProxyType
from typing import Any, TypeGuard

from holobij.framework.classes import (
    CombinatorialClass,
    Marks,
    all_marks,
    count_in,
    restricted,
)
from holobij.framework.generated import is_hashable
from holobij.framework.objects import Case, NotInClassError
from holobij.framework.rows import RowForm, SumRows
from holobij.randomness.source import BitSource
from holobij.support.arguments import instance
from holobij.support.text import brief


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
        runs = [(len(list(run)), name) for name, run in groupby(self._term_names())]
        self.name = " + ".join(f"{copies} {name}" if copies > 1 else name for copies, name in runs)

    @property
    def terms(self) -> Mapping[Hashable, CombinatorialClass]:
        """Each term, by its name."""
        return MappingProxyType(self._terms)

    def _term_names(self) -> Iterator[str]:
        return (term._factor_name for term in self._terms.values())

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


def numbered_sum(summands: Sequence[CombinatorialClass]) -> Sum:
    """Number the cases from 0. Sums that are numbered already merge, so `+` is associative."""
    terms: list[CombinatorialClass] = []
    for summand in summands:
        if is_numbered(summand):
            terms += summand.terms.values()
        else:
            terms.append(summand)
    return Sum(dict(enumerate(terms)))


def is_numbered(cls: CombinatorialClass) -> TypeGuard[Sum]:
    return isinstance(cls, Sum) and list(cls.terms) == list(range(len(cls.terms)))
