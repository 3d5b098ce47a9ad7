"""Marks: the parameters that an object has beside its size. A mark that a class lacks is 0."""

from collections.abc import Container, Iterable, Mapping
from typing import Any, TypeAlias

from holobij._base.text import brief

Marks: TypeAlias = Mapping[str, int]
MarkValues: TypeAlias = tuple[int, ...]
Census: TypeAlias = list[tuple[Marks, int]]  # how many objects of one size have each set of marks


def agree(found: Marks, wanted: Marks) -> bool:
    """Whether the marks of an object have the wanted values."""
    return all(found.get(mark, 0) == value for mark, value in wanted.items())


def values_of(marks: Marks, names: Iterable[str]) -> MarkValues:
    return tuple([marks.get(mark, 0) for mark in names])


def all_marks(*groups: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(mark for group in groups for mark in group))


def added(first: Marks, second: Marks) -> Marks:
    return {**first, **{mark: first.get(mark, 0) + value for mark, value in second.items()}}


def lowered(wanted: Marks, by: Marks) -> Marks:
    return {mark: value - by.get(mark, 0) for mark, value in wanted.items()}


def restricted(wanted: Marks, names: Container[str]) -> Marks | None:
    """The wanted marks among `names`, or None if a class with only those cannot meet them."""
    if any(value < 0 or (value and mark not in names) for mark, value in wanted.items()):
        return None
    return {mark: value for mark, value in wanted.items() if mark in names}


def checked_mark_name(mark: Any) -> str:
    # These three would clash with the size's variable, or with the arguments of `sample`.
    if not isinstance(mark, str) or not mark.isidentifier() or mark in ("z", "n", "rng"):
        raise ValueError(f"a mark's name is an identifier other than z, n and rng: {brief(mark)}")
    return mark
